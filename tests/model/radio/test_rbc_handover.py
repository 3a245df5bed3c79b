"""From RBC A to RBC B at a border at 1000 m, with a train of 200 m."""

import copy

import pytest

from etcs_model.interfaces import euroradio
from etcs_model.interfaces.driver import EnterLevel
from etcs_model.interfaces.inputs import Cab
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice
from etcs_spec.radio.contact import ConnectionIndication
from etcs_spec.vocabulary import VERSION_1_0, Level, Mode, SystemVersion
from support import packets
from support.bench import TRAIN, telegram
from support.packets import RBC as A
from support.peers import PeersBench, handover_order, under_way
from support.radio import TRIP, contact_time

B, C = 70, 80
FRONT, REAR = 988, 1212
"""Where the train is as its safe ends pass the border: the default Q_NVLOCACC is 12 m."""
OPENING = [(B, 155), (B, 159), (B, 129)]


def announced(terminals, *more, unreachable=(), versions=None, **options):
    bench = under_way(Level.L2, terminals, *more, **options)
    bench.unreachable, bench.versions = set(unreachable), versions or {}
    bench.send(24, handover_order(B, 1000))
    bench.wait(0.8)
    return bench


def reports_while(bench, position):
    """The RBCs that get a position report on the way to a place."""
    bench.forget().run_to(position)
    return sorted(peer for peer, message in bench.log if message.header["NID_MESSAGE"] == 136)


def authorise(bench, rbc, eoa):
    bench.says(rbc, 3, packets.radio_authority(eoa), *packets.plain_track())


def operated(bench):
    return [detail[-3:] for detail in bench.noted(EventKind.ACCEPTED) if detail.startswith("operated")]


@pytest.mark.clauses(
    *("3.15.1.1.1", "3.15.1.3.1", "3.15.1.3.2", "3.15.1.3.3", "3.15.1.3.5", "3.15.1.3.6", "3.6.5.1.4"),
    *("3.5.3.4", "3.5.3.5.2", "3.5.3.5.3", "5.15.1.2", "5.15.1.4", "5.15.2.1.1", "5.15.2.2.2.1"),
    *("5.15.2.2.4.1", "5.15.2.2.5.1", "5.15.2.2.6.1", "4.8.2.1", "4.8.5.2", "4.8.5.5"),
    "EVC-SIMULATOR:6.3.1",
    "EVC-SIMULATOR:6.3.3",
)
def test_two_radios_prepare_the_accepting_rbc_and_change_over_at_the_border():
    bench = announced(2)
    assert (bench.dialogue, bench.calls[0].number, bench.calls[0].terminal) == (OPENING, "456", 1)
    authorise(bench, B, 8000)
    assert (reports_while(bench, FRONT - 1), bench.eoa) == ([], 5000)
    assert (reports_while(bench, FRONT + 1), bench.eoa) == ([A, B], 8000)
    authorise(bench, A, 6000)
    assert (reports_while(bench, REAR - 1), bench.eoa) == ([], 8000)
    assert reports_while(bench, REAR + 1) == [A, B]
    bench.forget().dismiss(A)
    authorise(bench, B, 9000)
    assert (bench.dialogue, len(bench.hang_ups), bench.eoa) == ([(A, 156)], 1, 9000)


@pytest.mark.clauses(
    *("3.15.1.1.1", "3.15.1.3.2", "3.15.1.3.3", "5.15.3.1.1", "5.15.3.2.3.1", "5.15.3.2.4.1"),
    *("5.15.3.2.5.1", "5.15.3.2.6.1"),
    "EVC-SIMULATOR:6.3.3",
)
def test_one_radio_calls_the_accepting_rbc_once_the_other_has_let_go():
    bench = announced(1)
    assert (bench.calls, reports_while(bench, FRONT + 1)) == ([], [A])
    authorise(bench, A, 6000)
    assert (bench.eoa, reports_while(bench, REAR + 1), bench.calls) == (6000, [A], [])
    bench.forget().dismiss(A)
    assert (bench.dialogue, len(bench.told(B, 136))) == ([(A, 156), *OPENING], 1)
    authorise(bench, B, 9000)
    assert bench.eoa == 9000


