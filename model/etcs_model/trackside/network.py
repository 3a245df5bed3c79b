"""The radio network: it registers trains, puts their calls through, and carries primitives both ways."""

from collections.abc import Callable
from typing import Protocol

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
    HighPriorityDataRequest,
    RegisterIndication,
    RegisterRequest,
    ToEuroRadio,
)

_FAILED_CALL_MS = 2000
"""How long it takes to learn that a call does not get through."""


class Subscriber(Protocol):
    """An RBC or a radio infill unit."""

    def step(self, time_ms: int, heard: tuple[FromEuroRadio, ...]) -> tuple[ToEuroRadio, ...]:
        """What it sends, given what has reached it."""


class Mobile:
    """The radio of one train."""

    def __init__(self) -> None:
        self.engine: int | None = None
        self.covered = True
        self.inbox: list[FromEuroRadio] = []
        self.calling: list[int] = []
        """Connections that have been asked for and not yet taken."""
        self.failing_at: list[int] = []


class Network:
    """A primitive from a train reaches the trackside in the next step, and the answer the train after it."""

    def __init__(self, subscribers: dict[str, Subscriber]) -> None:
        self.subscribers = subscribers
        """By telephone number."""
        self._inboxes: dict[str, list[FromEuroRadio]] = {number: [] for number in subscribers}
        self._connections: dict[int, tuple[Mobile, str]] = {}
        self._count = 0
        self._time_ms = 0

    def step(self, time_ms: int) -> None:
        """Let each subscriber hear and speak."""
        self._time_ms = time_ms
        for number, subscriber in self.subscribers.items():
            inbox = self._inboxes[number]
            heard = tuple(inbox)
            inbox.clear()
            for primitive in subscriber.step(time_ms, heard):
                self._to_train(primitive)

    def exchange(
        self, mobile: Mobile, sent: tuple[ToEuroRadio, ...], directory: Callable[[ConnectRequest], str | None]
    ) -> tuple[FromEuroRadio, ...]:
        """Take what a train has sent, and give what has come for it."""
        for primitive in sent:
            self._from_train(mobile, primitive, directory)
        while mobile.failing_at and mobile.failing_at[0] <= self._time_ms:
            del mobile.failing_at[0]
            mobile.inbox.append(DisconnectIndication(None))
        received = tuple(mobile.inbox)
        mobile.inbox.clear()
        return received

    def cut_off(self, mobile: Mobile) -> None:
        """Drop every connection of a train, and tell both ends."""
        for connection in [each for each, (owner, _) in self._connections.items() if owner is mobile]:
            mobile.inbox.append(DisconnectIndication(None if connection in mobile.calling else connection))
            self._release(connection)

    def _release(self, connection: int) -> None:
        mobile, number = self._connections.pop(connection)
        self._inboxes[number].append(DisconnectIndication(connection))
        if connection in mobile.calling:
            mobile.calling.remove(connection)

    def _from_train(
        self, mobile: Mobile, primitive: ToEuroRadio, directory: Callable[[ConnectRequest], str | None]
    ) -> None:
        match primitive:
            case DataRequest(connection=connection, hex=bits) if self._owns(mobile, connection):
                self._inboxes[self._connections[connection][1]].append(DataIndication(connection, bits))
            case RegisterRequest():
                mobile.inbox.append(RegisterIndication(registered=True))
            case ConnectRequest():
                mobile.engine = primitive.calling
                self._call(mobile, primitive, directory(primitive) if mobile.covered else None)
            case DisconnectRequest(connection=None) if mobile.calling:
                self._release(mobile.calling[-1])
            case DisconnectRequest(connection=None):
                del mobile.failing_at[-1:]
            case DisconnectRequest(connection=int(connection)) if self._owns(mobile, connection):
                self._release(connection)

    def _owns(self, mobile: Mobile, connection: int) -> bool:
        return connection in self._connections and self._connections[connection][0] is mobile

    def _call(self, mobile: Mobile, request: ConnectRequest, number: str | None) -> None:
        if number is None or number not in self.subscribers:
            mobile.failing_at.append(self._time_ms + _FAILED_CALL_MS)
            return
        self._count += 1
        self._connections[self._count] = mobile, number
        mobile.calling.append(self._count)
        self._inboxes[number].append(ConnectIndication(self._count, request.calling))

    def _to_train(self, primitive: ToEuroRadio) -> None:
        connection = getattr(primitive, "connection", None)
        if connection not in self._connections:
            return
        mobile = self._connections[connection][0]
        match primitive:
            case DataRequest(hex=bits):
                mobile.inbox.append(DataIndication(connection, bits))
            case HighPriorityDataRequest(hex=bits):
                mobile.inbox.append(HighPriorityDataIndication(connection, bits))
            case ConnectResponse(responding=responding) if connection in mobile.calling:
                mobile.calling.remove(connection)
                mobile.inbox.append(ConnectConfirm(connection, responding))
            case DisconnectRequest():
                del self._connections[connection]
                mobile.inbox.append(DisconnectIndication(connection))
