"""Changes the live specification, to show that each theorem depends on it."""
