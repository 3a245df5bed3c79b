"""Whether the outputs of a program meet a vector, within its tolerances."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

from etcs_model.scenario.trace.changes import changed, lasting
from etcs_proofs.vectors.format import ANY_OF, Document, Vector, under
from etcs_proofs.vectors.stamps import messages_sent

_ROUNDING = 1e-9
"""The relative error that a fraction may have besides its tolerance."""


class Difference(NamedTuple):
    """An output that is not as expected. `step` counts from 0."""

    step: int
    output: str
    expected: Any
    got: Any


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300


def mismatch(expected: Any, got: Any, tolerance: float, path: str = "") -> tuple[str, Any, Any] | None:
    """The first place at which a value is not as expected, with both values there. Absent counts as false."""
    parts: list[tuple[Any, Any, str]] = []
    if isinstance(expected, dict) and isinstance(expected.get(ANY_OF), list):
        fits = any(mismatch(each, got, tolerance) is None for each in expected[ANY_OF])
    elif isinstance(expected, dict) and isinstance(got, dict):
        fits, parts = True, [(expected.get(key), got.get(key), f"{path}.{key}") for key in expected | got]
    elif isinstance(expected, list) and isinstance(got, list):
        fits = len(expected) == len(got)
        parts = [(*pair, f"{path}[{n}]") for n, pair in enumerate(zip(expected, got, strict=False))]
    elif _is_number(expected) and _is_number(got):
        slack = abs(expected) * _ROUNDING if isinstance(expected, float) else 0
        fits = abs(expected - got) <= tolerance + slack
    elif expected is None or expected is False:
        fits = got is None or got is False
    else:
        fits = type(expected) is type(got) and expected == got
    for one, other, place in parts:
        if found := mismatch(one, other, tolerance, place):
            return found
    return None if fits else (path, expected, got)


def value_at(outputs: Any, path: str) -> Any:
    """An output by its dotted path, or None."""
    for key in path.split("."):
        outputs = outputs.get(key) if isinstance(outputs, dict) else None
    return outputs


def compared(vector: Vector, declared: tuple[str, ...] | None) -> tuple[list[str], list[str]]:
    """The outputs that a vector expects something of: those that are declared, and the others."""
    names = dict.fromkeys(name for step in vector.steps for name in step.expect)
    return [n for n in names if under(n, declared)], [n for n in names if not under(n, declared)]


def first_difference(vector: Vector, answers: Sequence[Document], names: Sequence[str]) -> Difference | None:
    """The earliest step whose answer does not meet the vector in one of these outputs."""
    stretch: list[Document] = []
    before: list[Document] = []
    for index, (step, answer) in enumerate(zip(vector.steps, answers, strict=True)):
        held = (stretch or before or [{}])[-1]
        stretch.append(changed(lasting(held), answer) if vector.suite == "evc" else answer)
        for name in (name for name in step.expect if name in names):
            expected = step.expect[name]
            if vector.suite == "evc" and isinstance(expected, dict) and ANY_OF not in expected:
                found = _unmet(name, expected, before, stretch)
            else:
                found = mismatch(expected, value_at(stretch[-1], name), vector.tolerances.get(name, 0), name)
            if found:
                return Difference(index, *found)
        if step.expect:
            before, stretch = stretch[-1:], []
    return None


def _items(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _unmet(
    name: str, claims: Document, before: list[Document], stretch: list[Document]
) -> tuple[str, Any, Any] | None:
    """The first claim that an output fails, and what was seen. `before` is the cycle before the stretch."""
    now = value_at(stretch[-1], name)
    for claim, listed in claims.items():
        wanted, seen = _items(listed), now
        match claim:
            case "includes" | "excludes":
                holds = all((each in _items(now)) == (claim == "includes") for each in wanted)
            case "any_set":
                holds = any(mismatch(None, value_at(now, str(key)), 0) for key in wanted)
            case "sequence":
                seen = [value for value, _ in groupby(value_at(each, name) for each in (*before, *stretch))]
                holds = seen == wanted
            case "ever_includes":
                items = (item for each in stretch for item in _items(value_at(each, name)))
                seen = [item for item, _ in groupby(items)]
                holds = all(each in seen for each in wanted)
            case "sent" | "unsent":
                seen = [sent.nid_message for each in stretch for sent in messages_sent(each)]
                holds = all(
                    seen.count(n) >= wanted.count(n) if claim == "sent" else n not in seen for n in wanted
                )
            case _:
                holds = False
        if not holds:
            return name, {claim: listed}, seen
    return None
