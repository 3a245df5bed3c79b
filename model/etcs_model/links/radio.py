"""A train's end of EuroRadio over TCP."""

from collections.abc import Container

from msgspec.structs import replace

from etcs_model.interfaces.euroradio import (
    ConnectConfirm,
    ConnectIndication,
    ConnectRequest,
    DisconnectIndication,
    DisconnectRequest,
    FromEuroRadio,
    RegisterRequest,
    ToEuroRadio,
)
from etcs_model.links import primitives
from etcs_model.links.ports import Address, Dialler, log, told
from etcs_model.links.primitives import UNANSWERED, FromEvc, ToEvc
from etcs_model.links.streams import LinkError, check_burst
from etcs_model.onboard.config import Config
from etcs_spec.notation import implements

_NO_NETWORK_MS, _NO_ANSWER_MS = 2000, 30_000
_FIRST_NUMBER = 1_000_001
"""Above those of the simulated network, which still carries the calls to radio infill units."""


class _Call:
    def __init__(self, request: ConnectRequest, time_ms: int) -> None:
        self.request, self.fails_ms, self.sent = request, time_ms + _NO_NETWORK_MS, False


class RadioLink:
    """One TCP connection carries all safe connections of a train, and they are lost with it.

    The EVC knows each by a number of this link's own, since a peer that starts again reuses its numbers.
    Calls to `local` telephone numbers, and registration, are left to the simulated network.
    """

    @implements("EVC-SIMULATOR:7.3.1")
    def __init__(self, train: str, config: Config, address: Address, local: Container[str] = ()) -> None:
        self._name, self._terminals, self._local = (
            f"EuroRadio of train {train}",
            config.mobile_terminals,
            local,
        )
        self.dialler = Dialler(self._name, address, primitives.FRAMING)
        self._calls: list[_Call] = []
        self._connections: dict[int, tuple[int, int]] = {}
        """By the EVC's number: the peer's number, and the terminal."""
        self._next_number = _FIRST_NUMBER
        self._inbox: list[FromEuroRadio] = []

    def exchange(
        self, time_ms: int, sent: tuple[ToEuroRadio, ...], covered: bool = True
    ) -> tuple[tuple[ToEuroRadio, ...], tuple[FromEuroRadio, ...]]:
        """Send and receive. The result is what of `sent` is not for this link, and what has come."""
        self.dialler.poll(time_ms)
        left = tuple(primitive for primitive in sent if not self._take(primitive, time_ms))
        try:
            self._listen(covered)
        except LinkError as error:
            self.dialler.drop(error, time_ms, "its safe connections are lost")
        if not covered or self.dialler.stream is None:
            self._lose_all()
        self._place_calls(time_ms, covered)
        came, self._inbox = tuple(self._inbox), []
        return left, came

    @implements("EVC-SIMULATOR:7.3.4")
    def close(self) -> None:
        """Hang up."""
        self.dialler.close()

    def _send(self, primitive: FromEvc) -> None:
        if stream := self.dialler.stream:
            try:
                stream.send(primitives.encode(primitive))
            except LinkError as error:
                log.warning("%s: %s", self._name, told(error))

    def _take(self, primitive: ToEuroRadio, time_ms: int) -> bool:
        if isinstance(primitive, RegisterRequest):
            return False
        if isinstance(primitive, ConnectRequest):
            self._free(primitive.terminal)
            if primitive.number in self._local:
                return False
            self._calls.append(_Call(primitive, time_ms))
            return True
        if primitive.connection is None:
            return isinstance(primitive, DisconnectRequest) and self._free(primitive.terminal)
        if primitive.connection in self._connections:
            self._send(replace(primitive, connection=self._connections[primitive.connection][0]))
            if isinstance(primitive, DisconnectRequest):
                del self._connections[primitive.connection]
        return primitive.connection >= _FIRST_NUMBER

    def _free(self, terminal: int) -> bool:
        """End what a terminal was doing. An EVC that lost its power has not hung up."""
        calls = [call for call in self._calls if call.request.terminal == terminal]
        for call in calls:
            self._abandon(call)
        for number in [each for each, (_, used) in self._connections.items() if used == terminal]:
            self._send(DisconnectRequest(self._connections.pop(number)[0]))
        return bool(calls)

    def _abandon(self, call: _Call) -> None:
        self._calls.remove(call)
        if call.sent:
            self._send(DisconnectRequest(UNANSWERED))

    def _fail(self, call: _Call) -> None:
        self._abandon(call)
        self._inbox.append(DisconnectIndication(None, terminal=call.request.terminal))

    def _lose_all(self) -> None:
        for number, (theirs, _) in self._connections.items():
            self._send(DisconnectRequest(theirs))
            self._inbox.append(DisconnectIndication(number))
        self._connections.clear()
        for call in [each for each in self._calls if each.sent]:
            self._fail(call)

    def _place_calls(self, time_ms: int, covered: bool) -> None:
        for call in tuple(self._calls):
            if not call.sent and covered and self.dialler.stream:
                call.sent, call.fails_ms = True, time_ms + _NO_ANSWER_MS
                self._send(call.request)
            elif time_ms >= call.fails_ms:
                if call.sent:
                    log.warning("%s: the call to %s is not answered", self._name, call.request.number)
                self._fail(call)

    def _listen(self, covered: bool) -> None:
        stream, count = self.dialler.stream, 0
        while stream and (frame := stream.take()) is not None:
            check_burst(count := count + 1)
            primitive = primitives.decode(frame)
            if not isinstance(primitive, ToEvc):
                raise LinkError("is for an EVC to send", place=primitives.name_of(primitive))
            if covered:
                self._hear(primitive)
            elif isinstance(primitive, ConnectConfirm | ConnectIndication):
                self._send(DisconnectRequest(primitive.connection))

    def _hear(self, primitive: ToEvc) -> None:
        theirs = primitive.connection or UNANSWERED
        number = next((own for own, (each, _) in self._connections.items() if each == theirs), None)
        waiting = [call for call in self._calls if call.sent]
        if isinstance(primitive, ConnectConfirm | ConnectIndication):
            if number is not None:
                raise LinkError(f"connection {theirs} is already up", place=primitives.name_of(primitive))
            self._set_up(primitive, waiting)
        elif number is not None:
            self._inbox.append(replace(primitive, connection=number))
            if isinstance(primitive, DisconnectIndication):
                del self._connections[number]
        elif isinstance(primitive, DisconnectIndication) and theirs == UNANSWERED and waiting:
            self._calls.remove(waiting[0])
            self._inbox.append(replace(primitive, connection=None, terminal=waiting[0].request.terminal))

    def _set_up(self, primitive: ConnectConfirm | ConnectIndication, waiting: list[_Call]) -> None:
        terminal: int | None = None
        if isinstance(primitive, ConnectIndication):
            busy = {used for _, used in self._connections.values()}
            busy |= {call.request.terminal for call in self._calls}
            terminal = next((each for each in range(self._terminals) if each not in busy), None)
            primitive = replace(primitive, terminal=terminal or 0)
        elif waiting:
            call = next((each for each in waiting if each.request.called == primitive.responding), waiting[0])
            self._calls.remove(call)
            terminal = call.request.terminal
        if terminal is None:
            self._send(DisconnectRequest(primitive.connection))
            return
        self._connections[self._next_number] = primitive.connection, terminal
        self._inbox.append(replace(primitive, connection=self._next_number))
        self._next_number += 1
