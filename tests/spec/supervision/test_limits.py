"""The supervision limits, for the train of support/supervision.py."""

from math import sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from etcs_spec.authority.authority import Authority
from etcs_spec.supervision import feedback, limits, release_speed, timing
from etcs_spec.supervision.ceiling import ceiling_limits
from etcs_spec.supervision.displayed import target_permitted_speed
from etcs_spec.supervision.equipment import BuildUpTime, Feedback
from etcs_spec.supervision.plan import is_covered, timing_for
from etcs_spec.supervision.targets import Kind, Target, authority_targets, mrsp_targets, nearest_stop
from etcs_spec.units import UNLIMITED, in_kmh, kmh
from etcs_spec.vocabulary import Level
from support.supervision import braking, emergency_model, equipment, models, mrsp, plan, profile, train_data

EOA, SVL = Target(Kind.EOA, 5000), Target(Kind.SVL, 5000)


@pytest.mark.clauses(*(f"3.13.9.2.{n}" for n in range(1, 7)), "3.13.2.2.12.1")
@pytest.mark.parametrize(
    ("speed", "margins"),
    [
        (0, (4, 5.5, 7.5)),
        (110, (4, 5.5, 7.5)),
        (125, (4.5, 6.175, 8.625)),
        (210, (5, 10, 15)),
        (400, (5, 10, 15)),
    ],
)
def test_ceiling_margins(speed, margins):
    ceiling = ceiling_limits(kmh(speed))
    assert [in_kmh(limit) - speed for limit in (ceiling.warning, ceiling.sbi, ceiling.ebi)] == pytest.approx(
        margins
    )


@pytest.mark.clauses(
    *(f"3.13.9.3.{n}" for n in ("1.1", "2.12", "3.1", "3.2", "3.3", "4.1", "4.2", "5.1", "5.2", "6.1")),
    "3.13.2.2.3.2.1",
    "3.13.2.2.3.2.2",
)
def test_the_limits_lie_their_times_apart():
    made = plan(EOA, SVL)
    found = [limits.limits_at(each.curves, made.timings.to_stop, 40) for each in made.targets]
    assert [(each.ebi, each.sbi, each.warning, each.permitted, each.indication) for each in found] == [
        (UNLIMITED, 4080, 4000, 3920, 3720),
        (4120, 4000, 3920, 3840, 3640),
    ]


@pytest.mark.clauses("3.13.9.3.2.2", "3.13.9.3.2.3", "3.13.9.3.2.6", "3.13.2.2.2.1")
@pytest.mark.parametrize(
    ("cut_off", "interface", "times"),
    [(1.5, False, (1.5, 0.5)), (6, False, (6, 0)), (6, True, (1, 1)), (4, True, (0, 2))],
)
def test_the_build_up_is_split_at_the_end_of_traction(cut_off, interface, times):
    brakes = equipment(traction_cut_off_s=cut_off, traction_cut_off_interface=interface)
    found = timing.timings_of(braking(brakes=brakes)).to_stop
    assert (found.t_traction, found.t_berem) == times


@pytest.mark.clauses("3.13.9.3.2.8", "3.13.9.3.2.9", "3.13.9.3.2.10", "3.13.2.2.3.1.5")
@pytest.mark.parametrize(
    ("acceleration", "target", "expected"),
    [
        (0.2, 0, (22.0, 21.2 * 2 + 21.7 * 3)),
        (1.0, 0, (24.2, 22 * 2 + 23.6 * 3)),
        (-1.0, 0, (19, 20 * 2 + 19 * 3)),
        (-1.0, 20.5, (20.5, 20.5 * 5)),
    ],
)
def test_speed_and_distance_at_the_end_of_the_build_up(acceleration, target, expected):
    assert limits.build_up(20, 1, acceleration, target, t_traction=2, t_berem=3) == pytest.approx(expected)


@pytest.mark.clauses("3.13.9.3.6.2", "3.13.9.3.6.4")
@pytest.mark.parametrize(
    ("t_bs", "fed_back", "times"),
    [
        (10, False, (10, 10, 8)),
        (1, False, (1, 1, 5)),
        (10, True, (10, 10, 5)),
        pytest.param(1, True, (1, 2, 5), marks=pytest.mark.clauses("3.13.9.3.3.4.1")),
    ],
)
def test_feedback_shortens_the_indication_and_keeps_two_seconds(t_bs, fed_back, times):
    own = models(service_build_up=(BuildUpTime(time_s=t_bs),))
    brakes = equipment(models=own, service_brake_feedback=Feedback.BRAKE_PIPE)
    found = timing.timings_of(braking(brakes=brakes, q_nvsbfbperm=fed_back)).to_stop
    assert (found.t_bs1, found.t_bs2, found.t_indication) == times


