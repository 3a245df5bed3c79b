"""Finds inputs on both sides of each condition, with that condition alone deciding the outcome (MC/DC).

Every limit on the work is a count and never a time, so that one seed always gives the same inputs.
"""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import z3

from etcs_proofs.solvers import Model
from etcs_proofs.symbolic.terms import (
    BOOL,
    FALSE,
    REAL,
    TRUE,
    Term,
    and_,
    constant,
    ite,
    not_,
    or_,
    subterms,
    term,
)

_EFFORT = 150_000
"""In z3's units of work, for one question."""
_BESIDE = Fraction(1, 64)
"""How far off a limit its neighbours lie."""
_CLEAR = Fraction(1, 100_000)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "distinct": operator.ne,
}
_OPERATORS: dict[str, Callable[..., Any]] = {
    **_COMPARISONS,
    "+": operator.add,
    "-": lambda *parts: operator.sub(*parts) if parts[1:] else -parts[0],
    "*": operator.mul,
    "/": operator.truediv,
}


def name_of(each: Term) -> str | None:
    """The name of an unknown; None for any other term."""
    return each.head[2:-1] if each.head.startswith("|") else None


def compares(each: Term) -> bool:
    """Whether a term compares two numbers."""
    return each.head in _COMPARISONS and each.operands[0].sort == REAL


def atoms(terms: Iterable[Term]) -> list[Term]:
    """The flags and comparisons under some terms."""
    return [each for each in subterms(terms) if compares(each) or (each.sort == BOOL and name_of(each))]


def differ(one: Term, other: Term) -> Term:
    """That two terms have different values."""
    return FALSE if one is other else not_(term(BOOL, "=", one, other))


def _forcing(atom: Term, value: Term) -> Callable[[Term], Term]:
    @cache
    def forced(each: Term) -> Term:
        if each is atom:
            return value
        parts = tuple(map(forced, each.operands))
        if parts == each.operands:
            return each
        if each.head in ("and", "or"):
            return (and_ if each.head == "and" else or_)(parts)
        if each.head in ("not", "ite"):
            return not_(*parts) if each.head == "not" else ite(*parts)
        return term(each.sort, each.head, *parts)

    return forced


def decides(atom: Term, outcome: Sequence[Term]) -> Term:
    """That some part of an outcome would change if this one atom did."""
    true, false = _forcing(atom, TRUE), _forcing(atom, FALSE)
    return or_(differ(true(part), false(part)) for part in outcome)


def sides(atom: Term, outcome: Sequence[Term]) -> Iterator[list[Term]]:
    """For each case of an atom, the goals that would show it, the best first."""
    deciding = decides(atom, outcome)
    if not compares(atom):
        yield from ([and_((deciding, side))] for side in (atom, not_(atom)))
        return
    gap = term(REAL, "-", *atom.operands)
    for offset, further in ((_BESIDE, ">"), (-_BESIDE, "<")):
        yield [and_((deciding, term(BOOL, head, gap, constant(offset)))) for head in ("=", further)]
    yield [and_((deciding, term(BOOL, "=", *atom.operands)))]


def _number(head: str) -> Fraction:
    numerator, denominator = (int(word.partition(".")[0]) for word in head.split()[-2:])
    return Fraction(-numerator if head.startswith("(-") else numerator, denominator)


def is_clear(terms: Iterable[Term], model: Model) -> bool:
    """Whether no rounding can tip a comparison: its sides are well apart, or exact in floats."""
    values: dict[Term, Any] = {TRUE: True, FALSE: False}
    exact: dict[Term, bool] = {}
    close: list[Term] = []
    for each in subterms(terms):
        parts, operands = [values[part] for part in each.operands], each.operands
        if (name := name_of(each)) is not None:
            values[each] = Fraction(model.get(name, 0)) if each.sort == REAL else bool(model.get(name))
        elif each.head == "ite":
            values[each], operands = (parts[1], operands[1:2]) if parts[0] else (parts[2], operands[2:])
        elif each.head in ("and", "or", "not"):
            values[each] = all(parts) if each.head == "and" else any(parts) == (each.head == "or")
        elif parts:
            values[each] = Fraction(0) if each.head == "/" and not parts[1] else _OPERATORS[each.head](*parts)
        elif each.sort == REAL:
            values[each] = _number(each.head)
        if each.sort == REAL:
            exact[each] = (values[each] * 4096).denominator == 1 and all(exact[part] for part in operands)
        elif compares(each) and operands[0] is not operands[1] and abs(parts[0] - parts[1]) < _CLEAR:
            close += operands
    return all(exact[each] for each in close)


