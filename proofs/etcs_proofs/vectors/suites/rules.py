"""Vectors for each rule whose arguments and result are plain values."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple, get_args, get_origin

from msgspec import Struct, structs

from etcs_proofs.solvers import Model
from etcs_proofs.symbolic.paths import Refusal
from etcs_proofs.symbolic.runner import symbolic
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
from etcs_proofs.unknowns import Symbols, Values, arguments
from etcs_proofs.vectors.comparison import mismatch
from etcs_proofs.vectors.format import Step, Vector
from etcs_proofs.vectors.plain import plain_fields
from etcs_proofs.vectors.subjects import function_for
from etcs_proofs.vectors.suites.citing import clauses_of, readings_on
from etcs_proofs.vectors.suites.drawing import RANGES, SENSES
from etcs_proofs.vectors.suites.exploring import explored
from etcs_proofs.vectors.suites.following import is_defined
from etcs_proofs.vectors.suites.witnesses import Search, atoms, is_clear, name_of, sides
from etcs_spec.notation import Item

_MAX_DECISIONS, _MAX_TERMS = 1000, 600
_EFFORT, _DEARER = 48_000, 6
"""Goals times terms, and how much dearer they are where unknowns are multiplied."""
_SMALL = 100
"""With so few terms, each goal is tried."""
_TOLERANCE = 1e-6
_LONGEST_STEP = 12_000
"""In characters."""
_LIMIT = 1e6
"""The solver may leave the ranges in which values are drawn, but not this one."""


class _Sampling:
    """Gives a source some whole numbers, and sequences of up to two items."""

    whole_numbers: Sequence[int]
    one_of: Callable[[str, Sequence[Any]], Any]
    sampled = False

    def sample(self, name: str, kind: Any, quantity: str | None, make: Callable[[str, Any], Any]) -> Any:
        if kind is int and quantity == "Sense":
            return self.one_of(name, SENSES)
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
    low, high = RANGES[quantity]
    return chance.randint(int(8 * low), int(8 * high)) / 8 + (
        high if quantity == "Metres" and "[1]" in name else 0
    )


class _Chosen(_Sampling, Values):
    def __init__(self, whole_numbers: Sequence[int], model: Model) -> None:
        super().__init__(model)
        self.whole_numbers = whole_numbers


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
    size: int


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
    if not parts or (size := sum(1 for _ in subterms([defined, *parts.values()]))) > _MAX_TERMS:
        raise Refusal("too many terms")
    return Outcome(parts, defined, roots, source.quantities, source.sampled, size)


def _bounds(quantities: dict[str, str | None]) -> Iterator[Term]:
    for name, quantity in quantities.items():
        low = 0 if quantity in ("Seconds", "Speed") else -_LIMIT
        yield term(BOOL, ">=", unknown(REAL, name), constant(Fraction(low)))
        yield term(BOOL, "<=", unknown(REAL, name), constant(Fraction(_LIMIT)))


def _is_linear(outcome: Outcome) -> bool:
    products = (each for each in subterms(outcome.parts.values()) if each.head in ("*", "/"))
    return not outcome.roots and all(
        any(not part.operands and name_of(part) is None for part in each.operands) for each in products
    )


def _models(outcome: Outcome, chance: Random) -> Iterator[Model]:
    parts = list(outcome.parts.values())
    search = Search((outcome.defined, *outcome.roots, *_bounds(outcome.quantities)))
    flags = [name for each in subterms(parts) if each.sort == BOOL and (name := name_of(each))]
    goals = [goals for atom in atoms(parts) for goals in sides(atom, parts)]
    most = (_EFFORT if _is_linear(outcome) else _EFFORT // _DEARER) // outcome.size
    for choices in chance.sample(goals, most) if len(goals) > most else goals:
        preferred: Model = {flag: chance.random() < 0.5 for flag in flags if "#" not in flag}
        preferred |= {name: _drawn(name, quantity, chance) for name, quantity in outcome.quantities.items()}
        for goal in choices:
            if (model := search.find(goal, preferred)) is not None and is_clear(parts, model):
                yield model
                break


def _cases(rule: Any, chance: Random) -> Iterator[dict[str, Any]]:
    """The arguments that the solver finds, and drawn ones: many, unless the solver has covered the rule."""
    try:
        outcome = outcome_of(rule)
    except (Refusal, Exception):
        yield from explored(rule, chance, briefly=False)
        return
    for model in _models(outcome, chance):
        with suppress(ValueError):  # A record refuses these values.
            if is_defined(rule, given := arguments(rule, _Chosen(_whole_numbers(rule), model))):
                yield given
    yield from explored(rule, chance, briefly=not outcome.sampled and outcome.size <= _SMALL)


def _steps(subject: str, rule: Any, cases: Iterable[dict[str, Any]]) -> Iterator[Step]:
    for given in cases:
        with suppress(TypeError, ValueError):  # They have no plain form.
            inputs = plain_fields(rule, given)
            step = Step(inputs=inputs, expect=function_for("tables", subject)(inputs))
            if len(repr(step)) <= _LONGEST_STEP:
                yield step


def vectors(subject: str, item: Item, seed: int) -> Iterator[Vector]:
    """The vector of one rule, if some plain arguments give it a result other than false or none."""
    rule: Any = item.subject
    cases = _cases(rule, Random(f"{seed}/{subject}"))
    steps = {repr(step.inputs): step for step in _steps(subject, rule, cases)}
    if any(mismatch(None, step.expect["result"], 0) for step in steps.values()):
        yield Vector(
            id=f"tables/{subject}",
            suite="tables",
            subject=subject,
            clauses=clauses_of(item),
            hunts=f"A condition, limit or formula is wrong in: {item.summary.partition(chr(10))[0]}",
            basis="own",
            readings=readings_on(clauses_of(item), item.module),
            needs=("result",),
            tolerances={"result": _TOLERANCE},
            steps=tuple(steps.values()),
        )
