"""On Sight, Limited Supervision and Shunting by a mode profile. The confidence interval is 12 m each way."""

import pytest

from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Level, Mode
from support.bench import Bench, full_supervision
from support.modes import last_transition, listed, mode_areas, transitions
from support.packets import (
    balise_authority,
    level_order,
    linking,
    packet,
    plain_track,
    radio_authority,
    scaled,
)

OS, LS, SH, FS = Mode.OS, Mode.LS, Mode.SH, Mode.FS
REQUEST = {
    OS: Acknowledgement.ON_SIGHT,
    LS: Acknowledgement.LIMITED_SUPERVISION,
    SH: Acknowledgement.SHUNTING,
}
NATIONAL_KMH = {OS: 30, LS: 100, SH: 30}


def each_mode(on_sight, limited_supervision, shunting=None):
    """Run a test for each mode, under that mode's clauses."""
    cases = zip((OS, LS, SH), (on_sight, limited_supervision, shunting), strict=True)
    return pytest.mark.parametrize(
        "mode", [pytest.param(mode, marks=pytest.mark.clauses(*ids.split())) for mode, ids in cases if ids]
    )


def approaching(mode, level=Level.L2, window=300, **options):
    """In FS, with an area from 1000 m to 1500 m."""
    return full_supervision(level, mode_areas((mode, 1000, 500, window), **options))


@each_mode("5.9.3.1 5.9.3.2 5.9.3.4", "5.19.3.1 5.19.3.2 5.19.3.4", "5.7.3.2 5.7.3.3")
@pytest.mark.parametrize("kmh", [None, 50])
def test_the_request_comes_in_the_rectangle_and_stays(mode, kmh):
    bench, limit = approaching(mode, kmh=kmh), kmh or NATIONAL_KMH[mode]
    assert bench.run_to(699, kmh=10).dmi.acknowledge is None
    assert bench.run_to(701, kmh=limit).dmi.acknowledge is None
    assert bench.run_to(702, kmh=limit - 1).dmi.acknowledge == REQUEST[mode]
    out = bench.run_to(710, kmh=limit + 1)
    assert (out.mode, out.dmi.acknowledge) == (FS, REQUEST[mode])


@each_mode("5.9.3.6", "5.19.3.6", "5.7.3.5")
def test_the_answer_starts_the_mode_ahead_of_its_area(mode):
    bench = approaching(mode)
    bench.run_to(750, kmh=20)
    assert bench.acknowledge().mode == mode
    bench.run_to(1100, kmh=20)
    out = bench.wait(6)
    assert transitions(bench)[-2].endswith("FS [31]")
    assert (out.mode, out.dmi.acknowledge, bench.braking) == (mode, None, False)
    assert out.supervision.mrsp_kmh == pytest.approx(NATIONAL_KMH[mode])


@each_mode("5.9.1.1 5.9.1.2 5.9.3.7 5.9.3.8", "5.19.1.2 5.19.3.7 5.19.3.8", "5.7.1.4 5.7.3.6 5.7.3.7")
@pytest.mark.clauses("3.12.4.5")
def test_unanswered_the_mode_starts_with_the_max_safe_front_and_the_brake_five_seconds_later(mode):
    bench = approaching(mode)
    bench.run_to(987.9, kmh=1)
    assert bench.stop().mode == FS
    out = bench.step(move=0.2)
    assert (out.mode, out.dmi.acknowledge) == (mode, REQUEST[mode])
    assert not bench.wait(5).train.service_brake
    assert bench.step().train.service_brake
    out = bench.acknowledge()
    assert (out.mode, out.dmi.acknowledge, bench.braking) == (mode, None, False)


@each_mode(
    "5.9.2.1 5.9.2.2 5.9.2.3 5.9.2.4", "5.19.2.1 5.19.2.2 5.19.2.3 5.19.2.4", "5.7.2.3 5.7.2.4 4.4.8.1.9"
)
@pytest.mark.parametrize("level", [Level.L1, Level.L2])
def test_an_area_at_the_train_starts_its_mode_at_once(mode, level):
    bench, area = full_supervision(level), mode_areas((mode, 0, 500, 0))
    if level == Level.L1:
        out = bench.pass_group(2, balise_authority(2000), area, kmh=10)
    else:
        out = bench.send(3, radio_authority(2000), area)
    assert (out.mode, out.dmi.acknowledge) == (mode, REQUEST[mode])
    assert bench.wait(5.1).train.service_brake
    assert not bench.acknowledge().train.service_brake


