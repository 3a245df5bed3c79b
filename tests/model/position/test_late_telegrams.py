"""Telegrams that reach the EVC after their stamp, or faster than it evaluates them."""

import pytest
from msgspec import structs

from etcs_model.interfaces.inputs import BaliseTelegram, Inputs, Odometer, Odometry
from etcs_spec.vocabulary import Level, Mode
from support.balises import group, lrbg, to_eoa
from support.bench import CONFIG, full_supervision, telegram
from support.packets import balise_authority, level_order, linking

EXTENSION = balise_authority(2000)


def drive(bench, to, balises, cycles_late):
    """At 10 m a cycle, over {place: telegram}. Each is stamped at its place and handed in later."""
    while bench.position < to:
        bench.time_ms += bench.cycle_ms
        bench.position += 10
        passed = bench.position - 10 * cycles_late
        arrived = tuple(
            BaliseTelegram(bench.time_ms - round(10 * (bench.position - at)), Odometer(at, at, at), bits)
            for at, bits in balises.items()
            if passed - 10 < at <= passed
        )
        odometry = Odometry(bench.odometer(), 1.0, 0.0, 0.0)
        bench.out = bench.evc.step(
            Inputs(time_ms=bench.time_ms, odometry=odometry, train=bench.train, balises=arrived)
        )
    return bench


def expecting(delay_ms, eoa=5000):
    config = structs.replace(CONFIG, balise_delay_ms=delay_ms)
    return full_supervision(Level.L1, linking((408, 2), (2000, 3)), eoa=eoa, config=config)


@pytest.mark.clauses("OPENETCS-API:4.4.1", "OPENETCS-API:4.4.3")
@pytest.mark.parametrize("cycles_late", [0, 1, 3, 5])
def test_a_late_group_is_found_in_its_window_and_counts_from_its_stamp(cycles_late):
    balises = dict(zip((408, 411), group(2, EXTENSION), strict=True))
    bench = drive(expecting(500), 500, balises, cycles_late)
    assert (bench.mode, lrbg(bench), to_eoa(bench)) == (Mode.FS, 2, pytest.approx(2408 - 500))


@pytest.mark.clauses("OPENETCS-API:4.4.1")
def test_a_group_is_missed_once_the_delay_has_passed_beyond_its_window():
    """The window ends at 409 m, which the min safe antenna passes at 421 m. The delay is worth 50 m."""
    bench = expecting(500)
    assert [drive(bench, to, {}, 0).mode for to in (470, 480)] == [Mode.FS, Mode.TR]


@pytest.mark.clauses("A.3.5.2")
@pytest.mark.parametrize(("content", "mode"), [((EXTENSION,), Mode.FS), ((), Mode.TR)])
def test_the_trip_at_the_eoa_waits_for_a_group_that_lies_before_it(content, mode):
    balises = dict(zip((408, 411), group(2, *content), strict=True))
    assert drive(expecting(500, eoa=415), 500, balises, 5).mode == mode


@pytest.mark.clauses("A.3.5.2")
def test_it_waits_for_the_last_of_several_groups_in_one_cycle():
    bench = full_supervision(eoa=415)
    bench.run_to(400, kmh=1)
    balises = {401 + n: telegram(2 + n) for n in range(4)} | {406: telegram(6, EXTENSION)}
    assert (drive(bench, 500, balises, 0).mode, lrbg(bench)) == (Mode.FS, 6)


@pytest.mark.clauses("A.3.5.2")
@pytest.mark.parametrize(("content", "level"), [((level_order(900, Level.L0),), Level.L1), ((), Level.L0)])
def test_so_does_a_level_transition_which_that_group_may_put_off(content, level):
    bench = expecting(500)
    bench.pass_group(9, level_order(395, Level.L0), at=20, linked=False)
    balises = dict(zip((408, 411), group(2, *content), strict=True))
    assert [drive(bench, to, balises, 5).level for to in (443, 503)] == [Level.L1, level]
