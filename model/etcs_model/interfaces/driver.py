"""What the driver does on the DMI."""

from typing import TypeAlias

from msgspec import Struct

from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.driver.languages import Language
from etcs_spec.train.data import BrakePosition
from etcs_spec.vocabulary import Level


class _Action(Struct, frozen=True, tag_field="action", forbid_unknown_fields=True):
    pass


class Select(_Action, tag="select", frozen=True):
    """A button of a menu."""

    choice: Choice


class Acknowledge(_Action, tag="acknowledge", frozen=True):
    """The answer to a request that is on the display."""

    what: Acknowledgement


class EnterDriverId(_Action, tag="driver_id", frozen=True):
    """The driver's identity."""

    driver_id: str


class EnterLevel(_Action, tag="level", frozen=True):
    """A level and, for level NTC, the national system."""

    level: Level
    nid_ntc: int | None = None


class EnterRadioNetwork(_Action, tag="radio_network", frozen=True):
    """One of the networks on the display, as a raw NID_MN."""

    nid_mn: int


class EnterRbcContact(_Action, tag="rbc_contact", frozen=True):
    """An RBC's country, identity and number. With none of them, the short number is used."""

    nid_c: int | None = None
    nid_rbc: int | None = None
    number: str | None = None


class EnterTrainData(_Action, tag="train_data", frozen=True, kw_only=True):
    """Train data, entered and validated. Categories are in the codes of chapter 7."""

    length_m: float
    max_speed_kmh: float
    brake_position: BrakePosition = BrakePosition.PASSENGER_P
    brake_percentage: float | None = None
    """None for a train whose braking models are configured."""
    nc_cdtrain: int = 0
    nc_train: int = 0
    m_loadinggauge: int = 1
    m_axleloadcat: int = 0
    airtight: bool = False


class EnterRunningNumber(_Action, tag="running_number", frozen=True):
    """Up to eight decimal digits."""

    number: str


class EnterAdhesion(_Action, tag="adhesion", frozen=True):
    """Whether the rail is slippery."""

    slippery: bool


class EnterSrLimits(_Action, tag="sr_limits", frozen=True):
    """How fast, and how far from here, the train may go in Staff Responsible."""

    speed_kmh: float
    distance_m: float


class EnterCover(_Action, tag="cover", frozen=True):
    """Sets a virtual balise cover for some days, or removes it where `days` is None."""

    nid_c: int
    nid_vbcmk: int
    days: int | None


class EnterLanguage(_Action, tag="language", frozen=True):
    """The language of the display."""

    language: Language


class Scroll(_Action, tag="scroll", frozen=True):
    """A button that moves the list of texts. It is only recorded."""

    up: bool


DriverAction: TypeAlias = (
    Select
    | Acknowledge
    | EnterDriverId
    | EnterLevel
    | EnterRadioNetwork
    | EnterRbcContact
    | EnterTrainData
    | EnterRunningNumber
    | EnterAdhesion
    | EnterSrLimits
    | EnterCover
    | EnterLanguage
    | Scroll
)
