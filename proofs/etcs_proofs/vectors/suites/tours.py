"""Longer journeys for the suite `evc`. Hypothesis chains mode transitions, and shrinks what it finds."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from random import Random

from hypothesis import Phase, find, settings
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

from etcs_proofs.journeys import Journey, ways
from etcs_proofs.journeys.expectations import unmet
from etcs_proofs.journeys.provocations import PROVOCATIONS
from etcs_proofs.journeys.rig import Rig
from etcs_proofs.vectors.format import Vector
from etcs_proofs.vectors.suites.evc import of_journey
from etcs_spec.modes.transitions import MODES
from etcs_spec.vocabulary import Level, Mode

_Legs = tuple[tuple[Mode, str], ...]
"""Each mode that is entered, and the condition by which."""

LEVELS = (Level.L1, Level.L2)
_GOALS = (Mode.FS, Mode.OS, Mode.LS, Mode.SH, Mode.TR)
_DEAD_ENDS = (Mode.IS, Mode.SF, Mode.NP)
_FEWEST_MODES, _MOST_MOVES = 4, 8
_SEARCH = settings(max_examples=150, database=None, phases=(Phase.generate, Phase.shrink), deadline=None)


def _play(level: Level, legs: _Legs, rig: Rig) -> None:
    ways.reach(rig, Mode.SR, level)
    rig.expect(mode=(source := Mode.SR))
    for target, condition in legs:
        PROVOCATIONS[condition].act(rig)
        rig.expect(modes=(source, target))
        source = target


@cache
def _works(level: Level, legs: _Legs) -> bool:
    """A provocation does not fit every past: the level may be another, or what it needs may be gone."""
    rig = Rig()
    try:
        _play(level, legs, rig)
    except IndexError:  # The RBC is to reply to a message that was never sent.
        return False
    return not unmet(rig.expectations, rig.outputs)


def _legs(level: Level, moves: Sequence[int]) -> _Legs:
    """Each move picks a transition to a mode not entered yet. One that does not work is passed over."""
    legs: _Legs = ()
    for move in moves:
        barred = (*_DEAD_ENDS, *(mode for mode, _ in legs))
        rows = (row for row in MODES.rows_from(legs[-1][0] if legs else Mode.SR) if row.target not in barred)
        options = [(row.target, condition) for row in rows for condition in row.conditions]
        if options and _works(level, longer := (*legs, options[move % len(options)])):
            legs = longer
    return legs


def _arrives(level: Level, goal: Mode, moves: Sequence[int]) -> bool:
    return goal in [mode for mode, _ in _legs(level, moves)][_FEWEST_MODES - 2 :]


def vectors(seed: int, level: Level, goals: Sequence[Mode] = _GOALS) -> Iterator[Vector]:
    """For some modes, a short tour that comes to it after several others."""
    for goal in goals:
        name = f"tours.{level.name}-{goal}"
        moves = st.lists(st.sampled_from(range(24)), min_size=_FEWEST_MODES - 1, max_size=_MOST_MOVES)
        with suppress(NoSuchExample):
            found = find(
                moves, partial(_arrives, level, goal), settings=_SEARCH, random=Random(f"{seed}/{name}")
            )
            legs = _legs(level, found)
            path = (Mode.SR, *(mode for mode, _ in legs))
            yield of_journey(
                Journey(
                    id=name,
                    clauses=("4.6.2", "4.6.3"),
                    hunts=f"What is left of an earlier mode spoils a transition along {', '.join(path)}.",
                    script=partial(_play, level, legs),
                    automaton=MODES.name,
                    path=path,
                )
            )
