"""Small theorems from source text, and symbolic results evaluated at a point."""

import functools
import math
import operator
import re
import sys
import textwrap
from contextlib import contextmanager
from types import ModuleType

from msgspec import Struct, structs

from etcs_proofs.prover import prove
from etcs_proofs.statements import Theorem
from etcs_proofs.symbolic.values import Member, Number, Truth

PRELUDE = """
import math
from enum import Enum, Flag
from math import sqrt
from typing import Literal, NamedTuple
from msgspec import Struct
from etcs_proofs import *
from etcs_spec.units import *
from etcs_spec.vocabulary import Mode
"""


@contextmanager
def module_of(source, name="etcs_spec.written_by_a_test"):
    """A module. Under its default name, its functions are merged as those of the specification are."""
    module = sys.modules[name] = ModuleType(name)
    try:
        exec(PRELUDE + textwrap.dedent(source), vars(module))
        yield module
    finally:
        del sys.modules[name]


def proof_of(source, **options):
    """The result for the function `claim` of some source text."""
    with module_of(source) as module:
        return prove(Theorem("claim", (), "", module.claim), **options)


_OPERATORS = {
    "+": operator.add,
    "*": operator.mul,
    "-": lambda first, second=None: -first if second is None else first - second,
    "/": lambda dividend, divisor: dividend / divisor if divisor else math.nan,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "distinct": operator.ne,
    "not": operator.not_,
    "and": lambda *operands: all(operands),
    "or": lambda *operands: any(operands),
    "ite": lambda condition, then, otherwise: then if condition else otherwise,
}


class Point:
    """Evaluates the terms of a run in floats, so that they round as the plain code does."""

    def __init__(self, run, model):
        self._squares = {root: square for square, root in run._roots.items()}
        self._model = model
        self.term = functools.cache(self._term)

    def _term(self, term):
        if term.operands:
            return _OPERATORS[term.head](*map(self.term, term.operands))
        if term in self._squares:
            square = self.term(self._squares[term])
            return math.sqrt(square) if square >= 0 else math.nan
        if term.head.startswith("|"):
            return self._model.get(term.head[2:-1], 0.0 if term.sort == "Real" else False)
        if term.sort == "Bool":
            return term.head == "true"
        numerator, denominator = map(int, re.findall(r"(\d+)\.0", term.head))
        return (-numerator if "-" in term.head else numerator) / denominator

    def holds(self, terms):
        return all(map(self.term, terms))

    def agrees(self, symbolic, plain):
        if isinstance(symbolic, Member):
            return [member for member, guard in symbolic.guards.items() if self.term(guard)] == [plain]
        if isinstance(symbolic, Number | Truth):
            symbolic = self.term(symbolic.term)
        if isinstance(plain, float):
            return symbolic == plain or math.isclose(symbolic, plain, rel_tol=1e-9, abs_tol=1e-9)
        if not isinstance(plain, Struct | tuple | list | dict):
            return symbolic == plain
        parts = _parts(symbolic), _parts(plain)
        alike = type(symbolic) is type(plain) and len(parts[0]) == len(parts[1])
        return alike and all(map(self.agrees, *parts))


def _parts(value):
    if isinstance(value, dict):
        return list(value.items())
    return structs.astuple(value) if isinstance(value, Struct) else value
