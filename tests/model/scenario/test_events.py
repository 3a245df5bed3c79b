"""Events, faults and expectations, each on a short line."""

import copy
import json
from datetime import UTC, datetime
from pathlib import Path

import pytest
from click.testing import CliRunner

from etcs_model.cli.main import main
from etcs_model.interfaces.driver import EnterDriverId
from etcs_model.scenario import Journey, Simulation, installed_monitors, load, replay, run
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Mode
from support.composing import Group

SIGNALS = [{"at_m": 200}, {"at_m": 700}]


def scenario(*events, level=1, expect=(), train=(), line=(), **keys):
    described = {"length_m": 1200, "level": level, "speed_kmh": 80, "signals": SIGNALS, **dict(line)}
    defaults = {"cycle_ms": 250, "trains": [{"traction_mps2": 1, **dict(train)}]}
    return load({"line": described, "events": events, "expect": expect} | defaults | keys)


def outcome(*events, **keys):
    return run(scenario(*events, **keys), monitors=installed_monitors)


def modes(summary):
    return [state.mode for state in summary.states if state.mode is not Mode.SB]


def dialogue(*events):
    """The numbers of the messages to a starting train, with their times."""
    return [(each.nid_message, each.t_s) for each in outcome(*events, level=2, duration_s=40).received]


def test_an_event_waits_for_its_time_place_condition_predecessor_and_delay():
    summary = outcome(
        {"do": "drive", "at_s": 20},
        {"do": "drive", "at_m": 300},
        {"do": "drive", "then": True, "after_s": 2},
        {"do": "drive", "when": {"mode": "FS"}},
        {"do": "drive", "when": {"mode": "TR"}},
    )
    timed, located, delayed, conditional, never = summary.events
    assert (timed.t_s, delayed.t_s - located.t_s, conditional.t_s - summary.states[-1].t_s) == (20, 2, 0.25)
    assert 300 <= located.position_m < 306
    assert (never.t_s, never.done, summary.arrived) == (None, False, True)


def test_expectations_are_met_or_say_what_was_found():
    cases = {
        "": {"mode": "FS", "by_m": 220},
        "mode is SR": {"mode": "FS", "by_m": 150},
        "mode is FS": {"mode": "SR", "holds": "always", "from_m": 100},
        "standing is true": {"standing": True, "holds": "never", "from_m": 100},
        "it has not happened": {"sent": 155},
        "it follows was not met": {"mode": "FS", "then": True},
        "eoa_m is 1200": {"eoa_m": 1201, "holds": "at_end"},
        "never within its limits": {"mode": "TR", "holds": "never", "from_m": 5000},
        "came no further": {"mode": "TR", "holds": "never", "to_m": 5000},
    }
    summary = outcome(expect=[*cases.values(), {"mode": "TR", "driver": "reckless"}])
    for found, verdict in zip(cases, summary.expectations, strict=True):
        assert (verdict.met, found in verdict.found) == (not found, True)
    assert [violation.monitor for violation in summary.violations] == ["expectation"] * (len(cases) - 1)


def test_one_message_meets_one_of_a_sequence_of_expectations():
    expect = [
        {"sent": 155},
        {"sent": 155, "then": True},
        {"sent": 129, "fields": {"L_TRAIN": 200}},
        {"sent": 129, "fields": {"L_TRAIN": 201}},
    ]
    assert [each.met for each in outcome(level=2, expect=expect, duration_s=20).expectations] == [
        True,
        False,
        True,
        False,
    ]


@pytest.mark.parametrize(
    "keys",
    [
        {"events": [{"do": "miss_balise", "group": "B550"}]},
        {"events": [{"do": "corrupt_balise", "group": "B550"}]},
        {"misplaced_m": {"B550": 60}},
        {"events": [{"do": "odometry_drift", "percent": 20, "declared": False, "at_m": 210}]},
    ],
    ids=["missed", "corrupt", "misplaced", "drift"],
)
def test_a_group_that_is_not_read_where_it_is_expected_brings_the_linking_reaction(keys):
    summary = outcome(line={"linking_reaction": "trip"}, **keys)
    assert (modes(summary), summary.arrived) == (["SR", "FS", "TR", "PT"], False)
    assert 450 < summary.states[-2].position_m < 620


