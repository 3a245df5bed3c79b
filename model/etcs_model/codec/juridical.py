"""Juridical messages to bits and back, driven by the layouts of the specification."""

from typing import Final, NamedTuple

from etcs_model.codec.frame import Malformed
from etcs_spec.juridical.messages import CARRIED, HEADER, MESSAGES, PROPRIETARY, STM_INFORMATION, value_meant
from etcs_spec.juridical.variables import KNOWN
from etcs_spec.language.layout import Field
from etcs_spec.language.record import Record

HEADER_BITS: Final = sum(field.bits for field in HEADER.fields)
MAX_BYTES: Final = KNOWN["L_MESSAGE"].normal[-1]
LENGTH_BYTES: Final = 3
"""The bytes that hold NID_MESSAGE and L_MESSAGE."""


def _bytes_for(bits: int) -> int:
    return (bits + 7) // 8


class _Writer:
    """A channel that appends each value. A count is that of the turns given."""

    def __init__(self) -> None:
        self.bits = self.length = 0

    def value(self, field: Field, given: Record) -> int:
        if field.body:
            value = len(given.iteration(field.iteration))
            self.append(value % (1 << field.bits), field.bits)
            return value
        value = given.values[field.key]
        if value >> field.bits:
            raise ValueError(f"{value} does not fit {field.name}")
        self.append(value, field.bits)
        return value

    def rest(self, given: Record, stated_length: int) -> str:
        return ""

    def append(self, value: int, width: int) -> None:
        self.bits = self.bits << width | value
        self.length += width


def write(number: int, header: dict[str, int], content: Record, data: str = "") -> str:
    """A message as hex. `data`, which is hex too, follows the variables as far as a message can hold it."""
    body, whole = _Writer(), _Writer()
    MESSAGES[number].walk(body, content)
    if data := data[: (8 * MAX_BYTES - HEADER_BITS - body.length) // 4]:
        width = content.values.get("L_STMPACKET", 4 * len(data))
        body.append(int(data, 16) >> 4 * len(data) - width, width)
    body.append(0, -(HEADER_BITS + body.length) % 8)
    length = (HEADER_BITS + body.length) // 8
    HEADER.walk(whole, Record(header | {"NID_MESSAGE": number, "L_MESSAGE": length}))
    whole.append(body.bits, body.length)
    return f"{whole.bits:0{2 * length}X}"


class _Reader:
    """A channel that takes each value from bytes, and lists it."""

    def __init__(self, octets: bytes) -> None:
        self._bits, self.length, self.offset = int.from_bytes(octets), 8 * len(octets), 0
        self.fields: list[tuple[str, int]] = []

    def take(self, name: str, width: int) -> int:
        if self.offset + width > self.length:
            raise Malformed(self.offset, name, "lies beyond the end of the message")
        self.offset += width
        return self._bits >> self.length - self.offset & (1 << width) - 1

    def value(self, field: Field, given: Record) -> int:
        raw = self.take(field.name, field.bits)
        self.fields.append((field.name, raw))
        return value_meant(field.name, field.bits, raw)

    def rest(self, given: Record, stated_length: int) -> str:
        return ""


class Decoded(NamedTuple):
    """A juridical message in raw values."""

    header: dict[str, int]
    fields: list[tuple[str, int]]
    data: str


def _is_open(number: int) -> bool:
    return number in CARRIED or number in (PROPRIETARY, STM_INFORMATION)


def stated_length(start: bytes) -> int | None:
    """The length of the message that starts so, or None if that is cut off. Raises `Malformed`."""
    number = start[0]
    if number not in MESSAGES:
        raise Malformed(0, "NID_MESSAGE", f"{number} is no juridical message")
    if len(start) < LENGTH_BYTES:
        return None
    length, fields = int.from_bytes(start[1:LENGTH_BYTES]) >> 5, MESSAGES[number].fields
    fixed = not _is_open(number) and not any(field.body or field.conditions for field in fields)
    least = _bytes_for(HEADER_BITS + (sum(field.bits for field in fields) if fixed else 0))
    if length < least or (fixed and length > least):
        raise Malformed(8, "L_MESSAGE", f"message {number} cannot have {length} bytes")
    return length


def check_start(octets: bytes) -> None:
    """Raise `Malformed` for a spare value in as much of a header as there is."""
    reader = _Reader(octets)
    for field in HEADER.fields:
        if reader.offset + field.bits > reader.length:
            return
        raw = reader.take(field.name, field.bits)
        if not KNOWN[field.name].is_valid(raw):
            raise Malformed(reader.offset - field.bits, field.name, f"{raw} is a spare value")


def read(octets: bytes) -> Decoded:
    """One whole message. Raises `Malformed` unless its header is valid and its layout fills it."""
    check_start(octets)
    reader = _Reader(octets)
    header = HEADER.walk(reader).values
    number, reader.fields = header["NID_MESSAGE"], []
    MESSAGES[number].walk(reader)
    left = reader.length - reader.offset
    if not _is_open(number):
        if left >= 8:
            raise Malformed(8, "L_MESSAGE", f"is {len(octets)}, but the content ends earlier")
        return Decoded(header, reader.fields, "")
    if number == STM_INFORMATION:
        width = dict(reader.fields).get("L_STMPACKET", 0)
    else:
        width = left - left % (4 if CARRIED.get(number) in ("balise", "loop") else 8)
    digits, data = (width + 3) // 4, reader.take("data", width) << -width % 4
    return Decoded(header, reader.fields, f"{data:0{digits}X}" if digits else "")
