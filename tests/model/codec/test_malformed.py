"""What is not in the language, and where the error says it is."""

import copy

import pytest

from etcs_model.codec import Kind, Malformed, decode, encode
from etcs_model.codec.pasted import decode_text
from etcs_model.errors import InputError
from etcs_spec.language.record import Message, record
from etcs_spec.language.translation import from_trackside
from etcs_spec.vocabulary import VERSION_1_0, VERSION_2_0, Medium, SystemVersion

VERSION_2_1 = SystemVersion(2, 1)
BALISE = {"Q_UPDOWN": 1, "M_VERSION": 32, "Q_MEDIA": 0, "N_PIG": 0, "N_TOTAL": 0, "M_DUP": 0, "M_MCOUNT": 1}
BALISE |= {"NID_C": 2, "NID_BG": 3, "Q_LINK": 1}
TSR = {"Q_SCALE": 1, "NID_TSR": 1, "D_TSR": 0, "L_TSR": 9, "Q_FRONT": 0, "V_TSR": 8}


def packet(number, **fields):
    return record(**{"NID_PACKET": number, "Q_DIR": 1, **fields})


def tsr(**fields):
    return packet(65, **TSR | fields)


def telegram(*packets, **header):
    return encode(Kind.BALISE, Message(record(**BALISE | header), packets))


def radio(number, *packets, **fields):
    header = record(**{"NID_MESSAGE": number, "T_TRAIN": 1, "M_ACK": 0, "NID_LRBG": 5, **fields})
    return encode(Kind.RADIO, Message(header, packets))


def turned(digits, bit):
    return f"{int(digits, 16) ^ 1 << 4 * len(digits) - 1 - bit:0{len(digits)}X}"


def fault(kind, digits, *version, **sender):
    with pytest.raises(Malformed) as caught:
        decode(kind, digits, *version, **sender)
    return caught.value.offset, caught.value.variable


UNKNOWN = packet(99, OTHER_DATA_k=[{"OTHER_DATA": 255}], OTHER_BIT_k=[{"OTHER_BIT": 1}])


@pytest.mark.clauses("3.16.1.1", "3.16.1.1.1", "7.3.2.10")
@pytest.mark.parametrize(
    ("digits", "expected"),
    [
        ("", (0, "Q_UPDOWN")),
        ("A0x", (8, "data")),
        ("A0" * 3000, (16384, "data")),
        (telegram(M_DUP=3), (15, "M_DUP")),
        (telegram(M_VERSION=18), (1, "M_VERSION")),
        (telegram(Q_UPDOWN=0), (0, "Q_UPDOWN")),
        (telegram(Q_MEDIA=1), (8, "Q_MEDIA")),
        (telegram(tsr(Q_DIR=3)), (58, "Q_DIR")),
        (telegram(tsr(V_TSR=121)), (114, "V_TSR")),
        (turned(telegram(tsr()), 72), (60, "L_PACKET")),
        (telegram(packet(45, NID_MN=0x12AFFF)), (73, "NID_MN")),
    ],
    ids=lambda value: value[1] if isinstance(value, tuple) else "",
)
def test_faults_of_a_telegram(digits, expected):
    assert fault(Kind.BALISE, digits) == expected


@pytest.mark.clauses("8.4.2.2", "7.4.4.1")
def test_a_telegram_has_whole_packets_and_an_end():
    assert fault(Kind.BALISE, telegram(tsr())[:22]) == (83, "D_TSR")
    assert fault(Kind.BALISE, telegram(tsr())[:31]) == (121, "NID_PACKET")


@pytest.mark.clauses("3.17.3.3", "6.4.1.1")
@pytest.mark.parametrize("m_version", [0, 15, 48])
def test_the_version_is_checked_first_and_the_header_is_kept(m_version):
    with pytest.raises(Malformed, match="bit 1, M_VERSION") as caught:
        decode(Kind.BALISE, telegram(M_VERSION=m_version, M_DUP=3))
    assert copy.deepcopy(caught.value).header.values == BALISE | {"M_VERSION": m_version, "M_DUP": 3}


