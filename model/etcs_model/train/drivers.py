"""How the two drivers work traction and brake."""

import math
from enum import StrEnum, auto

from etcs_model.interfaces.outputs import Outputs, SupervisionState
from etcs_spec.supervision.states import Monitoring, SupervisionStatus
from etcs_spec.units import Acceleration, Seconds, Speed, kmh
from etcs_spec.vocabulary import Mode

_FULL_POWER = math.inf
_FULL_BRAKE = -math.inf
_UNSUPERVISED_SPEED = kmh(40)
_WAITING_MODES = frozenset((Mode.NP, Mode.SB, Mode.TR, Mode.PT, Mode.SF))

_MARGIN = kmh(0.5)
"""How far the obedient driver stays under a steady limit."""
_BRAKING_MARGIN = kmh(4)
_BRAKING_MARGIN_SHARE = 0.1
"""On a braking curve he stays further under it: by this share of the speed, up to the margin above."""
_CRAWL = kmh(1.5)
"""Where no more than this is permitted, he stops."""
_RELEASE_MARGIN = kmh(3)
_RESPONSE_S = 1.0


class Driver(StrEnum):
    """The obedient driver keeps to what is permitted; the reckless one pulls and never brakes."""

    OBEDIENT = auto()
    RECKLESS = auto()


class Controls:
    """A driver's hands on the traction and brake levers."""

    def __init__(self, driver: Driver) -> None:
        self._reckless = driver is Driver.RECKLESS
        self._last_permitted: Speed = 0.0

    def effort(
        self, outputs: Outputs, speed: Speed, gravity: Acceleration, signal_clear: bool, cycle: Seconds
    ) -> Acceleration:
        """The traction, or if negative the braking, that he asks for.

        He knows the route, so he allows for `gravity`. `signal_clear` says that a lineside signal at the
        end of the authority shows proceed.
        """
        supervision = outputs.supervision
        if outputs.mode in _WAITING_MODES:
            return _FULL_BRAKE
        if supervision is None:
            return (_UNSUPERVISED_SPEED - speed) / _RESPONSE_S - gravity
        if self._reckless:
            return _FULL_POWER
        permitted = kmh(supervision.permitted_kmh)
        falling = min(0.0, (permitted - self._last_permitted) / cycle)
        self._last_permitted = permitted
        aim = _aim(supervision, permitted)
        if signal_clear and supervision.release_kmh and aim < kmh(supervision.release_kmh) - _RELEASE_MARGIN:
            aim, falling = kmh(supervision.release_kmh) - _RELEASE_MARGIN, 0.0
        if aim <= 0 or speed < 0:
            return _FULL_BRAKE
        return (aim - speed) / _RESPONSE_S + falling - gravity


def _aim(supervision: SupervisionState, permitted: Speed) -> Speed:
    if supervision.monitoring is Monitoring.RSM and supervision.release_kmh is not None:
        permitted = min(permitted, kmh(supervision.release_kmh))
    if permitted <= _CRAWL:
        return 0.0
    if supervision.status is SupervisionStatus.NORMAL or supervision.target_kmh is None:
        return permitted - _MARGIN
    on_curve = permitted - min(_BRAKING_MARGIN, permitted * _BRAKING_MARGIN_SHARE)
    return min(permitted, max(on_curve, kmh(supervision.target_kmh))) - _MARGIN
