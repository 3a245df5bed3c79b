"""Modes, levels, and what each does to functions and stored data."""
