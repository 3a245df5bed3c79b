"""What is fixed when an EVC is installed in a vehicle."""

from typing import Annotated, TypeAlias

from msgspec import Meta, Struct

from etcs_spec.supervision.equipment import BrakeEquipment
from etcs_spec.track.conditions import Condition
from etcs_spec.train.data import TractionSystem
from etcs_spec.train.outside import TrainItem
from etcs_spec.vocabulary import Level

_Length: TypeAlias = Annotated[float, Meta(ge=0, le=1000)]
_Number: TypeAlias = Annotated[str, Meta(pattern=r"^[0-9]{1,16}$")]
_System: TypeAlias = Annotated[int, Meta(ge=0, le=255)]


class Config(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """The vehicle and its on-board equipment."""

    nid_engine: Annotated[int, Meta(ge=0, lt=2**24)] = 1
    phone_numbers: Annotated[tuple[_Number, ...], Meta(min_length=1, max_length=31)] = ("1",)
    mobile_terminals: Annotated[int, Meta(ge=0, le=2)] = 1
    """How many sessions can be held at a time. With 0 the train has no radio."""
    infill_request_cycle_s: Annotated[float, Meta(ge=1, le=600)] = 10.0
    """How often a radio infill unit is asked until it answers."""
    euroloop: bool = True
    """Whether a Euroloop receiver is fitted."""
    radio_levels: tuple[Level, ...] = (Level.L2, Level.L3)
    """Which of levels 2 and 3 are configured."""
    national_systems: Annotated[tuple[_System, ...], Meta(max_length=31)] = ()
    """The NID_NTC of each national system on board."""
    antenna_to_cab_a_m: _Length = 3.0
    antenna_to_cab_b_m: _Length = 3.0
    balise_detection_error_m: _Length = 0.0
    """How far off the centre of a balise may be detected."""
    balise_delay_ms: Annotated[int, Meta(ge=0, le=2000)] = 0
    """The longest time from the passage of a balise to the cycle that is given its telegram."""
    axles: Annotated[int, Meta(ge=0, le=1023)] = 4
    traction_systems: Annotated[tuple[TractionSystem, ...], Meta(max_length=31)] = ()
    brakes: BrakeEquipment = BrakeEquipment()
    juridical_recording: bool = False
    """Whether a recording device is connected."""
    driver_validates: tuple[TrainItem, ...] = (
        TrainItem.LENGTH,
        TrainItem.MAX_SPEED,
        TrainItem.BRAKE_POSITION,
        TrainItem.BRAKE_PERCENTAGE,
    )
    """The train data that the driver must validate when the train interface changes it."""
    condition_action_time_s: Annotated[float, Meta(ge=0, le=600)] = 10.0
    """How long before a track condition it is announced."""
    automatic_conditions: tuple[Condition, ...] = ()
    """The track conditions on which the train acts without the driver."""
    border_target: bool = False
    """Whether to brake, before announced national values apply, for what they will demand."""
