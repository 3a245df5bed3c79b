"""Inputs in floats that meet a theorem's assumptions: the solver finds a few, and walks lead on from them.

Inputs drawn blindly would hardly ever meet them.
"""

import random
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from etcs_proofs.prover import Problem
from etcs_proofs.replay import Outcome, Replay, replay, with_margins
from etcs_proofs.solvers import Model, solve_with_z3
from etcs_proofs.statements import Theorem
from etcs_proofs.symbolic.terms import BOOL, REAL, Term, constant, subterms, term

_SCALES = (1 / 64, 1.0, 8.0, 128.0)
_SOLVE_S = 1.0


class Move(NamedTuple):
    """A change to one value. The numbers are taken modulo what there is to choose from."""

    which: int
    how: int
    amount: float


def _away_from_zero(terms: tuple[Term, ...]) -> list[Term]:
    numbers = (each for each in subterms(terms) if each.sort == REAL and each.head.startswith("|"))
    return [term(BOOL, "distinct", each, constant(Fraction(0))) for each in numbers]


def starts(claim: Theorem, problem: Problem, paths: int = 4) -> list[Model]:
    """Inputs that meet the assumptions in floats too, on some paths through the statement."""
    found: list[Model] = []
    for terms in random.Random(0).sample(problem.witnesses, len(problem.witnesses)):
        roomy = [*terms, *_away_from_zero(terms)]
        for query in (next(with_margins(roomy)), roomy, terms, *with_margins(terms)):
            model = solve_with_z3(query, _SOLVE_S)
            if isinstance(model, dict) and replay(claim, model).outcome != Outcome.EXCLUDED:
                found.append(model)
                break
            if model is False and query is terms:
                break
        if len(found) == paths:
            break
    return found


def _moved(model: Model, asked: dict[str, int | None], move: Move) -> Model:
    name, cases = list(asked.items())[move.which % len(asked)]
    if cases == 0:
        return model | {name: not model.get(name)}
    if cases is not None:
        return model | {f"{name}#{case}": case == move.how % cases for case in range(cases)}
    numbers = [other for other in asked if asked[other] is None]
    other, way = divmod(move.how, 8)
    # A value equal to another is where `<` and `<=` part.
    value = model.get(numbers[other % len(numbers)], 0.0) if way == 0 else abs(move.amount)
    return model | {name: value if way < 3 else model.get(name, 0.0) + move.amount}


def walk(claim: Theorem, start: Model, moves: Iterable[Move]) -> Iterator[tuple[Model, Replay]]:
    """The start, and each input that a move leads to. One that leaves the assumptions is taken back."""
    model, run = start, replay(claim, start)
    yield model, run
    for move in moves if run.values.asked else ():
        proposed = _moved(model, run.values.asked, move)
        if proposed != model and (tried := replay(claim, proposed)).outcome != Outcome.EXCLUDED:
            model, run = proposed, tried
            yield model, run


def random_moves(chance: random.Random, count: int) -> Iterator[Move]:
    """Moves by amounts that floats hold exactly."""
    for _ in range(count):
        amount = chance.randint(-64, 64) / 16 * chance.choice(_SCALES)
        yield Move(chance.randrange(2**16), chance.randrange(2**16), amount)