@pytest.mark.clauses("5.15.1.4", "3.15.1.3.1")
def test_the_safe_ends_of_the_train_count():
    bench = announced(2, doubt=0.05)
    bench.run_to(920)
    assert bench.out.position.max_front_m - bench.out.position.front_m > 45
    assert [reports_while(bench, place) for place in (950, 1260, 1290)] == [[A, B], [], [A, B]]


@pytest.mark.clauses("A.3.5.1")
@pytest.mark.parametrize("terminals", [1, 2])
def test_neither_moving_back_nor_the_group_at_the_border_repeats_or_undoes_it(terminals):
    bench = announced(terminals)
    bench.run_to(FRONT + 1)
    bench.events = []
    bench.run_to(FRONT - 0.5)
    bench.pass_group(2, handover_order(B, 0), at=1000)
    assert not [each for each in bench.noted(EventKind.RADIO) if each.startswith("handover")]
    assert A in reports_while(bench, REAR + 5)
    bench.run_to(REAR - 1)
    assert reports_while(bench, REAR + 10) == []


@pytest.mark.clauses("3.15.1.3.1", "3.5.3.5.3")
@pytest.mark.parametrize("terminals", [1, 2])
def test_the_group_at_the_border_needs_no_announcement(terminals):
    bench = under_way(Level.L2, terminals)
    bench.pass_group(2, handover_order(B, 0), at=1000)
    bench.run_to(REAR + 10)
    bench.dismiss(A)
    authorise(bench, B, 8000)
    assert (bench.called, bench.eoa) == ([B], 9000)


@pytest.mark.clauses("4.8.5.2", "4.8.5.3", "4.8.5.5", "4.8.5.6", "OPENETCS-ARCHITECTURE:4.2.6")
def test_the_last_three_messages_of_the_accepting_rbc_are_kept():
    bench = announced(2)
    for number, kmh in enumerate((40, 60, 80, 100)):
        bench.says(B, 24, packets.tsr(900, 500, kmh, NID_TSR=number))
    bench.run_to(FRONT - 1)
    assert bench.out.supervision.mrsp_kmh == pytest.approx(160)
    bench.run_to(FRONT + 1)
    assert bench.out.supervision.mrsp_kmh == pytest.approx(60)


@pytest.mark.clauses("4.8.2.1", "3.15.1.3.6")
def test_the_accepting_rbc_cannot_shorten_and_its_stop_waits_for_the_border():
    bench = announced(2).forget()
    bench.says(B, 9, packets.radio_authority(3000))
    bench.says(B, 16, NID_EM=3)
    bench.says(B, 18, NID_EM=3)
    bench.run_to(FRONT - 1)
    assert (bench.mode, bench.eoa, bench.dialogue) == (Mode.FS, 5000, [(B, 138)])
    bench.run_to(FRONT + 1)
    assert (bench.mode, bench.dialogue[-1]) == (Mode.TR, (B, 147))


@pytest.mark.clauses("4.8.3.1", "3.15.1.3.6")
def test_each_rbc_acknowledges_the_train_data_for_itself():
    bench = under_way(Level.L2, 2)
    bench.answered.remove(129)
    bench.send(24, handover_order(B, 1000))
    bench.wait(0.8)
    authorise(bench, A, 6000)
    authorise(bench, B, 8000)
    bench.run_to(FRONT + 1)
    assert bench.eoa == 6000


@pytest.mark.clauses("4.8.5.4", "5.15.1.5")
@pytest.mark.parametrize("cause", ["other RBC", "order deleted", "session ended"])
def test_what_was_kept_is_deleted(cause):
    bench = announced(2)
    authorise(bench, B, 8000)
    if cause == "session ended":
        bench.dismiss(B)
    else:
        bench.send(24, handover_order(C if cause == "other RBC" else A, 1000))
    bench.wait(1)
    assert ((B, 156) in bench.dialogue) == (cause != "order deleted")
    bench.send(24, handover_order(B, 1000))
    bench.wait(1)
    assert (reports_while(bench, FRONT + 1), bench.eoa) == ([A, B], 5000)


