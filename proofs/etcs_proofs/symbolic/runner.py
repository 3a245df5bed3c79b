"""Runs the specification's own code on symbols.

For the length of a run, the modules of `etcs_spec` see symbolic forms of `min`, `max` and `sqrt`, and
merging forms of each other's functions.
"""

import builtins
import inspect
import math
import operator
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from types import CodeType, FunctionType
from typing import Any

from etcs_proofs.symbolic.merging import merged
from etcs_proofs.symbolic.paths import CURRENT, Refusal, Run
from etcs_proofs.symbolic.screening import TYPE_TESTS, screened
from etcs_proofs.symbolic.values import (
    Member,
    Symbol,
    conjunction,
    disjunction,
    extreme,
    negation,
    square_root,
)
from etcs_spec.notation import Automaton, Fired, Row, Table

_SPECIFICATION = "etcs_spec."
_NOTATION = "etcs_spec.notation"
_REBOUND = (_SPECIFICATION, "etcs_model.", "etcs_proofs.theorems.")


class Touched:
    """What a run went through."""

    def __init__(self) -> None:
        self.code: set[CodeType] = set()
        self.cells: set[tuple[Table[Any], str, str]] = set()
        self.rows: dict[str, tuple[Automaton[Any, Any], Row[Any]]] = {}
        self.automata: dict[str, Automaton[Any, Any]] = {}
        """Those whose rows were read, whether or not they were fired."""


def _plain_only(name: str) -> Callable[..., Any]:
    def call(value: object, *more: object) -> Any:
        if isinstance(value, Symbol):
            raise Refusal(f"`{name}` of a symbolic value")
        return getattr(builtins, name)(value, *more)

    return call


_BUILTINS = {
    "min": extreme(min, operator.lt),
    "max": extreme(max, operator.gt),
    **{name: _plain_only(name) for name in TYPE_TESTS},
}
_STAND_INS = {id(getattr(builtins, name)): stand_in for name, stand_in in _BUILTINS.items()}
_STAND_INS[id(math.sqrt)] = square_root


def _guard_values(facts: object) -> Callable[[Callable[[Any], bool]], Any]:
    symbolically = CURRENT.get(None) is not None
    return cache(lambda test: (merged(test) if symbolically else test)(facts))


def _enabled(row: Row[Any], value_of: Callable[[Any], Any], condition: str | None = None) -> Any:
    return disjunction(
        conjunction(
            value_of(guard.test) if guard.wanted else negation(value_of(guard.test)) for guard in guards
        )
        for text, guards in row.conditions.items()
        if condition in (None, text)
    )


def enabled(row: Row[Any], facts: object, condition: str | None = None) -> Any:
    """Whether a row of an automaton, or one of its conditions, is enabled. It does not fork."""
    return _enabled(row, _guard_values(facts), condition)


def taken(machine: Automaton[Any, Any], state: Any, facts: object) -> list[tuple[Row[Any], Any]]:
    """Each row of an automaton, and whether `fire` takes it. It does not fork."""
    if CURRENT.get(None) is None:
        fired = machine.fire(state, facts)
        return [(row, fired is not None and fired.row is row) for row in machine.rows]
    value_of, truths = _guard_values(facts), {}
    for source in machine.states:
        none_yet = state == source
        for row in machine.rows_from(source) if none_yet is not False else ():
            holds = _enabled(row, value_of)
            truths[id(row)], none_yet = (
                conjunction((none_yet, holds)),
                conjunction((none_yet, negation(holds))),
            )
    return [(row, truths.get(id(row), False)) for row in machine.rows]


def _case(value: Any) -> Any:
    return value.one_case() if isinstance(value, Member) else value


@contextmanager
def _rebound(namespace: dict[str, Any], names: dict[str, Any]) -> Iterator[None]:
    before = {name: namespace[name] for name in names if name in namespace}
    namespace.update(names)
    try:
        yield
    finally:
        for name in names:
            del namespace[name]
        namespace.update(before)


def _symbolic_names(namespace: dict[str, Any]) -> dict[str, Any]:
    names = {name: stand_in for name, stand_in in _BUILTINS.items() if name not in namespace}
    for name, value in namespace.items():
        if id(value) in _STAND_INS:
            names[name] = _STAND_INS[id(value)]
        elif type(value) is FunctionType and not value.__code__.co_flags & inspect.CO_GENERATOR:
            module = value.__module__
            if module.startswith(_SPECIFICATION) and not module.startswith(_NOTATION):
                names[name] = merged(value)
    return names


@contextmanager
def _notation_observed(touched: Touched) -> Iterator[None]:
    """Tables split their keys into cases. Automata try their rows in the order that `transitions` does."""
    plain_cell, plain_fire, plain_rows_from = Table.cell, Automaton.fire, Automaton.rows_from
    look_up = inspect.unwrap(plain_cell)  # Without the observers that other tools have put around it.

    def cell(self: Table[Any], row: Any, column: Any) -> Any:
        row, column = _case(row), _case(column)
        touched.cells.add((self, str(row), str(column)))
        return look_up(self, row, column)

    def fire(self: Automaton[Any, Any], state: Any, facts: object) -> Fired[Any] | None:
        value_of = _guard_values(facts)
        for row in self.rows_from(_case(state)):
            for condition in row.conditions:
                if _enabled(row, value_of, condition):
                    return Fired(row, condition)
        return None

    def rows_from(self: Automaton[Any, Any], state: Any) -> list[Row[Any]]:
        found = plain_rows_from(self, state)
        touched.rows.update((row.id, (self, row)) for row in found)
        return found

    def rows(self: Automaton[Any, Any]) -> Any:
        touched.automata[self.name] = self
        return vars(self)["rows"]

    Table.cell, Automaton.fire = cell, fire  # type: ignore[method-assign]
    Automaton.rows_from = rows_from  # type: ignore[method-assign]
    Automaton.rows = property(rows)  # type: ignore[assignment, misc]
    try:
        yield
    finally:
        Automaton.rows_from = plain_rows_from  # type: ignore[method-assign]
        del Automaton.rows  # type: ignore[misc]
        Table.cell, Automaton.fire = plain_cell, plain_fire  # type: ignore[method-assign]


@contextmanager
def symbolic(statement: Callable[..., Any], timeout_s: float = math.inf) -> Iterator[tuple[Run, Touched]]:
    """The setting in which a statement, and the specification that it calls, can run on symbols."""
    run, touched = Run(), Touched()
    ours = [name for name in sys.modules if name.startswith(_REBOUND) and not name.startswith(_NOTATION)]
    namespaces = {
        id(space): space for space in (*(vars(sys.modules[n]) for n in ours), statement.__globals__)
    }
    with ExitStack() as stack:
        for namespace in namespaces.values():
            stack.enter_context(_rebound(namespace, _symbolic_names(namespace)))
        stack.enter_context(_notation_observed(touched))
        stack.callback(CURRENT.reset, CURRENT.set(run))
        with screened(namespaces, touched.code, timeout_s):
            yield run, touched