def test_declared_drift_and_a_fault_that_is_used_up_do_no_harm():
    events = {"do": "odometry_drift", "percent": 4}, {"do": "miss_balise"}
    summary = outcome(*events, line={"linking_reaction": "trip"})
    assert (modes(summary), summary.arrived, summary.violations) == (["SR", "FS"], True, [])


def test_a_fault_may_strike_one_balise_and_bits_may_be_injected():
    other = next(Group(99, 0).balises()).hex
    events = (
        {"do": "corrupt_balise", "balise": 1, "hex": "ff ff"},
        {"do": "inject", "at_s": 1, "balises": [other], "loop": "00"},
    )
    cycles = list(Journey(scenario(*events, duration_s=45)))
    assert [b.hex for cycle in cycles for b in cycle.inputs.balises][:3:2] == [other, "FFFF"]
    assert [loop.time_ms for cycle in cycles for loop in cycle.inputs.loops] == [1000]


def test_a_message_is_lost_late_repeated_or_overtaken():
    plain = dict(dialogue())
    assert dict(dialogue({"do": "lose_message", "message": 32}))[32] > plain[32]
    assert dict(dialogue({"do": "lose_message", "message": 155, "direction": "from_train"}))[32] > plain[32]
    assert dict(dialogue({"do": "delay_message", "message": 32, "delay_s": 2}))[32] == plain[32] + 2
    repeated = dialogue({"do": "repeat_message", "message": 8, "delay_s": 3})
    assert [time for number, time in repeated if number == 8] == [plain[8], plain[8] + 3]
    texts = [{"do": "send_message", "at_s": at, "text": text} for at, text in ((30, "one"), (31, "three"))]
    overtaken = outcome({"do": "reorder_messages", "at_s": 30}, *texts, level=2, duration_s=31.5).received
    late, early = (bytes.fromhex(each.hex) for each in overtaken[-2:])
    assert (len(late) - len(early), overtaken[-2].t_s) == (2, overtaken[-1].t_s)


def test_a_corrupt_message_is_reported_to_the_rbc():
    expect = [{"sent": 136, "fields": {"M_ERROR": 3}}]
    events = [{"do": "corrupt_message", "at_m": 100}]
    assert [outcome(*each, level=2, expect=expect).expectations[0].met for each in (events, [])] == [
        True,
        False,
    ]


def test_a_failed_service_brake_leaves_the_work_to_the_emergency_brake():
    def first_brakes(*events):
        summary = outcome(
            *events,
            train={"driver": "reckless", "traction_mps2": 0.3},
            line={"length_m": 3000, "speeds": [{"from_m": 1200, "speed_kmh": 40}]},
            duration_s=110,
        )
        return {command.brake for command in summary.brakes}

    assert first_brakes() == {"service"}
    assert "emergency" in first_brakes({"do": "fail_service_brake", "reported": False})


def test_in_level_3_a_follower_stays_behind_wagons_that_were_lost():
    events = [{"do": "lose_integrity", "at_m": 1000, "parted_m": 50}]
    summary = outcome(*events, level=3, trains=[{}, {}], line={"length_m": 2000})
    assert (summary.arrived, summary.other_trains[0].arrived, summary.violations) == (True, False, [])
    assert 400 < summary.other_trains[0].end_m < 800


def test_a_collision_is_a_violation_and_ends_the_run():
    trains = [{"driver": "reckless"}, {"front_m": 190, "length_m": 50}]
    summary = outcome({"do": "stop", "train": "B"}, trains=trains)
    assert [(each.monitor, each.train) for each in summary.violations] == [("collision", "A")]
    assert 140 < summary.end_m < 155


def test_switches_and_faults_of_the_equipment_reach_the_evc():
    summary = outcome(
        {"do": "stop", "stop_at_m": 300},
        {"do": "switch", "desk_open": False, "when": {"standing": True, "position_m": 300}},
        {"do": "switch", "desk_open": True, "then": True, "after_s": 5},
        {"do": "fail_evc", "then": True, "when": {"mode": "SR"}},
        {"do": "switch", "powered": False, "then": True, "after_s": 1},
    )
    assert [state.mode for state in summary.states][2:] == ["SR", "FS", "SB", "SR", "SF", "NP"]


