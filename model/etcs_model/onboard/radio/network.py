"""Keeps the mobile terminal on the network that was last ordered."""

from etcs_model.interfaces.outputs import EventKind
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
        self._requested: int | None = None
        self.ordered = False
        """Whether an order waits to be carried out."""

    @implements("3.5.6.1", "3.5.6.2", "3.5.6.3")
    def register(self) -> None:
        """Order the terminal onto the stored network, or else the default one."""
        self._requested, self.ordered = self._network.value, False
        self._euroradio.register(self._requested)
        self._recorder.note(EventKind.RADIO, "3.5.6.1", "registration ordered")

    @implements("3.5.6.2")
    def receive(self, information: Information) -> None:
        """Take the trackside's order."""
        self.choose(information.packet["NID_MN"])

    @implements("3.5.6.2")
    def choose(self, nid_mn: int) -> None:
        """Remember a network, and register to it as soon as may be."""
        self._network.set(nid_mn)
        self.ordered = True

    @implements("3.5.6.5", "3.5.6.6")
    def step(self, terminal_busy: bool) -> None:
        """Carry out a waiting order, if the terminal is free."""
        there = self._euroradio.registered and self._requested == self._network.value
        self.ordered = not there
        if must_register(there, terminal_busy):
            self.register()
