"""Keeps the places besides the EOA at which the train may have to stop: crossings and unsuitable routes."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.data.restrictions import Restrictions
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.modes.events import ModeEvent
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.track.level_crossings import (
    Crossing,
    opened,
    passed_unsupervised,
    stopped_before,
    with_crossing,
)
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.track.route_suitability import (
    demands,
    demands_ahead,
    stop_is_overpassed,
    unsuitability_notices,
    with_demands,
)
from etcs_spec.units import Metres


class StopLocations:
    """The owner of the level crossings and the route suitability data."""

    takes = (Info.LEVEL_CROSSING, Info.ROUTE_SUITABILITY)

    def __init__(
        self,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        restrictions: Restrictions,
        limitation: Limitation,
        mail: Mail,
    ) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._restrictions, self._limitation, self._mail = restrictions, limitation, mail
        self._crossings, self._demands = restrictions.crossings, restrictions.route_suitability

    @implements("3.12.2.3", "3.12.2.4", "3.12.5.3", "EVC-SIMULATOR:9.3.8")
    def receive(self, information: Information) -> None:
        """Store an accepted piece, and tell the driver if the route does not suit the train."""
        packet, origin, train = information.packet, information.origin, self._store.train_data.value
        if origin is None:
            return
        if information.kind == Info.LEVEL_CROSSING:
            self._crossings.set(with_crossing(self._crossings.value, packet, origin))
            return
        self._demands.set(with_demands(self._demands.value, packet, origin))
        if train is not None:
            self._mail.driver += unsuitability_notices(demands(packet, origin), train)

    @implements("3.12.2.8", "5.16.1.2")
    def step(self) -> None:
        """Let the speed of a crossing take over from its stop, and trip a train that passes a stop."""
        for index, crossing in enumerate(self._crossings.value.segments):
            if crossing.value.speed_from is None and (front := self._opens_from(crossing)) is not None:
                all_ = self._crossings.value.segments
                self._crossings.set(Profile((*all_[:index], opened(crossing, front), *all_[index + 1 :])))
        position, level = self._position, self._store.level.value
        if level is None:
            return
        place = level.level, position.settled_min_front, position.antenna_offset
        if any(stop_is_overpassed(stop, *place) for stop in self._restrictions.obstacles()):
            self._mail.modes.append(ModeEvent.STOP_LOCATION_PASSED)
        if self._demands.value.segments:
            self._demands.set(demands_ahead(self._demands.value, *place))

    @implements("5.16.2.1", "5.16.3.1", "5.16.3.2", "OPENETCS-ARCHITECTURE:4.2.11.3")
    def _opens_from(self, crossing: Segment[Crossing]) -> Metres | None:
        front, stopping_length = self._position.front, crossing.value.stopping_length
        supervised = self._status.active[Function.LEVEL_CROSSING_SPEED]
        if not supervised:
            return crossing.start if passed_unsupervised(crossing.start, front) else None
        if stopping_length is None:
            return self._limitation.crossing_reached(crossing.start, crossing.value.speed)
        return (
            front if stopped_before(crossing.start, stopping_length, front, self._motion.standstill) else None
        )
