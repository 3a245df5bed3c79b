"""The diagnostic view of a running session: its frames and its commands."""

from collections.abc import Mapping
from itertools import takewhile
from typing import TypeAlias

import msgspec

from etcs_model.cab.diagnostics import journal
from etcs_model.cab.diagnostics.logbook import Causes, Logbook
from etcs_model.cab.diagnostics.orders import Order, carry_out
from etcs_model.cab.diagnostics.picture import onboard, sample, train_on_line
from etcs_model.cab.pages import Command, PaceCommand, check_train, decoded, pace_of, set_pace
from etcs_model.cab.session import LiveSession
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.line import Line
from etcs_model.trackside.description import MAIN
from etcs_spec.vocabulary import RADIO_LEVELS

_KEPT = 1800
"""Moments and samples of each train: half an hour of running."""


class _Watch(Command, tag="watch", frozen=True):
    train: str


class _Operate(Command, tag="operate", frozen=True):
    order: Order


_Any: TypeAlias = _Watch | _Operate | PaceCommand
_DECODER: msgspec.json.Decoder[_Any] = msgspec.json.Decoder(_Any)


class Logbooks(dict[str, Logbook]):
    """One for each train of a session, kept whether or not a page is open."""

    def __init__(self, session: LiveSession) -> None:
        super().__init__({name: Logbook(_KEPT) for name in session.simulation.trains})
        self.see({name: train.last for name, train in session.simulation.trains.items() if train.last})
        session.watchers.append(self.see)

    def see(self, cycles: Mapping[str, Cycle]) -> None:
        """Take in a step of the session."""
        for name, cycle in cycles.items():
            self[name].see(cycle)


class LiveView:
    """The whole line, and the EVC of one train: that which the query names, or the first."""

    def __init__(self, session: LiveSession, logbooks: Logbooks, query: Mapping[str, str]) -> None:
        self._session, self._logbooks = session, logbooks
        self._watch(query.get("train") or next(iter(logbooks)))

    def _watch(self, name: str) -> None:
        check_train(self._session, name)
        self._train, self._logbook = self._session.simulation.trains[name], self._logbooks[name]
        self._fresh = True
        self._told_moment, self._told_ms = 0, -1
        self._told_causes: Causes | None = None

    def frame(self) -> object:
        """`plan` begins a view afresh. `samples` and `log` are what is new, and so is `causes` if given."""
        session, train, logbook = self._session, self._train, self._logbook
        world = session.simulation.world
        trackside = world.snapshot() if world else None
        bodies = {body.name: body for body in trackside.trains} if trackside else {}
        trains = []
        for each in session.simulation.stage.running:
            body = bodies.get(each.name)
            length = body.front_m - body.rear_m if body else each.vehicle.length_m
            if each.last:
                trains.append(train_on_line(each.name, each.last, length, body.track if body else MAIN))
        running = train.last if train in session.simulation.stage.running else None
        samples = list(takewhile(lambda cycle: cycle.time_ms > self._told_ms, reversed(logbook.samples)))
        frame = {
            "scenario": session.scenario.name,
            "pace": pace_of(session),
            "plan": self._plan() if self._fresh else None,
            "train": train.name,
            "presence": "running" if running else "left" if train.last else "waiting",
            "trackside": trackside,
            "trains": trains,
            "onboard": running and onboard(running, train.evc.inspect()),
            "samples": [sample(cycle) for cycle in reversed(samples)],
            "log": journal.rows(logbook.moments_since(self._told_moment)),
            "causes": None if logbook.causes is self._told_causes else journal.explained(logbook.causes),
        }
        self._fresh, self._told_moment, self._told_causes = False, logbook.count, logbook.causes
        self._told_ms = samples[0].time_ms if samples else self._told_ms
        return frame

    def receive(self, text: str) -> None:
        """A fault strikes the train that is watched."""
        match command := decoded(_DECODER, text):
            case _Watch(train):
                self._watch(train)
            case _Operate(order):
                carry_out(self._session.simulation, self._train, order)
                if self._train.last:
                    self._logbook.note_order(self._train.last, journal.in_words(order))
            case _:
                set_pace(self._session, command)

    def _plan(self) -> dict[str, object]:
        """What never changes."""
        scenario, simulation = self._session.scenario, self._session.simulation
        plan: dict[str, object] = {
            "trains": list(simulation.trains),
            "max_kmh": self._train.vehicle.max_speed_kmh,
            "from_m": simulation.stage.start_m - self._train.vehicle.length_m,
            "to_m": simulation.stage.end_m,
        }
        if isinstance(scenario, Line):
            return plan | {"groups": [{"at_m": each.position_m, "track": MAIN} for each in scenario.balises]}
        world = simulation.world
        assert world is not None, "a scenario has a trackside"
        zones = []
        for start in sorted({0, *(area.from_m for area in scenario.line.areas)}):
            level = world.level_at(start + 0.5).level
            rbc = world.rbc_at(start + 0.5).nid_rbc if level in RADIO_LEVELS else None
            zones.append({"from_m": start, "level": level, "rbc": rbc})
        return plan | {
            "from_m": min(0.0, *(each.front_m - each.length_m for each in scenario.trains)),
            "zones": zones,
            "tracks": scenario.line.tracks,
            "groups": [
                {
                    "at_m": each.at,
                    "track": each.track,
                    "name": each.name,
                    "switched": each.repeats is not None,
                }
                for each in world.groups
            ],
        }
