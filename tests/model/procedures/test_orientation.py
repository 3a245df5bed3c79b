"""Changing cab or engine, joining and splitting."""

import pytest

from etcs_model.interfaces.inputs import Cab
from etcs_model.onboard.config import Config
from etcs_spec.driver.dialogue import Choice, Entry
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.balises import last_report
from support.bench import TRAIN, full_supervision
from support.missions import DRIVER_ID, forget
from support.modes import transitions
from support.states import in_mode
from support.track import train

ENGINE = Config(antenna_to_cab_a_m=4.0, antenna_to_cab_b_m=16.0)
STAND_BY = 6


def change_cab(bench, directly=False):
    if not directly:
        bench.signal(cab=None)
    bench.signal(cab=Cab.B)
    return bench.wait()


@pytest.mark.clauses("5.12.2.3", "5.12.2.4", "5.12.2.5", "OPENETCS-ARCHITECTURE:4.2.11.3")
@pytest.mark.parametrize("directly", [False, True])
def test_the_other_cab_starts_a_mission_from_the_other_end(directly):
    bench = full_supervision(Level.L2, config=ENGINE)
    bench.run_to(100)
    bench.stop()
    change_cab(forget(bench), directly)
    assert transitions(bench) == ["FS -> SB [28]"]
    assert len(bench.messages(150)) == 1
    assert bench.hang_up().dmi.enter == Entry.DRIVER_ID
    bench.step(DRIVER_ID)
    bench.wait(1)
    report = bench.messages(157)[-1].packets[0]
    assert (report["Q_DIRLRBG"], report["Q_DLRBG"]) == (0, 1)
    assert report["D_LRBG"] * 10 ** (report["Q_SCALE"] - 1) == pytest.approx(100 - 16)


@pytest.mark.clauses("5.12.4.2.1", "5.12.4.2.2", "5.12.4.3", "5.12.3.5.1", "5.12.3.5.2")
@pytest.mark.parametrize("directly", [False, True])
def test_shunting_goes_on_from_the_other_cab(directly):
    bench = in_mode(Mode.SH, config=ENGINE)
    bench.signal(passive_shunting=True)
    forget(bench).select(Choice.CONTINUE_SHUNTING)
    before = change_cab(bench, directly).position.front_m
    assert transitions(bench) == ["SH -> PS [26]", "PS -> SH [23]"]
    assert bench.run_to(-40, kmh=20).position.front_m - before == pytest.approx(50)
    assert not bench.braking


@pytest.mark.clauses("5.12.2.5")
def test_announced_national_values_keep_their_place_on_the_track():
    bench = full_supervision(Level.L1, packets.national_values(D_VALIDNV=100, V_NVSHUNT=4))
    bench.select(Choice.SHUNTING)
    bench.signal(passive_shunting=True)
    bench.select(Choice.CONTINUE_SHUNTING)
    change_cab(bench)
    ceilings = [bench.run_to(place, kmh=10).supervision.mrsp_kmh for place in (-200, 99, 101)]
    assert ceilings == pytest.approx([30, 30, 20])


@pytest.mark.clauses("5.12.2.5")
@pytest.mark.parametrize(
    ("cab", "way", "ceiling", "level"), [(Cab.A, 1, 10, Level.L0), (Cab.B, -1, 40, Level.L1)]
)
def test_what_trip_keeps_does_not_turn_with_the_train(cab, way, ceiling, level):
    bench = in_mode(Mode.TR)
    bench.pass_group(3, packets.tsr(0, 500, 10), at=20)
    bench.stop()
    bench.signal(cab=None)
    bench.signal(cab=cab)
    bench.acknowledge()
    bench.begin()
    assert bench.run_to(20 + 100 * way, kmh=5).supervision.mrsp_kmh == pytest.approx(ceiling)

    bench = in_mode(Mode.TR)
    bench.pass_group(3, packets.level_order(50, Level.L0), at=20)
    bench.stop()
    bench.signal(cab=None)
    bench.signal(cab=cab)
    bench.run_to(20 + 100 * way, kmh=5)
    assert bench.level == level


