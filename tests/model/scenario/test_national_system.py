"""The simulated national system, on a level 0 line with a border to level NTC at 2000 m."""

from etcs_model.scenario import Journey, Line
from etcs_model.train.national import NationalRules
from etcs_model.train.vehicle import Vehicle
from etcs_spec.vocabulary import Level, LevelChoice, Mode
from support.composing import Group
from support.packets import level_order


def cycles(**rules):
    balises = (
        *Group(1, 0).balises(level_order(2000, Level.NTC, acknowledgement=300)),
        *Group(2, 2600).balises(),
    )
    train = Vehicle(cycle_ms=250, national=NationalRules(**rules))
    return list(Journey(Line(name="border", level=LevelChoice(Level.L0), train=train, balises=balises)))


def top_kmh(run, start, end):
    return max(cycle.truth.speed_mps for cycle in run if start <= cycle.truth.front_m <= end) * 3.6


def test_without_rules_it_lets_the_train_run():
    run = cycles()
    assert top_kmh(run, 1900, 2000) > 90
    assert not any(cycle.outputs.train.service_brake or cycle.outputs.train.emergency_brake for cycle in run)


def test_the_train_comes_to_the_border_at_its_speeds():
    run = cycles(ceiling_kmh=60, system_speed_kmh=40, system_distance_m=200)
    assert top_kmh(run, 1800, 2000) <= 41
    assert top_kmh(run, 2000, 3000) <= 65


def test_it_brakes_a_driver_who_is_too_fast():
    run = cycles(ceiling_kmh=20)
    assert any(cycle.outputs.train.service_brake for cycle in run if cycle.truth.front_m > 2300)
    assert top_kmh(run, 2100, 3000) < 25


def test_it_trips_the_train_to_a_stand():
    run = cycles(ceiling_kmh=60, trip_at_m=(2100,))
    braked = [cycle for cycle in run if cycle.outputs.train.emergency_brake]
    assert {cycle.outputs.mode for cycle in braked} == {Mode.SN}
    assert 2100 <= braked[0].truth.front_m < 2110
    assert braked[-1].truth.speed_mps < 0.5
