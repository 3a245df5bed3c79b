"""Layouts: the grids of packets, headers and radio messages, and the one walk through them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Final, NamedTuple, Protocol

from msgspec import Struct

from etcs_spec.language.record import Record
from etcs_spec.language.variable import Variable
from etcs_spec.notation import Clause, NotationError, record_item, rule
from etcs_spec.notation.registry import claims_of
from etcs_spec.vocabulary import Medium

OTHER_DATA: Final = "OTHER_DATA"
"""The iteration that holds the rest of a packet whose content ETCS does not define, in octets."""
OTHER_BIT: Final = "OTHER_BIT"
"""The iteration that holds, one by one, the bits after the last whole octet of such a rest."""
REST_WIDTHS: Final = ((OTHER_DATA, 8), (OTHER_BIT, 1))
"""Those two iterations in the order of their bits, each with the length of a turn."""
COUNTS: Final = ("N_ITER", "L_TEXT")
NOTHING: Final = Record({})

_ROW = re.compile(r"(>*) *([A-Z][A-Z0-9_]+)(?:\(([\w,]+)\))? +(\d+|-)(?: +(\w+)(!?=)(\d+(?:,\d+)*))?")
_MAX_DEPTH = 2


class Condition(NamedTuple):
    """That the value last sent for a qualifier is one of these."""

    qualifier: str
    values: frozenset[int]


class Field(Struct, frozen=True):
    """A row of a layout."""

    id: str
    """Stable, such as `7.4.2.2/D_LINK(k)`."""
    name: str
    key: str
    """Its name in a record."""
    depth: int
    """The number of iterations that it is in."""
    bits: int
    conditions: tuple[Condition, ...]
    body: "tuple[Field, ...] | None"
    """For a count: the rows that it repeats."""

    @property
    def iteration(self) -> str:
        """For a count: the name of its iteration."""
        return self.body[0].name if self.body else self.key


class Channel(Protocol):
    """What a walk is for: it reads values from bits, writes them, or makes them up."""

    def value(self, field: Field, given: Record) -> int:
        """The raw value of the next field. `given` is the record or turn being written, if any."""

    def rest(self, given: Record, stated_length: int) -> str:
        """The bits, as 0 and 1, that fill a packet up to its L_PACKET."""


class Layout(Struct, frozen=True, eq=False):
    """A packet, the header of a telegram or loop message, or a radio message's own variables."""

    clause: str
    title: str
    number: int | None
    grid: str
    fields: tuple[Field, ...]
    media: frozenset[Medium]
    """For a packet: who may send it or, from the train, receive it."""
    packets: tuple[tuple[int, ...], ...]
    """For a radio message: the packets that it must carry, each as its alternatives."""

    def walk(self, channel: Channel, given: Record = NOTHING) -> Record:
        """Put each field that is due to a channel. Every use comes through here, for tools to observe."""
        return _walk(self.fields, channel, given, {})

    def __deepcopy__(self, memo: object) -> "Layout":
        return self


@rule("7.3.3.6", "7.3.3.7", "7.3.3.8", "7.3.3.9", "8.4.1.2")
def _walk(fields: tuple[Field, ...], channel: Channel, given: Record, latest: dict[str, int]) -> Record:
    """Fields go top to bottom: an indented one if its qualifier calls for it, an indexed one per count."""
    values: dict[str, int] = {}
    iterations: dict[str, tuple[Record, ...]] = {}
    for field in fields:
        for qualifier, calling in field.conditions:
            if latest.get(qualifier) not in calling:
                break
        else:
            if not field.bits:
                iterations |= other_data(channel.rest(given, values["L_PACKET"]))
                continue
            count = latest[field.name] = values[field.key] = channel.value(field, given)
            if field.body and count:
                turns = given.iteration(field.iteration) or (NOTHING,) * count
                iterations[field.iteration] = tuple([_walk(field.body, channel, t, latest) for t in turns])
    return Record(values, iterations)


