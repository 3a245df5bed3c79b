"""The train and the national values of a case, as the specification takes them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from msgspec import structs

from etcs_model.curves.case import (
    Case,
    Combination,
    CorrectedStep,
    Gamma,
    NationalKeys,
    NormalBrake,
    Step,
    TrainKeys,
)
from etcs_model.errors import InputError
from etcs_spec.supervision.brake_model import Braking
from etcs_spec.supervision.conversion import VALIDITY
from etcs_spec.supervision.equipment import (
    BrakeEquipment,
    BrakingModels,
    BuildUpTime,
    DecelerationStep,
    EmergencyModel,
    EmergencyStep,
    Feedback,
    Influence,
    NormalService,
    NormalServiceSet,
    ServiceCoefficients,
    ServiceModel,
    allowed_influences,
)
from etcs_spec.supervision.special_brakes import SELECTION, Parameter
from etcs_spec.track.national_values import NationalValues, default_values
from etcs_spec.train.data import TrainData
from etcs_spec.train.signals import SpecialBrake
from etcs_spec.units import kmh

_PARAMETER_KEYS = {
    Parameter.A_EMERGENCY: "A_brake_emergency",
    Parameter.A_SERVICE: "A_brake_service",
    Parameter.T_EMERGENCY: "T_brake_emergency_s",
    Parameter.T_SERVICE: "T_brake_service_s",
}


def braking_of(case: Case) -> Braking:
    """Everything that decides how the train of a case brakes."""
    train = case.train
    if (train.lambda_ is None) == (train.gamma is None):
        raise InputError("needs either lambda or gamma, and not both", place="train")
    active = tuple(each.brake for each in train.special_brakes if each.active)
    values = _national_values(case.national_values)
    return Braking(_train_data(train), _equipment(train), values, active, train.adhesion_independent_brake)


def _train_data(train: TrainKeys) -> TrainData:
    if train.lambda_ is not None:
        _check_conversion(train, train.lambda_.brake_percentage)
    return TrainData(
        length=train.L_TRAIN_m,
        max_speed=kmh(train.V_MAXTRAIN_kmh),
        brake_position=train.brake_position,
        brake_percentage=None if train.lambda_ is None else train.lambda_.brake_percentage,
        nc_cdtrain=train.NC_CDTRAIN,
        nc_train=sum(1 << category for category in set(train.categories)),
        m_loadinggauge=0,
        m_axleloadcat=train.M_AXLELOADCAT,
        airtight=False,
        axles=0,
        traction_systems=(),
        national_systems=(),
    )


def _check_conversion(train: TrainKeys, percentage: float) -> None:
    def limit(column: str) -> float:
        return VALIDITY.cell(train.brake_position, column)

    for key, value, lowest, highest in (
        ("lambda.brake_percentage", percentage, limit("lambda_min"), limit("lambda_max")),
        ("V_MAXTRAIN_kmh", train.V_MAXTRAIN_kmh, 0, limit("V_max_kmh")),
        ("L_TRAIN_m", train.L_TRAIN_m, 0, limit("L_max_m")),
    ):
        if not lowest <= value <= highest:
            raise InputError(
                f"is {value:.10g}, but the conversion model holds from {lowest:g} to {highest:g} for"
                f" {train.brake_position} (3.13.3.2.1); outside that, describe the brakes with gamma",
                place=f"train.{key}",
            )


def _equipment(train: TrainKeys) -> BrakeEquipment:
    own = () if train.lambda_ is None else train.lambda_.service_build_up
    _check_distinct([each.brakes for each in own], "train.lambda.service_build_up")
    for index, each in enumerate(own):
        _check_selected(each.brakes, Parameter.T_SERVICE, f"train.lambda.service_build_up[{index}].brakes")
    interfaces: dict[str, Any] = dict(_interfaces(train))
    return BrakeEquipment(
        traction_cut_off_s=train.T_traction_cut_off_s,
        traction_cut_off_interface=train.traction_cut_off_interface,
        service_brake_interface=train.service_brake_interface,
        service_brake_feedback=Feedback.BRAKE_PIPE if train.service_brake_feedback else Feedback.NONE,
        rotating_mass_percent=train.M_rotating_nom_percent,
        adhesion_independent_brake=train.adhesion_independent_brake,
        regenerative_needs_catenary=train.regenerative_needs_catenary,
        models=None if train.gamma is None else _models(train.gamma),
        normal_service=NormalService() if train.normal_service is None else _normal(train.normal_service),
        service_coefficients=tuple(ServiceCoefficients(**structs.asdict(each)) for each in own),
        **interfaces,
    )


def _interfaces(train: TrainKeys) -> Iterator[tuple[str, Influence]]:
    _check_distinct([(each.brake,) for each in train.special_brakes], "train.special_brakes")
    for index, each in enumerate(train.special_brakes):
        allowed = allowed_influences(each.brake)
        if each.affects not in allowed:
            cause = f"is {each.affects}, but for {each.brake} must be one of {', '.join(allowed)} (Table 3)"
            raise InputError(cause, place=f"train.special_brakes[{index}].affects")
        yield each.brake.value, each.affects


def _check_distinct(combinations: Sequence[Iterable[SpecialBrake]], place: str) -> None:
    seen = [frozenset(brakes) for brakes in combinations]
    for index, brakes in enumerate(seen):
        if seen.index(brakes) < index:
            cause = f"is for the same special brakes as entry {seen.index(brakes)}"
            raise InputError(cause, place=f"{place}[{index}]")


def _check_selected(brakes: Iterable[SpecialBrake], parameter: Parameter, place: str) -> None:
    allowed = [brake for brake in SpecialBrake if SELECTION.cell(parameter, brake) == "x"]
    for brake in brakes:
        if brake not in allowed:
            cause = f"{parameter} cannot depend on {brake}, only on {', '.join(allowed)} (Table 4)"
            raise InputError(cause, place=place)


def _models(gamma: Gamma) -> BrakingModels:
    _check_distinct([each.brakes for each in gamma.combinations], "train.gamma.combinations")
    plain = Combination(brakes=(), **{key: getattr(gamma, key) for key in _PARAMETER_KEYS.values()})

    def given(parameter: Parameter) -> Iterator[tuple[Any, tuple[SpecialBrake, ...]]]:
        key = _PARAMETER_KEYS[parameter]
        for index, each in enumerate((plain, *gamma.combinations), start=-1):
            if (value := getattr(each, key)) is not None:
                _check_selected(each.brakes, parameter, f"train.gamma.combinations[{index}].{key}")
                yield value, tuple(dict.fromkeys(each.brakes))

    return BrakingModels(
        emergency=tuple(
            EmergencyModel(steps=tuple(map(_emergency_step, steps)), brakes=brakes)
            for steps, brakes in given(Parameter.A_EMERGENCY)
        ),
        service=tuple(ServiceModel(steps=_steps(s), brakes=b) for s, b in given(Parameter.A_SERVICE)),
        emergency_build_up=tuple(BuildUpTime(time_s=t, brakes=b) for t, b in given(Parameter.T_EMERGENCY)),
        service_build_up=tuple(BuildUpTime(time_s=t, brakes=b) for t, b in given(Parameter.T_SERVICE)),
    )


def _emergency_step(step: CorrectedStep) -> EmergencyStep:
    kdry = step.Kdry_rst if isinstance(step.Kdry_rst, tuple) else (step.Kdry_rst,)
    return EmergencyStep(from_kmh=step.from_kmh, decel_ms2=step.decel_ms2, kdry=kdry, kwet=step.Kwet_rst)


def _steps(steps: Iterable[Step]) -> tuple[DecelerationStep, ...]:
    return tuple(DecelerationStep(from_kmh=step.from_kmh, decel_ms2=step.decel_ms2) for step in steps)


def _pivots(keys: object, names: tuple[str, str], needed_for: str | None, place: str) -> list[float]:
    lower, upper = pivots = [getattr(keys, name) for name in names]
    if needed_for is not None and None in pivots:
        raise InputError(
            f"is missing, and needed for {needed_for}", place=f"{place}.{names[pivots.index(None)]}"
        )
    if None in pivots:
        return [0.0, 0.0]
    if upper < lower:
        cause = f"is {upper:g}, but must be at least {names[0]}, {lower:g}"
        raise InputError(cause, place=f"{place}.{names[1]}")
    return pivots


def _normal(brake: NormalBrake) -> NormalService:
    place = "train.normal_service"
    if len(brake.models) == 2:
        raise InputError("has 2 entries, but must have 1 or 3", place=f"{place}.models")
    needed_for = "three models" if len(brake.models) > 1 else None
    lower, upper = _pivots(brake, ("A_SB01_ms2", "A_SB12_ms2"), needed_for, place)
    models = NormalServiceSet(models=tuple(map(_steps, brake.models)), a_sb01_ms2=lower, a_sb12_ms2=upper)
    return NormalService(
        in_p=models, in_g=models, kn_uphill=_steps(brake.Kn_uphill), kn_downhill=_steps(brake.Kn_downhill)
    )


def _national_values(keys: NationalKeys) -> NationalValues:
    """A plain value is named as in `NationalValues`, with its unit behind."""
    given: dict[str, Any] = {}
    for key, value in structs.asdict(keys).items():
        if value is not None and not isinstance(value, tuple):
            name, _, unit = key.rpartition("_")
            name = name if unit in ("kmh", "ms2", "m", "percent") else key
            given[name.lower()] = kmh(value) if unit == "kmh" else value
    if keys.Kr_int:
        given["kr_int"] = tuple((step.from_m, step.factor) for step in keys.Kr_int)
    if keys.Kv_int_freight:
        given["kv_int_freight"] = tuple((kmh(step.from_kmh), step.factor) for step in keys.Kv_int_freight)
    if keys.Kv_int_passenger:
        given["kv_int_passenger"] = tuple((kmh(s.from_kmh), s.a, s.b) for s in keys.Kv_int_passenger)
    differing = any(step.a != step.b for step in keys.Kv_int_passenger or ())
    needed_for = "a Kv_int_passenger whose a and b differ" if differing else None
    _pivots(keys, ("A_NVP12_ms2", "A_NVP23_ms2"), needed_for, "national_values")
    return structs.replace(default_values(), **given)
