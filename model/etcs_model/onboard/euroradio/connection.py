"""A mobile terminal, and the safe connection that one session holds over it."""

from etcs_model.interfaces.euroradio import (
    ConnectRequest,
    DataRequest,
    DisconnectRequest,
    RegisterRequest,
    ToEuroRadio,
)
from etcs_spec.notation import implements
from etcs_spec.vocabulary import EtcsId


class Terminal:
    """One radio. It serves one session at a time."""

    def __init__(self, index: int, outgoing: list[ToEuroRadio]) -> None:
        self.index, self._outgoing = index, outgoing
        self.registered = True
        self.network: int | None = None
        """The one last ordered."""
        self.user: Connection | None = None

    def register(self, network: int | None) -> None:
        """Order the terminal onto a network, or onto the default one."""
        self.network = network
        self._outgoing.append(RegisterRequest(network, self.index))


class Connection:
    """The safe connection of one session. The session keeps its terminal while the connection is lost."""

    def __init__(self, nid_engine: int, outgoing: list[ToEuroRadio], calls: list["Connection"]) -> None:
        self._nid_engine, self._outgoing, self._calls = nid_engine, outgoing, calls
        self.terminal: Terminal | None = None
        self.number: int | None = None
        """EuroRadio's, while the connection is up."""
        self.connected = self.calling = False
        self.peer: EtcsId | None = None
        """Who is being called, or is or last was at the other end."""

    def seize(self, terminal: Terminal) -> None:
        """Take a free terminal."""
        self.terminal, terminal.user = terminal, self

    def vacate(self) -> None:
        """Give the terminal back."""
        if self.terminal is not None:
            self.terminal.user = None
        self.terminal = None

    def call(self, number: str, peer: EtcsId | None) -> None:
        """Ask for a safe connection."""
        assert self.terminal is not None
        self.calling, self.peer = True, peer
        self._calls.append(self)
        self._outgoing.append(ConnectRequest(number, peer, self._nid_engine, self.terminal.index))

    def come_up(self, number: int, peer: EtcsId) -> None:
        """The connection has been set up."""
        self.go_down()
        self.number, self.peer, self.connected = number, peer, True

    def go_down(self) -> None:
        """There is neither a connection nor a call."""
        if self.calling:
            self._calls.remove(self)
        self.number, self.connected, self.calling = None, False, False

    def hang_up(self) -> None:
        """Release the connection, or give up the call for one."""
        if self.terminal is not None and (self.calling or self.connected):
            self._outgoing.append(DisconnectRequest(self.number, self.terminal.index))
        self.go_down()

    @implements("3.5.4.5", "3.16.3.1.3", "EVC-SIMULATOR:7.3.2")
    def send(self, bits: str) -> None:
        """Send a message at normal priority. Without a connection it is gone all the same."""
        if self.number is not None:
            self._outgoing.append(DataRequest(self.number, bits))
