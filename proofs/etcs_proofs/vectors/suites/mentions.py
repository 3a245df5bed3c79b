"""The numbers, words and packets that the code of a rule names, which are the likely ones to matter."""

import inspect
import math
from collections.abc import Iterator
from functools import cache
from types import CodeType
from typing import Any, NamedTuple

from etcs_model.codec.frame import HEADERS
from etcs_spec.language.layout import Field, Layout
from etcs_spec.language.versions import CURRENT, OLDER, Language
from etcs_spec.notation import Table

_DEPTH = 3
"""Of calls."""
_CATALOGUE = 100
"""A dictionary with more keys than this, such as that of all variables, says nothing of one rule."""
_COUNTER = 2**16
"""A larger number may be the turn of a counter, whose half matters too."""
_MOSTLY = 12
"""How much more often a layout that fits is drawn than any other."""
_IN_MOST_PACKETS = {"NID_PACKET", "Q_DIR", "L_PACKET", "Q_SCALE", "N_ITER", "NID_MESSAGE"}


class Mentions(NamedTuple):
    """What a rule and the functions that it calls name. A layout that fits better stands more often."""

    whole_numbers: tuple[int, ...]
    numbers: list[float]
    words: list[str]
    names: set[str]
    """The words, and the names of attributes and locals."""
    headers: list[tuple[Language, Layout]]
    packets: list[tuple[Language, Layout]]


class _Name(str):
    """An identifier, unlike a string that the code holds."""


def _constants(value: Any, space: dict[str, Any], depth: int, seen: set[int]) -> Iterator[Any]:
    parts: list[Any] = []
    if type(value) in (int, float, str):
        yield value
    elif isinstance(value, CodeType):
        yield from map(_Name, (*value.co_names, *value.co_varnames))
        parts = [*value.co_consts, *(space[name] for name in value.co_names if name in space)]
    elif inspect.isfunction(value) and value.__module__.startswith("etcs_spec."):
        if depth and id(value) not in seen and not value.__module__.startswith("etcs_spec.notation"):
            seen.add(id(value))
            yield from _constants(value.__code__, value.__globals__, depth - 1, seen)
    elif isinstance(value, Table):
        parts = list(value.rows) if depth == _DEPTH - 1 else []
    elif type(value) is dict and len(value) <= _CATALOGUE:
        parts = [*value, *value.values()]
    elif type(value) in (tuple, frozenset):
        parts = list(value)
    for part in parts:
        yield from _constants(part, space, depth, seen)


def _names(fields: tuple[Field, ...]) -> set[str]:
    return {name for field in fields for name in (field.name, *_names(field.body or ()))}


@cache
def _layouts(language: Language) -> list[tuple[Layout, set[str]]]:
    groups = (HEADERS, language.messages, language.track_packets, language.train_packets)
    found = (layout for group in groups for layout in group.values() if len(layout.fields) > 1)
    return [(layout, _names(layout.fields)) for layout in found]


def _fitting(named: set[Any], languages: list[Language], *, packets: bool) -> list[tuple[Language, Layout]]:
    scores = [
        (
            (language, layout),
            len(names & named - _IN_MOST_PACKETS) + (layout.number in named) * (len(named) > 1),
        )
        for language in languages
        for layout, names in _layouts(language)
        if ("NID_PACKET" in names) == packets
    ]
    fitting = [each for each, score in scores for _ in range(min(score, 5) ** 2)]
    repeats = 1 + _MOSTLY * len(scores) // max(len(fitting), 1)
    return fitting * repeats + [each for each, _ in scores]


def mentions(rule: Any) -> Mentions:
    """Those of one rule."""
    named = list(_constants(rule, {}, _DEPTH, set()))
    whole = {each for each in named if type(each) is int}
    whole |= {int(each) for each in named if type(each) is str and each.isdecimal()}
    whole |= {each // 2 for each in whole if each > _COUNTER}
    languages = [CURRENT, OLDER] if rule.__module__.startswith("etcs_spec.language") else [CURRENT]
    return Mentions(
        whole_numbers=tuple(sorted({-1, 0, 1, 2, 3, *(each + by for each in whole for by in (-1, 0, 1))})),
        numbers=sorted({0.0, *(float(n) for n in named if not isinstance(n, str) and math.isfinite(n))}),
        words=sorted(
            {
                "",
                " ",
                "1\t",
                "1234",
                *("x" * (n + by) for n in whole if 3 < n < 40 for by in (0, 1)),
                *(each for each in named if type(each) is str and " " not in each),
            }
        ),
        names={each for each in named if isinstance(each, str)},
        headers=_fitting(set(named), languages, packets=False),
        packets=_fitting(set(named), languages, packets=True),
    )
