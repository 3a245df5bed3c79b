"""Sessions that are cut off while they open or close, and any mixture of orders."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_model.interfaces import euroradio
from etcs_model.interfaces.driver import EnterDriverId, EnterLevel, EnterRadioNetwork, EnterRbcContact
from etcs_spec.driver.dialogue import Choice
from etcs_spec.vocabulary import Level, etcs_id
from support import packets
from support.bench import CONNECTION
from support.packets import COUNTRY, RBC
from support.peers import handover_order, infill_area, neighbour, under_way
from support.radio import RBC_ID, RadioBench, in_session, supervised, unconnected


def called():
    bench = unconnected()
    bench.step(radio=(euroradio.ConnectIndication(CONNECTION, RBC_ID),))
    assert bench.given(euroradio.ConnectResponse)
    return bench.forget()


@pytest.mark.clauses("3.5.3.7")
def test_a_connection_lost_before_the_version_counts_as_an_attempt():
    bench = RadioBench()
    bench.answered.remove(155)
    for entry in (EnterDriverId("1"), EnterLevel(Level.L2), EnterRbcContact(COUNTRY, RBC, "123")):
        bench.wait()
        bench.step(entry)
    for _ in range(5):
        bench.wait()
        bench.drop()
    assert (len(bench.calls), bench.numbers) == (3, [155] * 3)


@pytest.mark.clauses("3.5.3.10")
def test_an_rbc_that_calls_and_is_cut_off_is_not_called_back():
    bench = called()
    bench.drop()
    bench.wait()
    assert bench.primitives == []


@pytest.mark.clauses("3.5.5.7")
def test_an_order_to_terminate_releases_a_call_that_was_taken():
    bench = called()
    bench.order(packets.session(establish=False))
    assert (bench.hang_ups, bench.numbers) == ([euroradio.DisconnectRequest(CONNECTION)], [])


@pytest.mark.clauses("3.5.4.2.1")
def test_a_connection_lost_during_termination_ends_the_session():
    bench = in_session()
    bench.answered.remove(156)
    bench.hang_up()
    bench.drop()
    bench.skip(20)
    assert (bench.numbers, bench.calls) == ([156], [])


@pytest.mark.clauses("3.5.3.4.1")
def test_a_change_of_mode_opens_no_second_session():
    bench = supervised()
    bench.select(Choice.OVERRIDE)
    bench.wait()
    assert (bench.calls, bench.numbers) == ([], [136])


@pytest.mark.clauses("3.5.2.1", "3.5.3.7")
def test_the_late_answer_of_one_rbc_is_not_taken_for_anothers():
    bench = unconnected()
    bench.mute = True
    bench.order(packets.session())
    bench.order(packets.session(NID_RBC=8))
    bench.forget().step(radio=(euroradio.ConnectConfirm(5, RBC_ID),))
    assert (bench.sent, bench.hang_ups[0]) == ([], euroradio.DisconnectRequest(5))
    assert [call.called for call in bench.calls] == [etcs_id(COUNTRY, 8)]


@pytest.mark.clauses("3.5.6.1")
def test_the_drivers_choice_of_a_network_does_not_wait_for_calls_that_fail():
    bench = unconnected(Level.L1)
    bench.mute = True
    bench.order(packets.session())
    bench.step(radio=(euroradio.RegisterIndication(False, networks=(0x262FFF,)),))
    bench.select(Choice.LEVEL)
    bench.step(EnterLevel(Level.L2))
    bench.wait()
    bench.select(Choice.RADIO_NETWORK)
    bench.forget().step(EnterRadioNetwork(0x262FFF))
    bench.wait()
    assert (bench.given(euroradio.RegisterRequest), bench.calls) == (
        [euroradio.RegisterRequest(0x262FFF)],
        [],
    )


PEERS = st.sampled_from([RBC, 70, 80])
DISTANCES = st.sampled_from([0, 30, 300])
ORDERS = st.one_of(
    st.builds(handover_order, PEERS, DISTANCES),
    st.builds(packets.session, st.booleans(), NID_RBC=PEERS),
    st.builds(infill_area, st.sampled_from([31, 32]), st.sampled_from([None, 5, 99]), DISTANCES),
    st.builds(packets.level_order, st.none(), st.sampled_from([Level.L1, Level.L2])),
)
STEPS = st.lists(st.tuples(ORDERS, st.sampled_from([0, 0.2, 1]), st.integers(0, 7)), max_size=12)


@pytest.mark.clauses("3.5.2.1")
@settings(max_examples=40)
@given(st.sampled_from([Level.L1, Level.L2]), st.sampled_from([1, 2]), STEPS)
def test_no_terminal_is_ever_asked_for_two_connections(level, terminals, steps):
    bench = under_way(level, terminals)
    for number, (order, pause, mishap) in enumerate(steps, 2):
        bench.pass_group(number, order, at=bench.position + 40)
        bench.wait(pause)
        if mishap == 0 and 31 in bench.connections:
            bench.says(31, 24, neighbour(32))
        elif mishap == 1:
            bench.unreachable ^= {70, 32}
        elif mishap == 2 and RBC in bench.connections:
            bench.says(RBC, 24, packets.session(establish=False))
    busy = {0} if level == Level.L2 else set()
    for _, primitive in bench.primitives:
        if isinstance(primitive, euroradio.DisconnectRequest):
            busy.discard(primitive.terminal)
        elif isinstance(primitive, euroradio.ConnectRequest):
            assert primitive.terminal in set(range(terminals)) - busy
            if primitive.called % 2**14 not in (70, 32):
                busy.add(primitive.terminal)
