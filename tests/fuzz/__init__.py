"""Fuzzing. A target takes any bytes, and raises only if it has found a fault. See `docs/robustness.md`."""
