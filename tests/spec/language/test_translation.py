"""Translation to and from system version 1, with the values of 6.6.3."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_model.codec import Kind, decode, encode
from etcs_model.codec.strategies import packets, radio_messages
from etcs_spec.language.composition import FROM_TRAIN
from etcs_spec.language.older_packets import changed
from etcs_spec.language.record import Message, record
from etcs_spec.language.translation import defaulted_national_values, from_trackside, to_trackside
from etcs_spec.language.versions import OLDER
from etcs_spec.vocabulary import VERSION_1_0, VERSION_1_1, VERSION_2_0, Medium

received = pytest.mark.clauses("6.6.3.1.2", "6.6.3.2.3")
sent = pytest.mark.clauses("6.6.3.4.4", "6.6.3.4.5")

GROUP = record(
    Q_UPDOWN=1,
    M_VERSION=17,
    Q_MEDIA=0,
    N_PIG=0,
    N_TOTAL=1,
    M_DUP=0,
    M_MCOUNT=9,
    NID_C=426,
    NID_BG=1,
    Q_LINK=1,
)
LRBG = 426 << 14 | 1


def packet(number, **fields):
    return record(**{"NID_PACKET": number, "Q_DIR": 2, "Q_SCALE": 1, **fields})


def zeros(number, **fields):
    """A packet of version 1 whose other variables are 0."""
    return packet(number, **{each.key: 0 for each in OLDER.track_packets[number].fields[3:]} | fields)


def from_group(*telegrams):
    parts = tuple(decode(Kind.BALISE, encode(Kind.BALISE, Message(GROUP, each))) for each in telegrams)
    return [each for part in from_trackside(parts, VERSION_1_1, Medium.BALISE) for each in part.packets]


def from_rbc(number, *carried, **fields):
    header = record(NID_MESSAGE=number, T_TRAIN=5, M_ACK=0, NID_LRBG=LRBG, **fields)
    message = decode(Kind.RADIO, encode(Kind.RADIO, Message(header, carried), VERSION_1_0), VERSION_1_0)
    return from_trackside((message,), VERSION_1_0, Medium.RBC)[0]


BRAKING = zeros(203, Q_NVGUIPERM=1, M_NVEBCL=7)


@received
def test_national_values_hold_only_what_was_sent():
    countries = [{"NID_C": 5}, {"NID_C": 6}]
    (values,) = from_group((zeros(3, NID_C_k=countries, Q_NVSRBKTRG=1, D_VALIDNV=32767),))
    assert [each["NID_C"] for each in values.elements("NID_C")] == [5, 6]
    assert (values["Q_NVSBTSMPERM"], values["D_VALIDNV"]) == (1, 32766)
    assert not {"Q_NVLOCACC", "V_NVLIMSUPERV", "M_NVEBCL", "Q_NVSRBKTRG"} & set(values.values)
    assert set(defaulted_national_values(VERSION_1_1)) == {"Q_NVLOCACC", "V_NVLIMSUPERV"}
    assert defaulted_national_values(VERSION_2_0) == ()


@received
def test_national_values_for_no_country_are_for_that_of_their_sender():
    assert from_group((zeros(3),))[0]["NID_C"] == from_rbc(24, zeros(3)).packets[0]["NID_C"] == 426


@received
def test_braking_values_join_packet_3_from_any_telegram_of_the_group():
    (values,) = from_group((BRAKING,), (zeros(3, V_NVREL=4),))
    assert [values[name] for name in ("NID_PACKET", "V_NVREL", "Q_NVGUIPERM", "M_NVEBCL")] == [3, 4, 1, 7]
    assert from_group((BRAKING,)) == []


@received
def test_packets_pair_up_by_direction():
    both = from_group((zeros(3), changed(BRAKING, Q_DIR=1)))
    assert {each["Q_DIR"]: each.get("M_NVEBCL") for each in both} == {1: 7, 0: None}
    both = from_group((zeros(68, M_TRACKCOND=3), zeros(206, Q_DIR=0, M_TRACKCONDBC=10)))
    assert {each["Q_DIR"]: each["M_TRACKCOND"] for each in both} == {1: 3, 0: 10}


@received
def test_speed_categories():
    categories = [{"NC_DIFF": 0, "V_DIFF": 30}, {"NC_DIFF": 10, "V_DIFF": 16}]
    step = {"D_STATIC": 9, "V_STATIC": 20, "Q_FRONT": 0, "NC_DIFF_k": categories}
    (profile,) = from_group((packet(27, **step, D_STATIC_k=[step]),))
    assert [
        [turn.values for turn in each.iteration("Q_DIFF")] for each in profile.elements("D_STATIC")
    ] == 2 * [[{"Q_DIFF": 0, "NC_CDDIFF": 9, "V_DIFF": 30}, {"Q_DIFF": 1, "NC_DIFF": 1, "V_DIFF": 16}]]


@received
def test_axle_loads():
    half_tonnes = {
        0: 0,
        32: 0,
        33: 1,
        34: 1,
        35: 2,
        36: 2,
        37: 4,
        40: 4,
        41: 7,
        45: 7,
        46: 11,
        80: 11,
        126: 11,
    }
    loads = [{"M_AXLELOAD": raw, "V_AXLELOAD": 8} for raw in half_tonnes]
    (profile,) = from_group((zeros(51, M_AXLELOAD_k=loads),))
    assert [turn["M_AXLELOADCAT"] for turn in profile.iteration("M_AXLELOADCAT")] == list(
        half_tonnes.values()
    )
    assert from_group((packet(51, Q_TRACKINIT=1),))[0]["D_TRACKINIT"] == 0


@received
@pytest.mark.parametrize(
    ("older", "expected"),
    [
        (zeros(39, M_TRACTION=6), {"M_VOLTAGE": 4, "NID_CTRACTION": 1}),
        (zeros(39, M_TRACTION=0), {"M_VOLTAGE": 0, "NID_CTRACTION": None}),
        (zeros(68, M_TRACKCOND=1), {"M_TRACKCOND": 0}),
        (zeros(68, M_TRACKCOND=2), {"M_TRACKCOND": 0}),
        (zeros(68, M_TRACKCOND=3), {"M_TRACKCOND": 3}),
        (zeros(70, Q_TRACKINIT=1, D_TRACKINIT=8), {"D_TRACKINIT": 8}),
        (zeros(72, Q_TEXTCONFIRM=2), {"Q_CONFTEXTDISPLAY": 0, "Q_TEXTREPORT": 0}),
        (zeros(72), {"Q_CONFTEXTDISPLAY": None}),
        (zeros(79, M_POSITION=1_048_575), {"M_POSITION": 16_777_215}),
        (zeros(79, M_POSITION=1_048_574), {"M_POSITION": 1_048_574}),
        (zeros(80), {"Q_MAMODE": 1}),
        (packet(200, NID_VBCMK=7), {"NID_PACKET": 0, "Q_DIR": None, "L_PACKET": None, "NID_VBCMK": 7}),
        (zeros(206, M_TRACKCONDBC=2), {"NID_PACKET": 68, "M_TRACKCOND": 2}),
        (zeros(207, M_LINEGAUGE=3), {"NID_PACKET": 70, "M_LINEGAUGE": 3}),
        (zeros(239, M_VOLTAGE=2, NID_CTRACTION=19), {"NID_PACKET": 39, "NID_CTRACTION": 19}),
    ],
)
def test_translated_values(older, expected):
    (translated,) = from_group((older,))
    assert {name: translated.get(name) for name in expected} == expected


@received
@pytest.mark.clauses("6.5.1.5.16")
def test_rejected_packets_leave_the_rest_of_the_message():
    rejected = (zeros(39, M_TRACTION=4), zeros(58, M_LOC=3), zeros(70, Q_SUITABILITY=1), packet(76))
    assert [each["NID_PACKET"] for each in from_rbc(24, *rejected, zeros(65)).packets] == [65]


@received
def test_later_packets_replace_earlier_ones():
    earlier = (zeros(39, M_TRACTION=6), zeros(68), zeros(70, Q_TRACKINIT=1))
    later = (zeros(239, D_TRACTION=7), zeros(206, D_TRACKCOND=7), zeros(207, M_LINEGAUGE=1, D_SUITABILITY=7))
    assert from_group(earlier, later) == from_group(later)


@received
def test_route_suitability_keeps_traction_systems_in_their_places():
    more = [
        {"D_SUITABILITY": 20, "Q_SUITABILITY": 2, "M_TRACTION": 11},
        {"D_SUITABILITY": 300, "Q_SUITABILITY": 2, "M_TRACTION": 4},
        {"D_SUITABILITY": 4000, "Q_SUITABILITY": 2, "M_TRACTION": 0},
    ]
    (data,) = from_group((zeros(70, D_SUITABILITY=1, Q_SUITABILITY=1, D_SUITABILITY_k=more),))
    names = ("D_SUITABILITY", "Q_SUITABILITY", "M_VOLTAGE", "NID_CTRACTION")
    found = [[each.get(name) for name in names] for each in data.elements("D_SUITABILITY")]
    assert found == [[21, 2, 2, 19], [4300, 2, 0, None]]


@pytest.mark.clauses("6.6.3.3.2", "6.5.1.6.7", "6.5.1.6.8")
def test_messages_gain_a_reference_distance():
    assert from_rbc(15, NID_EM=1, Q_SCALE=1, Q_DIR=1, D_EMERGENCYSTOP=9).header["D_REF"] == 0
    assert from_rbc(34, Q_SCALE=1, Q_DIR=1, D_TAFDISPLAY=1, L_TAFDISPLAY=2).header["D_REF"] == 0
    assert from_rbc(33, zeros(15), Q_SCALE=1, D_REF=5).header["D_REF"] == 5


@received
@settings(max_examples=8)
@given(data=st.data())
@pytest.mark.parametrize("number", [27, 39, 51, 68, 70, 72, 79, 80, 200, 206, 207, 239])
def test_a_translated_packet_is_one_of_version_2(number, data):
    older = data.draw(packets(number, VERSION_1_1))
    for translated in from_group((older,)):
        if all(each.values.get("D_SUITABILITY", 0) < 2**15 for each in translated.elements("D_SUITABILITY")):
            telegram = Message(changed(GROUP, M_VERSION=32), (translated,))
            (again,) = decode(Kind.BALISE, encode(Kind.BALISE, telegram)).packets
            assert changed(again, "L_PACKET") == changed(translated, "L_PACKET")


POSITION = record(
    **dict.fromkeys(
        ("NID_PACKET", "Q_SCALE", "NID_LRBG", "D_LRBG", "Q_DIRLRBG", "Q_DLRBG", "L_DOUBTOVER"), 0
    ),
    **dict.fromkeys(("L_DOUBTUNDER", "Q_LENGTH", "V_TRAIN", "Q_DIRTRAIN", "M_MODE", "M_LEVEL"), 0),
)
TRAIN_DATA = record(
    NID_PACKET=11,
    NC_CDTRAIN=0,
    NC_TRAIN=0,
    L_TRAIN=200,
    V_MAXTRAIN=32,
    M_LOADINGGAUGE=2,
    M_AXLELOADCAT=0,
    M_AIRTIGHT=1,
    N_AXLE=8,
    M_VOLTAGE_k=[{"M_VOLTAGE": 1, "NID_CTRACTION": 2}],
    NID_NTC_k=[{"NID_NTC": 1}],
)


def to_rbc(number, *carried, facts=None, **fields):
    message = Message(record(NID_MESSAGE=number, T_TRAIN=1, NID_ENGINE=7, **fields), carried)
    older = to_trackside(message, VERSION_1_0, **facts or {})
    return older and decode(Kind.RADIO, encode(Kind.RADIO, older, VERSION_1_0), VERSION_1_0)


def train_data(**fields):
    facts = {"nid_operational": 0x123FFFFF}
    return to_rbc(129, POSITION, changed(TRAIN_DATA, **fields), facts=facts).packets[1]


@sent
def test_train_data():
    data = train_data()
    names = ("NID_OPERATIONAL", "L_TRAIN", "M_LOADINGGAUGE", "N_ITER", "N_ITER_2")
    assert [data[name] for name in names] == [0x123FFFFF, 200, 0, 0, 1]
    bits = [1, 2, 3, 4, 5, 6, 13, 7, 12, 0, 8]
    assert [train_data(NC_CDTRAIN=raw)["NC_TRAIN"] for raw in range(11)] == [1 << bit for bit in bits]
    assert [train_data(NC_TRAIN=raw)["NC_TRAIN"] for raw in (1, 2, 4)] == [0x202, 0x402, 0x802]
    tonnes = [16, 17, 18, 18, 20, 20, 20, 22.5, 22.5, 22.5, 22.5, 25, 25]
    assert [train_data(M_AXLELOADCAT=raw)["M_AXLELOAD"] / 2 for raw in range(13)] == tonnes


@sent
def test_position_reports():
    modes = [to_rbc(136, changed(POSITION, M_MODE=raw)).packets[0]["M_MODE"] for raw in (0, 12, 15)]
    assert modes == [0, 12, 3]
    reports = [to_rbc(136, POSITION, record(NID_PACKET=4, M_ERROR=raw)) for raw in (5, 6, 7, 8)]
    assert [[each["M_ERROR"] for each in report.packets[1:]] for report in reports] == [[5], [7], [], []]
    others = (record(NID_PACKET=5, NID_OPERATIONAL=1), record(NID_PACKET=44, NID_XUSER=1))
    assert [each["NID_PACKET"] for each in to_rbc(136, POSITION, *others).packets] == [0, 44]


@sent
def test_message_variables():
    assert [to_rbc(132, POSITION, Q_MARQSTREASON=raw).header["Q_TRACKDEL"] for raw in (8, 23)] == [1, 0]
    answers = [(0, False), (1, False), (2, True), (3, False), (3, True)]
    messages = [
        to_rbc(147, POSITION, NID_EM=1, Q_EMERGENCYSTOP=raw, facts={"unconditional": kind})
        for raw, kind in answers
    ]
    assert [each.header["Q_EMERGENCYSTOP"] for each in messages] == [0, 0, 2, 1, 2]
    assert to_rbc(158, POSITION, NID_TEXTMESSAGE=1) is None


@sent
@settings(max_examples=5)
@given(data=st.data())
@pytest.mark.parametrize("number", [int(row) for row in FROM_TRAIN.rows if row != "158"])
def test_a_translated_message_is_one_of_version_1(number, data):
    message = data.draw(radio_messages(number))
    assert to_trackside(message, VERSION_2_0) == message
    older = to_trackside(message, VERSION_1_0, nid_operational=1)
    again = decode(Kind.RADIO, encode(Kind.RADIO, older, VERSION_1_0), VERSION_1_0)
    assert changed(again.header, "L_MESSAGE") == changed(older.header, "L_MESSAGE")
