"""Follows a call of a rule: the branches that it takes, and how its comparisons come out."""

import operator
import sys
from collections.abc import Callable, Hashable, Iterator
from functools import cache
from itertools import pairwise
from types import FrameType
from typing import Any, NamedTuple

from etcs_proofs.vectors.subjects import on_board

_ENDLESS = 40_000
"""A call that takes more steps than this is in a loop, on arguments that make no sense."""

_comparisons: set[Hashable] = set()
"""How each comparison of the call under way came out: below, equal or above."""


class Watched(float):
    """A number that notes its comparisons. Sums and differences are watched in turn."""

    __slots__ = ()


def _comparing(compare: Callable[[float, float], bool]) -> Callable[[float, float], bool]:
    def noted(one: float, other: float) -> bool:
        if (frame := sys._getframe(1)).f_trace_opcodes:
            _comparisons.add(
                (id(frame.f_code), frame.f_lasti, float(one) == other, float(one) < float(other))
            )
        return compare(float(one), float(other))

    return noted


def _adding(add: Callable[[float, float], float]) -> Callable[[float, float], float]:
    return lambda one, other: Watched(add(one, other))


for _name in ("lt", "le", "gt", "ge"):
    setattr(Watched, f"__{_name}__", _comparing(getattr(operator, _name)))
for _name in ("add", "sub", "radd", "rsub"):
    setattr(Watched, f"__{_name}__", _adding(getattr(float, f"__{_name}__")))


@cache
def _codes_of_rules() -> set[int]:
    return {id(getattr(item.subject, "__code__", None)) for item in on_board().values()}


class Path(NamedTuple):
    """The way of one call through one function, and whether its answer was none, false, true or zero."""

    code: int
    moves: frozenset[tuple[int, int]]
    answer: object

    def branches(self) -> set[Hashable]:
        """Each move and the answer, on its own."""
        return {(self.code, self.answer), *((self.code, *move) for move in self.moves)}


class Run:
    """Follows one call through a rule and its helpers. Other rules have vectors of their own."""

    def __init__(self, rule: Any) -> None:
        self._rule, self._own, self._others = rule, id(rule.__code__), _codes_of_rules()
        self.steps = 0
        self.paths: set[Path] = set()
        self.comparisons: set[Hashable] = set()

    def _count(self, *_: object) -> Any:
        self.steps += 1
        if self.steps > _ENDLESS:
            raise TimeoutError
        return self._count

    def _enter(self, frame: FrameType, *_: object) -> Any:
        if "etcs_spec" not in frame.f_code.co_filename:
            return None
        code, caller = id(frame.f_code), frame.f_back
        if code != self._own and (code in self._others or not (caller and caller.f_trace_opcodes)):
            return self._count()
        frame.f_trace_opcodes, frame.f_trace_lines = True, False
        places: list[int] = []

        def follow(frame: FrameType, event: str, value: Any) -> Any:
            places.append(frame.f_lasti)
            if event == "return":
                self.steps += len(places)
                answer = value if value is None or type(value) is bool else "zero" if value == 0 else ""
                self.paths.add(Path(code, frozenset(pairwise(places)), answer))
            elif len(places) > _ENDLESS:
                raise TimeoutError
            return follow

        return follow

    def result(self, arguments: dict[str, Any]) -> Any:
        """Call the rule. Raises `TimeoutError` if it does not end."""
        tracer = sys.gettrace()
        _comparisons.clear()
        sys.settrace(self._enter)
        try:
            value = self._rule(**arguments)
            value = list(value) if isinstance(value, Iterator) else value
        finally:
            sys.settrace(tracer)
        self.comparisons = set(_comparisons)
        return value


def is_defined(rule: Any, arguments: dict[str, Any]) -> bool:
    """Whether a rule comes to a result."""
    try:
        Run(rule).result(arguments)
    except Exception:
        return False
    return True
