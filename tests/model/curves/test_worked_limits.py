"""Targets, limits and release speeds that ERA's cases leave out, worked out from the SRS.

The train is that of `support.cases`. 72 km/h is 20 m/s, from which 1 m/s² stops it in 200 m.
"""

from math import sqrt

import pytest

from support.cases import NEUTRAL_FACTORS, area, conversion, eoa, figures, gradients, locations, steps

COMPENSATED = {"Q_NVINHSMICPERM": False}
FED_BACK = {"train": {"service_brake_feedback": True}, "values": {"Q_NVSBFBPERM": True}}


def near(expected):
    return pytest.approx(expected, abs=0.001)


def picked(found, *names):
    return [found[name] for name in names]


@pytest.mark.clauses("3.13.8.3.1", "3.13.3.4.4.1", "A.3.8.5", "3.13.9.3.6.2")
@pytest.mark.parametrize("kind", ["LOA", "MRSP"])
def test_a_target_speed_above_zero(kind):
    found = figures(
        train=conversion(100, brake_position="freight_G", L_TRAIN_m=500),
        values=NEUTRAL_FACTORS,
        target={"type": kind, "location_m": 5000, "speed_kmh": 90},
        speeds=(80, 90, 108),
    )
    a = 0.0075 * 100 + 0.076  # AD_0, up to V_lim = 120.9 km/h
    t_be, t_bs = 1.16 * (12 + 0.05 * 5**2), 1.16 * (3 + 2.77 * 5)  # kto = 1 + 0.16 in G
    at_target = (90 + 7.5) / 3.6  # the ceiling EBI limit
    ebd = 5000 - (30**2 - at_target**2) / (2 * a)
    sbi = ebd - 30 * t_be - 30 * t_bs
    assert picked(found, "T_be_s", "T_bs_s") == near([t_be, t_bs])
    assert locations(found, 108) == near(
        {"EBD": ebd, "EBI": ebd - 30 * t_be, "SBI2": sbi, "FLOI": sbi}
        | {"W": sbi - 30 * 2, "P": sbi - 30 * 4, "I": sbi - 30 * (4 + 0.8 * t_bs)}
    )
    foot = 5000 + (at_target**2 - 25**2) / (2 * a)
    assert locations(found, 90)["EBD"] == near(foot)
    # Under the target speed the EBD has no point, and V_bec is the target speed.
    assert "EBD" not in locations(found, 80)
    assert locations(found, 80)["EBI"] == near(foot - 25 * t_be)
    assert "release_speed_kmh" not in found


@pytest.mark.clauses("3.13.9.3.3.1", "3.13.9.3.3.2", "3.13.9.3.4.1", "3.13.9.3.5.1", "3.13.9.3.6.1")
@pytest.mark.parametrize(("inaccuracy", "floi"), [(0, 4740), (60, 4740), (60.1, 4800)])
def test_the_floi_is_the_sbi_that_is_nearer_to_its_own_front_end(inaccuracy, floi):
    # SBI1 = 5000 - 200 - 3 * 20, and SBI2 = 5100 - 200 - 2 * 20 - 3 * 20: 60 m further on.
    found = figures(target=eoa(SvL_m=5100), odometry={"position_inaccuracy_m": inaccuracy})
    assert locations(found) == near(
        {"SBD": 4800, "SBI1": 4740, "EBD": 4900, "EBI": 4860, "SBI2": 4800}
        | {"FLOI": floi, "W": floi - 2 * 20, "P": floi - 4 * 20, "I": floi - (4 + 5) * 20}
    )


@pytest.mark.clauses("3.13.9.5.8", "3.13.9.4.7")
@pytest.mark.parametrize(("inaccuracy", "pre_indication", "rsm"), [(0, 2800, 4920), (90, 2850, 5000)])
def test_monitoring_starts_where_a_front_end_first_reaches_its_location(inaccuracy, pre_indication, rsm):
    # At 50 m/s: EOA 5000 - 1250 - (3 + 4 + 5 + 7) * 50 = 2800; SvL 5150 - 1250 - 21 * 50 = 2850.
    # At 10 m/s: SBI1 = 5000 - 50 - 30 = 4920; SBI2 = 5150 - 50 - 50 = 5050, or 5000 with the SvL at 5100.
    odometry = {"position_inaccuracy_m": inaccuracy}
    assert figures(target=eoa(SvL_m=5150), odometry=odometry)["pre_indication_m"] == near(pre_indication)
    assert figures(target=eoa(SvL_m=5100, release_speed_kmh=36), odometry=odometry)["rsm_start_m"] == near(
        rsm
    )


