"""Opening a session, from either side, and the network beneath it."""

import pytest
from msgspec import structs

from etcs_model.interfaces import driver, euroradio
from etcs_model.interfaces.euroradio import ConnectRequest, DisconnectRequest, RegisterRequest
from etcs_model.interfaces.inputs import Cab
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice, Notice
from etcs_spec.radio.contact import ConnectionIndication
from etcs_spec.vocabulary import VERSION_1_0, VERSION_2_0, Level, Mode, etcs_id
from support import packets
from support.bench import CONFIG, CONNECTION, UNKNOWN_LRBG
from support.radio import RBC_ID, RadioBench, in_session, supervised, unconnected

LAST_KNOWN = 16383
UNKNOWN_TIME = 4294967295
NETWORK = 0x20421F


def enter_level_2(bench, *contact):
    """A Start of Mission up to the call."""
    bench.wait()
    for action in (driver.EnterDriverId("1"), driver.EnterLevel(Level.L2), driver.EnterRbcContact(*contact)):
        bench.step(action)
        bench.wait()
    return bench


def change_level(bench, level):
    bench.select(Choice.LEVEL)
    bench.step(driver.EnterLevel(level))
    bench.wait()


def released(bench):
    """The same bench, after the RBC has ended its session."""
    bench.send(24, packets.session(False))
    bench.wait()
    assert bench.hang_ups
    return bench.forget()


@pytest.mark.clauses(
    "3.5.3.1",
    "3.5.3.4",
    "3.5.3.5",
    "3.5.3.7",
    "3.5.3.8",
    "3.5.3.16",
    "3.17.3.7",
    "8.4.4.7.2",
    "EVC-SIMULATOR:7.3.2",
    "EVC-SIMULATOR:7.3.3",
)
def test_an_order_leads_to_call_initiation_and_confirmation():
    bench = unconnected(config=structs.replace(CONFIG, nid_engine=77, phone_numbers=("4912", "7")))
    bench.order(packets.session())
    assert bench.calls == [ConnectRequest("123", RBC_ID, 77)]
    assert bench.numbers[:2] == [155, 159]
    assert {message.header["NID_ENGINE"] for message in bench.sent} == {77}
    assert bench.sent[0].packets == ()
    (numbers,) = bench.sent[1].packets
    assert [n["NID_RADIO"] for n in numbers.iteration("NID_RADIO")] == [
        0x4912_FFFF_FFFF_FFFF,
        0x7FFF_FFFF_FFFF_FFFF,
    ]


@pytest.mark.clauses("3.5.3.4.1")
@pytest.mark.parametrize("answered", [True, False])
def test_the_same_rbc_is_not_called_twice(answered):
    bench = unconnected()
    bench.mute = not answered
    bench.order(packets.session())
    bench.order(packets.session())
    assert (len(bench.calls), bench.hang_ups) == (1, [])


@pytest.mark.clauses("3.5.3.5.2")
def test_another_rbc_is_called_when_the_first_session_is_over():
    bench = in_session()
    bench.order(packets.session(NID_RBC=8))
    assert [n for n in bench.numbers if n in (155, 156, 159)] == [156, 155, 159]
    connections = [p for _, p in bench.primitives if not isinstance(p, euroradio.DataRequest)]
    assert connections == [DisconnectRequest(CONNECTION), ConnectRequest("123", etcs_id(1, 8), 1)]


@pytest.mark.clauses("3.5.3.7")
def test_an_order_for_another_rbc_ends_the_calls_to_the_first():
    bench = unconnected()
    bench.mute = True
    bench.order(packets.session())
    bench.order(packets.session(NID_RBC=8))
    assert [call.called for call in bench.calls] == [RBC_ID, etcs_id(1, 8)]
    assert bench.hang_ups == [DisconnectRequest(None)]


@pytest.mark.clauses("3.5.3.13", "3.5.3.13.1", "3.5.3.16")
def test_the_last_known_rbc_is_called_under_its_stored_number_if_there_is_one():
    order = packets.session(NID_C=5, NID_RBC=LAST_KNOWN, NID_RADIO=0x999F_FFFF_FFFF_FFFF)
    bench = unconnected()
    bench.order(order)
    assert bench.calls == []
    bench = released(in_session())
    bench.order(order)
    assert bench.calls == [ConnectRequest("123", RBC_ID, 1)]


