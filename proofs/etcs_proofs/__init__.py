"""Theorems about the specification that runs, and the prover that checks them."""

from etcs_proofs.statements import (
    all_of,
    any_of,
    assume,
    at_most,
    finding,
    implies,
    needs,
    possible,
    same,
    theorem,
)

__all__ = [
    "all_of",
    "any_of",
    "assume",
    "at_most",
    "finding",
    "implies",
    "needs",
    "possible",
    "same",
    "theorem",
]
