"""Each message from the RBC has its effect, and each message to it is sent with the right content."""

import pytest

from etcs_model.interfaces import euroradio
from etcs_spec.driver.dialogue import Choice, Notice
from etcs_spec.language.versions import CURRENT
from etcs_spec.vocabulary import Level, Mode, etcs_id
from support import packets
from support.balises import infill_area, last_report, pass_balises
from support.bench import CONFIG, CONNECTION, Bench, full_supervision, telegram
from support.packets import COUNTRY, RBC, radio_authority
from support.texts import reported
from support.track import ends

COVERED = set()
LRBG = etcs_id(COUNTRY, 1)
# The bench stands 10 m beyond its LRBG, in FS and level 2.
STANDING = {"NID_LRBG": LRBG, "D_LRBG": 10, "V_TRAIN": 0, "M_MODE": 0, "M_LEVEL": 3}


def covers(*numbers):
    COVERED.update(numbers)
    return lambda test: test


def said(bench, number, **expected):
    """Whether the last message of a kind has these values, in its header or its packets."""
    bench.wait()
    message = bench.messages(number)[-1]
    values = message.header.values | {k: v for each in message.packets for k, v in each.values.items()}
    if values.get("Q_SCALE") == 0:
        values["D_LRBG"] /= 10
    expected["NID_ENGINE"] = CONFIG.nid_engine
    return {name: values[name] for name in expected} == expected


def unanswered(number):
    """A bench whose Start of Mission has got as far as it can without an answer to one message."""
    bench = Bench()
    bench.answered.remove(number)
    with pytest.raises(AssertionError, match="Start is not offered"):
        bench.prepare(Level.L2)
    return bench


@pytest.fixture
def bench():
    return full_supervision(Level.L2)


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.4")
@covers(32, 155, 159, 157, 41, 129, 132, 2)
def test_start_of_mission():
    bench = Bench().prepare(Level.L2)
    assert said(bench, 155)
    assert said(bench, 159)
    assert said(bench, 157, Q_STATUS=2, M_MODE=6, NID_LRBG=2**24 - 1)
    assert said(bench, 129, L_TRAIN=200, V_MAXTRAIN=40)
    assert bench.begin().mode == Mode.SR
    assert said(bench, 132, Q_MARQSTREASON=1)
    assert not unanswered(155).messages(159)
    assert not unanswered(157).messages(129)


@covers(154)
def test_an_rbc_of_an_unknown_version():
    bench = unanswered(155)
    bench.send(32, M_VERSION=0x30)
    assert said(bench, 154)


@covers(40, 156, 39)
def test_a_rejected_train_is_told_and_ends_the_session():
    bench = unanswered(157)
    bench.send(40)
    assert Notice.TRAIN_REJECTED in bench.wait().dmi.notices
    bench.hang_up()
    assert said(bench, 156)
    assert bench.wait().dmi.connection == "no_connection"


@covers(43)
def test_a_confirmed_position_is_kept(bench):
    bench.signal(powered=False)
    bench.signal(powered=True)
    bench.answered.remove(157)
    with pytest.raises(AssertionError, match="Start is not offered"):
        bench.prepare(Level.L2)
    assert said(bench, 157, Q_STATUS=0, NID_LRBG=LRBG)
    bench.send(43)
    assert bench.prepare(Level.L2).out.position.lrbg == LRBG


@covers(8)
def test_start_waits_for_the_acknowledgement_of_the_train_data():
    bench = unanswered(129)
    bench.send(8, T_TRAIN_2=bench.messages(129)[-1].header["T_TRAIN"])
    assert Choice.START in bench.wait().dmi.offered


