"""Keeps the mobile terminals, and tells whose each primitive is."""

from collections import deque
from enum import StrEnum, auto

from msgspec import Struct

from etcs_model.interfaces.euroradio import (
    ConnectConfirm,
    ConnectIndication,
    ConnectResponse,
    DataIndication,
    DisconnectIndication,
    DisconnectRequest,
    FromEuroRadio,
    HighPriorityDataIndication,
    RegisterIndication,
    ToEuroRadio,
)
from etcs_model.onboard.config import Config
from etcs_model.onboard.euroradio.connection import Connection, Terminal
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
    """Speaks the primitives for the radio manager."""

    def __init__(self, config: Config) -> None:
        self._nid_engine = config.nid_engine
        self._outgoing: list[ToEuroRadio] = []
        self._calls: list[Connection] = []
        """Those that wait for EuroRadio's answer, the oldest first."""
        self.terminals = tuple(Terminal(index, self._outgoing) for index in range(config.mobile_terminals))
        self.waiting: deque[FromEuroRadio] = deque()
        """The primitives that have not been taken yet."""
        self.networks: tuple[int, ...] = ()

    @property
    def registered(self) -> int:
        """How many terminals are on a network."""
        return sum(terminal.registered for terminal in self.terminals)

    def new_connection(self) -> Connection:
        """One that is down and has no terminal."""
        return Connection(self._nid_engine, self._outgoing, self._calls)

    def free_terminal(self) -> Terminal | None:
        """One for a new session. A terminal without a network is tried only if none has one."""
        usable = [terminal for terminal in self.terminals if terminal.registered] or self.terminals
        return next((terminal for terminal in usable if terminal.user is None), None)

    def step(self, primitives: tuple[FromEuroRadio, ...]) -> None:
        """Take in this cycle's primitives."""
        if primitives:
            self.waiting += primitives

    @implements("3.5.2.1", "EVC-SIMULATOR:7.3.3")
    def take(self, callee: Connection | None) -> tuple[Connection, Change | Delivery] | None:
        """Whose the next primitive is, and what it means. An incoming call goes to `callee`, if any."""
        match self.waiting.popleft():
            case RegisterIndication(registered, networks, index):
                self.networks = networks
                for terminal in self.terminals:
                    if index in (None, terminal.index):
                        terminal.registered = registered
            case ConnectConfirm(number, responding) if self._calls and not self._holder(number):
                return self._confirm(number, responding)
            case ConnectIndication(number, calling, index) if callee and index in range(len(self.terminals)):
                callee.seize(self.terminals[index])
                callee.come_up(number, calling)
                self._outgoing.append(ConnectResponse(number, self._nid_engine))
                return callee, Change.CALLED
            case ConnectConfirm(number) | ConnectIndication(number) if not self._holder(number):
                self._outgoing.append(DisconnectRequest(number))
            case DisconnectIndication(None, terminal=index):
                return self._fail(index)
            case DisconnectIndication(int(number)) if holder := self._holder(number):
                holder.go_down()
                return holder, Change.DROPPED
            case DataIndication(number, bits) if holder := self._holder(number):
                return holder, Delivery(bits, high_priority=False)
            case HighPriorityDataIndication(number, bits) if holder := self._holder(number):
                return holder, Delivery(bits, high_priority=True)
        return None

    def switch_off(self) -> None:
        """Lose every connection without a word, as when the power fails."""
        for terminal in self.terminals:
            if terminal.user is not None:
                terminal.user.go_down()
        self._outgoing.clear()

    def _holder(self, number: int) -> Connection | None:
        return next((t.user for t in self.terminals if t.user is not None and t.user.number == number), None)

    def _confirm(self, number: int, responding: EtcsId) -> tuple[Connection, Change]:
        for wanted in (responding, None):
            if caller := next((each for each in self._calls if each.peer == wanted), None):
                caller.come_up(number, responding)
                return caller, Change.SET_UP
        # Either the late answer to a call that was given up, or the wrong answer to the oldest.
        caller = self._calls[0]
        self._outgoing.append(DisconnectRequest(number))
        caller.hang_up()
        return caller, Change.CALL_FAILED

    def _fail(self, index: int | None) -> tuple[Connection, Change] | None:
        for caller in self._calls:
            if caller.terminal is not None and index in (None, caller.terminal.index):
                caller.go_down()
                return caller, Change.CALL_FAILED
        return None

    def flush(self) -> tuple[ToEuroRadio, ...]:
        """The primitives to hand over."""
        if not self._outgoing:
            return ()
        primitives = tuple(self._outgoing)
        self._outgoing.clear()
        return primitives
