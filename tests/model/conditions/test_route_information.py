"""The geographical position, track ahead free, the antenna's alarm and the clock."""

import pytest

from etcs_model.interfaces.inputs import Cab, Clock, ColdMovement
from etcs_spec.driver.dialogue import Choice
from etcs_spec.vocabulary import Level, Mode, SystemVersion
from support import packets
from support.bench import Bench, full_supervision, telegram
from support.packets import scaled

clauses = pytest.mark.clauses
NO_MORE = 16777215


def kilometres(*references):
    first, *rest = (
        {"Q_NEWCOUNTRY": 0, "NID_BG": group, "D_POSOFF": offset, "Q_MPOSITION": same, "M_POSITION": value}
        for group, offset, same, value in references
    )
    return scaled(79, **first, Q_NEWCOUNTRY_k=rest)


def metres(bench):
    if Choice.SHOW_POSITION in bench.out.dmi.offered:
        bench.step(move=0.0)
        bench.speed = 0.0
        bench.select(Choice.SHOW_POSITION)
    return bench.out.dmi.geographical_m


def at(bench, *places):
    return [bench.run_to(place) and metres(bench) for place in places]


@clauses(
    "3.6.6.1",
    "3.6.6.2",
    "3.6.6.4",
    "3.6.6.4.2",
    "3.6.6.5",
    "3.6.6.10",
    "A.3.5.1",
    "EVC-SIMULATOR:9.3.10",
    "OPENETCS-ARCHITECTURE:4.2.11.5",
)
@pytest.mark.parametrize("version", [SystemVersion(1, 0), SystemVersion(2, 0)])
def test_the_position_is_shown_on_request_from_the_offset_on(version):
    bench = full_supervision(Level.L1, kilometres((1, 100, 1, 42000)), version=version)
    assert at(bench, 99) == [None]
    assert bench.run_to(100.4).dmi.geographical_m is None
    assert at(bench, 100.4, 99, 350.2) == [42000, 41999, 42250]
    assert bench.select(Choice.HIDE_POSITION).dmi.geographical_m is None


@clauses("3.6.6.3", "3.6.6.9", "3.6.6.9.1")
def test_a_reference_applies_until_the_next_an_order_to_stop_or_zero():
    bench = full_supervision(Level.L2, kilometres((1, 0, 1, 1000), (1, 50, 1, 7), (2, 0, 1, 7)))
    bench.send(24, kilometres((3, 0, 1, 100), (4, 0, 1, 5000), (4, 100, 1, NO_MORE)))
    bench.pass_group(2, at=100)
    assert at(bench, 150) == [1150]
    bench.pass_group(3, at=200, reverse=True, linked=False)
    assert at(bench, 250, 300.5, 299.5) == [50, None, None]
    bench.pass_group(4, at=400)
    assert at(bench, 499, 501) == [5099, None]


@clauses("3.6.6.4.1", "3.6.6.7")
def test_the_latest_reported_group_counts_and_one_without_orientation_does_not():
    bench = full_supervision(Level.L2)
    bench.pass_group(2, at=100)
    bench.send(24, kilometres((2, 0, 0, 9000), (1, 150, 1, 1000), (3, 0, 1, 77)))
    assert at(bench, 200) == [8900]
    bench.step(balises=(telegram(3),))
    assert at(bench, 300) == [8800]


@clauses("3.6.6.4", "3.6.3.1.3.1")
def test_a_train_of_unknown_position_takes_references_ahead_that_name_their_country():
    bench = Bench().start(Level.L2)
    first = {"Q_NEWCOUNTRY": 0, "NID_BG": 1, "D_POSOFF": 0, "Q_MPOSITION": 1, "M_POSITION": 7}
    second = first | {"Q_NEWCOUNTRY": 1, "NID_C": packets.COUNTRY, "NID_BG": 2, "M_POSITION": 5000}
    bench.send(24, scaled(79, **first, Q_NEWCOUNTRY_k=[second]))
    bench.pass_group(1, at=0)
    assert at(bench, 50) == [None]
    bench.pass_group(2, at=100)
    assert at(bench, 150) == [5050]


@clauses("3.6.6.4", "3.6.6.4.2")
def test_references_that_wait_for_the_border_count_from_groups_passed_meanwhile():
    bench = Bench().start(Level.NTC)
    route = packets.level_order(300, Level.L1), packets.balise_authority(3000), *packets.plain_track()
    bench.pass_group(1, *route, kilometres((1, 0, 1, 1000), (2, 300, 1, 8000)), at=0)
    bench.pass_group(2, at=100)
    bench.pass_group(3, at=200)
    assert at(bench, 350, 450) == [1350, 8050]


@clauses("3.6.6.4.3")
def test_a_change_of_cab_keeps_only_the_reference_that_applies():
    bench = full_supervision(Level.L1, kilometres((1, 0, 1, 1000), (1, 101, 1, 7)))
    assert at(bench, 100) == [1100]
    bench.stop()
    bench.signal(cab=Cab.B)
    bench.wait()
    assert at(bench, 99, 101.4) == [1099, 1101]


