"""Decoding telegrams and messages as people paste them."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Final, NamedTuple

from etcs_model.codec.frame import Kind, Malformed
from etcs_model.codec.listing import Listing, list_message, list_packets
from etcs_model.codec.notations import Bits, Cell, cells, readings
from etcs_model.errors import InputError
from etcs_spec.vocabulary import VERSION_1_0, VERSION_2_0, SystemVersion

MAX_CHARACTERS: Final = 2**20
MAX_ITEMS: Final = 5_000

_SHAPED_LENGTHS = {1023: 1023, 1024: 1023, 341: 341, 344: 341}
_FILLER = re.compile(r"1*0*")


class Shaped(InputError):
    """Data in the form in which a balise transmits it, which SUBSET-026 does not describe."""


class Pasted(NamedTuple):
    """What a text holds."""

    listings: list[Listing]
    shaped: list[int]
    """The lines on which shaped data was passed over."""


def _only_padding_follows(listing: Listing) -> bool:
    return len(listing.padding) < 8 or bool(_FILLER.fullmatch(listing.padding))


def _as_packets(kind: Kind, bits: str, version: SystemVersion) -> Listing:
    """Packets from the track or, by radio, from the train. The error is that of the longer attempt."""
    errors = []
    for from_train in (False, True) if kind == Kind.RADIO else (False,):
        try:
            return list_packets(kind, bits, version, from_train=from_train)
        except Malformed as error:
            errors.append(error)
    raise max(errors, key=lambda error: error.offset)


def _as_anything(kind: Kind, bits: str, version: SystemVersion) -> Listing:
    """A telegram or message, or else packets that their L_PACKET and their padding prove to be such."""
    try:
        return list_message(kind, bits, version)
    except Malformed:
        with suppress(Malformed):
            listing = _as_packets(kind, bits, version)
            has_length = any(entry.name == "L_PACKET" for entry in listing.sections[0].entries)
            if has_length and _only_padding_follows(listing):
                return listing
        raise


_Lister = Callable[[Kind, str, SystemVersion], Listing]


def _advice(lister: _Lister, kind: Kind, bits: str, version: SystemVersion) -> Iterator[str]:
    """Other options under which the bits decode."""
    other = VERSION_1_0 if version.x == VERSION_2_0.x else VERSION_2_0
    attempts = [(kind, other, f"--system-version {other}")]
    attempts += [(each, version, f"--kind {each}") for each in Kind if each != kind]
    attempts += [(each, other, f"--kind {each} --system-version {other}") for each in Kind if each != kind]
    for other_kind, other_version, options in attempts:
        with suppress(Malformed):
            lister(other_kind, bits, other_version)
            yield f"; it decodes with {options}"


def _refusal(
    lister: _Lister, kind: Kind, version: SystemVersion, found: Bits, error: Malformed
) -> InputError:
    advice = next(_advice(lister, kind, found.bits, version), "")
    if kind != Kind.RADIO and not advice and (shaped := _SHAPED_LENGTHS.get(len(found.bits))):
        return Shaped(
            f"this looks like a shaped SUBSET-036 telegram of {shaped} bits: de-shape it and give its "
            f"user data (as user data it fails at {error})"
        )
    notation = "" if found.notation == "hex" else f" (read as {found.notation})"
    advised = Malformed(error.offset, error.variable, error.cause + notation + advice)
    advised.header, advised.packets = error.header, error.packets
    return advised


def _listing(lister: _Lister, kind: Kind, version: SystemVersion, cell: Cell) -> Listing:
    failures = []
    for found in readings(cell.text):
        try:
            listing = lister(kind, found.bits, version)
        except Malformed as error:
            failures.append((found, error))
        else:
            listing.line = cell.line
            return listing
    raise _refusal(lister, kind, version, *failures[0])


def _each_alone(read: Callable[[Cell], Listing], found: list[Cell]) -> Pasted:
    pasted = Pasted([], [])
    shaped = None
    for cell in found:
        try:
            pasted.listings.append(read(cell))
        except InputError as error:
            if cell.line > 1 or len(found) > 1:
                error.place = ", ".join(filter(None, (f"line {cell.line}", error.place)))
                error.args = (f"{error.place}: {error.cause}",)
            if not isinstance(error, Shaped):
                raise
            shaped = shaped or error
            pasted.shaped.append(cell.line)
    if shaped and not pasted.listings:
        raise shaped
    return pasted


def decode_text(
    kind: Kind, text: str, version: SystemVersion = VERSION_2_0, *, packet: bool = False
) -> Pasted:
    """The telegrams or messages of a text, in any of the notations that `docs/language.md` lists.

    Packets without a header are recognised; `packet` says that there is nothing else. Raises `InputError`:
    `Malformed` for bits that are not in the language, and `Shaped` if all the data is shaped.
    """
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"is longer than the limit of {MAX_CHARACTERS:,} characters")
    found = list(islice(cells(text), MAX_ITEMS + 1))
    if not found:
        raise InputError("there are no bits to decode")
    if len(found) > MAX_ITEMS:
        raise InputError(f"holds more than the limit of {MAX_ITEMS:,} telegrams or messages")
    read = partial(_listing, _as_packets if packet else _as_anything, Kind(kind), version)
    try:
        return _each_alone(read, found)
    except InputError:
        with suppress(InputError):
            whole = read(Cell(found[0].line, "".join(cell.text for cell in found)))
            if _only_padding_follows(whole):
                return Pasted([whole], [])
        raise
