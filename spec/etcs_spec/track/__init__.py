"""The description of the track, and the national values."""