class Search:
    """Questions to z3 about the unknowns of one rule or automaton, which all meet some `givens`."""

    def __init__(self, givens: Iterable[Term] = ()) -> None:
        self._context, self._made = z3.Context(), dict[Term, Any]()
        self._givens = list(givens)
        self._solver = z3.SimpleSolver(ctx=self._context)
        self._solver.set(rlimit=_EFFORT)
        self._solver.add(*map(self._expression, self._givens))
        self._unknowns = {name: each for each in subterms(self._givens) if (name := name_of(each))}

    def _expression(self, each: Term) -> Any:
        if (made := self._made.get(each)) is None:
            made = self._made[each] = self._translated(each, list(map(self._expression, each.operands)))
        return made

    def _translated(self, each: Term, parts: list[Any]) -> Any:
        context = self._context
        if each.head in ("and", "or"):
            # The plain calls of z3's Python layer check their arguments, at many times the cost.
            array = (z3.Ast * len(parts))(*(part.ast for part in parts))
            make = z3.Z3_mk_and if each.head == "and" else z3.Z3_mk_or
            return z3.BoolRef(make(context.ref(), len(parts), array), context)
        if each.head == "not":
            return z3.BoolRef(z3.Z3_mk_not(context.ref(), parts[0].ast), context)
        if parts:
            return (z3.If if each.head == "ite" else _OPERATORS[each.head])(*parts)
        if (name := name_of(each)) is not None:
            return (z3.Bool if each.sort == BOOL else z3.Real)(name, context)
        return (
            z3.BoolVal(each is TRUE, context)
            if each.sort == BOOL
            else z3.RealVal(str(_number(each.head)), context)
        )

    def is_impossible(self, goal: Term) -> bool:
        """Whether z3 proves that nothing meets a goal."""
        return goal is FALSE or bool(self._solver.check(self._expression(goal)) == z3.unsat)

    def find(self, goal: Term, preferred: Mapping[str, float | bool]) -> Model | None:
        """Values that meet a goal, with as many of the `preferred` ones as it allows."""
        if goal is FALSE:
            return None
        unknowns = self._unknowns | {name: each for each in subterms([goal]) if (name := name_of(each))}
        wishes = [
            self._expression(_is(each, preferred[name]))
            for name, each in unknowns.items()
            if name in preferred
        ]
        self._solver.push()
        try:
            self._solver.add(self._expression(goal))
            while (answer := self._check(wishes)) == z3.Z3_L_FALSE:
                core = {each.get_id() for each in self._solver.unsat_core()}
                if not core:
                    return None
                del wishes[max(n for n, wish in enumerate(wishes) if wish.get_id() in core)]
            return {**preferred, **self._values(unknowns)} if answer == z3.Z3_L_TRUE else None
        finally:
            self._solver.pop()

    def _check(self, wishes: list[Any]) -> int:
        array = (z3.Ast * len(wishes))(*(wish.ast for wish in wishes))
        return int(
            z3.Z3_solver_check_assumptions(self._context.ref(), self._solver.solver, len(wishes), array)
        )

    def _values(self, unknowns: Mapping[str, Term]) -> Model:
        model, context, values = self._solver.model(), self._context.ref(), Model()
        for name, each in unknowns.items():
            value = model.eval(self._made[each], model_completion=True)
            if each.sort == BOOL:
                values[name] = z3.Z3_get_bool_value(context, value.ast) == z3.Z3_L_TRUE
            else:
                values[name] = float(
                    (value.approx(20) if z3.is_algebraic_value(value) else value).as_fraction()
                )
        return values


def _is(unknown: Term, value: float | bool) -> Term:
    if unknown.sort == BOOL:
        return unknown if value else not_(unknown)
    return term(BOOL, "=", unknown, constant(Fraction(value)))
