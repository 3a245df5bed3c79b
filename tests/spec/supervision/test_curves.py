"""Decelerations over the track, and the arcs that are made of them."""

from math import sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from etcs_spec.supervision.curves import curve_through, deceleration_at, location_at, speed_at
from etcs_spec.supervision.deceleration import Decelerations, Track, safe_decelerations
from etcs_spec.supervision.equipment import BrakeEquipment
from etcs_spec.supervision.gradient import gradient_deceleration, gradient_under_train
from etcs_spec.supervision.steps import Steps
from etcs_spec.supervision.targets import Kind, Target
from etcs_spec.units import UNLIMITED, kmh
from support.supervision import braking, equipment, guidance, plan, profile, steps

EOA, SVL = Target(Kind.EOA, 5000), Target(Kind.SVL, 5000)


def field(*zones):
    """Decelerations from (start, one value or Steps)."""
    made = tuple(each if isinstance(each, Steps) else Steps((0.0,), (each,)) for _, each in zones)
    return Decelerations(tuple(start for start, _ in zones), made, min(min(each.values) for each in made))


@pytest.mark.clauses("3.13.4.3.1", "3.13.4.3.2", "3.13.2.2.10.1")
@pytest.mark.parametrize(
    ("gradient", "mass", "expected"),
    [(10, None, 98.1 / 1150), (-10, None, -98.1 / 1020), (10, 8, 98.1 / 1080), (-10, 8, -98.1 / 1080)],
)
def test_rotating_mass(gradient, mass, expected):
    assert gradient_deceleration(gradient, mass) == pytest.approx(expected)


