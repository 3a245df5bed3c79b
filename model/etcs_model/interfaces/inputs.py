"""What the other units hand to the EVC in one cycle."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_model.interfaces.driver import DriverAction
from etcs_model.interfaces.euroradio import FromEuroRadio
from etcs_model.interfaces.national import NationalReports, StmEvent
from etcs_spec.train.data import BrakePosition, TractionSystem
from etcs_spec.train.signals import Controller, SpecialBrake, TrainDataEntry


class _Input(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class Odometer(_Input, frozen=True):
    """Distance counters that grow towards cab A.

    `max_m - nominal_m` and `nominal_m - min_m` never fall. Between two readings, the true distance lies
    between the difference of `min_m` and that of `max_m`.
    """

    nominal_m: float
    min_m: float
    max_m: float


class Odometry(_Input, frozen=True):
    """The movement of the train. Speed is positive towards cab A; acceleration when it gets faster."""

    odometer: Odometer
    speed_mps: float = 0.0
    acceleration_mps2: float = 0.0
    speed_error_mps: float = 0.0
    """By how much the speed may be under-read."""


class BaliseTelegram(_Input, frozen=True):
    """A balise, stamped when the antenna passed its centre. `hex` is None if it could not be decoded."""

    time_ms: int
    odometer: Odometer
    hex: str | None


class LoopMessage(_Input, frozen=True):
    """A message from a Euroloop, stamped when it arrived."""

    time_ms: int
    hex: str


class Cab(StrEnum):
    """The ends of the engine."""

    A = "A"
    B = "B"


class ColdMovement(StrEnum):
    """What the cold movement detector saw while the power was off."""

    NOT_AVAILABLE = auto()
    NOT_MOVED = auto()
    MOVED = auto()


class OutsideTrainData(_Input, frozen=True, kw_only=True):
    """What the train's own devices say of it. None where they say nothing."""

    length_m: float | None = None
    max_speed_kmh: float | None = None
    brake_position: BrakePosition | None = None
    brake_percentage: float | None = None
    nc_cdtrain: int | None = None
    nc_train: int | None = None
    m_loadinggauge: int | None = None
    m_axleloadcat: int | None = None
    airtight: bool | None = None
    axles: int | None = None
    traction_systems: tuple[TractionSystem, ...] | None = None


class TrainSignals(_Input, frozen=True, kw_only=True):
    """The signals of the train interface."""

    powered: bool = True
    cab: Cab | None = None
    """The cab whose desk is open."""
    controller: Controller = Controller.NEUTRAL
    sleeping: bool = False
    passive_shunting: bool = False
    non_leading: bool = False
    cold_movement: ColdMovement = ColdMovement.NOT_AVAILABLE
    integrity: bool | None = None
    """None without a monitoring device."""
    service_brake_failed: bool = False
    brake_pressure_kpa: float | None = None
    active_special_brakes: tuple[SpecialBrake, ...] = ()
    additional_brake_active: bool = False
    train_data: OutsideTrainData = OutsideTrainData()
    running_number: str | None = None
    traction_on: bool = False
    train_data_entry: TrainDataEntry = TrainDataEntry.FLEXIBLE
    """Like `traction_on`, it is only recorded."""
    isolated_systems: tuple[int, ...] = ()
    """The NID_NTC of each national system that is isolated."""


class Health(_Input, frozen=True, kw_only=True):
    """What the equipment's own tests have found."""

    safety_fault: bool = False
    fault_contained: bool = False
    """With `safety_fault`: the equipment can run on in Passive Shunting."""
    mobile_terminal_failed: bool = False
    balise_alarm: bool = False
    """The integrity check of the balise antenna fails, as it may over big metal masses."""


class Clock(_Input, frozen=True):
    """Ties `time_ms` to the calendar. It changes only when the clock is set."""

    utc_at_zero_ms: int
    """The milliseconds since 1970, in UTC, when `time_ms` was 0."""
    local_offset_min: int = 0

    def utc_ms(self, time_ms: int) -> int:
        """The milliseconds since 1970 at a time of the EVC."""
        return self.utc_at_zero_ms + time_ms


class Inputs(_Input, frozen=True, kw_only=True):
    """One cycle's inputs. Time never runs backwards, and each sequence is in the order of arrival."""

    time_ms: int
    odometry: Odometry
    train: TrainSignals
    balises: tuple[BaliseTelegram, ...] = ()
    loops: tuple[LoopMessage, ...] = ()
    radio: tuple[FromEuroRadio, ...] = ()
    driver: tuple[DriverAction, ...] = ()
    national: NationalReports = NationalReports()
    health: Health = Health()
    clock: Clock | None = None
    stm: tuple[StmEvent, ...] = ()
    """What the unit that keeps the links of SUBSET-035 has seen. It is only recorded."""
