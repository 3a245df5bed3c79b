"""Override. By default it is allowed at standstill, and lasts for 60 s or 200 m."""

import pytest

from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice
from etcs_spec.vocabulary import Level, Mode
from support.bench import Bench, full_supervision
from support.missions import post_trip
from support.modes import last_transition, listed, mode_areas, transitions
from support.packets import (
    balise_authority,
    level_order,
    national_values,
    packet,
    plain_track,
    radio_authority,
    session,
)

STOP_IN_SR = packet(137, Q_SRSTOP=0)
STOP_IN_SH = packet(132, Q_ASPECT=0)


def overriding(bench):
    bench.stop()
    bench.select(Choice.OVERRIDE)
    assert active(bench)
    return bench


def active(bench):
    return bench.out.dmi.override


@pytest.mark.clauses("5.8.2.1", "5.8.2.3", "5.8.3.1")
def test_override_is_offered_up_to_the_national_speed():
    bench = full_supervision(Level.L1, national_values(V_NVALLOWOVTRP=3))
    assert Choice.OVERRIDE not in bench.run_to(50, kmh=15.1).dmi.offered
    assert bench.select(Choice.OVERRIDE).mode == Mode.FS
    assert Choice.OVERRIDE in bench.run_to(60, kmh=15).dmi.offered
    assert bench.select(Choice.OVERRIDE).mode == Mode.SR
    assert bench.out.supervision.mrsp_kmh == pytest.approx(30)


@pytest.mark.clauses("5.8.2.1")
@pytest.mark.parametrize(("level", "mode"), [(Level.L1, Mode.SB), (Level.L2, Mode.SR)])
def test_stand_by_offers_override_in_the_radio_levels_only(level, mode):
    assert Bench().prepare(level).select(Choice.OVERRIDE).mode == mode


@pytest.mark.clauses("5.8.3.1.1", "5.8.4.1")
def test_passing_the_former_eoa_ends_the_override_without_a_trip():
    bench = overriding(full_supervision(eoa=100))
    bench.run_to(111.9)
    assert active(bench)
    bench.run_to(112.1)
    assert not active(bench)
    assert bench.run_to(400).mode == Mode.SR
    assert bench.out.supervision.mrsp_kmh == pytest.approx(40)


@pytest.mark.clauses("5.8.3.1.1", "5.8.4.1")
def test_an_override_that_has_run_out_trips_at_the_former_eoa():
    bench = overriding(overriding(full_supervision(eoa=300)))
    bench.run_to(209.9)
    assert active(bench)
    bench.run_to(210.1)
    assert not active(bench)
    assert bench.run_to(311.9).mode == Mode.SR
    bench.run_to(312.1)
    assert last_transition(bench) == "SR -> TR [43]"


@pytest.mark.clauses("5.8.3.9", "5.8.4.1")
def test_selecting_it_again_starts_time_and_distance_again():
    bench = overriding(full_supervision(Level.L1, national_values(T_NVOVTRP=10)))
    bench.run_to(160)
    bench.stop()
    bench.wait(5)
    overriding(bench).run_to(310)
    bench.stop()
    bench.wait(8.3)  # With the 15 cycles of the run and the stop: 9.9 s.
    assert active(bench)
    bench.step()
    assert not active(bench)


@pytest.mark.clauses(
    "5.8.3.6", "5.8.4.1", "5.8.3.1.3", "EVC-SIMULATOR:12.3.7", "OPENETCS-ARCHITECTURE:4.2.11.3"
)
def test_one_override_passes_one_stop_order_and_forgets_the_former_eoa():
    bench = overriding(full_supervision(eoa=100))
    assert bench.pass_group(2, STOP_IN_SR, balise_authority(0, signal_kmh=0), at=50).mode == Mode.SR
    assert not active(bench)
    bench.pass_group(3, STOP_IN_SR, at=200)
    assert last_transition(bench) == "SR -> TR [54]"


@pytest.mark.clauses("5.8.3.6")
def test_a_signal_at_danger_neither_trips_nor_ends_the_override():
    bench = overriding(full_supervision())
    bench.pass_group(2, balise_authority(100, signal_kmh=0), *plain_track(), at=50)
    assert (bench.wait().mode, active(bench)) == (Mode.SR, True)


