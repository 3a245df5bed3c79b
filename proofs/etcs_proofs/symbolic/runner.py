"""Runs the specification's own code on symbols.

For the length of a run, the modules of `etcs_spec` see symbolic forms of `min`, `max` and `sqrt`, and
merging forms of each other's functions. Each function that is entered is first checked for what a
symbol cannot overload, since that would silently give a false proof.
"""

import builtins
import dis
import inspect
import math
import operator
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from itertools import pairwise
from types import CodeType, FrameType
from typing import Any

from etcs_proofs.symbolic.merging import merged
from etcs_proofs.symbolic.paths import CURRENT, Refusal, Run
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
_CHECKED = (_SPECIFICATION, "etcs_model.", "etcs_proofs.theorems.")
_UNMODELLED = {
    "MATCH_CLASS": "a class pattern",
    "PUSH_EXC_INFO": "`try` or `with`",
    "STORE_GLOBAL": "`global`",
}


class Touched:
    """What a run went through."""

    def __init__(self) -> None:
        self.code: set[CodeType] = set()
        self.cells: set[tuple[Table[Any], str, str]] = set()
        self.rows: dict[str, tuple[Automaton[Any, Any], Row[Any]]] = {}


@cache
def _objection(code: CodeType) -> str | None:
    for before, instruction in pairwise(dis.get_instructions(code)):
        name = instruction.opname
        if name == "IS_OP" and (before.opname, before.argval) != ("LOAD_CONST", None):
            return "`is`, other than `is None`"
        if name == "STORE_DEREF" and instruction.argval in code.co_freevars:
            return "`nonlocal`"
        if name in _UNMODELLED:
            return _UNMODELLED[name]
    return None


def _plain_only(name: str) -> Callable[..., Any]:
    def call(value: object, *more: object) -> Any:
        if isinstance(value, Symbol):
            raise Refusal(f"`{name}` of a symbolic value")
        return getattr(builtins, name)(value, *more)

    return call


_BUILTINS = {
    "min": extreme(min, operator.lt),
    "max": extreme(max, operator.gt),
    **{name: _plain_only(name) for name in ("isinstance", "type", "id", "hasattr")},
}


def enabled(row: Row[Any], facts: object, condition: str | None = None) -> Any:
    """Whether a row of an automaton, or one of its conditions, is enabled. It does not fork."""
    tested = merged if CURRENT.get(None) is not None else lambda test: test
    return disjunction(
        conjunction(
            holds if guard.wanted else negation(holds)
            for guard in guards
            for holds in [tested(guard.test)(facts)]
        )
        for text, guards in row.conditions.items()
        if condition in (None, text)
    )


def _case(value: Any) -> Any:
    return value.split() if isinstance(value, Member) else value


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
        if value is math.sqrt:
            names[name] = square_root
        elif inspect.isfunction(value) and not inspect.isgeneratorfunction(value):
            module = value.__module__
            if module.startswith(_SPECIFICATION) and not module.startswith(_NOTATION):
                names[name] = merged(value)
    return names


@contextmanager
def _notation_observed(touched: Touched) -> Iterator[None]:
    """Tables split their keys into cases. Automata try their rows in the order that `transitions` does."""
    plain_cell, plain_fire = Table.cell, Automaton.fire

    def cell(self: Table[Any], row: Any, column: Any) -> Any:
        row, column = _case(row), _case(column)
        touched.cells.add((self, str(row), str(column)))
        return plain_cell(self, row, column)

    def fire(self: Automaton[Any, Any], state: Any, facts: object) -> Fired[Any] | None:
        for row in self.rows_from(_case(state)):
            touched.rows[row.id] = self, row
            for condition in row.conditions:
                if enabled(row, facts, condition):
                    return Fired(row, condition)
        return None

    Table.cell, Automaton.fire = cell, fire  # type: ignore[method-assign]
    try:
        yield
    finally:
        Table.cell, Automaton.fire = plain_cell, plain_fire  # type: ignore[method-assign]


@contextmanager
def symbolic(statement: Callable[..., Any]) -> Iterator[tuple[Run, Touched]]:
    """The setting in which a statement, and the specification that it calls, can run on symbols."""
    run, touched = Run(), Touched()
    modules = (vars(m) for name, m in list(sys.modules.items()) if name.startswith(_CHECKED))
    namespaces = {id(space): space for space in (*modules, statement.__globals__)}

    def entering(frame: FrameType, event: str, _: object) -> None:
        if event == "call" and id(frame.f_globals) in namespaces and frame.f_code not in touched.code:
            touched.code.add(frame.f_code)
            if (objection := _objection(frame.f_code)) is not None:
                raise Refusal(f"{frame.f_code.co_qualname} uses {objection}")

    with ExitStack() as stack:
        for key, namespace in list(namespaces.items()):
            if namespace["__name__"].startswith(_NOTATION):
                del namespaces[key]
            else:
                stack.enter_context(_rebound(namespace, _symbolic_names(namespace)))
        stack.enter_context(_notation_observed(touched))
        stack.callback(CURRENT.reset, CURRENT.set(run))
        stack.callback(sys.setprofile, sys.getprofile())
        sys.setprofile(entering)
        yield run, touched
