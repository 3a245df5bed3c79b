"""Tables 8 to 12, with the limits of support/supervision.py.

km/h   towards 90 km/h at 5000 m                           towards a stop at 5000 m
144    I 4006.8  P 4206.8  W 4286.8  SBI 4366.8  EBI 4486.8    I 3640  P 3840  W 3920  SBI 4000  EBI 4120
180    pre-indication 3066.8  I 3416.8                         pre-indication 2700  I 3050
183    W 3718.9                                                W 3352.2
187    SBI 3757.9                                              SBI 3391.2
190    EBI 3868.4                                              EBI 3501.7
"""

from copy import deepcopy

import pytest

from etcs_model.interfaces.driver import EnterSrLimits
from etcs_spec.vocabulary import Level
from support import packets
from support.supervision import commands, equipment, on_line, place, started, towards_decrease, towards_stop

# condition, km/h, location towards the decrease, location towards the stop, status, commands
TRIGGERS = [
    ("t1", 45, 4990, 4850, "normal", ""),
    ("t2", 144, 4006, 3639, "normal", ""),
    ("t3", 144, 4007, 3641, "indication", ""),
    ("t3", 144, 4206, 3839, "indication", ""),
    ("t4", 144, 4207, 3841, "overspeed", ""),
    ("t4", 144, 4286, 3919, "overspeed", ""),
    ("t5", 183, 3416, 3049, "overspeed", ""),
    ("t6", 183, 3417, 3051, "overspeed", ""),
    ("t6", 183, 3718, 3352, "overspeed", ""),
    ("t7", 183, 3720, 3353, "warning", "TCO"),
    ("t7", 144, 4287, 3921, "warning", "TCO"),
    ("t7", 144, 4366, 3999, "warning", "TCO"),
    ("t8", 187, 3416, 3049, "warning", "TCO"),
    ("t9", 187, 3757, 3391, "warning", "TCO"),
    ("t10", 187, 3759, 3392, "intervention", "SB"),
    ("t10", 144, 4367, 4001, "intervention", "TCO SB"),
    ("t10", 144, 4486, 4119, "intervention", "TCO SB"),
    ("t11", 190, 3416, 3049, "intervention", "SB"),
    ("t12", 190, 3868, 3501, "intervention", "SB"),
    ("t13", 190, 3869, 3502, "intervention", "EB"),
    ("t13", 144, 4487, 4121, "intervention", "TCO SB EB"),
    ("t14", 193, 3100, 2800, "intervention", "EB"),
]
# Beyond the decrease lies an EOA, whose t8 and t11 trigger too: see the reading of 3.13.9.3.3.9.
WITH_A_FAR_EOA = {("t10", 187): "TCO SB", ("t13", 190): "SB EB"}


@pytest.fixture(scope="module")
def benches():
    loa = on_line(eoa=5000, authority={"V_LOA": 18})
    return {"loa": loa, "decrease": towards_decrease(), "stop": towards_stop()}


@pytest.mark.clauses(
    "3.13.2.3.6.1",
    "3.13.8.1.1",
    "3.13.8.1.2",
    "3.13.10.4.10",
    "3.13.10.4.15",
    "3.13.9.3.1.2",
    "3.13.9.3.4.1",
    "3.13.9.3.6.1",
    "OPENETCS-ARCHITECTURE:4.2.11",
)
@pytest.mark.parametrize("kind", ["loa", "decrease", "stop"])
@pytest.mark.parametrize(("condition", "speed", "decrease", "stop", "status", "applied"), TRIGGERS)
def test_triggering_conditions(benches, kind, condition, speed, decrease, stop, status, applied):
    bench = deepcopy(benches[kind])
    state = place(bench, stop if kind == "stop" else decrease, speed)
    if kind == "decrease":
        applied = WITH_A_FAR_EOA.get((condition, speed), applied)
    assert (state.monitoring, state.status, commands(bench)) == ("TSM", status, applied)


