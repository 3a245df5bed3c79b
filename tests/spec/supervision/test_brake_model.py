"""Correction factors, special brakes and what the equipment may be configured to."""

import pytest

from etcs_spec.supervision import brake_model
from etcs_spec.supervision.equipment import (
    BrakeEquipment,
    BuildUpTime,
    EmergencyModel,
    EmergencyStep,
    Influence,
    NormalService,
    NormalServiceSet,
    ServiceCoefficients,
    ServiceModel,
)
from etcs_spec.supervision.special_brakes import Parameter, brakes_in_use, inhibited_brake
from etcs_spec.supervision.steps import value_at
from etcs_spec.track.description import TrackCondition
from etcs_spec.train.data import BrakePosition
from etcs_spec.train.signals import SpecialBrake
from etcs_spec.units import kmh
from support.supervision import braking, emergency_model, equipment, models, service_model, steps, train_data

REGENERATIVE, EDDY, SHOE, EP = SpecialBrake
REPORTING = {
    "regenerative": Influence.BOTH,
    "eddy_current": Influence.BOTH,
    "magnetic_shoe": Influence.EMERGENCY,
    "electro_pneumatic": Influence.BOTH,
}


def safe(train, speed_kmh=0):
    return value_at(brake_model.safe_brake_deceleration(train, frozenset()), kmh(speed_kmh))


@pytest.mark.clauses(
    "3.13.6.2.1.4", "3.13.6.2.1.7", "3.13.2.2.9.1.1", "3.13.2.2.9.1.2", "3.13.2.3.7.5", "3.13.2.3.7.6"
)
@pytest.mark.parametrize(("level", "kdry"), [(50, 1.0), (99.9, 0.94), (99.95, 0.92), (99.9999999, 0.82)])
@pytest.mark.parametrize(("weight", "wet"), [(0, 0.8), (0.5, 0.9), (1, 1)])
def test_a_gamma_train_has_its_own_factors_and_no_integrated_ones(level, kdry, weight, wet):
    model = emergency_model(1.2, kdry=tuple(1 - 0.02 * n for n in range(10)), kwet=0.8)
    train = braking(brakes=equipment(models=models(emergency=(model,))), m_nvebcl=level, m_nvavadh=weight)
    assert safe(train) == pytest.approx(1.2 * kdry * wet)


@pytest.mark.clauses("3.13.2.2.9.1.3", "3.13.2.2.9.1.5")
def test_the_rolling_stock_factors_step_with_the_deceleration():
    low = EmergencyStep(from_kmh=0, decel_ms2=1.0, kdry=(0.9,), kwet=0.8)
    high = EmergencyStep(from_kmh=160, decel_ms2=0.8, kdry=(0.75,), kwet=0.5)
    train = braking(brakes=equipment(models=models(emergency=(EmergencyModel(steps=(low, high)),))))
    assert (safe(train, 160), safe(train, 161)) == pytest.approx((0.72, 0.3))


@pytest.mark.clauses(
    "3.13.6.2.1.4",
    "3.13.6.2.1.8",
    *(f"3.13.2.3.7.{n}" for n in ("10", "11", "11.1", "11.3", "12", "12.1", "13")),
)
@pytest.mark.parametrize(("length", "kr"), [(100, 1.0), (101, 0.95), (400, 0.85), (1500, 0.8)])
@pytest.mark.parametrize(("speed", "kv"), [(20, 0.9), (21, 0.8), (80, 0.6), (120, 0.5)])
def test_a_lambda_train_has_five_steps_of_each_integrated_factor(length, kr, speed, kv):
    train = braking(
        train_data(100, length, position=BrakePosition.FREIGHT_P),
        kv_int_freight=tuple((kmh(20 * n), 0.9 - 0.1 * n) for n in range(5)),
        kr_int=tuple((100 * n, 1 - 0.05 * n) for n in range(5)),
    )
    assert safe(train, speed) == pytest.approx(0.826 * kv * kr)


@pytest.mark.clauses("3.13.6.2.1.8.1", "3.13.6.2.1.8.2", *(f"3.13.2.3.7.11.{n}" for n in (4, 5, 6)))
@pytest.mark.parametrize(("pivots", "kv"), [((0.9, 1.2), 0.8), ((0.5, 0.8), 0.6), ((0.726, 1.126), 0.75)])
def test_the_factor_of_a_passenger_train_lies_between_two_subsets(pivots, kv):
    subsets = {"kv_int_passenger": ((0, 0.8, 0.6),), "a_nvp12": pivots[0], "a_nvp23": pivots[1]}
    assert safe(braking(train_data(100), **subsets)) == pytest.approx(0.826 * kv * 0.9)


