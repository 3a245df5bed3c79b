"""Terms over reals and booleans, and their text in SMT-LIB. Equal terms are one object."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Final
from weakref import WeakValueDictionary

REAL: Final = "Real"
BOOL: Final = "Bool"


class Term:
    """An operator of SMT-LIB with its operands; or, without any, a constant or a quoted name."""

    __slots__ = ("__weakref__", "head", "operands", "sort")

    def __init__(self, sort: str, head: str, operands: tuple["Term", ...]) -> None:
        self.sort, self.head, self.operands = sort, head, operands


_MADE: WeakValueDictionary[tuple[object, ...], Term] = WeakValueDictionary()


def term(sort: str, head: str, *operands: Term) -> Term:
    """The one term of this form."""
    key = sort, head, operands
    made = _MADE.get(key)
    if made is None:
        made = _MADE[key] = Term(*key)
    return made


TRUE: Final = term(BOOL, "true")
FALSE: Final = term(BOOL, "false")


def unknown(sort: str, name: str) -> Term:
    """A free variable. The `$` keeps it apart from SMT-LIB's own words and from the names of a `let`."""
    return term(sort, f"|${name}|")


def constant(value: Fraction) -> Term:
    """An exact number."""
    size = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)"
    return term(REAL, size if value >= 0 else f"(- {size})")


ZERO: Final = constant(Fraction(0))


def not_(operand: Term) -> Term:
    """Negation."""
    if operand in (TRUE, FALSE):
        return FALSE if operand is TRUE else TRUE
    return operand.operands[0] if operand.head == "not" else term(BOOL, "not", operand)


def _junction(head: str, neutral: Term, operands: Iterable[Term]) -> Term:
    open_ = [operand for operand in dict.fromkeys(operands) if operand is not neutral]
    if not_(neutral) in open_:
        return not_(neutral)
    return neutral if not open_ else open_[0] if len(open_) == 1 else term(BOOL, head, *open_)


def and_(operands: Iterable[Term]) -> Term:
    """Conjunction."""
    return _junction("and", TRUE, operands)


def or_(operands: Iterable[Term]) -> Term:
    """Disjunction."""
    return _junction("or", FALSE, operands)


def ite(condition: Term, then: Term, otherwise: Term) -> Term:
    """If, then, else."""
    if then is otherwise or condition in (TRUE, FALSE):
        return otherwise if condition is FALSE else then
    if (then, otherwise) == (TRUE, FALSE):
        return condition
    return term(then.sort, "ite", condition, then, otherwise)


def subterms(terms: Iterable[Term]) -> Iterator[Term]:
    """Each term under these, once, and after its operands."""
    seen: set[Term] = set()
    stack = [(each, False) for each in terms]
    while stack:
        each, opened = stack.pop()
        if opened:
            yield each
        elif each not in seen:
            seen.add(each)
            stack += [(each, True), *((operand, False) for operand in each.operands)]


def smtlib(assertions: Sequence[Term]) -> str:
    """A script that declares and asserts. Each compound term is written once, under a `let`."""
    whole = and_(assertions)
    declarations: list[str] = []
    bindings: list[str] = []
    names: dict[Term, str] = {}
    for each in subterms([whole]):
        names[each] = f"t{len(bindings)}" if each.operands else each.head
        if each.operands:
            operands = " ".join([names[operand] for operand in each.operands])
            bindings.append(f"(let (({names[each]} ({each.head} {operands})))")
        elif each.head.startswith("|"):
            declarations.append(f"(declare-const {each.head} {each.sort})")
    return "\n".join([*declarations, "(assert", *bindings, names[whole] + ")" * (len(bindings) + 1), ""])