def other_data(bits: str) -> dict[str, tuple[Record, ...]]:
    """The iterations that hold the rest of a packet."""
    whole = len(bits) - len(bits) % 8
    octets = tuple(Record({OTHER_DATA: int(bits[at : at + 8], 2)}) for at in range(0, whole, 8))
    singles = tuple(Record({OTHER_BIT: int(bit)}) for bit in bits[whole:])
    return {name: turns for name, turns in ((OTHER_DATA, octets), (OTHER_BIT, singles)) if turns}


class _Row(NamedTuple):
    name: str
    indices: tuple[str, ...]
    bits: int
    conditions: tuple[Condition, ...]


def _rows(lines: list[str], known: Mapping[str, Variable]) -> list[_Row]:
    rows: list[_Row] = []
    conditions: tuple[Condition, ...] = ()
    for line in lines:
        match = _ROW.fullmatch(line)
        if match is None:
            raise ValueError(f"bad row '{line}'")
        indent, name, index, length, qualifier, relation, listed = match.groups()
        bits = 0 if length == "-" else int(length)
        if bits != (0 if name == OTHER_DATA else known[name].bits):
            raise ValueError(f"{name} does not have {length} bits")
        conditions = conditions[: len(indent) - bool(qualifier)]
        if qualifier:
            if all(row.name != qualifier for row in rows):
                raise ValueError(f"{qualifier} does not come before {name}")
            values = frozenset(int(value) for value in listed.split(","))
            if relation == "!=":
                values = frozenset(range(1 << known[qualifier].bits)) - values
            conditions = (*conditions, Condition(qualifier, values))
        if len(conditions) != len(indent):
            raise ValueError(f"the indentation of '{line}' does not match its conditions")
        rows.append(_Row(name, tuple(index.split(",")) if index else (), bits, conditions))
    return rows


def _fields(
    clause: str, rows: list[_Row], index: tuple[str, ...], settled: int, counts: tuple[str, ...]
) -> tuple[Field, ...]:
    """Take the rows of one index off the list. The first `settled` conditions are those of their count."""
    fields = []
    seen: Counter[str] = Counter()
    while rows and rows[0].indices == index:
        row = rows.pop(0)
        body = None
        if row.name in counts:
            inner = rows[0].indices if rows else index
            repeats = inner[:-1] == index and len(index) < len(inner) <= _MAX_DEPTH
            body = _fields(clause, rows, inner, len(row.conditions), counts) if repeats else ()
        seen[row.name] += 1
        key = row.name if seen[row.name] == 1 else f"{row.name}_{seen[row.name]}"
        label = f"{key}({','.join(index)})" if index else key
        conditions = row.conditions[settled:]
        fields.append(Field(f"{clause}/{label}", row.name, key, len(index), row.bits, conditions, body))
    return tuple(fields)


def layout(
    clauses: Clause | Iterable[Clause],
    grid: str,
    *,
    title: str,
    known: Mapping[str, Variable],
    number: int | None = None,
    media: Iterable[str] = (),
    packets: tuple[tuple[int, ...], ...] = (),
    counts: tuple[str, ...] = COUNTS,
    depth: int = 2,
) -> Layout:
    """Write a layout, whose lengths must be those of the `known` variables.

    Each `>` is one level of indentation and stands for one condition: the row's own, or else that of
    the row above at that level. An index marks the rows that the count before them repeats.
    """
    claims = claims_of(clauses)
    clause = claims[0].clause
    lines = [line.strip() for line in grid.strip().splitlines()]
    try:
        rows = _rows(lines, known)
    except (ValueError, KeyError) as error:
        raise NotationError(f"{clause}: {error}") from error
    fields = _fields(clause, rows, (), 0, counts)
    if rows:
        raise NotationError(f"{clause}: no count comes before {rows[0].name}({','.join(rows[0].indices)})")
    made = Layout(clause, title, number, "\n".join(lines), fields, frozenset(map(Medium, media)), packets)
    record_item("layout", title, claims, title, made, depth)
    return made
