"""Runs the automaton of a procedure as far as it goes in one cycle."""

from collections.abc import Callable
from enum import StrEnum
from typing import TypeVar

from etcs_spec.notation.automata import Automaton, Row
from etcs_spec.procedures.happenings import Happening

S = TypeVar("S", bound=StrEnum)
F = TypeVar("F")


def settle(
    machine: Automaton[S, F],
    state: S,
    happened: set[Happening],
    facts: Callable[[dict[str, bool]], F],
    act: Callable[[Row[S]], None],
) -> S:
    """The step at which a procedure comes to wait. A row that names a happening uses it up."""
    fresh: dict[str, bool] = {each.value: True for each in happened if hasattr(machine.facts, each)}
    while fired := machine.fire(state, facts(fresh)):
        for guard in fired.row.conditions[fired.condition]:
            fresh.pop(guard.name, None)
        state = fired.row.target
        act(fired.row)
    return state
