"""What the brakes of a train achieve, before the track is taken into account."""

from collections.abc import Iterable
from typing import Final

from msgspec import Struct

from etcs_spec.notation import reading, rule
from etcs_spec.supervision.conversion import (
    conversion_applies,
    converted_decelerations,
    converted_emergency_time,
    converted_service_time,
)
from etcs_spec.supervision.equipment import (
    CONFIDENCE_LEVELS,
    BrakeEquipment,
    DecelerationStep,
    EmergencyStep,
    NormalServiceSet,
)
from etcs_spec.supervision.special_brakes import Brakes, Parameter, brakes_in_use, entry_for
from etcs_spec.supervision.steps import Steps, combine, steps_of, value_at
from etcs_spec.track.national_values import NationalValues
from etcs_spec.train.data import BrakePosition, TrainData
from etcs_spec.train.signals import SpecialBrake
from etcs_spec.units import Acceleration, Seconds, Speed, kmh

NO_BRAKE: Final = Steps((0.0,), (0.0,))


class Braking(Struct, frozen=True):
    """Everything that decides how a train brakes, apart from the track."""

    train: TrainData
    equipment: BrakeEquipment
    values: NationalValues
    active: tuple[SpecialBrake, ...] = ()
    """The special brakes whose status is "active"."""
    additional_brake_active: bool = False

    def in_use(self, parameter: Parameter) -> Brakes:
        """The special brakes that count for a parameter."""
        return brakes_in_use(parameter, self.equipment, self.active)

    @property
    def percentage(self) -> float | None:
        """The brake percentage, if the conversion model is used."""
        return self.train.brake_percentage if conversion_applies(self.train) else None


reading(
    "3.13.3.2.2",
    problem="It does not say what holds if the conversion model does not apply and there is no other model.",
    choice="Such train data should be refused. If stored all the same, the brakes count for nothing.",
    why="The train then gets no permitted speed towards any target, rather than an invented one.",
)


@rule("3.13.2.2.1.3", "3.13.3.2.2")
def has_brake_model(train: TrainData, equipment: BrakeEquipment) -> bool:
    """Whether braking curves can be calculated for these train data."""
    return conversion_applies(train) or equipment.models is not None


def speed_steps(steps: Iterable[DecelerationStep | EmergencyStep]) -> Steps:
    """Steps as the vehicle gives them, in SI units."""
    return steps_of((kmh(step.from_kmh), step.decel_ms2) for step in steps)


def _emergency_steps(braking: Braking, in_use: Brakes) -> tuple[EmergencyStep, ...]:
    models = braking.equipment.models
    model = entry_for(models.emergency, in_use) if models else None
    return model.steps if model else (EmergencyStep(from_kmh=0, decel_ms2=0, kdry=(1,), kwet=1),)


@rule("3.13.6.2.1.5", "3.13.2.2.6.3", "3.13.2.2.1.2")
def emergency_deceleration(braking: Braking, in_use: Brakes) -> Steps:
    """A_brake_emergency with some special brakes, which the conversion model takes no notice of."""
    if (percentage := braking.percentage) is not None:
        return converted_decelerations(percentage)[0]
    return speed_steps(_emergency_steps(braking, in_use))


@rule("3.13.6.3.1.4", "3.13.2.2.6.3", "3.13.2.2.1.2")
def service_deceleration(braking: Braking, in_use: Brakes) -> Steps:
    """A_brake_service with some special brakes, which the conversion model takes no notice of."""
    if (percentage := braking.percentage) is not None:
        return converted_decelerations(percentage)[1]
    models = braking.equipment.models
    model = entry_for(models.service, in_use) if models else None
    return speed_steps(model.steps) if model else NO_BRAKE


@rule("3.13.2.2.3.1.9")
def normal_service_set(braking: Braking) -> NormalServiceSet | None:
    """The set of normal service brake models for the brake position, if the vehicle has one."""
    sets = braking.equipment.normal_service
    return sets.in_g if braking.train.brake_position == BrakePosition.FREIGHT_G else sets.in_p


@rule("3.13.2.2.3.1.10", "3.13.6.4.4")
def normal_service_deceleration(models: NormalServiceSet, service_at_zero: Acceleration) -> Steps:
    """A_brake_normal_service: the model that goes with the full service deceleration at zero speed."""
    if len(models.models) == 1 or service_at_zero <= models.a_sb01_ms2:
        return speed_steps(models.models[0])
    return speed_steps(models.models[1 if service_at_zero <= models.a_sb12_ms2 else 2])


@rule("3.13.6.2.1.7", "3.13.2.3.7.5")
def dry_factor(step: EmergencyStep, confidence_percent: float) -> float:
    """Kdry_rst for the lowest confidence level that is at least the one required."""
    for level, factor in zip(CONFIDENCE_LEVELS, step.kdry, strict=False):
        if level >= confidence_percent - 1e-9:
            return factor
    return step.kdry[-1]


@rule("3.13.6.2.1.4", "3.13.2.3.7.6")
def rolling_stock_corrected(
    nominal: Acceleration, kdry: float, kwet: float, m_nvavadh: float
) -> Acceleration:
    """A_brake_safe of a train with braking models."""
    return kdry * (kwet + m_nvavadh * (1 - kwet)) * nominal