@pytest.mark.clauses("3.13.6.2.1.8.2")
@pytest.mark.parametrize(("max_kmh", "highest"), [(100, 0.5), (101, 0.9)])
def test_the_highest_deceleration_is_sought_up_to_the_maximum_speed(max_kmh, highest):
    rising = brake_model.speed_steps(steps((0, 0.5), (100, 0.9), (150, 0.7)))
    assert brake_model.highest_deceleration(rising, kmh(max_kmh)) == highest


@pytest.mark.clauses("3.13.6.2.1.6", "3.13.2.3.7.7")
@pytest.mark.parametrize(("position", "limit"), list(zip(BrakePosition, (1.1, 0.5, 0.5), strict=True)))
def test_only_a_passenger_train_gains_from_a_brake_that_needs_no_adhesion(position, limit):
    brakes, limits = (
        equipment(adhesion_independent_brake=True),
        {"a_nvmaxredadh1": 1.1, "a_nvmaxredadh3": 0.5},
    )
    train = braking(train_data(position=position), brakes, additional=True, **limits)
    assert brake_model.reduced_adhesion_limit(train) == limit


@pytest.mark.clauses("3.13.2.2.6.2", "3.13.5.2")
@pytest.mark.parametrize(
    ("parameter", "counting"),
    [
        (Parameter.A_EMERGENCY, {REGENERATIVE, EDDY, SHOE}),
        (Parameter.T_EMERGENCY, {REGENERATIVE, EDDY, SHOE, EP}),
        (Parameter.A_SERVICE, {REGENERATIVE, EDDY}),
        (Parameter.T_SERVICE, {REGENERATIVE, EDDY, EP}),
    ],
)
def test_the_status_selects_each_parameter_as_table_4_says(parameter, counting):
    assert brakes_in_use(parameter, equipment(**REPORTING), tuple(SpecialBrake)) == counting
    assert brakes_in_use(parameter, equipment(**REPORTING), ()) == set()
    one_sided = brakes_in_use(parameter, equipment(regenerative=Influence.SERVICE), ())
    assert (REGENERATIVE in one_sided) == ("emergency" in parameter)


@pytest.mark.clauses(
    "3.13.2.2.3.1.7",
    "3.13.2.2.3.2.8",
    "3.13.2.2.3.2.5",
    "3.13.6.2.2.1",
    "3.13.6.2.2.3",
    "3.13.6.3.2.4",
    "3.13.6.3.1.4",
)
@pytest.mark.parametrize(
    ("active", "expected"),
    [((), (1, 1, 2, 3)), ((SHOE,), (1.2, 1, 2, 3)), ((SHOE, EDDY, EP), (1.5, 1.1, 1.5, 1))],
)
def test_each_combination_of_special_brakes_has_its_models_and_times(active, expected):
    own = models(
        emergency=(emergency_model(1), emergency_model(1.5, SHOE, EDDY), emergency_model(1.2, SHOE)),
        service=(service_model(1), service_model(1.1, EDDY)),
        emergency_build_up=(BuildUpTime(time_s=2), BuildUpTime(time_s=1.5, brakes=(EP,))),
        service_build_up=(BuildUpTime(time_s=3), BuildUpTime(time_s=1, brakes=(EP,))),
    )
    train = braking(brakes=equipment(models=own, **REPORTING), active=active)
    assert expected == (
        brake_model.emergency_deceleration(train, train.in_use(Parameter.A_EMERGENCY)).values[0],
        brake_model.service_deceleration(train, train.in_use(Parameter.A_SERVICE)).values[0],
        brake_model.safe_build_up_time(train, to_stop=False),
        brake_model.expected_build_up_time(train, to_stop=False),
    )


@pytest.mark.clauses("3.13.2.2.6.3", "3.13.6.2.2.3", "3.13.2.3.7.14")
@pytest.mark.parametrize(("active", "t_bs"), [((), 6.4), (tuple(SpecialBrake), 2.5)])
def test_special_brakes_change_only_the_service_time_of_a_lambda_train(active, t_bs):
    own = (ServiceCoefficients(a=2.5, b=0, c=0, kto=1, brakes=(EP,)),)
    train = braking(train_data(100), equipment(service_coefficients=own, **REPORTING), active)
    assert brake_model.expected_build_up_time(train, to_stop=True) == pytest.approx(t_bs)
    assert brake_model.safe_build_up_time(train, to_stop=True) == pytest.approx(1.1 * 5.02)
    assert brake_model.emergency_deceleration(train, frozenset(active)).values[0] == pytest.approx(0.826)


