"""The clause index, and what the specification holds for each clause."""