def ask(bench, start, length):
    return bench.send(34, Q_SCALE=1, D_REF=0, Q_DIR=1, D_TAFDISPLAY=start, L_TAFDISPLAY=length)


def under_the_rbc(mode):
    bench = Bench().start(Level.L2)
    bench.pass_group(1, at=0, kmh=20)
    if mode != Mode.SR:
        area = {"D_MAMODE": 0, "M_MAMODE": 0 if mode == Mode.OS else 2, "V_MAMODE": 127, "L_MAMODE": 2000}
        profile = scaled(80, **area, L_ACKMAMODE=0, Q_MAMODE=0)
        bench.send(3, packets.radio_authority(3000), profile, *packets.plain_track())
        bench.acknowledge()
    assert bench.mode == mode
    return bench


def asked(bench, *places):
    return [bench.run_to(place, 20).dmi.track_ahead_free for place in places]


@clauses(
    "3.15.5.1",
    "3.15.5.2",
    "3.15.5.3",
    "3.15.5.4",
    "4.4.11.1.9",
    "4.4.12.1.5",
    "4.4.19.1.5",
    "A.3.5.1",
    "EVC-SIMULATOR:5.3.4",
    "OPENETCS-ARCHITECTURE:4.2.11.3",
    "OPENETCS-ARCHITECTURE:4.2.11.5",
)
@pytest.mark.parametrize("mode", [Mode.SR, Mode.OS, Mode.LS])
def test_the_driver_grants_track_ahead_free_once(mode):
    bench = under_the_rbc(mode)
    ask(bench, 100, 100)
    bench.select(Choice.TRACK_AHEAD_FREE)
    assert (asked(bench, 99.5, 100.5, 99.5), bench.messages(149)) == ([False, True, True], [])
    bench.stop()
    assert not bench.select(Choice.TRACK_AHEAD_FREE).dmi.track_ahead_free
    assert asked(bench, 150) == [False]
    (granted,) = bench.messages(149)
    assert granted.packets[0]["NID_LRBG"] == bench.lrbg


@clauses("3.15.5.5", "3.15.5.6", "EVC-SIMULATOR:5.3.4")
def test_a_request_is_replaced_and_lapses_without_consequence():
    bench = under_the_rbc(Mode.SR)
    ask(bench, 50, 500)
    ask(bench, 100, 100)
    assert asked(bench, 60, 199, 200.5, 199.5) == [False, True, False, False]
    assert (bench.mode, bench.braking, bench.messages(149)) == (Mode.SR, False, [])


@clauses("3.12.1.2.1.2", "EVC-SIMULATOR:4.3.4", "EVC-SIMULATOR:4.3.7")
@pytest.mark.parametrize(("place", "mode"), [(487, Mode.SF), (489, Mode.FS), (611, Mode.FS), (613, Mode.SF)])
def test_an_alarm_is_ignored_where_the_antenna_may_be_over_announced_metal(place, mode):
    bench = full_supervision(Level.L1, scaled(67, D_TRACKCOND=500, L_TRACKCOND=100))
    bench.run_to(place, stride=100)
    bench.stop()
    assert bench.diagnose(balise_alarm=True).mode == mode


@clauses("3.15.7.2")
def test_in_level_0_an_alarm_may_last_for_300_m():
    bench = Bench(position=0).start(Level.L0)
    bench.diagnose(balise_alarm=True)
    bench.run_to(250)
    bench.stop()
    bench.diagnose()
    bench.diagnose(balise_alarm=True)
    assert [bench.run_to(place).mode for place in (550, 551)] == [Mode.UN, Mode.SF]


@clauses("4.4.18.1.11")
def test_in_reversing_an_alarm_is_ignored():
    area = scaled(138, D_STARTREVERSE=0, L_REVERSEAREA=1000), scaled(139, D_REVERSE=2000, V_REVERSE=8)
    bench = full_supervision(Level.L1, *area)
    bench.run_to(600, stride=100)
    bench.stop()
    bench.signal(controller=type(bench.train.controller).BACKWARD)
    bench.acknowledge()
    bench.diagnose(balise_alarm=True)
    assert bench.run_to(200, 20, stride=50).mode == Mode.RV


@clauses("3.18.5.1", "3.18.5.2")
def test_the_driver_is_shown_the_local_time():
    bench = full_supervision()
    assert (bench.out.utc, bench.out.dmi.local_time) == (None, None)
    bench.clock = Clock(1_000_000_000_000 - bench.time_ms, local_offset_min=-120)
    out = bench.wait(2)
    assert (out.utc, out.dmi.local_time) == ("2001-09-09T01:46:42", "2001-09-08T23:46:42")
    bench.clock = Clock(10**30)
    assert bench.step().utc is None


@clauses("3.15.8.2")
@pytest.mark.parametrize("seen", ColdMovement)
def test_the_level_is_trusted_after_power_off_only_if_the_engine_has_not_moved(seen):
    bench = full_supervision()
    bench.signal(powered=False)
    bench.signal(powered=True, cold_movement=seen)
    assert (bench.wait().dmi.level is not None) == (seen == ColdMovement.NOT_MOVED)
