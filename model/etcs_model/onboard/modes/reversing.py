"""Offers Reversing in its area, and supervises the distance to run backwards."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.store import Slot, Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.language.values import speed
from etcs_spec.modes import reversing
from etcs_spec.modes.reversing import ReversingArea
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.track.quantities import distance
from etcs_spec.units import UNLIMITED, Metres
from etcs_spec.vocabulary import Mode


class Reversing:
    """The owner of the reversing area and of `Store.reversing_speed`."""

    takes = (Info.REVERSING_AREA, Info.REVERSING_SUPERVISION)

    def __init__(self, store: Store, motion: Motion, position: Position, status: Status, mail: Mail) -> None:
        self._store, self._motion, self._position = store, motion, position
        self._status, self._mail = status, mail
        self._area: Slot[ReversingArea | None] = store.add(Data.REVERSING_AREA, None)
        self._reference: Metres = 0.0
        """The end of the area as it was received. It stays when the area is cut."""
        self._distance: Metres = 0.0
        """It holds for as long as `Store.reversing_speed` does."""
        self._furthest = -UNLIMITED
        """How far the front end has come since then: a limit of the area that is passed stays passed."""
        self._overrun = False

    @implements(
        "3.15.4.1",
        "3.15.4.1.1",
        "3.15.4.3",
        "3.15.4.3.1",
        "5.13.1.2",
        "5.13.1.6",
        "5.13.1.7",
        "EVC-SIMULATOR:12.3.1",
    )
    def receive(self, information: Information) -> None:
        """Replace the area, or the distance and the speed."""
        packet = information.packet
        if information.kind == Info.REVERSING_SUPERVISION:
            self._distance = distance(packet, "D_REVERSE")
            self._store.reversing_speed.set(speed(packet["V_REVERSE"]))
        elif information.origin is not None:
            area = reversing.given_area(packet, information.origin)
            self._reference, self._furthest = area.end, -UNLIMITED
            self._area.set(area)

    @implements("EVC-SIMULATOR:12.3.6")
    def step(self) -> bool:
        """Whether the driver may start to reverse."""
        mode, area = self._status.mode, self._area.value
        if mode == Mode.RV:
            self._supervise()
            return False
        self._overrun, self._status.reversing_distance = False, None
        if area is None or not self._store.reversing_speed.valid:
            return False
        self._furthest = max(self._furthest, self._position.front)
        return reversing.permitted(mode, self._motion.standstill, area, self._furthest)

    @implements("3.15.4.5", "3.15.4.8", "4.4.18.1.3", "4.4.18.1.4", "OPENETCS-ARCHITECTURE:4.2.11.2")
    def _supervise(self) -> None:
        overrun = reversing.overrun(self._reference, self._distance, self._position.front)
        if reversing.brakes(overrun, self._overrun, self._motion.backwards and not self._motion.standstill):
            self._mail.brakes.append((BrakeCause.REVERSING_DISTANCE, True))
        elif self._overrun and not overrun:
            self._mail.brakes.append((BrakeCause.REVERSING_DISTANCE, False))
        self._overrun = overrun
        self._status.reversing_distance = reversing.remaining(
            self._reference, self._distance, self._position.front
        )
