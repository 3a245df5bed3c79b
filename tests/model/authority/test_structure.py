"""What a movement authority is made of, and when it is complete enough to be taken."""

import pytest

from etcs_spec.vocabulary import Level, Mode, etcs_id
from support.bench import Bench, full_supervision
from support.packets import (
    COUNTRY,
    END,
    balise_authority,
    gradient,
    linking,
    national_values,
    radio_authority,
    static_speed,
)
from support.track import (
    danger_point,
    ends,
    mode_area,
    mode_profile,
    overlap,
    release_speed,
    section,
    stop_ahead,
)


@pytest.mark.clauses("3.8.1.1", "3.8.3.1", "3.8.3.2", "3.8.3.6", "3.8.3.9")
@pytest.mark.parametrize("level", [Level.L1, Level.L2])
def test_the_eoa_lies_at_the_sum_of_the_sections(level):
    bench = full_supervision(level, eoa=300, authority={"L_SECTION_k": [section(1000), section(700)]})
    assert ends(bench) == (2000, 2000)


@pytest.mark.clauses("3.8.3.6", "3.8.3.9")
def test_the_first_section_counts_from_the_group_that_sends_it_or_that_the_rbc_names():
    bench = full_supervision(Level.L1)
    bench.pass_group(2, balise_authority(6000), at=400)
    assert ends(bench) == (6400, 6400)
    bench = full_supervision(Level.L2)
    bench.pass_group(2, at=400)
    bench.send(3, radio_authority(6000), NID_LRBG=etcs_id(COUNTRY, 1))
    assert ends(bench) == (6000, 6000)


@pytest.mark.clauses("3.8.1.1", "3.8.3.3", "3.8.4.5.1")
@pytest.mark.parametrize(
    ("end", "svl", "release"),
    [
        ({}, 500, None),
        (danger_point(50, 15), 550, 15),
        (overlap(200, 25), 700, 25),
        (danger_point(50, 15) | overlap(200, 25), 700, 25),
        (danger_point(50) | {"V_RELEASEDP": 127}, 550, 35),
        (overlap(200) | {"V_RELEASEOL": 127}, 700, 35),
    ],
)
def test_the_svl_and_its_release_speed_are_the_overlaps_or_else_the_danger_points(end, svl, release):
    bench = full_supervision(Level.L2, national_values(V_NVREL=7), eoa=500, authority=end)
    assert ends(bench) == (500, svl)
    assert release_speed(bench) == release


@pytest.mark.clauses("3.8.1.1")
def test_a_release_speed_that_the_on_board_calculates_grows_with_the_room_beyond_the_eoa():
    near, far = (danger_point(room) | {"V_RELEASEDP": 126} for room in (100, 300))
    speeds = [release_speed(full_supervision(Level.L2, eoa=500, authority=end)) for end in (near, far)]
    assert 0 < speeds[0] < speeds[1]


@pytest.mark.clauses("3.8.1.1", "3.8.4.5.2")
def test_a_limit_of_authority_has_a_target_speed_and_no_svl():
    bench = full_supervision(Level.L2, eoa=1000, authority={"V_LOA": 12} | danger_point(50, 15))
    assert ends(bench) == (1000, None)
    assert bench.run_to(900, kmh=60).supervision.target_kmh == pytest.approx(60)


def speeds_to(end, start=0):
    return static_speed((start, 160), (end, END))


def gradients_to(end, start=0):
    return gradient((start, 0), (end, END))


@pytest.mark.clauses("3.7.1.1", "3.7.2.3")
@pytest.mark.parametrize(
    ("track", "mode"),
    [
        ((speeds_to(1200), gradients_to(1200)), Mode.FS),
        ((speeds_to(1199), gradients_to(1200)), Mode.SR),
        ((speeds_to(1200), gradients_to(1199)), Mode.SR),
        ((speeds_to(1200, start=20), gradients_to(1200)), Mode.SR),
        ((speeds_to(1200),), Mode.SR),
        ((gradients_to(1200),), Mode.SR),
    ],
)
def test_speed_and_gradient_must_reach_from_the_front_end_to_the_svl(track, mode):
    bench = Bench().start()
    bench.pass_group(1, balise_authority(1000, **danger_point(50), **overlap(200)), *track, at=0)
    assert bench.wait().mode == mode


@pytest.mark.clauses("3.7.1.1", "3.7.2.3")
@pytest.mark.parametrize(("resumes", "eoa"), [(2000, 3000), (2001, 1000)])
def test_stored_and_new_profiles_cover_together_but_a_gap_rejects_the_ma_and_its_mode_profile(resumes, eoa):
    bench = full_supervision(Level.L2, eoa=1000, track=(speeds_to(2000), gradients_to(9000)))
    bench.send(3, radio_authority(3000), speeds_to(3000, resumes), mode_profile(mode_area(800, 100)))
    assert ends(bench) == (eoa, eoa)
    assert (stop_ahead(bench) is not None) == (eoa == 3000)


@pytest.mark.clauses("3.7.2.3")
@pytest.mark.parametrize(("loa", "end"), [(2000, (2000, None)), (2001, (1000, 1000))])
def test_a_limit_of_authority_must_be_covered_too(loa, end):
    bench = full_supervision(Level.L2, eoa=1000, track=(speeds_to(2000), gradients_to(2000)))
    bench.send(3, radio_authority(loa, V_LOA=8, **danger_point(100)))
    assert ends(bench) == end


@pytest.mark.clauses("3.7.2.3", "3.8.5.1.3")
@pytest.mark.parametrize("tenths", range(1001, 1010))
def test_one_place_counted_from_two_groups_is_neither_a_gap_nor_a_shortening(tenths):
    link = linking((tenths, 2), Q_SCALE=0)
    track = static_speed((0, 160), (20003, END), Q_SCALE=0), gradients_to(9000)
    bench = full_supervision(Level.L2, link, eoa=20003, authority={"Q_SCALE": 0}, track=track, position=-10.3)
    bench.pass_group(2, at=tenths / 10)
    before = len(bench.events)
    bench.send(3, radio_authority(20003 - tenths, Q_SCALE=0))
    assert {event.kind for event in bench.events[before:]} <= {"accepted", "radio"}
