"""The changes to the on-board's specification from which the measure draws its sample."""

import inspect
import re
import sys
from collections.abc import Hashable, Iterator, Sequence
from types import CodeType
from typing import Final, NamedTuple

from etcs_proofs.mutation.changes import Change
from etcs_proofs.mutation.grids import cell_changes, row_changes
from etcs_proofs.mutation.rules import rule_changes
from etcs_proofs.vectors.format import under
from etcs_proofs.vectors.reach import code_key
from etcs_proofs.vectors.subjects import on_board
from etcs_spec.notation import Automaton, Item, Table

KINDS: Final = ("cell", "priority", "comparison", "constant", "conjunct", "operator")
_OF_ROWS = {"priority": "priority", "no": "conjunct"}
"""The changes to a row that count. Another target, or no row at all, is too easy to notice."""
_COMPARISON = re.compile(r" (<=?|>=?|[=!]=|not in|in) ")


class Fault(NamedTuple):
    """A change, and what a vector must reach to have a chance of noticing it."""

    kind: str
    change: Change
    key: Hashable


def _kind_in_code(what: str) -> str:
    before, after = what.partition(", `")[2].removesuffix("`").split("` -> `")
    if re.fullmatch(r"True|False|[\d.e+-]+", before):
        return "constant"
    if len(re.findall(" and | or ", after)) < len(re.findall(" and | or ", before)) and " if " not in before:
        return "conjunct"
    return "comparison" if _COMPARISON.sub(" ", before) == _COMPARISON.sub(" ", after) else "operator"


def _in_functions(items: Sequence[Item]) -> Iterator[Fault]:
    """The rules, and the plain functions of their modules."""
    modules = dict.fromkeys(item.module for item in items if item.kind == "rule")
    functions = [
        value
        for module in modules
        for value in vars(sys.modules[module]).values()
        if inspect.isfunction(value) and value.__module__ == module
    ]
    for change in rule_changes(function.__code__ for function in functions):
        if change.what.startswith("in ") and isinstance(change.subject, CodeType):
            yield Fault(_kind_in_code(change.what), change, code_key(change.subject))
        else:
            yield Fault("constant", change, change.what.split()[0])


def faults(among: Sequence[str] = ()) -> list[Fault]:
    """Those to some subjects of the suite `tables`, or to all, in a fixed order."""
    items = [item for subject, item in on_board().items() if under(subject, tuple(among) or None)]
    found = list(_in_functions(items))
    for item in items:
        if isinstance(table := item.subject, Table):
            for row, column in table.texts:
                found += (
                    Fault("cell", c, table.cell_id(row, column)) for c in cell_changes([(table, row, column)])
                )
        elif isinstance(machine := item.subject, Automaton):
            for transition in machine.rows:
                found += (
                    Fault(_OF_ROWS[change.kind], change, f"{machine.name}/{transition.source}")
                    for change in row_changes(machine, [transition])
                    if change.kind in _OF_ROWS
                )
    return sorted(found, key=lambda fault: str(fault.change))
