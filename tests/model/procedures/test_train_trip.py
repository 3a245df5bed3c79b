"""The train trip procedure. The expected paths are those of the table in 5.11.2.2."""

import pytest

from etcs_model.interfaces.euroradio import DisconnectIndication
from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import CONNECTION, full_supervision
from support.missions import forget, offers, on_sight_here, post_trip, steps

pytestmark = pytest.mark.clauses("5.11.2.2")


def started_in_post_trip():
    bench = post_trip(Level.L2)
    bench.send(6)
    forget(bench).select(Choice.START)
    assert len(bench.messages(132)) == 1
    return bench


@pytest.mark.clauses("4.4.13.1.3", "4.4.13.1.4")
def test_the_acknowledgement_is_requested_at_standstill_only():
    bench = full_supervision(eoa=100)
    dmi = bench.run_to(130).dmi
    assert (dmi.mode, dmi.acknowledge) == (Mode.TR, None)
    assert dmi.trip_reason
    assert bench.stop().dmi.acknowledge == Acknowledgement.TRAIN_TRIP
    assert bench.run_to(131).dmi.acknowledge is None
    bench.stop()
    out = bench.acknowledge()
    assert (out.mode, out.train.emergency_brake, out.dmi.trip_reason) == (Mode.PT, False, None)


@pytest.mark.clauses("4.4.14.1.6", "OPENETCS-ARCHITECTURE:4.2.11.3")
def test_level_1_proposes_staff_responsible():
    bench = post_trip(Level.L1)
    assert bench.select(Choice.START).dmi.acknowledge == Acknowledgement.STAFF_RESPONSIBLE
    assert bench.acknowledge().mode == Mode.SR
    assert steps(bench, "train trip") == "D080 A105 D110 S140 S160 S010"


@pytest.mark.parametrize(
    ("level", "mode", "step"), [(Level.L0, Mode.UN, "A145"), (Level.NTC, Mode.SN, "A150")]
)
def test_a_border_passed_while_braking_ends_it_without_post_trip(level, mode, step):
    bench = full_supervision(Level.L1, packets.level_order(150, level), eoa=100)
    bench.run_to(160)
    bench.stop()
    assert bench.acknowledge().mode == mode
    assert steps(bench, "train trip") == f"A025 D020 A035 S050 S060 D080 D085 D090 {step} S010"


def test_start_and_shunting_wait_for_the_rbc_to_recognise_post_trip():
    bench = post_trip(Level.L2)
    bench.wait()
    assert not offers(bench)
    assert not offers(bench, Choice.SHUNTING)
    bench.send(6)
    assert offers(bench)
    assert offers(bench, Choice.SHUNTING)
    assert steps(bench, "train trip") == "D080 A105 D110 A115 S120 D130 S140"


def test_start_waits_for_all_emergency_stops_to_be_revoked():
    bench = full_supervision(Level.L2)
    bench.send(16, NID_EM=1)
    bench.acknowledge()
    bench.send(6)
    assert not offers(bench)
    bench.send(18, NID_EM=1)
    assert offers(bench)
    assert steps(bench, "train trip").endswith("D130 S130 S140")


def test_a_recognition_does_not_count_for_the_next_trip():
    bench = started_in_post_trip()
    bench.send(3, packets.radio_authority(200), *packets.plain_track())
    assert bench.mode == Mode.FS
    bench.run_to(230)
    bench.stop()
    bench.acknowledge()
    assert steps(bench, "train trip") == "S150 S010 A025 D020 A030 A035 S050 S060 D080 A105 D110 A115 S120"


@pytest.mark.clauses("4.4.14.1.6")
def test_the_rbc_authorises_staff_responsible():
    bench = started_in_post_trip()
    assert bench.out.dmi.acknowledge is None
    bench.send(2, Q_SCALE=1, D_SR=500)
    assert bench.acknowledge().mode == Mode.SR
    assert steps(bench, "train trip") == "S150 S160 S010"


def test_the_rbc_gives_an_ma_on_sight():
    bench = started_in_post_trip()
    bench.send(3, packets.radio_authority(2000), *packets.plain_track(), on_sight_here())
    assert bench.acknowledge().mode == Mode.OS
    assert steps(bench, "train trip") == "S150 S170 S010"


@pytest.mark.clauses("5.11.4.2")
def test_override_is_the_way_out_when_the_session_is_gone():
    bench = post_trip(Level.L2)
    bench.cycle_ms = 1000
    bench.wait(70)
    assert bench.messages(156)
    assert not offers(bench)
    assert bench.select(Choice.OVERRIDE).mode == Mode.SR


@pytest.mark.clauses("5.11.4.2")
def test_a_request_that_ends_with_its_session_can_be_made_again():
    bench = started_in_post_trip()
    bench.reachable, bench.cycle_ms = False, 10_000
    bench.step(radio=(DisconnectIndication(CONNECTION),))
    bench.wait(320)  # A.3.1 keeps a session for 5 minutes.
    assert offers(bench, Choice.OVERRIDE)
    bench.reachable, bench.cycle_ms = True, 100
    forget(bench).wait(1)
    assert (len(bench.messages(159)), bench.messages(132)) == (1, [])
    bench.select(Choice.START)
    assert len(bench.messages(132)) == 1
