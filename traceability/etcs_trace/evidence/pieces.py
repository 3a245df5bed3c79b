"""The tagged code, and the parts in which its tables, automata and layouts are counted."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from etcs_spec.language.layout import Field, Layout
from etcs_spec.notation import Automaton, Item, Table
from etcs_trace import catalogue

STATEMENTS = ("theorem", "finding")
PARTS = {"table": "cells", "automaton": "rows", "layout": "fields"}


def code() -> list[Item]:
    """All that specifies or carries out a clause."""
    return [item for item in catalogue.items() if item.kind not in STATEMENTS]


def key(item: Item) -> str:
    """The name under which evidence knows a piece of code."""
    return f"{item.module}:{item.kind}:{item.name}"


def by_clause(items: Iterable[Item]) -> dict[str, list[Item]]:
    """The code that cites each clause."""
    citing = defaultdict(list)
    for item in items:
        for clause in catalogue.cited(item):
            citing[clause].append(item)
    return dict(citing)


def cell_name(row: str, column: str) -> str:
    """A cell's name within its table."""
    return f"{row}/{column}"


def _flattened(fields: Iterable[Field]) -> Iterator[Field]:
    for field in fields:
        yield field
        yield from _flattened(field.body or ())


def field_names(layout: Layout) -> dict[int, str]:
    """The names of a layout's fields, by their identity. Those of like iterations are numbered."""
    seen: Counter[str] = Counter()
    names = {}
    for field in _flattened(layout.fields):
        name = field.id.partition("/")[2]
        seen[name] += 1
        names[id(field)] = name if seen[name] == 1 else f"{name}#{seen[name]}"
    return names


def parts(item: Item, clause: str) -> list[str]:
    """The cells, rows or fields that are counted under a clause.

    Those of a table or layout belong to the clause that it cites first, and a row of an automaton to
    the clause that the row cites. For any other clause, one use of the item is enough.
    """
    match item.subject:
        case Automaton() as automaton:
            return [row.id for row in automaton.rows if row.clause == clause]
        case Table() as table if clause == item.claims[0].clause:
            return [cell_name(row, column) for row in table.rows for column in table.columns]
        case Layout() as layout if clause == item.claims[0].clause:
            return list(field_names(layout).values())
    return []
