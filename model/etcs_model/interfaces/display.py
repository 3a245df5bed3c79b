"""What the DMI shows. What table 4.7.2 hides in the current mode is None or empty."""

from typing import TypeAlias

from msgspec import Struct

from etcs_model.interfaces.conditions import Indication, Overview
from etcs_model.interfaces.driver import (
    EnterDriverId,
    EnterLevel,
    EnterRbcContact,
    EnterRunningNumber,
    EnterTrainData,
)
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry, Notice
from etcs_spec.driver.languages import Language
from etcs_spec.radio.contact import ConnectionIndication, RbcContact
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.supervision.states import SupervisionStatus
from etcs_spec.train.data import TractionSystem
from etcs_spec.vocabulary import LevelChoice, Mode, SystemVersion

Revalidation: TypeAlias = EnterDriverId | EnterLevel | EnterRbcContact | EnterRunningNumber


class Text(Struct, frozen=True):
    """A text from the trackside."""

    text: str
    important: bool
    to_acknowledge: bool


class Planning(Struct, frozen=True):
    """The track ahead, on the axis of `PositionState`. A step holds to the next; None ends a profile."""

    mrsp_kmh: tuple[tuple[float, float | None], ...]
    gradient_permille: tuple[tuple[float, float | None], ...]


class DataView(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The valid data, for a driver who has asked to see it."""

    driver_id: str | None = None
    running_number: str | None = None
    network: int | None = None
    rbc: RbcContact | None = None
    train: EnterTrainData | None = None
    axles: int | None = None
    traction_systems: tuple[TractionSystem, ...] = ()
    """These two are the train data that the train interface can change, but the driver cannot."""
    covers: tuple[tuple[int, int], ...] = ()
    """The NID_C and NID_VBCMK of each virtual balise cover."""
    system_version: SystemVersion | None = None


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
    pre_indication: bool = False
    planning: Planning | None = None
    acknowledge: Acknowledgement | None = None
    enter: Entry | None = None
    train_data: EnterTrainData | None = None
    """The values to validate or correct, while train data is asked for."""
    to_revalidate: tuple[Revalidation, ...] = ()
    """The other stored data that is invalid and may be entered now, as the entries that revalidate it."""
    offered: tuple[Choice, ...] = ()
    editable: tuple[Entry, ...] = ()
    """What may be entered now, asked for or not."""
    levels: tuple[LevelChoice, ...] = ()
    """The levels to choose from, while a level may be entered."""
    networks: tuple[int, ...] = ()
    """The raw NID_MN of the networks to choose from, while one is asked for."""
    texts: tuple[Text, ...] = ()
    notices: tuple[Notice, ...] = ()
    data: DataView | None = None
    entering: bool = False
    """In FS and OS: speed or gradient is not known under the whole train."""
    slippery: bool = False
    level_crossing: bool = False
    """A level crossing that is not protected is near."""
    reversing_allowed: bool = False
    override: bool = False
    braking: bool = False
    brake_causes: tuple[BrakeCause, ...] = ()
    emergency_stop: bool = False
    trip_reason: str | None = None
    connection: ConnectionIndication | None = None
    language: Language = Language.ENGLISH
    track_conditions: tuple[Indication, ...] = ()
    overview: Overview | None = None
    """The planning area, on request."""
    geographical_m: int | None = None
    """The track kilometre in metres, on request."""
    track_ahead_free: bool = False
    """The question is put. `Choice.TRACK_AHEAD_FREE` answers it."""
    local_time: str | None = None
    """As `2012-03-07T15:05:09`."""
