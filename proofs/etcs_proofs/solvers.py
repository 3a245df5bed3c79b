"""The solvers. Both are given the same SMT-LIB text, which is also what `--smt2` writes."""

import time
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from importlib.util import find_spec
from typing import Any, TypeAlias

import z3

from etcs_model.errors import InputError
from etcs_proofs.symbolic.terms import Term, smtlib

Model: TypeAlias = dict[str, float | bool]
Solver: TypeAlias = Callable[[Sequence[Term], float], Model | bool | None]
"""Given terms and a time-out: a model of them all, False if there is none, None if it cannot tell."""

LOGIC = "(set-logic QF_NRA)\n"
_FIRST_SLICE_S = 1.0


def _as_float(value: Fraction) -> float:
    bound = Fraction(10**300)
    return float(max(-bound, min(value, bound)))


def _from_z3(value: Any) -> float | bool:
    if z3.is_bool(value):
        return bool(z3.is_true(value))
    return _as_float((value.approx(20) if z3.is_algebraic_value(value) else value).as_fraction())


@cache
def z3_context() -> Any:
    """Each proof starts with a fresh one, since z3's search depends on what it has seen before."""
    return z3.Context()


def solve_with_z3(terms: Sequence[Term], timeout_s: float) -> Model | bool | None:
    """The default `Solver`. Two procedures take turns, since one often finds easy what the other does not."""
    script, deadline, attempt = smtlib(terms), time.process_time() + timeout_s, 0
    while (left := deadline - time.process_time()) > 0:
        solver = (z3.SimpleSolver, z3.Solver)[attempt % 2](ctx=z3_context())
        allowed = min(left, _FIRST_SLICE_S * 3 ** (attempt // 2))
        solver.set(timeout=max(1, round(allowed * 1000)), random_seed=attempt // 2)
        solver.from_string(script)
        answer = solver.check()
        if answer == z3.unsat:
            return False
        if answer == z3.sat:
            model = solver.model()
            return {name.name()[1:]: _from_z3(model[name]) for name in model if name.arity() == 0}
        attempt += 1
    return None


def _from_cvc5(value: Any) -> float | bool:
    if value.isBooleanValue():
        return bool(value.getBooleanValue())
    if value.isRealAlgebraicNumber():
        low, high = value.getRealAlgebraicNumberLowerBound(), value.getRealAlgebraicNumberUpperBound()
        return _as_float((low.getRealValue() + high.getRealValue()) / 2)
    return _as_float(value.getRealValue()) if value.isRealValue() else 0.0


def solve_with_cvc5(terms: Sequence[Term], timeout_s: float) -> Model | bool | None:
    """A second opinion."""
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("produce-models", "true")
    solver.setOption("tlimit-per", str(max(1, round(timeout_s * 1000))))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, LOGIC + smtlib(terms), "obligation")
    symbols = parser.getSymbolManager()
    while not (command := parser.nextCommand()).isNull():
        command.invoke(solver, symbols)
    answer = solver.checkSat()
    if not answer.isSat():
        return False if answer.isUnsat() else None
    return {name.getSymbol()[1:]: _from_cvc5(solver.getValue(name)) for name in symbols.getDeclaredTerms()}


SOLVERS: dict[str, Solver] = {"z3": solve_with_z3, "cvc5": solve_with_cvc5}


def solver_named(name: str) -> Solver:
    """One of the `SOLVERS`, if it is installed."""
    if name not in SOLVERS:
        raise InputError(f"must be one of {', '.join(SOLVERS)}", place="solver")
    if find_spec(name) is None:
        raise InputError(f"{name} is not installed: pip install {name}")
    return SOLVERS[name]