@pytest.mark.clauses("3.13.3.4.4.1")
def test_a_target_speed_above_zero_has_the_longer_converted_times():
    made = plan(SVL, Target(Kind.MRSP, 4000, 10), train=braking(train_data(100), kt_int=1.0))
    found = [timing_for(made.timings, each.target) for each in made.targets]
    assert [(each.t_be, each.t_bs) for each in found] == [
        pytest.approx((5.02, 6.4)),
        pytest.approx((6.024, 7.68)),
    ]


@pytest.mark.clauses("3.13.9.3.5.9", "3.13.9.3.5.10")
def test_the_target_distance_counts_with_the_inaccuracy_of_subset_041():
    assert [in_kmh(limits.f41(kmh(v))) for v in (0, 30, 265, 500)] == pytest.approx([2, 2, 7, 12])
    made = plan(Target(Kind.MRSP, 5000, kmh(30)))
    [each], v = made.targets, kmh(32)
    expected = 5000 + (kmh(37.5) ** 2 - v * v) / 2 - 2 * v - 7 * kmh(30)
    assert limits.target_speed_location(
        each.target, each.curves.curve, made.timings.to_slow, False
    ) == pytest.approx(expected)


@pytest.mark.clauses(*(f"3.13.9.5.{n}" for n in range(2, 8)))
@pytest.mark.parametrize(
    ("speeds", "expected"),
    [
        (mrsp(180), 3050 - 350),
        (mrsp(180, (3050, 90)), 3050 - 350),
        (mrsp(180, (3049, 90)), 4337.5 - 175),
        (mrsp(90, (4000, 180)), 4000 - 175),
        (mrsp(90, (3050, 180)), 3050 - 175),
        (mrsp(90, (3049, 180)), 3050 - 350),
    ],
)
def test_the_pre_indication_comes_from_the_first_element_that_holds_its_limit(speeds, expected):
    """The indication limit is at 3050 m for 180 km/h and at 4337.5 m for 90 km/h."""
    assert plan(SVL, speeds=speeds).targets[0].pre_indication.location == pytest.approx(expected)


@pytest.mark.clauses("3.13.9.5.3", "3.13.9.5.4")
def test_the_pre_indication_compensates_the_speed_of_the_element():
    v = 50 + kmh(2 + 150 / 47)
    [each] = plan(SVL, train=braking(q_nvinhsmicperm=False)).targets
    assert each.pre_indication.location == pytest.approx(5000 - v * v / 2 - 2 * v - 19 * 50)


@pytest.mark.clauses("3.13.9.5.3")
def test_a_limit_of_authority_at_the_line_speed_has_no_pre_indication():
    assert plan(Target(Kind.LOA, 5000, kmh(180))).targets[0].pre_indication.location == UNLIMITED


@given(st.floats(0, 60), st.floats(0, 3), st.floats(-2, 2), st.integers(-30, 30), st.integers(0, 45))
def test_a_target_is_left_out_only_while_it_cannot_matter(speed, v_ura, acceleration, gradient, target_speed):
    train = braking(train_data(100), equipment(traction_cut_off_s=3, traction_cut_off_interface=False))
    made = plan(
        EOA, Target(Kind.MRSP, 5000, target_speed), train=train, gradient=profile((0, 4500, gradient))
    )
    if is_covered(made, made.timings.to_slow, speed, 50, v_ura, acceleration):
        for each in made.targets:
            times = timing_for(made.timings, each.target)
            found = limits.limits_at(each.curves, times, speed, v_ura, acceleration)
            assert found.indication >= each.matters_from
            if speed >= target_speed:
                assert target_permitted_speed(each.curves, times, each.matters_from, speed, found) >= 50


@pytest.mark.clauses("3.13.8.2.1")
def test_only_decreases_of_the_mrsp_are_targets():
    found = mrsp_targets(mrsp(100, (1000, 60), (2000, 120), (3000, 80)))
    assert [(each.location, in_kmh(each.speed)) for each in found] == [
        pytest.approx((1000, 60)),
        pytest.approx((3000, 80)),
    ]


