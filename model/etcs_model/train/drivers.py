"""How the two drivers work traction and brake."""

import math
from enum import StrEnum, auto

from etcs_model.interfaces.outputs import Outputs, SupervisionState
from etcs_model.train.brakes import declared_brakes
from etcs_model.train.vehicle import Vehicle
from etcs_spec.supervision.states import Monitoring, SupervisionStatus
from etcs_spec.units import Acceleration, Seconds, Speed, kmh
from etcs_spec.vocabulary import Mode

_FULL_POWER = math.inf
FULL_BRAKE = -math.inf
_UNSUPERVISED_SPEED = kmh(40)
_WAITING_MODES = frozenset((Mode.NP, Mode.SB, Mode.TR, Mode.PT, Mode.SF))

_MARGIN = kmh(0.5)
"""How far the obedient driver stays under a steady limit."""
_BRAKING_MARGIN = kmh(5)
_BRAKING_MARGIN_SHARE = 0.15
"""On a braking curve he stays further under it: by this share of the speed, up to the margin above."""
_CRAWL = kmh(1.5)
"""Where he could go no faster than this, he stops."""
_TOO_FAST = (SupervisionStatus.OVERSPEED, SupervisionStatus.WARNING, SupervisionStatus.INTERVENTION)
_EASING_OFF = -0.2
_STOP_SHORT_M = 5.0
_THINKING_S = 4.0
_RELEASE_MARGIN = kmh(3)
RESPONSE_S = 1.0


class Driver(StrEnum):
    """The obedient driver keeps to what is permitted; the reckless one pulls and never brakes."""

    OBEDIENT = auto()
    RECKLESS = auto()


class Controls:
    """A driver's hands on the traction and brake levers. He knows the route and his train's brakes."""

    def __init__(self, driver: Driver, vehicle: Vehicle) -> None:
        self.reckless = driver is Driver.RECKLESS
        self.unsupervised_speed: Speed = _UNSUPERVISED_SPEED
        self._cycle: Seconds = vehicle.cycle_ms / 1000
        self.time_in_hand: Seconds = _THINKING_S + sum(brake.build_up for brake in declared_brakes(vehicle))
        self._last_aim: Speed = 0.0
        self._braking_to: float | None = None
        """The target speed for which the display has told him to brake."""

    def effort(self, outputs: Outputs, speed: Speed, gravity: Acceleration, extension: bool) -> Acceleration:
        """The traction, or if negative the braking, that he asks for.

        `extension` says that the authority will be extended close to its end, as when a signal there shows
        proceed. He then goes on at the release speed.
        """
        supervision = outputs.supervision
        if outputs.mode in _WAITING_MODES:
            return FULL_BRAKE
        if supervision is None:
            return (self.unsupervised_speed - speed) / RESPONSE_S - gravity
        if self.reckless:
            return _FULL_POWER
        aim = self._aim(supervision)
        if extension and supervision.release_kmh:
            aim = max(aim, kmh(supervision.release_kmh) - _RELEASE_MARGIN)
        falling = min(0.0, aim - self._last_aim) / self._cycle
        self._last_aim = aim
        if aim <= _CRAWL or speed < 0:
            return FULL_BRAKE
        wanted = (aim - speed) / RESPONSE_S + falling
        if wanted > 0 and (supervision.monitoring is not Monitoring.CSM or outputs.mode is Mode.SR):
            # The harder he pulls, the nearer the EVC draws its limits. In SR a target may come at any moment.
            wanted = min(wanted, (aim - speed) / self.time_in_hand)
        if supervision.status in _TOO_FAST:
            wanted = min(wanted, _EASING_OFF)
        return wanted - gravity

    def _aim(self, supervision: SupervisionState) -> Speed:
        permitted, target = kmh(supervision.permitted_kmh), supervision.target_kmh
        if supervision.monitoring is Monitoring.RSM:
            permitted, target = min(permitted, kmh(supervision.release_kmh or 0.0)), 0.0
        if supervision.status is not SupervisionStatus.NORMAL or target is None:
            self._braking_to = target
        if target is None:
            return permitted - _MARGIN
        if target == 0 and supervision.target_distance_m is not None:
            # The speed that is shown rises as the train slows, and would draw it right up to the target.
            permitted = min(permitted, (supervision.target_distance_m - _STOP_SHORT_M) / self.time_in_hand)
        if target != self._braking_to:
            return permitted - _MARGIN
        on_curve = permitted - min(_BRAKING_MARGIN, permitted * _BRAKING_MARGIN_SHARE)
        return min(permitted, max(on_curve, kmh(target))) - _MARGIN
