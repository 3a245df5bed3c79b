"""What changes of level, mode and power leave of the stored data."""

import pytest

from etcs_model.interfaces.driver import EnterLevel
from etcs_model.interfaces.inputs import Cab, ColdMovement
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice, Entry
from etcs_spec.modes.stored_data import Data, Fate, on_power_up
from etcs_spec.vocabulary import Level, Mode
from support import printed
from support.bench import full_supervision
from support.missions import DRIVER_ID, awakened, forget
from support.packets import level_order, packet, scaled, tsr
from support.track import mrsp_ahead


def excursion(level, *content):
    """From level 2 with this information to another level and back, by the trackside's order."""
    bench = full_supervision(Level.L2, *content)
    bench.send(24, level_order(None, level))
    bench.pass_group(2, level_order(None, Level.L2), at=20)
    assert bench.level == Level.L2
    return forget(bench)


@pytest.mark.clauses("4.9.1.3")
@pytest.mark.parametrize(("level", "kept"), [(Level.L1, False), (Level.L3, True)])
def test_level_1_ends_the_reports_that_the_rbc_asked_for(level, kept):
    bench = excursion(level, scaled(58, T_CYCLOC=2, D_CYCLOC=32767, M_LOC=2))
    bench.wait(5)
    assert bool(bench.messages(136)) == kept


@pytest.mark.clauses("4.9.1.3.1")
@pytest.mark.parametrize(("level", "banned"), [(Level.L1, False), (Level.L3, True)])
def test_a_level_without_an_rbc_lifts_the_ban_on_restrictions(level, banned):
    bench = excursion(level, packet(64))
    bench.pass_group(3, tsr(100, 100, 30), at=40)
    assert ("tsr" not in bench.noted(EventKind.ACCEPTED)) == banned


@pytest.mark.clauses("4.9.1.4")
def test_the_route_outlasts_a_change_of_level():
    bench = full_supervision(Level.L2, tsr(1000, 100, 30))
    before = mrsp_ahead(bench)
    assert bench.step(EnterLevel(Level.L1)).mode == Mode.FS
    assert mrsp_ahead(bench) == before


@pytest.mark.clauses("4.10.1.3", "EVC-SIMULATOR:10.3.5", "EVC-SIMULATOR:10.3.4")
@pytest.mark.parametrize(("choice", "ceiling"), [(Choice.OVERRIDE, 10), (Choice.SHUNTING, 30)])
def test_a_restriction_outlasts_staff_responsible_but_not_shunting(choice, ceiling):
    bench = full_supervision(Level.L1, tsr(0, 100, 10))
    supervision = bench.select(choice).supervision
    assert (supervision.mrsp_kmh, supervision.eoa_m) == (pytest.approx(ceiling), None)


@pytest.mark.clauses("5.5.1.1", "5.5.3.1.1")
def test_the_end_of_a_mission_is_told_and_leaves_nothing_of_its_route():
    bench = forget(full_supervision(Level.L2, tsr(0, 100, 10)))
    bench.signal(cab=None)
    assert len(bench.messages(150)) == 1
    bench.hang_up()
    bench.signal(cab=Cab.A)
    supervision = bench.start(Level.L2).out.supervision
    assert (bench.mode, supervision.mrsp_kmh, supervision.eoa_m) == (Mode.SR, pytest.approx(40), None)


@pytest.mark.clauses("4.11.1.3")
@pytest.mark.parametrize("cold_movement", ColdMovement)
def test_the_level_is_asked_for_unless_the_train_has_surely_stood(cold_movement):
    asked = awakened(Level.L1, cold_movement).step(DRIVER_ID).dmi.enter == Entry.LEVEL
    assert asked == (cold_movement != ColdMovement.NOT_MOVED)


@pytest.mark.clauses("4.11.1.1", "4.11.1.3")
@pytest.mark.parametrize("first", ColdMovement)
def test_a_second_power_cycle_does_not_make_up_for_a_cold_movement(first):
    bench = awakened(Level.L1, first)
    bench.signal(powered=False)
    bench.signal(powered=True, cold_movement=ColdMovement.NOT_MOVED)
    bench.wait()
    assert (bench.step(DRIVER_ID).dmi.enter == Entry.LEVEL) == (first != ColdMovement.NOT_MOVED)


@pytest.mark.clauses("4.11.1.1")
def test_leaving_no_power_as_printed(shared):
    columns = (Data.END_OF_LOOP_MARKER, Data.TRAIN_POSITION, Data.LEVEL, Data.LEVEL_TABLE, Data.RBC_CONTACT)
    arrows = {"Invalid -> Valid": Fate.VALIDATED, "Invalid -> Unknown": Fate.DELETED, "": Fate.UNCHANGED}
    for stood, row in zip((True, False), printed.table(shared, "4.11", "Transition"), strict=True):
        assert [on_power_up(data, stood, was_valid=True) for data in columns] == [arrows[c] for c in row[1:]]
