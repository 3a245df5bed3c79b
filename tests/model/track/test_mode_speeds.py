"""The speeds of the modes and of the override."""

import pytest

from etcs_model.interfaces.driver import EnterSrLimits
from etcs_spec.driver.dialogue import Choice
from etcs_spec.modes.stored_data import Data
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.train.signals import Controller
from etcs_spec.units import kmh
from etcs_spec.vocabulary import Level, Mode
from support.bench import Bench, full_supervision
from support.packets import national_values, radio_authority, scaled
from support.track import (
    LIMITED_SUPERVISION,
    ON_SIGHT,
    SHUNTING,
    ceiling,
    mode_area,
    mode_profile,
    mrsp_ahead,
    train,
)

NATIONAL = national_values(
    V_NVSHUNT=3, V_NVSTFF=5, V_NVONSIGHT=4, V_NVLIMSUPERV=18, V_NVUNFIT=12, V_NVSUPOVTRP=2
)


def ordered(mode, *more, speed=None):
    bench = full_supervision(Level.L2, *more)
    bench.send(3, radio_authority(5000), mode_profile(mode_area(0, 1000, mode, speed)))
    bench.acknowledge()
    return bench


@pytest.mark.clauses("3.11.7.1")
@pytest.mark.parametrize(("level", "default", "national"), [(Level.L0, 100, 60), (Level.L1, 40, 25)])
def test_unfitted_and_staff_responsible_go_by_the_default_until_there_is_a_national_value(
    level, default, national
):
    bench = Bench().start(level)
    assert ceiling(bench) == default
    bench.pass_group(1, NATIONAL, at=0, kmh=20)
    assert ceiling(bench) == national


@pytest.mark.clauses("3.11.8.1")
def test_a_slow_train_keeps_to_its_own_speed_in_unfitted():
    assert ceiling(Bench().start(Level.L0, train(max_speed_kmh=80))) == 80


@pytest.mark.clauses("3.11.7.1", "3.11.7.1.1", "3.12.4.1")
@pytest.mark.parametrize(
    ("code", "mode", "default", "national"),
    [(ON_SIGHT, Mode.OS, 30, 20), (SHUNTING, Mode.SH, 30, 15), (LIMITED_SUPERVISION, Mode.LS, 100, 90)],
)
def test_the_speed_of_a_mode_profile_prevails_over_national_and_default_values(code, mode, default, national):
    assert ceiling(ordered(code)) == default
    assert ceiling(ordered(code, NATIONAL)) == national
    bench = ordered(code, NATIONAL, speed=110)
    bench.wait()
    assert (bench.mode, ceiling(bench)) == (mode, 110)


@pytest.mark.clauses("3.11.7.1.1")
def test_shunting_selected_far_from_a_shunting_area_keeps_to_the_national_value():
    bench = full_supervision(Level.L1, mode_profile(mode_area(2000, 0, SHUNTING, kmh=60, window=100)))
    bench.select(Choice.SHUNTING)
    bench.wait()
    assert (bench.mode, ceiling(bench)) == (Mode.SH, 30)


@pytest.mark.clauses("3.11.7.1.1")
def test_an_areas_speed_holds_from_its_acknowledgement_and_the_next_areas_from_its_start():
    areas = mode_profile(mode_area(300, 300, kmh=50, window=200), mode_area(300, 300, kmh=20))
    bench = full_supervision(Level.L1, areas)
    bench.run_to(150, kmh=20)
    bench.acknowledge()
    assert (bench.mode, ceiling(bench)) == (Mode.OS, 50)
    bench.run_to(700, kmh=20)
    assert (bench.mode, ceiling(bench)) == (Mode.OS, 20)
    bench.run_to(920, kmh=20)
    assert (bench.mode, ceiling(bench)) == (Mode.FS, 160)


@pytest.mark.clauses("3.11.7.1.2")
def test_reversing_goes_by_the_speed_from_the_trackside():
    area = scaled(138, D_STARTREVERSE=0, L_REVERSEAREA=500)
    bench = full_supervision(Level.L1, area, scaled(139, D_REVERSE=1000, V_REVERSE=9))
    bench.signal(controller=Controller.BACKWARD)
    bench.wait()
    bench.acknowledge()
    assert (bench.mode, ceiling(bench)) == (Mode.RV, 45)


@pytest.mark.clauses("3.11.7.1.3")
def test_the_drivers_speed_prevails_in_staff_responsible():
    bench = Bench().start()
    bench.select(Choice.SR_LIMITS)
    bench.step(EnterSrLimits(55, 1000))
    bench.wait()
    assert ceiling(bench) == 55


@pytest.mark.clauses("3.11.10.1")
@pytest.mark.parametrize(("values", "during", "after"), [((), 30, 40), ((NATIONAL,), 10, 25)])
def test_the_override_restricts_the_speed_while_it_is_active(values, during, after):
    bench = full_supervision(Level.L1, *values)
    bench.select(Choice.OVERRIDE)
    bench.wait()
    assert (bench.mode, ceiling(bench)) == (Mode.SR, during)
    bench.wait(61)
    assert ceiling(bench) == after


@pytest.mark.clauses("3.11.2.2")
@pytest.mark.parametrize("name", [Data.STM_MAX_SPEED, Data.STM_SYSTEM_SPEED])
def test_a_stored_speed_of_a_national_system_is_part_of_the_mrsp(name):
    bench = full_supervision()
    bench.evc._store.slots[name].set(Profile((Segment(1000.0, 1400.0, kmh(70)),)))
    bench.step()
    assert mrsp_ahead(bench) == [(1000, 70), (1400, 160)]
