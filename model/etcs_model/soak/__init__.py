"""Random journeys with faults, for as long as one likes. `docs/soak.md` explains it."""

from etcs_model.soak.running import Failure, SoakResult, soak
from etcs_model.soak.traffic import random_scenario

__all__ = ["Failure", "SoakResult", "random_scenario", "soak"]
