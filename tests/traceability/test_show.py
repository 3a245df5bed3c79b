"""`etcs show`."""

import json
from functools import partial

import pytest
from click.testing import CliRunner

from etcs_model.cli.main import main
from etcs_spec.notation import Claim, Item
from etcs_trace import catalogue


def etcs_show(*arguments):
    return CliRunner().invoke(main, ["show", *arguments])


def test_the_mode_table_is_listed_with_conditions_and_priorities():
    transitions = json.loads(etcs_show("4.6.2", "--json").stdout)["transitions"]
    assert len(transitions) == 129
    [power_up] = [t for t in transitions if (t["from"], t["to"]) == ("NP", "SB")]
    assert (power_up["conditions"], power_up["priority"]) == ([4], 2)


def test_a_clause_shows_its_table_rules_and_readings():
    shown = json.loads(etcs_show("4.8.3.1", "--json").stdout)
    assert ["linking", "rbc", "R[2]", "R[2]", "R[2]", "A[3]", "A[3]"] in shown["tables"][0]["rows"]
    assert "by_level" in [rule["name"] for rule in shown["rules"]]
    assert "unknown level" in shown["readings"][0]["problem"]


def test_people_get_the_source_and_what_is_missing(monkeypatch):
    half = Item("rule", "half", (Claim("4.8.3.2", "the rest"),), "", None, "etcs_spec.units", 1)
    monkeypatch.setattr(catalogue, "items", partial(list, [*catalogue.items(), half]))
    text = etcs_show("4.8.3.2").stdout
    assert "def from_national_system(" in text
    assert "4.8.3.2 is partial: the rest" in text


def test_a_clause_of_another_document_is_shown_by_its_prefix():
    assert etcs_show("subset-027:4.2.3.1").stdout.startswith("SUBSET-027:4.2.3.1: requirement")


def test_packets_and_variables_are_shown():
    assert "Q_LINKREACTION" in etcs_show("7.4.2.2").stdout
    assert "0..32766" in etcs_show("7.5.1.9").stdout


@pytest.mark.parametrize("typed", ["A.3.1", "a3.1", " §A.3.1. "])
def test_an_id_may_be_typed_loosely(typed):
    assert json.loads(etcs_show(typed, "--json").stdout)["id"] == "A.3.1"


def test_a_section_does_not_take_in_its_neighbours():
    shown = json.loads(etcs_show("3.14.1", "--json").stdout)
    assert all(any(c.startswith("3.14.1.") for c in rule["clauses"]) for rule in shown["rules"])
    assert "Nothing in the specification" in etcs_show("3.1").stdout


def test_an_unknown_clause_is_bad_input():
    result = etcs_show("3.8.99", "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "no clause '3.8.99'; the nearest is 3.8" in result.stderr
