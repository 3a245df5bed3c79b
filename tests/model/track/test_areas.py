"""Adhesion, track conditions, and how long the track behind the train is kept."""

import pytest

from etcs_spec.modes.stored_data import Data
from etcs_spec.track.description import TrackCondition
from etcs_spec.vocabulary import Level
from support.bench import full_supervision
from support.packets import gradient, national_values, static_speed, tsr
from support.track import (
    DOUBT,
    adhesion,
    axle_load,
    axle_loads,
    ceiling,
    conditions,
    crossing,
    lifted,
    listed,
    stored,
    stretches,
)

HORN, RADIO_HOLE, NO_REGENERATIVE_BRAKE = 2, 4, 6
TRAIN_LENGTH = 200


@pytest.mark.clauses(
    "3.18.4.6.2.1", "3.18.4.6.2.2", "3.18.4.6.3", "3.18.4.6.4", "3.7.3.1", "EVC-SIMULATOR:10.3.1"
)
def test_the_rail_is_slippery_only_where_the_latest_information_says_so():
    bench = full_supervision(Level.L2, adhesion(500, 2000))
    bench.send(24, adhesion(1000, 100, slippery=False), national_values(Q_NVDRIVER_ADHES=0))
    assert [bench.run_to(place).dmi.slippery for place in (400, 700, 1500)] == [False, True, False]


@pytest.mark.clauses("3.7.3.1", "3.7.3.2")
def test_track_conditions_of_all_types_are_replaced_and_lifted_together():
    first = conditions((500, 1000, NO_REGENERATIVE_BRAKE), (100, 100, HORN), (1000, 100, HORN))
    bench = full_supervision(Level.L2, first)
    bench.send(24, conditions((1000, 800, RADIO_HOLE)))
    assert stretches(bench, Data.TRACK_CONDITIONS) == [(500, 1000), (1000, 1800)]
    assert stretches(bench, Data.DRIVER_TRACK_CONDITIONS) == [(600, 700)]
    bench.send(24, lifted(68, 650))
    assert stretches(bench, Data.TRACK_CONDITIONS) == [(500, 650)]
    assert stretches(bench, Data.DRIVER_TRACK_CONDITIONS) == [(600, 650)]


@pytest.mark.clauses("3.7.3.1")
def test_each_value_of_m_trackcond_is_the_condition_of_chapter_7():
    bench = full_supervision(Level.L2, conditions(*((100, 50, code) for code in range(11))))
    for_the_driver = [each.value for each in stored(bench, Data.DRIVER_TRACK_CONDITIONS).segments]
    assert for_the_driver == ["non_stopping_area", "tunnel_stopping_area", "sound_horn"]
    assert [each.value for each in stored(bench, Data.TRACK_CONDITIONS).segments] == [
        TrackCondition.LOWER_PANTOGRAPH,
        TrackCondition.RADIO_HOLE,
        TrackCondition.AIR_TIGHTNESS,
        TrackCondition.NO_REGENERATIVE_BRAKE,
        TrackCondition.NO_EDDY_CURRENT_SERVICE_BRAKE,
        TrackCondition.NO_MAGNETIC_SHOE_BRAKE,
        TrackCondition.MAIN_POWER_SWITCH_OFF,
        TrackCondition.NO_EDDY_CURRENT_EMERGENCY_BRAKE,
    ]


@pytest.mark.clauses("A.3.6.1.1", "A.3.6.2.1")
def test_restrictions_gradients_and_adhesion_are_kept_until_300_m_behind_the_min_safe_rear_end():
    track = static_speed((0, 100), (500, 120)), gradient((0, 1), (500, 2))
    more = (
        tsr(400, 100, 60),
        axle_loads(axle_load(400, 100, {0: 80})),
        adhesion(400, 100),
        crossing(480, kmh=40),
    )
    names = (Data.STATIC_SPEED, Data.GRADIENT, Data.TSR, Data.AXLE_LOAD_SPEED, Data.TRACK_ADHESION)
    bench = full_supervision(Level.L2, *more, track=track)
    last_use = 500 + 300 + TRAIN_LENGTH + DOUBT
    bench.run_to(last_use - 1)
    assert {stretches(bench, name)[0][1] for name in (*names, Data.LEVEL_CROSSINGS)} == {500}
    bench.run_to(last_use + 1)
    assert [len(stretches(bench, name)) for name in (*names, Data.LEVEL_CROSSINGS)] == [1, 1, 0, 0, 0, 0]


@pytest.mark.clauses("A.3.6.2.1")
def test_a_train_that_rolls_back_meets_the_restriction_again():
    bench = full_supervision(Level.L2, tsr(400, 100, 60))
    bench.run_to(900)
    bench.run_to(450)
    assert ceiling(bench) == 60


@pytest.mark.clauses("A.3.6.1.1")
def test_a_track_condition_is_dropped_once_the_min_safe_rear_end_has_left_it():
    bench = full_supervision(Level.L2, conditions((400, 100, NO_REGENERATIVE_BRAKE)))
    bench.run_to(500 + TRAIN_LENGTH + DOUBT - 1)
    assert stretches(bench, Data.TRACK_CONDITIONS) == [(400, 500)]
    bench.run_to(500 + TRAIN_LENGTH + DOUBT + 1)
    assert stretches(bench, Data.TRACK_CONDITIONS) == []


@pytest.mark.clauses("3.7.3.1", "A.3.6.2.1", "7.5.1.129")
def test_big_metal_masses_are_replaced_from_the_first_new_area_and_kept_300_m_behind():
    area = {"D_TRACKCOND": 40, "L_TRACKCOND": 20}
    bench = full_supervision(Level.L1, listed(67, area, area, Q_SCALE=2))
    assert stretches(bench, Data.BIG_METAL_MASSES) == [(400, 600), (800, 1000)]
    bench.pass_group(2, listed(67, {"D_TRACKCOND": 4000, "L_TRACKCOND": 500}, Q_SCALE=0), at=100)
    assert stretches(bench, Data.BIG_METAL_MASSES) == [(400, 500), (500, 550)]
    bench.run_to(520 + 300 + TRAIN_LENGTH + DOUBT)
    assert stretches(bench, Data.BIG_METAL_MASSES) == [(500, 550)]
