"""Tries a rule on drawn arguments, and keeps those that take it a new way.

It serves where the solver cannot: rules over packets and profiles, and rules with too many paths. Each
draw is fresh, or an earlier one with a choice or two changed. Every limit is a count and never a time.
"""

import operator
import re
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cache
from itertools import pairwise
from random import Random
from types import FrameType
from typing import Any, NamedTuple

from etcs_proofs.vectors.subjects import on_board
from etcs_proofs.vectors.suites.drawing import Draw
from etcs_proofs.vectors.suites.mentions import mentions

_MOST_DRAWS, _PATIENCE, _MOST_WORK = 2500, 200, 500_000
"""The search ends after so many draws, so many without news, or so many instructions and choices."""
_FEW_DRAWS, _OVERHEAD = 20, 100
_LAST_NAME = re.compile(r"[A-Za-z]\w+|^")
_ENDLESS = 40_000
"""A call that takes more steps than this is in a loop, on arguments that make no sense."""
_MOST_KEPT, _FEWEST_KEPT = 80, 6

_comparisons: set[Hashable] = set()
"""How each comparison of the call under way came out: below, equal or above."""


class _Watched(float):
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
    return lambda one, other: _Watched(add(one, other))


for _name in ("lt", "le", "gt", "ge"):
    setattr(_Watched, f"__{_name}__", _comparing(getattr(operator, _name)))
for _name in ("add", "sub", "radd", "rsub"):
    setattr(_Watched, f"__{_name}__", _adding(getattr(float, f"__{_name}__")))


@cache
def _codes_of_rules() -> set[int]:
    return {id(getattr(item.subject, "__code__", None)) for item in on_board().values()}


class _Path(NamedTuple):
    """The way of one call through one function, and whether its answer was none, false, true or zero."""

    code: int
    moves: frozenset[tuple[int, int]]
    answer: object

    def branches(self) -> set[Hashable]:
        return {(self.code, self.answer), *((self.code, *move) for move in self.moves)}


class _Run:
    """Follows one call through a rule and its helpers. Other rules have vectors of their own."""

    def __init__(self, rule: Any) -> None:
        self._own, self._others = id(rule.__code__), _codes_of_rules()
        self.steps = 0
        self.paths: set[_Path] = set()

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
                self.paths.add(_Path(code, frozenset(pairwise(places)), answer))
            elif len(places) > _ENDLESS:
                raise TimeoutError
            return follow

        return follow

    def result(self, rule: Any, arguments: dict[str, Any]) -> Any:
        tracer = sys.gettrace()
        _comparisons.clear()
        sys.settrace(self._enter)
        try:
            value = rule(**arguments)
            value = list(value) if isinstance(value, Iterator) else value
        finally:
            sys.settrace(tracer)
        return value


class _Try(NamedTuple):
    draw: Draw
    telling: list[str]
    arguments: dict[str, Any]
    result: Any
    branches: set[Hashable]
    paths: set[_Path]


def is_defined(rule: Any, arguments: dict[str, Any]) -> bool:
    """Whether a rule comes to a result."""
    try:
        _Run(rule).result(rule, arguments)
    except Exception:
        return False
    return True


def _telling(choices: Iterable[str], names: set[str]) -> list[str]:
    """The places that the code names. Changing another one seldom changes anything."""
    found = [place for place in choices if _LAST_NAME.findall(place)[-1] in names or place.endswith("[]")]
    return found or list(choices)


def _to_change(parent: _Try, chance: Random) -> list[str]:
    places = parent.telling if chance.random() < 0.85 else list(parent.draw.choices)
    return chance.sample(places, min(len(places), chance.choice((1, 1, 2, 4))))


def _tries(rule: Any, chance: Random, most: int) -> Iterator[_Try]:
    """Those that bring news, and for each choice a pair in which it alone changes the result."""
    named, kept, seen, work, news_at = mentions(rule), list[_Try](), set[Hashable](), 0, 0
    for count in range(most):
        if work > _MOST_WORK or count > _PATIENCE + 2 * news_at:
            return
        parent = chance.choice(kept) if kept and chance.random() < 0.7 else None
        changed, run = _to_change(parent, chance) if parent else [], _Run(rule)
        draw = parent.draw.varied(changed) if parent else Draw(named, chance, _Watched)
        try:
            arguments = draw.arguments(rule)
            made = _Try(draw, [], arguments, run.result(rule, arguments), set(_comparisons), run.paths)
        except Exception:
            continue
        finally:
            work += run.steps + 10 * draw.work + _OVERHEAD
        if parent and len(changed) == 1 and made.result != parent.result:
            deciding = re.sub(r"\[\d\]|#\d+", "", changed[0])
            if deciding not in seen:
                parent.branches.add((deciding, "before"))
                made.branches.add(deciding)
        if len(kept) < _FEWEST_KEPT or not (made.branches <= seen and made.paths <= seen):
            made.branches.update(*(path.branches() for path in made.paths))
            news_at = news_at if made.branches <= seen else count
            made.telling.extend(_telling(draw.choices, named.names))
            kept.append(made)
            seen.update(made.branches, made.paths)
            yield made


def explored(rule: Any, chance: Random, *, briefly: bool) -> list[dict[str, Any]]:
    """Arguments that take each branch that was found, and then as many paths as there is room for."""
    tries, chosen = list(_tries(rule, chance, _FEW_DRAWS if briefly else _MOST_DRAWS)), list[int]()
    for features in ([each.branches for each in tries], [each.paths for each in tries]):
        covered = set[Hashable]().union(*(features[n] for n in chosen))
        while len(chosen) < _MOST_KEPT:
            gains = [len(each - covered) for each in features]
            if not any(gains):
                break
            chosen.append(best := gains.index(max(gains)))
            covered |= features[best]
    return [tries[n].arguments for n in sorted({*chosen, *range(min(len(tries), _FEWEST_KEPT))})]
