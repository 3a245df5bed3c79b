"""The prover, and the theorems about the specification."""
