"""What the suites cover, what they let a different EVC do, and what they notice."""

import os
import subprocess
import sys

import pytest
from msgspec import structs

from etcs_proofs.vectors.adapter import meets
from etcs_proofs.vectors.api import load, measure
from etcs_proofs.vectors.checking import judge
from etcs_proofs.vectors.comparison import mismatch
from etcs_proofs.vectors.format import Step, Vector
from etcs_proofs.vectors.plain import plain
from etcs_proofs.vectors.subjects import on_board
from etcs_proofs.vectors.suites import codec, filters, tables
from etcs_spec.acceptance.information import Info
from etcs_spec.language.versions import CURRENT
from etcs_trace.index import clauses

DIGEST = """
import hashlib, msgspec
from itertools import islice
from etcs_proofs.vectors.suites import codec, tables
made = list(islice(codec.vectors(7), 50))
for subject in ("automaton/levels", "rule/supervision/ceiling/margin", "rule/track/gradients/with_gradients"):
    made += tables.vectors(subject, 7)
print(hashlib.sha256(msgspec.json.encode(made)).hexdigest())
"""


@pytest.fixture(scope="module")
def modes():
    return {
        vector.id.removeprefix("tables/automaton/modes/"): vector
        for vector in tables.vectors("automaton/modes", 0)
    }


def test_the_same_seed_gives_the_same_bytes_in_any_process():
    runs = [
        subprocess.Popen(
            [sys.executable, "-c", DIGEST], stdout=subprocess.PIPE, env=os.environ | {"PYTHONHASHSEED": n}
        )
        for n in "12"
    ]
    one, other = (run.communicate()[0] for run in runs)
    assert one == other != b""


def test_another_seed_gives_other_values_under_the_same_ids(small):
    ours, others = load(small, suites=["codec"]), list(codec.vectors(1))
    assert sorted(each.id for each in ours) == sorted(each.id for each in others)
    assert ours != others


def test_each_vector_has_its_own_id_real_clauses_and_a_sentence(small, modes):
    every = [*load(small), *modes.values(), *filters.vectors()]
    assert len({each.id for each in every}) == len(every)
    assert {clause for each in every for clause in each.clauses} <= clauses().keys()
    assert all(each.clauses and each.needs and each.hunts.endswith(".") for each in every)


def test_every_field_of_every_packet_is_sent(small):
    def names(fields):
        return {name for field in fields if field.bits for name in (field.name, *names(field.body or ()))}

    by_id = {each.id: each for each in load(small)}
    for number, layout in CURRENT.track_packets.items():
        steps = by_id[f"codec/packet/2.0/track/{number}"].steps
        assert {name for step in steps for name, _ in step.expect["fields"]} >= names(layout.fields)


@pytest.mark.parametrize(
    ("expect", "right", "wrong"),
    [
        (
            {"mode": {"sequence": ["SB", "SR"]}},
            [{"mode": "SB"}, {"mode": "SR"}],
            [{"mode": "TR"}, {"mode": "SR"}],
        ),
        ({"a": {"includes": [1], "excludes": [2]}}, [{}, {"a": [1, 3]}], [{}, {"a": [1, 2]}]),
        ({"d.a": {"ever_includes": [1]}}, [{"d": {"a": [1]}}, {"d": None}], [{"d": {"a": [2]}}, {}]),
        ({"train": {"any_set": ["x", "y"]}}, [{"train": {"y": True}}, {}], [{"train": {"x": False}}, {}]),
        (
            {"radio": {"sent": [155], "unsent": [156]}},
            [{"radio": [{"primitive": "data_request", "hex": "9b028000000000"}, 5]}, {}],
            [
                {
                    "radio": [
                        {"primitive": "data_request", "hex": h + "028000000000"} for h in ("9B", "9C", "zz")
                    ]
                },
                {},
            ],
        ),
    ],
)
def test_each_claim_on_a_stretch_can_hold_and_fail(expect, right, wrong):
    steps = (Step(time_ms=0), Step(time_ms=1000, expect=expect))
    vector = Vector(
        id="x", suite="evc", subject="x", clauses=(), hunts="", basis="own", needs=(), steps=steps
    )
    assert judge(vector, right).status == "passed"
    assert (judge(vector, wrong).status, judge(vector, wrong).time_ms) == ("failed", 1000)


