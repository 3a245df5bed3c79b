"""The record of everything that cites a clause, filled as modules are imported."""

import sys
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias


class Claim(NamedTuple):
    """That a piece of code does all that a clause says, or all but what is `missing`."""

    clause: str
    missing: str | None = None


Clause: TypeAlias = str | Claim


class Item(NamedTuple):
    """A rule, table, automaton, layout, variable or implementation, and where it is written."""

    kind: str
    name: str
    claims: tuple[Claim, ...]
    summary: str
    subject: object
    module: str
    line: int


class Reading(NamedTuple):
    """Our choice where the SRS is ambiguous, silent or wrong."""

    clause: str
    problem: str
    choice: str
    why: str
    module: str
    line: int


ITEMS: list[Item] = []
READINGS: list[Reading] = []


def partial(clause: str, missing: str) -> Claim:
    """Cite a clause of which the code does only a part, and say what is missing."""
    if not missing.strip():
        raise ValueError(f"a partial claim on {clause} must say what is missing")
    return Claim(clause, missing)


def claims_of(clauses: Clause | Iterable[Clause]) -> tuple[Claim, ...]:
    """One citation or several, as claims."""
    cited = (clauses,) if isinstance(clauses, str | Claim) else tuple(clauses)
    if not cited:
        raise ValueError("cite at least one clause")
    return tuple(Claim(clause) if isinstance(clause, str) else clause for clause in cited)


def _caller(depth: int) -> tuple[str, int]:
    frame = sys._getframe(depth + 1)
    return frame.f_globals["__name__"], frame.f_lineno


def record_item(
    kind: str, name: str, clauses: Clause | Iterable[Clause], summary: str, subject: object, depth: int = 2
) -> Item:
    """Record an item as written `depth` calls up: by default, in the caller of our caller."""
    item = Item(kind, name, claims_of(clauses), summary, subject, *_caller(depth))
    ITEMS.append(item)
    return item


def reading(clause: str, *, problem: str, choice: str, why: str) -> None:
    """Record, beside the rule that follows it, how we read a clause and why that is the safe way."""
    READINGS.append(Reading(clause, problem, choice, why, *_caller(1)))
