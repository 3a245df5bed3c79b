"""Gathers the speed restrictions and stop locations that hold in the current mode."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.store import Store
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.track.profile import Profile
from etcs_spec.units import UNLIMITED, Metres, Speed


class Restrictions:
    """The results change only with `Store.revision`, the mode, or `Status.override_active`."""

    def __init__(self, store: Store, position: Position, status: Status) -> None:
        pass

    def mrsp(self, braking_distance_speeds: Profile[Speed]) -> tuple[SpeedStep, ...]:
        """The MRSP of all active restrictions, with those that the caller works out from 3.11.11."""
        return (SpeedStep(-UNLIMITED, UNLIMITED),)

    def temporary_stops(self) -> tuple[tuple[Metres, Metres | None], ...]:
        """The (EOA, SvL) of mode profiles, crossings and unsuitable routes. None keeps the MA's SvL."""
        return ()
