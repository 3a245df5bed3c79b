"""Looks for changes to the specification under which a theorem is refuted.

Sample inputs pick the likely changes in a fraction of the solver's time. The prover has the last word.
"""

import random
import time
from collections.abc import Iterator
from itertools import chain, zip_longest

from etcs_proofs.mutation.changes import Change, Impossible
from etcs_proofs.mutation.grids import cell_changes, row_changes
from etcs_proofs.mutation.rules import rule_changes
from etcs_proofs.prover import CLAIM_FAILS, IMPOSSIBLE, Problem, Status, pose, prove
from etcs_proofs.replay import Outcome, replay
from etcs_proofs.sampling import random_moves, starts, walk
from etcs_proofs.solvers import Model, Solver, solve_with_z3
from etcs_proofs.statements import Theorem
from etcs_proofs.symbolic.runner import Touched
from etcs_proofs.symbolic.screening import TimeOut, time_limit
from etcs_spec.notation.registry import ITEMS

HUNT_S = 120.0
"""For one theorem."""

_MOVES, _SAMPLES = 300, 24
_SCREENED = 150
"""So many changes are tried on the samples before the solver tries the first."""
_REPLAYS_S, _PROOF_S = 2.0, 10.0


def changes(claim: Theorem, touched: Touched) -> list[Change]:
    """Changes to what a theorem's run went through. Those to the code of its own clauses come first."""
    found = [*rule_changes(touched.code), *cell_changes(touched.cells)]
    for machine in touched.automata.values():
        fired = [row for owner, row in touched.rows.values() if owner is machine]
        found += row_changes(machine, fired or machine.rows)
    cited = {
        id(getattr(item.subject, "__code__", item.subject))
        for item in ITEMS
        if any(each.clause in claim.clauses for each in item.claims)
    }
    random.Random(0).shuffle(found)
    by_subject: dict[int, list[Change]] = {}
    for change in found:
        by_subject.setdefault(id(change.subject), []).append(change)
    # In turns, so that a large table does not crowd out a small rule.
    in_turns = [change for turn in zip_longest(*by_subject.values()) for change in turn if change]
    return sorted(in_turns, key=lambda each: (each.module.endswith(".units"), id(each.subject) not in cited))


def _samples(claim: Theorem, problem: Problem) -> list[Model]:
    chance, origins = random.Random(0), starts(claim, problem)
    walks = (walk(claim, start, random_moves(chance, _MOVES // len(origins))) for start in origins)
    models = [model for model, run in chain.from_iterable(walks) if run.outcome == Outcome.HOLDS]
    return models[:: -max(1, len(models) // _SAMPLES)]


def _fails_on(samples: list[Model], claim: Theorem, change: Change) -> bool:
    try:
        with change.applied(), time_limit(_REPLAYS_S):
            return any(replay(claim, model).outcome == Outcome.FAILS for model in samples)
    except (Impossible, TimeOut):
        return False


def refutes(change: Change, claim: Theorem, solve: Solver = solve_with_z3) -> bool:
    """Whether the claim itself is false under a change. A crash, a time-out or vacuity is no refutation."""
    try:
        with change.applied():
            result = prove(claim, solve, _PROOF_S)
    except Impossible:
        return False
    return result.status == Status.REFUTED and (result.reason or "").startswith((CLAIM_FAILS, IMPOSSIBLE))


def _by_promise(claim: Theorem, problem: Problem) -> Iterator[Change]:
    """All changes: as far as is quickly known, those under which a sample fails come first."""
    samples, unscreened = _samples(claim, problem), changes(claim, problem.touched)
    passed: list[Change] = []
    batch = _SCREENED
    while unscreened or passed:
        for change in unscreened[:batch]:
            if _fails_on(samples, claim, change):
                yield change
            else:
                passed.append(change)
        yield from passed[:8]
        unscreened, passed = unscreened[batch:], passed[8:]


def killers(claim: Theorem, solve: Solver = solve_with_z3) -> tuple[str, ...]:
    """The first change found that refutes a proved theorem, described; or none, if the time runs out."""
    deadline = time.monotonic() + HUNT_S
    for change in _by_promise(claim, pose(claim)):
        if refutes(change, claim, solve):
            return (str(change),)
        if time.monotonic() > deadline:
            break
    return ()
