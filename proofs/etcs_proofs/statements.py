"""How theorems are written. A statement is a function that runs on symbols and on floats alike."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar, cast

from etcs_proofs.importing import import_all
from etcs_proofs.symbolic.paths import CURRENT, DeadEnd
from etcs_proofs.symbolic.values import Number, Truth, conjunction, disjunction, negation, truth_term
from etcs_spec.notation import record_item

F = TypeVar("F", bound=Callable[..., Any])

ROUNDING = 1e-6
"""What `at_most` forgives when a statement runs on floats."""
_LAST_DIGITS = 1e-14
"""A proof forgives only this share, and only between two constants, which Python computes in floats."""


class Theorem(NamedTuple):
    """A claim about all values of its statement's parameters. A finding is one that is known to be false."""

    name: str
    clauses: tuple[str, ...]
    why: str
    statement: Callable[..., Any]
    is_finding: bool = False
    without: str | None = None
    """An assumption of the statement that is not made."""


THEOREMS: list[Theorem] = []


class Assumptions(NamedTuple):
    """Those that a statement has met so far, and the one that is not to be made."""

    met: dict[str, None]
    without: str | None
    possibilities: list[tuple[str, Any]]
    """What the path that is being run has handed to `possible`."""


_ASSUMPTIONS: ContextVar[Assumptions] = ContextVar("assumptions")


@contextmanager
def noting_assumptions(claim: Theorem) -> Iterator[dict[str, None]]:
    """The setting in which a statement runs. Gives the texts of its assumptions, in order."""
    token = _ASSUMPTIONS.set(Assumptions({}, claim.without, []))
    try:
        yield _ASSUMPTIONS.get().met
    finally:
        _ASSUMPTIONS.reset(token)


def _stating(clauses: tuple[str, ...], is_finding: bool) -> Callable[[F], F]:
    if not all(isinstance(clause, str) for clause in clauses):
        raise TypeError('name the clauses, or none, in brackets: @theorem("3.13.9.2.3") or @theorem()')

    def record(statement: F) -> F:
        why = " ".join((statement.__doc__ or "").split())
        THEOREMS.append(Theorem(statement.__name__, clauses, why, statement, is_finding))
        if clauses:
            record_item("finding" if is_finding else "theorem", statement.__name__, clauses, why, statement)
        return statement

    return record


def theorem(*clauses: str) -> Callable[[F], F]:
    """Claim that a function returns true for all arguments that meet its assumptions.

    Its docstring says why that matters. Its annotations say what the arguments range over.
    """
    return _stating(clauses, is_finding=False)


def finding(*clauses: str) -> Callable[[F], F]:
    """Record a claim that is known to be false. The prover must find its counterexample."""
    return _stating(clauses, is_finding=True)


def needs(statement: Callable[..., Any], assumption: str, *, name: str, why: str) -> None:
    """Record, as a finding, that a theorem is false without one of its assumptions."""
    claim = next((claim for claim in THEOREMS if claim.statement is statement), None)
    if claim is None:
        raise TypeError(f"{name} is about a function that is not a theorem")
    THEOREMS.append(Theorem(name, claim.clauses, why, statement, is_finding=True, without=assumption))


def assume(condition: object, text: str) -> None:
    """Claim nothing unless a condition holds. The text is shown with the theorem."""
    assumptions = _ASSUMPTIONS.get(None)
    if assumptions is not None:
        if text == assumptions.without:
            return
        assumptions.met[text] = None
    if (run := CURRENT.get(None)) is not None:
        run.assume(truth_term(condition))
    elif not condition:
        raise DeadEnd(text)


def possible(condition: object, text: str) -> None:
    """Claim also that some input which meets the assumptions makes a condition true here.

    The text completes "no input lets ...". Calls with the same text need only one such input between them.
    """
    if (assumptions := _ASSUMPTIONS.get(None)) is not None:
        assumptions.possibilities.append(
            (text, condition if isinstance(condition, Truth) else bool(condition))
        )


def evaluate(claim: Theorem, given: dict[str, Any]) -> tuple[Any, list[tuple[str, Any]]]:
    """Within `noting_assumptions`: what a statement returns, and what it hands to `possible`."""
    possibilities = _ASSUMPTIONS.get().possibilities
    possibilities.clear()
    return claim.statement(**given), list(possibilities)


def all_of(*conditions: object) -> bool:
    """Like `and`, but the prover does not fork on it."""
    return cast(bool, conjunction(conditions))


def any_of(*conditions: object) -> bool:
    """Like `or`, but the prover does not fork on it."""
    return cast(bool, disjunction(conditions))


def implies(condition: object, consequence: object) -> bool:
    """That a consequence holds wherever a condition does."""
    return cast(bool, disjunction((negation(condition), consequence)))


def at_most(value: Any, limit: Any) -> bool:
    """`value <= limit`: exactly in a proof, and but for rounding in floats."""
    if CURRENT.get(None) is None:
        return cast(bool, value <= limit + ROUNDING)
    if isinstance(value, Number) or isinstance(limit, Number):
        return cast(bool, value <= limit)
    return cast(bool, value <= limit or math.isclose(value, limit, rel_tol=_LAST_DIGITS))


def same(one: Any, other: Any) -> bool:
    """`one == other`: exactly in a proof, and but for rounding in floats."""
    return all_of(at_most(one, other), at_most(other, one))


def ours() -> list[Theorem]:
    """The theorems and findings of this package."""
    package = "etcs_proofs.theorems"
    import_all(package)
    return [claim for claim in THEOREMS if claim.statement.__module__.startswith(package)]
