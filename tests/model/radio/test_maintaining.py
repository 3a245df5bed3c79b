"""Keeping a session through lost connections, ending it, and what the driver sees of it."""

import pytest

from etcs_model.interfaces import driver
from etcs_model.interfaces.euroradio import (
    ConnectConfirm,
    ConnectIndication,
    ConnectRequest,
    DisconnectRequest,
    RegisterIndication,
    RegisterRequest,
)
from etcs_model.interfaces.inputs import Cab
from etcs_spec.driver.dialogue import Choice, Entry
from etcs_spec.radio.contact import ConnectionIndication as Shown
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import CONNECTION
from support.radio import TRIP, contact_time, in_session, radio_hole, supervised, unconnected

TERMINATE = packets.session(False)


def cut_off(bench):
    """The connection is lost, and cannot be had again."""
    bench.reachable = False
    bench.drop()
    return bench


def restore(bench):
    bench.forget().reachable = True
    bench.wait(0.6)


@pytest.mark.clauses("3.5.4.1", "3.5.4.2", "3.5.4.3", "3.5.4.5")
def test_a_session_outlives_its_connection_and_what_was_said_meanwhile_counts_as_sent():
    bench = cut_off(supervised())
    assert len(bench.calls) == 1
    bench.pass_group(2)
    bench.stop()
    bench.skip(297)
    restore(bench)
    assert bench.sent == []
    bench.send(24, M_ACK=1)
    assert bench.numbers == [146]


@pytest.mark.clauses("3.5.4.2.1", "3.5.3.4")
def test_after_five_minutes_it_is_a_fresh_session():
    bench = cut_off(supervised())
    bench.skip(300)
    restore(bench)
    assert bench.numbers == [155, 159, 136, 129]


@pytest.mark.clauses("3.5.4.4", "3.5.7.4", "3.5.7.5", "EVC-SIMULATOR:6.3.2")
def test_nobody_is_called_from_a_radio_hole():
    bench = supervised(radio_hole(100, 300))
    bench.mute = True
    bench.drop()
    bench.run_to(80)
    assert (bench.hang_ups, bench.out.dmi.connection) == ([], Shown.CONNECTION_UP)
    bench.run_to(101)
    bench.step()
    assert (bench.hang_ups, bench.out.dmi.connection) == ([DisconnectRequest(None)], Shown.NO_CONNECTION)
    bench.forget().stop()
    bench.skip(50)
    bench.run_to(399)
    assert (bench.calls, bench.out.dmi.connection) == ([], Shown.NO_CONNECTION)
    bench.run_to(401)
    assert len(bench.calls) == 1


@pytest.mark.clauses("3.5.3.4", "3.5.3.7")
def test_a_radio_hole_ends_the_opening_of_a_session_and_its_end_opens_one():
    bench = cut_off(supervised(radio_hole(100, 300)))
    bench.skip(301)
    bench.run_to(110)
    bench.forget().reachable = True
    bench.run_to(399)
    assert bench.calls == []
    bench.run_to(450)
    assert bench.numbers[:2] == [155, 159]


@pytest.mark.clauses("3.5.4.2.1", "3.5.3.7", "5.5.4.1.2")
def test_no_fresh_session_follows_one_that_runs_out_after_the_end_of_mission():
    bench = cut_off(supervised())
    bench.skip(280)
    bench.signal(cab=None)
    bench.skip(21)
    bench.forget().signal(cab=Cab.A)
    assert (bench.wait().dmi.enter, bench.calls) == (Entry.DRIVER_ID, [])


@pytest.mark.clauses("3.5.4.2.1", "3.5.3.7")
def test_nor_one_that_runs_out_beyond_the_border_of_level_2():
    bench = cut_off(leaving(Level.L0))
    bench.stop()
    bench.skip(299)
    bench.forget().wait()
    assert bench.calls
    bench.skip(1)
    bench.forget().wait(1)
    assert bench.calls == []


@pytest.mark.clauses("3.5.6.6", "3.5.3.4")
def test_a_session_that_runs_out_frees_its_terminal_for_the_new_network():
    bench = supervised(packets.packet(45, NID_MN=0x262FFF))
    bench.mute = True
    bench.drop()
    bench.forget().skip(299)
    assert bench.primitives == []
    bench.skip(2)
    assert [type(each) for _, each in bench.primitives] == [
        DisconnectRequest,
        RegisterRequest,
        ConnectRequest,
    ]


