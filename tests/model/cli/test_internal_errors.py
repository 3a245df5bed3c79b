"""An exception inside the EVC fails every command that runs one."""

import asyncio
import json

import pytest
from click.testing import CliRunner

from etcs_model.cli import serve
from etcs_model.cli.main import main
from etcs_model.onboard.breakdown import InternalErrorWarning
from etcs_model.onboard.juridical.manager import JuridicalData
from etcs_model.onboard.limitation.manager import Limitation

FIRST_CYCLE = {"odometry": {"odometer": {"nominal_m": 0, "min_m": 0, "max_m": 0}}, "train": {}}


@pytest.fixture(autouse=True)
def _short_runs(tmp_path, monkeypatch):
    """A scenario of a second, and a server that is stopped at once."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "short.toml").write_text("duration_s = 1\n[line]\nlength_m = 800\n")
    (stopped := asyncio.Event()).set()
    monkeypatch.setattr(serve, "_stop_event", lambda: stopped)


def etcs(command, **options):
    return CliRunner().invoke(main, command.split(), catch_exceptions=False, **options)


def failure(monkeypatch, module, command, **options):
    assert etcs(command, **options).exit_code == 0
    monkeypatch.setattr(module, "step", lambda *_: 1 / 0)
    with pytest.warns(InternalErrorWarning, match="Traceback"):
        result = etcs(command, **options)
    assert result.exit_code == 1
    assert "ZeroDivisionError" in result.output
    return result


@pytest.mark.parametrize("command", ["run short.toml --json", "serve short.toml --port 0"])
def test_it_fails_a_run(monkeypatch, command):
    assert failure(monkeypatch, Limitation, command)


@pytest.mark.parametrize("command", ["run short.toml --json", "serve short.toml --port 0"])
def test_it_fails_a_run_also_if_only_the_recording_has_it(monkeypatch, command):
    assert failure(monkeypatch, JuridicalData, f"{command} --jru short.jru")


@pytest.mark.parametrize("command", ["run t.jsonl --json", "serve t.jsonl --port 0"])
def test_it_fails_a_replay(monkeypatch, command):
    etcs("run short.toml --json --trace t.jsonl")
    assert failure(monkeypatch, Limitation, command)


def test_it_fails_a_replay_of_a_trace_that_has_the_same_one(monkeypatch):
    failure(monkeypatch, Limitation, "run short.toml --json --trace t.jsonl")
    with pytest.warns(InternalErrorWarning):
        result = etcs("run t.jsonl --json")
    assert result.exit_code == 1
    assert [each["monitor"] for each in json.loads(result.stdout)["violations"]] == ["internal_error"]


def test_the_adapter_answers_with_the_brake_and_ends(monkeypatch):
    start = {"vector": "v", "suite": "evc", "subject": "evc"}
    lines = (start, {"time_ms": 0, "inputs": FIRST_CYCLE}, {"end": 1})
    result = failure(monkeypatch, Limitation, "vectors adapter", input="\n".join(map(json.dumps, lines)))
    last = json.loads(result.stdout.splitlines()[-1])["outputs"]
    assert (last["mode"], last["train"]["emergency_brake"]) == ("SF", True)
