"""Each packet from the track changes an output: to what the SRS says, and only when it is sent."""

import pytest

from etcs_model.codec import Kind, encode
from etcs_model.interfaces.inputs import LoopMessage
from etcs_spec.driver.dialogue import Choice, Notice
from etcs_spec.language.record import Message, record
from etcs_spec.language.versions import CURRENT, OLDER
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import VERSION_1_1, Level, Mode
from support import packets, track
from support.balises import group, infill_area, lrbg, pass_balises, unfitted
from support.bench import Bench, full_supervision, telegram
from support.older import older_values
from support.packets import COUNTRY, END, balise_authority, packet, scaled
from support.texts import fixed, plain
from support.track import ceiling

CASES = {}


def case(content, expected, *clauses):
    """The decorated function is given the packet, or nothing, and returns what it sees."""

    def register(observe):
        number = content["NID_PACKET"]
        marks = [pytest.mark.clauses(*clauses)] if clauses else []
        CASES[number] = pytest.param(observe, content, expected, id=str(number), marks=marks)
        return observe

    return register


def passed(*content, on=full_supervision, to=200, **header):
    """A train that has passed group 2, at 100 m, and run on."""
    bench = on()
    bench.pass_group(2, *content, at=100, **header)
    bench.run_to(to)
    return bench


def told(*content, to=200):
    bench = full_supervision(Level.L2)
    bench.sent.clear()
    bench.send(24, *content)
    bench.run_to(to)
    return bench


def responsible():
    return Bench().start(Level.L1)


def shunting():
    bench = full_supervision()
    bench.select(Choice.SHUNTING)
    return bench


def loop(bench, *content):
    header = record(Q_UPDOWN=1, M_VERSION=32, Q_MEDIA=1, NID_C=COUNTRY, NID_LOOP=5)
    bench.step(loops=(LoopMessage(bench.time_ms, encode(Kind.LOOP, Message(header, content))),))
    return bench


def data(bench):
    return bench.select(Choice.SHOW_DATA).dmi.data


COVER = packet(6, Q_VBCO=1, NID_VBCMK=9, NID_C=COUNTRY, T_VBC=1)
LINK = packets.linking((300, 3))
LOOP = scaled(134, NID_LOOP=5, D_LOOP=0, L_LOOP=300, Q_LOOPDIR=1, Q_SSCODE=1)
INFILL = packet(136, Q_NEWCOUNTRY=0, NID_BG=3)
SLOW = packets.tsr(0, 900, 40)
REVERSING = scaled(138, D_STARTREVERSE=0, L_REVERSEAREA=500), scaled(139, D_REVERSE=500, V_REVERSE=3)
UNSUITABLE = {"D_SUITABILITY": 900, "Q_SUITABILITY": 2, "M_VOLTAGE": 1, "NID_CTRACTION": 5, "Q_TRACKINIT": 0}
DISTANCE = {"D_PBD": 100, "Q_GDIR": 1, "G_PBDSR": 0, "Q_PBDSR": 0, "D_PBDSR": 0, "L_PBDSR": 900}


def covered(*marker, **header):
    bench = passed(COVER)
    pass_balises(bench, 300, telegram(3, *marker, **header))
    return lrbg(bench)


def reversing(*content):
    bench = passed(*content)
    bench.stop()
    return bench


