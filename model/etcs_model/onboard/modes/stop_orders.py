"""Takes what balises say to trains in Shunting and Staff Responsible."""

from etcs_model.onboard.mail import Mail
from etcs_model.onboard.store import Store
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.modes.events import ModeEvent
from etcs_spec.modes.stored_data import Data
from etcs_spec.track.quantities import means


class StopOrders:
    """The owner of the order to stop shunting when a desk opens."""

    takes = (Info.STOP_IF_IN_SR, Info.DANGER_FOR_SHUNTING, Info.STOP_SHUNTING_ON_OPENING)

    def __init__(self, store: Store, mail: Mail) -> None:
        self._mail = mail
        self.stop_on_opening = store.add(Data.STOP_SHUNTING_ON_OPENING, False)

    def receive(self, information: Information) -> None:
        """Store an order, or tell the mode automaton of it."""
        kind, packet = information.kind, information.packet
        if kind == Info.STOP_SHUNTING_ON_OPENING:
            self.stop_on_opening.set(True)
        elif kind == Info.STOP_IF_IN_SR and means(packet, "Q_SRSTOP", "stop"):
            self._mail.modes.append(ModeEvent.STOP_IF_IN_SR)
        elif kind == Info.DANGER_FOR_SHUNTING and means(packet, "Q_ASPECT", "stop"):
            self._mail.modes.append(ModeEvent.STOP_IF_IN_SHUNTING)
