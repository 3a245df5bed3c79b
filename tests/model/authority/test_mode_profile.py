"""How a mode profile is stored, replaced and supervised before its mode begins."""

import math

import pytest

from etcs_spec.modes.stored_data import Data
from etcs_spec.vocabulary import Level, Mode, etcs_id
from support.bench import full_supervision
from support.packets import COUNTRY, packet, radio_authority
from support.track import (
    DOUBT,
    LIMITED_SUPERVISION,
    ON_SIGHT,
    SHUNTING,
    danger_point,
    mode_area,
    mode_profile,
    stop_ahead,
    stored,
    stretches,
)


@pytest.mark.clauses("5.7.3.4", "5.9.3.5", "5.19.3.5")
@pytest.mark.parametrize("mode", [ON_SIGHT, SHUNTING, LIMITED_SUPERVISION])
@pytest.mark.parametrize(("svl", "distance"), [(False, 100), (True, 100 - DOUBT)])
def test_the_start_of_an_area_is_an_eoa_without_release_speed_whatever_q_mamode_says(mode, svl, distance):
    profile = mode_profile(mode_area(1000, 200, mode, svl=svl))
    state = (
        full_supervision(Level.L2, profile, authority=danger_point(100, 40)).run_to(900, kmh=40).supervision
    )
    assert (state.target_kmh, state.release_kmh) == (0, None)
    assert state.target_distance_m == pytest.approx(distance)


@pytest.mark.clauses("5.9.3.5")
def test_it_is_one_no_longer_once_the_mode_has_changed_nor_is_that_of_the_area_being_left():
    areas = mode_area(100, 900, LIMITED_SUPERVISION), mode_area(900, 200, ON_SIGHT, window=300)
    bench = full_supervision(Level.L2, mode_profile(*areas))
    bench.run_to(100, kmh=20)
    bench.acknowledge()
    bench.run_to(800, kmh=20)
    assert (bench.mode, stop_ahead(bench)) == (Mode.LS, (1000, None))
    bench.acknowledge()
    bench.run_to(1100, kmh=20)
    assert (bench.mode, stop_ahead(bench), bench.braking) == (Mode.OS, None, False)


@pytest.mark.clauses("3.12.4.1", "3.12.4.2", "3.12.4.5", "3.12.4.6")
def test_an_area_begins_at_the_max_safe_front_end_and_ends_at_the_min_safe_one():
    bench = full_supervision(Level.L2, mode_profile(mode_area(500, 200)))
    places = (500 - DOUBT - 1, 500 - DOUBT + 1, 700 + DOUBT - 1, 700 + DOUBT + 1)
    assert [bench.run_to(place, kmh=20).mode for place in places] == [Mode.FS, Mode.OS, Mode.OS, Mode.FS]
    assert stretches(bench, Data.MODE_PROFILE) == []


@pytest.mark.clauses("3.12.4.2")
def test_the_length_of_a_shunting_area_is_ignored_and_another_may_be_infinite():
    profile = mode_profile(mode_area(500, 32767), mode_area(500, 10, SHUNTING))
    assert stretches(full_supervision(Level.L2, profile), Data.MODE_PROFILE) == [
        (500, math.inf),
        (1000, math.inf),
    ]


@pytest.mark.clauses("3.7.1.1", "3.12.4.3")
def test_each_new_ma_deletes_the_profile():
    bench = full_supervision(Level.L2, mode_profile(mode_area(500, 200)))
    bench.send(3, radio_authority(5000), mode_profile(mode_area(900, 200)))
    assert stretches(bench, Data.MODE_PROFILE) == [(900, 1100)]
    bench.send(3, radio_authority(5000))
    assert bench.run_to(1000).mode == Mode.FS


def groups(*turns):
    return packet(49, Q_NEWCOUNTRY_k=[{"Q_NEWCOUNTRY": int("NID_C" in turn), **turn} for turn in turns])


@pytest.mark.clauses("3.12.4.4", "OPENETCS-ARCHITECTURE:4.2.7")
def test_a_new_shunting_profile_replaces_or_deletes_the_list_of_groups():
    shunting = mode_profile(mode_area(500, 0, SHUNTING))
    bench = full_supervision(Level.L2, shunting, groups({"NID_BG": 3}))
    bench.send(
        3, radio_authority(4000), shunting, groups({"NID_BG": 4}, {"NID_C": 8, "NID_BG": 5}, {"NID_BG": 6})
    )
    assert stored(bench, Data.SHUNTING_BALISES) == (etcs_id(COUNTRY, 4), etcs_id(8, 5), etcs_id(8, 6))
    bench.send(3, radio_authority(4000), shunting)
    assert stored(bench, Data.SHUNTING_BALISES) is None
