"""The procedures, each an automaton whose states are its steps."""
