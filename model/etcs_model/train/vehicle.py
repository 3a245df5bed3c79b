"""The simulated train: what it is, and what its driver and its EVC are told of it."""

from typing import Annotated, TypeAlias

from msgspec import Meta, Struct

from etcs_model.interfaces.driver import EnterTrainData
from etcs_model.onboard.config import Config
from etcs_model.train.national import NationalRules
from etcs_spec.supervision.equipment import BrakeEquipment, BrakingModels
from etcs_spec.train.data import BrakePosition

TrainLength: TypeAlias = Annotated[float, Meta(ge=1, le=4095)]
MaxSpeed: TypeAlias = Annotated[float, Meta(ge=5, le=600)]
BrakePercentage: TypeAlias = Annotated[float, Meta(ge=30, le=250)]
Traction: TypeAlias = Annotated[float, Meta(gt=0, le=3)]
CycleTime: TypeAlias = Annotated[int, Meta(ge=10, le=1000)]


class Vehicle(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A train. These are the keys of `start.train` in a recorded line."""

    length_m: TrainLength = 200.0
    max_speed_kmh: MaxSpeed = 200.0
    brake_position: BrakePosition = BrakePosition.PASSENGER_P
    brake_percentage: BrakePercentage = 135.0
    models: BrakingModels | None = None
    """Those of a gamma train, whose brake percentage is not used."""
    service_brake_interface: bool = True
    traction_cut_off_interface: bool = True
    traction_mps2: Traction = 0.4
    traction_cut_off_s: Annotated[float, Meta(ge=0, le=60)] = 1.0
    antenna_m: Annotated[float, Meta(ge=0, le=50)] = 3.0
    """How far the antenna is behind the front end."""
    cycle_ms: CycleTime = 100
    national_systems: tuple[Annotated[int, Meta(ge=0, le=255)], ...] | None = None
    """The NID_NTC of each national system on board. None leaves it to the line."""
    national: NationalRules = NationalRules()

    def train_data(self) -> EnterTrainData:
        """What the driver enters."""
        return EnterTrainData(
            length_m=self.length_m,
            max_speed_kmh=self.max_speed_kmh,
            brake_position=self.brake_position,
            brake_percentage=None if self.models else self.brake_percentage,
        )

    def config(self, national_systems: tuple[int, ...], balise_detection_error_m: float) -> Config:
        """How its EVC is installed."""
        return Config(
            national_systems=national_systems if self.national_systems is None else self.national_systems,
            antenna_to_cab_a_m=self.antenna_m,
            antenna_to_cab_b_m=self.antenna_m,
            balise_detection_error_m=balise_detection_error_m,
            brakes=BrakeEquipment(
                traction_cut_off_s=self.traction_cut_off_s,
                traction_cut_off_interface=self.traction_cut_off_interface,
                service_brake_interface=self.service_brake_interface,
                models=self.models,
            ),
        )