@pytest.mark.clauses("3.13.4.2.1", "3.13.4.1.1")
@given(st.lists(st.integers(-30, 30), max_size=8), st.integers(1, 500), st.integers(-100, 1400))
def test_the_lowest_gradient_under_the_train_counts(gradients, length, front):
    track = profile(*((100 * i, 100 * i + 100, g) for i, g in enumerate(gradients)))
    metres = range(front - length, front + 1)
    expected = min(gradients[m // 100] if 0 <= m < 100 * len(gradients) else 7 for m in metres)
    assert [g for start, g in gradient_under_train(track, length, 7) if start <= front][-1] == expected


@pytest.mark.clauses("3.13.4.1.3")
def test_the_default_gradient_is_for_tsr_targets_and_uncovered_track_alone():
    tsr, other = Target(Kind.MRSP, 5000, 10, due_to_tsr=True), Target(Kind.MRSP, 5000, 10)
    made = plan(tsr, other, default_gradient=-51, gradient=profile((0, 4000, 0)))
    slopes = [[deceleration_at(each.curves.curve, v) for v in (20, 50)] for each in made.targets]
    assert slopes == [pytest.approx([1 - 0.4905, 1]), [1, 1]]


@pytest.mark.clauses("3.13.8.1.2", "3.13.8.1.3")
def test_arcs_meet_where_the_speed_or_the_track_changes():
    """Back from 1000 m: 10 m/s at 950 m, sqrt(100 + 150) at 800 m, and 20 m/s 150 / 0.5 m before that."""
    stepped = field((-UNLIMITED, Steps((0, 10), (0.75, 0.25))), (800, Steps((0, 10), (1.0, 0.5))))
    curve = curve_through(stepped, 1000, 0, 0)
    for location, speed in ((1000, 0), (950, 10), (800, sqrt(250)), (500, 20)):
        assert (location_at(curve, speed), speed_at(curve, location)) == pytest.approx((location, speed))


@pytest.mark.clauses("3.13.8.3.1", "3.13.8.1.1")
@pytest.mark.parametrize("kind", [Kind.MRSP, Kind.LOA])
def test_the_curve_to_a_target_speed_is_drawn_on_the_gradients_where_it_lies(kind):
    """It has 160 + 11.25 km/h at the target. The downhill slope begins there, so only its foot is on it."""
    [made] = plan(Target(kind, 5000, kmh(160)), gradient=profile((5000, 9000, -51))).targets
    curve, crossing = made.curves.curve, kmh(171.25)
    assert speed_at(curve, 5000) == pytest.approx(crossing)
    assert speed_at(curve, 4900) == pytest.approx(sqrt(crossing**2 + 200))
    assert curve.foot == pytest.approx(5000 + (crossing**2 - kmh(160) ** 2) / (2 * 0.5095))


@pytest.mark.clauses("3.13.8.3.2", "3.13.8.4.1", "3.13.6.2.1.1", "3.13.6.2.1.3", "3.13.6.3.1.3")
def test_slippery_rail_limits_the_emergency_brake_before_the_gradient_and_spares_the_service_brake():
    sbd, ebd = plan(EOA, SVL, slippery=True, gradient=profile((0, 9000, 23))).targets
    assert location_at(sbd.curves.curve, 20) == pytest.approx(5000 - 200 / (1 + 0.1962))
    assert location_at(ebd.curves.curve, 20) == pytest.approx(5000 - 200 / (0.7 + 0.1962))


@pytest.mark.clauses("3.13.6.4.3", "3.13.2.2.9.2.4", "3.13.2.2.9.2.5", "3.13.2.2.9.2.6")
@pytest.mark.parametrize(
    ("gradient", "slow", "fast"),
    [(23, 0.5 + 0.1962 - 0.046, 0.5 + 0.1962 - 0.092), (-20.4, 0.5 - 0.1962 + 0.102, 0.5 - 0.1962 + 0.102)],
)
def test_kn_weighs_the_gradient_in_the_guidance_curve(gradient, slow, fast):
    normal = guidance(0.5, kn_uphill=steps((0, 2), (72, 4)), kn_downhill=steps((0, 5)))
    train = braking(brakes=equipment(normal_service=normal), q_nvguiperm=True)
    [made] = plan(EOA, train=train, gradient=profile((-UNLIMITED, UNLIMITED, gradient))).targets
    assert [deceleration_at(made.curves.guidance, v) for v in (20, 90)] == pytest.approx([slow, fast])


@pytest.mark.clauses("3.13.8.1.3")
def test_a_slope_that_outweighs_the_brakes_cuts_the_curve_down():
    """The exact curve has 20 m/s at 800 m, but only sqrt(400 - 300) at the top of the slope, 500 m."""
    slope = field((-UNLIMITED, 1.0), (500, -0.5), (800, 1.0))
    curve = curve_through(slope, 1000, 0, 0)
    assert [speed_at(curve, at) for at in (450, 500, 800, 950, 982)] == pytest.approx(
        [sqrt(200), 10, 10, 10, 6]
    )
    assert (location_at(curve, 10), location_at(curve, 10.001)) == pytest.approx((950, 500), abs=0.02)
    assert speed_at(curve_through(slope, 1000, 0, 0, train=850), 850) == pytest.approx(sqrt(300))


@pytest.mark.clauses("3.13.8.1.3")
def test_a_train_stops_before_a_slope_on_which_it_could_not():
    curve = curve_through(field((-UNLIMITED, 1.0), (500, -0.1)), 1000, 0, 0)
    assert (curve.foot, speed_at(curve, 450), speed_at(curve, 700)) == pytest.approx((500, 10, 0))


@pytest.mark.clauses("3.13.3.2.2")
def test_a_train_without_any_brake_model_may_not_approach_a_target():
    [made] = plan(SVL, train=braking(brakes=BrakeEquipment())).targets
    assert (speed_at(made.curves.curve, 0), location_at(made.curves.curve, 0.1)) == (0, -UNLIMITED)


@pytest.mark.clauses("3.13.8.1.3")
@given(st.lists(st.integers(-150, 150), max_size=10), st.floats(0, 30), st.floats(5, 60))
def test_a_curve_never_rises_and_never_lies_above_the_exact_one(gradients, target_speed, top):
    """With one step of speed, the exact curve is v² = u² + 2 * the area under the deceleration."""
    track = Track(gradient=profile(*((300 * i, 300 * i + 300, g) for i, g in enumerate(gradients))))
    safe = safe_decelerations(braking(), track)
    curve = curve_through(safe, 3000, target_speed, target_speed, top)
    square, ahead = target_speed**2, speed_at(curve, 3000)
    for location in range(2900, -500, -100):
        zone = [z for start, z in zip(safe.starts, safe.zones, strict=True) if start <= location][-1]
        square = max(square + 200 * zone.values[0], 0)
        speed = speed_at(curve, location)
        assert ahead - 1e-5 <= speed <= sqrt(square) + 1e-5
        ahead = speed