@pytest.mark.clauses("3.13.8.2.1", "3.13.9.4.4")
@pytest.mark.parametrize(
    ("temporary", "expected"),
    [
        ([], (1000, 1200, 10)),
        ([(1500, None), (1300, 1300)], (1000, 1200, 10)),
        ([(800, None)], (800, 1200, 0)),
        ([(800, None), (900, 900)], (800, 900, 0)),
        ([(1100, 1100)], (1000, 1100, 0)),
    ],
)
def test_the_nearest_eoa_and_svl_are_supervised(temporary, expected):
    stop = nearest_stop(Authority(eoa=1000, svl=1200, release_speed=10), temporary)
    assert (stop.eoa, stop.svl, stop.release_speed) == expected


@pytest.mark.clauses("3.13.8.2.1")
def test_a_temporary_eoa_before_a_limit_of_authority_is_its_own_svl():
    loa = Authority(eoa=1000, target_speed=20, svl=None)
    found = authority_targets(loa, nearest_stop(loa, [(800, None)]))
    assert found == (Target(Kind.LOA, 1000, 20), Target(Kind.EOA, 800), Target(Kind.SVL, 800))


@pytest.mark.clauses("3.13.9.4.8.2")
@pytest.mark.parametrize(
    ("level", "confidence", "expected"), [(Level.L1, 20, 1079), (Level.L2, 20, 1074), (Level.L3, 90, 1090)]
)
def test_the_trip_location(level, confidence, expected):
    assert release_speed.trip_location(1000, 600, 12, confidence, antenna=5, level=level) == pytest.approx(
        expected
    )


@pytest.mark.clauses("3.13.9.4.8.2")
def test_an_iteration_that_would_swing_for_ever_ends_on_the_safe_side():
    """From 0 it gives sqrt(70), and from there 0 again. The train stops in time up to v² / 1.4 + 7v = 50."""
    own = models(emergency=(emergency_model(0.7),), emergency_build_up=(BuildUpTime(time_s=7),))
    made = plan(SVL, train=braking(brakes=equipment(models=own)))
    exact = -4.9 + sqrt(4.9**2 + 70)
    assert exact - 0.001 < release_speed.calculated_release_speed(made, made.timings, 5000, 4950, 0) <= exact


@pytest.mark.clauses("3.13.9.4.8.2")
@pytest.mark.parametrize(("d_trip", "v_ura", "expected"), [(4800, 2, 16.120), (5000, 0, 0), (4999.9, 0, 0)])
def test_the_release_speed_leaves_room_for_the_speed_error(d_trip, v_ura, expected):
    """With 2 m/s, V + 2 goes 2, 19.799, 17.911, 18.120 m/s."""
    made = plan(SVL, train=braking(q_nvinhsmicperm=False))
    found = release_speed.calculated_release_speed(made, made.timings, 5000, d_trip, v_ura)
    assert found == pytest.approx(expected, abs=0.001)


@pytest.mark.clauses("3.13.9.4.8")
@pytest.mark.parametrize(("location", "lowest"), [(4990, False), (5020, True), (5300, False)])
def test_a_decrease_between_trip_location_and_svl_lowers_the_release_speed(location, lowest):
    """The SvL alone gives 18.1 m/s. At 5020 m the EBD has 5 + 2.083 m/s: v² + 4v = 50.2 + 40."""
    made = plan(Target(Kind.SVL, 5200), Target(Kind.MRSP, location, 5))
    found = release_speed.calculated_release_speed(made, made.timings, 5200, 5000, 0)
    assert found == pytest.approx(-2 + sqrt(94.2) if lowest else 18.1, abs=kmh(1))


@pytest.mark.clauses("A.3.10.4")
@pytest.mark.parametrize(("p", "adapted"), [(500, 500), (501, 501.5), (469, 500), (470, 499.5), (499, 499.5)])
def test_the_reference_pressure_adapts(p, adapted):
    assert feedback.adapted_reference(500, p) == adapted
    assert feedback.adapted_reference(550, 600) == 550


@pytest.mark.clauses("A.3.10.4")
@pytest.mark.parametrize(
    ("pressures", "reference"),
    [
        ((300, 480, 520, 490, 500), 500),
        ((479, 500, 500, 500), None),
        ((500, 500, 500), None),
        ((399,) * 4, None),
        ((551,) * 4, None),
    ],
)
def test_the_first_reference_is_a_pressure_that_is_stable_for_three_seconds(pressures, reference):
    assert feedback.first_reference(list(enumerate(pressures))) == reference
