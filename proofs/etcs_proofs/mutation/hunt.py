"""Looks for changes to the specification under which a theorem is refuted.

Sample inputs pick the likely changes in a fraction of the solver's time. The prover has the last word.
"""

import random
import time
from collections import deque
from collections.abc import Iterator
from itertools import chain, zip_longest
from types import FrameType
from typing import Any

from etcs_proofs.mutation.changes import SPECIFICATION, Change, Impossible, attribute_set
from etcs_proofs.mutation.grids import cell_changes, row_changes
from etcs_proofs.mutation.rules import rule_changes
from etcs_proofs.prover import CLAIM_FAILS, IMPOSSIBLE, Problem, Status, pose, prove
from etcs_proofs.replay import Outcome, replay
from etcs_proofs.sampling import random_moves, starts, walk
from etcs_proofs.solvers import Model, Solver, solve_with_z3
from etcs_proofs.statements import Theorem
from etcs_proofs.symbolic.paths import Refusal
from etcs_proofs.symbolic.runner import Touched
from etcs_proofs.symbolic.screening import time_limit
from etcs_spec.notation import Automaton, Fired
from etcs_spec.notation.registry import ITEMS

HUNT_S = 60.0
"""Processor time for one theorem."""

_MOVES, _SAMPLES = 300, 24
_TURN_S = 0.5
"""The samples and the solver take turns of this length."""
_REPLAYS_S, _PROOF_S = 1.0, 6.0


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
    # All else in an automaton hangs on the rows out of its initial state.
    initial = {row.id for each in touched.automata.values() for row in each.rows_from(each.initial)}
    found.sort(key=lambda change: change.row not in initial)
    by_subject: dict[tuple[int, str], list[Change]] = {}
    for change in found:
        by_subject.setdefault((id(change.subject), change.kind), []).append(change)
    # In turns, so that a large table does not crowd out a small rule.
    in_turns = [change for turn in zip_longest(*by_subject.values()) for change in turn if change]
    return sorted(in_turns, key=lambda each: (each.module.endswith(".units"), id(each.subject) not in cited))


def _samples(claim: Theorem, problem: Problem) -> list[Model]:
    chance, origins = random.Random(0), starts(claim, problem)
    walks = (walk(claim, start, random_moves(chance, _MOVES // len(origins))) for start in origins)
    models = [model for model, run in chain.from_iterable(walks) if run.outcome == Outcome.HOLDS]
    return models[:: -max(1, len(models) // _SAMPLES)]


def _fired_rows_first(found: list[Change], claim: Theorem, samples: list[Model]) -> list[Change]:
    """A sample fires one row out of many, and is most easily failed by leading that row astray."""
    rows: set[str] = set()
    plain_fire = Automaton.fire

    def fire(*arguments: Any) -> Fired[Any] | None:
        if fired := plain_fire(*arguments):
            rows.add(fired.row.id)
        return fired

    with attribute_set(Automaton, "fire", fire):
        for model in samples:
            replay(claim, model)
    first = {id(change) for change in [c for c in found if c.row in rows and c.kind == "target"][:_SAMPLES]}
    return sorted(found, key=lambda change: id(change) not in first)


def _in_specification(frame: FrameType) -> bool:
    """Only there can a change make a loop endless."""
    return str(frame.f_globals.get("__name__")).startswith(SPECIFICATION)


def _fails_on(samples: list[Model], claim: Theorem, change: Change) -> bool:
    try:
        with change.applied(), time_limit(_REPLAYS_S, _in_specification):
            return any(replay(claim, model).outcome == Outcome.FAILS for model in samples)
    except (Impossible, Refusal):
        return False


def refutes(change: Change, claim: Theorem, solve: Solver = solve_with_z3) -> bool:
    """Whether the claim itself is false under a change. A crash, a time-out or vacuity is no refutation."""
    try:
        with change.applied():
            result = prove(claim, solve, _PROOF_S)
    except Impossible:
        return False
    return result.status == Status.REFUTED and (result.reason or "").startswith((CLAIM_FAILS, IMPOSSIBLE))


def _for_a_turn(queue: deque[Change]) -> Iterator[Change]:
    end = time.process_time() + _TURN_S
    while queue and time.process_time() < end:
        yield queue.popleft()


def killers(claim: Theorem, solve: Solver = solve_with_z3) -> tuple[str, ...]:
    """The first change found that refutes a proved theorem, described; or none, if the time runs out."""
    deadline, problem = time.process_time() + HUNT_S, pose(claim)
    samples = _samples(claim, problem)
    untried = deque(_fired_rows_first(changes(claim, problem.touched), claim, samples))
    missed_by_samples = deque[Change]()
    while (untried or missed_by_samples) and time.process_time() < deadline:
        for change in _for_a_turn(untried):
            if not _fails_on(samples, claim, change):
                missed_by_samples.append(change)
            elif refutes(change, claim, solve):
                return (str(change),)
        for change in _for_a_turn(missed_by_samples):
            if refutes(change, claim, solve):
                return (str(change),)
    return ()