@each_mode("5.9.2.7", "5.19.2.7")
@pytest.mark.parametrize("place", [800, 1100])
def test_a_repeated_profile_asks_nothing_of_a_train_in_its_mode(mode, place):
    bench = approaching(mode)
    bench.run_to(750, kmh=20)
    bench.acknowledge()
    bench.run_to(place, kmh=20)
    bench.send(3, radio_authority(6000), mode_areas((mode, 1000, 600, 300)))
    assert (bench.wait().mode, bench.out.dmi.acknowledge) == (mode, None)


@pytest.mark.clauses("5.9.3.4", "EVC-SIMULATOR:12.3.4", "OPENETCS-ARCHITECTURE:4.2.11.3")
def test_the_request_goes_with_its_profile():
    bench = approaching(OS)
    assert bench.run_to(750, kmh=20).dmi.acknowledge == REQUEST[OS]
    assert bench.send(3, radio_authority(6000)).dmi.acknowledge is None


@each_mode("5.9.6.1.1 5.9.6.3.1 5.9.6.3.2", "5.19.1.1 5.19.6.1.1 5.19.6.3.2")
@pytest.mark.clauses("3.12.4.6", "EVC-SIMULATOR:12.3.4")
@pytest.mark.parametrize("level", [Level.L1, Level.L2])
def test_the_mode_ends_with_the_min_safe_front(mode, level):
    bench = approaching(mode, level)
    bench.run_to(750, kmh=20)
    bench.acknowledge()
    assert bench.run_to(1511.9, kmh=20).mode == mode
    assert bench.run_to(1512.1, kmh=20).mode == FS


@each_mode("5.9.6.2.2", "5.19.6.2.2")
def test_an_area_that_ends_at_the_eoa_is_not_left_without_a_new_authority(mode):
    bench = full_supervision(Level.L2, mode_areas((mode, 100, 400, 0)), eoa=500)
    bench.run_to(513, kmh=20)
    assert last_transition(bench) == f"{mode} -> TR [16]"


@pytest.mark.clauses("5.9.6.3.2", "5.19.6.3.2")
@pytest.mark.parametrize(("first", "second"), [(OS, LS), (LS, OS), (OS, SH)])
@pytest.mark.parametrize("window", [0, 100])
def test_one_area_follows_another_with_one_change_of_mode(first, second, window):
    bench = full_supervision(Level.L2, mode_areas((first, 100, 400, 0), (second, 500, 400, window)))
    bench.run_to(100, kmh=20)
    bench.acknowledge()
    before = len(transitions(bench))
    bench.run_to(450 if window else 490, kmh=20)
    bench.acknowledge()
    assert bench.run_to(600, kmh=20, stride=2).mode == second
    assert len(transitions(bench)) == before + 1


@pytest.mark.clauses("A.3.5.1")
def test_a_narrower_confidence_interval_does_not_take_the_mode_back():
    bench = full_supervision(Level.L2, mode_areas((OS, 1000, 500, 0)), linking((960, 2)), doubt=0.05)
    assert bench.run_to(950, kmh=20).mode == OS
    bench.acknowledge()
    out = bench.pass_group(2, at=960, kmh=20)
    assert out.position.max_front_m - out.position.front_m < 5
    out = bench.run_to(1100, kmh=20)
    assert (last_transition(bench), out.dmi.acknowledge) == ("FS -> OS [40]", None)


@pytest.mark.clauses("5.9.2.4")
def test_an_unanswered_request_ends_with_its_mode():
    bench = approaching(OS, window=0)
    bench.run_to(1000, kmh=20)
    assert bench.wait(6).train.service_brake
    out = bench.run_to(1520, kmh=20)
    assert (out.mode, out.dmi.acknowledge, bench.braking) == (FS, None, False)


@each_mode("5.9.4.1 5.9.4.2", "5.19.4.1 5.19.4.2", "5.7.1.4")
def test_a_profile_that_comes_in_level_0_counts_from_the_border(mode):
    bench, area = Bench().start(Level.L0), mode_areas((mode, 50, 500, 50))
    bench.pass_group(
        1, level_order(200, Level.L1), balise_authority(2000), area, *plain_track(), at=0, kmh=20
    )
    out = bench.run_to(199, kmh=20)
    assert (out.mode, out.dmi.acknowledge) == (Mode.UN, None)
    out = bench.run_to(201, kmh=20)
    assert (out.mode, out.dmi.acknowledge) == (mode, REQUEST[mode])
    assert bench.wait().dmi.acknowledge == REQUEST[mode]


