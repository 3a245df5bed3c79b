"""The delays of section 4.1 of the openETCS API description, in simulated time.

Each event is taken to happen just after a cycle has read its inputs, and an output to leave just before the
next cycle. So a reaction in the very cycle that is given the event counts as two cycles. The longer cycle is
the 300 ms of section 4.4.4.
"""

import pytest

from etcs_model.codec import Kind, encode
from etcs_model.interfaces import euroradio
from etcs_model.interfaces.inputs import Cab, LoopMessage
from etcs_spec.driver.dialogue import Choice, Entry
from etcs_spec.language.record import Message, record
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import Bench, full_supervision, telegram
from support.peers import handover_order, infill_area, infill_of, under_way

pytestmark = pytest.mark.clauses("OPENETCS-API:4.1")
LINKING = packets.linking((100, 9), (1000, 2), reaction=2)


@pytest.fixture(params=[100, 300])
def cycle_ms(request):
    return request.param


def delay_s(bench, cycle_ms, event, reaction):
    """`event` runs the one cycle that is given the event."""
    assert not reaction(), "the reaction was there before its cause"
    bench.cycle_ms, happened_ms = cycle_ms, bench.time_ms
    event()
    while not reaction() and bench.time_ms < happened_ms + 20_000:
        bench.step()
    return (bench.time_ms + cycle_ms - happened_ms) / 1000


def group(bench, *content, at=100):
    """Pass the first balise of group 9, and give the event of its second, which completes the message."""
    bench.run_to(at)
    bench.step(balises=[telegram(9, *content, balises=2)], move=0.0)
    return lambda: bench.step(balises=[telegram(9, n_pig=1, balises=2)], move=3.0)


def loop_message(bench, *content):
    header = record(Q_UPDOWN=1, M_VERSION=0x20, Q_MEDIA=1, NID_C=packets.COUNTRY, NID_LOOP=4)
    return LoopMessage(bench.time_ms, encode(Kind.LOOP, Message(header, content)))


def marker():
    return packets.scaled(134, NID_LOOP=4, D_LOOP=0, L_LOOP=800, Q_LOOPDIR=1, Q_SSCODE=11)


def calls(bench):
    return any(isinstance(each, euroradio.ConnectRequest) for each in bench.out.radio)


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.3", "OPENETCS-ARCHITECTURE:4.2.1.8")
def test_balise_to_emergency_brake(cycle_ms):
    bench = full_supervision()
    event = group(bench, packets.balise_authority(0, signal_kmh=0))
    assert delay_s(bench, cycle_ms, event, lambda: bench.out.train.emergency_brake) < 1


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.8")
def test_balise_to_calling_an_rbc(cycle_ms):
    bench = full_supervision()
    assert delay_s(bench, cycle_ms, group(bench, packets.session()), lambda: calls(bench)) < 1.5


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.8")
def test_balise_to_a_new_status_on_the_display(cycle_ms):
    bench = full_supervision()
    event = group(bench, packets.level_order(None, Level.L0))
    assert delay_s(bench, cycle_ms, event, lambda: bench.out.dmi.mode == Mode.UN) < 1.5


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.8")
def test_balise_to_a_new_status_at_the_rbc(cycle_ms):
    bench = full_supervision(Level.L2)
    event = group(bench, packets.level_order(None, Level.L0))
    reported = lambda: any(each.packets[0]["M_LEVEL"] == 0 for each in bench.messages(136))  # noqa: E731
    assert delay_s(bench, cycle_ms, event, reported) < 1.5


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.3")
def test_authority_from_the_rbc_to_a_new_eoa(cycle_ms):
    bench = under_way(Level.L2, 1, eoa=2000)
    assert (
        delay_s(
            bench, cycle_ms, lambda: bench.send(3, packets.radio_authority(4000)), lambda: bench.eoa == 4000
        )
        < 1.5
    )


def test_authority_from_an_infill_unit_to_a_new_eoa(cycle_ms):
    bench = under_way(Level.L1, 1, LINKING, eoa=1050)
    group(bench, infill_area(31, 2))()
    bench.wait(1)
    assert (
        delay_s(bench, cycle_ms, lambda: bench.says(31, 37, *infill_of(2, 3000)), lambda: bench.eoa == 4000)
        < 1.5
    )


def test_authority_from_a_loop_to_a_new_eoa(cycle_ms):
    """The section gives both 1.5 s and 3 s for it."""
    bench = under_way(Level.L1, 1, LINKING, eoa=1050)
    group(bench, marker())()
    message = loop_message(bench, *infill_of(2, 3000))
    assert delay_s(bench, cycle_ms, lambda: bench.step(loops=(message,)), lambda: bench.eoa == 4000) < 1.5


