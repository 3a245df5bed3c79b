"""The RBCs of a line, apart from its interlocking and its trains."""

from etcs_model.interfaces.euroradio import (
    ConnectIndication,
    ConnectRequest,
    DataIndication,
    DisconnectIndication,
    FromEuroRadio,
    ToEuroRadio,
)
from etcs_model.links.dispatches import ToInterlocking
from etcs_model.links.ports import log
from etcs_model.scenario.cycle import nid_message
from etcs_model.scenario.format import Scenario
from etcs_model.trackside.interlocking import Interlocking
from etcs_model.trackside.layout import Layout
from etcs_model.trackside.network import Mobile
from etcs_model.trackside.packets import rbc_number
from etcs_model.trackside.permanent_way import Body
from etcs_model.trackside.rbc.centre import Rbc
from etcs_model.trackside.station import Link
from etcs_model.trackside.world import World
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.trackside.exchange import FromInterlocking, FromRbc, TrainPosition
from etcs_spec.trackside.sessions import Session


class _FarInterlocking(Interlocking):
    """Tells only what it is given, and keeps what it is told."""

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        self.outbox.clear()
        self.heard: list[ToInterlocking] = []

    def receive(self, message: ToInterlocking) -> None:
        self.heard.append(message)


class _Resuming:
    """An RBC that takes up a session which was opened before it started.

    The train holds that session to be established (3.5.4.1), and no message makes it open another or send
    its train data again. So its length is that of its last position, or of the scenario.
    Without one it gets no authority.
    """

    def __init__(self, rbc: Rbc, lengths: dict[int, float]) -> None:
        self._rbc, self._lengths = rbc, lengths
        self._callers: dict[int, int] = {}
        """By connection: the engine, until its first message."""

    def step(self, time_ms: int, heard: tuple[FromEuroRadio, ...]) -> tuple[ToEuroRadio, ...]:
        for primitive in heard:
            match primitive:
                case ConnectIndication(connection, engine):
                    self._callers[connection] = engine
                case DisconnectIndication(int(connection)):
                    self._callers.pop(connection, None)
                case DataIndication(connection, bits) if connection in self._callers:
                    engine = self._callers.pop(connection)
                    if nid_message(bits) != FromTrain.INITIATION:
                        self._resume(engine)
        return self._rbc.step(time_ms, heard)

    def _resume(self, engine: int) -> None:
        books = self._rbc.books
        link = books.station.links.setdefault(engine, Link(engine))
        if link.heard_stamp is None:
            link.state, books.train(engine).length = Session.OPEN, self._lengths.get(engine)
            known = "" if engine in self._lengths else ", but gives no authority without its train data"
            log.info("RBC %d: takes up the session of engine %d%s", books.nid_rbc, engine, known)


class Centre(World):
    """A `World` of which only the RBCs, their network and the controller's desk are at work."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario.line)
        self._interlocking = self._far = _FarInterlocking(self._layout)
        self.routes, self.sections = len(self._layout.routes), len(self._layout.sections)
        self._lengths: dict[int, float] = {}
        self._positions: dict[int, TrainPosition] = {}
        for entry in scenario.trains:
            name = entry.name or ""
            self._trains[name] = Body(name, entry.front_m, entry.length_m, 0.0, ())
            self.identify(name, entry.config.nid_engine or 0)
        self._network.subscribers = {
            rbc_number(number): _Resuming(rbc, self._lengths) for number, rbc in self.rbcs.items()
        }

    def identify(self, name: str, engine: int) -> None:
        """Say which engine a train of the scenario is."""
        body = self._trains[name]
        body.mobile.engine, self._lengths[engine] = engine, body.length

    def restore(self, told: list[FromInterlocking], positions: list[TrainPosition]) -> None:
        """Take the trains over from an earlier run of the RBCs, as from a neighbour."""
        self._far.outbox += told
        self._carry_messages()
        for position in positions:
            if position.length:
                self._lengths[position.engine] = position.length
            for rbc in self.rbcs.values():
                rbc.receive(position)

    def new_positions(self) -> list[TrainPosition]:
        """What `restore` would need, of the trains that have changed since this was last asked."""
        positions, self._positions = self._positions, {}
        return list(positions.values())

    def run(self, time_ms: int, told: list[FromInterlocking]) -> list[ToInterlocking]:
        """One cycle, given what the interlocking tells. The result is what it is told."""
        self._far.outbox += told
        self._carry_messages()
        self._network.step(time_ms)
        self._carry_messages()
        heard, self._far.heard = self._far.heard, []
        return heard

    def talk(self, mobile: Mobile, sent: tuple[ToEuroRadio, ...]) -> tuple[FromEuroRadio, ...]:
        """Take what has come over a train's link, and give what there is for it."""
        return self._network.exchange(mobile, sent, self._called)

    def hang_up(self, mobile: Mobile) -> None:
        """A train's link is gone. Its sessions stay."""
        self._network.cut_off(mobile)

    def strike_out(self, name: str) -> None:
        """A train has left the line."""
        if (body := self._trains.get(name)) and body.mobile.engine is not None:
            for rbc in self.rbcs.values():
                rbc.deregister(body.mobile.engine)

    def _deliver(self, sender: Rbc, message: FromRbc) -> None:
        if isinstance(message, TrainPosition):
            self._positions[message.engine] = message
        super()._deliver(sender, message)

    def _called(self, request: ConnectRequest) -> str | None:
        """The short number reaches the RBC of the place where the train starts."""
        bodies = list(self._trains.values())
        return self._dialled(
            next((b for b in bodies if b.mobile.engine == request.calling), bodies[0]), request
        )
