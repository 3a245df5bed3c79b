"""System versions 1.0 and 1.1 on the air gap. Bits are written out from the tables of chapter 6."""

import pytest
from msgspec import structs

from etcs_model.codec import Kind, decode
from etcs_model.interfaces import driver
from etcs_model.interfaces.national import NationalData, OutsideData
from etcs_spec.driver.dialogue import Choice
from etcs_spec.language.record import Message, record
from etcs_spec.language.translation import to_trackside
from etcs_spec.train.data import TractionSystem
from etcs_spec.vocabulary import VERSION_1_0, VERSION_1_1, VERSION_2_0, Level, Mode
from support import packets
from support.balises import doubts, unfitted
from support.bench import CONFIG, Bench, full_supervision
from support.bench import TRAIN as TRAIN_DATA
from support.bits import bits
from support.older import older_track, older_values
from support.packets import level_order, packet, session
from support.track import ceiling


def sized(number, *fields):
    """A packet from the train."""
    return [(number, 8), (21 + sum(length for _, length in fields), 13), *fields]


def from_train(number, *fields):
    length = 74 + sum(length for _, length in fields)
    return bits((number, 8), ((length + 7) // 8, 10), (5, 32), (1, 24), *fields)


POSITION = sized(
    0, (1, 2), (9, 24), (10, 15), (1, 2), (1, 2), (0, 15), (0, 15), (0, 2), (0, 7), (1, 2), (3, 4), (3, 3)
)
TRAIN = sized(11, (0x1234FFFF, 32), (2, 15), (200, 12), (40, 7), (0, 8), (32, 7), (0, 2), (0, 5), (0, 5))


def operated(bench):
    return bench.select(Choice.SHOW_DATA).dmi.data.system_version


def fields(message, *names):
    values = message.header.values | {k: v for each in message.packets for k, v in each.values.items()}
    return [values[name] for name in names]


@pytest.mark.clauses("6.6.3.4.5")
@pytest.mark.parametrize(
    ("digits", "expected"),
    [
        (from_train(132, (1, 1), *POSITION), {"Q_TRACKDEL": 1, "M_MODE": 3, "D_LRBG": 10}),
        (from_train(147, (6, 4), (2, 2), *POSITION), {"NID_EM": 6, "Q_EMERGENCYSTOP": 2}),
        (from_train(136, *POSITION, *sized(4, (7, 8))), {"M_ERROR": 7}),
        (from_train(129, *POSITION, *TRAIN), {"NC_TRAIN": 2, "L_TRAIN": 200, "M_AXLELOAD": 32}),
    ],
    ids=["132", "147", "136", "129"],
)
def test_messages_to_an_older_rbc_have_the_printed_layouts(digits, expected):
    assert fields(decode(Kind.RADIO, digits, VERSION_1_0), *expected) == [*expected.values()]


@pytest.mark.clauses("6.6.3.4.5")
@pytest.mark.parametrize(("unconditional", "expected"), [(False, [0, 0, 2, 1]), (True, [0, 0, 2, 2])])
def test_each_answer_to_an_emergency_stop(unconditional, expected):
    answers = (Message(record(NID_MESSAGE=147, Q_EMERGENCYSTOP=n), ()) for n in range(4))
    sent = (to_trackside(each, VERSION_1_0, unconditional=unconditional) for each in answers)
    assert [each.header["Q_EMERGENCYSTOP"] for each in sent] == expected


@pytest.mark.clauses("6.6.3.2.3")
def test_report_parameters_of_an_older_rbc():
    parameters = [(58, 8), (2, 2), (56, 13), (1, 2), (255, 8), (32767, 15), (1, 3), (0, 5)]
    digits = bits((24, 8), (17, 10), (5, 32), (0, 1), (9, 24), *parameters)
    assert fields(decode(Kind.RADIO, digits, VERSION_1_0), "M_LOC", "T_CYCLOC") == [1, 255]


@pytest.mark.clauses("6.6.3.4.2", "6.6.3.4.5", "3.12.2.9")
@pytest.mark.parametrize("version", [VERSION_1_0, VERSION_1_1])
def test_an_older_rbc_is_told_the_running_number_and_no_traction_system(version):
    """Notes [3a] to [3e]. Category A is 16 t, in steps of 0.5 t."""
    config = structs.replace(CONFIG, traction_systems=(TractionSystem(1, 12), TractionSystem(3, 8)))
    bench = full_supervision(Level.L2, track=older_track(160), version=version, config=config)
    bench.step(driver.EnterRunningNumber("987"))
    bench.wait()
    first, *_, last = bench.messages(129)
    names = ("NID_OPERATIONAL", "M_LOADINGGAUGE", "M_AXLELOAD", "L_TRAIN")
    assert fields(first, *names) == [0x1234FFFF, 0, 32, 200]
    assert fields(last, "NID_OPERATIONAL") == [0x987FFFFF]
    assert [each["NID_PACKET"] for each in last.packets] == [0, 11]
    assert last.packets[1]["L_PACKET"] == 114 + 8 * len(CONFIG.national_systems)


@pytest.mark.clauses("3.12.2.9")
def test_a_current_rbc_is_told_all_that_route_suitability_asks_about():
    config = structs.replace(CONFIG, traction_systems=(TractionSystem(1, 12), TractionSystem(3, 8)))
    train = driver.EnterTrainData(
        length_m=200, max_speed_kmh=200, brake_percentage=135, m_loadinggauge=3, m_axleloadcat=7
    )
    told = full_supervision(Level.L2, config=config, train=train).messages(129)[0].packets[1]
    assert (told["M_LOADINGGAUGE"], told["M_AXLELOADCAT"]) == (3, 7)
    assert [(t["M_VOLTAGE"], t["NID_CTRACTION"]) for t in told.iteration("M_VOLTAGE")] == [(1, 12), (3, 8)]


@pytest.mark.clauses("6.6.3.2.2")
def test_the_buffer_is_translated_under_the_version_beyond_the_border():
    """Note [1a]: under version 1, packet 3 puts Q_NVLOCACC back to 12 m. Under version 2 it would stay."""
    bench = unfitted()
    bench.pass_group(1, packets.national_values(Q_NVLOCACC=3), at=0)
    bench.version = VERSION_1_0
    bench.pass_group(2, session(), level_order(300, Level.L2), at=100, version=VERSION_2_0)
    bench.wait(2)
    bench.send(3, packets.radio_authority(3000), *older_track(160), older_values())
    bench.run_to(390)
    assert doubts(bench) == pytest.approx((3, 3))
    bench.run_to(430)
    assert (bench.mode, doubts(bench)) == (Mode.FS, pytest.approx((12, 12)))


@pytest.mark.clauses("3.17.2.2", "6.6.3.1.2", "6.6.3.4.4", "3.18.4.2.3")
def test_one_journey_through_three_versions():
    """Level 2 under an RBC of 1.0, level 1 with balises of 1.1, level 2 under an RBC of 2.0."""
    bench = full_supervision(Level.L2, track=older_track(120), version=VERSION_1_0)
    assert (ceiling(bench), operated(bench).x) == (120, 1)
    assert fields(bench.messages(129)[-1], "NID_OPERATIONAL") == [0x1234FFFF]
    assert "Q_TRACKDEL" in bench.messages(132)[-1].header.values

    level_1 = level_order(None, Level.L1), packets.balise_authority(4000), *older_track(100)
    bench.pass_group(2, *level_1, packet(2, M_VERSION=0x11), at=500, version=VERSION_1_1)
    bench.run_to(800)
    bench.hang_up()
    assert (bench.level, bench.mode, ceiling(bench), operated(bench).x) == (Level.L1, Mode.FS, 100, 1)

    bench.version, bench.sent = VERSION_2_0, []
    bench.pass_group(3, session(), level_order(300, Level.L2), at=1000)
    bench.wait(2)
    bench.send(3, packets.radio_authority(4000), *packets.plain_track(140))
    bench.run_to(1400)
    assert (bench.level, bench.mode, ceiling(bench), operated(bench)) == (Level.L2, Mode.FS, 140, VERSION_2_0)
    assert fields(bench.messages(129)[-1], "N_AXLE") == [CONFIG.axles]
    assert not bench.braking


@pytest.mark.clauses("6.6.3.4.2", "6.6.3.4.4")
def test_an_older_rbc_gets_no_train_data_before_there_is_a_running_number():
    """A trip ends the Start of Mission between the two entries."""
    bench = Bench(version=VERSION_1_0)
    contact = driver.EnterRbcContact(packets.COUNTRY, packets.RBC, "123")
    for entry in (driver.EnterDriverId("1"), driver.EnterLevel(Level.L2), contact, TRAIN_DATA):
        bench.wait(1)
        bench.step(entry)
    assert bench.send(16, NID_EM=1).mode == Mode.TR
    bench.acknowledge()
    bench.wait()
    assert not bench.messages(129)
    bench.send(6)
    bench.send(24, packet(140, NID_OPERATIONAL=0x987FFFFF))
    bench.wait()
    assert [fields(each, "NID_OPERATIONAL") for each in bench.messages(129)] == [[0x987FFFFF]]


@pytest.mark.clauses("6.6.3.1.2", "3.15.6.5")
@pytest.mark.parametrize("version", [VERSION_1_0, VERSION_2_0])
@pytest.mark.parametrize(
    ("user", "national", "other"),
    [(102, (NationalData(1, "101"),), ()), (7, (), (OutsideData(7, "00000001101"),))],
)
def test_the_same_bits_of_packet_44_reach_the_same_application(version, user, national, other):
    header = (1, 1), (16 * version.x, 7), (0, 9), (255, 8), (packets.COUNTRY, 10), (2, 14), (0, 1)
    telegram = bits(*header, (44, 8), (2, 2), (43, 13), (user, 9), (1, 8), (0b101, 3), (255, 8))
    out = unfitted().step(balises=(telegram,))
    assert (out.national_data, out.outside_data) == (national, other)
