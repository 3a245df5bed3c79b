"""Step functions of the speed or of the train length."""

from collections.abc import Callable, Iterable

from msgspec import Struct

from etcs_spec.notation import rule
from etcs_spec.units import UNLIMITED, Speed


class Steps(Struct, frozen=True):
    """Each value holds above its start, up to and at the next start. The first start is zero."""

    starts: tuple[float, ...]
    values: tuple[float, ...]


def steps_of(pairs: Iterable[tuple[float, float]]) -> Steps:
    """A step function from (start, value) pairs. A step that a later one starts at or below is void."""
    starts: list[float] = []
    values: list[float] = []
    for start, value in pairs:
        while starts and starts[-1] >= start:
            del starts[-1], values[-1]
        starts.append(start if starts else 0.0)
        values.append(value)
    return Steps(tuple(starts), tuple(values))


@rule(
    "3.13.2.2.3.1.1",
    "3.13.2.2.3.1.4",
    "3.13.2.2.9.2.6",
    "3.13.2.3.7.11",
    "3.13.2.3.7.12",
    "3.13.2.3.7.13",
)
def value_at(steps: Steps, argument: float) -> float:
    """The value of a step function: the lower step holds on a boundary, and the last has no end."""
    found = steps.values[0]
    for start, value in zip(steps.starts, steps.values, strict=True):
        if argument > start:
            found = value
    return found


def combine(formula: Callable[..., float], *functions: Steps) -> Steps:
    """The step function that a formula makes of several."""
    starts: tuple[Speed, ...] = tuple(sorted({start for steps in functions for start in steps.starts}))
    ends = (*starts[1:], UNLIMITED)
    return Steps(starts, tuple(formula(*(value_at(steps, end) for steps in functions)) for end in ends))
