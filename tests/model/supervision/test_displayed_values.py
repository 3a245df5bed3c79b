"""What target speed monitoring shows, with the limits of support/supervision.py."""

from math import sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import packets
from support.supervision import equipment, guidance, on_line, place, towards_decrease, towards_stop


@pytest.mark.clauses("3.13.10.4.3", "3.13.9.3.5.7", "3.13.10.4.7", "3.13.9.3.5.10")
def test_towards_a_decrease():
    """P is the EBD 9 s ahead. For 25 m/s it lies at 5000 + 366.75 - 312.5 - 225 = 4829.25 m."""
    bench = towards_decrease()
    assert place(bench, 3100, 144).permitted_kmh == 180
    state = place(bench, 4100, 144)
    assert state.permitted_kmh == pytest.approx(3.6 * sqrt(2 * (5366.75 - 4460)), abs=0.001)
    assert (state.target_kmh, state.target_distance_m) == (90, pytest.approx(729.25, abs=0.01))
    assert (state.floi_kmh, state.release_kmh) == (None, None)
    state = place(bench, 4900, 90)
    assert (state.permitted_kmh, state.target_distance_m) == (90, 0)


@pytest.mark.clauses("3.13.10.4.8", "3.13.10.4.6", "3.13.9.3.5.5")
@pytest.mark.parametrize(("beyond", "distance", "left"), [(200, 1200, 920), (10, 1190, 830)])
def test_towards_a_stop_the_nearer_of_eoa_and_svl_counts(beyond, distance, left):
    """P is the SBD 7 s ahead of the estimated, or the EBD 9 s ahead of the max safe front end."""
    state = place(towards_stop(beyond=beyond, national={"Q_NVLOCACC": 20}), 3800, 144)
    assert (state.target_kmh, state.target_distance_m, state.release_kmh) == (0, pytest.approx(distance), 45)
    assert state.permitted_kmh == pytest.approx(3.6 * sqrt(2 * left))


@pytest.mark.clauses("3.13.10.4.4", "3.13.9.3.3.7", "3.13.9.3.3.8")
@pytest.mark.parametrize(
    ("line", "options", "location", "speed", "floi"),
    [
        (towards_decrease, {}, 3100, 183, 188.65),
        (towards_decrease, {}, 4300, 144, 3.6 * sqrt(2 * (5366.75 - 4500))),
        (towards_decrease, {}, 4990, 93, 95.5),
        (towards_stop, {"beyond": 500}, 4000, 144, 3.6 * sqrt(2 * (5000 - 4120))),
        (towards_stop, {}, 4859, 60, 45),
    ],
)
def test_the_floi_speed_lies_between_those_of_target_and_ceiling(line, options, location, speed, floi):
    assert place(line(**options), location, speed).floi_kmh == pytest.approx(floi, abs=0.001)


@pytest.mark.clauses("3.13.10.4.2")
@pytest.mark.parametrize(("speed", "target"), [(170, 40), (100, 160)])
def test_the_most_restrictive_target_is_shown_from_the_first_cycle(speed, target):
    """The EBD to 40 km/h at 5100 m runs under that to 160 km/h at 5000 m, and under the SvL's.

    But V_bec is at least the target speed (3.13.9.3.2.10). At 100 km/h that takes 60 km/h off the V_P of
    the first decrease (3.13.9.3.5.7), which then is the lowest: about 215 against 230 km/h.
    """
    bench = on_line(speeds=((0, 180), (5000, 160), (5100, 40)), eoa=5600)
    shown = [place(bench, at, speed) for at in range(2860, 2920, 5)]
    assert (shown[0].monitoring, shown[-1].monitoring) == ("CSM", "TSM")
    assert {state.target_kmh for state in shown if state.monitoring == "TSM"} == {target}


@pytest.mark.clauses("3.13.10.4.2")
def test_the_display_goes_on_to_the_next_target_when_its_curve_is_the_lower():
    """At 25 m/s, P for a stop at 5400 m falls under 90 km/h at 5400 - 312.5 - 225 = 4862.5 m."""
    bench = towards_decrease(eoa=5400)
    assert [place(bench, at, 90).target_kmh for at in (4862, 4863)] == [90, 0]