case(record(NID_PACKET=0, NID_VBCMK=9), 2, "7.3.3.5")(lambda *p: covered(*p, packet(254)))
case(packet(2, M_VERSION=0x10), 1)(lambda *p: data(passed(*p)).system_version.x)
case(packets.national_values(V_NVSTFF=5), 25)(lambda *p: ceiling(passed(*p, on=responsible)))
case(LINK, Mode.TR)(lambda *p: passed(*p, to=500).mode)
case(COVER, ((COUNTRY, 9),))(lambda *p: data(passed(*p)).covers)
case(balise_authority(700), 800, "3.4.3.2")(lambda *p: track.ends(passed(*p))[0])
case(packets.gradient((0, 7), (9000, END)), 7)(
    lambda *p: passed(*p).out.dmi.planning.gradient_permille[-2][1]
)
case(packets.static_speed((0, 70), (9000, END)), 70, "3.6.3.2.1")(lambda *p: ceiling(passed(*p)))
case(packets.level_order(50, Level.L0), Level.L0, "3.18.4.2.3")(lambda *p: passed(*p).level)
case(packets.session(), 1)(lambda *p: len(passed(*p).messages(155)))
case(packets.conditional_level_order(Level.L0), Level.L0)(lambda *p: passed(*p).level)
case(track.axle_loads(track.axle_load(0, 900, {0: 55})), 55)(lambda *p: ceiling(passed(*p)))
case(track.listed(52, DISTANCE, Q_TRACKINIT=0), True)(lambda *p: ceiling(passed(*p)) < 50)
case(SLOW, 40)(lambda *p: ceiling(passed(*p)))
case(track.conditions((0, 900, 0)), 1)(lambda *p: len(passed(*p).out.dmi.track_conditions))
case(scaled(70, **UNSUITABLE), True)(lambda *p: Notice.UNSUITABLE_TRACTION in passed(*p).out.dmi.notices)
case(track.adhesion(0, 900), True)(lambda *p: passed(*p).out.dmi.slippery)
case(plain("Slow"), ["Slow"])(lambda *p: [text.text for text in passed(*p).out.dmi.texts])
case(fixed(), 1)(lambda *p: len(passed(*p).out.dmi.texts))
case(track.mode_profile(track.mode_area(0, 900)), Mode.OS)(
    lambda *p: passed(balise_authority(999), *p, to=110).mode
)
case(track.crossing(50, stop_within=5), Mode.TR)(lambda *p: passed(*p).mode)
case(packet(132, Q_ASPECT=0), Mode.TR)(lambda *p: passed(*p, on=shunting).mode)
case(packet(137, Q_SRSTOP=0), Mode.TR)(lambda *p: passed(*p, on=responsible).mode)
case(REVERSING[0], True)(lambda *p: reversing(*p, REVERSING[1]).out.dmi.reversing_allowed)
case(packet(140, NID_OPERATIONAL=0x77FFFFFF), "77")(lambda *p: data(told(*p)).running_number)
case(packet(254), True)(lambda *p: bool(passed(*p, to=104).out.dmi.notices))
case(scaled(58, T_CYCLOC=255, D_CYCLOC=60, M_LOC=2), 3)(lambda *p: len(told(*p).messages(136)))
case(packet(57, T_MAR=200, T_TIMEOUTRQST=1023, T_CYCRQST=255), True)(
    lambda *p: bool(told(*p, to=4000).messages(132))
)
case(LOOP, 40, "3.6.2.4.1", "8.3.2.5")(lambda *p: ceiling(loop(passed(*p), SLOW)))
case(INFILL, 1100, "3.4.3.2")(lambda *p: track.ends(passed(LINK, *p, balise_authority(700)))[0])


@case(packets.radio_authority(700), 700, "8.3.2.4", "3.18.4.4.1")
def _radio_authority(*content):
    bench = full_supervision(Level.L2)
    bench.send(3 if content else 24, *content)
    return track.ends(bench)[0]


@case(scaled(16, L_SECTION=700, Q_DIR=1), 1100)
def _repositioning(*content):
    bench = passed(packets.linking((400, 16383)))
    bench.pass_group(3, *content, at=400)
    return bench.out.supervision and track.ends(bench)[0]


@case(packet(44, NID_XUSER=102, NID_NTC=1, OTHER_DATA_k=[{"OTHER_DATA": 5}]), ["00000101"])
def _national_data(*content):
    return [each.bits for each in unfitted().pass_group(2, *content, at=0).national_data]


@case(packet(45, NID_MN=0x26210F), 0x26210F)
def _network(*content):
    return data(passed(*content, on=responsible)).network


@case(packet(49), Mode.TR)
def _shunting_area(*content):
    area = track.mode_profile(track.mode_area(0, 0, track.SHUNTING))
    bench = passed(balise_authority(900), area, *content, to=110)
    return bench.pass_group(3, at=120).mode


@case(packet(63), Mode.TR)
def _groups_in_staff_responsible(*content):
    bench = Bench().start(Level.L2)
    bench.send(2, *content, Q_SCALE=1, D_SR=32767)
    return bench.pass_group(2, at=0).mode


@case(packet(64), 160)
def _inhibition(*content):
    return ceiling(passed(SLOW, on=lambda: told(*content, to=20)))


@case(packet(66, NID_TSR=1), 160)
def _revocation(*content):
    bench = passed(SLOW)
    bench.pass_group(3, *content)
    return ceiling(bench)


@case(packet(90, Q_NEWCOUNTRY=0, NID_BG=3), [3])
def _free_to_the_border(*content):
    bench = passed(packets.session(), packets.level_order(900, Level.L2))
    bench.pass_group(4, *content)
    bench.wait()
    return [p["NID_LTRBG"] & 0x3FFF for m in bench.messages(132) for p in m.packets if p["NID_PACKET"] == 9]


@case(packet(135), Mode.SB)
def _stop_shunting(*content):
    bench = shunting()
    bench.select(Choice.CONTINUE_SHUNTING)
    cab = bench.train.cab
    bench.signal(passive_shunting=True)
    bench.signal(cab=None)
    bench.pass_group(2, *content, at=100)
    bench.stop()
    return bench.signal(cab=cab).mode


@case(REVERSING[1], 15)
def _reversing_speed(*content):
    bench = reversing(REVERSING[0], *content)
    bench.signal(controller=Controller.BACKWARD)
    if bench.wait().dmi.acknowledge is not None:
        bench.acknowledge()
    return round(bench.wait().supervision.mrsp_kmh)


