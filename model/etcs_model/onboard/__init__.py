"""The EVC. `evc.py` shows its ten modules and their order."""
