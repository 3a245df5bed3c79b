"""From a list of fields, as `etcs decode` gives it, to bits."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import Final, NamedTuple

from etcs_model.codec.encoder import LENGTHS, Writer, language_for
from etcs_model.codec.frame import HEADERS, MAX_BITS, Kind, Malformed
from etcs_model.codec.listing import list_message, list_packets
from etcs_model.errors import InputError
from etcs_spec.language.composition import is_from_train
from etcs_spec.language.headers import UNKNOWN_MESSAGE, UNKNOWN_PACKET
from etcs_spec.language.layout import NOTHING, REST_WIDTHS, Field
from etcs_spec.language.record import Record
from etcs_spec.language.versions import END_OF_INFORMATION
from etcs_spec.vocabulary import VERSION_2_0, SystemVersion

MAX_FIELDS: Final = MAX_BITS
_LONGEST_VARIABLE = 64
_EXACT_FLOATS = 2**53
_NAME = re.compile(r"\s*([A-Za-z]\w{0,39})\s*(?:\([\w, ]*\)\s*)?", re.ASCII)
_NUMBER = re.compile(r"-?\d{1,30}|0[xX][0-9A-Fa-f]{1,30}", re.ASCII)


class Encoded(NamedTuple):
    """Bits in hex, padded to whole bytes, and their number without the padding."""

    hex: str
    bits: int
    warnings: list[str]


def _raw(value: object) -> int | None:
    if isinstance(value, int) and value.bit_length() > _LONGEST_VARIABLE:
        raise ValueError(f"its raw value has more than {_LONGEST_VARIABLE} bits")
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, float) and value.is_integer() and abs(value) < _EXACT_FLOATS:
        return int(value)
    if isinstance(value, str) and _NUMBER.fullmatch(text := value.strip()):
        return int(text, 16 if "x" in text.lower() else 10)
    raise ValueError("its raw value must be a whole number, written out in full")


def _pair(number: int, field: object) -> tuple[str, int | None]:
    pair = field if isinstance(field, list | tuple) and len(field) == 2 else (None, None)
    name = _NAME.fullmatch(pair[0]) if isinstance(pair[0], str) else None
    if name is None:
        raise InputError('must be a name and a raw value, such as ["Q_DIR", 1]', place=f"field {number}")
    try:
        return name[1].upper(), _raw(pair[1])
    except ValueError as error:
        raise InputError(str(error), place=f"field {number}, {name[1]}") from error


class _FieldWriter(Writer):
    """A channel that takes each value from a list of fields."""

    def __init__(self, fields: list[tuple[str, int | None]]) -> None:
        super().__init__()
        self.fields = fields
        self.offsets: list[int] = []

    def ahead(self, places: int = 0) -> tuple[str | None, int | None]:
        """A field that is still to be written."""
        place = len(self.offsets) + places
        return self.fields[place] if place < len(self.fields) else (None, None)

    def _take(self, name: str, width: int) -> int:
        found, raw = self.ahead()
        place = f"field {len(self.offsets) + 1}"
        if found != name:
            raise InputError(
                f"{name} is due, but {f'{found} is given' if found else 'the list ends'}", place=place
            )
        if raw is None:
            raise InputError("has no value", place=f"{place}, {name}")
        self.offsets.append(self.length)
        self.put(f"{place}, {name}", raw, width)
        return raw

    def value(self, field: Field, given: Record) -> int:
        found, raw = self.ahead()
        if field.name not in LENGTHS or (found == field.name and raw is not None):
            return self._take(field.name, field.bits)
        if found == field.name:
            self.offsets.append(self.length)
        self.put_length_later(field)
        return 0

    def rest(self, given: Record, stated_length: int) -> str:
        for name, width in REST_WIDTHS:
            while self.ahead()[0] == name:
                self._take(name, width)
        return ""


def _write(writer: _FieldWriter, kind: Kind, version: SystemVersion, *, headed: bool) -> bool:
    """Write all fields, and tell whether they are from the train."""
    language = language_for(kind, writer.ahead(1)[1] if headed else None, version)
    from_train = writer.ahead(1)[0] not in ("Q_DIR", "NID_VBCMK", None)
    if headed:
        number = writer.ahead()[1] or 0
        from_train = kind == Kind.RADIO and is_from_train(number)
        writer.write(HEADERS.get(kind) or language.messages.get(number, UNKNOWN_MESSAGE), NOTHING)
    while writer.ahead()[0] is not None:
        number = writer.ahead()[1] or 0
        writer.write(language.packet(number, from_train=from_train) or UNKNOWN_PACKET, NOTHING)
        if number == END_OF_INFORMATION and (extra := writer.ahead()[0]):
            raise InputError(f"{extra} follows packet 255", place=f"field {len(writer.offsets) + 1}")
    return from_train


def encode_fields(
    kind: Kind, fields: Sequence[object], version: SystemVersion = VERSION_2_0, *, checked: bool = True
) -> Encoded:
    """The bits of `(name, raw value)` pairs: a telegram, a message, or packets without a header.

    L_PACKET and L_MESSAGE are computed where they are absent or None, and a missing packet 255 is added.
    Unless `checked` is off, spare values and wrong lengths raise `InputError`, as other faults do.
    """
    if not 0 < len(fields) <= MAX_FIELDS:
        raise InputError(f"there must be between 1 and {MAX_FIELDS:,} fields")
    kind = Kind(kind)
    pairs = [_pair(number, field) for number, field in enumerate(fields, start=1)]
    headed = pairs[0][0] != "NID_PACKET"
    end = ("NID_PACKET", END_OF_INFORMATION)
    writer = _FieldWriter([*pairs, end] if headed and kind != Kind.RADIO and end not in pairs else pairs)
    from_train = _write(writer, kind, version, headed=headed)
    digits = writer.hex(kind)
    if not checked:
        return Encoded(digits, writer.length, [])
    bits = "".join(writer.chunks)
    try:
        listing = (
            list_message(kind, bits, version)
            if headed
            else list_packets(kind, bits, version, from_train=from_train)
        )
    except Malformed as error:
        advice = "; give null to have it computed" if error.variable in LENGTHS else ""
        place = f"field {bisect_right(writer.offsets, error.offset)}, {error.place}"
        raise InputError(error.cause + advice, place=place) from error
    return Encoded(digits, writer.length, listing.warnings)
