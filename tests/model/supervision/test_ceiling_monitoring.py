"""Tables 5 to 7. At 180 km/h the margins are 5, 5.5 + 0.7 * 4.5 = 8.65 and 7.5 + 0.7 * 7.5 = 12.75 km/h."""

import pytest

from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.supervision import commands, equipment, on_line, place, started


@pytest.mark.clauses(
    "3.13.10.3.3",
    "3.13.10.3.4",
    "3.13.10.3.1",
    "3.13.10.3.2",
    "3.13.10.1.1",
    "3.13.9.2.2",
    "EVC-SIMULATOR:11.3.2",
    "OPENETCS-ARCHITECTURE:4.2.11",
)
@pytest.mark.parametrize(
    ("speed", "status", "applied"),
    [
        (180, "normal", ""),
        (180.01, "overspeed", ""),
        (185, "overspeed", ""),
        (185.01, "warning", ""),
        (188.65, "warning", ""),
        (188.66, "intervention", "SB"),
        (192.75, "intervention", "SB"),
        (192.76, "intervention", "SB EB"),
    ],
)
def test_each_limit_is_triggered_only_above_it(speed, status, applied):
    bench = on_line()
    state = place(bench, 100, speed)
    assert (state.monitoring, state.status, commands(bench)) == ("CSM", status, applied)
    assert state.permitted_kmh == state.mrsp_kmh == 180
    assert state.floi_kmh == (None if status == "normal" else pytest.approx(188.65))
    assert (state.target_kmh, state.target_distance_m, state.release_kmh) == (None, None, None)


@pytest.mark.clauses("3.13.10.3.3", "3.13.10.3.4", "3.13.10.2.2")
@pytest.mark.parametrize(("speed", "status", "applied"), [(186, "warning", ""), (190, "intervention", "SB")])
def test_a_status_and_its_command_hold_down_to_the_permitted_speed(speed, status, applied):
    bench = on_line()
    place(bench, 100, speed)
    assert (place(bench, 110, 180.1).status, commands(bench)) == (status, applied)
    assert (place(bench, 120, 180).status, commands(bench)) == ("normal", "")


@pytest.mark.clauses("3.13.10.3.3", "3.13.10.2.5", "3.13.2.3.7.2")
@pytest.mark.parametrize(("early", "status", "applied"), [(0, "intervention", "EB"), (1, "normal", "")])
def test_the_national_value_says_whether_the_emergency_brake_holds_to_standstill(early, status, applied):
    bench = on_line(national={"Q_NVEMRRLS": early})
    place(bench, 100, 195)
    assert (place(bench, 110, 100).status, commands(bench)) == (status, applied)
    assert (bench.stop().supervision.status, commands(bench)) == ("normal", "")


@pytest.mark.clauses("3.13.10.2.3", "3.13.10.2.4", "3.13.2.2.7.1")
@pytest.mark.parametrize(("speed", "left"), [(190, ""), (195, "EB")])
def test_without_a_service_brake_the_emergency_brake_stands_in(speed, left):
    bench = on_line(brakes=equipment(service_brake_interface=False))
    place(bench, 100, speed)
    assert commands(bench) == "EB"
    place(bench, 110, 180)
    assert commands(bench) == left


@pytest.mark.clauses("3.13.10.2.3")
def test_the_national_value_does_not_inhibit_the_service_brake_at_the_ceiling():
    bench = on_line(national={"Q_NVSBTSMPERM": 0})
    place(bench, 100, 190)
    assert commands(bench) == "SB"


@pytest.mark.clauses("3.13.10.3.7", "3.13.2.3.2.1", "OPENETCS-ARCHITECTURE:4.2.11")
def test_a_decrease_counts_for_the_max_and_an_increase_for_the_min_safe_front_end():
    bench = on_line(packets.tsr(1000, 500, 60), national={"Q_NVLOCACC": 20})
    assert [place(bench, at, 50).mrsp_kmh for at in (979, 981, 1519, 1521)] == [180, 60, 60, 180]


@pytest.mark.clauses("3.13.2.2.13.1")
def test_the_maximum_train_speed_is_a_ceiling():
    assert on_line(speeds=((0, 300),)).out.supervision.permitted_kmh == 200


@pytest.mark.clauses("3.13.10.2.1", "EVC-SIMULATOR:11.3.2")
def test_the_speed_that_is_shown_is_the_one_that_is_monitored():
    bench = on_line(national={"Q_NVINHSMICPERM": 0})
    bench.speed_error = 2.0
    assert place(bench, 100, 180).status == "normal"
    assert bench.out.dmi.speed_kmh == pytest.approx(180)


@pytest.mark.clauses("3.13.10.3.5")
def test_monitoring_that_begins_above_a_limit_has_its_status_at_once():
    bench = started(Level.NTC)
    assert (bench.mode, bench.out.supervision) == (Mode.SN, None)
    bench.pass_group(1, packets.level_order(None, Level.L0), at=0, kmh=104.5)
    assert (bench.mode, bench.out.supervision.status) == (Mode.UN, "warning")


@pytest.mark.clauses("3.13.10.2.2")
@pytest.mark.parametrize(("early_release", "applied"), [(0, "EB"), (1, "")])
def test_the_emergency_brake_outlasts_a_change_to_a_mode_without_monitoring(early_release, applied):
    bench = on_line(packets.level_order(200, Level.NTC), national={"Q_NVEMRRLS": early_release})
    place(bench, 100, 195)
    assert commands(bench) == "SB EB"
    place(bench, 210, 190)
    assert (place(bench, 220, 5), bench.mode, commands(bench)) == (None, Mode.SN, applied)
    bench.stop()
    assert commands(bench) == ""


@pytest.mark.clauses("3.13.10.2.4")
def test_the_brake_that_stood_in_outlasts_a_change_of_monitoring_and_no_more():
    bench = on_line(brakes=equipment(service_brake_interface=False), speeds=((0, 180), (5000, 90)))
    place(bench, 3300, 190)
    assert (bench.out.supervision.monitoring.name, bench.out.train.emergency_brake) == ("TSM", True)
    bench.pass_group(2, packets.static_speed((0, 180), (20000, packets.END)), kmh=190)
    assert (bench.out.supervision.monitoring.name, commands(bench)) == ("CSM", "EB")
    place(bench, 3400, 180)
    assert commands(bench) == ""


@pytest.mark.clauses("3.13.2.2.10.1")
@pytest.mark.parametrize("percent", [-1, 101])
def test_an_impossible_rotating_mass_is_refused(percent):
    with pytest.raises(ValueError, match="rotating_mass_percent"):
        equipment(rotating_mass_percent=percent)
