"""Asks the driver whether the track ahead is free, and tells the RBC."""

from etcs_model.interfaces.driver import DriverAction, Select
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.radio.requests import Answer
from etcs_model.onboard.store import Slot, Store
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.driver.dialogue import Choice
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.track.ahead_free import Request, request_at, requested


class TrackAheadFree:
    """The owner of the track ahead free request."""

    takes = (Info.TRACK_AHEAD_FREE_REQUEST,)

    def __init__(self, store: Store, position: Position, mail: Mail) -> None:
        self.slot: Slot[Request | None] = store.add(Data.TRACK_AHEAD_FREE_REQUEST, None)
        self._position, self._mail = position, mail

    @implements("3.15.5.1", "3.15.5.6", "EVC-SIMULATOR:5.3.4")
    def receive(self, information: Information) -> None:
        """Store a request in place of any other."""
        if information.origin is not None:
            self.slot.set(requested(information.packet, information.origin))

    @implements("3.15.5.3", "3.15.5.4", "EVC-SIMULATOR:5.3.4", "OPENETCS-ARCHITECTURE:4.2.11.3")
    def answer(self, actions: tuple[DriverAction, ...]) -> None:
        """Pass on the driver's answer to the request on the display, before another can replace it."""
        if Select(Choice.TRACK_AHEAD_FREE) in actions:
            self._mail.radio.append(Answer(FromTrain.TRACK_AHEAD_FREE, {}))
            self.slot.delete()

    @implements("4.4.11.1.9", "4.4.12.1.5", "4.4.19.1.5", "OPENETCS-ARCHITECTURE:4.2.11.5")
    def due(self) -> bool:
        """Whether the driver is to be asked here."""
        request = self.slot.value
        if request is not None:
            request = request_at(request, self._position.settled_front)
            self.slot.set(request)
        return request is not None and request.reached
