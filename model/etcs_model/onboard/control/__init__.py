"""The train movement controller: supervision and brake commands."""
