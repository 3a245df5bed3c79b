"""Turns a theorem into obligations, and puts them to a solver."""

import math
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum, auto
from typing import Any, NamedTuple

from msgspec import Struct

from etcs_proofs.replay import Outcome, Replay, replay, with_margins
from etcs_proofs.solvers import Model, Solver, solve_with_z3, z3_context
from etcs_proofs.statements import Theorem, evaluate, noting_assumptions
from etcs_proofs.symbolic.paths import Obligation, Refusal
from etcs_proofs.symbolic.runner import Touched, symbolic
from etcs_proofs.symbolic.screening import TimeOut
from etcs_proofs.symbolic.terms import FALSE, REAL, Term, and_, not_, or_, subterms
from etcs_proofs.symbolic.values import Truth, truth_term
from etcs_proofs.unknowns import Symbols, arguments

TIMEOUT_S = 60.0
"""Processor time for one theorem, so that a busy machine comes to the same verdict."""
CLAIM_FAILS = "the claim is false"
IMPOSSIBLE = "no input lets"

_SLIPS = (NameError, TypeError, AttributeError, RecursionError)
"""These show a slip in the code, which says nothing about the claim."""


class Status(StrEnum):
    """How an attempt at a proof ended."""

    PROVED = auto()
    REFUTED = auto()
    VACUOUS = auto()
    UNKNOWN = auto()


class Result(Struct, kw_only=True, omit_defaults=True):
    """The outcome for one theorem."""

    name: str
    status: Status
    clauses: tuple[str, ...]
    why: str
    assumptions: tuple[str, ...]
    seconds: float
    reason: str | None = None
    """Unless it is proved: what fails, or what could not be decided."""
    counterexample: dict[str, Any] | None = None
    replayed: bool | None = None
    """Whether the counterexample also fails on the plain functions, in floats."""
    killed_by: tuple[str, ...] | None = None
    """If they were looked for: changes to the specification under which the theorem is refuted."""


class Problem(NamedTuple):
    """What a symbolic run leaves to the solver. Each query includes the definitions of its roots."""

    obligations: list[Obligation]
    """None of these may be satisfiable."""
    witnesses: list[tuple[Term, ...]]
    """One of these must be, or the theorem is vacuous."""
    assumptions: tuple[str, ...]
    touched: Touched
    possibilities: dict[str, Term]
    """Each of these must be satisfiable too."""


def _batched(obligations: list[Obligation]) -> list[Obligation]:
    """Those without numbers are cheap, and go to the solver in one query for each thing that can fail."""
    single, logical = [], defaultdict[str, list[Term]](list)
    for obligation in obligations:
        if any(each.sort == REAL for each in subterms(obligation.terms)):
            single.append(obligation)
        else:
            logical[obligation.what].append(and_(obligation.terms))
    return [Obligation(what, (or_(cases),)) for what, cases in logical.items()] + single


def pose(claim: Theorem, timeout_s: float = math.inf) -> Problem:
    """Run a statement on symbols. Raises `Refusal` if it cannot be modelled."""
    with noting_assumptions(claim) as assumptions, symbolic(claim.statement, timeout_s) as (run, touched):
        ends, obligations = run.explore(lambda: evaluate(claim, arguments(claim.statement, Symbols())))
    cases = defaultdict[str, list[Term]](list)
    for terms, (holds, possibilities) in ends:
        for text, condition in possibilities:
            cases[text].append(and_((*terms, truth_term(condition))))
        if not isinstance(holds, bool | Truth):
            raise Refusal(f"a statement that returns {type(holds).__name__}, not a truth")
        obligations.append(Obligation(CLAIM_FAILS, (*terms, not_(truth_term(holds)))))
    obligations = _batched([each for each in obligations if and_(each.terms) is not FALSE])
    return Problem(
        [Obligation(what, run.with_roots(terms)) for what, terms in obligations],
        [run.with_roots(tuple(terms)) for terms, _ in ends],
        tuple(assumptions),
        touched,
        {text: and_(run.with_roots((or_(terms),))) for text, terms in cases.items()},
    )


