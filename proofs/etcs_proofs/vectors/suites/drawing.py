"""Draws the arguments of a rule from their types. A draw can be repeated with a few choices changed."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from enum import Enum, EnumType
from functools import cache, partial
from random import Random
from types import NoneType, UnionType
from typing import Any, Self, TypeAlias, TypeVar, Union, get_args, get_origin

from msgspec import structs

from etcs_proofs.unknowns import quantities
from etcs_proofs.vectors.plain import cases, collection, is_record, kinds
from etcs_proofs.vectors.suites.codec import boundaries
from etcs_proofs.vectors.suites.mentions import Mentions
from etcs_spec.language.layout import NOTHING, Field, Layout
from etcs_spec.language.record import Message, Record
from etcs_spec.language.versions import CURRENT, Language
from etcs_spec.supervision.equipment import CONFIDENCE_LEVELS

T = TypeVar("T")
_Maker: TypeAlias = Callable[["Draw", str], Any]

RANGES: dict[str | None, tuple[float, float]] = {
    "Speed": (0, 80),
    "Seconds": (0, 32),
    "Acceleration": (0.125, 1.125),
    "PerMille": (-32, 32),
    "Metres": (0, 3200),
    None: (0, 2),
}
SENSES = (1, -1)
_OF_FIRST_ITEMS = {"from_kmh": 0.0, "brakes": ()}
"""Without these, no brake model is valid."""
_GRID = 8
"""Half of all numbers lie on a grid with so many gaps, so that they and their sums are often equal."""
_LENGTHS, _LONGEST = (0, 1, 1, 2, 2, 3), 9
_ATTEMPTS, _MOST_NAMED = 6, 16
_ALIKE = 0.85
_ANY_NUMBER, _WAYS, _WAYS_SWEPT = range(1 << 30), 16, (0, 7, 8, 9, 9, 10)


@cache
def _raw_values(name: str, language: Language, named: tuple[int, ...]) -> tuple[int, ...]:
    if (variable := language.variables.get(name)) is None:
        return named
    return (*filter(variable.is_valid, (*named[:_MOST_NAMED], 10, 100, 400)), *boundaries(variable))


class Draw:
    """One set of arguments, and the choices from which it was made."""

    def __init__(self, named: Mentions, chance: Random, as_number: type[float]) -> None:
        self._named, self._chance, self._as_number = named, chance, as_number
        self.choices: dict[str, int] = {}
        """A random number for each thing that was chosen, by its place in the arguments."""
        self.work = 0
        self._lengths = (*_LENGTHS * 8, *(n for n in named.whole_numbers if max(_LENGTHS) < n <= _LONGEST))
        self._options: dict[str, Sequence[Any]] = {}
        self._parts: dict[str, Any] = {}
        self._changed: Sequence[str] = ()
        self._refused: tuple[str, ...] = ()
        self._earlier: dict[object, tuple[Any, ...]] = {}
        """By quantity or type."""
        self._variables: tuple[str, ...] = ()

    def varied(self, changed: Sequence[str]) -> Self:
        """A draw that makes some choices afresh, and keeps the others."""
        other = copy(self)
        other.choices, other._parts, other._earlier = {**self.choices}, {**self._parts}, {**self._earlier}
        other.work, other._changed, other._options = 0, changed, {**self._options}
        other._refused = ()
        for place in changed:
            del other.choices[place]
        return other

    def swept(self, place: str) -> Iterator[Self]:
        """A draw for each option of one choice. Of numbers, a few of each sort."""
        if (options := self._options[place]) is _ANY_NUMBER:
            choices: Iterable[int] = [self._chance.getrandbits(26) * _WAYS + way for way in _WAYS_SWEPT]
        else:
            choices = {each if type(each) is int else id(each): n for n, each in enumerate(options)}.values()
        for choice in choices:
            other = self.varied([place])
            other.choices[place] = choice
            yield other

    def is_member(self, place: str) -> bool:
        """Whether a choice is one among the members of an enum."""
        return isinstance(self._options[place][0], Enum)

    def pick(self, place: str, options: Sequence[T]) -> T:
        """One of some options."""
        self.work += 1
        self._options[place] = options
        if (choice := self.choices.get(place)) is None:
            choice = self.choices[place] = self._chance.getrandbits(30)
        return options[choice % len(options)]

    def part(self, make: _Maker, place: str) -> Any:
        """What was made in a place, unless a choice in it has changed."""
        if place not in self._parts or any(each.startswith(place) for each in self._changed):
            self._parts[place] = make(self, place)
        return self._parts[place]

    def resemble(self, place: str, model: str) -> None:
        """Let a new place start with most choices of another, as the balises of one group do."""
        if place in self._parts:
            return
        self.work += len(self.choices) // 8
        for key in [key for key in self.choices if key.startswith(model)]:
            if self._chance.random() < _ALIKE:
                twin = place + key.removeprefix(model)
                self.choices[twin], self._options[twin] = self.choices[key], self._options[key]

    def members(self, place: str, options: Sequence[Enum]) -> list[Enum]:
        """Most of the members that the rule names."""
        named = (each for each in options if each.name in self._named.names)
        return [each for each in named if self.pick(f"{place}.{each.name}", (True, True, True, False))]

    def forget(self, place: str) -> None:
        """Choose afresh all that lies in a place, whose record was refused. Most lists then get one item."""
        self._refused = (*self._refused, f"{place}.")
        self.work += len(self.choices) // 8
        for known in (self.choices, self._parts):
            for key in [key for key in known if key.startswith((f"{place}.", f"{place}[]"))]:
                del known[key]

    def number(self, place: str, quantity: str | None) -> float:
        """One on the grid, one drawn before, one that the rule names, or any multiple of 1/8."""
        (low, high), earlier = RANGES[quantity], self._earlier.get(quantity, ())
        rest, way = divmod(self.pick(place, _ANY_NUMBER), _WAYS)
        if way < 7:
            value = low + (high - low) * (rest % (_GRID + 1)) / _GRID
        elif way < 9 and earlier:
            value = earlier[rest % len(earlier)]
        elif way == 9 and quantity != "Acceleration":
            value = (
                math.inf if place.endswith(".end") else self._named.numbers[rest % len(self._named.numbers)]
            )
        else:
            value = low + rest % int(8 * (high - low) + 1) / 8
        if quantity is None and ("percent" in place or "kmh" in place):
            if way != 9:
                value = 30 + 100 * value if "percent" in place else 100 * value
        elif math.isfinite(value):
            self._earlier[quantity] = (*earlier[-_GRID:], value)
        return self._as_number(value)

    def struct(self, place: str, kind: Any) -> Any:
        """A new record, or now and then the last one of its type, so that two can be equal."""
        last = self._earlier.get(kind)
        if last and self.pick(f"{place}=", range(8 if place.endswith("]") else 3)) == 0:
            return last[0]
        self._earlier[kind] = (made := _struct(kind, self, place),)
        return made

    def raw(self, place: str, name: str, language: Language = CURRENT) -> int:
        """A whole number, which is valid for the variable of that name if there is one."""
        return self.pick(place, _raw_values(name, language, self._named.whole_numbers))

    def word(self, place: str) -> str:
        """One that the rule names, or the name of a variable."""
        if place.endswith("variable"):
            return self.pick(place, self._variables or list(CURRENT.variables))
        return self.pick(place, self._named.words)

    def length(self, place: str) -> int:
        """Of a list. That of an argument is now and then one that the rule names."""
        if place.startswith(self._refused) and self._chance.random() < 0.9:
            self.choices.setdefault(f"{place}[]", _LENGTHS.index(1))
        return self.pick(
            f"{place}[]", self._lengths if place.count(".") <= 2 and "[" not in place else _LENGTHS
        )

    def record(self, place: str) -> Record:
        """A header, a packet or a turn of one."""
        layouts = self._named.headers if place.endswith(("header", "message")) else self._named.packets
        language, layout = self.pick(place, layouts)
        record = layout.walk(_Channel(self, place, language, layout))
        self._variables = tuple(record.values)
        turns = [turn for each in record.iterations.values() for turn in each]
        return self.pick(f"{place}/", [record, *turns]) if place.endswith(("turn", "element")) else record

    def message(self, place: str) -> Message:
        """A header and some packets."""
        count = self.pick(f"{place}[]", _LENGTHS)
        return Message(
            self.part(Draw.record, f"{place}.header"),
            tuple(self.part(Draw.record, f"{place}[{n}]") for n in range(count)),
        )

    def arguments(self, owner: Any, place: str = "") -> dict[str, Any]:
        """A value for each parameter of a function, or each field of a record."""
        return {name: self.part(make, f"{place}.{name}") for name, make in _makers(owner).items()}


class _Channel:
    def __init__(self, draw: Draw, place: str, language: Language, layout: Layout) -> None:
        self._draw, self._place, self._language, self._layout = draw, place, language, layout
        self._turns: dict[str, int] = {}

    def value(self, field: Field, given: Record = NOTHING) -> int:
        turn = self._turns[field.id] = self._turns.get(field.id, -1) + 1
        place = f"{self._place}/{field.id}#{turn}"
        if field.name in ("NID_PACKET", "NID_MESSAGE") and self._layout.number is not None:
            return self._layout.number
        if field.name in ("L_PACKET", "L_MESSAGE") or field.body == ():
            return 0
        if field.body:
            return self._draw.pick(place, _LENGTHS[:-1])
        return self._draw.raw(place, field.name, self._language)

    def rest(self, given: Record, stated_length: int) -> str:
        return self._draw.pick(f"{self._place}/rest", ("", "10110010", "101100101"))


def _items(holder: type, make: _Maker, draw: Draw, place: str) -> Any:
    """Half of all lists have items much like the first. Items that have a start come in its order."""
    items = []
    for n in range(draw.length(place)):
        if n and draw.pick(f"{place}~", (False, True)):
            draw.resemble(f"{place}[{n}]", f"{place}[0]")
        items.append(draw.part(make, f"{place}[{n}]"))
    return holder(sorted(items, key=lambda item: getattr(item, "start", getattr(item, "from_kmh", 0))))


def _members(holder: type, options: Sequence[Enum], make: _Maker, draw: Draw, place: str) -> Any:
    named = draw.members(place, options) if draw.pick(f"{place}*", (False, True)) else []
    return holder(named) if named else _items(holder, make, draw, place)


def _numbers(holder: type, make: _Maker, draw: Draw, place: str) -> Any:
    """The lists of numbers in one record are equally long."""
    owner, _, name = place.rpartition(".")
    lengths = (1, len(CONFIDENCE_LEVELS)) if name == "kdry" else _LENGTHS[1:]
    items = [make(draw, f"{place}[{n}]") for n in range(draw.pick(f"{owner}[]", lengths))]
    return holder(sorted([0.0, *items[1:]]) if name == "starts" else items)


def _struct(kind: Any, draw: Draw, place: str) -> Any:
    """A record that checks itself keeps some of its defaults, and is drawn again if it is refused."""
    bare = get_origin(kind) or kind
    defaults = _with_defaults(bare) if hasattr(bare, "__post_init__") else ()
    lists = _lists_of_numbers(kind)
    for attempt in range(_ATTEMPTS):
        fields = {
            name: make(draw, f"{place}.{name}") if name in lists else draw.part(make, f"{place}.{name}")
            for name, make in _makers(kind).items()
            if name not in defaults or draw.pick(f"{place}.{name}!", range(2 + attempt)) == 0
        }
        if place.endswith("[0]"):
            fields |= {name: value for name, value in _OF_FIRST_ITEMS.items() if name in fields}
        if isinstance(fields.get("start"), float) and isinstance(fields.get("end"), float):
            fields["start"], fields["end"] = sorted((fields["start"], fields["end"]))
        try:
            return bare(**fields)
        except ValueError:
            draw.forget(place)
    raise ValueError(f"no {bare.__name__} was found")


@cache
def _with_defaults(struct: Any) -> tuple[str, ...]:
    return tuple(field.name for field in structs.fields(struct) if not field.required)


@cache
def _lists_of_numbers(struct: Any) -> set[str]:
    return {name for name, kind in kinds(struct).items() if collection(kind) and get_args(kind)[0] is float}


def _refuse(kind: Any, draw: Draw, place: str) -> Any:
    raise TypeError(f"{place} is a {kind}, which cannot be drawn")


def _maker(kind: Any, name: str, quantity: str | None) -> _Maker:
    origin, parts = get_origin(kind), get_args(kind)
    simple: dict[Any, _Maker] = {
        float: lambda draw, place: draw.number(place, quantity),
        int: lambda draw, place: (
            draw.pick(place, SENSES) if quantity == "Sense" else draw.raw(place, name.upper())
        ),
        str: Draw.word,
        Record: Draw.record,
        Message: Draw.message,
    }
    if kind in simple:
        return simple[kind]
    if options := {bool: (False, True), NoneType: (None,)}.get(kind) or cases(kind):
        return lambda draw, place: draw.pick(place, options)
    if is_record(kind):
        return lambda draw, place: draw.struct(place, kind)
    makers = [_maker(part, name, quantity) for part in parts if part is not ...]
    if origin in (Union, UnionType):
        makers += [make for make, part in zip(makers, parts, strict=True) if part is not NoneType]
        return lambda draw, place: draw.pick(f"{place}?", makers)(draw, place)
    if holder := collection(kind):
        if isinstance(parts[0], EnumType):
            return partial(_members, holder, cases(parts[0]), makers[0])
        return partial(_numbers if parts[0] is float else _items, holder, makers[0])
    if origin is tuple:
        return lambda draw, place: tuple(make(draw, f"{place}[{n}]") for n, make in enumerate(makers))
    if origin in (dict, Mapping):
        return lambda draw, place: {}
    return partial(_refuse, kind)


@cache
def _makers(owner: Any) -> dict[str, _Maker]:
    named = quantities(get_origin(owner) or owner)
    return {name: _maker(kind, name, named.get(name)) for name, kind in kinds(owner).items()}