@rule("3.13.6.2.1.4")
def integrated_corrected(nominal: Acceleration, kv_int: float, kr_int: float) -> Acceleration:
    """A_brake_safe under the conversion model."""
    return kv_int * kr_int * nominal


@rule("3.13.6.2.1.8.2", "3.13.2.2.13.1")
def highest_deceleration(emergency: Steps, max_speed: Speed) -> Acceleration:
    """A_ebmax: the most that the emergency brake achieves up to the maximum speed of the train."""
    highest = emergency.values[0]
    for start, value in zip(emergency.starts, emergency.values, strict=True):
        if start < max_speed:
            highest = max(highest, value)
    return highest


reading(
    "3.13.6.2.1.8.1",
    problem="A Kv_int that falls steeply between the pivots gives a weaker brake the higher A_brake_safe.",
    choice="The national values are applied as they are given.",
    why="The correction factors are the infrastructure's own margin, and the SRS does not limit their slope.",
)


@rule("3.13.6.2.1.8.1", "3.13.2.3.7.11.4", "3.13.2.3.7.11.5", "3.13.2.3.7.11.6")
def passenger_factor(
    kv_a: float, kv_b: float, a_ebmax: Acceleration, a_p12: Acceleration, a_p23: Acceleration
) -> float:
    """Kv_int of a passenger train: subset a up to one pivot, b from the other, and linear between."""
    if a_ebmax <= a_p12:
        return kv_a
    if a_ebmax >= a_p23:
        return kv_b
    return kv_a + (a_ebmax - a_p12) / (a_p23 - a_p12) * (kv_b - kv_a)


@rule("3.13.6.2.1.8", "3.13.2.3.7.11.1", "3.13.2.3.7.11.3")
def speed_factor(braking: Braking, emergency: Steps) -> Steps:
    """Kv_int for the brake position."""
    values = braking.values
    if braking.train.brake_position != BrakePosition.PASSENGER_P:
        return steps_of(values.kv_int_freight)
    a_ebmax = highest_deceleration(emergency, braking.train.max_speed)
    return steps_of(
        (start, passenger_factor(a, b, a_ebmax, values.a_nvp12, values.a_nvp23))
        for start, a, b in values.kv_int_passenger
    )


@rule("3.13.6.2.1.4", "3.13.2.2.9.1.1", "3.13.2.3.7.10", "3.13.2.3.7.12.1")
def safe_brake_deceleration(braking: Braking, in_use: Brakes) -> Steps:
    """A_brake_safe: the integrated factors go with the conversion model, the vehicle's with its own."""
    values = braking.values
    if braking.percentage is not None:
        emergency = emergency_deceleration(braking, in_use)
        kr_int = value_at(steps_of(values.kr_int), braking.train.length)
        return combine(
            lambda nominal, kv_int: integrated_corrected(nominal, kv_int, kr_int),
            emergency,
            speed_factor(braking, emergency),
        )
    return steps_of(
        (
            kmh(step.from_kmh),
            rolling_stock_corrected(
                step.decel_ms2, dry_factor(step, values.m_nvebcl), step.kwet, values.m_nvavadh
            ),
        )
        for step in _emergency_steps(braking, in_use)
    )


@rule("3.13.6.2.1.6", "3.13.2.2.6.6", "3.13.2.3.7.7")
def reduced_adhesion_limit(braking: Braking) -> Acceleration:
    """A_MAXREDADH, by brake position and by whether a brake that needs no adhesion counts."""
    if braking.train.brake_position != BrakePosition.PASSENGER_P:
        return braking.values.a_nvmaxredadh3
    if braking.equipment.adhesion_independent_brake and braking.additional_brake_active:
        return braking.values.a_nvmaxredadh1
    return braking.values.a_nvmaxredadh2


reading(
    "3.13.3.4.4.1",
    problem="The converted build-up times depend on the target speed, which 3.13.6 does not repeat.",
    choice="Each target has its own T_be and T_bs: those with kto where its speed is above zero.",
    why="These are the longer times, and the conversion model has no other use for them.",
)


@rule("3.13.6.2.2.1", "3.13.6.2.2.3", "3.13.2.3.7.14", "3.13.2.2.5.1")
def safe_build_up_time(braking: Braking, to_stop: bool) -> Seconds:
    """T_be."""
    train, models = braking.train, braking.equipment.models
    if braking.percentage is not None:
        return braking.values.kt_int * converted_emergency_time(train.brake_position, train.length, to_stop)
    entry = entry_for(models.emergency_build_up, braking.in_use(Parameter.T_EMERGENCY)) if models else None
    return entry.time_s if entry else 0.0


@rule("3.13.6.3.2.4", "3.13.2.2.6.3", "3.13.2.2.5.1")
def expected_build_up_time(braking: Braking, to_stop: bool) -> Seconds:
    """T_bs."""
    train, equipment, in_use = braking.train, braking.equipment, braking.in_use(Parameter.T_SERVICE)
    if braking.percentage is not None:
        own = entry_for(equipment.service_coefficients, in_use)
        return converted_service_time(train.brake_position, train.length, to_stop, own)
    entry = entry_for(equipment.models.service_build_up, in_use) if equipment.models else None
    return entry.time_s if entry else 0.0
