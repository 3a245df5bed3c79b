"""Braking curves for one train on one track, from the rules that the EVC runs. See `docs/curves.md`."""

from etcs_model.curves.plotting import plot
from etcs_model.curves.result import Result, calculate
from etcs_model.curves.sources import load

__all__ = ["Result", "calculate", "load", "plot"]