@pytest.mark.clauses("3.5.3.4")
@pytest.mark.parametrize("mission_ends", [False, True])
def test_the_call_at_the_end_of_a_radio_hole_waits_for_the_network(mission_ends):
    bench = supervised(radio_hole(100, 300))
    bench.hang_up()
    bench.run_to(200)
    bench.step(radio=(RegisterIndication(False),))
    bench.forget().run_to(450)
    bench.stop()
    if mission_ends:
        bench.signal(cab=None)
    assert bench.calls == []
    bench.step(radio=(RegisterIndication(True),))
    bench.wait()
    assert bench.numbers[:2] == ([] if mission_ends else [155, 159])


@pytest.mark.clauses("3.5.5.1", "3.5.5.2", "3.5.7.5")
@pytest.mark.parametrize("by_balise", [True, False])
def test_on_an_order_the_connection_is_released_once_the_termination_is_acknowledged(by_balise):
    bench = in_session()
    bench.answered.discard(156)
    bench.order(TERMINATE) if by_balise else bench.send(24, TERMINATE)
    assert (bench.numbers[-1], bench.hang_ups, bench.out.dmi.connection) == (156, [], Shown.CONNECTION_UP)
    bench.send(39)
    bench.step()
    assert (bench.hang_ups, bench.out.dmi.connection) == (
        [DisconnectRequest(CONNECTION)],
        Shown.NO_CONNECTION,
    )


@pytest.mark.clauses("3.5.5.1")
def test_a_balises_order_for_another_rbc_ends_nothing():
    bench = in_session()
    bench.order(packets.session(False, NID_RBC=8))
    assert 156 not in bench.numbers


@pytest.mark.clauses("3.5.5.3.1", "3.5.5.3.2")
def test_the_termination_is_repeated_three_times_and_then_taken_as_done():
    bench = in_session()
    bench.answered.discard(156)
    bench.send(24, TERMINATE)
    start = bench.now
    bench.skip(59)
    assert (bench.times(156, start), bench.hang_ups) == ([0, 15, 30, 45], [])
    bench.skip(1)
    assert (len(bench.hang_ups), len(bench.sent)) == (1, 4)


@pytest.mark.clauses("3.5.5.3", "3.5.5.6")
def test_after_the_termination_nothing_is_said_or_heeded():
    bench = supervised()
    bench.answered.discard(156)
    bench.send(24, TERMINATE, M_ACK=1)
    bench.send(16, NID_EM=1, M_ACK=1)
    bench.deliver("00")
    bench.pass_group(2)
    bench.stop()
    bench.send(39, M_ACK=0)
    assert (bench.numbers, bench.mode) == ([146, 156], Mode.FS)


@pytest.mark.clauses("3.5.4.1")
def test_an_rbc_that_hangs_up_on_the_termination_is_not_called_back():
    bench = in_session()
    bench.answered.discard(156)
    bench.send(24, TERMINATE)
    bench.drop()
    bench.skip(20)
    assert (bench.calls, bench.numbers) == ([], [156])


@pytest.mark.clauses("3.5.5.7")
@pytest.mark.parametrize("connection", [None, CONNECTION])
def test_an_order_to_terminate_aborts_the_opening(connection):
    bench = unconnected()
    bench.mute = connection is None
    bench.answered.discard(155)
    bench.order(packets.session())
    bench.order(TERMINATE)
    assert (bench.hang_ups, len(bench.calls)) == ([DisconnectRequest(connection)], 1)
    assert 156 not in bench.numbers
    assert bench.step(radio=(ConnectConfirm(5, 1),)).radio == (DisconnectRequest(5),)


@pytest.mark.clauses("5.5.3.1.3", "5.5.4.1.1", "5.5.4.1.1.1", "EVC-SIMULATOR:12.3.8")
def test_an_unanswered_end_of_mission_is_repeated_and_then_ends_the_session():
    bench = supervised()
    bench.signal(cab=None)
    start = bench.now
    bench.skip(62)
    assert (bench.times(150, start), bench.times(156, start)) == ([0, 15, 30, 45], [60])
    assert bench.messages(150)[0].packets[0]["M_MODE"] == 6


@pytest.mark.clauses("5.5.3.1.3")
def test_an_answered_end_of_mission_is_not():
    bench = supervised()
    bench.signal(cab=None)
    bench.send(24, TERMINATE)
    bench.skip(20)
    assert [number for number in bench.numbers if number != 136] == [150, 156]


def leaving(level):
    """The front end has passed a border at 100 m, and the rear end, 200 m behind it, surely has not."""
    bench = supervised(packets.level_order(100, level))
    bench.run_to(110)
    if bench.out.dmi.acknowledge:
        bench.acknowledge()
    assert bench.level == level
    bench.run_to(300)
    return bench


