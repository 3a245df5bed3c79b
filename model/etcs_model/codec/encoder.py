"""From a telegram or message to bits."""

from etcs_model.codec.frame import HEADERS, Kind
from etcs_model.errors import InputError
from etcs_spec.language.composition import is_from_train
from etcs_spec.language.headers import UNKNOWN_MESSAGE, UNKNOWN_PACKET
from etcs_spec.language.layout import REST_WIDTHS, Field, Layout
from etcs_spec.language.record import Message, Record
from etcs_spec.language.values import system_version
from etcs_spec.language.versions import CURRENT, END_OF_INFORMATION, Language, language_of
from etcs_spec.notation import implements
from etcs_spec.vocabulary import VERSION_2_0, SystemVersion

LENGTHS = ("L_PACKET", "L_MESSAGE")
_END = Record({"NID_PACKET": END_OF_INFORMATION})


class Writer:
    """A channel that takes each value from a record, and keeps the bits as strings of 0 and 1."""

    def __init__(self) -> None:
        self.chunks: list[str] = []
        self.length = 0
        self._open: dict[str, tuple[int, int]] = {}

    def put(self, name: str, raw: int, width: int) -> str:
        """Add the bits of a value."""
        self.chunks.append(_bits(name, raw, width))
        self.length += width
        return self.chunks[-1]

    def put_length_later(self, field: Field) -> None:
        """Keep room for L_PACKET or L_MESSAGE."""
        self._open[field.name] = (len(self.chunks), field.bits)
        self.put(field.name, 0, field.bits)

    def _close(self, name: str, length: int) -> None:
        if name in self._open:
            place, width = self._open.pop(name)
            self.chunks[place] = _bits(name, length, width)

    def value(self, field: Field, given: Record) -> int:
        """The value in the record; but counts and lengths are computed."""
        if field.name in LENGTHS:
            self.put_length_later(field)
            return 0
        raw = given.get(field.key) if field.body is None else len(given.iteration(field.iteration))
        if raw is None:
            raise InputError("is missing", place=field.key)
        self.put(field.key, raw, field.bits)
        return raw

    def rest(self, given: Record, stated_length: int) -> str:
        """The octets and then the single bits of the record."""
        return "".join(
            self.put(name, turn[name], width) for name, width in REST_WIDTHS for turn in given.iteration(name)
        )

    def write(self, layout: Layout, given: Record) -> None:
        """Add a header or a packet."""
        start = self.length
        layout.walk(self, given)
        self._close("L_PACKET", self.length - start)

    @implements("8.4.4.2", "8.4.4.5")
    def hex(self, kind: Kind) -> str:
        """All the bits in whole bytes, which L_MESSAGE counts. Radio is padded with 0, the others with 1."""
        octets = -(-self.length // 8)
        self._close("L_MESSAGE", octets)
        bits = "".join(self.chunks).ljust(8 * octets, "0" if kind == Kind.RADIO else "1")
        return f"{int(bits, 2):0{2 * octets}X}"


def _bits(name: str, raw: int, width: int) -> str:
    if raw < 0 or raw >> width:
        shown = raw if raw.bit_length() <= 128 else "the value"
        raise InputError(f"{shown} is not between 0 and {(1 << width) - 1}", place=name)
    return f"{raw:0{width}b}"


def language_for(kind: Kind, m_version: int | None, version: SystemVersion) -> Language:
    """The language to write in. A version that we do not support is written as the current one."""
    if kind != Kind.RADIO and m_version is not None:
        version = system_version(m_version)
    return language_of(version) or CURRENT


def encode(kind: Kind, message: Message, version: SystemVersion = VERSION_2_0) -> str:
    """The bits of a telegram or message, in hex. It computes counts and lengths, and adds packet 255.

    `version` matters for radio only. Spare values, and packets that are unknown or out of place, are
    written as given, since tests need them. A value that is missing or does not fit raises `InputError`.
    """
    header = message.header
    language = language_for(kind, header.get("M_VERSION"), version)
    number = header.values.get("NID_MESSAGE", -1)
    writer = Writer()
    writer.write(HEADERS.get(kind) or language.messages.get(number, UNKNOWN_MESSAGE), header)
    for packet in message.packets if kind == Kind.RADIO else (*message.packets, _END):
        layout = language.packet(packet.values.get("NID_PACKET", -1), from_train=is_from_train(number))
        try:
            writer.write(layout or UNKNOWN_PACKET, packet)
        except InputError as error:
            raise InputError(error.cause, place=f"packet {packet.get('NID_PACKET')}, {error.place}") from None
    return writer.hex(kind)
