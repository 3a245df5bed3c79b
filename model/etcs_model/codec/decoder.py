"""From bits to a telegram or message."""

import re
from typing import NamedTuple

from etcs_model.codec.frame import HEADERS, MAX_BITS, NUMBER_BITS, Kind, Malformed
from etcs_model.codec.reader import Reader, offset_in
from etcs_spec.language.composition import (
    Breach,
    is_from_train,
    message_breaches,
    optional_packets,
    radio_peers,
    telegram_breaches,
)
from etcs_spec.language.headers import UNKNOWN_MESSAGE, UNKNOWN_PACKET
from etcs_spec.language.layout import Layout
from etcs_spec.language.record import Message, Record
from etcs_spec.language.values import special, system_version
from etcs_spec.language.versions import END_OF_INFORMATION, language_of, may_hold_unknown
from etcs_spec.notation import implements
from etcs_spec.vocabulary import VERSION_2_0, Medium, SystemVersion

_HEX = re.compile(r"[0-9A-Fa-f]*")


class Decoded(NamedTuple):
    """A well-formed telegram or message, and an error for each rule of composition that it breaks."""

    message: Message
    version: SystemVersion
    breaches: list[Malformed]


@implements("3.16.1.1")
def decode(
    kind: Kind, hex: str, version: SystemVersion = VERSION_2_0, *, sender: Medium | None = None
) -> Message:
    """A telegram or message as it was sent. Raises `Malformed`, and nothing else, for any other bits.

    `version` matters for radio only. With a `sender`, a radio message must be one that it may send.
    Unknown packets of a higher version Y are left out, and of an unknown message there is only the header.
    """
    digits = len(match[0]) if (match := _HEX.match(hex, 0, MAX_BITS // 4)) else 0
    if digits < len(hex):
        cause = "is not a hexadecimal digit" if 4 * digits < MAX_BITS else f"has more than {MAX_BITS} bits"
        raise Malformed(4 * digits, "data", cause)
    decoded = read(Kind(kind), Reader(int(hex or "0", 16), 4 * digits), version, sender)
    if decoded.breaches:
        raise decoded.breaches[0]
    return decoded.message


def read(kind: Kind, reader: Reader, version: SystemVersion, sender: Medium | None = None) -> Decoded:
    """Read a telegram or message. The reader keeps its parts."""
    try:
        return _radio(reader, version, sender) if kind == Kind.RADIO else _telegram(kind, reader)
    except Malformed as error:
        error.header = reader.header_so_far(HEADERS.get(kind) or _header_of_damaged(reader))
        error.packets = _message(reader).packets if reader.parts else ()
        raise


def _header_of_damaged(reader: Reader) -> Layout:
    number = reader.header_so_far(UNKNOWN_MESSAGE).values.get("NID_MESSAGE", -1)
    return reader.language.messages.get(number, UNKNOWN_MESSAGE)


def speak(reader: Reader, version: SystemVersion, offset: int) -> None:
    """Make a reader use the language of a version."""
    language = language_of(version)
    if language is None:
        raise Malformed(offset, "M_VERSION", f"system version {version} is not supported")
    reader.language = language


def read_packet(reader: Reader, *, from_train: bool = False, tolerant: bool = False) -> Layout:
    """Read the next packet. A `tolerant` reader passes over an unknown one."""
    number = reader.peek("NID_PACKET")
    layout = reader.language.packet(number, from_train=from_train)
    if layout is None and not tolerant:
        origin = "train" if from_train else "track"
        cause = f"system version {reader.language.x} has no packet {number} from the {origin}"
        raise Malformed(reader.offset, "NID_PACKET", cause)
    reader.read(layout or UNKNOWN_PACKET)
    return layout or UNKNOWN_PACKET


def _message(reader: Reader) -> Message:
    header, *packets = reader.parts
    known = (part for part in packets if part.layout.number not in (None, END_OF_INFORMATION))
    return Message(header.record, tuple(part.record for part in known))


def located(reader: Reader, breach: Breach) -> Malformed:
    """A breach by what has been read, with its offset."""
    offsets = [part.offset for part in reader.parts[1:] if part.layout is not UNKNOWN_PACKET]
    place = (0, "NID_MESSAGE") if breach.packet is None else (offsets[breach.packet], "NID_PACKET")
    error = Malformed(*place, f"{breach.cause} ({breach.clause})")
    message = _message(reader)
    error.header, error.packets = message.header, message.packets
    return error


@implements("3.17.3.3", "8.4.2.2", "7.4.4.1")
def _telegram(kind: Kind, reader: Reader) -> Decoded:
    """The version is checked first. Whole packets follow the header up to packet 255; then anything may."""
    layout = HEADERS[kind]
    reader.peek("Q_UPDOWN", width=1)
    version = system_version(reader.peek("M_VERSION", ahead=1, width=7))
    speak(reader, version, 1)
    header = reader.read(layout)
    for variable, expected in (("Q_UPDOWN", "uplink"), ("Q_MEDIA", kind.value)):
        if (found := special(variable, header[variable])) != expected:
            raise Malformed(offset_in(layout, variable), variable, f"says {found}, not {expected}")
    tolerant = may_hold_unknown(version)
    while read_packet(reader, tolerant=tolerant).number != END_OF_INFORMATION:
        pass
    telegram = _message(reader)
    breaches = telegram_breaches(telegram, Medium(kind), reader.language)
    return Decoded(telegram, version, [located(reader, breach) for breach in breaches])


@implements("8.4.4.2", "8.4.4.2.1")
def _check_length(reader: Reader, header: Record) -> None:
    """A message is as long as it says."""
    octets = -(-reader.length // 8)
    if header["L_MESSAGE"] != octets:
        cause = f"is {header['L_MESSAGE']}, but the message has {octets} bytes"
        raise Malformed(NUMBER_BITS, "L_MESSAGE", cause)


@implements("8.4.4.5")
def _radio(reader: Reader, version: SystemVersion, sender: Medium | None) -> Decoded:
    """Packets follow the message's own variables until less than a byte, the padding, is left."""
    speak(reader, version, 0)
    language = reader.language
    number = reader.peek("NID_MESSAGE")
    layout = language.messages.get(number)
    from_train = is_from_train(number)
    if layout is None and not may_hold_unknown(version):
        raise Malformed(0, "NID_MESSAGE", f"system version {language.x} has no message {number}")
    if from_train and sender is not None:
        raise Malformed(0, "NID_MESSAGE", f"only a train sends message {number}")
    header = reader.read(layout or UNKNOWN_MESSAGE)
    _check_length(reader, header)
    if layout is None:
        return Decoded(Message(header), version, [])
    peers = radio_peers(number) if sender is None else (sender,)
    tolerant = may_hold_unknown(version) and not from_train
    tolerant = tolerant and any(optional_packets(number, peer, language) for peer in peers)
    while 8 * header["L_MESSAGE"] - reader.offset >= 8:
        if reader.peek("NID_PACKET") == END_OF_INFORMATION:
            raise Malformed(reader.offset, "NID_PACKET", "no radio message has packet 255")
        read_packet(reader, from_train=from_train, tolerant=tolerant)
    message = _message(reader)
    breaches = min((list(message_breaches(message, peer, language)) for peer in peers), key=len)
    return Decoded(message, version, [located(reader, breach) for breach in breaches])