@pytest.mark.clauses("5.12.3.3.1", "5.14.3.4")
def test_a_leading_engine_ends_its_mission_and_falls_asleep():
    bench = forget(full_supervision(Level.L2))
    bench.signal(cab=None)
    bench.signal(sleeping=True)
    assert transitions(bench) == ["FS -> SB [28]", "SB -> SL [14]"]
    assert len(bench.messages(150)) == 1


@pytest.mark.clauses("5.12.3.3.2", "5.12.3.3.3", "5.12.3.3.4", "5.14.2.3", "4.4.6.1.10")
def test_a_sleeping_engine_wakes_and_calls_the_rbc():
    bench = in_mode(Mode.SL, Level.L2)
    bench.hang_up()
    forget(bench).signal(sleeping=False)
    bench.wait(1)
    assert (bench.mode, len(bench.messages(155)), last_report(bench)["M_MODE"]) == (Mode.SB, 1, STAND_BY)
    bench.hang_up()
    assert bench.signal(cab=Cab.B).dmi.enter == Entry.DRIVER_ID


@pytest.mark.clauses("5.12.3.4.1", "5.12.3.4.2", "5.12.3.4.3", "5.14.2.4")
def test_engines_in_tandem_change_roles():
    bench = forget(full_supervision())
    bench.signal(non_leading=True)
    bench.select(Choice.NON_LEADING)
    assert bench.signal(non_leading=False).dmi.enter == Entry.DRIVER_ID
    assert transitions(bench) == ["FS -> NL [46]", "NL -> SB [47]"]


@pytest.mark.clauses("3.15.2.1", "3.15.2.2")
def test_of_two_engines_with_a_driver_each_only_the_leading_one_supervises():
    leading, second = full_supervision(eoa=500), full_supervision(eoa=500)
    second.signal(non_leading=True)
    second.select(Choice.NON_LEADING)

    def braking_at(place, kmh):
        return [engine.run_to(place, kmh) and engine.braking for engine in (leading, second)]

    assert braking_at(5, 5) == [True, False]
    assert braking_at(600, 180) == [True, False]
    assert (leading.mode, second.mode) == (Mode.TR, Mode.NL)


@pytest.mark.clauses("3.15.3.1")
@pytest.mark.parametrize("mode", [Mode.OS, Mode.SH])
def test_two_trains_join_and_split_in_the_ordinary_modes(mode):
    """The joining train comes up from behind, and sleeps while the one in front leads both."""
    front, joining = full_supervision(), in_mode(mode)
    assert joining.run_to(150, kmh=10).supervision.mrsp_kmh == pytest.approx(30)
    joining.stop()
    joining.signal(cab=None)
    joining.signal(sleeping=True)
    front.enter_train_data(train(length_m=2 * TRAIN.length_m))
    for engine in (front, joining):
        engine.run_to(engine.position + 1000, kmh=100, stride=100)
        engine.stop()
    assert (front.mode, joining.mode, front.braking, joining.braking) == (Mode.FS, Mode.SL, False, False)

    front.enter_train_data(TRAIN)
    joining.signal(sleeping=False)
    joining.signal(cab=Cab.A)
    assert (front.mode, front.select(Choice.SHOW_DATA).dmi.data.train) == (Mode.FS, TRAIN)
    assert joining.start().mode == Mode.SR


@pytest.mark.clauses("5.14.3.3", "OPENETCS-ARCHITECTURE:4.2.11.3")
def test_the_joined_train_is_told_to_the_rbc():
    bench = forget(full_supervision(Level.L2))
    bench.enter_train_data(train(length_m=2 * TRAIN.length_m))
    (message,) = bench.messages(129)
    assert (bench.mode, message.packets[1]["L_TRAIN"]) == (Mode.FS, 400)
