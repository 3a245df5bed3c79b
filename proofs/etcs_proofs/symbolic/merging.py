"""Joins the paths through a call into one result, so that its caller does not fork."""

import copy
import math
from collections.abc import Callable, Hashable, Sequence
from enum import Enum
from functools import cache, wraps
from typing import Any

from msgspec import Struct, structs

from etcs_proofs.symbolic.paths import CURRENT, DeadEnd
from etcs_proofs.symbolic.terms import FALSE, Term, and_, ite, or_
from etcs_proofs.symbolic.values import Member, Number, Symbol, Truth, number_term, truth_term


def _parts(value: object) -> tuple[Any, ...] | None:
    """The fields of a tuple or of a frozen record."""
    if isinstance(value, Struct) and value.__struct_config__.frozen:
        return structs.astuple(value)
    return value if isinstance(value, tuple) else None


def _immutable(value: object) -> bool:
    if (parts := _parts(value)) is not None:
        return all(map(_immutable, parts))
    return value is None or isinstance(value, Symbol | int | float | str | Enum)


def _shape(value: object) -> Any:
    """Values of one shape can be joined. Whole numbers, texts and infinities keep their own paths."""
    if isinstance(value, bool | Truth):
        return Truth
    if isinstance(value, Number) or (isinstance(value, float) and math.isfinite(value)):
        return Number
    if isinstance(value, Member | Enum):
        return Member, type(next(iter(value.guards)) if isinstance(value, Member) else value)
    if (parts := _parts(value)) is not None:
        return type(value), tuple(map(_shape, parts))
    return (type(value), value) if _immutable(value) else id(value)


def _if_chain(conditions: Sequence[Term], terms: Sequence[Term]) -> Term:
    joined = terms[-1]
    for condition, term in zip(conditions[-2::-1], terms[-2::-1], strict=True):
        joined = ite(condition, term, joined)
    return joined


def _guard(value: Member | Enum, member: Enum) -> Term:
    return value.guards.get(member, FALSE) if isinstance(value, Member) else truth_term(value is member)


def _join(conditions: Sequence[Term], values: Sequence[Any]) -> Any:
    """The value of the first condition that holds, or else the last value."""
    first = values[0]
    if all(value is first for value in values):
        return first
    if isinstance(first, bool | Truth):
        return Truth(_if_chain(conditions, [truth_term(value) for value in values]))
    if _shape(first) is Number:
        return Number(_if_chain(conditions, [number_term(value) for value in values]))
    if isinstance(first, Member | Enum):
        members = dict.fromkeys(m for v in values for m in (v.guards if isinstance(v, Member) else (v,)))
        return Member({m: _if_chain(conditions, [_guard(value, m) for value in values]) for m in members})
    if _parts(first) is None:
        return first
    fields = [
        _join(conditions, field) for field in zip(*(_parts(value) or () for value in values), strict=True)
    ]
    if isinstance(first, Struct):
        # Each path has run the constructor's checks. Running them again would fork the caller.
        record = copy.copy(first)
        for name, field in zip(first.__struct_fields__, fields, strict=True):
            structs.force_setattr(record, name, field)
        return record
    return tuple.__new__(type(first), fields)


def _identity(value: object) -> Any:
    """Equal for immutable values that no code can tell apart."""
    if isinstance(value, Number | Truth):
        return value.term
    if isinstance(value, Member):
        return tuple((type(member), member, guard) for member, guard in value.guards.items())
    parts = _parts(value)
    return type(value), value if parts is None else tuple(map(_identity, parts))


def _outcomes(ends: list[tuple[list[Term], Any]]) -> list[tuple[Term, Any]]:
    """One result for each shape, with the condition under which it comes."""
    groups: dict[Hashable, list[tuple[Term, Any]]] = {}
    for terms, value in ends:
        groups.setdefault(_shape(value), []).append((and_(terms), value))
    paired = (tuple(zip(*group, strict=True)) for group in groups.values())
    return [(or_(conditions), _join(conditions, values)) for conditions, values in paired]


@cache
def merged(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, with its paths joined. It is run once a path, so its arguments must be immutable."""

    @wraps(function, updated=())
    def call(*arguments: Any, **named: Any) -> Any:
        given = arguments, tuple(named.items())
        if not _immutable(given):
            return function(*arguments, **named)
        run, key = CURRENT.get(), (function, _identity(given))
        if (known := run.calls.get(key)) is None:
            ends, obligations = run.explore(lambda: function(*arguments, **named))
            known = _outcomes(ends), obligations
            if all(_immutable(value) for _, value in ends):
                run.calls[key] = known
        outcomes, obligations = known
        for what, conditions in obligations:
            run.forbid(what, *conditions)
        if not outcomes:
            raise DeadEnd
        # The paths that are left out end in exceptions, which the obligations exclude.
        return next((value for condition, value in outcomes[:-1] if run.decide(condition)), outcomes[-1][1])

    return call
