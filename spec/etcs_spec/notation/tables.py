"""Tables: grids that can be laid beside the printed ones, parsed strictly at import."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from etcs_spec.notation.registry import Clause, claims_of, record_item

V = TypeVar("V")


class NotationError(ValueError):
    """A table, automaton or layout of the specification is malformed."""


def parse_grid(name: str, grid: str) -> tuple[list[str], list[list[str]]]:
    """The header and the rows of a grid. Blanks part the cells, and `#` starts a comment."""
    lines = [cells for line in grid.splitlines() if (cells := line.partition("#")[0].split())]
    if len(lines) < 2:
        raise NotationError(f"{name}: a grid needs a header and a row")
    header, *rows = lines
    if len(set(header)) != len(header):
        raise NotationError(f"{name}: a column is named twice in {' '.join(header)}")
    for row in rows:
        if len(row) != len(header):
            raise NotationError(f"{name}: row '{' '.join(row)}' has {len(row)} cells, not {len(header)}")
    return header, rows


def one_of(*allowed: str) -> Callable[[str], str]:
    """A cell reader that takes these texts and no other."""

    def read(text: str) -> str:
        if text not in allowed:
            raise ValueError(f"not one of {', '.join(allowed)}")
        return text

    return read


class Table(Generic[V]):
    """A grid whose first columns name the row. With several such columns, `/` joins them."""

    def __init__(self, name: str, grid: str, read: Callable[[str], V], keys: int) -> None:
        header, rows = parse_grid(name, grid)
        self.name = name
        self.read = read
        self.key_columns = tuple(header[:keys])
        self.columns = tuple(header[keys:])
        self.rows = tuple("/".join(row[:keys]) for row in rows)
        self.texts: dict[tuple[str, str], str] = {}
        self._cells: dict[tuple[str, str], V] = {}
        for key, row in zip(self.rows, rows, strict=True):
            if self.rows.count(key) > 1:
                raise NotationError(f"{name}: row {key} is there twice")
            for column, text in zip(self.columns, row[keys:], strict=True):
                self.write(key, column, text)

    def cell(self, row: str, column: str) -> V:
        """The value of a cell. Every look-up comes through here, which lets tools observe it."""
        return self._cells[row, column]

    def cell_id(self, row: str, column: str) -> str:
        """The stable ID of a cell, such as `4.8.3.1/linking/rbc/L2`."""
        return f"{self.name}/{row}/{column}"

    def write(self, row: str, column: str, text: str) -> None:
        """Set a cell from its text. After import, only tools that mutate the specification do so."""
        try:
            self._cells[row, column] = self.read(text)
        except (ValueError, KeyError) as error:
            raise NotationError(f"{self.cell_id(row, column)}: bad cell '{text}': {error}") from error
        self.texts[row, column] = text

    def __deepcopy__(self, memo: object) -> "Table[V]":
        return self


def table(
    clauses: Clause | Iterable[Clause],
    grid: str,
    *,
    title: str,
    cell: Callable[[str], V],
    keys: int = 1,
    rows: Iterable[str] | None = None,
    columns: Iterable[str] | None = None,
    label: str | None = None,
) -> Table[V]:
    """Write a table.

    `cell` reads a cell's text and raises `ValueError` on a wrong one. Where `rows` or `columns` are
    given (an enum will do), the grid must have exactly those. The table's ID is its first clause,
    followed by `label` where that clause has several tables.
    """
    claims = claims_of(clauses)
    name = claims[0].clause if label is None else f"{claims[0].clause}/{label}"
    made = Table(name, grid, cell, keys)
    for what, found, expected in (("rows", made.rows, rows), ("columns", made.columns, columns)):
        if expected is not None and (wrong := set(found) ^ {str(each) for each in expected}):
            raise NotationError(f"{name}: {what} missing or unknown: {', '.join(sorted(wrong))}")
    record_item("table", name, claims, title, made)
    return made