@pytest.mark.parametrize(
    ("expected", "got", "fits"),
    [
        ([[10, 5.0]], [[10, 5.4]], True),
        ([[10, 5.0]], [[10, 5.6]], False),
        ([1, 2], [1], False),
        (2**64 - 1, 2**64 - 2, False),
        (1.0, 10**400, False),
        (1, True, False),
        (False, None, True),
        (False, 0, False),
        ({"a": 1}, {"a": 1, "b": True}, False),
        ({"any_of": ["UN", "SH"]}, "SH", True),
        ({"any_of": ["UN", "SH"]}, "FS", False),
    ],
)
def test_values_are_compared_within_their_tolerance(expected, got, fits):
    assert (mismatch(expected, got, 0.5) is None) == fits


def test_each_part_of_a_mode_condition_decides_alone(modes):
    """Condition [3] of 4.6.3 has two parts: no sleeping signal, and standstill."""
    cases = {
        (bool(facts.get("sleeping_signal")), bool(facts.get("standstill")), step.expect["state"])
        for step in modes["SL/SB"].steps
        if not (facts := step.inputs["facts"]).get("desk_open")
    }
    assert cases >= {(False, True, "SB"), (True, True, "SL"), (False, False, "SL")}
    assert all(map(meets, modes.values()))


def test_a_tie_accepts_either_mode_and_says_so(modes):
    vector = modes["FS/priorities"]
    ties = [set(state["any_of"]) for step in vector.steps if isinstance(state := step.expect["state"], dict)]
    assert {"UN", "SH"} in ties
    assert not any({"TR", "SH"} <= tie for tie in ties)
    assert "one priority" in vector.freedom[0]


def test_a_limit_is_met_on_both_sides_and_on_it():
    (vector,) = tables.vectors("rule/supervision/ceiling/lower_if_within", 0)
    gaps = {step.inputs["first"] - step.inputs["step_end"] for step in vector.steps}
    assert gaps >= {-1 / 64, 0, 1 / 64}
    assert meets(vector)


def test_a_rule_over_packets_is_asked_with_and_without_each_option():
    subject = "rule/authority/structure/given_authority"
    (vector,) = tables.vectors(subject, 0)
    results = [step.expect["result"] for step in vector.steps]
    assert {"danger_point" in result for result in results} == {True, False}
    assert {"overlap" in result for result in results} == {True, False}
    assert meets(vector)


def test_a_rule_that_singles_out_some_members_of_an_enum_is_asked_for_each():
    (vector,) = tables.vectors("rule/acceptance/filters/waits_for_level", 0)
    assert len({step.inputs["kind"] for step in vector.steps}) == len(Info)


def test_a_rule_that_needs_several_members_is_asked_with_all_and_without_each():
    (vector,) = tables.vectors("rule/procedures/train_data_change/is_route", 0)
    needed = {plain(kind) for kind in (Info.MOVEMENT_AUTHORITY, Info.STATIC_SPEED, Info.GRADIENT)}
    asked = [set(step.inputs["kinds"]) for step in vector.steps]
    assert needed in asked
    assert all(needed - {kind} in asked for kind in needed)


def test_a_rule_over_balises_is_asked_about_a_group_whose_labels_agree():
    (vector,) = tables.vectors("rule/position/consistency/flaw_of", 0)
    groups = [[each.get("label") for each in step.inputs["balises"]] for step in vector.steps]
    sizes = [[(label["last"], label["counter"]) for label in group if label] for group in groups]
    assert any(len(each) > 1 and len(set(each)) == 1 for each in sizes)


@pytest.mark.parametrize(("name", "argument"), [("travel", "facing"), ("train_orientation", "before")])
def test_a_sense_is_one_of_the_two_ways_along_the_track(name, argument):
    (vector,) = tables.vectors(f"rule/position/confidence/{name}", 0)
    assert {step.inputs[argument] for step in vector.steps} == {1, -1}


def test_a_program_that_answers_nothing_or_refuses_all_bits_passes_none(small, modes):
    for answer in ({}, {"valid": False}):
        results = [judge(each, [answer] * len(each.steps)) for each in (*load(small), *modes.values())]
        assert {result.status for result in results} == {"failed"}


def test_the_filters_meet_their_vectors():
    assert all(map(meets, filters.vectors()))


def test_the_measure_tells_noticed_from_missed_and_equivalent():
    automata = [subject for subject in on_board() if subject.startswith("automaton/") and "status" in subject]
    vectors = [vector for subject in automata for vector in tables.vectors(subject, 0)]
    trials = measure(vectors, sample=12, kinds=["priority"], among=automata).trials
    assert {trial.status for trial in trials} >= {"noticed", "equivalent"}
    blind = [
        structs.replace(each, steps=tuple(Step(inputs=s.inputs) for s in each.steps)) for each in vectors
    ]
    again = measure(blind, sample=12, kinds=["priority"], among=automata).trials
    assert [t.status for t in again] == [t.status.replace("noticed", "missed") for t in trials]
