"""What the tests share: a bench around the EVC, and packets to feed it."""