@pytest.mark.clauses("3.5.3.15", "3.5.3.16")
def test_the_short_number_is_dialled_for_the_named_rbc():
    bench = unconnected()
    bench.order(packets.session(NID_RADIO=2**64 - 1))
    assert bench.calls == [ConnectRequest("1500", RBC_ID, 1)]


@pytest.mark.clauses("3.18.4.3.4")
def test_the_rbc_that_answers_the_short_number_is_stored():
    bench = enter_level_2(RadioBench())
    assert bench.calls == [ConnectRequest("1500", None, 1)]
    released(bench).step(balises=bench.group(1, packets.session(NID_RBC=LAST_KNOWN)))
    bench.wait()
    assert bench.calls == [ConnectRequest("1500", RBC_ID, 1)]


@pytest.mark.clauses("3.5.3.7", "3.5.7.5")
def test_a_start_of_mission_calls_three_times():
    bench = RadioBench()
    bench.reachable = False
    enter_level_2(bench, 1, 7, "123").skip(5)
    assert len(bench.calls) == 3
    assert bench.out.dmi.connection == ConnectionIndication.CONNECTION_LOST


@pytest.mark.clauses("3.5.3.4")
def test_a_mission_that_starts_without_its_session_calls_again():
    bench = RadioBench()
    bench.reachable = False
    enter_level_2(bench, 1, 7, "123").wait()
    bench.forget().reachable = True
    bench.signal(non_leading=True)
    bench.select(Choice.NON_LEADING)
    bench.wait(0.5)
    assert bench.mode == Mode.NL
    assert bench.numbers[:3] == [155, 159, 136]
    assert bench.reports[0]["M_MODE"] == 11


@pytest.mark.clauses("3.5.3.7")
def test_any_other_call_is_repeated_at_once_until_it_succeeds():
    bench = unconnected()
    bench.reachable = False
    bench.order(packets.session())
    bench.forget().wait(2)
    assert len(bench.calls) == 20
    bench.reachable = True
    bench.wait(1)
    assert (len(bench.calls), bench.numbers[:2]) == (21, [155, 159])


@pytest.mark.clauses("3.5.3.7")
def test_a_connection_lost_before_the_version_comes_is_set_up_again():
    bench = unconnected()
    bench.answered.discard(155)
    bench.order(packets.session())
    bench.answered.add(155)
    bench.drop()
    bench.wait()
    assert bench.numbers[:3] == [155, 155, 159]


@pytest.mark.clauses("3.5.3.7", "5.5.4.1.2")
def test_an_end_of_mission_stops_the_calls():
    bench = unconnected()
    bench.reachable = False
    bench.order(packets.session())
    bench.signal(cab=None)
    assert bench.mode == Mode.SB
    bench.forget().wait(1)
    assert bench.calls == []


@pytest.mark.clauses("3.5.3.8", "3.17.3.7")
@pytest.mark.parametrize(
    ("m_version", "compatible"), [(0x01, False), (0x11, True), (0x2F, True), (0x30, False)]
)
def test_the_first_number_of_the_version_decides(m_version, compatible):
    bench = unconnected(version=VERSION_1_0 if m_version >> 4 == 1 else VERSION_2_0)
    bench.answered.discard(155)
    bench.order(packets.session())
    bench.forget().send(32, M_VERSION=m_version)
    told = Notice.TRACKSIDE_NOT_COMPATIBLE in bench.out.dmi.notices
    bench.wait()
    if compatible:
        assert (bench.numbers[0], told, bench.hang_ups) == (159, False, [])
    else:
        assert (bench.numbers, told, len(bench.hang_ups)) == ([154, 156], True, 1)


@pytest.mark.clauses("3.5.2.3", "3.5.5.5", "EVC-SIMULATOR:6.3.1")
@pytest.mark.parametrize("version", [VERSION_1_0, VERSION_2_0])
def test_opening_and_closing_are_the_same_bits_in_every_version(version):
    bench = unconnected(version=version)
    bench.order(packets.session())
    bench.send(24, packets.session(False))
    bench.wait()
    first, *_, last = zip(bench.sent, bench.given(euroradio.DataRequest), strict=True)
    for nid_message, (message, request) in ((155, first), (156, last)):
        # NID_MESSAGE, a length of 10 bytes, T_TRAIN, NID_ENGINE 1, and six bits of padding.
        bits = f"{nid_message:08b}{10:010b}{message.header['T_TRAIN']:032b}{1:024b}000000"
        assert int(request.hex, 16) == int(bits, 2)
    assert bench.hang_ups == [DisconnectRequest(CONNECTION)]


