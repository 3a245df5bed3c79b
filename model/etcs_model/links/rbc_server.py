"""The RBCs of a scenario as a server."""

import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import Final, Self

from etcs_model.errors import InputError
from etcs_model.interfaces.euroradio import (
    ConnectRequest,
    DataRequest,
    DisconnectIndication,
    DisconnectRequest,
)
from etcs_model.links import dispatches, primitives
from etcs_model.links.centre import Centre
from etcs_model.links.dispatches import Answer, Dispatch, Greeting
from etcs_model.links.pace import Pace
from etcs_model.links.ports import Listener, address_of, log, told, wait_for
from etcs_model.links.primitives import UNANSWERED, FromEvc, ToEvc
from etcs_model.links.reckoning import Reckoning
from etcs_model.links.seat import Seat
from etcs_model.links.streams import MAX_BURST, LinkError, Stream, check_burst
from etcs_model.scenario.format import MAX_TRAINS, Scenario
from etcs_model.scenario.line import Line
from etcs_model.trackside.commands import Command
from etcs_model.trackside.control import ForSignal
from etcs_model.trackside.network import Mobile
from etcs_spec.trackside.exchange import FromInterlocking, TrainPosition

MAX_LINKS: Final = MAX_TRAINS + 20

_GLANCE_S = 0.2
_MOST_ENGINES = 1000


class _Caller:
    """A connection to the radio port. It is a train's once it has called."""

    def __init__(self, stream: Stream) -> None:
        self.stream, self.mobile = stream, Mobile()
        self.engine: int | None = None
        self.waiting: list[FromEvc] = []
        self.burst = 0
        """The primitives since the last cycle."""