@pytest.mark.clauses("5.15.1.5")
def test_a_new_order_moves_the_border():
    bench = announced(2)
    authorise(bench, B, 8000)
    bench.send(24, handover_order(B, 1500))
    assert (bench.called, reports_while(bench, FRONT + 499), bench.eoa) == ([B], [], 5000)
    assert (reports_while(bench, FRONT + 501), bench.eoa) == ([A, B], 8000)


@pytest.mark.clauses("5.15.1.5")
def test_the_next_order_completes_a_handover_whose_border_is_passed():
    bench = announced(1)
    bench.run_to(1100)
    bench.pass_group(2, handover_order(C, 3000), at=1110)
    bench.run_to(REAR + 10)
    bench.dismiss(A)
    authorise(bench, B, 7000)
    assert (bench.called, bench.eoa) == ([B], 8110)


@pytest.mark.clauses("A.3.4.1.3", "4.8.5.4")
def test_an_authority_that_ends_before_the_border_takes_the_order_and_the_calls_with_it():
    bench = announced(2, unreachable=[B])
    authorise(bench, A, 800)
    bench.wait()
    bench.forget().wait(1)
    authorise(bench, A, 5000)
    assert (bench.calls, reports_while(bench, 1300)) == ([], [])


@pytest.mark.clauses("3.15.1.3.4")
def test_both_rbcs_get_the_reports_that_the_handing_over_one_asked_for():
    def every(seconds):
        return packets.scaled(58, T_CYCLOC=seconds, D_CYCLOC=32767, M_LOC=2)

    def reports_in_ten_seconds():
        bench.forget().wait(10.05)
        return len(bench.told(A, 136)), len(bench.told(B, 136))

    bench = announced(2, every(5))
    bench.says(B, 24, every(1))
    assert reports_in_ten_seconds() == (2, 2)
    bench.run_to(1100)
    bench.stop()
    assert reports_in_ten_seconds() == (2, 2)
    bench.dismiss(A)
    assert reports_in_ten_seconds() == (0, 10)


@pytest.mark.clauses("3.15.1.3.4.1")
def test_the_mission_ends_with_both():
    bench = announced(2).forget()
    bench.signal(cab=None)
    bench.wait()
    assert bench.dialogue == [(A, 150), (B, 150)]


@pytest.mark.clauses("5.15.4.3", "5.15.4.4", "3.5.5.1")
def test_a_handing_over_rbc_that_never_lets_go_is_reminded_and_left():
    bench = announced(1)
    bench.run_to(REAR + 1)
    bench.forget().skip(70)
    passed = bench.now - 70
    times = [round(m.header["T_TRAIN"] / 100 - passed) for m in (*bench.told(A, 136), *bench.told(A, 156))]
    assert (times[:4], bench.dialogue) == ([15, 30, 45, 60], [(A, 156), *OPENING])


@pytest.mark.clauses("3.16.3.4.1.2")
@pytest.mark.parametrize(
    ("position", "talker", "mode"),
    [(900, A, Mode.FS), (900, B, Mode.TR), (1100, A, Mode.TR), (1100, B, Mode.FS)],
)
def test_only_the_supervising_rbc_keeps_up_the_contact(position, talker, mode):
    bench = announced(2, contact_time(20, TRIP))
    bench.send(24)
    bench.says(B, 24)
    bench.run_to(position)
    bench.stop()
    for _ in range(3):
        bench.says(talker, 24)
        bench.skip(9)
    assert bench.mode == mode


@pytest.mark.clauses("3.16.3.4.1.2")
def test_an_accepting_rbc_that_has_long_been_silent_trips_the_train_at_the_border():
    bench = announced(2, contact_time(20, TRIP))
    for place in (500, FRONT - 1):
        bench.send(24)
        bench.run_to(place)
        bench.stop()
        bench.skip(8)
    assert bench.mode == Mode.FS
    bench.run_to(FRONT + 11)
    assert bench.mode == Mode.TR


@pytest.mark.clauses("3.17.2.8")
def test_the_accepting_rbcs_version_is_operated_from_the_border():
    bench = announced(2, versions={B: VERSION_1_0})
    bench.run_to(FRONT - 1)
    assert operated(bench) == []
    bench.run_to(FRONT + 1)
    assert operated(bench) == ["1.0"]


