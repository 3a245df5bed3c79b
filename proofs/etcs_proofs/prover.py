"""Turns a theorem into obligations, and puts them to a solver."""

import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from enum import StrEnum, auto
from typing import Any, NamedTuple, TypeAlias

import z3
from msgspec import Struct

from etcs_proofs.statements import Theorem, noting_assumptions
from etcs_proofs.symbolic.paths import DeadEnd, Obligation, Refusal
from etcs_proofs.symbolic.runner import Touched, symbolic
from etcs_proofs.symbolic.terms import FALSE, REAL, Term, and_, not_, or_, smtlib, subterms
from etcs_proofs.symbolic.values import Truth, truth_term
from etcs_proofs.unknowns import Symbols, Values, arguments
from etcs_spec.units import in_kmh

TIMEOUT_S = 30.0
CLAIM_FAILS = "the claim is false"

Model: TypeAlias = dict[str, float | bool]
Solver: TypeAlias = Callable[[Sequence[Term], float], Model | bool | None]
"""Given terms and a time-out: a model of them all, False if there is none, None if it cannot tell."""

_UNITS = {"Metres": "m", "Seconds": "s", "Acceleration": "m/s²", "PerMille": "‰"}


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


class Problem(NamedTuple):
    """What a symbolic run leaves to the solver. Each query includes the definitions of its roots."""

    obligations: list[Obligation]
    """None of these may be satisfiable."""
    witnesses: list[tuple[Term, ...]]
    """One of these must be, or the theorem is vacuous."""
    assumptions: tuple[str, ...]
    touched: Touched


def _batched(obligations: list[Obligation]) -> list[Obligation]:
    """Those without numbers are cheap, and go to the solver in one query for each thing that can fail."""
    single, logical = [], defaultdict[str, list[Term]](list)
    for obligation in obligations:
        if any(each.sort == REAL for each in subterms(obligation.terms)):
            single.append(obligation)
        else:
            logical[obligation.what].append(and_(obligation.terms))
    return [Obligation(what, (or_(cases),)) for what, cases in logical.items()] + single


def pose(claim: Theorem) -> Problem:
    """Run a statement on symbols. Raises `Refusal` if it cannot be modelled."""
    with noting_assumptions(claim) as assumptions, symbolic(claim.statement) as (run, touched):
        ends, obligations = run.explore(lambda: claim.statement(**arguments(claim.statement, Symbols())))
    for terms, holds in ends:
        if not isinstance(holds, bool | Truth):
            raise Refusal(f"a statement that returns {type(holds).__name__}, not a truth")
        obligations.append(Obligation(CLAIM_FAILS, (*terms, not_(truth_term(holds)))))
    obligations = _batched([each for each in obligations if and_(each.terms) is not FALSE])
    return Problem(
        [Obligation(what, run.with_roots(terms)) for what, terms in obligations],
        [run.with_roots(tuple(terms)) for terms, _ in ends],
        tuple(assumptions),
        touched,
    )


def _plain(value: Any) -> float | bool:
    if z3.is_bool(value):
        return bool(z3.is_true(value))
    return float((value.approx(20) if z3.is_algebraic_value(value) else value).as_fraction())


def solve_with_z3(terms: Sequence[Term], timeout_s: float) -> Model | bool | None:
    """The default `Solver`."""
    solver = z3.Solver()
    solver.set(timeout=round(timeout_s * 1000))
    solver.from_string(smtlib(terms))
    answer = solver.check()
    if answer != z3.sat:
        return False if answer == z3.unsat else None
    model = solver.model()
    return {str(name): _plain(model[name]) for name in model if name.arity() == 0}


def _shown(value: Any, quantity: str | None) -> Any:
    if quantity == "Speed":
        return f"{in_kmh(value):.9g} km/h"
    return f"{value:.9g} {_UNITS[quantity]}" if quantity else value


def replay(claim: Theorem, model: Model) -> tuple[dict[str, Any], bool]:
    """A model in the statement's names and units, and whether the plain functions fail on it."""
    values = Values(model)
    given = arguments(claim.statement, values)
    with noting_assumptions(claim):
        try:
            fails = not claim.statement(**given)
        except DeadEnd:
            fails = False
        except Exception:
            fails = True
    return {name: _shown(*value) for name, value in values.given.items()}, fails


def _verdict(claim: Theorem, problem: Problem, solve: Solver, timeout_s: float) -> dict[str, Any]:
    undecided: dict[str, Any] | None = None
    for what, terms in problem.obligations:
        model = solve(terms, timeout_s)
        if isinstance(model, dict):
            counterexample, replayed = replay(claim, model)
            found = {"reason": what, "counterexample": counterexample, "replayed": replayed}
            if replayed:
                return {"status": Status.REFUTED, **found}
            # An exception that floats do not raise comes of something that symbols cannot do.
            undecided = {"status": Status.UNKNOWN if ": " in what else Status.REFUTED, **found}
        elif model is None and undecided is None:
            undecided = {"status": Status.UNKNOWN, "reason": f"the solver cannot decide whether {what}"}
    if undecided is not None:
        return undecided
    verdict = {"status": Status.VACUOUS, "reason": "no input meets the assumptions"}
    for terms in problem.witnesses:
        model = solve(terms, timeout_s)
        if isinstance(model, dict):
            return {"status": Status.PROVED}
        if model is None:
            verdict = {"status": Status.UNKNOWN, "reason": "the solver cannot satisfy the assumptions"}
    return verdict


def prove(claim: Theorem, solve: Solver = solve_with_z3, timeout_s: float = TIMEOUT_S) -> Result:
    """Prove or refute a theorem, on the specification as it is now."""
    start = time.perf_counter()
    assumptions: tuple[str, ...] = ()
    try:
        problem = pose(claim)
    except Refusal as refusal:
        verdict = {"status": Status.UNKNOWN, "reason": f"cannot model {refusal}"}
    else:
        assumptions, verdict = problem.assumptions, _verdict(claim, problem, solve, timeout_s)
    seconds = round(time.perf_counter() - start, 3)
    known = {"name": claim.name, "clauses": claim.clauses, "why": claim.why, "assumptions": assumptions}
    return Result(**known | verdict, seconds=seconds)  # type: ignore[arg-type]
