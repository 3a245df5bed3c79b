"""An interlocking and a controller for an RBC that is linked to none: they go by the position reports."""

from math import inf

from etcs_model.codec import Kind, Malformed, decode
from etcs_model.interfaces.euroradio import FromEuroRadio, ToEuroRadio
from etcs_model.links.centre import Centre
from etcs_model.links.dispatches import ToInterlocking
from etcs_model.links.ports import log
from etcs_model.scenario.format import Event, Scenario, TrainEntry
from etcs_model.trackside.commands import Command
from etcs_model.trackside.description import MAIN
from etcs_model.trackside.rbc.trains import Fix, fix_of
from etcs_model.trackside.station import position_report
from etcs_model.trackside.world import World
from etcs_spec.language.values import raw_value
from etcs_spec.trackside.exchange import FromInterlocking

_LEAP_M = 1000.0
"""A train that reports this far from where it last was is put there anew, and not moved there."""
_VALID = raw_value("Q_STATUS", "valid")


class Reckoning:
    """Each engine that reports stands for the scenario's train of its NID_ENGINE, or else for a spare one."""

    def __init__(self, scenario: Scenario, centre: Centre) -> None:
        self._scenario, self._centre = scenario, centre
        self._world = World(scenario.line)
        self._world.far_rbcs = self
        self._plan = next(iter(centre.rbcs.values())).books.plan
        self._entries: dict[int, TrainEntry] = {}
        self._fronts: dict[str, float] = {}
        """Of the trains that are on the line, by name."""
        self._due_ms = [inf] * len(scenario.events)
        self._happened: set[int] = set()

    def meet(self, engine: int) -> bool:
        """An engine calls. Whether the scenario has a train for it."""
        if engine not in self._entries:
            spare = [each for each in self._scenario.trains if each not in self._entries.values()]
            entry = min(spare, key=lambda each: each.config.nid_engine != engine, default=None)
            if entry is None:
                return False
            self._entries[engine] = entry
            self._centre.identify(entry.name or "", engine)
            log.info("RBC: engine %d is train %s", engine, entry.name)
        return True

    def overhear(self, bits: str) -> None:
        """Move a train to where its message says that it is."""
        try:
            message = decode(Kind.RADIO, bits, self._plan.version)
        except Malformed:
            return
        entry, report = self._entries.get(message.header.get("NID_ENGINE") or 0), position_report(message)
        valid = message.header.values.get("Q_STATUS", _VALID) == _VALID
        if entry and report and valid and (fix := fix_of(self._plan, report)):
            self._move(entry, fix)

    def forget(self, engine: int) -> None:
        """Take a train off the line, since nothing more will be heard of it."""
        if (entry := self._entries.pop(engine, None)) is not None:
            name = entry.name or ""
            if self._fronts.pop(name, None) is not None:
                self._world.remove_train(name)
            self._centre.strike_out(name)

    def run(self, time_ms: int) -> None:
        """One cycle of the controller, the interlocking and the RBCs."""
        for index, event in enumerate(self._scenario.events):
            if self._due_ms[index] == inf and self._is_triggered(index, event, time_ms):
                self._due_ms[index] = time_ms + 1000 * event.after_s
            if time_ms >= self._due_ms[index] and index not in self._happened:
                self._happened.add(index)
                if isinstance(event, Command):
                    self._world.command(event)
        self._world.step(time_ms)

    def step(self, time_ms: int, told: list[FromInterlocking]) -> list[ToInterlocking]:
        """As the interlocking's RBCs."""
        return self._centre.run(time_ms, told)

    def command(self, command: Command) -> bool:
        """As the interlocking's RBCs."""
        return self._centre.command(command)

    def exchange(
        self, train: str, sent: tuple[ToEuroRadio, ...], covered: bool
    ) -> tuple[tuple[ToEuroRadio, ...], tuple[FromEuroRadio, ...]]:
        """No primitive goes through the interlocking's world."""
        return sent, ()

    def remove(self, train: str) -> None:
        """A train that is put elsewhere keeps its session."""

    def _is_triggered(self, index: int, event: Event, time_ms: int) -> bool:
        if event.when is not None or (event.then and index and index - 1 not in self._happened):
            return False
        reached = event.at_m is None or self._fronts.get(event.train or "", -inf) >= event.at_m
        return reached and time_ms >= 1000 * (event.at_s or 0)

    def _move(self, entry: TrainEntry, fix: Fix) -> None:
        name, line = entry.name or "", self._scenario.line
        front, last = min(max(fix.front, 0.0), line.length_m), self._fronts.get(name)
        if last is not None and abs(front - last) < _LEAP_M:
            self._world.move(name, front)
        else:
            if last is not None:
                self._world.remove_train(name)
            own = self._plan.layout.tracks.get(fix.lrbg.track)
            track = fix.lrbg.track if own and own.from_m < front <= own.to_m else MAIN
            self._world.add_train(name, front, entry.length_m, track=track, via=entry.via)
        self._fronts[name] = front
