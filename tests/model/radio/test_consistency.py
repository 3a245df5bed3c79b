"""The checks on radio messages, the supervision of silence, and the reports of errors."""

import copy
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from etcs_model.interfaces import euroradio
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Notice
from etcs_spec.radio.time_stamps import next_stamp, ticks_after, time_of, time_stamp
from etcs_spec.vocabulary import VERSION_1_0, Level, Mode
from support import packets
from support.bench import CONNECTION, telegram
from support.radio import (
    NO_REACTION,
    RBC_ID,
    SERVICE_BRAKE,
    TRIP,
    RadioBench,
    contact_time,
    in_session,
    radio_hole,
    supervised,
    unconnected,
)

UNKNOWN_TIME = 4294967295
LOW_SPEED = packets.tsr(0, 500, 20)
STOP = {"NID_EM": 3, "Q_SCALE": 1, "D_REF": 0, "Q_DIR": 1, "D_EMERGENCYSTOP": 2000}


def obeys_low_speed(bench):
    return bench.out.supervision.mrsp_kmh == pytest.approx(20)


@pytest.mark.clauses(
    "3.16.3.5.1", "3.16.3.5.3", "OPENETCS-ARCHITECTURE:4.2.2.6", "OPENETCS-ARCHITECTURE:4.2.11.6"
)
def test_a_message_is_acknowledged_by_its_time_stamp_if_it_asks():
    bench = supervised()
    bench.send(24)
    assert bench.sent == []
    bench.send(24, M_ACK=1, T_TRAIN=(stamp := bench.time_ms // 10 + 3))
    assert [(m.header["NID_MESSAGE"], m.header["T_TRAIN_2"]) for m in bench.sent] == [(146, stamp)]


@pytest.mark.clauses(
    "3.16.3.1.1",
    "3.16.3.1.1.1",
    "3.16.3.1.1.2",
    "3.16.4.1",
    "3.16.4.2",
    "EVC-SIMULATOR:6.3.1",
    "OPENETCS-ARCHITECTURE:4.2.2.6",
)
@pytest.mark.parametrize(
    "spoil",
    [
        lambda bench: bench.message(24, LOW_SPEED, packets.tsr(0, 9, 20, NID_TSR=2, Q_SCALE=3), M_ACK=1),
        lambda bench: bench.message(24, LOW_SPEED, M_ACK=1)[:-2],
        lambda bench: bench.message(24, LOW_SPEED, M_ACK=1) + "00",
        lambda bench: "19" + bench.message(24, LOW_SPEED, M_ACK=1)[2:],
        lambda bench: bench.message(155, NID_ENGINE=1),
        lambda bench: "",
        lambda bench: "not hex",
    ],
    ids=["spare value", "short", "long", "unknown message", "a train's message", "empty", "no bits"],
)
def test_an_inconsistent_message_is_reported_and_neither_used_nor_acknowledged(spoil):
    bench = supervised()
    bench.deliver(spoil(bench))
    assert (bench.numbers, bench.errors, obeys_low_speed(bench)) == ([136], [3], False)
    bench.send(24, LOW_SPEED)
    assert obeys_low_speed(bench)


@pytest.mark.clauses("3.17.3.11")
def test_an_unknown_message_of_a_later_compatible_version_is_no_error():
    bench = unconnected()
    bench.answered.discard(155)
    bench.order(packets.session())
    bench.send(32, M_VERSION=0x21)
    bench.wait()
    bench.forget().deliver("19" + bench.message(24)[2:])
    assert bench.sent == []


@pytest.mark.clauses("3.16.3.3.3", "3.16.3.1.1", "OPENETCS-ARCHITECTURE:4.2.2.6")
@pytest.mark.parametrize(("later", "used"), [(1, True), (0, False), (-1, False), (None, False)])
def test_a_message_must_be_newer_than_the_one_before(later, used):
    bench = supervised()
    bench.send(24, T_TRAIN=(stamp := bench.time_ms // 10 + 5))
    bench.send(24, LOW_SPEED, T_TRAIN=UNKNOWN_TIME if later is None else stamp + later)
    assert (obeys_low_speed(bench), bench.errors) == (used, [] if used else [4])


@pytest.mark.clauses("3.16.3.3.2")
def test_the_messages_of_one_cycle_have_rising_stamps():
    bench = unconnected()
    bench.order(packets.session())
    stamps = [message.header["T_TRAIN"] for message in bench.sent]
    assert len(stamps) >= 4
    assert all(0 < later - earlier <= 10 for earlier, later in pairwise(stamps))
    assert stamps[0] == round(
        next(t for t, p in bench.primitives if isinstance(p, euroradio.DataRequest)) * 100
    )


class Wrapping(RadioBench):
    def message(self, nid_message, *content, **variables):
        stamp = self.time_ms // 10 % UNKNOWN_TIME
        return super().message(nid_message, *content, **{"T_TRAIN": stamp} | variables)


@pytest.mark.clauses("3.16.3.2.3")
def test_the_wrap_of_the_clock_changes_nothing():
    bench = Wrapping()
    bench.time_ms = UNKNOWN_TIME * 10 - 10_000
    bench.start(Level.L2).pass_group(1, at=0)
    bench.stop()
    bench.send(3, packets.radio_authority(900), *packets.plain_track(), contact_time(5, TRIP))
    before = bench.message(24)
    for _ in range(4):
        bench.skip(4)
        bench.send(24, M_ACK=1)
    stamps = [message.header["T_TRAIN"] for message in bench.messages(146)]
    assert (bench.mode, len(stamps), bench.errors) == (Mode.FS, 4, [])
    assert stamps[0] > UNKNOWN_TIME - 1000 > 2000 > stamps[-1]
    bench.deliver(before)
    assert bench.errors == [4]
    assert bench.skip(5).mode == Mode.TR


@pytest.mark.clauses("3.16.3.2.3", "3.16.3.3.2")
@given(st.integers(UNKNOWN_TIME - 3000, UNKNOWN_TIME + 3000), st.integers(-3000, 3000))
def test_stamps_compare_as_the_times_they_stand_for(now, offset):
    clock, stamp = time_stamp(now / 100), time_stamp((now + offset) / 100)
    assert ticks_after(stamp, clock) == offset
    assert time_of(stamp, now / 100) == (now + offset) / 100
    assert ticks_after(next_stamp(clock, stamp), stamp) == max(1, -offset)


@pytest.mark.clauses("3.16.3.1.2", "3.16.3.1.4", "3.16.3.3.3.1")
def test_high_priority_data_is_outside_the_sequence_and_needs_no_general_acknowledgement():
    bench = supervised()
    bench.deliver(bench.message(15, T_TRAIN=1, M_ACK=1, **STOP), high_priority=True)
    bench.deliver(bench.message(15, T_TRAIN=10**6, **STOP | {"NID_EM": 4}), high_priority=True)
    bench.send(24, LOW_SPEED)
    assert (bench.numbers, obeys_low_speed(bench)) == ([147, 147], True)
    bench.send(15, M_ACK=1, **STOP)
    assert bench.numbers[2:] == [146, 147]


@pytest.mark.clauses("3.16.3.1.3", "3.16.3.1.3.1", "OPENETCS-ARCHITECTURE:4.2.2.6")
def test_nothing_else_is_taken_at_high_priority():
    bench = supervised()
    bench.deliver(bench.message(24, LOW_SPEED), high_priority=True)
    assert not obeys_low_speed(bench)
    assert bench.deliver(bench.message(16, NID_EM=1), high_priority=True).mode == Mode.TR
    assert bench.given(euroradio.HighPriorityDataRequest) == []


@pytest.mark.clauses("6.6.3.4.4")
@pytest.mark.parametrize(("nid_message", "variables", "answer"), [(15, STOP, 1), (16, {"NID_EM": 3}, 2)])
def test_an_older_rbc_is_told_which_kind_of_stop_was_rejected(nid_message, variables, answer):
    bench = in_session(Level.L1, version=VERSION_1_0)
    bench.send(nid_message, **variables)
    assert [message.header["Q_EMERGENCYSTOP"] for message in bench.messages(147)] == [answer]


@pytest.mark.clauses("3.16.3.4.1", "3.16.3.4.2", "3.16.3.4.4", "EVC-SIMULATOR:6.3.2")
@pytest.mark.parametrize(
    ("reaction", "mode", "brakes"),
    [(TRIP, Mode.TR, True), (SERVICE_BRAKE, Mode.FS, True), (NO_REACTION, Mode.FS, False)],
)
def test_the_reaction_comes_when_the_latest_stamp_is_older_than_allowed(reaction, mode, brakes):
    bench = supervised(contact_time(20, reaction))
    bench.speed = 1.0
    bench.skip(5)
    stamp = bench.time_ms // 10
    bench.skip(10)
    bench.send(24, T_TRAIN=stamp)
    bench.wait(9.9)
    assert (bench.mode, bench.braking, bench.out.dmi.notices) == (Mode.FS, False, ())
    bench.step()
    assert (bench.mode, bench.braking) == (mode, brakes)
    assert (Notice.COMMUNICATION_ERROR in bench.out.dmi.notices) == brakes


@pytest.mark.clauses("3.16.3.4.1", "3.16.3.3.3.1")
def test_only_a_consistent_message_at_normal_priority_breaks_the_silence():
    bench = supervised(contact_time(20, TRIP))
    bench.skip(15)
    bench.deliver("00", bench.message(24, T_TRAIN=1))
    bench.deliver(bench.message(15, **STOP), high_priority=True)
    assert bench.skip(5).mode == Mode.TR


@pytest.mark.clauses("3.16.3.4.1")
def test_a_stamp_from_the_future_does_not_put_the_reaction_off():
    bench = supervised(contact_time(20, TRIP))
    bench.send(24, T_TRAIN=10**6)
    assert bench.skip(21).mode == Mode.TR


@pytest.mark.clauses("3.16.3.4.1")
def test_silence_is_not_supervised_in_level_1():
    bench = in_session(Level.L1)
    bench.order(packets.balise_authority(900), *packets.plain_track(), contact_time(5, TRIP))
    assert bench.skip(10).mode == Mode.FS


@pytest.mark.clauses("3.16.3.4.1")
def test_a_stricter_reaction_that_comes_into_force_during_a_silence_is_applied():
    bench = supervised(contact_time(5, NO_REACTION))
    bench.skip(10)
    assert bench.order(contact_time(5, TRIP)).mode == Mode.TR


@pytest.mark.clauses("3.16.3.4.5", "3.16.4.1")
def test_a_message_releases_the_service_brake_and_the_rbc_hears_of_the_silence():
    bench = supervised(contact_time(5, SERVICE_BRAKE))
    eoa, bench.speed = bench.out.supervision.eoa_m, 5.0
    assert (bench.skip(6).train.service_brake, bench.errors) == (True, [])
    bench.send(24)
    assert (bench.braking, bench.errors) == (False, [5])
    assert bench.stop().supervision.eoa_m == eoa


@pytest.mark.clauses("3.16.3.4.5", "3.8.2.7.3")
def test_at_standstill_the_authority_is_cut_back_to_the_train():
    bench = supervised(contact_time(5, SERVICE_BRAKE))
    bench.speed = 5.0
    bench.skip(6)
    bench.stop()
    bench.wait()
    assert bench.out.supervision.eoa_m == pytest.approx(bench.out.position.front_m)
    assert [message.header["Q_MARQSTREASON"] for message in bench.messages(132)] == [0b01000]


@pytest.mark.clauses("3.16.3.4.3")
@pytest.mark.parametrize("reaction", [TRIP, SERVICE_BRAKE, NO_REACTION])
def test_a_minute_later_the_connection_is_renewed_within_the_session(reaction):
    bench = supervised(contact_time(5, reaction))
    bench.wait(5.1)
    bench.skip(59)
    assert bench.hang_ups == []
    assert bench.skip(1).radio[-2:] == (
        euroradio.DisconnectRequest(CONNECTION),
        euroradio.ConnectRequest("123", RBC_ID, 1),
    )
    bench.forget().wait()
    assert (bench.numbers, bench.errors) == ([136], [5])


@pytest.mark.clauses("3.16.3.4.1.1")
def test_without_a_session_the_silence_counts_from_the_level_transition():
    bench = unconnected(Level.L1)
    bench.order(packets.balise_authority(900), *packets.plain_track(), contact_time(20, TRIP))
    bench.skip(30)
    bench.order(packets.level_order(None, Level.L2))
    assert (bench.skip(19).mode, bench.level) == (Mode.FS, Level.L2)
    assert bench.skip(1).mode == Mode.TR


@pytest.mark.clauses("3.16.3.4.1.3", "3.16.3.4.6")
def test_after_a_radio_hole_it_counts_from_when_the_front_end_left():
    bench = supervised(contact_time(20, TRIP), radio_hole(100, 300))
    bench.run_to(200)
    bench.stop()
    bench.skip(60)
    bench.run_to(400)
    left = bench.now
    bench.run_to(700)
    bench.stop()
    assert bench.wait(20 - (bench.now - left)).mode == Mode.FS
    assert bench.step().mode == Mode.TR


@pytest.mark.clauses("A.3.5.1", "3.16.3.4.1.3")
def test_rolling_back_into_a_radio_hole_does_not_count_the_silence_afresh():
    bench = supervised(contact_time(20, TRIP), radio_hole(100, 300))
    bench.run_to(400.5)
    bench.stop()
    bench.skip(15)
    bench.run_to(399.5)
    bench.run_to(700)
    bench.stop()
    assert bench.skip(3).mode == Mode.TR


@pytest.mark.clauses("A.3.5.1", "3.16.3.4.6")
def test_a_radio_hole_stays_entered_when_a_group_narrows_the_confidence_interval():
    bench = supervised(contact_time(20, TRIP), radio_hole(1000, 300), doubt=0.05)
    bench.pass_group(2, at=960)
    bench.stop()
    assert bench.out.position.max_front_m - bench.out.position.front_m < 20
    assert bench.skip(30).mode == Mode.FS


def spoil_a_group(bench):
    bench.step(balises=(telegram(9, balises=2, linked=False),))
    bench.run_to(bench.position + 30)


@pytest.mark.clauses("3.16.4.1", "3.16.4.2")
def test_an_error_waits_for_the_connection():
    bench = supervised()
    bench.reachable = False
    bench.drop()
    spoil_a_group(bench)
    assert bench.errors == []
    bench.reachable = True
    bench.wait()
    assert bench.errors == [2]


@pytest.mark.clauses("3.16.4.1", "3.16.3.1.1.2")
def test_outside_levels_2_and_3_only_radio_errors_are_reported():
    bench = in_session(Level.L1)
    spoil_a_group(bench)
    bench.deliver("00")
    assert bench.noted(EventKind.BALISE_GROUP)
    assert bench.errors == [3]


@pytest.fixture(scope="module")
def running():
    return supervised(contact_time(5, SERVICE_BRAKE))


CONNECTIONS = st.integers(1, 2)
BITS = st.one_of(st.binary(max_size=20).map(bytes.hex), st.sampled_from([16, 24, 32, 38, 39, 42]))
PRIMITIVES = st.one_of(
    st.builds(euroradio.ConnectConfirm, CONNECTIONS, st.just(RBC_ID)),
    st.builds(euroradio.ConnectIndication, CONNECTIONS, st.just(RBC_ID)),
    st.builds(euroradio.DisconnectIndication, st.none() | CONNECTIONS),
    st.builds(euroradio.RegisterIndication, st.booleans()),
    st.builds(euroradio.DataIndication, CONNECTIONS, BITS),
    st.builds(euroradio.HighPriorityDataIndication, CONNECTIONS, BITS),
)


def with_bits(bench, primitive):
    """A number in place of the bits stands for that message, or for an order to terminate."""
    number = getattr(primitive, "hex", "")
    if isinstance(number, str):
        return primitive
    content = (24, packets.session(False)) if number == 42 else (number,)
    return type(primitive)(primitive.connection, bench.message(*content, NID_EM=1, M_VERSION=0x20))


@given(st.lists(st.lists(PRIMITIVES, max_size=4), max_size=12))
def test_whatever_euroradio_does_a_copy_goes_on_alike(running, cycles):
    bench = copy.deepcopy(running)
    twin = copy.deepcopy(bench)
    for primitives in cycles:
        one, other = (b.step(radio=tuple(with_bits(b, p) for p in primitives)) for b in (bench, twin))
        assert one == other
