"""Keeps the safe connection."""

from collections import deque
from enum import StrEnum, auto

from msgspec import Struct

from etcs_model.interfaces.euroradio import (
    ConnectConfirm,
    ConnectIndication,
    ConnectRequest,
    ConnectResponse,
    DataIndication,
    DataRequest,
    DisconnectIndication,
    DisconnectRequest,
    FromEuroRadio,
    HighPriorityDataIndication,
    RegisterIndication,
    RegisterRequest,
    ToEuroRadio,
)
from etcs_model.onboard.config import Config
from etcs_spec.notation import implements
from etcs_spec.vocabulary import EtcsId


class Change(StrEnum):
    """What can happen to the connection without the on-board's doing."""

    SET_UP = auto()
    CALLED = auto()
    CALL_FAILED = auto()
    DROPPED = auto()


class Delivery(Struct, frozen=True):
    """The bits of a message that came over the connection."""

    hex: str
    high_priority: bool


class EuroRadioManager:
    """Speaks the primitives for the radio manager, over one mobile terminal with one connection."""

    def __init__(self, config: Config) -> None:
        self._nid_engine = config.nid_engine
        self._connection: int | None = None
        self._outgoing: list[ToEuroRadio] = []
        self.waiting: deque[FromEuroRadio] = deque()
        """The primitives that have not been taken yet."""
        self.registered = True
        self.networks: tuple[int, ...] = ()
        self.calling = False
        self.peer: EtcsId | None = None
        """Who is, or last was, at the other end."""

    @property
    def connected(self) -> bool:
        """Whether the safe connection is up."""
        return self._connection is not None

    def step(self, primitives: tuple[FromEuroRadio, ...]) -> None:
        """Take in this cycle's primitives."""
        if primitives:
            self.waiting += primitives

    @implements("3.5.2.1")
    def take(self, open_to_calls: bool) -> Change | Delivery | None:
        """What the next primitive means for the session. Those of any other connection mean nothing."""
        match self.waiting.popleft():
            case RegisterIndication(registered, networks):
                self.registered, self.networks = registered, networks
            case ConnectConfirm(connection, responding) if self.calling:
                self._connection, self.peer, self.calling = connection, responding, False
                return Change.SET_UP
            case ConnectIndication(connection, calling) if open_to_calls:
                self._connection, self.peer = connection, calling
                self._outgoing.append(ConnectResponse(connection, self._nid_engine))
                return Change.CALLED
            case ConnectConfirm(connection) | ConnectIndication(connection) if connection != self._connection:
                self._outgoing.append(DisconnectRequest(connection))
            case DisconnectIndication(None) if self.calling:
                self.calling = False
                return Change.CALL_FAILED
            case DisconnectIndication(int(connection)) if connection == self._connection:
                self._connection = None
                return Change.DROPPED
            case DataIndication(connection, bits) if connection == self._connection:
                return Delivery(bits, high_priority=False)
            case HighPriorityDataIndication(connection, bits) if connection == self._connection:
                return Delivery(bits, high_priority=True)
        return None

    def register(self, network: int | None) -> None:
        """Order the terminal onto a network, or onto the default one."""
        self._outgoing.append(RegisterRequest(network))

    def call(self, number: str, rbc: EtcsId | None) -> None:
        """Ask for a safe connection."""
        self.calling = True
        self._outgoing.append(ConnectRequest(number, rbc, self._nid_engine))

    def hang_up(self) -> None:
        """Release the connection, or give up the call for one."""
        if self.calling or self.connected:
            self._outgoing.append(DisconnectRequest(self._connection))
        self._connection, self.calling = None, False

    def switch_off(self) -> None:
        """Lose the connection without a word, as when the power fails."""
        self._connection, self.calling = None, False
        self._outgoing.clear()

    @implements("3.5.4.5", "3.16.3.1.3")
    def send(self, bits: str) -> None:
        """Send a message at normal priority. Without a connection it is gone all the same."""
        if self._connection is not None:
            self._outgoing.append(DataRequest(self._connection, bits))

    def flush(self) -> tuple[ToEuroRadio, ...]:
        """The primitives to hand over."""
        if not self._outgoing:
            return ()
        primitives = tuple(self._outgoing)
        self._outgoing.clear()
        return primitives
