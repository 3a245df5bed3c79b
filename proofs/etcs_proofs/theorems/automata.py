"""Two theorems for each automaton of the specification, made from the registry.

The facts are free: each field may have any value in any cycle.
"""

from collections.abc import Callable
from itertools import combinations
from typing import Any, cast

from etcs_proofs import all_of, any_of, possible, theorem
from etcs_proofs.importing import import_all
from etcs_proofs.symbolic.runner import enabled, taken
from etcs_spec.notation import Automaton, Row
from etcs_spec.notation.registry import ITEMS, Item

Machine = Automaton[Any, Any]
Check = Callable[[Machine, object], bool]


class FlawError(Exception):
    """What is wrong with an automaton, and what its author can do about it."""


def _written(row: Row[Any]) -> str:
    return f"{row.source} -> {row.target} on {','.join(row.conditions)}"


def _settled(machine: Machine, first: Row[Any], second: Row[Any]) -> bool:
    """Whether it is meant that `first` is taken where both are enabled."""
    if first.priority != second.priority or (first.target, first.actions) == (second.target, second.actions):
        return True
    order = machine.tie_break
    return first.target in order and second.target in order[order.index(first.target) + 1 :]


def is_deterministic(machine: Machine, facts: object) -> bool:
    """That the order in which rows are written decides nothing but what `tie_break` declares."""
    for source in machine.states:
        for first, second in combinations(machine.rows_from(source), 2):
            if _settled(machine, first, second):
                continue
            is_taken = any_of(*(holds for row, holds in taken(machine, source, facts) if row.id == first.id))
            if all_of(is_taken, enabled(second, facts)):
                raise FlawError(
                    f"'{_written(first)}' and '{_written(second)}' can be enabled together at priority "
                    f"{first.priority}. Give them different priorities, or declare the order in `tie_break`"
                )
    return True


def _reached(machine: Machine) -> set[Any]:
    reached = {machine.initial, *machine.entries}
    for _ in machine.states:
        reached |= {row.target for row in machine.rows if row.source in reached}
    return reached


def has_no_dead_part(machine: Machine, facts: object) -> bool:
    """That each row can be the one that is taken, and that these rows reach and leave each state."""
    reached = _reached(machine)
    for each in machine.states:
        left = any(row.target != each for row in machine.rows_from(each))
        if each not in reached:
            raise FlawError(
                f"no rows lead from {machine.initial} to {each}. Add one, or list it in `entries`"
            )
        if not left and each not in machine.final:
            raise FlawError(f"no row leaves {each}. Add one, or list it in `final`")
        if left and each in machine.final:
            raise FlawError(f"a row leaves {each}, which is listed in `final`")
        for row, holds in taken(machine, each, facts):
            if row.source == each:
                possible(holds, f"'{_written(row)}' be taken ({row.id}), given the rows before it")
    return True


def statement_about(machine: Machine, check: Check, why: str) -> Callable[..., bool]:
    """One of the two checks, as a statement over the facts of an automaton."""

    def statement(facts: object) -> bool:
        return check(machine, facts)

    statement.__name__ = f"{machine.name}_{check.__name__}"
    statement.__doc__ = why
    statement.__annotations__ = {"facts": machine.facts}
    return statement


def _automata() -> list[Item]:
    import_all("etcs_spec")
    return [item for item in ITEMS if item.kind == "automaton" and item.module.startswith("etcs_spec.")]


_CHECKS: dict[Check, str] = {
    is_deterministic: "priorities and the declared tie-break leave one way to go.",
    has_no_dead_part: "each row can be taken, each state is reached, and each is left unless it is final.",
}

for _item in _automata():
    for _check, _why in _CHECKS.items():
        _statement = statement_about(cast(Machine, _item.subject), _check, f"{_item.summary}: {_why}")
        theorem(_item.claims[0].clause)(_statement)
