"""What 4.4 asks of each mode."""

import pytest

from etcs_model.interfaces.driver import EnterLevel
from etcs_model.interfaces.inputs import Cab
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.config import Config
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Notice
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.balises import last_report, lrbg
from support.bench import TRAIN, Bench, full_supervision
from support.missions import at_level_entered, forget
from support.modes import last_transition, listed, mode_areas
from support.states import in_mode, too_high
from support.track import train

ALL, EQUIPPED = tuple(Level), (Level.L1, Level.L2, Level.L3)
# The section of 4.4 for each mode, and the levels that it names.
SECTIONS = {
    Mode.IS: (3, ALL),
    Mode.NP: (4, ALL),
    Mode.SF: (5, ALL),
    Mode.SL: (6, ALL),
    Mode.SB: (7, ALL),
    Mode.SH: (8, ALL),
    Mode.FS: (9, EQUIPPED),
    Mode.UN: (10, (Level.L0,)),
    Mode.SR: (11, EQUIPPED),
    Mode.OS: (12, EQUIPPED),
    Mode.TR: (13, ALL),
    Mode.PT: (14, EQUIPPED),
    Mode.NL: (15, ALL),
    Mode.SN: (17, (Level.NTC,)),
    Mode.RV: (18, EQUIPPED),
    Mode.LS: (19, EQUIPPED),
    Mode.PS: (20, ALL),
}


def case(mode, clauses, *more):
    return pytest.param(mode, *more, marks=pytest.mark.clauses(*clauses.split()))


@pytest.mark.clauses("4.3.2.1")
@pytest.mark.parametrize("mode", [case(mode, f"4.4.{n}.2.1") for mode, (n, _) in SECTIONS.items()])
def test_each_mode_is_used_in_its_levels(mode):
    for level in SECTIONS[mode][1]:
        bench = in_mode(mode, level)
        assert (bench.mode, bench.level) == (mode, level)


@pytest.mark.clauses("5.3.1.3")
@pytest.mark.parametrize(
    "mode",
    [case(m, f"4.4.{SECTIONS[m][0]}.2.1") for m in (Mode.FS, Mode.LS, Mode.OS, Mode.SR, Mode.UN, Mode.SN)],
)
def test_a_mode_ends_with_its_levels(mode):
    for level in (each for each in ALL if each not in SECTIONS[mode][1]):
        bench = in_mode(mode)
        bench.step(EnterLevel(level, 1 if level == Level.NTC else None))
        assert bench.mode == {Level.L0: Mode.UN, Level.NTC: Mode.SN}.get(level, Mode.TR)


@pytest.mark.clauses("4.4.2.1", "4.4.3.1.2", "4.4.6.1.2", "4.4.20.1.2")
@pytest.mark.parametrize("mode", Mode)
def test_the_mode_is_shown_to_a_driver_who_is_there(mode):
    bench = in_mode(mode)
    if mode in (Mode.SL, Mode.PS):
        assert (bench.out.dmi.mode, bench.out.dmi.speed_kmh, bench.out.dmi.level) == (None, None, None)
    out = bench.signal(cab=Cab.A)
    assert out.dmi.mode == {Mode.NP: None, Mode.SL: Mode.SB, Mode.PS: Mode.SH}.get(mode, mode)


@pytest.mark.parametrize(
    "mode", [case(Mode.NP, "4.4.4.3.1"), case(Mode.SF, "4.4.5.3.1"), case(Mode.TR, "4.4.13.3.1")]
)
def test_the_emergency_brake_holds(mode):
    bench = in_mode(mode)
    assert bench.run_to(50).train.emergency_brake
    bench.stop()
    assert bench.wait(3).train.emergency_brake


@pytest.mark.clauses("4.4.7.1.1", "4.4.7.1.2", "4.4.7.1.5", "4.4.7.3.1")
@pytest.mark.parametrize("way", [1, -1])
def test_the_equipment_awakes_in_stand_by_and_keeps_the_train_there(way):
    bench = Bench(position=0.0)
    assert bench.step().mode == Mode.SB
    assert not bench.run_to(1.9 * way, kmh=1).train.service_brake
    assert bench.run_to(2.1 * way, kmh=1).train.service_brake


