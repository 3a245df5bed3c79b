"""Service brake feedback, towards a stop at 5000 m. At 40 m/s, EBI is at 4120 m and I at 3640 m."""

from math import sqrt

import pytest
from msgspec import structs

from etcs_spec.supervision.equipment import Feedback
from support import packets
from support.supervision import commands, equipment, place, towards_decrease, towards_stop


def with_feedback(line=towards_stop, kind=Feedback.BRAKE_PIPE, released=500, permitted=1):
    bench = line(brakes=equipment(service_brake_feedback=kind), national={"Q_NVSBFBPERM": permitted})
    bench.signal(brake_pressure_kpa=released)
    bench.wait(3.1)
    return bench


def brake(bench, location, pressure):
    bench.train = structs.replace(bench.train, brake_pressure_kpa=pressure)
    return place(bench, location, 144)


def intervenes_at(bench, location, kmh=144):
    place(bench, location - 0.1, kmh)
    before = "SB" in commands(bench)
    place(bench, location + 0.1, kmh)
    return not before and "SB" in commands(bench)


@pytest.mark.clauses("A.3.10.4", "3.13.9.3.3.4", "A.3.10.2", "3.13.2.2.7.2")
@pytest.mark.parametrize(("pressure", "t_bs2"), [(471, 3), (470, 2.4), (455, 2.1), (445, 2), (400, 2)])
def test_the_sbi_limit_moves_on_as_the_pressure_falls(pressure, t_bs2):
    bench = with_feedback()
    brake(bench, 3700, pressure)
    assert intervenes_at(bench, 4120 - 40 * t_bs2)


@pytest.mark.clauses("A.3.10.3")
def test_the_cylinder_pressure_is_converted():
    bench = with_feedback(kind=Feedback.BRAKE_CYLINDER, released=0)
    brake(bench, 3700, 75)  # 500 - 75 / 2.5 = 470 kPa
    assert intervenes_at(bench, 4120 - 40 * 2.4)


@pytest.mark.clauses("A.3.10.2", "3.13.2.3.7.4", "3.13.9.3.3.3")
def test_a_national_value_inhibits_it():
    bench = with_feedback(permitted=0)
    brake(bench, 3700, 400)
    assert intervenes_at(bench, 4000)


@pytest.mark.clauses("A.3.10.4", "3.13.9.3.3.4")
@pytest.mark.parametrize(
    ("location", "pressure", "t_bs2"), [(3600, 400, 3), (3700, 460, 3), (3700, 440, 2)], ids=str
)
def test_only_a_lock_beyond_the_indication_limit_outlasts_the_braking(location, pressure, t_bs2):
    bench = with_feedback()
    brake(bench, location, pressure)
    brake(bench, location + 1, 500)
    assert intervenes_at(bench, 4120 - 40 * t_bs2)


@pytest.mark.clauses("A.3.10.4", "3.13.9.3.3.4")
def test_the_lock_ends_with_target_speed_monitoring():
    bench = with_feedback()
    brake(bench, 3700, 400)
    brake(bench, 3701, 500)
    bench.pass_group(2, packets.balise_authority(5000), at=3710, kmh=144)
    assert intervenes_at(bench, 8710 - 1000)


@pytest.mark.clauses("A.3.10.4", "SUBSET-034:2.3.2.1")
def test_the_reference_follows_a_rising_pressure():
    """After 10 s at 530 kPa it is 515 kPa, so that 455 kPa lock the times."""
    bench = with_feedback()
    bench.signal(brake_pressure_kpa=530)
    bench.wait(10)
    brake(bench, 3700, 455)
    brake(bench, 3701, 515)
    assert intervenes_at(bench, 4040)


@pytest.mark.clauses("3.13.10.4.2.1", "3.13.10.4.7.1")
def test_what_is_shown_does_not_rise_when_the_times_fall():
    """With T_bs2 locked, P looks 8 s ahead instead of 9 s, and the target lies 25 m further on."""
    bench = with_feedback(towards_decrease)
    before = place(bench, 4100, 144)
    held = brake(bench, 4110, 400)
    assert (held.permitted_kmh, held.target_distance_m) == (before.permitted_kmh, before.target_distance_m)
    later = place(bench, 4150, 144)
    assert later.permitted_kmh == pytest.approx(3.6 * sqrt(2 * (5366.75 - 4150 - 320)), abs=0.001)
    assert later.target_distance_m == pytest.approx(4854.25 - 4150, abs=0.01)


@pytest.mark.clauses("A.3.10.4")
def test_the_times_follow_the_pressure_of_the_same_cycle():
    bench = with_feedback()
    place(bench, 3999, 144)
    brake(bench, 4003, 400)
    assert "SB" not in commands(bench)


@pytest.mark.clauses("A.3.10.4")
def test_the_lock_outlasts_a_new_ma_that_keeps_the_train_in_target_speed_monitoring():
    bench = with_feedback()
    brake(bench, 3700, 400)
    brake(bench, 3701, 500)
    bench.pass_group(2, packets.balise_authority(1300), at=3710, kmh=144)
    assert intervenes_at(bench, 4130 - 40 * 2)


@pytest.mark.clauses("A.3.10.4")
def test_the_lock_ends_when_the_target_is_passed():
    """At 20 m/s towards a stop at 5600 m, EBI is at 5360 m. SBI is 3 s in rear of it again, not 2 s."""
    bench = with_feedback(towards_decrease)
    brake(bench, 4100, 400)
    brake(bench, 4101, 500)
    bench.pass_group(2, packets.balise_authority(1490), at=4110, kmh=144)
    assert [place(bench, at, 72).target_kmh for at in (4999, 5001)] == [90, 0]
    assert intervenes_at(bench, 5360 - 20 * 3, kmh=72)
