"""The mode and level manager, with the procedures."""
