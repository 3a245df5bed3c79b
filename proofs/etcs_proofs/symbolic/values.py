"""Symbolic numbers, truths and enum members. What they cannot do soundly, they refuse."""

import math
import numbers
from collections.abc import Callable, Iterable, Mapping
from enum import Enum
from fractions import Fraction
from functools import lru_cache
from typing import Any, NoReturn

from etcs_proofs.symbolic.paths import CURRENT, Refusal
from etcs_proofs.symbolic.terms import (
    BOOL,
    FALSE,
    REAL,
    TRUE,
    ZERO,
    Term,
    and_,
    constant,
    ite,
    not_,
    or_,
    term,
    unknown,
)


def _refused(what: str) -> Callable[..., NoReturn]:
    def refuse(*_: object) -> NoReturn:
        raise Refusal(f"{what} of a symbolic value")

    return refuse


class Symbol:
    """A value that stands for all values."""

    __slots__ = ()
    __hash__: Callable[..., Any] = _refused("a look-up")
    __repr__: Callable[..., Any] = _refused("the text")
    __format__: Callable[..., Any] = _refused("the text")
    __float__ = __int__ = __index__ = __round__ = __trunc__ = _refused("a conversion")
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __rpow__ = _refused("//, % or a power")
    __getattr__: Callable[..., Any] = _refused("an attribute")


class Truth(Symbol):
    """A boolean."""

    __slots__ = ("excludes", "term")

    def __init__(self, term: Term, excludes: Iterable[Term] = ()) -> None:
        self.term, self.excludes = term, excludes

    def __bool__(self) -> bool:
        return CURRENT.get().decide(self.term, self.excludes)

    def __eq__(self, other: object) -> Any:
        if isinstance(other, bool | Truth):
            return Truth(term(BOOL, "=", self.term, truth_term(other)))
        return bool(self) == other

    def __ne__(self, other: object) -> Any:
        return negation(self == other)

    __hash__ = Symbol.__hash__


def truth_term(value: object) -> Term:
    """A boolean, plain or symbolic, as a term."""
    return value.term if isinstance(value, Truth) else TRUE if value else FALSE


def negation(value: object) -> Any:
    """`not`, without a fork."""
    return Truth(not_(value.term)) if isinstance(value, Truth) else not value


def disjunction(values: Iterable[object]) -> Any:
    """`any`, without a fork and without a short cut."""
    listed = list(values)
    if any(value for value in listed if not isinstance(value, Truth)):
        return True
    open_ = [value for value in listed if isinstance(value, Truth)]
    return False if not open_ else open_[0] if len(open_) == 1 else Truth(or_([v.term for v in open_]))


def conjunction(values: Iterable[object]) -> Any:
    """`all`, without a fork and without a short cut."""
    return negation(disjunction(map(negation, values)))


@lru_cache(maxsize=4096)
def _constant(value: float) -> Term:
    """A float stands for the simple fraction of which it is a rounding, so that 7.5 / 3.6 is 25/12."""
    simple = Fraction(value).limit_denominator(10**6)
    return constant(simple if math.isclose(simple, value, rel_tol=1e-15) else Fraction(repr(value)))


def number_term(value: Any) -> Term:
    """A finite number, plain or symbolic, as a term."""
    if isinstance(value, Number):
        return value.term
    if isinstance(value, Truth):
        return ite(value.term, _constant(1.0), _constant(0.0))
    if not math.isfinite(value):
        raise Refusal(f"arithmetic on a symbolic value and {value}")
    return _constant(float(value))


def _infinite(value: object) -> bool:
    return isinstance(value, float) and math.isinf(value)


def _comparison(head: str, plain: Callable[[float, float], bool]) -> Callable[["Number", Any], Any]:
    def method(self: "Number", other: Any) -> Any:
        if not isinstance(other, int | float | Number | Truth):
            if isinstance(other, numbers.Number):
                raise Refusal(f"a comparison of a symbolic value with a {type(other).__name__}")
            return NotImplemented
        if isinstance(other, float) and math.isinf(other):
            return plain(0.0, other)
        return Truth(term(BOOL, head, self.term, number_term(other)))

    return method


def _arithmetic(head: str, left: Any, right: Any) -> "Number":
    return Number(term(REAL, head, number_term(left), number_term(right)))


