"""What the train measures of its movement: exact, or with seeded errors of up to 5 m + 5 %."""

import random
from collections.abc import Sequence

from etcs_model.interfaces.inputs import Odometer, Odometry
from etcs_model.train.dynamics import TrueState
from etcs_spec.units import Metres

_DETECTION_ERROR_M = 5.0
_SCALE_ERROR = 0.05
_STRETCH_M = (100.0, 1500.0)
"""How far one error of scale holds."""
_GROUP_SPACING_M = 12.0
"""Balises this close to each other are misplaced alike, so that they keep their order."""
_DIGITS = 6


class Sensors:
    """The odometer and the balise antenna. Without a seed they are exact."""

    def __init__(self, front: Metres, seed: int | None) -> None:
        self._chance = None if seed is None else random.Random(seed)
        self.detection_error: Metres = 0.0 if seed is None else _DETECTION_ERROR_M
        self._start = self._front = front
        self._drift: Metres = 0.0
        self._doubt: Metres = 0.0
        self._scale_error = 0.0
        self._stretch_left: Metres = 0.0
        self._slip = self._declared_slip = 0.0

    def drift(self, share: float, declared: bool) -> None:
        """Over-read all further distance by a share, for which the bounds allow only if it is declared."""
        self._slip, self._declared_slip = share, abs(share) if declared else 0.0

    def detected_at(self, balises: Sequence[Metres]) -> list[Metres]:
        """Where the antenna takes each balise to be, given where they are, in order.

        Neither a place nor the distance from one group to the next is off by more than the detection error.
        """
        places, error, bound = [], 0.0, self.detection_error
        for index, place in enumerate(balises):
            if index == 0 or place - balises[index - 1] > _GROUP_SPACING_M:
                error = max(-bound, min(bound, error + self._error(bound)))
            places.append(place + error)
        return places

    def odometer(self, front: Metres) -> Odometer:
        """The counters when the front end has come to a place."""
        moved, self._front = front - self._front, front
        if self._chance is not None:
            if self._stretch_left <= 0:
                self._scale_error = self._error(_SCALE_ERROR)
                self._stretch_left = self._chance.uniform(*_STRETCH_M)
            self._stretch_left -= abs(moved)
            self._doubt += abs(moved) * _SCALE_ERROR
        elif not (self._slip or self._drift or self._doubt):
            nominal = round(front - self._start, _DIGITS)
            return Odometer(nominal, nominal, nominal)
        self._drift += moved * (self._scale_error + self._slip)
        self._doubt += abs(moved) * self._declared_slip
        nominal = front - self._start + self._drift
        return Odometer(nominal, nominal - self._doubt, nominal + self._doubt)

    def odometry(self, state: TrueState) -> Odometry:
        """The readings of a cycle. Speed and acceleration are always exact."""
        gaining = -state.acceleration_mps2 if state.speed_mps < 0 else state.acceleration_mps2
        return Odometry(
            self.odometer(state.front_m), round(state.speed_mps, _DIGITS), round(gaining, _DIGITS)
        )

    def _error(self, bound: float) -> float:
        """An error within a bound. A third of them lie on it, where a wrong margin shows."""
        if self._chance is None:
            return 0.0
        return bound * max(-1.0, min(1.0, self._chance.uniform(-1.5, 1.5)))
