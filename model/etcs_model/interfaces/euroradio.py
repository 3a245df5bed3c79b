"""The primitives between the EVC and EuroRadio. Messages are their bits, as hex.

`terminal` numbers the mobile terminals from 0. EuroRadio numbers the connections across all of them.
"""

from typing import TypeAlias

from msgspec import Struct


class _Primitive(Struct, frozen=True, tag_field="primitive", forbid_unknown_fields=True):
    pass


class ConnectRequest(_Primitive, tag="connect_request", frozen=True):
    """The EVC asks for a safe connection. `called` is None where the short number is to find the RBC."""

    number: str
    called: int | None
    calling: int
    terminal: int = 0


class ConnectConfirm(_Primitive, tag="connect_confirm", frozen=True):
    """The connection that was asked for is up."""

    connection: int
    responding: int


class ConnectIndication(_Primitive, tag="connect_indication", frozen=True):
    """An RBC calls."""

    connection: int
    calling: int
    terminal: int = 0


class ConnectResponse(_Primitive, tag="connect_response", frozen=True):
    """The EVC takes the call."""

    connection: int
    responding: int


class DataRequest(_Primitive, tag="data_request", frozen=True):
    """The EVC sends a message."""

    connection: int
    hex: str


class DataIndication(_Primitive, tag="data_indication", frozen=True):
    """A message has arrived."""

    connection: int
    hex: str


class HighPriorityDataRequest(_Primitive, tag="high_priority_data_request", frozen=True):
    """An emergency message is to be sent. Only an RBC has such messages."""

    connection: int
    hex: str


class HighPriorityDataIndication(_Primitive, tag="high_priority_data_indication", frozen=True):
    """An emergency message has arrived."""

    connection: int
    hex: str


class DisconnectRequest(_Primitive, tag="disconnect_request", frozen=True):
    """The EVC hangs up. `connection` is None where it gives up a call that has not been answered."""

    connection: int | None
    terminal: int = 0


class DisconnectIndication(_Primitive, tag="disconnect_indication", frozen=True):
    """A connection is down. `connection` is None where a call failed."""

    connection: int | None
    reason: int = 0
    sub_reason: int = 0
    terminal: int | None = None
    """That of a call that failed. None stands for the call that has waited longest."""


class RegisterRequest(_Primitive, tag="register_request", frozen=True):
    """The EVC orders a mobile terminal onto a network: a raw NID_MN, or None for the default one."""

    network: int | None
    terminal: int = 0


class RegisterIndication(_Primitive, tag="register_indication", frozen=True):
    """Whether the mobile terminal is now registered to the network last ordered."""

    registered: bool
    networks: tuple[int, ...] = ()
    """The raw NID_MN of each network that is available and allowed."""
    terminal: int | None = None
    """None speaks for all terminals."""


FromEuroRadio: TypeAlias = (
    ConnectConfirm
    | ConnectIndication
    | DataIndication
    | HighPriorityDataIndication
    | DisconnectIndication
    | RegisterIndication
)
ToEuroRadio: TypeAlias = (
    ConnectRequest
    | ConnectResponse
    | DataRequest
    | HighPriorityDataRequest
    | DisconnectRequest
    | RegisterRequest
)
