"""Message 14: the links to the specific transmission modules, and the status messages about them."""

import msgspec
import pytest

from etcs_model.codec.juridical import read
from etcs_model.interfaces.national import StmDisconnection, StmEvent, StmPacket
from etcs_spec.vocabulary import Level
from support.juridical import bits, body, padded, switched_off
from support.packets import level_order

message_14 = pytest.mark.clauses("SUBSET-027:4.2.4.14", "SUBSET-027:4.3.1.1", "SUBSET-027:4.2.1.1")

TO_STM = {14, 20, 22, 31, 34, 40, 47}
FROM_STM = {6, 16, 17, 18, 21, 23, 32, 35, 38, 39, 46, 128, 129, 130, 161}
LOST = StmDisconnection(9, by_stm=True, final=False, reason=33)


def state(raw, nid_stm=9):
    return StmPacket(nid_stm, 15, (("NID_STMSTATE", raw),))


def supervision(speed, distance):
    return StmPacket(9, 43, (("V_PERMIT", speed), ("D_TARGET", distance)))


def recorded(*events):
    """Whether each event gave a message."""
    bench, _ = switched_off()
    return [any(each.startswith("0E") for each in bench.step(stm=(event,)).juridical) for event in events]


@message_14
def test_the_listed_packets_are_recorded_each_time_and_no_other():
    bench, tape = switched_off()
    for _ in range(2):
        tape.messages.clear()
        bench.step(stm=tuple(StmPacket(255, number) for number in range(256)))
    assert tape[14] == [body((255, 8), (2, 2), (number, 8), (0, 13)) for number in sorted(TO_STM | FROM_STM)]


@message_14
@pytest.mark.parametrize("length", [*range(1, 10), 1867])
def test_a_packet_is_written_and_read_to_its_last_bit(length):
    bench, tape = switched_off()
    out = bench.step(stm=(StmPacket(9, 161, (("A", "1"), ("B", "1" * (length - 1)))),))
    assert tape[14] == [padded(bits((9, 8), (2, 2), (161, 8), (length, 13)) + "1" * length)]
    (data,) = (read(bytes.fromhex(each)).data for each in out.juridical if each.startswith("0E"))
    assert f"{int(data, 16):b}" == "1" * length + "0" * (-length % 4)


@message_14
def test_a_state_report_is_recorded_when_it_differs_and_after_a_reconnection():
    same, other = state("0001"), state("0010")
    assert recorded(same, same, state("0001", 8), other, other, LOST, other) == [1, 0, 1, 1, 0, 1, 1]


@message_14
def test_supervision_is_recorded_unless_only_the_distance_differs():
    assert recorded(supervision("01", "11"), supervision("01", "10"), supervision("10", "10")) == [1, 0, 1]


@message_14
def test_a_disconnection():
    bench, tape = switched_off()
    bench.step(stm=(LOST, StmDisconnection(255, by_stm=False, final=True, reason=2)))
    assert tape[14] == [
        body((9, 8), (0, 2), (0, 1), (1, 1), (33, 8)),
        body((255, 8), (0, 2), (1, 1), (0, 1), (2, 8)),
    ]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"nid_stm": 256}, "256 is no value of NID_STMX"),
        ({"variables": [["A", "0" * 1868]]}, "1868 is no value of L_STMPACKET"),
        ({"variables": [["A", "12"]]}, "a string of 0 and 1"),
    ],
)
def test_a_packet_that_no_message_can_hold_is_refused(fields, cause):
    with pytest.raises(msgspec.ValidationError, match=cause):
        msgspec.convert({"event": "packet", "nid_stm": 1, "nid_packet": 6} | fields, StmEvent)


@message_14
@pytest.mark.parametrize(
    ("report", "shown"),
    [({"emergency_brake": True}, 0b001), ({"service_brake": True}, 0b001), ({"available": False}, 0b100)],
)
def test_a_status_message_that_comes_and_goes(report, shown):
    bench, tape = switched_off()
    bench.start(Level.NTC)
    bench.national_says(**report), bench.wait()
    bench.national_says(), bench.wait()
    assert tape[14] == [body((1, 8), (1, 2), (each, 3)) for each in (shown, 0)]


@message_14
def test_a_national_trip_beyond_the_border_names_the_system_that_was_left():
    bench, tape = switched_off()
    bench.start(Level.NTC)
    bench.national_says(tripped=True)
    bench.pass_group(1, level_order(None, Level.L0), at=0)
    assert tape[14] == [body((1, 8), (1, 2), (0b001, 3))]
