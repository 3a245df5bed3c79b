"""End of Mission."""

import pytest

from etcs_model.interfaces import driver
from etcs_model.interfaces.inputs import ColdMovement
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice
from etcs_spec.procedures.end_of_mission import ends_mission, mission_goes_on
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import Bench, full_supervision
from support.missions import awakened, forget, post_trip


def ended(bench):
    return bench.noted(EventKind.DRIVER).count("end of mission")


@pytest.mark.clauses("5.5.2.1.1", "5.5.3.1.3", "EVC-SIMULATOR:12.3.8", "OPENETCS-ARCHITECTURE:4.2.11.3")
def test_it_is_reported_and_the_rbc_has_the_session_closed():
    bench = forget(full_supervision(Level.L2))
    assert bench.signal(cab=None).mode == Mode.SB
    assert (len(bench.messages(150)), len(bench.messages(156))) == (1, 0)
    bench.send(24, packets.session(establish=False))
    assert len(bench.messages(156)) == 1


@pytest.mark.clauses("5.5.2.1.3", "5.4.6.1")
def test_post_trip_ends_a_mission_that_had_begun():
    bench = post_trip(Level.L2)
    bench.signal(cab=None)
    assert len(bench.messages(150)) == 1


@pytest.mark.clauses("5.5.2.1.3", "5.4.6.2")
def test_post_trip_after_a_trip_in_stand_by_ends_none():
    bench = awakened(Level.L2, ColdMovement.NOT_MOVED).prepare(Level.L2)
    assert bench.send(16, NID_EM=1).mode == Mode.TR
    assert bench.acknowledge().mode == Mode.PT
    assert bench.signal(cab=None).mode == Mode.SB
    assert bench.messages(150) == []


@pytest.mark.clauses("5.5.2.3.1", "5.5.2.3.2", "5.4.6.2")
@pytest.mark.parametrize(
    ("before", "ends"), [(full_supervision, 1), (post_trip, 1), (lambda level: Bench().prepare(level), 0)]
)
def test_shunting_ends_a_mission_and_is_none(before, ends):
    bench = before(Level.L1)
    assert bench.select(Choice.SHUNTING).mode == Mode.SH
    assert ended(bench) == ends
    assert bench.select(Choice.EXIT_SHUNTING).mode == Mode.SB
    assert ended(bench) == ends


@pytest.mark.clauses("5.7.1.5")
def test_shunting_by_order_ends_the_mission():
    area = packets.scaled(80, D_MAMODE=0, M_MAMODE=1, V_MAMODE=127, L_MAMODE=0, L_ACKMAMODE=0, Q_MAMODE=0)
    bench = full_supervision(Level.L2)
    assert bench.send(3, packets.radio_authority(900), area).mode == Mode.SH
    assert len(bench.messages(150)) == 1


@pytest.mark.clauses("5.5.2.2.1")
def test_sleeping_ends_no_mission_twice():
    bench = full_supervision()
    bench.signal(cab=None)
    assert bench.signal(sleeping=True).mode == Mode.SL
    assert ended(bench) == 1
    assert ends_mission(Mode.SB, Mode.SL, on_mission=True)


@pytest.mark.clauses("5.5.4.1.2")
def test_no_session_is_opened_to_report_it():
    bench = Bench().start(Level.L1)
    bench.step(driver.EnterLevel(Level.L2))
    bench.signal(cab=None)
    bench.wait(1)
    assert (ended(bench), bench.sent) == (1, [])


@pytest.mark.clauses("5.4.6.1", "5.4.6.2")
def test_the_modes_that_begin_a_mission():
    begin = {mode for mode in Mode if mission_goes_on(Mode.SB, mode, on_mission=False)}
    assert begin == {"FS", "LS", "SR", "OS", "NL", "UN", "SN"}
