"""The trace: the log of a run and the input of a replay, as JSON Lines."""
