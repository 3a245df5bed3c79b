"""Writing, reading and replaying traces."""

import json
from pathlib import Path

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from etcs_model.errors import InputError
from etcs_model.scenario import replay, run
from etcs_model.scenario.trace.changes import change, changed
from etcs_model.scenario.trace.schema import schema
from etcs_model.train.vehicle import Vehicle
from support.recorded import work_site

SCHEMA = Path(__file__).parents[3] / "docs" / "schemas" / "trace-1.schema.json"
RECORDED = work_site()
LINE = replace(RECORDED, balises=RECORDED.balises[:8], train=Vehicle(cycle_ms=250))


@pytest.fixture(scope="module")
def traced(tmp_path_factory):
    path = tmp_path_factory.mktemp("trace") / "run.jsonl"
    return run(LINE, odometry_seed=1, trace=path), path


@pytest.fixture
def lines(traced):
    return [json.loads(line) for line in traced[1].read_text().splitlines()]


@pytest.fixture
def saved(tmp_path):
    def save(lines):
        path = tmp_path / "edited.jsonl"
        path.write_text("".join(json.dumps(line) + "\n" for line in lines))
        return path

    return save


def test_a_replay_gives_the_same_summary_and_the_same_trace(traced, tmp_path):
    summary, path = traced
    again = replay(path, trace=tmp_path / "again.jsonl")
    assert replace(again, cycle_us=summary.cycle_us) == summary
    assert (tmp_path / "again.jsonl").read_bytes() == path.read_bytes()


def test_quiet_cycles_have_no_line(traced, lines):
    assert lines[-1] == {"end": len(lines) - 2}
    assert len(lines) - 2 < traced[0].cycles - 10


def test_a_replay_names_the_first_output_that_differs(lines, saved):
    index = next(i for i, line in enumerate(lines[1:], 1) if line.get("outputs", {}).get("mode") == "FS")
    lines[index]["outputs"]["mode"] = "OS"
    (violation,) = replay(saved(lines)).violations
    assert violation.t_s * 1000 == lines[index]["time_ms"]
    assert violation.detail.startswith(f"line {index + 1}, ")
    assert 'outputs.mode is "OS" in the trace and "FS" in the replay' in violation.detail


def test_a_missing_event_differs_too(lines, saved):
    del lines[1]["outputs"]["events"]
    assert "outputs.events is absent in the trace" in replay(saved(lines)).violations[0].detail


def test_fields_that_an_older_trace_does_not_know_are_not_compared(lines, saved):
    header, *steps, _ = lines
    header["outputs"] = [name for name in header["outputs"] if name not in ("dmi.offered", "events.detail")]
    del header["config"]["axles"]
    for step in steps:
        outputs = step.get("outputs", {})
        outputs.get("dmi", {}).pop("offered", None)
        for event in outputs.get("events", ()):
            del event["detail"]
    assert replay(saved(lines)).violations == []


def test_without_the_true_state_positions_are_those_of_the_odometer(traced, lines, saved):
    for line in lines:
        line.pop("truth", None)
    summary = replay(saved(lines))
    assert summary.violations == []
    assert summary.end_m == pytest.approx(traced[0].end_m, rel=0.05)


def setting(index, *path_and_value):
    *path, key, value = path_and_value

    def edit(lines):
        node = lines[index]
        for name in path:
            node = node[name]
        node[key] = value

    return edit


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (list.clear, "is empty"),
        (list.pop, "cut off here: its end line is missing"),
        (lambda lines: lines.pop(0), "line 1: is not the header of a trace"),
        (lambda lines: lines.pop(50), "damaged: it should have"),
        (lambda lines: lines.append({"time_ms": 0}), "follows the end"),
        (lambda lines: lines.insert(3, [1]), "line 4: the trace is damaged"),
        (setting(0, "version", 2), "line 1: the trace has version 2, and this release reads up to 1"),
        (setting(0, "cycle_ms", 0), "line 1: .*cycle_ms"),
        (setting(0, "config", "warp_drive", True), "line 1: .*warp_drive.*newer release"),
        (setting(0, "config", "nid_engine", 2**30), "line 1: .*nid_engine"),
        (setting(9, "time_ms", 0), "line 10: time runs backwards"),
        (setting(9, "time_ms", 10**12), "line 10: .*limit of 1000 cycles"),
        (setting(1, "inputs", "train", "cab", "C"), "line 2: .*inputs.train.cab"),
        (setting(1, "inputs", "odometry", "speed_mps", 1e300), "line 2: .*beyond the limit"),
        (setting(1, "inputs", "odometry", "odometer", "min_m", 5), "line 2: an odometer needs"),
    ],
)
def test_a_bad_trace_is_refused_with_place_and_cause(lines, saved, edit, message):
    edit(lines)
    with pytest.raises(InputError, match=message):
        replay(saved(lines))


def test_a_trace_that_ends_in_mid_line_is_called_cut_off(traced, tmp_path):
    (path := tmp_path / "cut.jsonl").write_bytes(traced[1].read_bytes()[:20_000].rstrip(b"}\n"))
    with pytest.raises(InputError, match=r"line \d+: the trace is cut off here"):
        replay(path)


def test_a_trace_saved_on_windows_replays(traced, tmp_path):
    (path := tmp_path / "windows.jsonl").write_text(traced[1].read_text(), "utf-16", newline="\r\n")
    assert replay(path).violations == []


def test_a_failed_run_leaves_an_existing_file_as_it_was(tmp_path):
    def interrupt(inputs, outputs, truth):
        if inputs.time_ms > 20_000:
            raise KeyboardInterrupt

    (path := tmp_path / "kept.jsonl").write_text("precious")
    with pytest.raises(KeyboardInterrupt):
        run(LINE, trace=path, monitors=[interrupt])
    assert [file.read_text() for file in tmp_path.iterdir()] == ["precious"]


def test_the_published_schema_is_current():
    hint = "python -m etcs_model.scenario.trace.schema > docs/schemas/trace-1.schema.json"
    assert json.loads(SCHEMA.read_text()) == json.loads(json.dumps(schema())), f"run: {hint}"


def test_the_schema_accepts_a_real_trace_and_refuses_a_wrong_line(lines):
    validator = jsonschema.Draft202012Validator(json.loads(SCHEMA.read_text()))
    eventful = [line for line in lines[1:] if "events" in line.get("outputs", {})]
    for line in (lines[0], *eventful, *lines[-5:]):
        validator.validate(line)
    assert not validator.is_valid({"time_ms": 0, "outputs": {"mode": "XX"}})


KEYS = st.sampled_from("abc")
VALUES = st.recursive(st.integers(2, 4) | st.just([2]), lambda inner: st.dictionaries(KEYS, inner))


@given(st.dictionaries(KEYS, VALUES), st.dictionaries(KEYS, VALUES))
def test_a_change_turns_one_document_into_the_other(old, new):
    assert changed(old, change(old, new)) == new
    assert (change(old, new) == {}) == (old == new)