@pytest.mark.clauses("3.13.10.4.10", "3.13.9.2.7", "3.13.8.2.1")
@pytest.mark.parametrize("loa", [False, True])
@pytest.mark.parametrize(
    ("speed", "status", "applied"),
    [
        (90, "normal", ""),
        (94, "overspeed", ""),
        (95.5, "warning", "TCO"),
        (97.5, "intervention", "TCO SB"),
        (97.6, "intervention", "TCO SB EB"),
    ],
)
def test_near_the_target_the_margins_of_the_target_speed_hold(benches, loa, speed, status, applied):
    bench = deepcopy(benches["loa" if loa else "decrease"])
    state = place(bench, 4999, speed)
    assert (state.status, commands(bench), state.permitted_kmh, state.release_kmh) == (
        status,
        applied,
        90,
        None,
    )


@pytest.mark.clauses("3.13.10.4.13", "3.13.9.4.4")
def test_without_a_release_speed_any_speed_beyond_the_limit_is_braked():
    bench = on_line(eoa=5000)
    state = place(bench, 4998, 3.6)  # EBI = 5000 - 0.5 - 2
    assert (state.monitoring, state.release_kmh, commands(bench)) == ("TSM", None, "TCO SB EB")


@pytest.mark.clauses("3.13.10.4.10", "3.13.10.4.15", "3.13.10.2.2")
@pytest.mark.parametrize(("kind", "location"), [("decrease", 4400), ("stop", 4050)])
@pytest.mark.parametrize(
    ("speed", "status", "applied"),
    [(140, "intervention", "TCO SB"), (122.4, "indication", ""), (100, "normal", ""), (45, "normal", "")],
    ids=["beyond P", "r3", "r2", "r1"],
)
def test_revocation_of_the_service_brake(benches, kind, location, speed, status, applied):
    """At 34 m/s, P and I lie at 4482.8 and 4312.8 m, or at 4116 and 3946 m."""
    bench = deepcopy(benches[kind])
    place(bench, location, 144)
    assert (place(bench, location + 1, speed).status, commands(bench)) == (status, applied)


@pytest.mark.clauses("3.13.10.4.10", "3.13.10.2.5", "3.13.2.3.7.2")
@pytest.mark.parametrize(("line", "location"), [(towards_decrease, 4490), (towards_stop, 4125)])
@pytest.mark.parametrize("speed", [115.2, 100, 45], ids=["r3", "r2", "r1"])
@pytest.mark.parametrize("early", [0, 1])
def test_only_the_national_value_frees_the_emergency_brake_before_standstill(line, location, speed, early):
    bench = line(national={"Q_NVEMRRLS": early})
    place(bench, location, 144)
    state = place(bench, location + 1, speed)
    assert (commands(bench), state.status == "intervention") == (("", False) if early else ("EB", True))
    assert (bench.stop().supervision.status != "intervention", commands(bench)) == (True, "")


@pytest.mark.clauses("3.13.10.4.10", "3.13.10.4.15")
def test_the_indication_of_a_decrease_ends_at_the_target_speed_and_that_of_a_stop_never():
    decrease, stop = towards_decrease(), towards_stop()
    assert place(decrease, 4100, 144).status == place(stop, 3700, 144).status == "indication"
    assert place(decrease, 4110, 91).status == place(stop, 3710, 91).status == "indication"
    assert (place(decrease, 4120, 90).status, place(stop, 3720, 0).status) == ("normal", "indication")


@pytest.mark.clauses("3.13.10.4.10", "3.13.10.4.15", "3.13.8.2.2")
def test_the_indication_ends_when_the_displayed_target_changes():
    bench = towards_stop()
    assert place(bench, 3700, 144).status == "indication"
    bench.pass_group(2, packets.balise_authority(1800), at=3710, kmh=144)
    assert (bench.out.supervision.monitoring, bench.out.supervision.status) == ("TSM", "normal")


@pytest.mark.clauses("3.13.10.4.9", "3.13.10.2.3", "3.13.9.3.3.5", "3.13.2.3.7.1")
def test_a_national_value_takes_the_service_brake_and_its_time_away():
    bench = towards_decrease(national={"Q_NVSBTSMPERM": 0})
    place(bench, 4486, 144)
    assert commands(bench) == "TCO"
    place(bench, 4999, 96)
    assert commands(bench) == "TCO EB"
    place(bench, 4999.5, 90)
    assert commands(bench) == ""


