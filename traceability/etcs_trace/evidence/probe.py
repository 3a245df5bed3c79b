"""Measures which tagged functions run, and which cells, rows, fields and variables are used."""

import inspect
from collections import defaultdict
from collections.abc import Iterable
from contextlib import ExitStack
from functools import wraps
from typing import Any

from etcs_model.codec.encoder import Writer
from etcs_spec.language.layout import NOTHING, Channel, Field, Layout
from etcs_spec.language.record import Record
from etcs_spec.notation import Automaton, Fired, Item, Table
from etcs_trace.evidence import marks, pieces


class Usage:
    """What was used over some time, by the identity of each function, table, automaton and layout."""

    def __init__(self) -> None:
        self.parts: defaultdict[int, set[Any]] = defaultdict(set)
        self.variables: defaultdict[int, set[int]] = defaultdict(set)
        """Those that were read through each layout."""
        self.written: set[int] = set()
        self.read: set[int] = set()
        self.round_trips: set[int] = set()
        """The layouts that were read after they had been written."""

    def extend(self, later: "Usage") -> None:
        """Add what was used afterwards."""
        for ours, theirs in ((self.parts, later.parts), (self.variables, later.variables)):
            for subject, used in theirs.items():
                ours[subject] |= used
        self.round_trips |= later.round_trips | (self.written & later.read)
        self.written |= later.written
        self.read |= later.read

    def of(self, items: Iterable[Item]) -> tuple[dict[str, list[str]], list[str]]:
        """The parts that were used of each piece of some code, and the pieces that made a round trip."""
        direct: set[int] = set()
        returned = set(self.round_trips)
        for layout, variables in self.variables.items():
            (returned if layout in self.round_trips else direct).update(variables)
        used, round_trips = {}, []
        for item in items:
            subject = id(item.subject)
            if subject in returned and subject not in direct:
                round_trips.append(pieces.key(item))
            elif subject in self.parts or subject in direct:
                used[pieces.key(item)] = sorted(_named(item, self.parts.get(subject, ())))
        return used, round_trips


def _named(item: Item, parts: Iterable[Any]) -> Iterable[str]:
    match item.subject:
        case Table():
            return (pieces.cell_name(*cell) for cell in parts)
        case Layout() as layout:
            names = pieces.field_names(layout)
            return (names[field] for field in parts)
    return parts


class _Tap:
    """A channel that notes each field on its way to another."""

    def __init__(self, channel: Channel, layout: Layout, usage: Usage) -> None:
        self._channel = channel
        self._layout = layout
        self._fields = usage.parts[id(layout)]
        self._variables = usage.variables[id(layout)]
        self._known = language.variables if (language := getattr(channel, "language", None)) else {}

    def value(self, field: Field, given: Record) -> int:
        self._fields.add(id(field))
        if variable := self._known.get(field.name):
            self._variables.add(id(variable))
        return self._channel.value(field, given)

    def rest(self, given: Record, stated_length: int) -> str:
        self._fields.update(id(field) for field in self._layout.fields if not field.bits)
        return self._channel.rest(given, stated_length)


class Probe:
    """Observes tables, automata and layouts from its creation until it is closed."""

    def __init__(self) -> None:
        self._usage = Usage()
        self._marks: list[marks.Mark] = []
        self._undo = ExitStack()
        plain_cell, plain_fire, plain_walk = Table.cell, Automaton.fire, Layout.walk

        def cell(table: Table[Any], row: str, column: str) -> Any:
            value = plain_cell(table, row, column)
            self._usage.parts[id(table)].add((row, column))
            return value

        def fire(automaton: Automaton[Any, Any], state: Any, facts: object) -> Fired[Any] | None:
            taken = self._usage.parts[id(automaton)]
            if fired := plain_fire(automaton, state, facts):
                taken.add(fired.row.id)
            return fired

        def walk(layout: Layout, channel: Channel, given: Record = NOTHING) -> Record:
            usage = self._usage
            if isinstance(channel, Writer):
                usage.written.add(id(layout))
            else:
                usage.read.add(id(layout))
                if id(layout) in usage.written:
                    usage.round_trips.add(id(layout))
            return plain_walk(layout, _Tap(channel, layout, usage), given)

        for owner, observed in ((Table, cell), (Automaton, fire), (Layout, walk)):
            self._undo.callback(setattr, owner, observed.__name__, getattr(owner, observed.__name__))
            setattr(owner, observed.__name__, wraps(getattr(owner, observed.__name__))(observed))

    def watch(self, items: Iterable[Item]) -> None:
        """Observe the functions among some code as well."""
        for each in marks.mark(item.subject for item in items if inspect.isfunction(item.subject)):
            self._marks.append(each)
            self._undo.callback(each.remove)

    def take(self) -> Usage:
        """What was used since the last call."""
        usage, self._usage = self._usage, Usage()
        for each in self._marks:
            if each.hit:
                each.hit = False
                usage.parts[id(each.function)] = set()
        return usage

    def close(self) -> None:
        """Leave everything as it was found."""
        self._undo.close()
