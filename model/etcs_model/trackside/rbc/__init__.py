"""The radio block centre of levels 2 and 3."""