@pytest.mark.clauses("3.13.2.2.8.1", "3.13.10.4.10")
def test_traction_is_cut_off_only_through_an_interface():
    bench = towards_decrease(brakes=equipment(traction_cut_off_interface=False))
    assert (place(bench, 4300, 144).status, commands(bench)) == ("warning", "")


@pytest.mark.clauses("3.13.9.3.3.9", "3.13.9.3.3.1", "3.13.8.4.1", "3.13.9.3.1.3")
def test_the_eoa_is_held_against_the_estimated_front_end_and_the_svl_against_the_max_safe_one():
    """With the SvL 100 m on, SBI1 for 40 m/s is at 4080 m and SBI2 at 4100 m."""
    for doubt, braked_from in ((10, 4080), (50, 4050)):
        bench = towards_stop(beyond=100, national={"Q_NVLOCACC": doubt})
        assert place(bench, braked_from - 0.5, 144).status == "warning"
        assert place(bench, braked_from + 0.5, 144).status == "intervention"


@pytest.mark.clauses("3.13.9.3.2.1", "3.13.9.3.2.8", "3.13.9.3.2.9", "3.13.9.3.2.10", "3.13.2.3.7.9")
def test_acceleration_and_speed_inaccuracy_bring_the_emergency_brake_forward():
    """V_bec = 40 + 1 + 1 * 1 + 0.4 * 1 = 42.4 and D_bec = 41.5 + 42.2, so EBI = 5000 - 898.88 - 83.7."""
    brakes = equipment(traction_cut_off_s=1.0, traction_cut_off_interface=False)
    bench = towards_stop(brakes=brakes, national={"Q_NVINHSMICPERM": 0})
    bench.speed_error, bench.acceleration = 1.0, 1.0
    place(bench, 4017.3, 144)
    assert commands(bench) == "SB"
    place(bench, 4017.5, 144)
    assert commands(bench) == "SB EB"


@pytest.mark.clauses("3.13.9.3.3.9", "3.13.10.4.10", "OPENETCS-ARCHITECTURE:4.2.11")
def test_a_target_whose_speed_is_met_does_not_hide_the_one_behind_it():
    """At 25 m/s, SBI for a stop at 5100 m is at 4662.5 m."""
    bench = towards_decrease(eoa=5100)
    assert (place(bench, 4663, 90).status, commands(bench)) == ("intervention", "TCO SB")


@pytest.mark.clauses("3.13.10.4.10")
def test_the_ceiling_holds_under_a_higher_release_speed():
    bench = towards_stop(packets.tsr(4000, 500, 20), release=12)
    state = place(bench, 4490, 26)
    assert (state.monitoring, state.status, commands(bench)) == ("TSM", "intervention", "SB")
    place(bench, 4491, 21)
    assert commands(bench) == "SB"


@pytest.mark.clauses("3.13.8.3.3", "3.13.2.3.6.1")
def test_the_distance_to_run_in_staff_responsible_is_a_stop():
    """At 5 m/s, SBI lies 37.5 m and EBI 22.5 m before."""
    bench = started()
    bench.stop()
    bench.step(EnterSrLimits(40, 200))
    end = bench.position + 200
    assert place(bench, end - 38, 18).status == "warning"
    state = place(bench, end - 22, 18)
    assert (state.target_kmh, state.target_distance_m, commands(bench)) == (0, pytest.approx(22), "TCO SB EB")


@pytest.mark.clauses("3.13.10.4.16", "3.13.9.5.9", "3.13.9.5.10")
def test_monitoring_that_begins_near_a_target_has_its_status_at_once():
    """The pre-indication for 180 km/h lies far in rear of the MRSP. At 20 m/s, W is 340 m before a stop."""
    bench = started(Level.NTC)
    track = *packets.plain_track(180), packets.level_order(None, Level.L1)
    bench.pass_group(1, packets.balise_authority(330), *track, at=0, kmh=72)
    assert (bench.out.supervision.monitoring, bench.out.supervision.status) == ("TSM", "warning")
