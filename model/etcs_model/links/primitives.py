"""The ten EuroRadio primitives as bytes. `docs/links.md` has the layouts, and how their source is read."""

from typing import Final, TypeAlias

from etcs_model.interfaces.euroradio import (
    ConnectConfirm,
    ConnectIndication,
    ConnectRequest,
    ConnectResponse,
    DataIndication,
    DataRequest,
    DisconnectIndication,
    DisconnectRequest,
    HighPriorityDataIndication,
    HighPriorityDataRequest,
)
from etcs_model.links.streams import LinkError, counted, with_length
from etcs_spec.notation import implements

FromEvc: TypeAlias = (
    ConnectRequest | ConnectResponse | DataRequest | HighPriorityDataRequest | DisconnectRequest
)
ToEvc: TypeAlias = (
    ConnectIndication | ConnectConfirm | DataIndication | HighPriorityDataIndication | DisconnectIndication
)
Primitive: TypeAlias = FromEvc | ToEvc
_Data: TypeAlias = DataRequest | DataIndication | HighPriorityDataRequest | HighPriorityDataIndication

MAX_MESSAGE_BYTES: Final = 1023
UNANSWERED: Final = 0
"""The connection identifier that stands for a call which has none yet."""
FRAMING: Final = counted(7 + MAX_MESSAGE_BYTES)

_IDENTITIES: dict[type[Primitive], int] = {
    ConnectRequest: 0x01,
    ConnectResponse: 0x02,
    ConnectIndication: 0x03,
    ConnectConfirm: 0x04,
    DataRequest: 0x05,
    DataIndication: 0x06,
    DisconnectRequest: 0x07,
    DisconnectIndication: 0x08,
    HighPriorityDataRequest: 0x0B,
    HighPriorityDataIndication: 0x0C,
}
_KINDS = {identity: kind for kind, identity in _IDENTITIES.items()}
_TRACKSIDE, _TRAIN = 0x01, 0x02
_ADDRESS_TYPE, _APPLICATION, _QUALITY = 0x01, 0x10, bytes(2)
_DIGITS = 16
_UNKNOWN = 0xFFFFFF
_TO_ASCII = bytes.maketrans(bytes(range(10)), b"0123456789")
_LAYOUTS = tuple(f"EVC-SIMULATOR:D.1.{number}" for number in range(1, 11))


def name_of(primitive: Primitive | type[Primitive]) -> str:
    """As in a trace."""
    return str(primitive.__struct_config__.tag)


@implements(*_LAYOUTS)
def encode(primitive: Primitive, nid_engine: int = 0) -> bytes:
    """The frame of a primitive, length included. `nid_engine` is whom a `ConnectIndication` calls."""
    try:
        return with_length(bytes([_IDENTITIES[type(primitive)]]) + _content(primitive, nid_engine))
    except (OverflowError, ValueError) as error:
        raise LinkError(f"cannot be sent: {error}", place=name_of(primitive)) from error


def _content(primitive: Primitive, nid_engine: int) -> bytes:
    service = bytes([_APPLICATION]) + _QUALITY
    if isinstance(primitive, ConnectRequest):
        digits = primitive.number.encode()
        if len(digits) > _DIGITS or (digits and not digits.isdigit()):
            raise ValueError(f"a number has up to {_DIGITS} decimal digits")
        called = _party(_TRACKSIDE, _UNKNOWN if primitive.called is None else primitive.called)
        number = bytes([_ADDRESS_TYPE, len(digits), 0]) + digits.ljust(_DIGITS, b"\0")
        return number + called + _party(_TRAIN, primitive.calling) + service
    connection = (primitive.connection or UNANSWERED).to_bytes(4)
    match primitive:
        case ConnectIndication(calling=calling):
            return connection + _party(_TRAIN, nid_engine) + _party(_TRACKSIDE, calling) + service
        case ConnectResponse(responding=responding):
            return connection + _party(_TRAIN, responding)
        case ConnectConfirm(responding=responding):
            return connection + _party(_TRACKSIDE, responding)
        case DisconnectRequest():
            return connection
        case DisconnectIndication(reason=reason, sub_reason=sub_reason):
            return connection + bytes([reason, sub_reason])
    message = bytes.fromhex(primitive.hex + "0" * (len(primitive.hex) % 2))
    if len(message) > MAX_MESSAGE_BYTES:
        raise ValueError(f"a message has up to {MAX_MESSAGE_BYTES} bytes")
    return connection + with_length(message)