@pytest.mark.clauses("3.13.9.4.8.2", "3.13.9.4.8")
@pytest.mark.parametrize(
    ("level", "inaccuracy", "v_ura", "trip", "turns"),
    [
        # 5000 + 10 m of antenna + (2 * 5 + 10 + 10 % of 500); V = 20.98, 18.87, 19.09 m/s
        (1, 0, 0, 5080, 3),
        # V_ura is 1 m/s, which is over f41 = 2.9 km/h; V = 19.88, 17.88, 18.09 m/s
        (1, 0, 3.6, 5080, 3),
        # No antenna, and a confidence interval of 130 m in place of the 70 m; V = 18.44, 16.32, 16.58 m/s
        (2, 65, 0, 5130, 3),
    ],
)
def test_a_calculated_release_speed(level, inaccuracy, v_ura, trip, turns):
    found = figures(
        train={"L_antenna_front_m": 10},
        values=COMPENSATED if v_ura else {},
        level=level,
        target=eoa(SvL_m=5300, release_speed_kmh="calculated"),
        odometry={"LRBG_m": 4500, "Q_LOCACC_m": 5, "position_inaccuracy_m": inaccuracy, "V_ura_kmh": v_ura},
    )
    speed, error = 0, v_ura / 3.6
    for _ in range(turns):
        speed = sqrt(2 * (5300 - trip - 2 * (speed + error))) - error
    assert picked(found, "trip_location_m", "release_speed_kmh") == near([trip, 3.6 * speed])
    assert found["rsm_start_m"] == near(5000 - speed**2 / 2 - 3 * speed)


@pytest.mark.clauses("3.13.9.4.4", "3.13.9.4.9", "3.13.2.3.7.8")
@pytest.mark.parametrize(
    ("given", "more", "release"),
    [
        (None, {}, 0),
        ("national", {}, 40),
        ("national", {"values": {"V_NVREL_kmh": 15}}, 15),
        (45, {}, 45),
        (45, {"temporary_speeds": [area(4950, 4960, speed_kmh=20)]}, 20),
        ("calculated", {}, 0),  # The SvL lies in rear of the trip location.
    ],
)
def test_the_kinds_of_release_speed(given, more, release):
    found = figures(target=eoa(release_speed_kmh=given), **more)
    speed = release / 3.6
    assert found["release_speed_kmh"] == near(release)
    assert found.get("rsm_start_m") == (near(5000 - speed**2 / 2 - 5 * speed) if release else None)


@pytest.mark.clauses("3.13.9.3.2.1", "3.13.9.3.5.9", "3.13.9.5.3")
def test_the_speed_error_moves_the_limits_of_the_ebd_alone():
    odometry = {"V_ura_kmh": 7.2}
    found = figures(values=COMPENSATED, odometry=odometry, target=eoa(release_speed_kmh=18))
    assert picked(locations(found), "EBD", "EBI", "SBI1") == near([4800, 5000 - 22**2 / 2 - 2 * 22, 4740])
    assert locations(figures(odometry=odometry))["EBI"] == near(4760)
    # The two predicted locations take f41 in place of V_ura.
    fast, slow = 50 + (2 + 10 * 150 / 470) / 3.6, 5 + 2 / 3.6
    assert found["pre_indication_m"] == near(5000 - fast**2 / 2 - 2 * fast - (3 + 4 + 5 + 7) * 50)
    assert found["rsm_start_m"] == near(5000 - slow**2 / 2 - 2 * slow - 3 * 5)


@pytest.mark.clauses("3.13.9.3.2.3", "3.13.9.3.2.6", "3.13.9.3.2.9", "3.13.9.3.2.10", "3.13.9.3.2.12")
@pytest.mark.parametrize(
    ("acceleration", "cut_off", "interface", "v_bec", "d_bec"),
    [
        (0.3, 0, False, 20 + 0.3 * 2, 20.3 * 2),
        # T_traction is 1.5 s at 0.6 m/s², and T_berem 0.5 s at no more than 0.4 m/s².
        (0.6, 1.5, False, 20 + 0.9 + 0.2, 20.45 * 1.5 + 21 * 0.5),
        # Traction is cut from the warning limit on, 2 + 3 s before: 1 s of 6 s is left, or none of 1.5 s.
        (0.6, 6, True, 20 + 0.6 + 0.4, 20.3 + 20.8),
        (0.6, 1.5, True, 20 + 0.8, 20.4 * 2),
        # T_traction is over T_be.
        (0.5, 6, False, 20 + 3, 21.5 * 6),
        # A deceleration counts during T_traction alone.
        (-0.5, 1, False, 20 - 0.5, 19.75 + 19.5),
    ],
)
def test_acceleration_and_traction_cut_off(acceleration, cut_off, interface, v_bec, d_bec):
    train = {"T_traction_cut_off_s": cut_off, "traction_cut_off_interface": interface}
    found = locations(figures(train=train, initial={"accel_ms2": acceleration}))
    ebi = 5000 - v_bec**2 / 2 - d_bec
    assert picked(found, "EBI", "SBI2", "SBI1") == near([ebi, ebi - 60, 4740])