class _Attempt:
    """The solver's work on one theorem, within one time limit."""

    def __init__(self, claim: Theorem, solve: Solver, deadline: float) -> None:
        self._claim, self._solver, self._deadline = claim, solve, deadline

    def _left(self) -> float:
        return self._deadline - time.process_time()

    def _solve(self, terms: Sequence[Term], share: float = 1.0) -> Model | bool | None:
        return self._solver(terms, self._left() * share) if self._left() > 0 else None

    def _replays(self, terms: Sequence[Term], model: Model) -> Iterator[Replay]:
        yield replay(self._claim, model)
        for stronger in with_margins(terms):
            if isinstance(other := self._solve(stronger, share=0.1), dict):
                yield replay(self._claim, other)
        # Some terms leave no room. Give the others theirs one by one, from the claim backwards.
        query = list(terms)
        for index in reversed(range(len(query))):
            for [roomy] in with_margins([query[index]]):
                trial = [*query[:index], roomy, *query[index + 1 :]]
                if trial != query and isinstance(other := self._solve(trial, share=0.02), dict):
                    query = trial
                    yield replay(self._claim, other)
                    break

    def _counterexample(self, what: str, terms: Sequence[Term], model: Model) -> dict[str, Any]:
        """Only what the plain functions confirm is a refutation."""
        for run in self._replays(terms, model):
            if run.outcome in (Outcome.FAILS, Outcome.RAISES):
                status = Status.UNKNOWN if isinstance(run.error, _SLIPS) else Status.REFUTED
                cause = CLAIM_FAILS if run.outcome == Outcome.FAILS else type(run.error).__name__
                reason = cause if run.error is None else f"{cause}: {run.error}"
                return {"status": status, "reason": reason, "counterexample": run.shown(), "replayed": True}
        reason = f"found on symbols, but not confirmed in floats: {what}"
        shown = replay(self._claim, model).shown()
        return {"status": Status.UNKNOWN, "reason": reason, "counterexample": shown, "replayed": False}

    def _failure(self, obligations: list[Obligation]) -> dict[str, Any] | None:
        undecided: dict[str, Any] | None = None
        for what, terms in obligations:
            # One hard obligation must leave time for another that is easily refuted.
            model = self._solve(terms, share=0.5 if len(obligations) > 1 else 1.0)
            if isinstance(model, dict):
                undecided = self._counterexample(what, terms, model)
                if undecided["replayed"]:
                    break
            elif model is None and undecided is None:
                undecided = {
                    "status": Status.UNKNOWN,
                    "reason": f"the solver cannot rule out in time: {what}",
                }
        return undecided

    def _possible(self, possibilities: dict[str, Term]) -> dict[str, Any]:
        """Each is shown by an input on the plain functions. One input may show many."""
        left = dict(possibilities)
        while left:
            first = next(iter(left))
            model = self._solve([left[first]])
            if model is False:
                reason = f"{IMPOSSIBLE} {first}"
                return {"status": Status.REFUTED, "reason": reason, "counterexample": {"impossible": first}}
            runs = self._replays([left[first]], model) if isinstance(model, dict) else ()
            shown = next((run.shows for run in runs if first in run.shows), None)
            if shown is None:
                return {"status": Status.UNKNOWN, "reason": f"no input was found that lets {first}"}
            left = {text: condition for text, condition in left.items() if text not in shown}
        return {"status": Status.PROVED}

    def verdict(self, problem: Problem) -> dict[str, Any]:
        if (failure := self._failure(problem.obligations)) is not None:
            return failure
        verdict = {"status": Status.VACUOUS, "reason": "no input meets the assumptions"}
        for terms in problem.witnesses:
            model = self._solve(terms, share=0.5)
            if isinstance(model, dict):
                return self._possible(problem.possibilities)
            if model is None:
                verdict = {"status": Status.UNKNOWN, "reason": "the solver cannot satisfy the assumptions"}
        return verdict


def result_of(claim: Theorem, seconds: float, assumptions: tuple[str, ...] = (), **verdict: Any) -> Result:
    """A verdict on a theorem."""
    known: dict[str, Any] = {"name": claim.name, "clauses": claim.clauses, "why": claim.why}
    return Result(**known, assumptions=assumptions, seconds=round(seconds, 3), **verdict)


def prove(claim: Theorem, solve: Solver = solve_with_z3, timeout_s: float = TIMEOUT_S) -> Result:
    """Prove or refute a theorem, on the specification as it is now."""
    start = time.process_time()
    z3_context.cache_clear()
    assumptions: tuple[str, ...] = ()
    try:
        problem = pose(claim, timeout_s)
        assumptions = problem.assumptions
        verdict = _Attempt(claim, solve, start + timeout_s).verdict(problem)
    except Refusal as refusal:
        cause = "timed out on" if isinstance(refusal, TimeOut) else "cannot model"
        verdict = {"status": Status.UNKNOWN, "reason": f"{cause} {refusal}"}
    return result_of(claim, time.process_time() - start, assumptions, **verdict)