def _party(kind: int, identity: int) -> bytes:
    return bytes([kind]) + identity.to_bytes(3)


class _Fields:
    """Reads a primitive's content from the front."""

    def __init__(self, kind: type[Primitive], content: bytes) -> None:
        self._kind, self.rest = kind, content

    def error(self, cause: str) -> LinkError:
        return LinkError(cause, place=name_of(self._kind))

    def take(self, count: int, what: str) -> bytes:
        if len(self.rest) < count:
            raise self.error(f"ends before its {what} does")
        taken, self.rest = self.rest[:count], self.rest[count:]
        return taken

    def number(self, count: int, what: str) -> int:
        return int.from_bytes(self.take(count, what))

    def fixed(self, value: int, what: str) -> None:
        if (found := self.number(1, what)) != value:
            raise self.error(f"its {what} is 0x{found:02X}, and must be 0x{value:02X}")

    def party(self, kind: int, role: str) -> int:
        self.fixed(kind, f"{role} identity type")
        return self.number(3, f"{role} identity")

    def service(self) -> None:
        self.fixed(_APPLICATION, "application type")
        self.take(len(_QUALITY), "quality of service")


@implements(*_LAYOUTS)
def decode(body: bytes) -> Primitive:
    """The primitive of a frame without its two bytes of length. Connection 0 is given as it stands."""
    if not body or (kind := _KINDS.get(body[0])) is None:
        raise LinkError(f"0x{body[:1].hex().upper()} is not the identity of a primitive")
    fields = _Fields(kind, body[1:])
    primitive = _call(fields) if kind is ConnectRequest else _on_connection(kind, fields)
    if fields.rest:
        raise fields.error(f"is {len(body)} bytes long, and must be {len(body) - len(fields.rest)}")
    return primitive


def _call(fields: _Fields) -> ConnectRequest:
    fields.fixed(_ADDRESS_TYPE, "address type")
    size = fields.number(1, "size of the number")
    fields.fixed(0, "reserved byte")
    digits = fields.take(_DIGITS, "number")[:size].translate(_TO_ASCII)
    if size > _DIGITS or (digits and not digits.isdigit()):
        raise fields.error(f"its number must be up to {_DIGITS} decimal digits, one in a byte")
    called, calling = fields.party(_TRACKSIDE, "called"), fields.party(_TRAIN, "calling")
    fields.service()
    return ConnectRequest(digits.decode(), None if called == _UNKNOWN else called, calling)


def _on_connection(kind: type[Primitive], fields: _Fields) -> Primitive:
    connection = fields.number(4, "connection identifier")
    if issubclass(kind, _Data):
        length = fields.number(2, "message length")
        if length > MAX_MESSAGE_BYTES:
            raise fields.error(f"its message has {length} bytes, and may have {MAX_MESSAGE_BYTES}")
        return kind(connection, fields.take(length, "message").hex())
    if kind is ConnectIndication:
        fields.party(_TRAIN, "called")
        calling = fields.party(_TRACKSIDE, "calling")
        fields.service()
        return ConnectIndication(connection, calling)
    if kind is ConnectResponse:
        return ConnectResponse(connection, fields.party(_TRAIN, "responding"))
    if kind is ConnectConfirm:
        return ConnectConfirm(connection, fields.party(_TRACKSIDE, "responding"))
    if kind is DisconnectRequest:
        return DisconnectRequest(connection)
    return DisconnectIndication(connection, fields.number(1, "reason"), fields.number(1, "sub-reason"))
