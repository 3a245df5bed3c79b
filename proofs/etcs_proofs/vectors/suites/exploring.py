"""Tries a rule on drawn arguments, and keeps those that take it a new way.

It serves where the solver cannot: rules over packets and profiles, and rules with too many paths. Each
draw is fresh, or an earlier one with a choice or two changed. Every limit is a count and never a time.
"""

import re
from collections.abc import Hashable, Iterable
from functools import cache
from random import Random
from typing import Any, NamedTuple

from etcs_proofs.vectors.suites.drawing import Draw
from etcs_proofs.vectors.suites.following import Path, Run, Watched
from etcs_proofs.vectors.suites.mentions import mentions

_MOST_DRAWS, _PATIENCE, _MOST_WORK = 2500, 200, 500_000
"""Drawing ends after so many draws, so many without news, or so many instructions and choices."""
_SWEEPING_WORK = 500_000
_FEW_DRAWS, _OVERHEAD = 20, 100
_LAST_NAME = re.compile(r"[A-Za-z]\w+|^")
_INDEX = re.compile(r"\[\d+\]|#\d+")
_MOST_KEPT, _FEWEST_KEPT = 200, 6


class _Try(NamedTuple):
    draw: Draw
    arguments: dict[str, Any]
    result: Any
    paths: frozenset[Path]
    branches: set[Hashable]
    shows: set[Hashable]
    """What it shows together with others: that one choice alone changes the result."""


@cache
def _general(place: str) -> str:
    return _INDEX.sub("", place)


@cache
def _last_name(place: str) -> str:
    return str(_LAST_NAME.findall(place)[-1])


class _Search:
    """The tries of one rule that have brought news."""

    def __init__(self, rule: Any, chance: Random) -> None:
        self._rule, self._chance, self._named = rule, chance, mentions(rule)
        self._seen: set[Hashable] = set()
        self._work = 0
        self._parents: list[tuple[_Try, list[str]]] = []
        """The tries that took a new way, each with its telling places."""
        self._unswept: dict[str, list[tuple[_Try, str]]] = {}
        """The telling places of those tries, by their names without indices."""
        self.kept: dict[int, _Try] = {}

    def _tells(self, place: str) -> bool:
        """Whether the code names a place. Changing another one seldom changes anything."""
        return place.endswith("[]") or _last_name(place) in self._named.names

    def _try(self, draw: Draw) -> _Try | None:
        run = Run(self._rule)
        try:
            arguments = draw.arguments(self._rule)
            result = run.result(arguments)
        except Exception:
            return None
        finally:
            self._work += run.steps + 10 * draw.work + _OVERHEAD
        branches = run.comparisons.union(*(path.branches() for path in run.paths))
        return _Try(draw, arguments, result, frozenset(run.paths), branches, set())

    def _take(self, made: _Try) -> bool:
        """Keep a try that goes a new way or has a new place. Whether it has a new branch."""
        is_new = not made.branches <= self._seen
        telling = list(filter(self._tells, made.draw.choices))
        places = {_general(place): place for place in telling}
        if (
            is_new
            or len(self._parents) < _FEWEST_KEPT
            or not (made.paths <= self._seen and places.keys() <= self._unswept.keys())
        ):
            self._parents.append((made, telling))
            for general, place in places.items():
                self._unswept.setdefault(general, []).append((made, place))
            self._seen.update(made.branches, made.paths)
            self.kept[id(made)] = made
        return is_new

    def _note(self, lesson: Hashable, tries: Iterable[_Try]) -> None:
        """Keep the first tries that show something together."""
        if lesson not in self._seen:
            self._seen.add(lesson)
            for n, each in enumerate(tries):
                each.shows.add((lesson, n))
                self.kept[id(each)] = each

    def _compare(self, place: str, one: _Try, other: _Try) -> None:
        """Two that differ in one choice and in their result show each branch at which they part."""
        if one.result != other.result:
            for lesson in (_general(place), *(one.branches ^ other.branches)):
                self._note(("decides", lesson), (one, other))

    def _drawn(self) -> _Try | None:
        chance = self._chance
        if not self._parents or chance.random() > 0.7:
            return self._try(Draw(self._named, chance, Watched))
        parent, telling = chance.choice(self._parents)
        places = telling if telling and chance.random() < 0.85 else list(parent.draw.choices)
        changed = chance.sample(places, min(len(places), chance.choice((1, 1, 2, 4))))
        made = self._try(parent.draw.varied(changed))
        if made and len(changed) == 1:
            self._compare(changed[0], parent, made)
        return made

    def draw(self, most: int) -> None:
        """Change choices at random."""
        news_at, limit = 0, self._work + _MOST_WORK
        for count in range(most):
            if self._work > limit or count > _PATIENCE + 2 * news_at:
                return
            if (made := self._drawn()) and self._take(made):
                news_at = count

    def _sweep(self, parent: _Try, place: str) -> None:
        tries = [made for draw in parent.draw.swept(place) if (made := self._try(draw))]
        for made in tries:
            self._take(made)
            self._compare(place, parent, made)
        ways = [made.paths for made in tries]
        if parent.draw.is_member(place) and any(made.result != parent.result for made in tries):
            self._note((_general(place), *map(ways.index, ways)), tries)

    def sweep(self) -> None:
        """Try every option of a choice, such as each mode, while the others stand. The places take turns."""
        limit = self._work + _SWEEPING_WORK
        while turn := [waiting for waiting in self._unswept.values() if waiting]:
            for waiting in self._chance.sample(turn, len(turn)):
                if self._work > limit:
                    return
                self._sweep(*waiting.pop(self._chance.randrange(len(waiting))))


def explored(rule: Any, chance: Random, *, briefly: bool) -> list[dict[str, Any]]:
    """Arguments that take each branch that was found, then those that show a choice deciding, then paths."""
    search = _Search(rule, chance)
    search.draw(_FEW_DRAWS if briefly else _MOST_DRAWS)
    search.sweep()
    tries = list(search.kept.values())
    chosen = list(range(min(len(tries), _FEWEST_KEPT)))
    for kind in ("branches", "shows", "paths"):
        features = [getattr(each, kind) for each in tries]
        covered = set[Hashable]().union(*(features[n] for n in chosen))
        while len(chosen) < _MOST_KEPT:
            gains = [len(each - covered) for each in features]
            if not any(gains):
                break
            chosen.append(best := gains.index(max(gains)))
            covered |= features[best]
    return [tries[n].arguments for n in sorted(chosen)]
