"""Bits to records and back, driven by the layouts of the specification."""