@pytest.mark.clauses("3.17.2.8")
@pytest.mark.parametrize(("at", "versions"), [(900, []), (1100, ["1.0"])])
def test_past_the_border_without_a_session_balises_set_the_version(at, versions):
    bench = announced(1)
    bench.pass_group(2, packets.packet(2, M_VERSION=0x10), at=at)
    assert operated(bench) == versions


@pytest.mark.clauses("3.17.3.7", "5.15.1.5")
def test_an_incompatible_accepting_rbc_never_supervises():
    bench = announced(2, versions={B: SystemVersion(3, 0)})
    assert bench.dialogue == [(B, 155), (B, 154), (B, 156)]
    bench.run_to(1100)
    authorise(bench, A, 6000)
    assert (bench.eoa, bench.called) == (6000, [B])


@pytest.mark.clauses("3.11.5.14")
@pytest.mark.parametrize(("at", "renewed", "kmh"), [(900, False, 160), (1050, False, 40), (1050, True, 160)])
def test_the_ban_on_tsrs_from_balises_ends_at_the_border(at, renewed, kmh):
    bench = announced(2, packets.packet(64))
    if renewed:
        bench.says(B, 24, packets.packet(64))
    bench.pass_group(2, packets.tsr(0, 500, 40), at=at)
    assert bench.out.supervision.mrsp_kmh == pytest.approx(kmh)


@pytest.mark.clauses("3.5.3.7")
def test_calls_to_the_handing_over_rbc_stop_at_the_border():
    bench = announced(1, unreachable=[A])
    bench.lose(A)
    bench.skip(305)
    bench.forget().run_to(FRONT - 1)
    assert set(bench.called) == {A}
    bench.run_to(FRONT + 1)
    bench.forget().wait(1)
    assert (bench.dialogue[-2:], A in bench.called) == (OPENING[1:], False)


@pytest.mark.clauses("3.5.3.5.2")
def test_an_order_to_contact_a_third_rbc_ends_both_sessions():
    bench = announced(2).forget()
    bench.send(24, packets.session(NID_RBC=C))
    bench.wait(1)
    assert bench.dialogue == [(A, 156), (B, 156), (C, 155), (C, 159), (C, 129)]
    assert reports_while(bench, 1300) == []


@pytest.mark.clauses("3.15.1.3.5")
def test_the_rbc_left_behind_cannot_order_a_call():
    bench = announced(2)
    bench.run_to(1100)
    bench.forget().says(A, 24, packets.session(NID_RBC=C))
    bench.wait()
    assert (bench.calls, bench.dialogue) == ([], [])


@pytest.mark.clauses("3.5.7.6")
def test_the_driver_sees_the_connection_that_matters():
    bench = announced(2, unreachable=[B])
    bench.skip(50)
    bench.run_to(REAR + 10)
    assert bench.out.dmi.connection == ConnectionIndication.CONNECTION_UP
    bench.dismiss(A)
    assert bench.out.dmi.connection == ConnectionIndication.CONNECTION_LOST
    bench.unreachable.clear()
    bench.wait(1)
    assert bench.out.dmi.connection == ConnectionIndication.CONNECTION_UP


@pytest.mark.clauses("5.15.2.2.7.1", "5.15.3.2.5.2", "3.5.6.5", "3.5.6.6")
@pytest.mark.parametrize(
    ("terminals", "order"),
    [
        (2, ["register 1", "connect 1", "disconnect 0", "register 0"]),
        (1, ["disconnect 0", "register 0", "connect 0"]),
    ],
)
def test_each_terminal_changes_network_when_it_is_free(terminals, order):
    bench = under_way(Level.L2, terminals)
    bench.send(24, packets.packet(45, NID_MN=0x262FFF), handover_order(B, 1000))
    bench.run_to(REAR + 10)
    bench.dismiss(A)
    given = [each for _, each in bench.primitives if not isinstance(each, euroradio.DataRequest)]
    assert [
        f"{type(each).__name__.removesuffix('Request').lower()} {each.terminal}" for each in given
    ] == order