@pytest.mark.clauses("3.17.3.3")
def test_only_what_follows_the_version_is_read_and_under_that_version():
    bench = unconnected(version=VERSION_1_0)
    bench.answered.discard(155)
    bench.order(packets.session())
    early, version = bench.message(24, M_ACK=1), bench.message(32, M_VERSION=0x10)
    older = bench.message(15, M_ACK=1, NID_EM=1, Q_SCALE=1, Q_DIR=1, D_EMERGENCYSTOP=900)
    bench.forget().deliver(early, "ff", version, older)
    bench.wait()
    assert [number for number in bench.numbers if number in (146, 159)] == [159, 146]
    assert bench.errors == []


def rbc_calls(bench):
    bench.step(radio=(euroradio.ConnectIndication(CONNECTION, RBC_ID),))
    bench.send(38, T_TRAIN=UNKNOWN_TIME, NID_LRBG=UNKNOWN_LRBG)
    bench.wait()


@pytest.mark.clauses("3.5.3.1", "3.5.3.10", "3.16.3.3.4")
def test_an_rbc_opens_a_session():
    bench = released(supervised())
    rbc_calls(bench)
    assert bench.given(euroradio.ConnectResponse) == [euroradio.ConnectResponse(CONNECTION, 1)]
    assert (bench.numbers, bench.sent[0].packets, bench.errors) == ([159, 136, 129], (), [])
    bench.drop()
    assert bench.calls == [ConnectRequest("123", RBC_ID, 1)]


@pytest.mark.clauses("3.5.3.10")
def test_a_call_whose_initiation_the_level_rejects_is_released():
    bench = unconnected()
    rbc_calls(bench)
    assert (bench.sent, bench.hang_ups) == ([], [DisconnectRequest(CONNECTION)])


@pytest.mark.clauses("3.5.2.1", "EVC-SIMULATOR:7.3.3")
def test_a_session_is_with_one_rbc_only():
    bench = supervised()
    stop = bench.message(16, NID_EM=1)
    strangers = (
        euroradio.ConnectIndication(2, 99),
        euroradio.DataIndication(2, stop),
        euroradio.DisconnectIndication(2),
    )
    bench.step(radio=strangers)
    assert (bench.mode, bench.out.radio) == (Mode.FS, (DisconnectRequest(2),))


@pytest.mark.clauses("3.5.3.4", "3.6.5.1.4")
def test_a_change_of_mode_in_level_2_is_worth_a_call():
    bench = released(supervised())
    bench.select(Choice.OVERRIDE)
    bench.wait(0.5)
    assert (bench.mode, bench.numbers[:3], bench.reports[0]["M_MODE"]) == (Mode.SR, [155, 159, 136], 2)


@pytest.mark.clauses("5.5.4.1.2")
def test_an_end_of_mission_is_not():
    bench = released(supervised())
    bench.signal(cab=None)
    bench.wait()
    assert (bench.mode, bench.calls) == (Mode.SB, [])


@pytest.mark.clauses("3.5.3.4", "5.10.3.15.2")
def test_the_drivers_change_to_level_2_calls_the_known_rbc():
    bench = released(in_session(Level.L1))
    change_level(bench, Level.L2)
    assert bench.calls == [ConnectRequest("123", RBC_ID, 1)]


def asleep(bench):
    bench.signal(cab=None)
    bench.signal(sleeping=True)
    bench.wait()
    assert bench.mode == Mode.SL
    return bench


@pytest.mark.clauses("3.5.3.5", "4.4.6.1.10")
@pytest.mark.parametrize(("q_sleepsession", "numbers"), [(0, []), (1, [155, 159, 136])])
def test_a_sleeping_engine_calls_if_the_order_is_for_it(q_sleepsession, numbers):
    bench = asleep(unconnected(Level.L1))
    bench.order(packets.session(Q_SLEEPSESSION=q_sleepsession))
    assert bench.numbers == numbers


