"""Trains, tracks and speed restrictions that ERA's cases leave out, worked out from the SRS.

The train is that of `support.cases`. 72 km/h is 20 m/s, and v² falls by 2a for each metre.
"""

import pytest

from support.cases import (
    NEUTRAL_FACTORS,
    area,
    conversion,
    emergency_steps,
    figures,
    gradients,
    locations,
    steps,
)

REGENERATIVE = {
    "combinations": [
        {
            "brakes": ["regenerative"],
            "A_brake_emergency": emergency_steps((0, 2)),
            "A_brake_service": steps((0, 1.25)),
            "T_brake_emergency_s": 1,
        }
    ]
}


def near(expected):
    return pytest.approx(expected, abs=0.001)


def curves(found, speed=72):
    return [locations(found, speed)[name] for name in ("EBD", "SBD")]


@pytest.mark.clauses("3.13.5.3", "3.13.6.2.1.3")
def test_reduced_adhesion_lasts_until_the_rear_end_has_left_it():
    # The area counts from 4700 m to 4750 + 200 m. Back from 5000 m, v² is 100 there; then 0.7 m/s² holds.
    found = figures(reduced_adhesion=[area(4700, 4750)], speeds=(72, 108))
    assert curves(found) == near([4950 - (400 - 100) / 1.4, 4800])
    assert locations(found, 108)["EBD"] == near(4700 - (900 - 100 - 1.4 * 250) / 2)
    assert found["A_safe"] == [[72, 0.7], [108, 1]]


@pytest.mark.clauses("3.13.5.4", "3.13.6.2.1.6")
@pytest.mark.parametrize(
    ("position", "independent", "limit"),
    [("passenger_P", True, 0.9), ("passenger_P", False, 0.6), ("freight_P", True, 0.5)],
)
def test_the_adhesion_limit_comes_before_the_gradient(position, independent, limit):
    found = figures(
        train={"brake_position": position, "adhesion_independent_brake": independent},
        values={"A_NVMAXREDADH1_ms2": 0.9, "A_NVMAXREDADH2_ms2": 0.6, "A_NVMAXREDADH3_ms2": 0.5},
        slippery_rail=True,
        gradients=gradients((0, 10)),
    )
    assert locations(found)["EBD"] == near(5000 - 200 / (limit + 9.81 * 10 / 1150))


@pytest.mark.clauses("3.13.5.1", "3.13.2.3.4.1")
@pytest.mark.parametrize(
    ("condition", "catenary", "expected"),
    [
        # The brake is lost from 4900 m to the foot, where v² is 200 with the plain brakes.
        ("no_regenerative_brake", False, [4900 - 200 / 4, 4900 - 200 / 2.5]),
        ("lower_pantograph", True, [4900 - 200 / 4, 4900 - 200 / 2.5]),
        ("lower_pantograph", False, [5000 - 400 / 4, 5000 - 400 / 2.5]),
        ("no_magnetic_shoe_brake", True, [5000 - 400 / 4, 5000 - 400 / 2.5]),
    ],
)
def test_a_special_brake_is_lost_from_the_start_of_an_area_to_the_foot(condition, catenary, expected):
    found = figures(
        gamma=REGENERATIVE,
        train={"regenerative_needs_catenary": catenary},
        brake_inhibitions=[area(4900, 4910, type=condition)],
    )
    assert curves(found) == near(expected)
    assert found["T_be_s"] == 1


@pytest.mark.clauses("3.13.2.2.6.3", "3.13.6.2.1.5", "3.13.6.3.1.4", "3.13.5.2", "3.13.2.2.6.2")
@pytest.mark.parametrize(
    ("affects", "active", "expected", "t_be"),
    [("both", True, [4900, 4840], 1), ("both", False, [4800, 4800], 2), ("service", False, [4900, 4800], 1)],
)
def test_the_status_of_a_special_brake_chooses_the_models(affects, active, expected, t_be):
    train = {"special_brakes": [{"brake": "regenerative", "affects": affects, "active": active}]}
    found = figures(gamma=REGENERATIVE, train=train)
    assert (curves(found), found["T_be_s"]) == (near(expected), t_be)