def test_a_driver_who_does_not_acknowledge_is_braked_and_his_entries_count():
    area = {"mode_areas": [{"from_m": 200, "to_m": 600, "mode": "OS"}]}
    limits = {"do": "enter", "data": {"action": "sr_limits", "speed_kmh": 20, "distance_m": 900}}
    events = (
        {"do": "stop", "for_s": 20},
        limits | {"at_s": 15},
        {"do": "drive", "at_m": 100, "acknowledges": False},
    )
    expect = [{"mode": "SR", "mrsp_kmh": 20}, {"mode": "OS", "asks": "on_sight", "brake": "service"}]
    assert (
        outcome({"do": "select", "choice": "sr_limits"}, *events, line=area, expect=expect).violations == []
    )


def test_a_gamma_train_runs_beyond_the_range_of_the_conversion_model():
    models = {
        "emergency": [{"steps": [{"from_kmh": 0, "decel_ms2": 1.3, "kdry": [0.9], "kwet": 0.9}]}],
        "service": [{"steps": [{"from_kmh": 0, "decel_ms2": 1.0}]}],
        "emergency_build_up": [{"time_s": 2}],
        "service_build_up": [{"time_s": 2.5}],
    }
    train = {"max_speed_kmh": 250, "config": {"brakes": {"models": models}}}
    summary = outcome(level=2, train=train, line={"length_m": 9000, "speed_kmh": 300})
    assert (summary.arrived, summary.brakes, round(max(s.speed_kmh for s in summary.samples), -1)) == (
        True,
        [],
        250,
    )


def test_the_seed_decides_a_run_and_a_copy_goes_on_identically():
    def inputs(simulation):
        return [cycle.inputs for _ in range(200) for cycle in simulation.step().values()]

    lossy = {"do": "lose_message", "chance": 0.3, "for_s": 999}
    keys = {"level": 3, "trains": [{"odometry_errors": True}, {}]}
    one, same, other = (Simulation(scenario(lossy, seed=seed, **keys)) for seed in (1, 1, 2))
    assert inputs(one) == inputs(same) != inputs(other)
    assert inputs(copy.deepcopy(one)) == inputs(one)


def test_the_calendar_and_the_summary_begin_with_the_run_whatever_the_evcs_time_is():
    fresh, old = (scenario(level=2, train={"uptime_s": uptime}) for uptime in (0, 10**9))
    first = next(Journey(old)).inputs
    started = datetime.fromtimestamp(first.clock.utc_ms(first.time_ms) / 1000, UTC)
    assert (first.time_ms, started) == (10**12, datetime(2020, 1, 1, tzinfo=UTC))
    assert run(old).samples == run(fresh).samples


def test_a_person_can_take_a_train_over_and_hand_it_back():
    simulation = Simulation(scenario())
    train = simulation.trains["A"]

    def after(seconds):
        return [simulation.step()["A"] for _ in range(4 * seconds)][-1]

    train.lever = -1
    assert after(200).outputs.dmi.enter == "driver_id"
    assert not simulation.over
    train.act(EnterDriverId("7"))
    assert after(1).outputs.dmi.enter == "level"
    train.lever = None
    assert after(15).truth.speed_mps > 0
    train.lever = -1
    assert after(20).truth.speed_mps == 0
    train.lever = 0.5
    train.switch(controller=Controller.BACKWARD)
    assert after(2).truth.speed_mps == pytest.approx(-1)


def test_each_train_has_its_trace_its_monitors_and_its_place_in_the_summary(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "cycle_ms = 500\nexpect = [{ train = 'late', mode = 'TR' }]\n"
    text += "trains = [{}, { name = 'late' }]\nline.length_m = 600"
    Path("two.toml").write_text(text)
    result = CliRunner().invoke(
        main, ["run", "two.toml", "--json", "--trace", "run.jsonl", "--plot", "run.svg"]
    )
    summary = json.loads(result.stdout)
    [late], [violation] = summary["other_trains"], summary["violations"]
    assert (result.exit_code, summary["train"], violation["train"]) == (1, "A", "late")
    assert violation["detail"] == "line 2: expected mode is TR, but mode is FS"
    replayed = replay("run.late.jsonl")
    assert (replayed.violations, replayed.cycles, replayed.end_m) == ([], late["cycles"], late["end_m"])
    assert "Time (s)" in Path("run.svg").read_text()
    assert "two, train late" in CliRunner().invoke(main, ["run", "two.toml"]).stdout
    watched = run(load("two.toml"), monitors=lambda: [lambda *_: "always"])
    assert [each.train for each in watched.violations if each.detail == "always"] == ["A", "late"]
