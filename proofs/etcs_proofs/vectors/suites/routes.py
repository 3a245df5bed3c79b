"""Routes through the mode automaton for the suite `evc`: a short one to each transition, and longer tours.

A route is kept only if our EVC takes each leg by the condition that was provoked, since a provocation does
not fit every past: the level may be another, or what it needs may be gone.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from random import Random
from typing import NamedTuple

from hypothesis import Phase, find, settings
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

from etcs_proofs.journeys import ways
from etcs_proofs.journeys.expectations import unmet
from etcs_proofs.journeys.provocations import PROVOCATIONS
from etcs_proofs.journeys.rig import Rig
from etcs_proofs.vectors.format import Vector
from etcs_proofs.vectors.suites.evc import MODE_CLAUSES, of_run
from etcs_proofs.vectors.suites.pacing import PatientRig
from etcs_spec.modes.transitions import MODES
from etcs_spec.vocabulary import Level, Mode

TOUR_LEVELS = (Level.L1, Level.L2)
_ROOT_LEVELS = (Level.L3, Level.L2, Level.L1, Level.L0, Level.NTC)
"""Level 3 comes first, since the journeys leave it out."""
_GOALS = (Mode.FS, Mode.OS, Mode.LS, Mode.SH, Mode.TR)
_DEAD_ENDS = (Mode.IS, Mode.SF, Mode.NP)
_FEWEST_MODES, _MOST_MOVES, _MOVE_BITS = 4, 8, 5
_TRIP_EXIT_RECOGNISED = 6
_SEARCH = settings(max_examples=100, database=None, phases=(Phase.generate, Phase.shrink), deadline=None)


class _Route(NamedTuple):
    level: Level
    modes: tuple[Mode, ...]
    conditions: tuple[str, ...] = ()
    """That by which each mode after the first is entered."""

    def onward(self) -> list["_Route"]:
        return [
            _Route(self.level, (*self.modes, row.target), (*self.conditions, condition))
            for row in MODES.rows_from(self.modes[-1])
            for condition in row.conditions
        ]

    def vector(self, name: str, hunts: str, rig: Rig) -> Vector:
        legs = (f", {mode} by [{by}]" for mode, by in zip(self.modes[1:], self.conditions, strict=True))
        way = f"{self.modes[0]} in level {self.level.value}{''.join(legs)}"
        return of_run(name, MODE_CLAUSES, f"{hunts}: {way}.", rig)


class _Runs(dict[_Route, PatientRig | None]):
    """The rig at the end of each route, or None if our EVC does not follow it."""

    def __missing__(self, route: _Route) -> PatientRig | None:
        rig = self[route] = self._played(route)
        return rig

    def _played(self, route: _Route) -> PatientRig | None:
        if not route.conditions:
            ways.reach(rig := PatientRig(), route.modes[0], route.level)
            rig.expect(mode=route.modes[0])
            return rig
        if (before := self[_Route(route.level, route.modes[:-1], route.conditions[:-1])]) is None:
            return None
        rig = before.fork()
        try:
            if rig.mode == Mode.PT and rig.by_radio:
                rig.send(_TRIP_EXIT_RECOGNISED)
            PROVOCATIONS[route.conditions[-1]].act(rig)
        except IndexError:  # The RBC is to reply to a message that was never sent.
            return None
        rig.expect(modes=route.modes[-2:])
        taken = f"{route.modes[-2]} -> {route.modes[-1]} [{route.conditions[-1]}]"
        is_taken = any(event.detail == taken for event in rig.events[len(before.events) :])
        return rig if is_taken and not unmet(rig.expectations, rig.outputs) else None


def _situation(route: _Route, rig: Rig) -> object:
    """What tells two rigs apart, as far as the search cares. Shunting ends the session and the train data."""
    dmi, located = rig.out.dmi, rig.out.position.lrbg is not None
    return rig.mode, rig.level, dmi.acknowledge, dmi.emergency_stop, located, Mode.SH in route.modes


def searched() -> Iterator[Vector]:
    """A best-first search from Stand-By in each level gives a short route to each transition."""
    waiting = [route for level in _ROOT_LEVELS for route in _Route(level, (Mode.SB,)).onward()]
    runs, seen, found = _Runs(), set[object](), dict[tuple[Mode, ...], Vector]()
    lacking = Counter(row.source for row in MODES.rows)
    after = {mode: [row.target for row in MODES.rows_from(mode)] for mode in Mode}

    def promise(route: _Route) -> tuple[int, int]:
        """A new transition comes first, then a way into or near a mode that still has one."""
        target = route.modes[-1]
        hopes = route.modes[-2:] not in found, lacking[target], any(lacking[mode] for mode in after[target])
        return next((rank for rank, hope in enumerate(hopes) if hope), len(hopes)), len(route.modes)

    while waiting and lacking.total():
        waiting.remove(route := min(waiting, key=promise))
        if (rig := runs[route]) is None:
            continue
        source, target = leg = route.modes[-2:]
        if leg not in found:
            found[leg] = route.vector(f"paths/{source}-{target}", "A transition is missing on this way", rig)
            lacking[source] -= 1
        if _situation(route, rig) not in seen:
            seen.add(_situation(route, rig))
            waiting += route.onward()
    yield from (found[leg] for leg in sorted(found))


def _toured(runs: _Runs, level: Level, moves: Sequence[Sequence[bool]]) -> _Route:
    """Each move picks a transition to a mode not entered yet. One that does not work is passed over."""
    route = _Route(level, (Mode.SR,))
    for move in moves:
        options = [each for each in route.onward() if each.modes[-1] not in (*_DEAD_ENDS, *route.modes[1:])]
        number = sum(bit << place for place, bit in enumerate(move))
        if options and runs[longer := options[number % len(options)]]:
            route = longer
    return route


def _arrives(runs: _Runs, level: Level, goal: Mode, moves: Sequence[Sequence[bool]]) -> bool:
    return goal in _toured(runs, level, moves).modes[_FEWEST_MODES - 1 :]


def tours(seed: int, level: Level, goals: Sequence[Mode] = _GOALS) -> Iterator[Vector]:
    """For some modes, Hypothesis finds a tour that comes to it after several others, and shrinks it."""
    # Bits, because Hypothesis mixes the constants of whatever source is loaded into the integers it draws.
    move = st.tuples(*[st.booleans()] * _MOVE_BITS)
    moves = st.lists(move, min_size=_FEWEST_MODES - 1, max_size=_MOST_MOVES)
    runs = _Runs()
    for goal in goals:
        name = f"tours/{level.name}-{goal}"
        with suppress(NoSuchExample):
            chance = Random(f"{seed}/{name}")
            found = find(moves, partial(_arrives, runs, level, goal), settings=_SEARCH, random=chance)
            if rig := runs[route := _toured(runs, level, found)]:
                yield route.vector(name, "What is left of an earlier mode spoils a transition", rig)
