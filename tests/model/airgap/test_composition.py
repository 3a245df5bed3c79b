"""What a telegram or message may hold, and what is passed over. Unknown parts are written out by hand."""

import pytest

from etcs_model.codec import Kind, decode
from etcs_spec.language.composition import optional_packets, repetitions
from etcs_spec.language.engineering import engineering_breaches
from etcs_spec.language.record import Message, record
from etcs_spec.language.versions import CURRENT
from etcs_spec.vocabulary import VERSION_1_0, VERSION_1_1, Medium, SystemVersion
from support.bits import bits

VERSION_2_1 = SystemVersion(2, 1)
REVOCATION = (66, 8), (2, 2), (31, 13), (7, 8)


def from_rbc(number, *fields):
    length = 75 + sum(length for _, length in fields)
    return bits((number, 8), ((length + 7) // 8, 10), (1234, 32), (1, 1), (56, 24), *fields)


@pytest.mark.clauses("8.4.4.6.1")
def test_the_header_of_an_unknown_message_is_read():
    header = decode(Kind.RADIO, from_rbc(99, (5, 9)), VERSION_2_1).header
    assert [header[name] for name in ("NID_MESSAGE", "T_TRAIN", "M_ACK", "NID_LRBG")] == [99, 1234, 1, 56]


@pytest.mark.parametrize(
    ("number", "version"),
    [
        pytest.param(99, VERSION_2_1, marks=pytest.mark.clauses("7.3.3.2")),
        pytest.param(76, VERSION_1_0, marks=pytest.mark.clauses("6.5.1.5.16")),
    ],
)
def test_a_packet_is_passed_over_by_its_length(number, version):
    digits = from_rbc(24, (number, 8), (1, 2), (34, 13), (0x5A5, 11), *REVOCATION)
    assert decode(Kind.RADIO, digits, version).packets[-1]["NID_TSR"] == 7


@pytest.mark.clauses("8.4.1.4.1", "8.4.1.4.8", "6.5.1.6.2")
def test_the_packets_that_may_come_twice():
    def twice(number, medium):
        names = ("NID_TSR", "NID_LX", "NID_VBCMK", "NID_C")
        two = [record(NID_PACKET=number, **dict.fromkeys(names, n)) for n in (1, 2)]
        return not list(repetitions(two, medium))

    by_any = {44, 65, 66, 88}
    assert {n for n in range(255) if twice(n, Medium.RBC)} == by_any
    assert {n for n in range(255) if twice(n, Medium.BALISE)} == by_any | {0, 6, 145, 200, 254}


@pytest.mark.clauses("8.4.4.4.2", "8.4.4.4.3", "8.4.4.4.4")
def test_optional_packets_from_the_train():
    to_rbc = {n: set(found) for n in range(129, 160) if (found := optional_packets(n, Medium.RBC, CURRENT))}
    assert to_rbc == {132: {9}, 136: {4, 5, 44}, 157: {4, 5, 44}, 159: {3}}
    assert [optional_packets(n, Medium.RIU, CURRENT) for n in (136, 159)] == [{44}, {3}]


@pytest.mark.clauses("6.5.1.7.1", "6.5.1.7.2", "6.5.1.7.3", "6.5.1.7.4")
def test_the_packets_that_need_version_1_1():
    def warned(version):
        messages = {n: Message(record(), (record(NID_PACKET=n),)) for n in range(255)}
        return {n for n, message in messages.items() if list(engineering_breaches(message, version))}

    assert (warned(VERSION_1_0), warned(VERSION_1_1)) == ({2, 6, 135, 145, 200, 203, 206, 207, 239}, set())