@covers(3, 33)
@pytest.mark.clauses("3.6.3.2.5", "OPENETCS-ARCHITECTURE:4.2.1.4")
def test_authorities(bench):
    bench.send(3, radio_authority(900))
    assert ends(bench)[0] == 900
    bench.send(33, radio_authority(900), *packets.plain_track(), Q_SCALE=1, D_REF=2**16 - 200)
    assert ends(bench)[0] == 700


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.4")
@covers(9, 137, 138)
@pytest.mark.parametrize(("eoa", "answer", "end"), [(3000, 137, 3000), (5, 138, 5000)])
def test_request_to_shorten(bench, eoa, answer, end):
    bench.run_to(20, kmh=100)
    bench.send(9, radio_authority(eoa), T_TRAIN=(stamp := bench.time_ms // 10 + 1))
    assert said(bench, answer, T_TRAIN_2=stamp, V_TRAIN=20)
    assert ends(bench)[0] == end


@covers(15, 18, 147)
def test_conditional_stop(bench):
    bench.send(15, NID_EM=4, Q_SCALE=1, D_REF=0, Q_DIR=2, D_EMERGENCYSTOP=900)
    assert said(bench, 147, NID_EM=4, Q_EMERGENCYSTOP=0, **STANDING)
    assert (ends(bench)[0], bench.out.dmi.emergency_stop) == (900, True)
    bench.send(18, NID_EM=4)
    assert not bench.wait().dmi.emergency_stop


@covers(16, 6, 136)
def test_unconditional_stop(bench):
    assert bench.send(16, NID_EM=4).mode == Mode.TR
    assert said(bench, 136, **STANDING | {"M_MODE": 7})
    bench.acknowledge()
    bench.send(18, NID_EM=4)
    assert Choice.START not in bench.wait().dmi.offered
    bench.send(6)
    bench.send(18, NID_EM=4)
    assert Choice.START in bench.wait().dmi.offered


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.4")
@covers(24, 146, 158)
def test_general_message(bench):
    bench.send(24, reported("Slow", identity=9), M_ACK=1, T_TRAIN=(stamp := bench.time_ms // 10 + 1))
    assert said(bench, 146, T_TRAIN_2=stamp)
    bench.acknowledge()
    assert said(bench, 158, NID_TEXTMESSAGE=9, **STANDING)


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.4")
@covers(27, 28, 130, 150)
def test_shunting(bench):
    def answer(number):
        bench.select(Choice.SHUNTING)
        assert said(bench, 130, **STANDING)
        bench.send(number, T_TRAIN_2=bench.messages(130)[-1].header["T_TRAIN"])
        return bench.wait()

    assert Notice.SHUNTING_REFUSED in answer(27).dmi.notices
    assert answer(28).mode == Mode.SH
    assert said(bench, 150, **STANDING | {"M_MODE": 3})


@covers(45)
@pytest.mark.parametrize("orientation", [0, 1])
def test_assignment_of_a_coordinate_system(orientation):
    bench = Bench().start(Level.L2)
    bench.pass_group(1, at=0)
    pass_balises(bench, 100, telegram(2))
    bench.run_to(120)
    assert last_report(bench)["NID_PACKET"] == 1
    bench.send(45, Q_ORIENTATION=orientation, NID_LRBG=etcs_id(COUNTRY, 2))
    bench.send(16, NID_EM=1)
    bench.wait()
    assert [last_report(bench)[name] for name in ("NID_PACKET", "Q_DIRLRBG")] == [0, orientation]


@covers(38)
def test_an_rbc_opens_a_session(bench):
    bench.hang_up()
    bench.sent.clear()
    bench.step(radio=(euroradio.ConnectIndication(CONNECTION, etcs_id(COUNTRY, RBC)),))
    bench.wait()
    assert not bench.messages(159)
    bench.send(38)
    assert said(bench, 159)


@covers(34, 149)
def test_track_ahead_free():
    bench = Bench().start(Level.L2)
    bench.pass_group(1, at=0)
    bench.run_to(10)
    assert not bench.stop().dmi.track_ahead_free
    bench.send(34, Q_SCALE=1, D_REF=0, Q_DIR=2, D_TAFDISPLAY=0, L_TAFDISPLAY=100)
    assert bench.wait().dmi.track_ahead_free
    bench.select(Choice.TRACK_AHEAD_FREE)
    assert said(bench, 149, **STANDING | {"M_MODE": 2})


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.4")
@covers(153, 37)
def test_radio_infill():
    bench = full_supervision(Level.L1, packets.linking((400, 3)), infill_area(main_signal=3), eoa=400)
    bench.wait(1)
    assert said(bench, 153, NID_C=COUNTRY, NID_BG=3, Q_INFILL=0, NID_LRBG=LRBG)
    bench.send(37, packets.packet(136, Q_NEWCOUNTRY=0, NID_BG=3), packets.balise_authority(700))
    assert ends(bench)[0] == 1100


def test_no_message_is_left_out():
    assert set(CURRENT.messages) == COVERED
