"""Which received information is used, kept for later or rejected."""