@pytest.mark.parametrize(
    "mode", [case(Mode.SL, "4.4.6.1.3"), case(Mode.NL, "4.4.15.1.2 4.4.15.1.9"), case(Mode.PS, "4.4.20.1.3")]
)
def test_a_slave_engine_supervises_nothing(mode):
    bench = in_mode(mode)
    bench.signal(controller=Controller.NEUTRAL)
    at_danger = (packets.balise_authority(0, signal_kmh=0), packets.linking((100, 9), reaction=0))
    bench.pass_group(3, *at_danger, packets.packet(132, Q_ASPECT=0), at=50)
    bench.run_to(6000, kmh=300, stride=500)
    bench.run_to(5000, kmh=300, stride=500)
    assert (bench.mode, bench.out.supervision, bench.braking) == (mode, None, False)
    assert not bench.noted(EventKind.SERVICE_BRAKE)


@pytest.mark.parametrize(
    "mode",
    [
        case(Mode.SL, "4.4.6.1.4"),
        case(Mode.NL, "4.4.15.1.3"),
        case(Mode.PS, "4.4.20.1.4"),
        case(Mode.SH, "4.4.8.1.3"),
    ],
)
def test_the_position_is_kept_without_a_train_to_lead(mode):
    bench = in_mode(mode)
    bench.pass_group(7, at=100, kmh=20)
    before = bench.out.position.front_m
    assert bench.run_to(153, kmh=20).position.front_m - before == pytest.approx(50)
    assert lrbg(bench) == 7


@pytest.mark.clauses("4.4.15.1.3")
def test_a_non_leading_engine_reports_by_its_own_rear_end():
    bench = in_mode(Mode.NL, Level.L2, config=Config(antenna_to_cab_a_m=0.0, antenna_to_cab_b_m=18.0))
    never = {"T_CYCLOC": 255, "D_CYCLOC": 32767, "M_LOC": 2}
    bench.send(24, packets.scaled(58, **never, D_LOC_k=[{"D_LOC": 100, "Q_LGTLOC": 0}]))
    forget(bench).run_to(100 + 18 + 12 - 1)
    assert not bench.messages(136)
    bench.run_to(100 + 18 + 12 + 1)
    assert len(bench.messages(136)) == 1


@pytest.mark.clauses("4.4.15.1.6")
def test_a_non_leading_driver_sees_the_speed():
    assert in_mode(Mode.NL).run_to(50, kmh=70).dmi.speed_kmh == pytest.approx(70)


@pytest.mark.parametrize(
    ("mode", "limit"),
    [
        case(Mode.SH, "4.4.8.1.1 4.4.8.3.1", 30),
        case(Mode.UN, "4.4.10.1.2 4.4.10.3.1", 100),
        case(Mode.SR, "4.4.11.1.3 4.4.11.3.1", 40),
        case(Mode.OS, "4.4.12.3.1", 30),
        case(Mode.LS, "4.4.19.3.1", 100),
        case(Mode.FS, "4.4.9.3.1", 160),
    ],
)
def test_the_ceiling_of_a_mode_is_enforced(mode, limit):
    bench = in_mode(mode)
    assert bench.run_to(30, kmh=limit).supervision.mrsp_kmh == pytest.approx(limit)
    assert not bench.braking
    assert bench.run_to(40, kmh=limit + 15).train.emergency_brake


@pytest.mark.parametrize(
    "mode", [case(Mode.FS, "4.4.9.1.5"), case(Mode.OS, "4.4.12.1.3"), case(Mode.LS, "4.4.19.1.3")]
)
def test_the_train_is_braked_ahead_of_a_lower_speed(mode):
    bench = in_mode(mode)
    bench.pass_group(2, packets.tsr(500, 100, 5), at=100, kmh=25)
    assert not bench.braking
    out = bench.run_to(580, kmh=25)
    assert (out.supervision.target_kmh, bench.braking) == (5, True)


