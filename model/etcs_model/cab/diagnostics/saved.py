"""A saved trace, replayed once and kept so that any cycle of it can be shown at once."""

from bisect import bisect_right
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar

from etcs_model.cab.diagnostics import journal
from etcs_model.cab.diagnostics.logbook import Causes, Logbook, Moment, topic_of
from etcs_model.cab.diagnostics.picture import onboard, sample, train_on_line
from etcs_model.errors import InputError
from etcs_model.files import MAX_BYTES
from etcs_model.onboard.breakdown import internal_errors
from etcs_model.onboard.evc import Evc
from etcs_model.onboard.limitation.inspection import Inspection
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.trace.reader import TraceReader
from etcs_model.trackside.description import MAIN
from etcs_spec.units import in_kmh

MAX_CYCLES = 100_000
_MAX_POINTS = 4000
"""Of each kind in the overview. More are thinned out."""
_TRAIN = "A"

_Item = TypeVar("_Item")


def check_size(size: int, file: object) -> None:
    """Refuse a trace that is too large to be held in memory."""
    if size > MAX_BYTES:
        cause = f"is larger than the view's limit of {MAX_BYTES // 2**20} MiB; `etcs run` replays any trace"
        raise InputError(cause, file=file)


class _Kept(NamedTuple):
    cycle: Cycle
    seen: Inspection
    causes: Causes
    moments: int
    difference: str | None


class SavedTrace:
    """It shows what this EVC makes of the trace's inputs, and tells where the recorded outputs differ."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.internal_errors: set[str] = set()
        self._scenario = ""
        self._kept: list[_Kept] = []
        self._logbook = Logbook()
        self._moments: list[Moment] = []
        self._first_difference: dict[str, object] | None = None

    def read(self, path: str | Path) -> Iterator[None]:
        """Replay a file, with a pause after each cycle in which the caller can do other work."""
        reader = TraceReader(path)
        check_size(Path(path).stat().st_size, path)
        evc, logbook, self._scenario = Evc(reader.header.config), self._logbook, reader.header.scenario
        for recorded in reader:
            if len(self._kept) == MAX_CYCLES:
                cause = (
                    f"has more than the view's limit of {MAX_CYCLES:,} cycles; `etcs run` replays any trace"
                )
                raise InputError(cause, file=path)
            cycle = Cycle(recorded.inputs, evc.step(recorded.inputs), recorded.truth, 0)
            logbook.see(cycle)
            self.internal_errors.update(event.detail for event in internal_errors(cycle.outputs))
            difference = reader.difference(recorded, cycle.outputs)
            if difference and self._first_difference is None:
                self._first_difference = {"time_s": cycle.time_ms / 1000, "text": difference}
            self._kept.append(_Kept(cycle, evc.inspect(), logbook.causes, logbook.count, difference))
            yield
        self._moments = list(logbook.moments)

    def overview(self) -> dict[str, object]:
        """What the page needs once: the line as the train has met it, and the whole run."""
        first, last = self._kept[0].cycle, self._kept[-1].cycle
        samples = [*_thinned(list(self._logbook.samples)), last]
        places = [cycle.truth.front_m for cycle in samples]
        trains = [kept.seen.train for kept in _thinned(self._kept) if kept.seen.train]
        cycles = [moment.cycle for moment in self._moments]
        passing = _thinned([cycle for cycle in cycles if cycle.inputs.balises])
        deciding = _thinned([cycle for cycle in cycles if any(map(topic_of, cycle.outputs.events))])
        return {
            "name": self.name,
            "scenario": self._scenario,
            "cycles": len(self._kept),
            "from_s": first.time_ms / 1000,
            "to_s": last.time_ms / 1000,
            "difference": self._first_difference,
            "plan": {
                "trains": [_TRAIN],
                "from_m": min(places) - max((each.length for each in trains), default=0.0),
                "to_m": max(places),
                "max_kmh": max((in_kmh(each.max_speed) for each in trains), default=0.0),
                "groups": [{"at_m": round(cycle.truth.front_m, 1), "track": MAIN} for cycle in passing],
            },
            "samples": [sample(cycle) for cycle in samples],
            "marks": [
                {"time_s": cycle.time_ms / 1000, "topic": topic, "text": event.detail}
                for cycle in deciding
                for topic, event in {topic_of(event): event for event in cycle.outputs.events}.items()
                if topic
            ],
        }

    def cycle_at(self, time_ms: int) -> int:
        """The number of the last cycle up to a time."""
        return bisect_right(self._kept, time_ms, key=lambda kept: kept.cycle.time_ms)

    def frame(self, cycle_number: int) -> dict[str, object]:
        """A cycle by its number from 1, or else the nearest that there is."""
        index = min(len(self._kept), max(1, cycle_number)) - 1
        cycle, seen, causes, moments, difference = self._kept[index]
        return {
            "time_s": cycle.time_ms / 1000,
            "cycle": index + 1,
            "difference": difference,
            "train": _TRAIN,
            "presence": "running",
            "trains": [train_on_line(_TRAIN, cycle, seen.train.length if seen.train else 0.0, MAIN)],
            "onboard": onboard(cycle, seen),
            "log": journal.rows(self._moments[number] for number in reversed(range(moments))),
            "causes": journal.explained(causes),
        }


def _thinned(items: list[_Item]) -> list[_Item]:
    return items[:: 1 + len(items) // _MAX_POINTS]


def open_trace(path: str | Path) -> SavedTrace:
    """Read a trace in one go."""
    trace = SavedTrace(Path(path).name)
    for _ in trace.read(path):
        pass
    return trace
