"""Running scenarios and recorded lines, and their traces. `docs/running.md` explains it."""

from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.format import Scenario
from etcs_model.scenario.line import Line
from etcs_model.scenario.monitors import Monitor, installed_monitors
from etcs_model.scenario.plotting import plot
from etcs_model.scenario.runner import load, replay, run
from etcs_model.scenario.simulation import Journey, Simulation
from etcs_model.scenario.summary import Summary
from etcs_model.train.drivers import Driver
from etcs_model.train.dynamics import TrueState

__all__ = [
    "Cycle",
    "Driver",
    "Journey",
    "Line",
    "Monitor",
    "Scenario",
    "Simulation",
    "Summary",
    "TrueState",
    "installed_monitors",
    "load",
    "plot",
    "replay",
    "run",
]
