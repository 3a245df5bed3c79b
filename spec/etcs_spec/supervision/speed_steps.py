"""The most restrictive speed profile as a step function."""

from msgspec import Struct

from etcs_spec.units import Metres, Speed


class SpeedStep(Struct, frozen=True):
    """A speed that holds for the front end from `start` to the next step. Train length is included.

    The first step of an MRSP starts at minus `UNLIMITED`; where nothing restricts, the speed is `UNLIMITED`.
    """

    start: Metres
    speed: Speed
    from_tsr: bool = False
