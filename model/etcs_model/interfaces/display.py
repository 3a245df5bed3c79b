"""What the DMI shows. What table 4.7.2 hides in the current mode is None or empty."""

from msgspec import Struct

from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry, Notice
from etcs_spec.radio.contact import ConnectionIndication
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.supervision.states import SupervisionStatus
from etcs_spec.vocabulary import LevelChoice, Mode


class Text(Struct, frozen=True):
    """A text from the trackside."""

    text: str
    important: bool
    to_acknowledge: bool


class Planning(Struct, frozen=True):
    """The track ahead, on the axis of `PositionState`. A step holds to the next; None ends a profile."""

    mrsp_kmh: tuple[tuple[float, float | None], ...]
    gradient_permille: tuple[tuple[float, float | None], ...]


class DmiState(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The driver's display."""

    mode: Mode | None = None
    level: LevelChoice | None = None
    announced_level: LevelChoice | None = None
    speed_kmh: float | None = None
    status: SupervisionStatus | None = None
    permitted_kmh: float | None = None
    floi_kmh: float | None = None
    target_kmh: float | None = None
    target_distance_m: float | None = None
    release_kmh: float | None = None
    planning: Planning | None = None
    acknowledge: Acknowledgement | None = None
    enter: Entry | None = None
    offered: tuple[Choice, ...] = ()
    editable: tuple[Entry, ...] = ()
    levels: tuple[LevelChoice, ...] = ()
    texts: tuple[Text, ...] = ()
    notices: tuple[Notice, ...] = ()
    slippery: bool = False
    override: bool = False
    braking: bool = False
    brake_causes: tuple[BrakeCause, ...] = ()
    emergency_stop: bool = False
    trip_reason: str | None = None
    connection: ConnectionIndication | None = None
