"""The symbolic runner: the part of the prover that must be trusted."""
