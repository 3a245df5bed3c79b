"""An EVC on a bench, and the packets to feed it."""