@pytest.mark.clauses("3.5.5.1", "3.6.5.1.4", "5.10.3.3.3", "5.10.3.6.2", "5.10.3.10.3")
@pytest.mark.parametrize(("level", "m_level"), [(Level.L0, 0), (Level.NTC, 1), (Level.L1, 2)])
def test_the_exit_is_reported_with_the_rear_end_until_the_session_ends(level, m_level):
    bench = leaving(level)
    assert [report["M_LEVEL"] for report in bench.reports] == [m_level]
    bench.forget().run_to(311.5)
    assert bench.sent == []
    bench.run_to(312.5, kmh=5)  # The group's location is in doubt by the default 12 m.
    start = bench.now
    bench.skip(62)
    assert (bench.times(136, start), bench.times(156, start)) == ([0, 15, 30, 45], [60])


@pytest.mark.clauses("3.5.3.7", "3.5.7.5")
def test_leaving_level_2_ends_the_calls_and_leaves_nothing_for_a_later_session():
    bench = cut_off(supervised(packets.level_order(100, Level.L0)))
    bench.skip(301)
    assert bench.out.dmi.connection == Shown.CONNECTION_LOST
    bench.run_to(110)
    bench.acknowledge()
    bench.forget().run_to(400)
    assert (bench.calls, bench.out.dmi.connection) == ([], Shown.NO_CONNECTION)
    bench.reachable = True
    bench.order(packets.session())
    bench.skip(70)
    assert (159 in bench.numbers, 156 in bench.numbers) == (True, False)


@pytest.mark.clauses("5.10.3.15.3")
def test_the_drivers_change_out_of_level_2_is_reported():
    bench = supervised()
    bench.select(Choice.LEVEL)
    bench.step(driver.EnterLevel(Level.L0))
    assert [(report["M_LEVEL"], report["M_MODE"]) for report in bench.reports] == [(0, 4)]


@pytest.mark.clauses("5.11.4.1.1", "5.11.4.1.2")
@pytest.mark.parametrize(("recognised", "reports", "ends"), [(True, [0], []), (False, [0, 15, 30, 45], [60])])
def test_post_trip_is_reported_until_the_rbc_recognises_it(recognised, reports, ends):
    bench = supervised()
    bench.send(16, NID_EM=1)
    bench.wait()
    bench.forget().acknowledge()
    start = bench.now
    if recognised:
        bench.send(6)
    bench.skip(62)
    assert (bench.mode, bench.times(136, start), bench.times(156, start)) == (Mode.PT, reports, ends)


@pytest.mark.clauses("3.5.7.1", "3.5.7.2", "3.5.7.3", "3.5.7.5")
def test_a_lost_connection_is_shown_after_45_seconds():
    bench = cut_off(supervised())
    assert bench.skip(44).dmi.connection == Shown.CONNECTION_UP
    assert bench.wait(1.1).dmi.connection == Shown.CONNECTION_LOST
    restore(bench)
    assert bench.out.dmi.connection == Shown.CONNECTION_UP
    assert cut_off(bench).skip(44).dmi.connection == Shown.CONNECTION_UP


@pytest.mark.clauses("3.5.7.3", "3.5.7.4", "3.5.7.5")
def test_so_is_an_ordered_call_that_fails_until_it_is_given_up():
    bench = unconnected()
    bench.reachable = False
    bench.order(packets.session())
    assert bench.skip(44).dmi.connection == Shown.NO_CONNECTION
    assert bench.wait(1.1).dmi.connection == Shown.CONNECTION_LOST
    assert bench.order(TERMINATE).dmi.connection == Shown.NO_CONNECTION
    assert bench.order(packets.session()).dmi.connection == Shown.NO_CONNECTION


def test_an_isolated_engine_hangs_up_and_takes_no_call():
    bench = supervised()
    bench.select(Choice.ISOLATE)
    bench.step(radio=(ConnectIndication(2, 1),))
    assert (bench.mode, bench.sent) == (Mode.IS, [])
    assert bench.hang_ups == [DisconnectRequest(CONNECTION), DisconnectRequest(2)]


def test_no_session_outlasts_the_power():
    bench = supervised(contact_time(10, TRIP))
    bench.signal(powered=False)
    bench.send(24, M_ACK=1)
    bench.skip(20)
    assert bench.primitives == []
    bench.signal(powered=True)
    bench.send(24, M_ACK=1)
    assert (bench.mode, bench.sent, bench.calls) == (Mode.SB, [], [])
