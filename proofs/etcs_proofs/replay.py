"""Runs a statement on the plain functions, in floats, with the values of a solver's model."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from etcs_proofs.solvers import Model
from etcs_proofs.statements import Theorem, evaluate, noting_assumptions
from etcs_proofs.symbolic.paths import DeadEnd
from etcs_proofs.symbolic.terms import BOOL, REAL, Term, and_, constant, not_, or_, term
from etcs_proofs.unknowns import Values, arguments
from etcs_spec.units import in_kmh

_UNITS = {"Metres": "m", "Seconds": "s", "Acceleration": "m/s²", "PerMille": "‰"}
_MARGINS = (Fraction(1, 100), Fraction(1, 10_000))


class Outcome(Enum):
    """What a statement does with one input."""

    HOLDS = auto()
    FAILS = auto()
    RAISES = auto()
    EXCLUDED = auto()
    """The input does not meet the assumptions."""


class Replay(NamedTuple):
    """A run of a statement in floats."""

    outcome: Outcome
    values: Values
    error: Exception | None = None
    shows: frozenset[str] = frozenset()
    """What this input shows to be `possible`."""

    def shown(self) -> dict[str, Any]:
        """The input, in the statement's names and the units of the SRS."""
        return {name: _shown(*value) for name, value in self.values.given.items()}


def _shown(value: Any, quantity: str | None) -> Any:
    if quantity == "Speed":
        return f"{in_kmh(value):.12g} km/h"
    if quantity:
        return f"{value:.12g} {_UNITS[quantity]}"
    if isinstance(value, Enum):
        return value.value if isinstance(value, str) else value.name
    if isinstance(value, type):
        return value.__name__
    finite = isinstance(value, float) and value - value == 0
    return value if finite or isinstance(value, int | str | None) else str(value)


def replay(claim: Theorem, model: Model) -> Replay:
    """Run a statement on one input."""
    values = Values(model)
    with noting_assumptions(claim):
        try:
            holds, possibilities = evaluate(claim, arguments(claim.statement, values))
        except DeadEnd:
            return Replay(Outcome.EXCLUDED, values)
        except Exception as error:
            # With an exception of its own, a statement says why its claim is false.
            meant = type(error).__module__ == claim.statement.__module__
            return Replay(Outcome.FAILS if meant else Outcome.RAISES, values, error)
    shows = frozenset(text for text, condition in possibilities if condition)
    return Replay(Outcome.HOLDS if holds else Outcome.FAILS, values, shows=shows)


def _tightened(terms: Sequence[Term], margin: Term, strict_only: bool) -> list[Term]:
    @cache
    def tight(each: Term, wanted: bool) -> Term:
        head, operands = each.head, each.operands
        if head == "not":
            return tight(operands[0], not wanted)
        if head in ("and", "or"):
            return (and_ if (head == "and") == wanted else or_)([tight(part, wanted) for part in operands])
        if head == "ite":
            return term(BOOL, head, operands[0], tight(operands[1], wanted), tight(operands[2], wanted))
        if head in ("<", "<=", ">", ">=") and (not strict_only or (head in ("<", ">")) == wanted):
            low, high = operands if head.startswith("<") == wanted else operands[::-1]
            return term(BOOL, "<=", term(REAL, "+", low, margin), high)
        return each if wanted else not_(each)

    return [tight(each, True) for each in terms]


def with_margins(terms: Sequence[Term]) -> Iterator[list[Term]]:
    """Stronger forms of a query. Solvers like to answer on a boundary, where rounding tips the replay."""
    for margin in _MARGINS:
        for strict_only in (False, True):
            yield _tightened(terms, constant(margin), strict_only)
