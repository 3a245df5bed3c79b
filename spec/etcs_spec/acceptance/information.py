"""The kinds of information that the on-board receives."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.language.record import Record
from etcs_spec.units import Metres, Seconds
from etcs_spec.vocabulary import EtcsId, Medium, SystemVersion


class Info(StrEnum):
    """The rows of the tables of 4.8."""

    NATIONAL_VALUES = auto()
    LINKING = auto()
    SIGNALLING_SPEED = auto()
    MOVEMENT_AUTHORITY = auto()
    REPOSITIONING = auto()
    GRADIENT = auto()
    STATIC_SPEED = auto()
    AXLE_LOAD_SPEED = auto()
    LEVEL_ORDER = auto()
    CONDITIONAL_LEVEL_ORDER = auto()
    SESSION_MANAGEMENT = auto()
    NETWORK_REGISTRATION = auto()
    MA_REQUEST_PARAMETERS = auto()
    REPORT_PARAMETERS = auto()
    SR_AUTHORISATION = auto()
    STOP_IF_IN_SR = auto()
    SR_DISTANCE_FROM_LOOP = auto()
    TSR = auto()
    TSR_REVOCATION = auto()
    TSR_INHIBITION = auto()
    DEFAULT_GRADIENT = auto()
    ROUTE_SUITABILITY = auto()
    ADHESION = auto()
    PLAIN_TEXT = auto()
    FIXED_TEXT = auto()
    GEOGRAPHICAL_POSITION = auto()
    RBC_TRANSITION = auto()
    DANGER_FOR_SHUNTING = auto()
    STOP_SHUNTING_ON_OPENING = auto()
    RADIO_INFILL_AREA = auto()
    NEIGHBOURING_RIU = auto()
    END_OF_LOOP_MARKER = auto()
    COORDINATE_ASSIGNMENT = auto()
    INFILL_REFERENCE = auto()
    TRACK_CONDITIONS = auto()
    BIG_METAL_MASSES = auto()
    LOCATION_IDENTITY = auto()
    TRIP_EXIT_RECOGNISED = auto()
    TRAIN_DATA_ACKNOWLEDGED = auto()
    REQUEST_TO_SHORTEN = auto()
    UNCONDITIONAL_STOP = auto()
    CONDITIONAL_STOP = auto()
    STOP_REVOCATION = auto()
    SHUNTING_REFUSED = auto()
    SHUNTING_AUTHORISED = auto()
    SYSTEM_VERSION = auto()
    VERSION_ORDER = auto()
    TRACK_AHEAD_FREE_REQUEST = auto()
    RUNNING_NUMBER = auto()
    SESSION_INITIATION = auto()
    TERMINATION_ACKNOWLEDGED = auto()
    TRAIN_REJECTED = auto()
    TRAIN_ACCEPTED = auto()
    POSITION_CONFIRMED = auto()
    REVERSING_AREA = auto()
    REVERSING_SUPERVISION = auto()
    DEFAULT_INFORMATION = auto()
    TRACK_FREE_TO_BORDER = auto()
    BRAKING_DISTANCE = auto()
    LEVEL_CROSSING = auto()
    VIRTUAL_BALISE_COVER = auto()
    OUTSIDE_DATA = auto()
    STM_MAX_SPEED = auto()
    STM_SYSTEM_SPEED = auto()
    DRIVER_TRACK_CONDITIONS = auto()


class Information(Struct, frozen=True, kw_only=True):
    """One piece of information out of a message, in the layout of system version 2."""

    kind: Info
    medium: Medium
    packet: Record
    """The packet, or the header where the message itself is the information."""
    companions: tuple[Record, ...] = ()
    """The packets that stand or fall with it: a mode profile, a list of balises."""
    group: EtcsId | None
    """The balise group that it refers to: the sender, the LRBG of a radio message, the infill reference."""
    country: int
    """The NID_C that a packet need not repeat: that of the group or loop that sent it, or of the LRBG."""
    origin: Metres | None
    """The location from which its distances count, shifts included. None if the position is unknown."""
    backwards: bool = False
    """Whether its distances count against the way the train faces (3.6.3.1.3)."""
    infill: bool = False
    sent_at: Seconds
    """The time stamp of a radio message, or when the first balise of the group was passed."""
    min_safe_front: Metres
    """Where the min safe front end was when the message arrived."""
    version: SystemVersion
    """The system version of the sender."""
    sender: EtcsId | None = None
    """The RBC, radio infill unit or loop."""
