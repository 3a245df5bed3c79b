"""Whole runs on recorded lines made for the purpose."""

import copy
from itertools import islice

import pytest
from msgspec.structs import replace

from etcs_model.scenario import Journey, Line, run
from etcs_model.trackside.recording import Placed
from etcs_model.train.vehicle import Vehicle
from etcs_spec.train.data import BrakePosition
from etcs_spec.vocabulary import Level, LevelChoice, Mode
from support.composing import Group
from support.recorded import work_site

RECORDED = work_site()
FREIGHT = Vehicle(length_m=700, brake_position=BrakePosition.FREIGHT_G, brake_percentage=65, cycle_ms=200)


def modes(summary):
    return [(state.level, state.mode) for state in summary.states if state.mode is not Mode.SB]


def level_1_line(signal_group=1000):
    """A signal at 1000 m ends the first authority, and its group extends it to 1600 m."""
    first, signal, last = Group(1, 50), Group(2, signal_group), Group(3, 1900)

    def proceed(group, eoa):
        track = group.speeds({0: 80}, 2000), group.gradients({0: 0}, 2000)
        return group.balises(group.authority(eoa, eoa + 200, signal_kmh=80), *track)

    balises = (*proceed(first, 1000), *proceed(signal, 1600), *last.balises())
    return Line(name="level 1", level=LevelChoice(Level.L1), balises=balises)


@pytest.fixture(scope="module")
def whole_run():
    texts = set()
    return run(RECORDED, monitors=[lambda _, outputs, __: texts.update(outputs.dmi.texts)]), texts


def test_the_run_shows_what_the_line_holds(whole_run):
    summary, texts = whole_run
    assert modes(summary) == [(Level.L0, Mode.UN), (Level.L2, Mode.FS)]
    assert [authority.eoa_m for authority in summary.authorities] == [5000, 7200]
    assert [text.text for text in texts] == ["Work site ahead"]
    assert {sample.mrsp_kmh for sample in summary.samples} == {None, 100, 130, 60, 110, 80}
    assert {sample.gradient_permille for sample in summary.samples} == {0, 4, 12, -14, -5, 3}


def test_the_obedient_driver_keeps_to_the_permitted_speed_and_stops_short_of_the_eoa(whole_run):
    summary, _ = whole_run
    assert summary.brakes == []
    assert all(s.speed_kmh <= s.permitted_kmh for s in summary.samples if s.permitted_kmh is not None)
    assert 7150 < summary.end_m < 7200


def test_a_run_ends_when_the_train_has_stood_for_two_minutes(whole_run):
    summary, _ = whole_run
    last_moving = max(sample.t_s for sample in summary.samples if sample.speed_kmh)
    assert 120 <= summary.simulated_s - last_moving <= 121.1
    assert [sample.t_s for sample in summary.samples] == list(range(int(summary.simulated_s) + 1))


def test_the_reckless_driver_is_stopped_before_the_danger_point_and_goes_no_further():
    summary = run(RECORDED, driver="reckless")
    assert modes(summary)[-2:] == [(Level.L2, Mode.TR), (Level.L2, Mode.PT)]
    assert 7200 < summary.end_m < 7300
    assert all(command.clause for command in summary.brakes)


def test_a_heavy_freight_train_needs_no_intervention_either():
    summary = run(replace(RECORDED, train=replace(FREIGHT, max_speed_kmh=100)))
    assert summary.brakes == []
    assert 7100 < summary.end_m < 7200


@pytest.mark.parametrize(
    ("level", "mode"),
    [
        (LevelChoice(Level.L0), Mode.UN),
        (LevelChoice(Level.NTC, 20), Mode.SN),
        (LevelChoice(Level.L1), Mode.SR),
        (LevelChoice(Level.L2), Mode.SR),
        (LevelChoice(Level.L3), Mode.SR),
    ],
)
def test_a_mission_starts_in_every_level(level, mode):
    summary = run(replace(RECORDED, level=level, balises=RECORDED.balises[:8]))
    assert modes(summary)[0] == (level.level, mode)
    assert modes(summary)[-1] == (Level.L2, Mode.FS)
    assert summary.brakes == []


@pytest.mark.parametrize("driver", ["obedient", "reckless"])
def test_both_drivers_hold_40_under_a_national_system(driver):
    balises = (*Group(1, 50).balises(), *Group(2, 600).balises())
    summary = run(Line(name="", level=LevelChoice(Level.NTC, 1), balises=balises), driver=driver)
    assert summary.samples[-1].speed_kmh == max(sample.speed_kmh for sample in summary.samples) == 40
    assert summary.end_m == pytest.approx(603 + 3 + 50, abs=1.2)


@pytest.mark.parametrize("signal_group", [900, 997])
def test_in_level_1_the_driver_draws_up_to_a_clear_signal_and_stops_at_the_next(signal_group):
    summary = run(level_1_line(signal_group))
    assert modes(summary) == [(Level.L1, Mode.SR), (Level.L1, Mode.FS)]
    assert [authority.eoa_m for authority in summary.authorities] == [1000, 1600]
    assert summary.brakes == []
    assert 1550 < summary.end_m < 1600


def test_bits_that_cannot_be_decoded_reach_the_evc():
    line = level_1_line()
    broken = Placed(500, "A0FFFF")
    balises = tuple(sorted((*line.balises, broken), key=lambda balise: balise.position_m))
    delivered = [b.hex for cycle in Journey(replace(line, balises=balises)) for b in cycle.inputs.balises]
    assert broken.hex in delivered


@pytest.mark.parametrize("seed", [1, 2])
def test_with_odometry_errors_the_confidence_interval_holds_the_true_front_end(seed):
    errors, origin = [], None
    for cycle in Journey(RECORDED, odometry_seed=seed):
        position, supervision = cycle.outputs.position, cycle.outputs.supervision
        assert not cycle.outputs.train.service_brake
        if supervision and supervision.eoa_m is not None:
            origin = 5000 - supervision.eoa_m if origin is None else origin
            assert position.min_front_m <= cycle.truth.front_m - origin <= position.max_front_m
            errors.append(abs(cycle.truth.front_m - origin - position.front_m))
    assert max(errors) > 20
    assert 7100 < cycle.truth.front_m < 7200


def test_a_deep_copy_of_a_journey_goes_on_identically():
    journey = Journey(RECORDED, odometry_seed=3)
    assert list(islice(journey, 600))[-1].outputs.mode is Mode.UN  # An authority waits in the buffer.
    twin = copy.deepcopy(journey)
    pairs = list(islice(zip(journey, twin, strict=True), 1200))
    assert all((one.inputs, one.outputs) == (other.inputs, other.outputs) for one, other in pairs)
    assert pairs[-1][0].outputs.mode is Mode.FS


def test_a_monitor_sees_every_cycle_and_a_lasting_fault_is_noted_once():
    times = []

    def slow_zone(inputs, outputs, truth):
        times.append(inputs.time_ms)
        return ["too fast"] if 200 < truth.front_m < 300 or 400 < truth.front_m < 500 else []

    summary = run(level_1_line(), monitors=[slow_zone])
    assert times == list(range(0, 100 * summary.cycles, 100))
    assert [(v.monitor, v.detail, v.position_m // 10) for v in summary.violations] == [
        ("slow_zone", "too fast", 20),
        ("slow_zone", "too fast", 40),
    ]