@pytest.mark.clauses("3.13.9.3.3.4", "3.13.9.3.6.4")
@pytest.mark.parametrize(
    ("drop", "t_bs1", "t_bs2"),
    [(0, 10, 10), (29, 10, 10), (30, 10 * 120 / 150, 8), (45, 10 * 105 / 150, 7), (60, 0, 2)],
)
def test_service_brake_feedback(drop, t_bs1, t_bs2):
    found = figures(gamma={"T_brake_service_s": 10}, initial={"brake_pipe_drop_kpa": drop}, **FED_BACK)
    sbi2 = 4760 - 20 * t_bs2
    # T_indication is 5 s, where without feedback it would be 0.8 * 10 s.
    assert picked(locations(found), "SBI1", "SBI2", "I") == near([4800 - 20 * t_bs1, sbi2, sbi2 - 20 * 9])
    assert found["pre_indication_m"] == near(5000 - 1250 - (2 + 10 + 4 + 5 + 7) * 50)


@pytest.mark.clauses("3.13.9.3.3.5", "3.13.2.3.7.1")
@pytest.mark.parametrize(
    "without", [{"train": {"service_brake_interface": False}}, {"values": {"Q_NVSBTSMPERM": False}}]
)
def test_without_the_service_brake_only_the_indication_keeps_its_time(without):
    found = locations(figures(gamma={"T_brake_service_s": 10}, **without))
    assert picked(found, "SBI1", "SBI2", "I") == near([4800, 4760, 4760 - (4 + 8) * 20])


@pytest.mark.clauses("3.13.8.5.2", "3.13.9.3.5.4", "3.13.6.4.3")
def test_the_guidance_curve_takes_over_the_permitted_limit_where_it_is_earlier():
    normal = {"models": [steps((0, 0.5))], "Kn_uphill": steps((0, 9)), "Kn_downhill": steps((0, 4))}
    guided = {"train": {"normal_service": normal}, "values": {"Q_NVGUIPERM": True}}
    found = figures(speeds=(36, 108), **guided)
    assert picked(locations(found, 36), "GUI", "P") == near([5000 - 100, 5000 - 50 - 9 * 10])
    assert picked(locations(found, 108), "GUI", "P", "I") == near([4100, 4100, 4100 - 5 * 30])
    assert locations(found, 108)["W"] == near(5000 - 450 - 7 * 30)

    a = 0.5 - 9.81 * 10 / 1020 + 4 * 10 / 1000
    assert locations(figures(gradients=gradients((0, -10)), **guided))["GUI"] == near(5000 - 400 / (2 * a))

    # Towards 36 km/h its foot is the permitted limit for 10 m/s: the EBD's foot, less (2 + 3 + 4) * 10.
    foot = 5000 + ((43.5 / 3.6) ** 2 - 100) / 2 - 90
    found = figures(target={"type": "LOA", "location_m": 5000, "speed_kmh": 36}, **guided)
    assert locations(found)["GUI"] == near(foot - (400 - 100))


@pytest.mark.clauses("3.13.6.4.4", "3.13.2.2.3.1.10")
@pytest.mark.parametrize(("pivots", "normal"), [((1, 1.2), 0.4), ((0.8, 1), 0.5), ((0.7, 0.9), 0.8)])
def test_the_full_service_deceleration_chooses_the_guidance_model(pivots, normal):
    models = {
        "models": [steps((0, a)) for a in (0.4, 0.5, 0.8)],
        "A_SB01_ms2": pivots[0],
        "A_SB12_ms2": pivots[1],
    }
    found = figures(train={"normal_service": models}, values={"Q_NVGUIPERM": True})
    assert locations(found)["GUI"] == near(5000 - 200 / normal)


@pytest.mark.clauses("3.13.8.3.3")
def test_the_end_of_the_distance_in_staff_responsible():
    found = figures(target={"type": "SR", "location_m": 5000}, speeds=(36,))
    assert found["MRSP"] == [[0, 40]]
    assert picked(locations(found, 36), "EBD", "EBI") == near([4950, 4930])
    assert "SBD" not in found["curves"]


def test_each_speed_meets_the_first_of_the_targets_that_are_slower():
    found = figures(
        targets=[{"type": "MRSP", "location_m": 3000, "speed_kmh": 100.5}],
        speeds=(72, 144),
        initial={"position_m": 2400, "speed_kmh": 144},
    )
    assert [each["type"] for each in found["targets"]] == ["MRSP", "EOA", "SvL"]
    assert locations(found, 72)["EBI"] == near(4760)
    # The EBD has 108 km/h, which is 30 m/s, at 3000 m.
    assert locations(found, 144)["EBI"] == near(3000 - (40**2 - 30**2) / 2 - 2 * 40)
    assert locations(found["targets"][2], 144)["EBI"] == near(5000 - 800 - 80)
    assert found["initial"]["displayed_target"] == 0
    assert found["initial"]["permitted_kmh"] == near(3.6 * sqrt(30**2 + 2 * (3000 - 2400 - 9 * 40)))
