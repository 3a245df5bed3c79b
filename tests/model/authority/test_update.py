"""A new MA, a shorter one, and the RBC's request to shorten."""

import pytest

from etcs_spec.modes.stored_data import Data
from etcs_spec.vocabulary import Level
from support.bench import full_supervision
from support.packets import END, gradient, national_values, radio_authority, static_speed, tsr
from support.track import (
    adhesion,
    axle_load,
    axle_loads,
    conditions,
    crossing,
    danger_point,
    described_to,
    ends,
    mode_area,
    mode_profile,
    overlap,
    stop_ahead,
    stored,
    stretches,
)


@pytest.mark.clauses("3.8.5.1")
def test_a_new_ma_replaces_all_of_the_old():
    bench = full_supervision(Level.L2, eoa=1000, authority=danger_point(50, 15) | overlap(200, 25))
    bench.send(3, radio_authority(3000))
    assert ends(bench) == (3000, 3000)
    assert described_to(bench) == {30000}


@pytest.mark.clauses("3.8.5.1.3", "3.8.5.1.4", "3.8.5.2.4", "3.7.3.3", "EVC-SIMULATOR:10.3.1")
@pytest.mark.parametrize(
    ("old", "new", "kept_to"),
    [
        (danger_point(100), radio_authority(2000, **danger_point(99)), 2099),
        (danger_point(100), radio_authority(1500, **danger_point(600)), 30000),
        (danger_point(100), radio_authority(2050), 2050),
        (danger_point(100), radio_authority(500, V_LOA=8), 30000),
        ({"V_LOA": 8}, radio_authority(4000, **danger_point(100)), 4100),
        ({"V_LOA": 8}, radio_authority(500, V_LOA=8), 30000),
    ],
)
def test_only_a_closer_svl_or_one_after_a_limit_of_authority_deletes_the_track_beyond_it(old, new, kept_to):
    bench = full_supervision(Level.L2, eoa=2000, authority=old)
    bench.send(3, new)
    assert described_to(bench) == {kept_to}


@pytest.mark.clauses("A.3.4.1.3", "3.7.3.3", "3.8.5.1.3", "EVC-SIMULATOR:10.3.5")
def test_a_shortening_cuts_the_description_but_not_tsrs_crossings_or_adhesion():
    cut = axle_loads(axle_load(900, 200, {0: 80})), conditions((900, 200, 6)), national_values(D_VALIDNV=1001)
    bench = full_supervision(Level.L2, *cut, tsr(1500, 100, 40), crossing(1500, 100), adhesion(1500, 100))
    bench.send(3, radio_authority(1000))
    for name in (Data.AXLE_LOAD_SPEED, Data.TRACK_CONDITIONS):
        assert stretches(bench, name) == [(900, 1000)]
    for name in (Data.TSR, Data.LEVEL_CROSSINGS, Data.TRACK_ADHESION):
        assert stretches(bench, name) == [(1500, 1600)]
    assert stored(bench, Data.ANNOUNCED_NATIONAL_VALUES) is None


@pytest.mark.clauses("3.8.5.1.3", "3.7.2.3")
def test_after_a_shortening_an_extension_needs_its_track_description_again():
    bench = full_supervision(Level.L2)
    bench.send(3, radio_authority(1000))
    bench.send(3, radio_authority(2000))
    assert ends(bench) == (1000, 1000)
    bench.send(3, radio_authority(2000), static_speed((1000, 80), (2000, END)), gradient((1000, 0)))
    assert ends(bench) == (2000, 2000)


def request(bench, *content):
    stamp = bench.time_ms // 10 + 3
    bench.send(9, *content, T_TRAIN=stamp)
    bench.wait()
    answers = [each.header for each in bench.sent if each.header["NID_MESSAGE"] in (137, 138)]
    assert [each["T_TRAIN_2"] for each in answers] == [stamp]
    return answers[0]["NID_MESSAGE"]


@pytest.mark.clauses("3.8.6.1", "3.8.6.2", "EVC-SIMULATOR:10.3.1")
def test_a_request_to_shorten_is_granted_to_a_train_that_need_not_brake_for_it_yet():
    bench = full_supervision(Level.L2)
    bench.run_to(100, kmh=100)
    assert (
        request(bench, radio_authority(3000, **danger_point(50)), mode_profile(mode_area(2500, 100))) == 137
    )
    assert (ends(bench), described_to(bench), stop_ahead(bench)) == ((3000, 3050), {3050}, (2500, None))


@pytest.mark.clauses("3.8.6.1")
def test_it_is_refused_past_the_indication_limit_and_the_old_ma_stays():
    bench = full_supervision(Level.L2, mode_profile(mode_area(4000, 100)))
    bench.run_to(100, kmh=100)
    assert request(bench, radio_authority(600)) == 138
    assert (ends(bench), described_to(bench), stop_ahead(bench)) == ((5000, 5000), {30000}, (4000, None))


@pytest.mark.clauses("3.8.6.1")
def test_it_is_refused_past_the_indication_limit_of_the_start_of_its_mode_profile():
    bench = full_supervision(Level.L2)
    bench.run_to(100, kmh=100)
    assert request(bench, radio_authority(3000), mode_profile(mode_area(600, 100))) == 138
    assert (ends(bench), bench.out.supervision.monitoring, bench.braking) == ((5000, 5000), "CSM", False)


@pytest.mark.clauses("3.8.6.1")
def test_the_rbc_is_told_of_a_request_that_is_not_accepted_at_all():
    bench = full_supervision(Level.L2)
    bench.send(15, NID_EM=1, Q_SCALE=1, D_REF=0, Q_DIR=2, D_EMERGENCYSTOP=4000)
    assert request(bench, radio_authority(3000)) == 138
    assert ends(bench) == (4000, 4000)


@pytest.mark.clauses("3.8.6.1")
def test_a_request_to_shorten_for_the_other_direction_is_answered_as_rejected():
    bench = full_supervision(Level.L2)
    bench.send(9, radio_authority(3000, Q_DIR=0))
    bench.wait()
    assert (len(bench.messages(137)), len(bench.messages(138)), ends(bench)) == (0, 1, (5000, 5000))
