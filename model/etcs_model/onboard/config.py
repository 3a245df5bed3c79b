"""What is fixed when an EVC is installed in a vehicle."""

from msgspec import Struct

from etcs_spec.supervision.equipment import BrakeEquipment
from etcs_spec.train.data import TractionSystem
from etcs_spec.vocabulary import Level


class Config(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """The vehicle and its on-board equipment."""

    nid_engine: int = 1
    phone_numbers: tuple[str, ...] = ("1",)
    radio_levels: tuple[Level, ...] = (Level.L2, Level.L3)
    """Which of levels 2 and 3 are configured."""
    national_systems: tuple[int, ...] = ()
    """The NID_NTC of each national system on board."""
    antenna_to_cab_a_m: float = 3.0
    antenna_to_cab_b_m: float = 3.0
    balise_detection_error_m: float = 0.0
    """How far off the centre of a balise may be detected."""
    axles: int = 4
    traction_systems: tuple[TractionSystem, ...] = ()
    brakes: BrakeEquipment = BrakeEquipment()
