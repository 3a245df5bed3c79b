"""Sessions with the RBC, and what the train tells it."""