@case(packet(141, Q_GDIR=0, G_TSR=10), True)
def _default_gradient(*content):
    """A downhill slope lowers the speed that is permitted on the way to a restriction."""
    with_it, without = (passed(packets.tsr(500, 99, 20), *more, on=unfitted) for more in (content, ()))
    return with_it.out.supervision.permitted_kmh < without.out.supervision.permitted_kmh


@case(packet(145), False)
def _inhibited_reaction(*content):
    bench = responsible()
    pass_balises(bench, 0, *group(2, *content, balises=3)[:2], None)
    return bench.braking


def ordered(bench, name):
    return [getattr(order.setting, name) for order in bench.out.track_orders]


TRACTION = {"D_TRACTION": 110, "M_VOLTAGE": 3, "NID_CTRACTION": 8}
AREA = {"Q_TRACKINIT": 0, "D_TRACKCOND": 0, "L_TRACKCOND": 900}
case(scaled(39, **TRACTION), [3])(lambda *p: ordered(passed(*p), "m_voltage"))
case(scaled(40, D_CURRENT=110, M_CURRENT=50), [500])(lambda *p: ordered(passed(*p), "current_a"))
case(scaled(69, **AREA, M_PLATFORM=4, Q_PLATFORM=1), [4])(lambda *p: ordered(passed(*p), "m_platform"))
case(infill_area(), 1)(lambda *p: len(passed(*p).messages(155)))


@case(scaled(67, D_TRACKCOND=0, L_TRACKCOND=900), Mode.FS)
def _big_metal_masses(*content):
    bench = passed(*content)
    bench.diagnose(balise_alarm=True)
    return bench.wait().mode


@case(scaled(79, Q_NEWCOUNTRY=0, NID_BG=2, D_POSOFF=0, Q_MPOSITION=1, M_POSITION=7000), 7100)
def _geographical_position(*content):
    bench = passed(*content)
    bench.stop()
    return bench.select(Choice.SHOW_POSITION).dmi.geographical_m


@case(scaled(13, Q_NEWCOUNTRY=0, NID_BG=3, Q_NEWCOUNTRY_2=0, NID_BG_2=2, D_SR=150), Mode.TR)
def _distance_from_a_loop(*content):
    return loop(passed(LOOP, on=responsible), *content).run_to(260).mode


@case(scaled(131, D_RBCTR=100, NID_C=COUNTRY, NID_RBC=8, NID_RADIO=2**64 - 1, Q_SLEEPSESSION=0), True)
def _rbc_transition(*content):
    """The train reports at the border, with its max safe front end."""
    return bool(told(*content, to=70).messages(136)) < bool(told(*content, to=100).messages(136))


@case(packet(143, Q_RIU=0, NID_C=COUNTRY, NID_RIU=9, NID_RADIO=2**64 - 1), 1)
def _end_of_an_infill_session(*content):
    bench = passed(infill_area())
    bench.send(24, *content)
    bench.wait()
    return len(bench.messages(156))


# System version 1.1 alone.
def older(*content, **options):
    return passed(*content, version=VERSION_1_1, **options)


case(packet(200, NID_VBCMK=9), 2)(lambda *p: covered(*p, version=VERSION_1_1))
case(scaled(207, **UNSUITABLE), True)(lambda *p: Notice.UNSUITABLE_TRACTION in older(*p).out.dmi.notices)
case(scaled(206, **AREA, M_TRACKCONDBC=0), 1)(lambda *p: len(older(*p).out.dmi.track_conditions))
case(scaled(239, **TRACTION), [3])(lambda *p: ordered(older(*p), "m_voltage"))
SLIPPERY = dict.fromkeys(("A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3"), 2)
UNUSED = dict.fromkeys(("Q_NVGUIPERM", "Q_NVSBFBPERM", "Q_NVINHSMICPERM", "M_NVAVADH", "Q_NVKINT"), 0)


@case(packet(203, **SLIPPERY, **UNUSED, M_NVEBCL=9), True)
def _braking_values(*content):
    """At 0.1 m/s², 400 m are enough for 32 km/h at most."""
    bench = older(older_values(), *content, track.adhesion(0, 900), balise_authority(500))
    return bench.out.supervision.permitted_kmh < 33


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.4")
@pytest.mark.parametrize(("observe", "content", "expected"), [CASES[number] for number in sorted(CASES)])
def test_a_packet_has_its_effect(observe, content, expected):
    assert observe(content) == expected
    assert observe() != expected


@pytest.mark.clauses("7.3.3.5")
def test_packet_255_ends_the_telegram():
    bench = full_supervision()
    pass_balises(bench, 100, telegram(2, SLOW) + "00" * 20)
    assert (lrbg(bench), ceiling(bench)) == (2, 40)


def test_no_packet_is_left_out():
    assert {*CASES, 255} == {*CURRENT.track_packets, *OLDER.track_packets}
