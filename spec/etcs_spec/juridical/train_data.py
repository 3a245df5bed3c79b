"""The juridical message of the train data, with the brake models that go with them."""

from collections.abc import Iterator
from itertools import combinations
from typing import TypeAlias

from etcs_spec.juridical.variables import KNOWN, code, steps
from etcs_spec.language.record import Record
from etcs_spec.notation import reading, rule
from etcs_spec.radio.messages import train_data_packet
from etcs_spec.supervision.brake_model import dry_factor
from etcs_spec.supervision.conversion import conversion_applies, converted_service_time
from etcs_spec.supervision.equipment import (
    CONFIDENCE_LEVELS,
    BrakeEquipment,
    BrakingModels,
    EmergencyStep,
    Feedback,
    Influence,
)
from etcs_spec.supervision.special_brakes import Parameter, brakes_in_use, entry_for
from etcs_spec.train.data import TrainData
from etcs_spec.train.signals import SpecialBrake

_Active: TypeAlias = tuple[SpecialBrake, ...]

reading(
    "SUBSET-027:4.2.4.2",
    problem="N_BRAKE_CONF runs from 1 to 16 in four bits, and a lambda train has two service brake delays.",
    choice="Each combination of the brakes that have an interface is listed, and 16 is written as 0. "
    "The delay is the one for a target speed of zero.",
    why="Every other count is then written as it is, and the other delay follows from this one.",
)


def _measured(**amounts: float) -> dict[str, int]:
    return {name: steps(name, amount) for name, amount in amounts.items()}


def _configurations(variable: str, equipment: BrakeEquipment) -> Iterator[tuple[dict[str, int], _Active]]:
    brakes = [SpecialBrake(name) for name in KNOWN[variable].special.values()]
    fitted = [brake for brake in brakes if equipment.influence(brake) != Influence.NONE]
    for count in range(len(fitted) + 1):
        for active in combinations(fitted, count):
            yield {variable: sum(code(variable, brake) for brake in active)}, active


def _lambda(train: TrainData, equipment: BrakeEquipment, active: _Active) -> dict[str, int]:
    own = entry_for(equipment.service_coefficients, brakes_in_use(Parameter.T_SERVICE, equipment, active))
    return _measured(T_BRAKE_SERVICE=converted_service_time(train.brake_position, train.length, True, own))


def _emergency_section(step: EmergencyStep) -> Record:
    values = _measured(
        V_BRAKE_EMERGENCY_COMP=step.from_kmh, A_BRAKE_EMERGENCY_COMP=step.decel_ms2, M_KWET_RST=step.kwet
    )
    for place, level in enumerate(CONFIDENCE_LEVELS, start=1):
        key = "M_KDRY_RST" if place == 1 else f"M_KDRY_RST_{place}"
        values[key] = steps("M_KDRY_RST", dry_factor(step, level))
    return Record(values)


def _gamma(bits: dict[str, int], models: BrakingModels, equipment: BrakeEquipment, active: _Active) -> Record:
    used = {parameter: brakes_in_use(parameter, equipment, active) for parameter in Parameter}
    emergency = entry_for(models.emergency, used[Parameter.A_EMERGENCY])
    service = entry_for(models.service, used[Parameter.A_SERVICE])
    emergency_delay = entry_for(models.emergency_build_up, used[Parameter.T_EMERGENCY])
    service_delay = entry_for(models.service_build_up, used[Parameter.T_SERVICE])
    if not (emergency and service and emergency_delay and service_delay):
        raise ValueError("each braking model needs an entry without special brakes")
    return Record(
        bits | _measured(T_BRAKE_EMERGENCY=emergency_delay.time_s, T_BRAKE_SERVICE=service_delay.time_s),
        {
            "V_BRAKE_EMERGENCY_COMP": tuple(_emergency_section(step) for step in emergency.steps),
            "V_BRAKE_SERVICE_COMP": tuple(
                Record(_measured(V_BRAKE_SERVICE_COMP=step.from_kmh, A_BRAKE_SERVICE_COMP=step.decel_ms2))
                for step in service.steps
            ),
        },
    )


def _vehicle(equipment: BrakeEquipment) -> dict[str, int]:
    mass = equipment.rotating_mass_percent
    return {
        "T_TRACTION_CUT_OFF": steps("T_TRACTION_CUT_OFF", equipment.traction_cut_off_s),
        "M_NOM_ROT_MASS": code("M_NOM_ROT_MASS", "unknown")
        if mass is None
        else steps("M_NOM_ROT_MASS", mass),
        "Q_TRACTIONCUTOFFINTERFACE": equipment.traction_cut_off_interface,
        "Q_SERVICEBRAKEINTERFACE": equipment.service_brake_interface,
        "Q_SERVICEBRAKEFEEDBACK": equipment.service_brake_feedback != Feedback.NONE,
    } | {
        (variable := f"M_{brake.name.replace('_', '')}BRAKE"): code(variable, equipment.influence(brake))
        for brake in SpecialBrake
    }


@rule("SUBSET-027:4.2.4.2")
def recorded_train_data(train: TrainData, equipment: BrakeEquipment) -> Record:
    """What an RBC is told of the train, and all that its braking curves are made from."""
    told, models = train_data_packet(train), equipment.models
    values = told.values | _vehicle(equipment)
    values["M_BRAKE_POSITION"] = code("M_BRAKE_POSITION", train.brake_position)
    if models is None or conversion_applies(train):
        capture, first = "lambda", "M_BRAKE_LAMBDA_CONF"
        values |= _measured(M_BRAKE_PERCENTAGE=train.brake_percentage or 0)
        turns = [Record(b | _lambda(train, equipment, on)) for b, on in _configurations(first, equipment)]
    else:
        capture, first = "gamma", "M_BRAKE_GAMMA_CONF"
        turns = [_gamma(b, models, equipment, on) for b, on in _configurations(first, equipment)]
    values["Q_BRAKE_CAPT_TYPE"] = code("Q_BRAKE_CAPT_TYPE", capture)
    return Record(values, told.iterations | {first: tuple(turns)})
