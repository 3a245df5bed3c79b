"""Shunting on the driver's request in level 2."""

import pytest

from etcs_spec.driver.dialogue import Choice, Notice
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import Bench, full_supervision
from support.missions import forget, offers, post_trip, steps

pytestmark = pytest.mark.clauses("5.6.2.2")


def asked(bench):
    forget(bench).select(Choice.SHUNTING)
    assert len(bench.messages(130)) == 1
    return bench


def reply(bench, nid_message, *content):
    return bench.send(nid_message, *content, T_TRAIN_2=bench.messages(130)[-1].header["T_TRAIN"])


def in_start_of_mission():
    return Bench().prepare(Level.L2)


def after_a_trip():
    bench = post_trip(Level.L2)
    bench.send(6)
    return bench


@pytest.mark.parametrize(("before", "ends"), [(in_start_of_mission, 0), (after_a_trip, 1)])
def test_the_rbc_authorises_it(before, ends):
    bench = asked(before())
    assert bench.mode != Mode.SH
    assert reply(bench, 28).mode == Mode.SH
    assert len(bench.messages(150)) == ends


@pytest.mark.parametrize("before", [in_start_of_mission, after_a_trip])
def test_a_refusal_leads_back_to_the_menu(before):
    bench = asked(before())
    assert not offers(bench)
    assert reply(bench, 27).dmi.notices == (Notice.SHUNTING_REFUSED,)
    assert offers(bench)
    assert offers(bench, Choice.SHUNTING)


@pytest.mark.clauses("EVC-SIMULATOR:11.3.1", "OPENETCS-ARCHITECTURE:4.2.11.3")
def test_the_list_of_groups_bounds_the_area():
    bench = asked(full_supervision(Level.L2))
    reply(bench, 28, packets.packet(49, Q_NEWCOUNTRY_k=[{"Q_NEWCOUNTRY": 0, "NID_BG": 2}]))
    assert bench.pass_group(2, at=30, kmh=20).mode == Mode.SH
    assert bench.pass_group(3, at=60, kmh=20).mode == Mode.TR


def test_an_authorisation_counts_only_at_standstill_and_only_once():
    bench = asked(full_supervision(Level.L2))
    bench.run_to(20)
    assert reply(bench, 28).mode == Mode.FS
    bench.stop()
    assert reply(bench, 28).mode == Mode.FS


@pytest.mark.clauses("5.6.4.1.1", "5.6.4.1.2")
def test_it_is_repeated_three_times_15_s_apart_and_then_given_up():
    bench = asked(full_supervision(Level.L2))
    bench.cycle_ms = 1000
    for seconds, sendings in ((14, 1), (1, 2), (15, 3), (15, 4), (14, 4)):
        bench.wait(seconds)
        assert (len(bench.messages(130)), bench.messages(156)) == (sendings, [])
    assert bench.wait(1).dmi.notices == (Notice.SHUNTING_NOT_ANSWERED,)
    assert len(bench.messages(156)) == 1


def test_without_a_session_the_driver_is_told_at_once():
    bench = full_supervision(Level.L2)
    bench.send(24, packets.session(establish=False))
    bench.wait()
    assert bench.select(Choice.SHUNTING).dmi.notices == (Notice.SHUNTING_NOT_ANSWERED,)


def path(bench):
    return steps(bench, "shunting request")


def test_without_a_mission_the_mode_is_reported_and_the_rbc_ends_the_session():
    bench = asked(in_start_of_mission())
    reply(bench, 28)
    assert [message.packets[0]["M_MODE"] for message in bench.messages(136)] == [3]
    bench.hang_up()
    assert path(bench) == "D020 A045 S050 A050 D040 D080 A095 S100 A115 E015"
    assert len(bench.messages(156)) == 1


@pytest.mark.clauses("5.6.4.2", "5.6.4.3")
def test_the_report_is_repeated_three_times_and_then_the_train_hangs_up():
    bench = asked(in_start_of_mission())
    reply(bench, 28)
    bench.wait(0.5)
    seen = []
    for seconds in (14, 1, 15, 15, 14, 1):
        bench.wait(seconds)
        seen.append((len(bench.messages(136)), len(bench.messages(156))))
    assert seen == [(1, 0), (2, 0), (3, 0), (4, 0), (4, 0), (4, 1)]


def test_a_mission_keeps_the_session():
    bench = asked(in_start_of_mission())
    reply(bench, 28)
    bench.signal(non_leading=True)
    bench.select(Choice.NON_LEADING)
    bench.cycle_ms = 1000
    bench.wait(70)
    assert (path(bench)[-9:], bench.messages(156)) == ("S100 E015", [])


@pytest.mark.parametrize("level", [Level.L0, Level.L1])
def test_no_rbc_is_asked_in_the_other_levels(level):
    bench = Bench().prepare(level)
    assert bench.select(Choice.SHUNTING).mode == Mode.SH
    assert path(bench) == "D020 A050 D040 D080 E015"


@pytest.mark.parametrize("level", [Level.L1, Level.NTC])
def test_a_train_that_moves_off_as_it_is_selected_does_not_shunt(level):
    bench = Bench().start(level)
    bench.speed = 1.0
    assert bench.select(Choice.SHUNTING).mode != Mode.SH
    assert path(bench) == ("D020 D030 E015" if level == Level.NTC else "D020 E015")


@pytest.mark.clauses("8.7.10", "8.7.11")
@pytest.mark.parametrize(("answer", "outcome"), [(27, (Mode.FS, True)), (28, (Mode.SH, False))])
def test_an_answer_counts_for_any_sending_of_the_pending_request_and_for_no_earlier_one(answer, outcome):
    def after_answer_to(request):
        out = bench.send(answer, T_TRAIN_2=request.header["T_TRAIN"])
        return out.mode, Notice.SHUNTING_REFUSED in out.dmi.notices

    bench = asked(full_supervision(Level.L2))
    bench.cycle_ms = 1000
    (refused,) = bench.messages(130)
    reply(bench, 27)
    bench.wait(40)
    asked(bench).wait(16)
    first, _ = bench.messages(130)
    assert after_answer_to(refused) == (Mode.FS, False)
    assert after_answer_to(first) == outcome
