"""Changes to a cell of a table, and to a row of an automaton."""

import linecache
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from etcs_proofs.mutation.changes import SPECIFICATION, Change, Impossible, attribute_set
from etcs_spec.notation import Automaton, NotationError, Row, Table
from etcs_spec.notation.registry import ITEMS, Item

_OTHER_TEXTS = 3


def _item(subject: object) -> Item | None:
    return next((i for i in ITEMS if i.subject is subject and i.module.startswith(SPECIFICATION)), None)


def _line(item: Item, pattern: str) -> int:
    """The first line of a grid that starts with a pattern, or else the one at which it is declared."""
    lines = linecache.getlines(sys.modules[item.module].__file__ or "")[item.line :]
    starts = re.compile(rf"\s*{pattern}\s").match
    return item.line + next((n for n, line in enumerate(lines, start=1) if starts(line)), 0)


@contextmanager
def cell_set(table: Table[Any], row: str, column: str, text: str) -> Iterator[None]:
    """Give a cell another text for a while."""
    before = table.texts[row, column]
    try:
        table.write(row, column, text)
    except NotationError as error:
        raise Impossible from error
    try:
        yield
    finally:
        table.write(row, column, before)


def _other_texts(table: Table[Any], row: str, column: str) -> list[str]:
    text = table.texts[row, column]
    if match := re.fullmatch(r"(-?\d+(?:\.\d+)?)([a-z%/][\w/]*|)", text):
        number = float(match[1])
        others = [f"{other:g}{match[2]}" for other in (0, number * 2 or 1, number * 10)]
    else:
        others = [table.texts[other, column] for other in table.rows] + list(table.texts.values())
        others.sort(key=len)
    return [other for other in dict.fromkeys(others) if other != text][:_OTHER_TEXTS]


def cell_changes(cells: Iterable[tuple[Table[Any], str, str]]) -> Iterator[Change]:
    """Changes to these cells: a number is zeroed or raised, and a mark becomes another of its table."""
    for table, row, column in sorted(cells, key=lambda cell: cell[0].cell_id(*cell[1:])):
        if (row, column) in table.texts and (item := _item(table)):
            line = _line(item, r"\s+".join(map(re.escape, row.split("/"))))
            for text in _other_texts(table, row, column):
                what = f"cell {table.cell_id(row, column)}, `{table.texts[row, column]}` -> `{text}`"
                yield Change(item.module, line, what, table, partial(cell_set, table, row, column, text))


@contextmanager
def row_set(machine: Automaton[Any, Any], old: Row[Any], new: Row[Any] | None) -> Iterator[None]:
    """Put another row, or none, in the place of one for a while."""
    rows = (new if row is old else row for row in machine.rows)
    vars(machine).pop("machine", None)
    try:
        with attribute_set(machine, "rows", tuple(row for row in rows if row is not None)):
            yield
    finally:
        vars(machine).pop("machine", None)


def _other_rows(machine: Automaton[Any, Any], row: Row[Any]) -> Iterator[tuple[str, Row[Any] | None]]:
    yield "is left out", None
    for priority in sorted({other.priority for other in machine.rows_from(row.source)} - {row.priority}):
        yield f"priority {row.priority} -> {priority}", row._replace(priority=priority)
    for text, guards in row.conditions.items():
        for guard in guards:
            negated = tuple(g._replace(wanted=not g.wanted) if g is guard else g for g in guards)
            yield f"negates {guard.name}", row._replace(conditions={**row.conditions, text: negated})
            rest = tuple(g for g in guards if g is not guard)
            yield f"no longer asks for {guard.name}", row._replace(conditions={**row.conditions, text: rest})
    for action in row.actions:
        yield f"no longer does {action}", row._replace(actions=tuple(a for a in row.actions if a != action))
    for target in machine.states:
        if target != row.target:
            yield f"target {row.target} -> {target}", row._replace(target=target)
    for source in machine.states:
        if source != row.source:
            yield f"source {row.source} -> {source}", row._replace(source=source)


def row_changes(machine: Automaton[Any, Any], rows: Iterable[Row[Any]]) -> Iterator[Change]:
    """Changes to these rows of an automaton."""
    if (item := _item(machine)) is None:
        return
    for row in rows:
        when = re.escape(",".join(row.conditions))
        line = _line(item, rf"(\*|(\S+,)?{row.source}(,\S+)?)\s+{row.target}\s+{when}")
        for what, other in _other_rows(machine, row):
            applied = partial(row_set, machine, row, other)
            yield Change(item.module, line, f"row {row.id} {what}", machine, applied, what.split()[0], row.id)