@pytest.mark.parametrize("damage", [tsr(V_TSR=121), packet(64)], ids=["spare", "misplaced"])
def test_the_packets_before_a_fault_are_kept(damage):
    with pytest.raises(Malformed) as caught:
        decode(Kind.BALISE, telegram(packet(0, NID_VBCMK=9), damage))
    assert caught.value.packets[0].values == {"NID_PACKET": 0, "NID_VBCMK": 9}


@pytest.mark.clauses("6.6.3.1.1", "6.5.2.3.1", "6.5.1.5.1", "6.5.1.6.1")
def test_each_version_has_its_own_packets_and_spare_values():
    profile = {"Q_SCALE": 1, "D_MAMODE": 0, "M_MAMODE": 2, "V_MAMODE": 8, "L_MAMODE": 9, "L_ACKMAMODE": 9}
    limited = packet(80, **profile, Q_MAMODE=0)
    assert decode(Kind.BALISE, telegram(limited)).packets[0]["M_MAMODE"] == 2
    assert fault(Kind.BALISE, telegram(limited, M_VERSION=16)) == (90, "M_MAMODE")
    for number, m_version in ((0, 16), (88, 17), (200, 32)):
        assert fault(Kind.BALISE, telegram(packet(number), M_VERSION=m_version)) == (50, "NID_PACKET")


@pytest.mark.clauses("7.3.3.4", "3.17.3.11", "7.3.3.2")
def test_an_unknown_packet_is_passed_over_only_in_a_higher_version():
    assert fault(Kind.BALISE, telegram(UNKNOWN, tsr())) == (50, "NID_PACKET")
    assert fault(Kind.BALISE, telegram(UNKNOWN, M_VERSION=17)) == (50, "NID_PACKET")
    assert decode(Kind.BALISE, telegram(UNKNOWN, tsr(), M_VERSION=33)).packets == (tsr(L_PACKET=71),)
    assert fault(Kind.BALISE, telegram(UNKNOWN, tsr(V_TSR=121), M_VERSION=33)) == (146, "V_TSR")
    assert fault(Kind.RADIO, radio(24, UNKNOWN)) == (75, "NID_PACKET")
    assert decode(Kind.RADIO, radio(24, UNKNOWN), VERSION_2_1).packets == ()
    assert fault(Kind.RADIO, radio(6, UNKNOWN), VERSION_2_1) == (75, "NID_PACKET")


@pytest.mark.clauses("8.4.4.1.1", "3.17.3.11", "8.4.4.6.1")
def test_an_unknown_message_is_ignored_only_in_a_higher_version():
    assert fault(Kind.RADIO, radio(99)) == fault(Kind.RADIO, radio(99), VERSION_1_0) == (0, "NID_MESSAGE")
    unknown = decode(Kind.RADIO, radio(99, UNKNOWN), VERSION_2_1)
    assert unknown.header["NID_LRBG"] == 5
    assert from_trackside((unknown,), VERSION_2_1, Medium.RBC) == ()


@pytest.mark.clauses("8.4.4.2.1", "8.4.4.5")
def test_a_message_is_as_long_as_it_says_whatever_its_padding():
    digits = radio(24, tsr())
    for wrong in (digits + "00", digits[:-2], turned(digits, 17)):
        assert fault(Kind.RADIO, wrong) == (8, "L_MESSAGE")
    assert decode(Kind.RADIO, turned(digits, 4 * len(digits) - 1)) == decode(Kind.RADIO, digits)
    assert fault(Kind.RADIO, turned(radio(24), 17) + "FF")[1] == "NID_PACKET"


@pytest.mark.clauses("7.3.3.10", "8.4.2.3", "6.5.1.6.4")
def test_packets_that_a_balise_may_not_send_there():
    assert fault(Kind.BALISE, telegram(packet(64))) == (50, "NID_PACKET")
    for number, m_version in ((0, 32), (200, 17)):
        marker = packet(number, NID_VBCMK=1)
        assert len(decode(Kind.BALISE, telegram(marker, tsr(), M_VERSION=m_version)).packets) == 2
        assert fault(Kind.BALISE, telegram(tsr(), marker, M_VERSION=m_version)) == (121, "NID_PACKET")


