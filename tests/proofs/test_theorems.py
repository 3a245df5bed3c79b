"""Our theorems: proved over the reals, and tried in floats."""

import random
from itertools import islice

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from etcs_proofs.prover import Status, pose
from etcs_proofs.replay import Outcome, replay
from etcs_proofs.sampling import random_moves, starts, walk
from etcs_proofs.statements import ours

THEOREMS = [claim for claim in ours() if not claim.is_finding]
FINDINGS = [claim for claim in ours() if claim.is_finding]
each_theorem = pytest.mark.parametrize("claim", THEOREMS, ids=lambda claim: claim.name)


def test_there_are_enough_and_each_explains_itself():
    assert len(THEOREMS) >= 40
    assert len({claim.name for claim in ours()}) == len(ours())
    assert [claim.name for claim in ours() if not claim.why] == []


@each_theorem
def test_theorem_is_proved(claim, prove_on_record):
    result = prove_on_record(claim)
    assert result.status == Status.PROVED, result


@pytest.mark.parametrize("claim", FINDINGS, ids=lambda claim: claim.name)
def test_finding_keeps_its_counterexample(claim, prove_on_record):
    result = prove_on_record(claim)
    assert (result.status, result.replayed) == (Status.REFUTED, True), result


@each_theorem
def test_theorem_holds_in_floats(claim):
    origins, tried = starts(claim, pose(claim)), set()
    assert origins, "the solver finds no input that meets the assumptions in floats"
    # Without numbers there may be few inputs at all, and floats have little to add to the proof.
    has_numbers = any(None in replay(claim, start).values.asked.values() for start in origins)

    @settings(max_examples=16 if has_numbers else 3, phases=[Phase.generate])
    @given(st.sampled_from(origins), st.integers(0, 2**32))
    def holds(start, seed):
        for _, run in islice(walk(claim, start, random_moves(random.Random(seed), 200)), 12):
            assert run.outcome == Outcome.HOLDS, (run.shown(), run.error)
            tried.add(repr(run.values.given))

    holds()
    assert len(tried) >= (40 if has_numbers else 1)
