"""SI units, and comparisons that rounding cannot tip."""

import math
from typing import Final, TypeAlias

Metres: TypeAlias = float
Seconds: TypeAlias = float
Speed: TypeAlias = float
"""Metres per second."""
Acceleration: TypeAlias = float
"""Metres per second squared."""
PerMille: TypeAlias = float
"""A gradient; uphill is positive."""

UNLIMITED: Final = math.inf
"""A distance, time or speed without bound."""

SPEED_RESOLUTION: Final = 1e-9
TIME_RESOLUTION: Final = 1e-6


def kmh(speed: float) -> Speed:
    """A speed given in km/h."""
    return speed / 3.6


def in_kmh(speed: Speed) -> float:
    """A speed for people and for the air gap."""
    return speed * 3.6


def exceeds(speed: Speed, limit: Speed) -> bool:
    """Whether a speed is over a limit. However it was computed, 80 km/h is not over 80 km/h."""
    return speed > limit + SPEED_RESOLUTION


def outlasts(duration: Seconds, limit: Seconds) -> bool:
    """Whether a duration is longer than a limit. However it was computed, 5 s is not longer than 5 s."""
    return duration > limit + TIME_RESOLUTION
