"""Follows both sides wherever Python asks a symbol for its truth, by running the code again."""

from collections.abc import Callable, Hashable, Iterable
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeAlias

from etcs_proofs.symbolic.terms import (
    BOOL,
    FALSE,
    REAL,
    TRUE,
    ZERO,
    Term,
    and_,
    not_,
    or_,
    subterms,
    term,
    unknown,
)

MAX_DECISIONS = 400
MAX_PATHS = 50_000
_UNREPEATABLE = "code that does not do the same when it is run again"


class Refusal(BaseException):
    """The code does something that the runner cannot model. No `except Exception` swallows this."""


class DeadEnd(BaseException):
    """This path goes no further: an assumption excludes it, or an obligation covers it."""


class Obligation(NamedTuple):
    """Something that must be impossible: all of `terms` at once."""

    what: str
    terms: tuple[Term, ...]


class Exploration(NamedTuple):
    """All paths through a call, whatever its caller has decided."""

    ends: list[tuple[list[Term], Any]]
    """The conditions that lead to each result."""
    obligations: list[Obligation]
    """The divisions, roots and exceptions that must be shown harmless."""


_Script: TypeAlias = list[tuple[Term, bool]]
"""The conditions that a path asks about, in order, and the answers."""


class _Frame:
    """One path through one call: what it has decided, and which other paths branch off it."""

    def __init__(self, script: _Script, obligations: dict[tuple[Term, ...], Obligation]) -> None:
        self.script = script
        self.taken = 0
        self.terms: list[Term] = []
        self.known = {TRUE: True, FALSE: False}
        self.branches: list[_Script] = []
        self.obligations = obligations


class Run:
    """One symbolic run, with the stack of calls that are being explored."""

    def __init__(self) -> None:
        self._frames: list[_Frame] = []
        self._roots: dict[Term, Term] = {}
        """By what is under them."""
        self.calls: dict[Hashable, Any] = {}
        """What calls with immutable arguments have come to."""

    def decide(self, condition: Term, excludes: Iterable[Term] = ()) -> bool:
        """Go on with one truth value, and come back for the other. If true, it `excludes` these others."""
        frame = self._frames[-1]
        if (known := frame.known.get(condition)) is not None:
            return known
        if frame.taken == len(frame.script):
            if frame.taken >= MAX_DECISIONS:
                raise Refusal(f"more than {MAX_DECISIONS} decisions on one path: write the loop as a fold")
            frame.branches.append([*frame.script, (condition, False)])
            frame.script.append((condition, True))
        asked, truth = frame.script[frame.taken]
        if asked is not condition:
            raise Refusal(_UNREPEATABLE)
        frame.taken += 1
        frame.terms.append(condition if truth else not_(condition))
        if truth:
            frame.known.update((other, False) for other in excludes if other not in frame.known)
        frame.known[condition], frame.known[not_(condition)] = truth, not truth
        return truth

    def assume(self, condition: Term) -> None:
        """Go on only where a condition holds. Only the outermost call may: inner ones are merged."""
        if len(self._frames) != 1:
            raise Refusal("an assumption inside a rule")
        if condition is FALSE:
            raise DeadEnd
        self._frames[0].terms.append(condition)

    def forbid(self, what: str, *conditions: Term) -> None:
        """Leave it to be proved that these conditions cannot hold here."""
        frame = self._frames[-1]
        if all(frame.known.get(condition, True) for condition in conditions):
            here = (*frame.terms, *conditions)
            frame.obligations.setdefault(here, Obligation(what, here))

    def root(self, square: Term) -> Term:
        """The square root of a term, which must not be negative."""
        self.forbid("the root of a negative number", term(BOOL, "<", square, ZERO))
        return self._roots.setdefault(square, unknown(REAL, f"root!{len(self._roots)}"))

    def with_roots(self, terms: tuple[Term, ...]) -> tuple[Term, ...]:
        """Some terms, with a definition of each root in them. Some value of a root always meets it."""
        mentioned = set(subterms(terms)) if self._roots else set()
        for square, root in reversed(self._roots.items()):
            if root in mentioned:
                is_root = term(BOOL, ">=", root, ZERO), term(BOOL, "=", term(REAL, "*", root, root), square)
                terms = (*terms, or_((term(BOOL, "<", square, ZERO), and_(is_root))))
                mentioned.update(subterms([square]))
        return terms

    def explore(self, call: Callable[[], Any]) -> Exploration:
        """Run a call once for each of its paths."""
        obligations: dict[tuple[Term, ...], Obligation] = {}
        ends: list[tuple[list[Term], Any]] = []
        scripts: list[_Script] = [[]]
        for _ in range(MAX_PATHS):
            if not scripts:
                return Exploration(ends, list(obligations.values()))
            frame = _Frame(scripts.pop(), obligations)
            self._frames.append(frame)
            try:
                ends.append((frame.terms, call()))
            except DeadEnd:
                pass
            except Exception as error:
                self.forbid(f"{type(error).__name__}: {error}")
            finally:
                self._frames.pop()
            if frame.taken < len(frame.script):
                raise Refusal(_UNREPEATABLE)
            scripts += frame.branches
        raise Refusal(f"more than {MAX_PATHS} paths")


CURRENT: ContextVar[Run] = ContextVar("run")
