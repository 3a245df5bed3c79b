"""The most restrictive speed profile: a fold of `restrict` over all restrictions.

A stretch holds from its start up to, but not at, its end. One of no length holds at its start.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import attrgetter

from msgspec import Struct

from etcs_spec.notation import rule
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.units import UNLIMITED, Metres, Speed

_START = attrgetter("start")


class Restriction(Struct, frozen=True):
    """A speed that the train must keep to while its front end is between `start` and `end`."""

    start: Metres
    end: Metres
    speed: Speed
    from_tsr: bool = False


@rule("3.11.2.4", "3.11.3.1.3", "3.11.4.6", "3.11.5.3", "3.13.7.2")
def restriction(
    start: Metres,
    end: Metres,
    speed: Speed,
    train_length_delay: bool,
    train_length: Metres,
    from_tsr: bool = False,
) -> Restriction:
    """Where the trackside asks for it, a restriction lasts until the rear end has left it."""
    return Restriction(start, end + train_length if train_length_delay else end, speed, from_tsr)


def ceiling(speed: Speed) -> Restriction:
    """A restriction that holds everywhere."""
    return Restriction(-UNLIMITED, UNLIMITED, speed)


def holds_at(start: Metres, end: Metres, location: Metres) -> bool:
    """Whether a location is in a stretch."""
    return location == start or start < location < end


@rule("3.11.2.3", "3.11.5.4", "3.13.7.2")
def restrict(step: SpeedStep, until: Metres, by: Restriction) -> tuple[SpeedStep, ...]:
    """What becomes of a step that ends at `until`: where a lower restriction holds too, that one counts."""
    start = max(step.start, by.start)
    if by.speed >= step.speed or not (
        holds_at(step.start, until, start) and holds_at(by.start, by.end, start)
    ):
        return (step,)
    before = (step,) if step.start < start else ()
    after = (SpeedStep(by.end, step.speed, step.from_tsr),) if by.end < until else ()
    return (*before, SpeedStep(start, by.speed, by.from_tsr), *after)


@rule("3.13.7.2")
def continues(before: SpeedStep, step: SpeedStep, until: Metres) -> bool:
    """A step of some length that changes no speed is part of the one before it."""
    return step.speed == before.speed and step.start < until


def _impose(steps: list[SpeedStep], by: Restriction) -> None:
    # Only the steps that meet the restriction are visited: `restrict` leaves any other as it is.
    first = max(bisect_left(steps, by.start, key=_START) - 1, 0)
    for index in reversed(range(first, bisect_right(steps, by.end, key=_START))):
        until = steps[index + 1].start if index + 1 < len(steps) else UNLIMITED
        steps[index : index + 1] = restrict(steps[index], until, by)


@rule("3.11.1.1", "3.11.2.1", "3.13.7.2")
def most_restrictive(restrictions: Iterable[Restriction]) -> tuple[SpeedStep, ...]:
    """At each location, the lowest speed of all restrictions that hold there."""
    steps = [SpeedStep(-UNLIMITED, UNLIMITED)]
    # Of two equal restrictions that start together, a TSR is the one that the target is due to.
    for each in sorted(restrictions, key=lambda each: (each.start, not each.from_tsr)):
        _impose(steps, each)
    ends = [*(step.start for step in steps[2:]), UNLIMITED]
    later = zip(steps, steps[1:], ends, strict=False)
    return (steps[0], *(step for before, step, until in later if not continues(before, step, until)))