@pytest.mark.clauses("3.13.8.1.3", "3.13.6.2.1.4", "3.13.6.2.1.7")
def test_a_gamma_train_with_several_steps_and_correction_factors():
    by_level = [1, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.65, 0.6, 0.55]
    found = figures(
        gamma={
            "A_brake_emergency": [
                *emergency_steps((0, 1.2), kdry=by_level, kwet=0.6),
                *emergency_steps((72, 1.0), (144, 0.6), kdry=0.9, kwet=0.8),
            ],
            "A_brake_service": steps((0, 1), (108, 0.5)),
        },
        values={"M_NVEBCL_percent": 99.99, "M_NVAVADH": 0.25, "Kt_int": 1.5},
        speeds=(72, 144, 180),
    )
    slow = 0.8 * (0.6 + 0.25 * 0.4) * 1.2
    middle, fast = (0.9 * (0.8 + 0.25 * 0.2) * a for a in (1.0, 0.6))
    ebd = 5000 - 400 / (2 * slow) - (1600 - 400) / (2 * middle) - (2500 - 1600) / (2 * fast)
    assert curves(found, 180) == near([ebd, 5000 - 900 / 2 - (2500 - 900) / 1])
    assert [a for _, a in found["A_safe"]] == near(
        [slow, middle, fast]
    )  # The lower step holds on a boundary.
    assert found["A_brake_emergency"] == [[0, 1.2], [72, 1.0], [144, 0.6]]
    assert found["T_be_s"] == 2


@pytest.mark.clauses("3.13.2.2.13.1", "3.13.6.2.1.8", "3.13.6.2.1.8.1", "3.13.6.2.2.3")
@pytest.mark.parametrize(
    ("position", "length", "kr", "kv_slow", "kv_fast"),
    [
        ("freight_P", 400, 0.95, 0.9, 0.8),
        ("freight_P", 401, 0.85, 0.9, 0.8),
        # A_ebmax = 0.826 lies (0.826 - 0.7) / (1.2 - 0.7) = 0.252 of the way from a to b.
        ("passenger_P", 400, 0.95, 1 - 0.252 * 0.2, 0.9 - 0.252 * 0.3),
    ],
)
def test_integrated_correction_factors(position, length, kr, kv_slow, kv_fast):
    values = {
        "Kv_int_freight": [{"from_kmh": 0, "factor": 0.9}, {"from_kmh": 36, "factor": 0.8}],
        "Kv_int_passenger": [{"from_kmh": 0, "a": 1, "b": 0.8}, {"from_kmh": 36, "a": 0.9, "b": 0.6}],
        "A_NVP12_ms2": 0.7,
        "A_NVP23_ms2": 1.2,
        "Kr_int": [{"from_m": 0, "factor": 0.95}, {"from_m": 400, "factor": 0.85}],
        "Kt_int": 1.3,
    }
    found = figures(train=conversion(100, brake_position=position, L_TRAIN_m=length), values=values)
    ebd = 5000 - (100 / kv_slow + 300 / kv_fast) / (2 * kr * 0.826)
    assert curves(found) == near([ebd, 5000 - 400 / (2 * 0.826)])
    assert found["T_be_s"] == near(1.3 * (2.3 + 0.17 * (length / 100) ** 2))


def test_national_values_that_are_left_out_have_their_defaults():
    found = figures(train=conversion(100))
    assert (found["A_safe"][0][1], found["T_be_s"]) == near((0.7 * 0.9 * 0.826, 1.1 * 5.02))


@pytest.mark.clauses("A.3.8.1", "A.3.8.2", "A.3.8.3", "A.3.9.1", "A.3.9.2", "A.3.9.3")
@pytest.mark.parametrize(
    ("position", "length", "t_be", "t_bs"),
    [
        ("passenger_P", 100, 2.3 + 0.17 * 4**2, 3 + 1.5 + 0.1),
        ("passenger_P", 900, 2.3 + 0.17 * 9**2, 3 + 1.5 * 9 + 0.1 * 9**2),
        ("freight_P", 100, 2.3 + 0.17 * 4**2, 3 + 2.77),
        ("freight_P", 900, 2.3 + 0.17 * 9**2, 3 + 2.77 * 9),
        ("freight_P", 1000, -0.4 + 1.6 * 10 + 0.03 * 10**2, 10.5 + 0.32 * 10 + 0.18 * 10**2),
        ("freight_G", 100, 12 + 0.05, 3 + 2.77 * 4),
        ("freight_G", 1500, -0.4 + 1.6 * 15 + 0.03 * 15**2, 10.5 + 0.32 * 15 + 0.18 * 15**2),
    ],
)
def test_lambda_trains_of_any_length(position, length, t_be, t_bs):
    found = figures(train=conversion(100, brake_position=position, L_TRAIN_m=length), values=NEUTRAL_FACTORS)
    assert locations(found)["SBI2"] == near(5000 - 400 / (2 * 0.826) - 20 * (t_be + t_bs))
    assert (found["T_be_s"], found["T_bs_s"]) == near((t_be, t_bs))


