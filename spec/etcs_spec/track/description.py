"""The values that the profiles of a track description hold."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.units import Metres, Speed
from etcs_spec.vocabulary import Mode


class CategorySpeed(Struct, frozen=True):
    """A speed for one category of train, in the codes of chapter 7."""

    category: int
    speed: Speed
    replaces_cant_deficiency: bool = False


class StaticSpeed(Struct, frozen=True):
    """One element of the static speed profile."""

    basic: Speed
    train_length_delay: bool
    cant_deficiency: tuple[CategorySpeed, ...] = ()
    other: tuple[CategorySpeed, ...] = ()


class AxleLoadSpeed(Struct, frozen=True):
    """One element of the axle load speed profile. Each speed is for its category and all higher ones."""

    speeds: tuple[CategorySpeed, ...]
    train_length_delay: bool


class TemporarySpeed(Struct, frozen=True):
    """A temporary speed restriction."""

    nid_tsr: int
    speed: Speed
    train_length_delay: bool


class ModeArea(Struct, frozen=True):
    """One element of a mode profile."""

    mode: Mode
    speed: Speed | None
    """None where the national value applies."""
    acknowledgement_length: Metres
    start_is_svl: bool


class TrackCondition(StrEnum):
    """The track conditions that hold over an area, in the order of M_TRACKCOND."""

    NON_STOPPING_AREA = auto()
    TUNNEL_STOPPING_AREA = auto()
    SOUND_HORN = auto()
    LOWER_PANTOGRAPH = auto()
    RADIO_HOLE = auto()
    AIR_TIGHTNESS = auto()
    NO_REGENERATIVE_BRAKE = auto()
    NO_EDDY_CURRENT_SERVICE_BRAKE = auto()
    NO_MAGNETIC_SHOE_BRAKE = auto()
    MAIN_POWER_SWITCH_OFF = auto()
    NO_EDDY_CURRENT_EMERGENCY_BRAKE = auto()