@pytest.mark.clauses("3.13.2.3.4.1")
@pytest.mark.parametrize(
    ("condition", "emergency", "service"),
    [
        (TrackCondition.NO_REGENERATIVE_BRAKE, REGENERATIVE, REGENERATIVE),
        (TrackCondition.NO_EDDY_CURRENT_EMERGENCY_BRAKE, EDDY, None),
        (TrackCondition.NO_EDDY_CURRENT_SERVICE_BRAKE, None, EDDY),
        (TrackCondition.NO_MAGNETIC_SHOE_BRAKE, SHOE, None),
        (TrackCondition.LOWER_PANTOGRAPH, None, None),
        (TrackCondition.MAIN_POWER_SWITCH_OFF, None, None),
        (TrackCondition.RADIO_HOLE, None, None),
    ],
)
def test_what_track_conditions_take_from_a_train_that_needs_no_catenary(condition, emergency, service):
    brakes = equipment(regenerative_needs_catenary=False)
    assert inhibited_brake(condition, Parameter.A_EMERGENCY, brakes) == emergency
    assert inhibited_brake(condition, Parameter.A_SERVICE, brakes) == service


@pytest.mark.clauses("3.13.2.2.3.1.9", "3.13.2.2.3.1.10", "3.13.6.4.4")
@pytest.mark.parametrize(("service", "normal"), [(0.6, 0.3), (0.61, 0.4), (0.9, 0.4), (0.91, 0.5)])
def test_the_normal_service_model_goes_with_position_and_full_service_deceleration(service, normal):
    three = tuple(steps((0, value)) for value in (0.3, 0.4, 0.5))
    in_g = NormalServiceSet(models=three, a_sb01_ms2=0.6, a_sb12_ms2=0.9)
    brakes = equipment(normal_service=NormalService(in_g=in_g))
    sets = [brake_model.normal_service_set(braking(train_data(position=p), brakes)) for p in BrakePosition]
    assert sets == [None, None, in_g]
    assert brake_model.normal_service_deceleration(in_g, service).values == (normal,)


@pytest.mark.clauses("3.13.2.2.6.1")
def test_only_the_interfaces_of_table_3_can_be_configured():
    refused = set()
    for brake in SpecialBrake:
        for influence in Influence:
            try:
                BrakeEquipment(**{brake.value: influence})
            except ValueError:
                refused.add((brake, influence))
    assert refused == {(SHOE, Influence.SERVICE), (SHOE, Influence.BOTH), (EP, Influence.EMERGENCY)}


def even(count):
    return steps(*((10 * n, 1) for n in range(count)))


@pytest.mark.clauses("3.13.2.2.3.1.2", "3.13.2.2.3.1.6", "3.13.2.2.9.2.1", "3.13.2.2.9.2.2")
def test_the_number_of_steps_is_limited():
    for make, most in (
        (lambda n: models(service=(ServiceModel(steps=even(n)),)), 7),
        (lambda n: NormalServiceSet(models=(even(n),)), 7),
        (lambda n: NormalService(kn_uphill=even(n)), 5),
        (lambda n: NormalService(kn_downhill=even(n)), 5),
    ):
        make(most)
        with pytest.raises(ValueError, match=f"must have 1 to {most}"):
            make(most + 1)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: steps((0, 10.5)), "decel_ms2 is 10.5, but must lie from 0 to 10"),
        (lambda: steps((0, float("nan"))), "decel_ms2 is nan"),
        (lambda: NormalService(kn_uphill=steps((10, 1))), "must start at 0"),
        (lambda: NormalService(kn_uphill=steps((0, 1), (0, 2))), "must start at 0 and rise"),
        (lambda: emergency_model(1, kdry=(1, 1)), "kdry needs one factor, or 10"),
        (lambda: models(emergency=(emergency_model(1, SHOE),)), "needs an entry without special brakes"),
        (lambda: models(service=(service_model(1), service_model(2))), "two entries"),
        (lambda: NormalServiceSet(models=(even(1), even(1))), "one model or three"),
        (lambda: BrakeEquipment(traction_cut_off_s=-1), "traction_cut_off_s is -1"),
    ],
)
def test_impossible_equipment_is_refused_by_name(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