@pytest.mark.clauses("5.8.4.1")
@pytest.mark.parametrize("level", [Level.L1, Level.L2])
def test_an_authority_ends_the_override_and_the_former_eoa(level):
    bench = overriding(full_supervision(level, eoa=100))
    if level == Level.L1:
        bench.pass_group(2, balise_authority(2000), *plain_track(), at=50)
    else:
        bench.send(3, radio_authority(2000), *plain_track())
    assert bench.noted(EventKind.MODE)[-1] == "override ends"
    assert bench.run_to(400).mode == Mode.FS


@pytest.mark.clauses("5.8.3.1", "5.8.4.1")
def test_in_shunting_it_passes_one_stop_order():
    bench = Bench().prepare()
    bench.select(Choice.SHUNTING)
    assert overriding(bench).pass_group(1, STOP_IN_SH, at=0, kmh=20).mode == Mode.SH
    bench.pass_group(2, STOP_IN_SH, at=50, kmh=20)
    assert last_transition(bench) == "SH -> TR [49]"


@pytest.mark.clauses("5.8.4.1")
def test_it_passes_one_group_outside_the_list():
    bench = Bench().start(Level.L2)
    bench.send(2, packet(63, **listed()), Q_SCALE=1, D_SR=32767)
    assert overriding(bench).pass_group(1, at=0).mode == Mode.SR
    bench.pass_group(2, at=50)
    assert last_transition(bench) == "SR -> TR [36]"


@pytest.mark.clauses("5.8.1.8", "5.8.4.1", "4.4.11.1.6.2", "4.4.11.1.6.5", "EVC-SIMULATOR:12.3.7")
def test_it_passes_the_end_of_the_sr_distance_and_starts_the_national_one_again():
    bench = overriding(full_supervision(Level.L1, national_values(D_NVSTFF=300)))
    bench.run_to(300)
    overriding(bench).run_to(309.9)
    assert active(bench)
    bench.run_to(310.1)
    assert not active(bench)
    assert bench.run_to(599.9).mode == Mode.SR
    bench.run_to(600.1)
    assert last_transition(bench) == "SR -> TR [42]"


@pytest.mark.clauses("5.8.3.1")
@pytest.mark.parametrize("left", [Level.L0, Level.NTC])
@pytest.mark.parametrize(("entered", "condition"), [(Level.L1, 44), (Level.L2, 45)])
def test_it_enters_a_line_with_etcs_without_an_authority(left, entered, condition):
    bench = Bench().start(left)
    before = bench.mode
    assert overriding(bench).mode == before
    bench.pass_group(1, level_order(None, entered), at=0)
    assert last_transition(bench) == f"{before} -> SR [{condition}]"


@pytest.mark.clauses("4.6.3")
def test_it_does_not_pass_an_emergency_stop_at_the_border():
    bench = Bench().start(Level.L0)
    bench.pass_group(1, session(), level_order(100, Level.L2), at=0)
    bench.wait(1)
    overriding(bench).send(16, NID_EM=1)
    bench.run_to(101)
    assert transitions(bench)[-1].startswith("UN -> TR")


@pytest.mark.clauses("5.8.4.1")
def test_it_does_not_outlast_the_mission():
    bench = overriding(full_supervision())
    bench.signal(cab=None)
    assert bench.noted(EventKind.MODE)[-1] == "override ends"


@pytest.mark.clauses("5.8.3.1.1")
def test_after_a_trip_the_former_eoa_is_where_the_train_stands():
    """That is at 130 m, and the min safe antenna position is 12 m behind the train."""
    bench = overriding(post_trip(Level.L1))
    bench.cycle_ms = 10_000
    bench.wait(60)
    assert (bench.run_to(141.9).mode, active(bench)) == (Mode.SR, False)
    bench.run_to(142.1)
    assert last_transition(bench) == "SR -> TR [43]"


@pytest.mark.clauses("5.8.4.1")
@pytest.mark.parametrize("mode", [Mode.OS, Mode.LS, Mode.SH])
def test_the_mode_of_an_area_ends_it(mode):
    bench = overriding(full_supervision())
    bench.pass_group(2, balise_authority(2000), mode_areas((mode, 0, 500, 0)), *plain_track(), at=50)
    assert (bench.mode, bench.noted(EventKind.MODE)[-1]) == (mode, "override ends")


@pytest.mark.clauses("5.8.4.1")
def test_a_rejected_authority_does_not_end_it():
    bench = overriding(full_supervision())
    bench.pass_group(2, balise_authority(2000), at=50)
    assert (bench.mode, active(bench)) == (Mode.SR, True)