@pytest.mark.clauses("4.4.8.1.2", "4.4.8.1.6")
def test_shunting_needs_no_train_data_but_a_standing_train():
    bench = at_level_entered(Level.L1)
    assert bench.select(Choice.SHUNTING).supervision.mrsp_kmh == pytest.approx(30)
    bench = full_supervision()
    bench.run_to(20)
    assert bench.select(Choice.SHUNTING).mode == Mode.FS


@pytest.mark.clauses("4.4.8.1.1", "4.4.8.1.6", "4.4.8.3.1", "5.7.1.3", "OPENETCS-ARCHITECTURE:4.2.11.2")
@pytest.mark.parametrize(
    ("number", "content", "transition"),
    [
        (2, (), "SR -> SH [51]"),
        (3, (), "SH -> TR [52]"),
        (2, (packets.packet(132, Q_ASPECT=0),), "SH -> TR [49]"),
    ],
)
def test_a_shunting_area_ends_at_its_balises(number, content, transition):
    bench, area = Bench().start(), (mode_areas((Mode.SH, 0, 0, 0)), packets.packet(49, **listed(2)))
    bench.pass_group(1, packets.balise_authority(500), *packets.plain_track(), *area, at=0)
    bench.pass_group(number, *content, at=20, kmh=20)
    assert last_transition(bench) == transition


@pytest.mark.clauses("4.4.9.1.1", "4.4.9.1.2", "4.4.12.1.2", "4.4.19.1.2")
@pytest.mark.parametrize("mode", [Mode.FS, Mode.OS, Mode.LS])
def test_the_supervised_modes_start_of_themselves_once_the_track_is_known(mode):
    bench, areas = Bench().start(), () if mode == Mode.FS else (mode_areas((mode, 0, 500, 0)),)
    speeds, gradient = packets.plain_track()
    assert bench.pass_group(1, packets.balise_authority(1000), *areas, speeds, at=0).mode == Mode.SR
    assert bench.pass_group(2, packets.balise_authority(1000), *areas, speeds, gradient, at=20).mode == mode


@pytest.mark.clauses("4.4.12.1.7")
def test_the_entry_in_on_sight_lasts_a_train_length():
    bench = in_mode(Mode.OS)
    assert bench.run_to(TRAIN.length_m, kmh=20).dmi.entering
    assert not bench.run_to(TRAIN.length_m + 13, kmh=20).dmi.entering


@pytest.mark.clauses("4.4.10.1.2", "4.4.10.1.3", "4.4.10.3.1")
def test_unfitted_keeps_to_the_train_and_to_temporary_restrictions():
    bench = Bench().start(Level.L0, train(max_speed_kmh=80))
    assert bench.pass_group(1, packets.tsr(500, 100, 40), at=0).supervision.mrsp_kmh == pytest.approx(80)
    assert bench.run_to(550, kmh=60).train.emergency_brake


@pytest.mark.clauses("4.4.11.1.3", "4.4.11.3.1", "OPENETCS-ARCHITECTURE:4.2.11.2")
@pytest.mark.parametrize(
    ("number", "stop", "transition"), [(2, True, "SB -> SR [8]"), (3, False, "SR -> TR [36]")]
)
def test_staff_responsible_keeps_to_its_list_which_outweighs_a_stop(number, stop, transition):
    bench = in_mode(Mode.SR, Level.L2)
    bench.send(2, packets.packet(63, **listed(2)), Q_SCALE=1, D_SR=32767)
    bench.pass_group(number, *[packets.packet(137, Q_SRSTOP=0)] * stop, at=20)
    assert last_transition(bench) == transition


