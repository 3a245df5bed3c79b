"""Reading layouts from bits."""

from typing import NamedTuple

from etcs_model.codec.frame import NUMBER_BITS, Malformed
from etcs_spec.language.layout import Field, Layout
from etcs_spec.language.record import Record
from etcs_spec.language.versions import CURRENT
from etcs_spec.notation import implements


class Part(NamedTuple):
    """A header or packet that has been read, and the offset of its first bit."""

    offset: int
    layout: Layout
    record: Record


class Reader:
    """A channel that takes each value from a string of bits, held as a number and a length."""

    def __init__(self, bits: int, length: int) -> None:
        self.bits = bits
        self.length = length
        self.offset = 0
        self._start = 0
        self.language = CURRENT
        self.parts: list[Part] = []

    def peek(self, variable: str, ahead: int = 0, width: int = NUMBER_BITS) -> int:
        """A value that is still to be read."""
        after = self.length - self.offset - ahead - width
        if after < 0:
            raise self._cut_short(variable, self.offset + ahead)
        return self.bits >> after & (1 << width) - 1

    def _cut_short(self, variable: str, offset: int) -> Malformed:
        return Malformed(offset, variable, f"the data ends after {self.length} bits")

    @implements("7.3.2.10", "3.16.1.1.1")
    def value(self, field: Field, given: Record) -> int:
        """The next bits, the most significant first. A spare value is invalid."""
        end = self.offset + field.bits
        if end > self.length:
            raise self._cut_short(field.name, self.offset)
        raw = self.bits >> self.length - end & (1 << field.bits) - 1
        variable = self.language.variables[field.name]
        if raw not in variable.plain and not variable.is_valid(raw):
            raise Malformed(self.offset, field.name, f"{raw} is a spare value")
        if raw and field.body == ():
            raise Malformed(self.offset, field.name, f"is {raw}, but must be 0 here")
        self.offset = end
        return raw

    def rest(self, given: Record, stated_length: int) -> str:
        """The bits up to the stated end of the packet."""
        width = max(0, self._start + stated_length - self.offset)
        raw = self.peek("OTHER_DATA", width=width)
        self.offset += width
        return f"{raw:0{width}b}" if width else ""

    def read(self, layout: Layout) -> Record:
        """Read a header or a packet, whose L_PACKET must be its length."""
        start = self._start = self.offset
        record = layout.walk(self)
        stated = record.get("L_PACKET")
        if stated is not None and stated != self.offset - start:
            cause = f"is {stated}, but packet {record['NID_PACKET']} has {self.offset - start} bits"
            raise Malformed(start + offset_in(layout, "L_PACKET"), "L_PACKET", cause)
        self.parts.append(Part(start, layout, record))
        return record

    def header_so_far(self, layout: Layout) -> Record:
        """The fields of a header that the bits reach, spare values too."""
        values: dict[str, int] = {}
        end = 0
        for field in layout.fields:
            end += field.bits
            if end <= self.length:
                values[field.key] = self.bits >> self.length - end & (1 << field.bits) - 1
        return Record(values)


def offset_in(layout: Layout, variable: str) -> int:
    """Where a variable that comes before any optional one starts in its layout."""
    names = [field.name for field in layout.fields]
    return sum(field.bits for field in layout.fields[: names.index(variable)])
