"""`etcs soak`, on journeys that are cut short."""

import json
import tomllib
from pathlib import Path
from random import Random

import pytest
from click.testing import CliRunner

from etcs_model.cli.main import main
from etcs_model.errors import InputError
from etcs_model.scenario import load, replay, run
from etcs_model.soak import random_scenario, running, soak
from etcs_model.soak.running import journey
from etcs_model.soak.saving import as_toml
from etcs_model.trackside.world import World


def short(seed, number):
    trains = [{"name": "A", "front_m": 300 + seed + number}, {"name": "B"}]
    line = {"length_m": 1000, "level": 0, "signals": [{"at_m": 200}]}
    return {"cycle_ms": 500, "duration_s": 30, "trains": trains, "line": line}


@pytest.fixture(autouse=True)
def short_journeys(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(running, "journey", short)


def etcs_soak(*arguments):
    return CliRunner().invoke(main, ["soak", *arguments])


def test_it_runs_until_the_distance_is_covered_and_leaves_nothing():
    shares = []
    result = soak(1, progress=shares.append)
    assert (len(shares), shares[-1], result.trains) == (result.journeys, 1, 2 * result.journeys)
    assert shares[-2] < 1 <= result.km
    assert (result.failures, result.modes["UN"], list(Path().iterdir())) == ([], result.trains, [])
    assert "No failures" in etcs_soak("--km", "0.1").stdout


def test_the_seed_decides_the_result_and_the_jobs_do_not():
    one, two, other = (
        json.loads(etcs_soak("--km", "2", "--json", *more).stdout)
        for more in ([], ["--jobs", "2"], ["--seed", "5"])
    )
    assert one == two
    assert one["km"] != other["km"]
    assert journey(1, 1) == journey(1, 1) != journey(2, 1) != journey(2, 2)


def test_a_failure_leaves_a_scenario_and_a_trace_that_show_it_again():
    def monitors():
        return [lambda inputs, outputs, truth: "here" if 10 < truth.front_m < 20 else None]

    [failure] = soak(0.1, out="a/b", monitors=monitors).failures
    assert (failure.train, Path(failure.trace)) == ("B", Path("a/b/seed0-journey0.B.jsonl"))
    for again in (replay(failure.trace, monitors=monitors), run(load(failure.scenario), monitors=monitors)):
        assert [(each.t_s, each.detail) for each in again.violations] == [(failure.t_s, "here")]


def test_an_exception_is_a_failure_whose_trace_ends_before_it(monkeypatch):
    step = World.step
    monkeypatch.setattr(World, "step", lambda world, time_ms: step(world, time_ms + 0 // (time_ms - 2000)))
    result = etcs_soak("--out", "my failures")
    assert (result.exit_code, result.stdout.count("exception: ZeroDivisionError")) == (1, 10)
    assert "etcs run 'my failures/seed0-journey9.jsonl'" in result.stdout
    replayed = replay("my failures/seed0-journey9.jsonl")
    assert (replayed.violations, replayed.simulated_s) == ([], 1.5)


def test_a_journey_reads_back_from_its_file():
    for keys in (journey(0, number) for number in range(20)):
        assert tomllib.loads(as_toml(keys)) == keys


@pytest.mark.parametrize("keys", [{"level": 0}, {"blocks": 0}, {"blocks": 401}])
def test_a_scenario_that_cannot_be_drawn_is_refused(keys):
    with pytest.raises(InputError, match=f"{next(iter(keys))}: must be"):
        random_scenario(Random(0), **keys)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--km", "nan"], "km: must be above 0"),
        (["--km", "-1"], "km: must be above 0"),
        (["--jobs", "0"], "jobs: must be from 1"),
        (["--out", "notes/failures"], "a file is in the way"),
    ],
)
def test_bad_usage_is_refused_before_the_work(arguments, message):
    Path("notes").touch()
    result = etcs_soak(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
