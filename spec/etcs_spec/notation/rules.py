"""Decorators that cite clauses. They return the function itself, so they cost nothing at run time."""

from collections.abc import Callable
from typing import TypeVar

from etcs_spec.notation.registry import Clause, record_item

F = TypeVar("F", bound=Callable[..., object])


def _citing(kind: str, clauses: tuple[Clause, ...]) -> Callable[[F], F]:
    def record(function: F) -> F:
        summary = " ".join((function.__doc__ or "").split("\n\n")[0].split())
        record_item(kind, function.__qualname__, clauses, summary, function)
        return function

    return record


def rule(*clauses: Clause) -> Callable[[F], F]:
    """Mark a pure function of `etcs_spec` as the decision that these clauses make."""
    return _citing("rule", clauses)


def implements(*clauses: Clause) -> Callable[[F], F]:
    """Mark a function of `etcs_model` as carrying out these clauses: it stores, replaces or sends."""
    return _citing("implementation", clauses)
