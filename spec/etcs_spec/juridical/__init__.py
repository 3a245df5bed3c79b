"""Juridical recording: the messages of SUBSET-027, their triggers and their values."""
