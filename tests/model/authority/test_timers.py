"""The timers of sections, end section, overlap and target speed."""

import copy

import pytest

from etcs_spec.vocabulary import Level, Mode
from support.bench import Bench, full_supervision, telegram
from support.packets import balise_authority, national_values, plain_track, radio_authority
from support.track import (
    DOUBT,
    NEVER,
    danger_point,
    described_to,
    end_timer,
    ends,
    overlap,
    release_speed,
    section,
    section_timer,
)


def given(length, level=Level.L2, **variables):
    """A standing train, in the cycle in which this MA is both stamped and received."""
    bench = full_supervision(level, national_values(V_NVREL=3), eoa=100)
    bench.step()
    bench.send(3, radio_authority(length, **variables), T_TRAIN=(bench.time_ms + bench.cycle_ms) // 10)
    return bench


def creep(bench, seconds):
    """Let time pass without a standstill."""
    bench.speed = 0.001
    bench.wait(seconds)
    return ends(bench)


def second_section(seconds, stop=100, **more):
    return {"L_SECTION_k": [section(500), section(500, **section_timer(seconds, stop))], **more}


@pytest.mark.clauses("3.8.3.2", "3.8.4.2.1", "3.8.4.2.2", "EVC-SIMULATOR:10.3.3", "EVC-SIMULATOR:10.3.4")
@pytest.mark.parametrize("end", [danger_point(100, 40), {"V_LOA": 16}])
@pytest.mark.parametrize("level", [Level.L2, Level.L3])
def test_a_section_time_out_withdraws_to_its_entry_with_the_national_release_speed(level, end):
    bench = given(1000, level, **second_section(5, **end))
    assert creep(bench, 5)[0] == 2000
    assert creep(bench, 0.1) == (500, 500)
    assert described_to(bench) == {500}
    assert release_speed(bench) == 15


@pytest.mark.clauses("3.8.4.2.1", "3.8.4.3.1")
@pytest.mark.parametrize(
    ("timer", "after"), [(second_section(5), (500, 500)), ({"V_LOA": 8, "T_LOA": 5}, (1000, 1000))]
)
def test_in_level_2_timers_run_from_the_time_stamp(timer, after):
    bench = full_supervision(Level.L2, eoa=100)
    bench.wait(4)
    bench.send(3, radio_authority(1000, **timer), T_TRAIN=bench.time_ms // 10 - 290)
    assert creep(bench, 2) != after
    assert creep(bench, 0.1) == after


@pytest.mark.clauses("3.8.4.2.1", "3.8.4.3.1")
@pytest.mark.parametrize(
    ("timer", "after"), [(second_section(5), (500, 500)), ({"V_LOA": 8, "T_LOA": 5}, (1000, 1000))]
)
def test_in_level_1_timers_run_from_the_first_balise_whichever_holds_the_ma(timer, after):
    bench = Bench().start()
    bench.run_to(0)
    bench.step(balises=(telegram(1, *plain_track(), balises=2),), move=0)
    bench.speed = 1.0
    bench.wait(2.9)
    bench.step(balises=(telegram(1, balise_authority(1000, **timer), n_pig=1, balises=2),))
    assert creep(bench, 2) != after
    assert creep(bench, 0.1) == after


@pytest.mark.clauses("3.8.4.2.3", "EVC-SIMULATOR:10.3.3")
@pytest.mark.parametrize(("place", "mode"), [(600 + DOUBT - 1, Mode.TR), (600 + DOUBT + 1, Mode.FS)])
def test_a_section_timer_stops_only_once_the_min_safe_front_end_is_past_its_stop_location(place, mode):
    bench = given(1000, **second_section(10))
    bench.run_to(place)
    bench.stop()
    assert bench.wait(10).mode == mode


@pytest.mark.clauses("3.8.4.2.3")
def test_a_new_ma_has_no_timer_for_a_section_that_the_train_has_entered():
    bench = given(5000)
    bench.run_to(700)
    bench.wait(2)
    bench.send(3, radio_authority(1000, **second_section(0)), T_TRAIN=bench.time_ms // 10 - 100)
    assert creep(bench, 1) == (2000, 2000)


@pytest.mark.clauses("3.8.4.2.1", "3.8.4.2.2")
def test_the_timers_of_nearer_sections_run_on_after_a_time_out():
    sections = [section(500), section(500, **section_timer(4, 0)), section(500, **section_timer(NEVER, 0))]
    bench = given(500, L_SECTION_k=sections, **section_timer(2, 0))
    assert [creep(bench, 1.5) for _ in range(3)] == [(2000, 2000), (1500, 1500), (500, 500)]


@pytest.mark.clauses("3.8.4.3.1", "3.8.4.3.2", "3.8.4.5.1", "3.8.4.5.2")
def test_when_its_speed_expires_a_limit_of_authority_becomes_an_end_with_an_svl():
    bench = given(500, V_LOA=16, T_LOA=3, **danger_point(80, 20))
    assert creep(bench, 3) == (500, None)
    assert creep(bench, 0.1) == (500, 580)
    assert described_to(bench) == {580}
    assert release_speed(bench) == 20


@pytest.mark.clauses("3.8.4.3.2")
def test_an_end_of_authority_has_no_speed_to_expire():
    bench = given(500, T_LOA=1)
    creep(bench, 2)
    assert described_to(bench) == {30000}


@pytest.mark.clauses("3.8.3.3", "3.8.4.1.1", "3.8.4.1.2")
@pytest.mark.parametrize("end", [danger_point(100, 40), {"V_LOA": 16}])
def test_the_end_section_timer_starts_at_the_max_safe_front_end_and_withdraws_to_the_train(end):
    bench = given(1000, **end_timer(3, 600), **end)
    bench.run_to(400 - DOUBT - 1)
    assert creep(bench, 4)[0] == 1000
    bench.run_to(400 - DOUBT + 1)
    assert creep(bench, 3)[0] == 1000
    assert creep(bench, 0.1) == pytest.approx((389, 401), abs=0.02)
    assert described_to(bench).pop() == pytest.approx(401, abs=0.02)
    assert (bench.mode, bench.out.supervision.release_kmh) == (Mode.FS, None)


@pytest.mark.clauses("3.8.4.1.3")
@pytest.mark.parametrize(
    ("start", "end"), [(10 + DOUBT - 1, (10, 10 + DOUBT)), (10 + DOUBT + 1, (1000, 1000))]
)
def test_an_end_section_timer_that_should_have_started_already_has_expired(start, end):
    assert ends(given(1000, **end_timer(100, 1000 - start))) == end


@pytest.mark.clauses("3.8.4.1.4", "3.8.4.4.5")
@pytest.mark.parametrize("timer", [lambda t: end_timer(t, 900), lambda t: overlap(200, 0, t, 900)])
def test_a_running_timer_keeps_its_start_and_takes_the_time_out_of_a_new_ma(timer):
    bench = given(1000, **timer(3))
    whole = ends(bench)
    bench.run_to(100 - DOUBT - 1)
    bench.run_to(100 - DOUBT + 1)
    creep(bench, 1.9)
    bench.send(3, radio_authority(1000, **timer(6)))
    assert creep(bench, 4) == whole
    assert creep(bench, 0.1) != whole


@pytest.mark.clauses("3.8.4.1.4", "3.8.4.4.5")
@pytest.mark.parametrize("timer", [end_timer(3, 900), overlap(200, 0, 3, 900)])
def test_it_does_so_too_if_it_starts_in_the_cycle_in_which_the_ma_is_repeated(timer):
    bench = given(1000, **timer)
    whole = ends(bench)
    bench.run_to(100 - DOUBT - 0.5)
    bench.send(3, radio_authority(1000, **timer))  # The train moves on by 0.83 m.
    assert creep(bench, 3) == whole
    assert creep(bench, 0.1) != whole


@pytest.mark.clauses("3.8.5.1")
def test_a_new_ma_ends_the_timers_of_the_old():
    bench = given(1000, **second_section(3, **end_timer(3, 1900)))
    bench.run_to(100)
    bench.send(3, radio_authority(3000, **end_timer(3, 100)))
    assert creep(bench, 4) == (3000, 3000)


@pytest.mark.clauses("3.8.3.3", "3.8.4.4.1", "3.8.4.4.2", "3.8.4.5.1")
@pytest.mark.parametrize(
    ("end", "svl", "release"),
    [(danger_point(50, 10), 1050, 10), ({}, 1000, None), ({"V_LOA": 16}, 1000, None)],
)
def test_an_overlap_time_out_withdraws_the_svl_and_takes_its_release_speed(end, svl, release):
    bench = given(1000, **overlap(200, 40, seconds=3, before_end=600), **end)
    whole = ends(bench)
    bench.run_to(400 - DOUBT - 1)
    bench.stop()
    assert creep(bench, 4) == whole
    bench.run_to(400 - DOUBT + 1)
    assert creep(bench, 3) == whole
    assert creep(bench, 0.1) == (1000, svl)
    assert described_to(bench) == {svl}
    assert release_speed(bench) == release


@pytest.mark.clauses("3.8.4.4.1", "3.8.4.4.3")
def test_a_standstill_ends_an_overlap_whose_timer_has_started_even_an_infinite_one():
    bench = given(1000, **overlap(200, seconds=NEVER, before_end=600))
    bench.run_to(500)
    assert creep(bench, 2) == (1000, 1200)
    bench.stop()
    assert ends(bench) == (1000, 1000)


@pytest.mark.clauses("3.8.4.4.4")
def test_an_overlap_timer_that_should_have_started_already_has_expired_with_the_track_sent_for_it():
    bench = full_supervision(Level.L2)
    bench.run_to(500)
    bench.send(3, radio_authority(1000, **danger_point(50), **overlap(200, 0, 100, 600)), *plain_track())
    assert ends(bench) == (1000, 1050)
    assert described_to(bench) == {1050}


def test_a_copy_of_the_evc_times_out_as_the_original_does():
    bench = given(1000, **second_section(1))
    twin = copy.deepcopy(bench)
    assert [twin.step() for _ in range(15)] == [bench.step() for _ in range(15)]
    assert ends(twin) == (500, 500)
