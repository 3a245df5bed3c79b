"""Vectors for each rule whose arguments and result are plain values."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple, get_args, get_origin

from msgspec import Struct, structs

from etcs_proofs.solvers import Model
from etcs_proofs.symbolic.paths import Refusal
from etcs_proofs.symbolic.runner import symbolic
from etcs_proofs.symbolic.screening import time_limit
from etcs_proofs.symbolic.terms import (
    BOOL,
    REAL,
    Term,
    and_,
    constant,
    ite,
    not_,
    or_,
    subterms,
    term,
    unknown,
)
from etcs_proofs.symbolic.values import Member, Number, Truth, number_term, truth_term
from etcs_proofs.unknowns import Source, Symbols, Values, arguments
from etcs_proofs.vectors.format import Step, Vector
from etcs_proofs.vectors.plain import plain_fields
from etcs_proofs.vectors.subjects import function_for
from etcs_proofs.vectors.suites.citing import clauses_of, readings_on
from etcs_proofs.vectors.suites.witnesses import Search, atoms, is_clear, name_of, sides
from etcs_spec.notation import Item

_MAX_DECISIONS, _MAX_TERMS, _MAX_GOALS = 3000, 1500, 160
_DRAWS, _DRAWS_WITHOUT_SOLVER = 6, 40
_ENDLESS_S = 0.25
"""A call takes microseconds, unless arguments that make no sense keep it in a loop."""
_TOLERANCE = 1e-6
_RANGES = {
    "Speed": (0, 80),
    "Seconds": (0, 30),
    "Acceleration": (0.125, 1.5),
    "PerMille": (-30, 30),
    "Metres": (0, 3000),
    None: (0, 2),
}
"""Where values are drawn. The solver may leave these ranges, but no time goes below 0."""
_LIMIT = 1e6


class _Sampling:
    """Gives a source some whole numbers, and sequences of up to two items."""

    whole_numbers: Sequence[int]
    one_of: Callable[[str, Sequence[Any]], Any]
    sampled = False

    def sample(self, name: str, kind: Any, make: Callable[[str, Any], Any]) -> Any:
        self.sampled = True
        if kind is int:
            return self.one_of(name, self.whole_numbers)
        if get_origin(kind) not in (tuple, Sequence, Iterable):
            raise Refusal(f"{name}, which has no plain form")
        return tuple(
            make(f"{name}[{n}]", get_args(kind)[0]) for n in range(self.one_of(f"{name}[]", (1, 2, 0)))
        )


class _Unknowns(_Sampling, Symbols):
    def __init__(self, whole_numbers: Sequence[int]) -> None:
        self.whole_numbers, self.quantities = whole_numbers, dict[str, str | None]()

    def number(self, name: str, quantity: str | None) -> Number:
        self.quantities[name] = quantity
        return super().number(name, quantity)


def _drawn(name: str, quantity: str | None, chance: Random) -> float:
    """A multiple of 1/8, which is exact in floats. The second item of a sequence lies beyond the first."""
    low, high = _RANGES[quantity]
    return chance.randint(int(8 * low), int(8 * high)) / 8 + (
        high if quantity == "Metres" and "[1]" in name else 0
    )


class _Chosen(_Sampling, Values):
    """The values of a model or, without one, drawn ones."""

    def __init__(self, whole_numbers: Sequence[int], model: Model | None, chance: Random) -> None:
        super().__init__(model or {})
        self.whole_numbers, self._chance = whole_numbers, chance if model is None else None

    def number(self, name: str, quantity: str | None) -> float:
        return _drawn(name, quantity, self._chance) if self._chance else super().number(name, quantity)

    def flag(self, name: str) -> bool:
        return self._chance.random() < 0.5 if self._chance else super().flag(name)

    def one_of(self, name: str, cases: Sequence[Any]) -> Any:
        return self._chance.choice(cases) if self._chance else super().one_of(name, cases)


def _whole_numbers(rule: Any) -> list[int]:
    """Those that the rule names, each with the next."""
    constants = [
        part for each in rule.__code__.co_consts for part in (each if type(each) is tuple else [each])
    ]
    named = [each for each in constants if type(each) is int]
    return sorted({0, 1, 2, 3, *named, *(each + 1 for each in named)})


def _leaves(value: Any, path: str = "") -> Iterator[tuple[str, Term]]:
    """A result as named terms."""
    if isinstance(value, bool | Truth):
        yield f"{path}?", truth_term(value)
    elif isinstance(value, Number) or (type(value) is float and value - value == 0):
        yield f"{path}:", number_term(value)
    elif isinstance(value, Member):
        yield from ((f"{path}={member!r}", guard) for member, guard in value.guards.items())
    elif isinstance(value, Struct | tuple | list):
        yield f"{path}={type(value).__name__}", truth_term(True)
        for n, part in enumerate(structs.astuple(value) if isinstance(value, Struct) else value):
            yield from _leaves(part, f"{path}.{n}")
    else:
        yield f"{path}={value!r}", truth_term(True)


class Outcome(NamedTuple):
    """What a rule gives, as terms over its arguments."""

    parts: dict[str, Term]
    defined: Term
    """That it gives a result at all."""
    roots: tuple[Term, ...]
    quantities: dict[str, str | None]
    sampled: bool
    """Whether some arguments range over a few values only."""


def outcome_of(rule: Any) -> Outcome:
    """Run a rule on symbols. Raises `Refusal` if it cannot be, or is too large."""
    source, decisions = _Unknowns(_whole_numbers(rule)), iter(range(_MAX_DECISIONS))

    def result() -> list[tuple[str, Term]]:
        value = rule(**arguments(rule, source))
        return list(_leaves(tuple(value) if isinstance(value, Iterator) else value))

    with symbolic(rule) as (run, _):
        decide = run.decide

        def counted(condition: Term, excludes: Iterable[Term] = ()) -> bool:
            if next(decisions, None) is None:
                raise Refusal("too many paths")
            return decide(condition, excludes)

        run.decide = counted  # type: ignore[method-assign]
        ends, obligations = run.explore(result)
    parts: dict[str, Term] = {}
    for path, leaves in ends:
        for name, leaf in leaves:
            nothing = number_term(0.0) if leaf.sort == REAL else truth_term(False)
            parts[name] = ite(and_(path), leaf, parts.get(name, nothing))
    defined = not_(or_(and_(each.terms) for each in obligations))
    roots = run.with_roots((defined, *parts.values()))[1 + len(parts) :]
    if not parts or sum(1 for _ in subterms([defined, *parts.values()])) > _MAX_TERMS:
        raise Refusal("too many terms")
    return Outcome(parts, defined, roots, source.quantities, source.sampled)


def _bounds(quantities: dict[str, str | None]) -> Iterator[Term]:
    for name, quantity in quantities.items():
        low = 0 if quantity in ("Seconds", "Speed") else -_LIMIT
        yield term(BOOL, ">=", unknown(REAL, name), constant(Fraction(low)))
        yield term(BOOL, "<=", unknown(REAL, name), constant(Fraction(_LIMIT)))


def _models(outcome: Outcome, chance: Random) -> Iterator[Model]:
    parts = list(outcome.parts.values())
    search = Search((outcome.defined, *outcome.roots, *_bounds(outcome.quantities)))
    flags = [name for each in subterms(parts) if each.sort == BOOL and (name := name_of(each))]
    goals = [goals for atom in atoms(parts) for goals in sides(atom, parts)]
    for choices in chance.sample(goals, _MAX_GOALS) if len(goals) > _MAX_GOALS else goals:
        preferred: Model = {flag: chance.random() < 0.5 for flag in flags if "#" not in flag}
        preferred |= {name: _drawn(name, quantity, chance) for name, quantity in outcome.quantities.items()}
        for goal in choices:
            if (model := search.find(goal, preferred)) is not None and is_clear(parts, model):
                yield model
                break


def _step(subject: str, rule: Any, source: Source) -> Step | None:
    """None where the rule is not defined for these arguments, or its result is not plain."""
    try:
        inputs = plain_fields(rule, arguments(rule, source))
        with time_limit(_ENDLESS_S):
            expect = function_for("tables", subject)(inputs)
    except (Exception, Refusal):
        return None
    return Step(inputs=inputs, expect=expect)


def vectors(subject: str, item: Item, seed: int) -> Iterator[Vector]:
    """The vector of one rule, if it can have one."""
    rule: Any = item.subject
    chance, whole_numbers = Random(f"{seed}/{subject}"), _whole_numbers(rule)
    try:
        models: list[Model | None] = [*_models(outcome_of(rule), chance), *[None] * _DRAWS]
        hunts = f"A condition, limit or formula is wrong in: {item.summary.partition(chr(10))[0]}"
    except (Refusal, NameError):
        models = [None] * _DRAWS_WITHOUT_SOLVER
        hunts = f"On drawn inputs, the result is wrong of: {item.summary.partition(chr(10))[0]}"
    found = (_step(subject, rule, _Chosen(whole_numbers, model, chance)) for model in models)
    if steps := {repr(step.inputs): step for step in found if step}:
        yield Vector(
            id=f"tables/{subject}",
            suite="tables",
            subject=subject,
            clauses=clauses_of(item),
            hunts=hunts,
            basis="own",
            freedom=readings_on(clauses_of(item), item.module),
            needs=("result",),
            tolerances={"result": _TOLERANCE},
            steps=tuple(steps.values()),
        )