def test_end_of_loop_marker_to_the_first_loop_message(cycle_ms):
    """The receiver hands over a message in the cycle after it has been given the key."""
    bench = under_way(Level.L1, 1, LINKING, eoa=1050)
    passing = group(bench, marker())

    def event():
        passing()
        while bench.out.loop_key != 11 and bench.position < 900:
            bench.step()
        bench.step(loops=(loop_message(bench, *infill_of(2, 3000)),))

    assert delay_s(bench, cycle_ms, event, lambda: bench.eoa == 4000) <= 4


@pytest.mark.parametrize(
    ("nid_message", "variables"),
    [(16, {}), (15, {"Q_SCALE": 1, "D_REF": 0, "Q_DIR": 1, "D_EMERGENCYSTOP": 600})],
    ids=["unconditional", "conditional"],
)
@pytest.mark.parametrize(
    ("part", "name", "limit_s"), [("train", "emergency_brake", 1), ("dmi", "emergency_stop", 1.5)]
)
def test_emergency_message_to_brake_and_indication(cycle_ms, nid_message, variables, part, name, limit_s):
    bench = full_supervision(Level.L2)
    bench.run_to(500, kmh=120)
    message = euroradio.HighPriorityDataIndication(1, bench.message(nid_message, NID_EM=1, **variables))
    reacted = lambda: getattr(getattr(bench.out, part), name)  # noqa: E731
    assert delay_s(bench, cycle_ms, lambda: bench.step(radio=[message]), reacted) < limit_s


def test_radio_message_to_calling_an_rbc(cycle_ms):
    bench = under_way(Level.L2, 2)
    assert delay_s(bench, cycle_ms, lambda: bench.send(24, handover_order(8, 3000)), lambda: calls(bench)) < 1


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.3")
def test_driver_action_to_a_new_window(cycle_ms):
    bench = Bench().prepare()
    event = lambda: bench.select(Choice.TRAIN_DATA)  # noqa: E731
    assert delay_s(bench, cycle_ms, event, lambda: bench.out.dmi.enter == Entry.TRAIN_DATA) <= 2


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.3")
def test_open_desk_to_the_request_for_the_driver_id(cycle_ms):
    bench = Bench()
    bench.signal(cab=None)
    assert (
        delay_s(
            bench, cycle_ms, lambda: bench.signal(cab=Cab.A), lambda: bench.out.dmi.enter == Entry.DRIVER_ID
        )
        <= 3
    )


def test_open_desk_to_shunting_on_the_display(cycle_ms):
    bench = Bench().prepare()
    bench.select(Choice.SHUNTING)
    bench.select(Choice.CONTINUE_SHUNTING)
    assert bench.signal(cab=None, passive_shunting=True).mode == Mode.PS
    assert (
        delay_s(bench, cycle_ms, lambda: bench.signal(cab=Cab.B), lambda: bench.out.dmi.mode == Mode.SH) <= 15
    )


@pytest.mark.parametrize("level", [Level.L1, Level.L2])
@pytest.mark.parametrize(
    "limit", [{"Q_DANGERPOINT": 1, "D_DP": 500, "V_RELEASEDP": 8}, {"V_LOA": 8}], ids=["EOA", "LOA"]
)
def test_passing_the_end_of_the_authority_to_emergency_brake(cycle_ms, level, limit):
    """It is passed by the min safe front end or antenna, which Q_NVLOCACC puts 12 m behind."""
    bench = full_supervision(level, eoa=500, authority=limit)
    bench.run_to(511.99, kmh=20)
    assert delay_s(bench, cycle_ms, bench.step, lambda: bench.out.train.emergency_brake) < 1


@pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.1.3", "OPENETCS-ARCHITECTURE:4.2.1.5")
def test_a_report_has_the_position_the_speed_and_the_time_of_its_own_cycle(cycle_ms):
    """So the EVC adds nothing to a position's age, the odometry's error or the clock's drift."""
    every_second = packets.scaled(58, T_CYCLOC=1, D_CYCLOC=32767, M_LOC=0)
    bench = full_supervision(Level.L2, every_second)
    bench.cycle_ms, bench.speed, reports = cycle_ms, 100 / 3.6, []
    while bench.position < 1000:
        bench.sent.clear()
        bench.step()
        reports += [(bench.time_ms, bench.position, each) for each in bench.messages(136)]
    assert len(reports) > 25
    for time_ms, position, message in reports:
        report = message.packets[0]
        assert report["D_LRBG"] * (0.1, 1, 10)[report["Q_SCALE"]] == pytest.approx(position, abs=1)
        assert (5 * report["V_TRAIN"], 10 * message.header["T_TRAIN"]) == (
            100,
            pytest.approx(time_ms, abs=10),
        )
