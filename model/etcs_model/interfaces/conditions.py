"""What the driver and the train are told of the route."""

from msgspec import Struct

from etcs_spec.track.conditions import Setting
from etcs_spec.track.passing import Stage


class TrackOrder(Struct, frozen=True, omit_defaults=True):
    """A track condition for the train's equipment. `start_m` and `end_m` are on the axis of the position."""

    setting: Setting
    stage: Stage
    start_m: float
    end_m: float
    to_start_m: float | None = None
    """From the announcement on: the remaining distance, which is negative once the place is passed."""
    to_end_m: float | None = None


class Indication(Struct, frozen=True, omit_defaults=True):
    """One symbol on the display. Unless it is `automatic`, the driver is to act."""

    setting: Setting
    stage: Stage
    automatic: bool = False
    distance_m: float | None = None
    """To a tunnel stopping area that is announced."""


class PlannedCondition(Struct, frozen=True, omit_defaults=True):
    """Where a track condition becomes active, or has ended."""

    distance_m: float
    setting: Setting
    stage: Stage
    automatic: bool = False


class Overview(Struct, frozen=True, kw_only=True):
    """The route ahead in remaining distances, up to the end of the authority or the first stop."""

    length_m: float
    ceiling_kmh: float | None
    """The MRSP at the train."""
    speeds: tuple[tuple[float, float], ...]
    """The distance to each change of the MRSP, and to a limit of authority, with the km/h from there."""
    gradients: tuple[tuple[float, float, float], ...]
    """From, to, and per mille."""
    conditions: tuple[PlannedCondition, ...]
    indication_m: float | None
    """To where a train at the MRSP's speed is told to brake."""
    stop_m: float | None
