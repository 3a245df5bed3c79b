"""The train: its data and its movement."""