@pytest.mark.clauses("4.4.11.1.3", "4.4.11.3.1", "OPENETCS-ARCHITECTURE:4.2.11.2")
def test_staff_responsible_brakes_to_its_distance_and_does_not_go_back():
    bench = in_mode(Mode.SR, Level.L2, position=0.0)
    bench.send(2, Q_SCALE=1, D_SR=300)
    assert bench.run_to(299, kmh=30).train.emergency_brake
    bench.run_to(301)
    assert last_transition(bench) == "SR -> TR [42]"
    bench = in_mode(Mode.SR, position=0.0)
    bench.signal(controller=Controller.BACKWARD)
    assert bench.run_to(-3, kmh=2).train.service_brake


@pytest.mark.clauses("4.4.14.1.1", "4.4.14.1.4", "4.4.14.3.1")
def test_post_trip_only_backs_and_is_not_tripped_on_the_way():
    bench = in_mode(Mode.TR)
    assert bench.out.dmi.acknowledge == Acknowledgement.TRAIN_TRIP
    assert bench.acknowledge().mode == Mode.PT
    bench.signal(controller=Controller.BACKWARD)
    bench.pass_group(
        3, packets.balise_authority(0, signal_kmh=0), packets.packet(137, Q_SRSTOP=0), at=0, kmh=5
    )
    bench.run_to(10 - 199, kmh=5)
    assert (bench.mode, bench.braking) == (Mode.PT, False)
    assert bench.run_to(10 - 201, kmh=5).train.service_brake
    bench = in_mode(Mode.PT)
    assert bench.run_to(13, kmh=2).train.service_brake


@pytest.mark.clauses("4.4.18.1.1", "4.4.18.1.5", "4.4.18.1.7", "4.4.18.3.1", "EVC-SIMULATOR:5.3.2")
def test_reversing_counts_down_from_the_same_cab():
    bench = in_mode(Mode.RV, Level.L2)
    dmi = bench.run_to(-90, kmh=20).dmi
    assert (dmi.speed_kmh, dmi.permitted_kmh, dmi.target_distance_m) == pytest.approx((20, 25, 310))
    bench.stop()
    report = last_report(bench)
    assert [report[name] for name in ("Q_DIRLRBG", "Q_DLRBG", "Q_DIRTRAIN")] == [1, 0, 0]
    assert report["D_LRBG"] * 10 ** (report["Q_SCALE"] - 1) == pytest.approx(90)
    out = bench.run_to(-401, kmh=20)
    assert (out.dmi.target_distance_m, out.train.emergency_brake) == (0, True)


@pytest.mark.clauses("4.4.18.1.5")
def test_an_endless_reversing_distance_is_not_shown():
    bench = in_mode(Mode.RV, Level.L2)
    assert bench.send(24, packets.scaled(139, D_REVERSE=32767, V_REVERSE=5)).dmi.target_distance_m is None


@pytest.mark.clauses("4.4.18.1.6")
def test_overspeed_in_reversing_takes_the_emergency_brake_until_the_speed_is_back():
    # The service brake limit is 5.5 km/h above the ceiling, and that of the emergency brake 7.5 km/h.
    bench = in_mode(Mode.RV)
    assert not bench.run_to(0, kmh=30).train.emergency_brake
    commands = bench.run_to(-10, kmh=31).train
    assert (commands.service_brake, commands.emergency_brake) == (False, True)
    assert bench.run_to(-20, kmh=26).train.emergency_brake
    assert not bench.run_to(-30, kmh=24).train.emergency_brake


@pytest.mark.clauses("4.4.18.1.12")
@pytest.mark.parametrize(
    ("mode", "after", "notices"),
    [(Mode.RV, Mode.RV, ()), (Mode.FS, Mode.TR, (Notice.TRACKSIDE_NOT_COMPATIBLE,))],
)
def test_reversing_passes_over_a_balise_of_too_high_a_version(mode, after, notices):
    bench = in_mode(mode)
    bench.step(balises=(too_high(),))
    assert (bench.wait().mode, bench.out.dmi.notices) == (after, notices)