@pytest.mark.clauses("4.4.6.1.10")
def test_falling_asleep_and_waking_in_level_2_are_reported():
    bench = asleep(released(supervised()))
    assert [report["M_MODE"] for report in bench.reports] == [5]
    released(bench).signal(sleeping=False)
    bench.wait()
    assert [report["M_MODE"] for report in bench.reports] == [6]


@pytest.mark.clauses("4.4.6.1.13")
def test_a_sleeping_engine_keeps_an_incompatible_version_to_itself():
    bench = asleep(unconnected(Level.L1))
    bench.answered.discard(155)
    bench.order(packets.session(Q_SLEEPSESSION=1))
    bench.send(32, M_VERSION=0x30)
    assert bench.numbers == [155, 154, 156]
    assert Notice.TRACKSIDE_NOT_COMPATIBLE not in bench.signal(cab=Cab.A).dmi.notices


@pytest.mark.clauses("4.4.8.1.5.1")
def test_a_shunting_engine_only_stores_the_rbc():
    bench = unconnected(Level.L1)
    bench.select(Choice.SHUNTING)
    bench.order(packets.session(NID_RBC=8))
    assert (bench.mode, bench.calls) == (Mode.SH, [])
    bench.select(Choice.EXIT_SHUNTING)
    bench.step(balises=bench.group(5, packets.session(NID_RBC=LAST_KNOWN)))
    bench.wait()
    assert [call.called for call in bench.calls] == [etcs_id(1, 8)]


@pytest.mark.clauses("4.4.20.1.12")
def test_so_does_one_in_passive_shunting():
    bench = unconnected(Level.L1)
    bench.select(Choice.SHUNTING)
    bench.select(Choice.CONTINUE_SHUNTING)
    bench.signal(cab=None, passive_shunting=True)
    bench.order(packets.session(NID_RBC=8))
    assert (bench.mode, bench.calls) == (Mode.PS, [])
    bench.signal(cab=Cab.A)
    bench.select(Choice.EXIT_SHUNTING)
    bench.step(balises=bench.group(5, packets.session(NID_RBC=LAST_KNOWN)))
    bench.wait()
    assert [call.called for call in bench.calls] == [etcs_id(1, 8)]


@pytest.mark.clauses("3.5.6.1", "3.5.6.2", "3.5.6.3", "3.5.6.5")
def test_the_network_is_the_default_one_until_ordered_and_then_outlasts_the_power():
    bench = RadioBench().start(Level.L0)
    for _ in range(2):
        bench.order(packets.packet(45, NID_MN=NETWORK))
    assert bench.given(RegisterRequest) == [RegisterRequest(None), RegisterRequest(NETWORK)]
    bench.forget().signal(powered=False)
    bench.signal(powered=True)
    assert bench.given(RegisterRequest) == [RegisterRequest(NETWORK)]


@pytest.mark.clauses("3.5.6.5", "3.5.6.6")
def test_a_terminal_in_use_changes_network_after_its_session():
    bench = in_session()
    bench.order(packets.packet(45, NID_MN=NETWORK))
    assert bench.given(RegisterRequest) == []
    bench.send(24, packets.session(False))
    assert bench.step().radio == (DisconnectRequest(CONNECTION), RegisterRequest(NETWORK))


@pytest.mark.clauses("3.5.6.7")
def test_without_a_network_an_order_to_call_is_rejected():
    bench = unconnected()
    bench.step(radio=(euroradio.RegisterIndication(False),))
    bench.order(packets.session())
    bench.step(radio=(euroradio.RegisterIndication(True),))
    bench.order(packets.session(NID_RBC=LAST_KNOWN))
    assert bench.calls == []
    assert len(bench.noted(EventKind.REJECTED)) == 2


@pytest.mark.clauses("3.5.3.4")
@pytest.mark.parametrize(("cab", "calls"), [(None, 1), (Cab.A, 0)])
def test_a_call_that_waits_for_a_network_gives_way_to_a_start_of_mission(cab, calls):
    bench = released(asleep(released(supervised())))
    bench.step(radio=(euroradio.RegisterIndication(False),))
    bench.signal(sleeping=False, cab=cab)
    bench.wait()
    bench.step(radio=(euroradio.RegisterIndication(True),))
    assert (bench.mode, len(bench.calls)) == (Mode.SB, calls)
