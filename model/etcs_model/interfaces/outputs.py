"""What the EVC hands to the other units in one cycle."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_model.interfaces.conditions import TrackOrder
from etcs_model.interfaces.display import DmiState
from etcs_model.interfaces.euroradio import ToEuroRadio
from etcs_model.interfaces.national import NationalData, NationalOrders, OutsideData
from etcs_spec.supervision.states import Monitoring, SupervisionStatus
from etcs_spec.track.conditions import Condition
from etcs_spec.vocabulary import LevelChoice, Mode


class _Output(Struct, frozen=True, omit_defaults=True):
    pass


class TrainCommands(_Output, frozen=True, kw_only=True):
    """The commands to the train."""

    emergency_brake: bool = False
    service_brake: bool = False
    traction_cut_off: bool = False
    isolated: bool = False
    national_orders: tuple[Condition, ...] = ()
    """What the active national system has the train do at once."""


class PositionState(_Output, frozen=True):
    """Where the EVC holds its front end to be.

    The axis is the EVC's own, and grows in the direction the train faces. Only distances on it mean
    anything. `lrbg` is None while the position is unknown.
    """

    front_m: float
    min_front_m: float
    max_front_m: float
    lrbg: int | None = None


class SupervisionState(_Output, frozen=True, kw_only=True):
    """The result of speed and distance monitoring, whether or not the driver is shown it."""

    monitoring: Monitoring
    status: SupervisionStatus
    mrsp_kmh: float
    permitted_kmh: float
    floi_kmh: float | None = None
    target_kmh: float | None = None
    target_distance_m: float | None = None
    release_kmh: float | None = None
    eoa_m: float | None = None
    """The end or limit of the movement authority, on the axis of `PositionState`."""
    svl_m: float | None = None
    pre_indication: bool = False


class EventKind(StrEnum):
    """What an event is about."""

    MODE = auto()
    LEVEL = auto()
    SERVICE_BRAKE = auto()
    EMERGENCY_BRAKE = auto()
    BALISE_GROUP = auto()
    RADIO = auto()
    DRIVER = auto()
    ACCEPTED = auto()
    BUFFERED = auto()
    REJECTED = auto()
    UNSUPPORTED = auto()
    """Information was accepted for which no function is built."""
    DELETED = auto()
    FAULT = auto()
    INTERNAL_ERROR = auto()
    """The EVC's own code has failed. That is a defect of this project, whatever the inputs were."""


class Event(_Output, frozen=True):
    """Something that the EVC decided, and the clause that made it do so. `detail` is for people."""

    kind: EventKind
    clause: str
    detail: str
    values: tuple[tuple[str, bool | float | str], ...] = ()
    """What the decision was made on, by name and for people. `_at_m` is on the axis of `PositionState`."""


class Outputs(_Output, frozen=True, kw_only=True):
    """One cycle's outputs. `radio` and `events` happened in this cycle; the rest holds until it changes."""

    mode: Mode
    level: LevelChoice | None
    train: TrainCommands
    position: PositionState
    supervision: SupervisionState | None
    dmi: DmiState
    national: NationalOrders = NationalOrders()
    loop_key: int | None = None
    """The Q_SSCODE with which the Euroloop receiver is to listen, once a loop is announced."""
    radio: tuple[ToEuroRadio, ...] = ()
    national_data: tuple[NationalData, ...] = ()
    outside_data: tuple[OutsideData, ...] = ()
    events: tuple[Event, ...] = ()
    track_orders: tuple[TrackOrder, ...] = ()
    utc: str | None = None
    """As `2012-03-07T14:05:09`, if there is a clock."""
    juridical: tuple[str, ...] = ()
    """This cycle's messages of SUBSET-027 as hex, if `Config.juridical_recording` is on."""
