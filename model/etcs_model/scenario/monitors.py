"""Checks that watch a run, and how other packages add theirs."""

from collections.abc import Callable, Iterable
from importlib.metadata import entry_points
from typing import TypeAlias

from etcs_model.interfaces.inputs import Inputs
from etcs_model.interfaces.outputs import Outputs
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.summary import Observer
from etcs_model.train.dynamics import TrueState

Monitor: TypeAlias = Callable[[Inputs, Outputs, TrueState], Iterable[str] | str | None]
"""Sees each cycle, and returns a sentence for each thing that is wrong in it."""

_GROUP = "etcs.monitors"


def installed_monitors() -> list[Monitor]:
    """Monitors for one run. Each entry point of the group `etcs.monitors` is a function that makes some."""
    entries = sorted(entry_points(group=_GROUP), key=lambda entry: entry.name)
    return [monitor for entry in entries for monitor in entry.load()()]


class Watch:
    """Runs one monitor. A fault that lasts for many cycles is noted in the first of them."""

    def __init__(self, monitor: Monitor, observer: Observer) -> None:
        self._monitor, self._observer = monitor, observer
        self._name = getattr(monitor, "__name__", type(monitor).__name__)
        self._faults = 0

    def see(self, cycle: Cycle) -> None:
        """Check the next cycle."""
        found = self._monitor(cycle.inputs, cycle.outputs, cycle.truth) or ()
        faults = (found,) if isinstance(found, str) else tuple(found)
        if len(faults) > self._faults:
            for detail in faults:
                self._observer.violation(cycle, self._name, detail)
        self._faults = len(faults)