@pytest.mark.clauses("8.4.1.1", "8.4.4.3", "8.4.4.4", "8.4.4.7.1", "8.4.4.7.2", "8.5.3")
def test_packets_and_senders_of_a_message():
    assert fault(Kind.RADIO, radio(3)) == fault(Kind.RADIO, radio(136, NID_ENGINE=1)) == (0, "NID_MESSAGE")
    assert fault(Kind.RADIO, radio(6, tsr())) == (75, "NID_PACKET")
    assert decode(Kind.RADIO, radio(24, packet(254)), sender=Medium.RIU).packets
    assert fault(Kind.RADIO, radio(24, packet(254)), sender=Medium.RBC) == (75, "NID_PACKET")
    assert fault(Kind.RADIO, radio(6), sender=Medium.RIU) == (0, "NID_MESSAGE")
    assert decode(Kind.RADIO, radio(155, NID_ENGINE=1)).packets == ()
    assert fault(Kind.RADIO, radio(155, NID_ENGINE=1), sender=Medium.RBC) == (0, "NID_MESSAGE")


def crossing(identity):
    return packet(88, Q_SCALE=1, NID_LX=identity, D_LX=0, L_LX=1, Q_LXSTATUS=0)


def cover(country):
    return packet(6, Q_VBCO=0, NID_VBCMK=1, NID_C=country)


def gradient(**fields):
    return packet(21, Q_SCALE=1, D_GRADIENT=0, Q_GDIR=0, G_A=0, **fields)


INFILL = packet(136, Q_NEWCOUNTRY=0, NID_BG=4)


def repeats(clause, allowed, *packets):
    return pytest.param(allowed, packets, marks=pytest.mark.clauses(clause), id=f"{clause}-{allowed}")


@pytest.mark.parametrize(
    ("allowed", "packets"),
    [
        repeats("8.4.1.4", False, gradient(), gradient(Q_DIR=2)),
        repeats("8.4.1.4", True, gradient(), gradient(Q_DIR=0)),
        repeats("8.4.1.4", True, gradient(), INFILL, gradient()),
        repeats("8.4.1.4", False, INFILL, INFILL),
        repeats("8.4.1.4.1", True, packet(44, NID_XUSER=1), packet(44, NID_XUSER=1)),
        repeats("8.4.1.4.2", True, tsr(), tsr(NID_TSR=2), tsr(NID_TSR=255), tsr(NID_TSR=255)),
        repeats("8.4.1.4.2", False, tsr(), tsr()),
        repeats("8.4.1.4.3", True, packet(66, NID_TSR=1), packet(66, NID_TSR=2)),
        repeats("8.4.1.4.3", False, packet(66, NID_TSR=1), packet(66, NID_TSR=1)),
        repeats("8.4.1.4.5", True, crossing(1), crossing(2)),
        repeats("8.4.1.4.5", False, crossing(1), crossing(1)),
        repeats("8.4.1.4.6", True, packet(254), packet(254)),
        repeats("8.4.1.4.7", True, packet(145), packet(145)),
        repeats("8.4.1.4.9", True, cover(1), cover(2)),
        repeats("8.4.1.4.9", False, cover(1), cover(1)),
    ],
)
def test_repeated_packets(allowed, packets):
    if allowed:
        assert len(decode(Kind.BALISE, telegram(*packets)).packets) == len(packets)
    else:
        assert fault(Kind.BALISE, telegram(*packets))[1] == "NID_PACKET"


@pytest.mark.clauses("6.5.1.7.1", "8.4.4.6.3")
def test_slips_of_engineering_are_decoded_with_a_warning():
    for kind, wrong, right in (
        (Kind.BALISE, telegram(packet(145), M_VERSION=16), telegram(packet(145), M_VERSION=17)),
        (Kind.RADIO, radio(39, M_ACK=1), radio(39)),
    ):
        assert decode(kind, wrong, VERSION_2_0)
        assert [len(decode_text(kind, each).listings[0].warnings) for each in (wrong, right)] == [1, 0]


def test_the_encoder_names_what_it_cannot_write():
    with pytest.raises(InputError, match="packet 65, V_TSR: 128 is not between 0 and 127"):
        telegram(tsr(V_TSR=128))
    with pytest.raises(InputError, match="packet 66, NID_TSR: is missing"):
        telegram(packet(66))
