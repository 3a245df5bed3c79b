"""The making of each suite from the specification."""
