"""Reversing, in an area from 1000 m to 1200 m, with 500 m to run from its end at 25 km/h."""

import pytest

from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Level, Mode
from support.bench import full_supervision
from support.modes import last_transition
from support.packets import radio_authority, scaled


def area(start=1000, length=200, **variables):
    return scaled(138, D_STARTREVERSE=start, L_REVERSEAREA=length, **variables)


def supervision(distance=500, kmh=25, **variables):
    return scaled(139, D_REVERSE=distance, V_REVERSE=kmh // 5, **variables)


def allowed_at(bench, place):
    assert not bench.run_to(place).dmi.reversing_allowed
    return bench.stop().dmi.reversing_allowed


def reverse(bench):
    assert allowed_at(bench, 1050)
    assert bench.out.dmi.acknowledge is None
    assert bench.signal(controller=Controller.BACKWARD).dmi.acknowledge == Acknowledgement.REVERSING
    bench.acknowledge()
    assert last_transition(bench) == "FS -> RV [59]"
    return bench


def reversing(*content):
    return reverse(full_supervision(Level.L2, *content or (area(), supervision())))


def brakes_behind(bench, place):
    before = bench.run_to(place + 0.1, kmh=20).train.emergency_brake
    return not before and bench.run_to(place - 0.1, kmh=20).train.emergency_brake


@pytest.mark.clauses(
    "3.15.4.1",
    "3.15.4.4",
    "3.15.4.7",
    "5.13.1.2",
    "5.13.1.3",
    "A.3.5.1",
    "EVC-SIMULATOR:12.3.6",
    "EVC-SIMULATOR:12.3.1",
)
def test_it_is_allowed_at_standstill_until_the_area_is_left():
    bench = full_supervision(Level.L2, area(), supervision())
    assert [allowed_at(bench, place) for place in (999, 1001, 1199, 1200.5, 1199.5)] == [0, 1, 1, 0, 0]


@pytest.mark.clauses("3.15.4.1.1")
def test_a_new_area_replaces_the_old():
    bench = full_supervision(Level.L2, area(), supervision())
    bench.send(24, area(2000), supervision())
    assert [allowed_at(bench, place) for place in (1100, 2100)] == [False, True]


@pytest.mark.clauses(
    "5.13.1.4", "5.13.1.5", "3.15.4.2", "3.15.4.5", "3.15.4.8", "4.4.18.1.3", "OPENETCS-ARCHITECTURE:4.2.11.2"
)
@pytest.mark.parametrize(("q_scale", "per_100_m"), [(0, 1000), (1, 100), (2, 10)])
def test_the_distance_counts_back_from_the_end_of_the_area(q_scale, per_100_m):
    bench = reversing(
        area(10 * per_100_m, 2 * per_100_m, Q_SCALE=q_scale), supervision(5 * per_100_m, Q_SCALE=q_scale)
    )
    assert bench.out.supervision.mrsp_kmh == pytest.approx(25)
    assert brakes_behind(bench, 700)


@pytest.mark.clauses("4.4.18.1.4", "3.14.1.7.1")
def test_after_the_release_any_further_movement_brakes_again():
    bench = reversing()
    bench.run_to(690, kmh=20)
    assert bench.stop().train.emergency_brake
    bench.acknowledge()
    assert not bench.wait().train.emergency_brake
    assert bench.run_to(689.9, kmh=1).train.emergency_brake


@pytest.mark.clauses("3.15.4.3", "3.15.4.3.1", "5.13.1.6", "3.14.1.7.1", "EVC-SIMULATOR:10.3.1")
def test_a_longer_distance_releases_the_brake_and_keeps_the_reference():
    bench = reversing()
    bench.run_to(690, kmh=20)
    out = bench.send(24, supervision(800, kmh=40))
    assert (out.train.emergency_brake, out.supervision.mrsp_kmh) == (False, pytest.approx(40))
    assert brakes_behind(bench, 400)


@pytest.mark.clauses("5.13.1.7")
def test_a_new_area_moves_the_reference():
    bench = reversing()
    bench.send(24, area(600, 200), supervision())
    assert brakes_behind(bench, 300)


@pytest.mark.clauses("3.15.4.2")
def test_a_shortened_authority_leaves_the_reference_where_it_was():
    bench = full_supervision(Level.L2, area(), supervision())
    bench.send(3, radio_authority(1100))
    assert brakes_behind(reverse(bench), 700)


@pytest.mark.clauses("3.15.4.3")
def test_the_distance_can_be_unlimited():
    bench = reversing(area(), supervision(32767, Q_SCALE=0))
    out = bench.run_to(-3000, kmh=20, stride=200)
    assert (out.mode, bench.braking) == (Mode.RV, False)