@each_mode("5.9.4.2", "5.19.4.2")
def test_an_area_just_beyond_the_border_is_asked_for_only_from_the_border_on(mode):
    bench, area = Bench().start(Level.L0), mode_areas((mode, 300, 500, 200))
    bench.pass_group(
        1, level_order(200, Level.L1), balise_authority(2000), area, *plain_track(), at=0, kmh=20
    )
    assert bench.run_to(199, kmh=20).dmi.acknowledge is None
    out = bench.run_to(210, kmh=20, stride=5)
    assert (out.mode, out.dmi.acknowledge) == (FS, REQUEST[mode])


@each_mode("5.9.5.1 5.9.5.2", "5.19.5.1 5.19.5.2", "5.7.4.1 5.7.4.2")
def test_after_a_trip_the_driver_answers_first(mode):
    bench = full_supervision(Level.L2, eoa=100)
    bench.run_to(120)
    bench.stop()
    assert bench.acknowledge().mode == Mode.PT
    bench.send(6)
    bench.wait()
    bench.select(Choice.START)
    bench.send(3, radio_authority(2000), mode_areas((mode, 0, 500, 0)), *plain_track())
    out = bench.wait(6)
    assert (out.mode, out.dmi.acknowledge, bench.braking) == (Mode.PT, REQUEST[mode], False)
    assert bench.acknowledge().mode == mode
    assert bench.wait().dmi.acknowledge is None


@pytest.mark.clauses("4.6.3")
def test_a_group_outside_the_list_of_the_shunting_area_trips():
    bench = full_supervision(Level.L1, mode_areas((SH, 100, 0, 0)), packet(49, **listed(2)))
    assert bench.pass_group(2, at=150, kmh=20).mode == SH
    bench.pass_group(3, at=200, kmh=20)
    assert last_transition(bench) == "SH -> TR [52]"


@each_mode("4.4.12.1.6", "4.4.19.1.6")
def test_the_track_must_be_described_from_the_front_end_only(mode):
    bench = full_supervision(Level.L2)
    bench.send(3, radio_authority(2000), mode_areas((mode, 0, 500, 0)))
    assert bench.run_to(0.1).mode == mode
    bench.run_to(-0.1)
    assert last_transition(bench) == f"{mode} -> TR [69]"


@each_mode("5.9.3.2 5.9.3.4", "5.19.3.2 5.19.3.4", "5.7.3.2 5.7.3.3")
def test_a_nearer_area_neither_holds_up_a_request_nor_takes_it_back(mode):
    nearer = LS if mode == OS else OS
    bench = full_supervision(Level.L2, mode_areas((nearer, 500, 100, 50), (mode, 600, 100, 300)))
    assert bench.run_to(299, kmh=10).dmi.acknowledge is None
    assert bench.run_to(301, kmh=10).dmi.acknowledge == REQUEST[mode]
    assert bench.run_to(460, kmh=10).dmi.acknowledge == REQUEST[mode]
    assert bench.acknowledge().mode == mode


def with_reversing_area(*more):
    area = scaled(138, D_STARTREVERSE=0, L_REVERSEAREA=200)
    return full_supervision(Level.L2, area, scaled(139, D_REVERSE=500, V_REVERSE=5), *more)


@each_mode("5.9.2.3 5.13.1.4", "5.19.2.3 5.13.1.4")
def test_the_wish_to_reverse_does_not_hide_a_request_that_brakes(mode):
    bench = with_reversing_area()
    bench.send(3, radio_authority(2000), mode_areas((mode, 0, 500, 0)))
    assert bench.signal(controller=Controller.BACKWARD).dmi.acknowledge == REQUEST[mode]
    bench.acknowledge()
    assert (bench.wait(6).dmi.acknowledge, bench.braking) == (Acknowledgement.REVERSING, False)


@pytest.mark.clauses("5.13.1.4")
def test_reversing_is_proposed_in_place_of_an_area_ahead():
    bench = with_reversing_area(mode_areas((SH, 200, 0, 200)))
    assert bench.out.dmi.acknowledge == REQUEST[SH]
    assert bench.signal(controller=Controller.BACKWARD).dmi.acknowledge == Acknowledgement.REVERSING
    assert bench.signal(controller=Controller.FORWARD).dmi.acknowledge == REQUEST[SH]
