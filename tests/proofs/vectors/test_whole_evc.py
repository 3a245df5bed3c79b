"""The suite `evc`: what it covers, and that a different but correct EVC passes it."""

from contextlib import ExitStack

import pytest
from msgspec import structs

from etcs_model.codec import Kind, decode
from etcs_proofs.journeys import journeys
from etcs_proofs.mutation.changes import attribute_set
from etcs_proofs.theorems.printed_modes import PRINTED
from etcs_proofs.vectors.adapter import answers_of, meets
from etcs_proofs.vectors.api import check
from etcs_proofs.vectors.checking import judge
from etcs_proofs.vectors.format import Question, Start
from etcs_proofs.vectors.stamps import questions
from etcs_proofs.vectors.subjects import begin
from etcs_proofs.vectors.suites import evc, routes
from etcs_spec.modes.facts import ModeFacts
from etcs_spec.modes.transitions import MODES
from etcs_spec.notation import Automaton
from etcs_spec.vocabulary import Level, Mode

CLOCK_MS = 86_400_370


@pytest.fixture(scope="module")
def made():
    """The vectors, and the rows of automata that were taken in making the journeys' ones."""
    taken, plain_fire = set(), Automaton.fire

    def fire(machine, state, facts):
        if fired := plain_fire(machine, state, facts):
            taken.add((machine.name, fired.row.source, fired.row.target, fired.condition))
        return fired

    with attribute_set(Automaton, "fire", fire):
        vectors = list(evc.vectors())
    return [*vectors, *routes.searched(), *routes.tours(0, Level.L1, goals=[Mode.SH])], taken


@pytest.fixture(scope="module")
def whole(made):
    return {vector.id: vector for vector in made[0]}


class Different:
    """Our EVC with another clock, whose outputs come late. It misses a reaction to what it has yet to say."""

    def __init__(self, vector, lag=1):
        self.respond = begin(Start(vector.id, vector.suite, vector.subject, vector.config))
        self.unsaid = [{}] * lag

    def __call__(self, question):
        inputs = dict(question.inputs)
        if any(patch.get("radio") for patch in self.unsaid):
            inputs.pop("radio", None)
        if any(patch.get("dmi", {}).keys() & {"enter", "acknowledge"} for patch in self.unsaid):
            inputs.pop("driver", None)
        inputs["balises"] = [b | {"time_ms": b["time_ms"] + CLOCK_MS} for b in inputs.get("balises", ())]
        self.unsaid.append(self.respond(Question(time_ms=question.time_ms + CLOCK_MS, inputs=inputs)))
        return self.unsaid.pop(0)


@pytest.fixture
def other_modes():
    """The conditions as they are printed, and each tie broken the other way."""

    def on_record(guard):
        def test(facts):
            fields = ModeFacts.__struct_fields__
            is_record = isinstance(facts, ModeFacts)
            return guard.test(facts if is_record else ModeFacts(**{f: getattr(facts, f) for f in fields}))

        return guard._replace(test=test)

    rows = tuple(
        row._replace(conditions={by: tuple(map(on_record, guards)) for by, guards in row.conditions.items()})
        for row in reversed(PRINTED.rows)
    )
    with ExitStack() as stack:
        stack.callback(vars(MODES).pop, "machine", None)
        stack.enter_context(attribute_set(MODES, "rows", rows))
        vars(MODES).pop("machine", None)
        yield


def test_they_take_each_transition_by_each_condition_and_each_step(made, whole):
    taken = made[1]
    assert len(whole) == len(made[0]) >= 200
    assert {("modes", row.source, row.target, by) for row in MODES.rows for by in row.conditions} <= taken
    steps = {(journey.automaton, step) for journey in journeys() for step in journey.path}
    assert steps <= {(name, state) for name, *states, _ in taken for state in states}


def test_the_search_finds_a_way_to_each_transition(whole):
    for row in MODES.rows:
        last = whole[f"evc/paths/{row.source}-{row.target}"].steps[-1]
        assert last.expect["mode"] == {"sequence": [row.source, row.target]}


def test_hypothesis_shrinks_a_tour_to_the_fewest_modes_asked_for(whole):
    claims = [step.expect.get("mode") for step in whole["evc/tours/L1-SH"].steps]
    entered = [claim["sequence"][1] for claim in claims if isinstance(claim, dict)]
    assert (len(entered), entered[-1]) == (3, "SH")


def test_a_different_but_correct_evc_passes_them_all(whole, other_modes):
    results = [judge(vector, answers_of(vector, Different(vector))) for vector in whole.values()]
    assert [(result.id, result.reason) for result in results if result.status != "passed"] == []


def test_an_evc_that_is_slower_than_the_tolerance_fails_at_the_cycle_that_differs(whole):
    vector = whole["evc/modes/SB-IS-1"]
    result = judge(vector, answers_of(vector, Different(vector, lag=vector.tolerance_ms // 1000 + 3)))
    assert result.status == "failed"
    assert vector.steps[result.step - 1].time_ms == result.time_ms


def test_an_evc_that_does_nothing_passes_none(whole):
    results = [judge(vector, [{"mode": "SB"}] * len(vector.steps)) for vector in whole.values()]
    assert {result.status for result in results} == {"failed"}


def test_the_rbc_quotes_the_programs_own_stamps_and_is_never_ahead_of_its_clock(whole):
    vector = whole["evc/modes/SB-SH-6"]
    program, answers, sent, quoting = Different(vector), [], {}, set()
    for question in (each for batch in questions(vector, answers) for each in batch):
        for each in (each for each in question.inputs.get("radio", ()) if "hex" in each):
            header = decode(Kind.RADIO, each["hex"]).header
            assert 0 <= (question.time_ms + CLOCK_MS) // 10 - header["T_TRAIN"] <= 400
            if request := {8: 129, 28: 130}.get(header["NID_MESSAGE"]):
                assert header["T_TRAIN_2"] == sent[request]
                quoting.add(request)
        answers.append(program(question))
        for each in (each for each in answers[-1].get("radio", ()) if "hex" in each):
            header = decode(Kind.RADIO, each["hex"]).header
            sent[header["NID_MESSAGE"]] = header["T_TRAIN"]
    assert quoting == {129, 130}


def test_our_evc_passes_through_the_protocol_and_fails_a_wrong_expectation(whole):
    some = list(whole.values())[::8]
    *before, last = whole["evc/modes/SB-SH-6"].steps
    wrong = structs.replace(
        whole["evc/modes/SB-SH-6"], steps=(*before, structs.replace(last, expect={"mode": "FS"}))
    )
    *results, failure = check([*some, wrong]).results
    assert {result.status for result in results} == {"passed"}
    assert (failure.time_ms, failure.expected, failure.got) == (last.time_ms, "FS", "SH")
    assert not meets(wrong)