def _quotient(dividend: Any, divisor: Any) -> Any:
    if _infinite(divisor):
        return 0.0
    if isinstance(divisor, Symbol) or divisor == 0:
        CURRENT.get().forbid("a division by zero", term(BOOL, "=", number_term(divisor), ZERO))
    return _arithmetic("/", dividend, divisor)


class Number(Symbol):
    """A finite real number. Beside `UNLIMITED`, it behaves as any finite float does."""

    __slots__ = ("term",)

    def __init__(self, term: Term) -> None:
        self.term = term

    __lt__, __le__ = _comparison("<", float.__lt__), _comparison("<=", float.__le__)
    __gt__, __ge__ = _comparison(">", float.__gt__), _comparison(">=", float.__ge__)
    __eq__: Callable[..., Any] = _comparison("=", float.__eq__)
    __ne__: Callable[..., Any] = _comparison("distinct", float.__ne__)
    __hash__ = Symbol.__hash__
    __truediv__ = _quotient

    def __rtruediv__(self, other: Any) -> Any:
        return _quotient(other, self)

    def __add__(self, other: Any) -> Any:
        return other if _infinite(other) else _arithmetic("+", self, other)

    def __sub__(self, other: Any) -> Any:
        return -other if _infinite(other) else _arithmetic("-", self, other)

    def __rsub__(self, other: Any) -> Any:
        return other if _infinite(other) else _arithmetic("-", other, self)

    def __mul__(self, other: Any) -> "Number":
        return _arithmetic("*", self, other)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: Any) -> Any:
        if isinstance(exponent, Symbol) or exponent not in (1, 2, 3, 4):
            raise Refusal("a power other than 1 to 4 of a symbolic value")
        return math.prod([self] * (int(exponent) - 1), start=self)

    def __neg__(self) -> "Number":
        return Number(term(REAL, "-", self.term))

    def __abs__(self) -> "Number":
        return Number(ite((self < 0).term, (-self).term, self.term))

    def __bool__(self) -> bool:
        return bool(self != 0)


class Member(Symbol):
    """A member of an enum: that one whose guard holds. Anything but `==` splits it into its cases."""

    __slots__ = ("guards",)

    def __init__(self, guards: Mapping[Enum, Term]) -> None:
        self.guards = guards

    def _is(self, member: Enum) -> Truth:
        return Truth(self.guards[member], self.guards.values())

    def one_case(self) -> Any:
        """The member itself, on one path for each."""
        *others, last = self.guards
        return next((member for member in others if self._is(member)), last)

    def __eq__(self, other: object) -> Any:
        if isinstance(other, Member):
            return disjunction(conjunction((self._is(member), other == member)) for member in self.guards)
        return disjunction(self._is(member) for member in self.guards if member == other)

    def __ne__(self, other: object) -> Any:
        return negation(self == other)

    def __hash__(self) -> int:
        return hash(self.one_case())

    def __bool__(self) -> bool:
        return all(self.guards) or bool(self.one_case())

    def __str__(self) -> str:
        return str(self.one_case())

    def __repr__(self) -> str:
        return repr(self.one_case())

    def __format__(self, form: str) -> str:
        return format(self.one_case(), form)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.one_case(), name)


@lru_cache(maxsize=256, typed=True)
def any_member(name: str, *members: Enum) -> Member:
    """An unknown one of these members: the first whose flag is set, or else the last."""
    guards, none_yet = {}, TRUE
    for index, member in enumerate(members[:-1]):
        flag = unknown(BOOL, f"{name}#{index}")
        guards[member], none_yet = and_((none_yet, flag)), and_((none_yet, not_(flag)))
    return Member({**guards, members[-1]: none_yet})


def extreme(plain: Callable[..., Any], beats: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    """`min` or `max` that makes one term of numbers, where the built-in would fork."""

    def chosen(*arguments: Any, **options: Any) -> Any:
        values = list(arguments[0] if len(arguments) == 1 else arguments)
        if "key" in options or not any(isinstance(value, Number) for value in values):
            return plain(values, **options)
        best = values[0]
        for value in values[1:]:
            better = beats(value, best)
            if isinstance(better, Truth):
                best = Number(ite(better.term, number_term(value), number_term(best)))
            elif better:
                best = value
        return best

    return chosen


def square_root(value: Any) -> Any:
    """`math.sqrt`."""
    return Number(CURRENT.get().root(value.term)) if isinstance(value, Number) else math.sqrt(value)
