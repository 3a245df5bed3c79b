"""What runs: the EVC, the codec, and the simulated world around them."""
