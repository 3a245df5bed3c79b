"""The simulated train and its drivers."""
