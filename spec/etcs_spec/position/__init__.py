"""Balise groups, linking and the position of the train."""