class RbcServer:
    """Plays EuroRadio and all RBCs of a scenario to the EVCs that connect to `address`.

    With `interlocking`, a simulation connects there and gives the time, routes and occupation. Without
    it, the server runs `speed` times as fast as the clock and sets routes by the position reports.
    """

    def __init__(
        self,
        scenario: Scenario | Line,
        address: int | str,
        *,
        interlocking: int | str | None = None,
        speed: float = 1.0,
    ) -> None:
        if not isinstance(scenario, Scenario) or not (centre := Centre(scenario)).rbcs:
            raise InputError("has no RBC: it must be a scenario with level 2 or 3", file=scenario.name)
        self._scenario, self._centre, self._pace = scenario, centre, Pace(scenario.cycle_ms, speed)
        self._callers: list[_Caller] = []
        self._engines: set[int] = set()
        self._reckoning: Reckoning | None = None
        self._time_ms = 0
        with ExitStack() as opened:
            self._listener = Listener("EuroRadio", address_of(address, "EuroRadio"), primitives.FRAMING)
            opened.callback(self._listener.close)
            self._seat: Seat | None = None
            if interlocking is not None:
                self._seat = Seat("Interlocking", interlocking, dispatches.FRAMING, _farewell)
            opened.pop_all()
        self.address = self._listener.address
        self.interlocking_address = self._seat.address if self._seat else None
        if self._seat is None:
            _warn_of_limits(scenario)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for caller in self._callers:
            caller.stream.close()
        self._listener.close()
        if self._seat:
            self._seat.close()

    def serve(self, stopped: Callable[[], bool] = lambda: False) -> None:
        """Run until `stopped` says so. A failure of the RBC's own code is like a restart."""
        while not stopped():
            try:
                busy = self.poll()
                if self._reckoning is not None and self._pace.is_due(time.monotonic()):
                    self.step()
                elif not busy:
                    self._sleep(self._pace.left_s(time.monotonic()) if self._reckoning else _GLANCE_S)
            except Exception as error:
                log.exception("RBC: its own code has failed")
                self._give_up(LinkError(f"the RBC has failed with {error!r}"))

    def poll(self) -> bool:
        """Take in what has come, and run the cycles that the interlocking asks for. Whether more waits."""
        self._hear_trains()
        if (seat := self._seat) is None:
            return False
        seat.admit(self._greeted)
        try:
            for _ in range(MAX_BURST):
                if seat.stream is None or (data := seat.stream.take()) is None:
                    return False
                self._hear_trains()
                seat.stream.send(dispatches.written(self._obey(dispatches.read(data, Dispatch))))
        except InputError as error:
            self._give_up(error)
        return True

    def step(self) -> None:
        """Without an interlocking link: run one cycle now, if any train has called."""
        if self._reckoning is not None:
            self._pass_on()
            self._reckoning.run(self._time_ms)
            self._time_ms += self._scenario.cycle_ms
            self._answer_trains()

    def _sleep(self, timeout_s: float) -> None:
        streams = [caller.stream for caller in self._callers] + (self._seat.streams if self._seat else [])
        ports = [self._listener.socket, *([self._seat.listener.socket] if self._seat else [])]
        wait_for(ports, streams, min(timeout_s, _GLANCE_S))

    def _give_up(self, error: InputError) -> None:
        if self._seat:
            self._seat.drop(error, "the RBC drops its trains and starts afresh")
        self._start_afresh()
        for caller in tuple(self._callers):
            self._drop(caller, LinkError("the RBC starts afresh"))

    def _start_afresh(self) -> None:
        self._centre, self._reckoning, self._time_ms = Centre(self._scenario), None, 0
        self._engines.clear()

    def _greeted(self, data: bytes) -> None:
        theirs, ours = dispatches.read(data, Greeting), dispatches.greeting(self._scenario.line)
        if theirs.version != ours.version:
            raise LinkError(f"it speaks version {theirs.version}, and this release {ours.version}")
        if theirs != ours:
            raise LinkError(f"its line is not that of {self._scenario.name}: give both the same scenario")

    def _obey(self, dispatch: Dispatch) -> Answer:
        centre = self._centre
        if dispatch.time_ms < self._time_ms:
            raise LinkError(f"time runs backwards, from {self._time_ms} to {dispatch.time_ms} ms")
        self._time_ms = dispatch.time_ms
        messages = dispatches.unpacked(dispatch.messages, FromInterlocking, centre.routes, centre.sections)
        if kept := dispatches.unpacked(dispatch.kept, TrainPosition, centre.routes, centre.sections):
            centre.restore(messages, kept)
            messages = []
        self._pass_on()
        for name in dispatch.removed:
            centre.strike_out(name)
        for command in dispatch.commands:
            if not isinstance(command, ForSignal) and not centre.command(command):
                log.warning("RBC: %s could not be done", command.__struct_config__.tag)
        answers = centre.run(dispatch.time_ms, messages)
        self._answer_trains()
        positions = dispatches.packed(centre.new_positions())
        return Answer(time_ms=dispatch.time_ms, messages=dispatches.packed(answers), kept=positions)

    def _hear_trains(self) -> None:
        for _ in range(MAX_LINKS):
            if (stream := self._listener.accept()) is None:
                break
            self._callers.append(_Caller(stream))
            if len(self._callers) > MAX_LINKS:
                idle = next(each for each in self._callers if each.engine is None)
                self._drop(idle, LinkError(f"more than the limit of {MAX_LINKS} links are open"))
        for caller in tuple(self._callers):
            try:
                while (frame := caller.stream.take()) is not None:
                    caller.burst += 1
                    check_burst(caller.burst)
                    self._hear(caller, primitives.decode(frame))
            except LinkError as error:
                self._drop(caller, error)

    def _hear(self, caller: _Caller, primitive: primitives.Primitive) -> None:
        if not isinstance(primitive, FromEvc):
            raise LinkError("is for an EVC to receive", place=primitives.name_of(primitive))
        if isinstance(primitive, ConnectRequest) and not self._admits(caller, primitive.calling):
            caller.stream.send(primitives.encode(DisconnectIndication(UNANSWERED)))
        else:
            caller.waiting.append(primitive)

    def _pass_on(self) -> None:
        """Give the RBCs what has come, train by train, so that the moment of arrival does not matter."""
        for caller in self._callers:
            waiting, caller.waiting, caller.burst = caller.waiting, [], 0
            for primitive in waiting:
                match primitive:
                    case DataRequest(hex=bits) if self._reckoning:
                        self._reckoning.overhear(bits)
                    case DisconnectRequest(connection) if connection == UNANSWERED:
                        primitive = DisconnectRequest(None)
                    case DisconnectRequest(connection):
                        caller.stream.send(primitives.encode(DisconnectIndication(connection)))
                self._tell(caller, primitive)

    def _admits(self, caller: _Caller, engine: int) -> bool:
        if caller.engine not in (None, engine):
            raise LinkError(
                f"it calls as engine {engine} after {caller.engine}: each needs a link of its own"
            )
        if engine not in self._engines and len(self._engines) >= _MOST_ENGINES:
            raise LinkError(f"more than the limit of {_MOST_ENGINES} engines have called")
        first, caller.engine = caller.engine is None, engine
        self._engines.add(engine)
        if self._seat is not None:
            refusal = None if self._seat.stream else "no interlocking is connected"
        else:
            self._reckoning = self._reckoning or Reckoning(self._scenario, self._centre)
            refusal = None if self._reckoning.meet(engine) else "every train of the scenario is taken"
        if first:
            refused = f", and is refused: {refusal}" if refusal else ""
            log.info("EuroRadio: engine %d calls from %s%s", engine, caller.stream.peer, refused)
        return refusal is None

    def _tell(self, caller: _Caller, *sent: FromEvc) -> None:
        for primitive in self._centre.talk(caller.mobile, sent):
            if isinstance(primitive, ToEvc):
                try:
                    caller.stream.send(primitives.encode(primitive))
                except LinkError as error:
                    log.warning("EuroRadio: %s", told(error))

    def _answer_trains(self) -> None:
        for caller in self._callers:
            self._tell(caller)

    def _drop(self, caller: _Caller, error: LinkError) -> None:
        who = caller.stream.peer if caller.engine is None else f"engine {caller.engine}"
        log.warning("EuroRadio: dropped %s: %s", who, told(error))
        caller.stream.close()
        self._callers.remove(caller)
        self._centre.hang_up(caller.mobile)
        linked = {each.engine for each in self._callers} - {None}
        if self._reckoning and caller.engine is not None and caller.engine not in linked:
            self._reckoning.forget(caller.engine)
            if not linked:
                self._start_afresh()


def _farewell(cause: str) -> bytes:
    return dispatches.written(Answer(error=cause))


def _warn_of_limits(scenario: Scenario) -> None:
    if len(scenario.trains) > 1:
        log.warning("RBC: without an interlocking link, a train that has not reported is not detected")
    if any(event.when is not None and isinstance(event, Command) for event in scenario.events):
        log.warning("RBC: without an interlocking link, a command that waits for `when` is never given")