@pytest.mark.clauses("3.15.1.3.2")
def test_a_second_terminal_without_a_network_is_not_used():
    bench = under_way(Level.L2, 2)
    bench.step(radio=(euroradio.RegisterIndication(False, terminal=1),))
    bench.send(24, handover_order(B, 1000))
    bench.run_to(REAR + 10)
    assert bench.calls == []
    bench.dismiss(A)
    assert [call.terminal for call in bench.calls] == [0]


@pytest.mark.clauses("4.4.8.1.5.2", "4.4.20.1.13")
@pytest.mark.parametrize("passive", [False, True])
@pytest.mark.parametrize(("distance", "known"), [(0, B), (20, A)])
def test_a_shunting_engine_only_notes_the_rbc_at_the_border(passive, distance, known):
    bench = under_way(Level.L2, 2)
    bench.select(Choice.SHUNTING)
    bench.wait()
    bench.send(28, T_TRAIN_2=bench.told(A, 130)[-1].header["T_TRAIN"])
    bench.wait()
    bench.dismiss(A)
    if passive:
        bench.select(Choice.CONTINUE_SHUNTING)
        bench.signal(passive_shunting=True, cab=None)
    bench.forget().pass_group(2, handover_order(B, distance), at=50)
    bench.run_to(100)
    bench.stop()
    assert (bench.mode, bench.calls) == (Mode.PS if passive else Mode.SH, [])
    bench.signal(cab=Cab.A)
    bench.select(Choice.EXIT_SHUNTING)
    bench.wait()
    bench.pass_group(3, packets.session(NID_RBC=16383), kmh=0)
    bench.wait()
    assert bench.called == [known]


@pytest.mark.clauses("3.5.3.5.3", "3.15.1.3.3")
@pytest.mark.parametrize(("for_sleepers", "dialogue"), [(0, []), (1, OPENING[:2])])
def test_a_sleeping_engine_calls_if_it_is_meant_and_has_no_train_data(for_sleepers, dialogue):
    bench = PeersBench(2).prepare(Level.L2, TRAIN)
    bench.signal(cab=None, sleeping=True)
    bench.wait(2)
    bench.forget().pass_group(1, handover_order(B, 1000, for_sleepers), at=0)
    bench.wait(1)
    assert (bench.mode, bench.dialogue) == (Mode.SL, dialogue)


@pytest.mark.clauses("3.15.1.3.1", "5.15.1.4", "3.6.3.1.3")
@pytest.mark.parametrize("distance", [0, 1000])
def test_a_sleeping_engine_that_is_hauled_backwards_is_handed_over_too(distance):
    bench = PeersBench(2, position=2100).prepare(Level.L2, TRAIN)
    bench.signal(cab=None, sleeping=True)
    bench.wait(2)
    bench.pass_group(1, handover_order(B, distance, sleeping=1), at=1000 + distance)
    bench.wait(1)
    assert (bench.mode, bench.called[-1]) == (Mode.SL, B)
    if distance:
        assert [reports_while(bench, place) for place in (1300, 1005)] == [[], [A, B]]
    assert reports_while(bench, 900) == [A, B]
    bench.forget().skip(62)
    assert bench.dialogue == [(A, 156)]


@pytest.mark.clauses("3.15.1.3.4", "3.16.4.1")
def test_both_rbcs_hear_of_a_balise_groups_error():
    bench = announced(2).forget()
    bench.step(balises=(telegram(9, balises=2, linked=False),))
    bench.run_to(50)
    errors = [(rbc, p["M_ERROR"]) for rbc, m in bench.log for p in m.packets if p["NID_PACKET"] == 4]
    assert errors == [(A, 2), (B, 2)]


def test_leaving_the_radio_levels_ends_the_handover():
    bench = announced(2, unreachable=[B])
    bench.select(Choice.LEVEL)
    bench.step(EnterLevel(Level.L0))
    bench.wait()
    bench.forget().wait(1)
    assert (bench.level, bench.calls) == (Level.L0, [])


def test_a_copy_in_mid_handover_goes_on_alike():
    bench = announced(2)
    authorise(bench, B, 8000)
    twin = copy.deepcopy(bench)
    assert [each.run_to(FRONT + 1) for each in (bench, twin)] == [bench.out] * 2
    assert twin.eoa == 8000
