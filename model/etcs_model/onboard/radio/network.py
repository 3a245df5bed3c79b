"""Keeps the mobile terminals on the network that was last ordered."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.euroradio.connection import Terminal
from etcs_model.onboard.euroradio.manager import EuroRadioManager
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Slot, Store
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.radio.orders import must_register


class Network:
    """The owner of the radio network's identity."""

    takes = (Info.NETWORK_REGISTRATION,)

    def __init__(self, store: Store, euroradio: EuroRadioManager, recorder: Recorder) -> None:
        self._euroradio, self._recorder = euroradio, recorder
        self._network: Slot[int | None] = store.add(Data.RADIO_NETWORK, None)
        self._due: list[Terminal] = []
        self.ordered = False
        """Whether an order waits to be carried out."""

    @implements("3.5.6.1", "3.5.6.2", "3.5.6.3")
    def register(self) -> None:
        """Order every terminal onto the stored network, or else the default one."""
        self.ordered = False
        for terminal in self._euroradio.terminals:
            self._order(terminal)

    @implements("3.5.6.2")
    def receive(self, information: Information) -> None:
        """Take the trackside's order."""
        self.choose(information.packet["NID_MN"])

    @implements("3.5.6.2")
    def choose(self, nid_mn: int) -> None:
        """Remember a network, and register to it as soon as may be."""
        self._network.set(nid_mn)
        self.ordered, self._due = True, list(self._euroradio.terminals)

    @implements("3.5.6.5", "3.5.6.6", "5.15.2.2.7.1", "5.15.3.2.5.2")
    def step(self) -> None:
        """Carry out a waiting order on each terminal, as soon as it is free."""
        for terminal in tuple(self._due):
            there = terminal.registered and terminal.network == self._network.value
            if must_register(there, terminal_busy=terminal.user is not None):
                self._order(terminal)
            elif not there:
                continue
            self._due.remove(terminal)
        self.ordered = bool(self._due)

    def _order(self, terminal: Terminal) -> None:
        terminal.register(self._network.value)
        self._recorder.note(EventKind.RADIO, "3.5.6.1", "registration ordered")