@pytest.mark.clauses("3.13.8.5.2", "3.13.9.3.5.4", "3.13.9.3.5.6", "3.13.9.3.5.8", "3.13.2.3.7.3")
@pytest.mark.parametrize(
    ("line", "foot", "at_foot", "unguided"),
    [(towards_stop, 5000, 0, 180), (towards_decrease, 4829.25, 25, 180)],
)
def test_the_guidance_curve_lowers_the_permitted_speed_if_it_is_enabled(line, foot, at_foot, unguided):
    brakes = equipment(normal_service=guidance(0.25))
    assert place(line(brakes=brakes), 3100, 144).permitted_kmh == unguided
    state = place(line(brakes=brakes, national={"Q_NVGUIPERM": 1}), 3100, 144)
    assert state.permitted_kmh == pytest.approx(3.6 * sqrt(at_foot**2 + 0.5 * (foot - 3100)), abs=0.001)
    assert state.status == "overspeed"


@pytest.mark.clauses("3.13.10.4.3", "3.13.10.3.1")
@settings(max_examples=15)
@given(
    st.lists(st.integers(2, 36), min_size=2, max_size=8),
    st.lists(st.tuples(st.floats(0, 400), st.floats(0, 200)), min_size=20, max_size=20),
)
def test_the_permitted_speed_is_never_above_the_static_speed(speeds, moves):
    bench = towards_stop(speeds=[(700 * i, 5 * speed) for i, speed in enumerate(speeds)])
    for distance, speed in moves:
        state = place(bench, min(bench.position + distance, 4999), speed)
        element = min(int((bench.position - 1e-6) // 700), len(speeds) - 1)
        assert 0 <= state.permitted_kmh <= 5 * speeds[element]


@pytest.mark.clauses("3.13.8.2.1", "3.13.8.2.2", "3.13.9.4.4")
@pytest.mark.parametrize(("is_svl", "applied"), [(0, False), (1, True)])
def test_the_start_of_a_mode_profile_is_an_eoa_without_release_speed(is_svl, applied):
    """At 40 m/s, EBI lies 880 m before an SvL."""
    area = {"D_MAMODE": 3000, "M_MAMODE": 0, "V_MAMODE": 127, "L_MAMODE": 500, "L_ACKMAMODE": 0}
    bench = towards_stop(packets.scaled(80, **area, Q_MAMODE=is_svl))
    state = place(bench, 2121, 144)
    assert (state.target_distance_m, state.release_kmh, state.eoa_m - state.svl_m) == (
        pytest.approx(879),
        None,
        0,
    )
    assert (bench.out.train.service_brake, bench.out.train.emergency_brake) == (True, applied)


@pytest.mark.clauses("3.13.10.4.11", "3.13.9.5.13")
@pytest.mark.parametrize("speed", [184, 100])
def test_at_any_speed_the_pre_indication_area_ends_at_the_limit_for_the_ceiling_speed(speed):
    bench = towards_decrease()
    assert [place(bench, at, speed).pre_indication for at in (3000, 3416, 3417)] == [False, True, False]


@pytest.mark.clauses("3.13.10.4.11")
def test_the_pre_indication_area_does_not_hide_the_indication_of_an_accelerating_train():
    bench = towards_decrease()
    assert place(bench, 3400, 180).pre_indication
    bench.acceleration = 0.4
    accelerating = bench.step(move=0).supervision
    bench.acceleration = 0.0
    for state in (accelerating, bench.step(move=0).supervision):
        assert (state.status, state.pre_indication) == ("indication", False)


@pytest.mark.clauses("3.13.10.4.2")
def test_a_speed_decrease_does_not_hide_a_lower_permitted_speed():
    # At 25 m/s and 0.4 m/s², V_bec is 25.8 m/s and D_bec 50.8 m: the EBDs are read 225.8 m ahead, at 5066 m.
    # Less the 0.8 m/s, that of the decrease gives 82.3 km/h, which is shown as 85, and the SvL's 84.7.
    bench = on_line(speeds=((0, 180), (5016, 85)), eoa=5362)
    bench.acceleration = 0.4
    state = place(bench, 4840.2, 90)
    assert state.target_kmh == 0
    assert state.permitted_kmh == pytest.approx(3.6 * ((2 * (5362 - 5066)) ** 0.5 - 0.8))
