"""Bits as a list of fields in transmission order, for tools and people."""

from typing import NamedTuple

from msgspec import Struct

from etcs_model.codec.decoder import located, read, read_packet, speak
from etcs_model.codec.frame import MAX_BITS, NUMBER_BITS, USER_BITS, Kind, Malformed
from etcs_model.codec.reader import Part, Reader
from etcs_spec.language.engineering import engineering_breaches
from etcs_spec.language.layout import REST_WIDTHS, Field
from etcs_spec.language.record import Record
from etcs_spec.language.versions import END_OF_INFORMATION
from etcs_spec.vocabulary import SystemVersion


class Entry(NamedTuple):
    """A field as it was sent."""

    offset: int
    name: str
    raw: int
    depth: int
    turn: int | None
    """In the first field of a turn of an iteration: its number, from 1."""


class Section(NamedTuple):
    """A header or a packet."""

    title: str
    clause: str
    entries: list[Entry]


class Listing(Struct, kw_only=True):
    """A telegram, a message, or packets without a header."""

    kind: Kind
    version: SystemVersion
    sections: list[Section]
    bits: int
    """Its length without padding."""
    padding: str
    warnings: list[str]
    """The rules of composition and engineering that it breaks."""
    line: int = 1
    """Where it starts in the text that it came from."""

    @property
    def fields(self) -> list[tuple[str, int]]:
        """Each variable's name and raw value."""
        return [(entry.name, entry.raw) for section in self.sections for entry in section.entries]


class _Lister:
    """A channel that notes the fields of a record."""

    def __init__(self, offset: int) -> None:
        self.offset = offset
        self.entries: list[Entry] = []
        self._turns: dict[str, int] = {}

    def _note(self, name: str, raw: int, width: int, depth: int = 0, turn: int | None = None) -> None:
        self.entries.append(Entry(self.offset, name, raw, depth, turn))
        self.offset += width

    def value(self, field: Field, given: Record) -> int:
        if field.body:
            self._turns[field.body[0].id] = 0
        if field.id in self._turns:
            self._turns[field.id] += 1
        self._note(field.name, given[field.key], field.bits, field.depth, self._turns.get(field.id))
        return given[field.key]

    def rest(self, given: Record, stated_length: int) -> str:
        for name, width in REST_WIDTHS:
            for turn in given.iteration(name):
                self._note(name, turn[name], width)
        return ""


def _section(part: Part) -> Section:
    lister = _Lister(part.offset)
    part.layout.walk(lister, part.record)
    return Section(part.layout.title, part.layout.clause, lister.entries)


def _reader(bits: str) -> Reader:
    if len(bits) > MAX_BITS:
        raise Malformed(MAX_BITS, "data", f"has more than the limit of {MAX_BITS:,} bits")
    return Reader(int(bits or "0", 2), len(bits))


def _listing(kind: Kind, version: SystemVersion, reader: Reader, bits: str, warnings: list[str]) -> Listing:
    return Listing(
        kind=kind,
        version=version,
        sections=[_section(part) for part in reader.parts],
        bits=reader.offset,
        padding=bits[reader.offset :],
        warnings=warnings,
    )


def list_message(kind: Kind, bits: str, version: SystemVersion) -> Listing:
    """The fields of a telegram or message given as 0 and 1. A packet out of place is only a warning."""
    reader = _reader(bits)
    message, version, breaches = read(kind, reader, version)
    slips = [located(reader, breach) for breach in engineering_breaches(message, version)]
    warnings = [f"{breach}; an EVC rejects it" for breach in breaches] + [str(slip) for slip in slips]
    if kind == Kind.BALISE and reader.offset > USER_BITS:
        warnings.append(f"its {reader.offset} bits do not fit the {USER_BITS} of a long telegram")
    return _listing(kind, version, reader, bits, warnings)


def list_packets(kind: Kind, bits: str, version: SystemVersion, *, from_train: bool) -> Listing:
    """The fields of one or more packets without a header."""
    reader = _reader(bits)
    speak(reader, version, 0)
    while read_packet(reader, from_train=from_train).number != END_OF_INFORMATION:
        if reader.length - reader.offset < NUMBER_BITS:
            break
    return _listing(kind, version, reader, bits, [])