@pytest.mark.clauses("A.3.7.1", "A.3.9.6")
def test_the_service_brake_of_a_lambda_train_is_capped_and_may_be_quicker():
    own = {"brake_percentage": 200, "service_build_up": [{"a": 1, "b": 0.5, "c": 0.25, "kto": 1}]}
    found = figures(train={"gamma": None, "lambda": own})
    n5 = 3.23e-9 * 135**3 + 1.66e-6 * 135**2 + 5.06e-3 * 135 + 0.0559
    assert found["A_brake_service"][-1] == near([180, n5])
    assert found["A_brake_emergency"][0] == near([0, 0.0075 * 200 + 0.076])
    assert found["T_bs_s"] == 1 + 0.5 * 2 + 0.25 * 4


@pytest.mark.clauses("3.13.4.2.1", "3.13.4.3.2")
@pytest.mark.parametrize("length", [50, 150])
def test_a_slope_acts_on_the_curves_until_the_rear_end_has_left_it(length):
    found = figures(train={"L_TRAIN_m": length}, gradients=gradients((0, -20), (4830, 10)))
    down, up, left = 1 - 9.81 * 20 / 1020, 1 + 9.81 * 10 / 1150, 4830 + length
    assert curves(found) == near(2 * [left - (400 - 2 * up * (5000 - left)) / (2 * down)])
    assert found["A_gradient"] == [near([0, down - 1]), near([left, up - 1])]


@pytest.mark.clauses("3.13.4.1.3")
def test_the_default_gradient_is_for_a_temporary_restriction_alone():
    found = figures(temporary_speeds=[area(2000, 2100, speed_kmh=28.5)], default_gradient_permille=-10)
    tsr, _, svl = (locations(target).get("EBD") for target in found["targets"])
    assert [tsr, svl] == near([2000 - (400 - 100) / (2 * (1 - 9.81 * 10 / 1020)), 4800])


CATEGORIES = {
    "static_speeds": [
        {
            "from_m": 0,
            "speed_kmh": 100,
            "cant_deficiency": [{"NC_CDDIFF": 2, "speed_kmh": 120}],
            "other_categories": [{"NC_DIFF": 2, "speed_kmh": 140, "replaces_cant_deficiency": True}],
        }
    ]
}
HEAVY = {"axle_load_speeds": [area(1000, 1100, M_AXLELOADCAT=7, speed_kmh=60)]}


@pytest.mark.clauses("3.11.3.2.3", "3.11.4.4", "3.11.5.3", "3.11.10.1", "3.11.11.6")
@pytest.mark.parametrize(
    ("keys", "mrsp"),
    [
        ({"train": {"V_MAXTRAIN_kmh": 150}}, [[0, 150]]),
        ({"signalling_speed_kmh": 60}, [[0, 60]]),
        (CATEGORIES, [[0, 100]]),
        (CATEGORIES | {"train": {"NC_CDTRAIN": 3}}, [[0, 120]]),
        (CATEGORIES | {"train": {"categories": [2]}}, [[0, 140]]),
        (
            {"static_speeds": [{"from_m": 0, "speed_kmh": 80}, {"from_m": 900, "speed_kmh": 120}]},
            [[0, 80], [1100, 120]],
        ),
        (HEAVY | {"train": {"M_AXLELOADCAT": 6}}, [[0, 180]]),
        (HEAVY | {"train": {"M_AXLELOADCAT": 7}}, [[0, 180], [1000, 60], [1300, 180]]),
        ({"temporary_speeds": [area(0, 100, speed_kmh=40)]}, [[0, 40], [300, 180]]),
        (
            {"temporary_speeds": [area(1000, 1100, speed_kmh=40, train_length_delay=False)]},
            [[0, 180], [1000, 40], [1100, 180]],
        ),
        ({"level_crossings": [area(1000, 1020, speed_kmh=20)]}, [[0, 180], [1000, 20], [1020, 180]]),
        ({"mode": "OS"}, [[0, 30]]),
        ({"mode": "LS", "mode_speed_kmh": 120}, [[0, 120]]),
        ({"target": {"type": "SR", "location_m": 900}, "override": True}, [[0, 30]]),
        # v² / 2 + 2v = 240 at 72 km/h; less dV_sbi it is 66.5, which rounds down to 65.
        (
            {"braking_distances": [area(1000, 2000, distance_m=240, brake="emergency", gradient_permille=0)]},
            [[0, 180], [1000, 65], [2000, 180]],
        ),
        # v² / 2 + 5v = 240 at 62.9 km/h, which makes 57.4.
        (
            {"braking_distances": [area(1000, 2000, distance_m=240, brake="service", gradient_permille=0)]},
            [[0, 180], [1000, 55], [2000, 180]],
        ),
    ],
)
def test_each_source_of_the_mrsp(keys, mrsp):
    assert figures(**keys)["MRSP"] == mrsp


def test_a_crossing_at_which_the_train_must_stop_takes_the_place_of_eoa_and_svl():
    found = figures(level_crossings=[area(3000, 3020, speed_kmh=20, stop=True)])
    assert (curves(found), found["release_speed_kmh"]) == ([2800, 2800], 0)
