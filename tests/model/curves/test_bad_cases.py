"""A case that cannot be used is refused with its key and the limit."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_model.curves import calculate, load
from etcs_model.curves.sources import examples
from etcs_model.errors import InputError
from support.cases import area, case, conversion, emergency_steps, eoa, figures, gradients, steps

DECREASE = {"type": "MRSP", "location_m": 2000}
SHOE = ["magnetic_shoe"]


@pytest.mark.parametrize(
    ("changes", "place", "cause"),
    [
        ({"train": conversion(29)}, "train.lambda.brake_percentage", "is 29, but .* from 30 to 250"),
        ({"train": conversion(251)}, "train.lambda.brake_percentage", "from 30 to 250"),
        ({"train": conversion(math.nan)}, "train.lambda.brake_percentage", "is nan, but must be a number"),
        ({"train": conversion(99, L_TRAIN_m=901)}, "train.L_TRAIN_m", "to 900 for passenger_P"),
        ({"train": conversion(99, V_MAXTRAIN_kmh=205)}, "train.V_MAXTRAIN_kmh", "to 200"),
        ({"train": {"lambda": {"brake_percentage": 99}}}, "train", "not both"),
        ({"train": {"gamma": None}}, "train", "either lambda or gamma"),
        ({"train": {"L_TRAIN_m": None}}, "train.L_TRAIN_m", "is missing"),
        ({"train": {"l_train_m": 3}}, "train.L_TRAIN_m", "twice"),
        ({"train": {"L_TRAIN": 3}}, "train", "unknown key 'L_TRAIN'; did you mean L_TRAIN_m"),
        ({"train": {"\x1b[2J": 3}}, "train", r"unknown key '\\x1b\[2J'; its keys are L_TRAIN_m"),
        ({"train": {"L_TRAIN_m": "200"}}, "train.L_TRAIN_m", "is '200', but must be a number from 0 to 4095"),
        ({"train": {"L_TRAIN_m": True}}, "train.L_TRAIN_m", "is true"),
        ({"train": {"L_TRAIN_m": 10**5000}}, "train.L_TRAIN_m", "too large"),
        ({"train": {"NC_CDTRAIN": 1.5}}, "train.NC_CDTRAIN", "a whole number from 0 to 10"),
        ({"train": {"brake_position": "P"}}, "train.brake_position", "passenger_P, freight_P, freight_G"),
        (
            {"train": {"special_brakes": [{"brake": "magnetic_shoe", "affects": "both"}]}},
            "train.special_brakes[0].affects",
            "one of none, emergency",
        ),
        (
            {"gamma": {"combinations": [{"brakes": SHOE, "T_brake_service_s": 1}]}},
            "train.gamma.combinations[0].T_brake_service_s",
            "cannot depend on magnetic_shoe",
        ),
        ({"gamma": {"combinations": 2 * [{"brakes": SHOE}]}}, "train.gamma.combinations[1]", "as entry 0"),
        ({"gamma": {"A_brake_service": []}}, "train.gamma.A_brake_service", "1 to 7"),
        ({"gamma": {"A_brake_service": steps((5, 1))}}, "train.gamma.A_brake_service[0].from_kmh", "at 0"),
        ({"gamma": {"A_brake_emergency": emergency_steps((0, 0))}}, "train", "emergency brake gives no"),
        (
            {"train": {"normal_service": {"models": 3 * [steps((0, 1))]}}},
            "train.normal_service.A_SB01_ms2",
            "three models",
        ),
        (
            {"values": {"Kv_int_passenger": [{"from_kmh": 0, "a": 1, "b": 0.9}]}},
            "national_values.A_NVP12_ms2",
            "is missing",
        ),
        ({"values": {"A_NVP12_ms2": 1, "A_NVP23_ms2": 0.5}}, "national_values.A_NVP23_ms2", "at least"),
        ({"V_MRSP_kmh": math.inf}, "track.V_MRSP_kmh", "from 1 to 600"),
        ({"gradients": gradients((0, 0), (0, 1))}, "track.gradients[1].from_m", "above the step before"),
        ({"gradients": 1001 * gradients((0, 0))}, "track.gradients", "0 to 1000"),
        ({"reduced_adhesion": [area(9, 8)]}, "track.reduced_adhesion[0].to_m", "at least from_m, 9"),
        ({"target": None}, "track", "nothing to brake for"),
        ({"target": eoa(SvL_m=100)}, "track.target.SvL_m", "at least that of the EOA, 5000"),
        ({"target": eoa(speed_kmh=40)}, "track.target.speed_kmh", "must be 0"),
        ({"target": eoa(release_speed_kmh="x")}, "track.target.release_speed_kmh", "calculated, national"),
        ({"target": eoa(type="LOA", speed_kmh=0)}, "track.target.speed_kmh", "above 0"),
        ({"target": DECREASE}, "track.target.speed_kmh", "is missing"),
        ({"target": DECREASE | {"speed_kmh": 180}}, "track.target.speed_kmh", "under .* 180"),
        ({"target": DECREASE | {"speed_kmh": 9, "SvL_m": 3000}}, "track.target.SvL_m", "EOA only"),
        ({"targets": [eoa()]}, "track.targets[0]", "one at most"),
        ({"override": True}, "track.override", "not supervised in mode FS, only in SR, UN"),
        ({"mode": "SR"}, "track.target", "only in FS, LS, OS"),
        ({"speeds": [-5]}, "speeds_kmh[0]", "from 0 to 600"),
        # 1 m/s² is used up at 1020 / 9.81 = 104.0 per mille, 0.7 m/s² at 72.8, and 0.5 m/s² at 52.0.
        (
            {"gradients": gradients((0, 0), (4000, -105), (4100, 0))},
            "track.gradients[1].gradient_permille",
            "is -105, but must be above -104.0",
        ),
        (
            {"gradients": gradients((0, -80)), "slippery_rail": True},
            "track.gradients[0].gradient_permille",
            "above -72.8: .* emergency brake",
        ),
        (
            {"gradients": gradients((0, -60)), "gamma": {"A_brake_service": steps((0, 1), (100, 0.5))}},
            "track.gradients[0].gradient_permille",
            "above -52.0: .* service brake .* above 100 km/h",
        ),
        (
            {"default_gradient_permille": -110, "temporary_speeds": [area(900, 950, speed_kmh=40)]},
            "track.default_gradient_permille",
            "above -104.0",
        ),
    ],
)
def test_the_message_names_key_and_limit(changes, place, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        figures(**changes)
    assert refusal.value.place == place


def test_a_slope_or_a_step_that_no_curve_meets_is_no_fault():
    beyond = figures(gradients=gradients((0, 0), (5001, -200)))
    too_fast = figures(gamma={"A_brake_emergency": emergency_steps((0, 1), (300, 0))})
    assert beyond["curves"] == too_fast["curves"] == figures()["curves"]


def test_another_version_is_refused_before_its_keys_are_read():
    with pytest.raises(InputError, match="version: is 2, but this program reads version 1"):
        calculate({"novelty": 1, "version": 2})
    assert calculate(case() | {"version": 1}).figures["version"] == 1


def test_too_many_points_are_refused():
    many = [area(100 * n, 100 * n, speed_kmh=50, train_length_delay=False) for n in range(1, 40)]
    with pytest.raises(InputError, match="limit of 50,000"):
        figures(temporary_speeds=many, speeds=[n / 10 for n in range(1500)])


def slots(node):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(value, dict | list):
            yield from slots(value)


@settings(max_examples=300)
@given(st.sampled_from(sorted(examples())), st.data())
def test_any_value_under_any_key_gives_figures_or_a_refusal(name, data):
    document = load(name)
    odd = st.sampled_from([0, 1e-300, 1, 2, 10, 120, 600, -254, 254, 1e7, math.nan, None, True, "", [], {}])
    for node, key in data.draw(st.lists(st.sampled_from(list(slots(document))), min_size=1, max_size=2)):
        node[key] = data.draw(odd)
    try:
        outcome = calculate(document).figures
    except InputError as refusal:
        outcome = {"refused": refusal.place or "the case"}
    assert json.loads(json.dumps(outcome, allow_nan=False)) == outcome
