"""What `etcs vectors` does, as Python calls."""

from etcs_proofs.vectors.adapter import serve
from etcs_proofs.vectors.checking import Report, Result, check
from etcs_proofs.vectors.folder import load
from etcs_proofs.vectors.format import Manifest, Vector
from etcs_proofs.vectors.generation import generate
from etcs_proofs.vectors.junit import junit
from etcs_proofs.vectors.measuring import Measure, measure

__all__ = [
    "Manifest",
    "Measure",
    "Report",
    "Result",
    "Vector",
    "check",
    "generate",
    "junit",
    "load",
    "measure",
    "serve",
]
