"""Telegrams that reach the EVC after their stamp, or faster than it evaluates them."""

import pytest
from msgspec import structs

from etcs_model.interfaces.inputs import BaliseTelegram, Inputs, Odometer, Odometry
from etcs_spec.driver.dialogue import Choice
from etcs_spec.vocabulary import Level, Mode
from support import packets, texts, track
from support.balises import group, lrbg, to_eoa
from support.bench import CONFIG, Bench, full_supervision, telegram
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


def over_group(bench, *content, cycles_late=5, to=500):
    """The outputs of each cycle, up to a place and over a group at 408 m."""
    balises, seen = dict(zip((408, 411), group(2, *content), strict=True)), []
    while bench.position < to:
        seen.append(drive(bench, bench.position + 1, balises, cycles_late).out)
    return seen


def delayed():
    return structs.replace(CONFIG, balise_delay_ms=500)


def national(**variables):
    return packets.national_values(V_NVALLOWOVTRP=40, **variables)


# What is due once the front end is at 430 m, what calls it off, and how it shows.
DUE = {
    "mode profile": (
        track.mode_profile(track.mode_area(430 + track.DOUBT, 500)),
        EXTENSION,
        lambda out: out.mode == Mode.OS,
    ),
    "text": (texts.plain(D_TEXTDISPLAY=430), balise_authority(15), lambda out: bool(out.dmi.texts)),
    "track condition": (
        track.conditions((430 + track.DOUBT, 500, 3)),
        track.lifted(68, 0),
        lambda out: any(order.stage == "active" for order in out.track_orders),
    ),
    "national values": (
        national(D_VALIDNV=430),
        national(D_VALIDNV=900),
        lambda out: Choice.OVERRIDE in out.dmi.offered,
    ),
    "level acknowledgement": (
        level_order(900, Level.L0, acknowledgement=470 - track.DOUBT),
        level_order(900, Level.L1),
        lambda out: out.dmi.acknowledge is not None,
    ),
}


@pytest.mark.clauses("A.3.5.2")
@pytest.mark.parametrize("called_off", [False, True])
@pytest.mark.parametrize("action", DUE)
def test_no_action_is_begun_that_a_late_group_calls_off(action, called_off):
    given, instead, shows = DUE[action]
    bench = full_supervision(Level.L1, given, config=delayed())
    seen = over_group(bench, *[instead] * called_off)
    assert any(map(shows, seen)) != called_off


@pytest.mark.clauses("A.3.5.2")
def test_an_override_does_not_run_out_before_a_late_order_to_stop_is_read():
    bench = full_supervision(Level.L1, packets.national_values(D_NVOVTRP=410), config=delayed())
    bench.select(Choice.OVERRIDE)
    last = over_group(bench, packets.packet(137, Q_SRSTOP=0))[-1]
    assert (last.mode, last.dmi.override) == (Mode.SR, False)


@pytest.mark.clauses("A.3.5.2", "3.8.4.1.3")
def test_a_timer_whose_start_lay_ahead_of_a_late_group_runs_and_has_not_expired():
    """It starts with the front end at 430 m. Its 2 s count from the first balise, so end at 608 m."""
    bench = full_supervision(config=delayed())
    ma = balise_authority(2000, **track.end_timer(2, 2408 - 430 - track.DOUBT))
    assert over_group(bench, ma, to=600)[-1].supervision.eoa_m == pytest.approx(2408)
    assert drive(bench, 610, {}, 0).out.supervision.eoa_m == pytest.approx(610)


@pytest.mark.clauses("A.3.5.2")
def test_what_an_early_telegram_orders_for_its_own_place_does_not_wait():
    bench = Bench(delayed(), position=0).start()
    area = track.mode_profile(track.mode_area(0, 500))
    seen = over_group(bench, EXTENSION, area, *packets.plain_track(), cycles_late=0)
    assert {out.mode for out in seen} == {Mode.SR, Mode.OS}
