"""The bundled examples, and the JSON Schema of scenario files."""

import json
import re
import tomllib
from pathlib import Path
from typing import get_args

import jsonschema
import pytest
from click.testing import CliRunner

from etcs_model.cli.main import main
from etcs_model.scenario import installed_monitors, load, run
from etcs_model.scenario.format import Event, Expectation, ScenarioFile, TrainEntry
from etcs_model.scenario.runner import examples
from etcs_model.scenario.schema import schema
from etcs_model.trackside.description import LineDescription

DOCS = Path(__file__).parents[3] / "docs"
SCHEMA = DOCS / "schemas" / "scenario-1.schema.json"


@pytest.mark.parametrize("name", examples())
def test_an_example_meets_its_expectations_and_all_its_events_happen(name):
    summary = run(load(name), monitors=installed_monitors)
    trains = (summary, *summary.other_trains)
    assert summary.violations == []
    assert sum(len(train.expectations) for train in trains) >= 4
    assert all(event.done for train in trains for event in train.events)
    assert examples()[name].startswith("# ")


def test_the_demo_is_short():
    assert len(examples()["demo"].splitlines()) < 40


def test_a_template_is_the_example_as_a_file(tmp_path):
    printed = CliRunner().invoke(main, ["run", "Override", "--template"]).stdout
    (path := tmp_path / "override.toml").write_text(printed)
    assert load(path) == load("override")


def test_the_published_schema_is_current():
    hint = "python -m etcs_model.scenario.schema > docs/schemas/scenario-1.schema.json"
    assert json.loads(SCHEMA.read_text()) == json.loads(json.dumps(schema())), hint


def test_the_schema_takes_the_examples_and_refuses_a_wrong_key():
    validator = jsonschema.Draft202012Validator(json.loads(SCHEMA.read_text()))
    assert [
        error.message for text in examples().values() for error in validator.iter_errors(tomllib.loads(text))
    ] == []
    for wrong in ({"events": [{"do": "stop", "at_km": 1}]}, {"trains": [{"config": {"radios": 2}}]}):
        assert not validator.is_valid({"line": {"length_m": 1000}, **wrong})


def test_the_scenarios_of_the_manual_pass(tmp_path):
    texts = re.findall(r"```toml\n(.*?)```", (DOCS / "scenarios.md").read_text("utf-8"), re.DOTALL)
    assert texts
    for text in texts:
        (path := tmp_path / "mine.toml").write_text(text)
        summary = run(load(path))
        assert (summary.violations, all(event.done for event in summary.events)) == ([], True)


def test_the_manual_names_every_example_key_and_action():
    pages = "".join((DOCS / f"{page}.md").read_text("utf-8") for page in ("scenarios", "trackside"))
    tables = (ScenarioFile, TrainEntry, Expectation, LineDescription, *get_args(Event))
    names = {key for table in tables for key in table.__struct_fields__}
    names |= {table.__struct_config__.tag for table in get_args(Event)} | set(examples())
    assert [name for name in names if not re.search(rf"`{name}[` ]", pages)] == []
