"""The most restrictive speed profile, and the speed that it gives a train.

`most_restrictive` starts from one step without limit and replaces steps by what `restrict` makes of them.
So what holds of one step and one restriction holds, by induction, of any number of either.
"""

from collections.abc import Sequence
from itertools import pairwise

from etcs_proofs import all_of, any_of, assume, at_most, implies, same, theorem
from etcs_spec.supervision.ceiling import lower_if_within, lowest_speed
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.supervision.targets import mrsp_targets, still_supervised
from etcs_spec.track.mrsp import Restriction, ceiling, continues, most_restrictive, restrict, restriction
from etcs_spec.units import UNLIMITED, Metres, Speed

_ORDERED = "no stretch ends before it starts"


def _covers(start: Metres, end: Metres, location: Metres) -> bool:
    """A stretch holds from its start up to its end, and one of no length at its start."""
    return all_of(start <= location, any_of(location < end, location == start))


def _over(steps: Sequence[SpeedStep], until: Metres, location: Metres) -> list[tuple[bool, Speed]]:
    """The speed of each step, and whether the step covers a location."""
    ends = [*(step.start for step in steps[1:]), until]
    return [(_covers(step.start, end, location), step.speed) for step, end in zip(steps, ends, strict=True)]


def _never_above(speeds: Sequence[tuple[bool, Speed]], limits: Sequence[tuple[bool, Speed]]) -> bool:
    """That each limit that applies has a speed that applies at or under it."""
    return all_of(
        *(
            implies(applies, any_of(*(all_of(holds, at_most(speed, limit)) for holds, speed in speeds)))
            for applies, limit in limits
        )
    )


def _same_lowest(one: Sequence[tuple[bool, Speed]], other: Sequence[tuple[bool, Speed]]) -> bool:
    return all_of(_never_above(one, other), _never_above(other, one))


def _step(start: Metres | None, speed: Speed | None) -> SpeedStep:
    return SpeedStep(-UNLIMITED if start is None else start, UNLIMITED if speed is None else speed)


def _end(location: Metres | None) -> Metres:
    return UNLIMITED if location is None else location


@theorem("3.11.2.3", "3.13.7.2")
def mrsp_is_lowest_restriction(
    start: Metres | None,
    until: Metres | None,
    speed: Speed | None,
    area: tuple[Metres, Metres | None] | None,
    restricted_to: Speed,
    location: Metres,
) -> bool:
    """The step of the induction: a restriction splits a step in order, and leaves at each location the
    lower of the two speeds. So the MRSP is never above a restriction, and always equal to one.
    """
    step, end = _step(start, speed), _end(until)
    by = ceiling(restricted_to) if area is None else Restriction(area[0], _end(area[1]), restricted_to)
    assume(all_of(step.start <= end, by.start <= by.end), _ORDERED)
    pieces = restrict(step, end, by)
    wanted = [(True, step.speed), (_covers(by.start, by.end, location), by.speed)]
    return all_of(
        pieces[0].start == step.start,
        *(one <= other for one, other in pairwise([*(piece.start for piece in pieces), end])),
        implies(_covers(step.start, end, location), _same_lowest(_over(pieces, end, location), wanted)),
    )


@theorem("3.13.7.2")
def restriction_leaves_distant_steps(step: SpeedStep, until: Metres, by: Restriction) -> bool:
    """The loop visits only the steps that a restriction meets; skipping the rest loses nothing."""
    assume(all_of(step.start <= until, by.start <= by.end), _ORDERED)
    assume(any_of(until < by.start, by.end < step.start), "the restriction does not meet the step")
    return restrict(step, until, by) == (step,)


@theorem("3.13.7.2")
def joining_steps_keeps_the_mrsp(before: SpeedStep, step: SpeedStep, until: Metres, location: Metres) -> bool:
    """Dropping a step that continues the one before it changes the speed nowhere."""
    assume(all_of(before.start <= step.start, step.start <= until), _ORDERED)
    kept = (before,) if continues(before, step, until) else (before, step)
    return _same_lowest(_over(kept, until, location), _over((before, step), until, location))


@theorem("3.11.2.1", "3.11.2.3", "3.13.7.2")
def mrsp_of_two_restrictions(
    ssp: tuple[Metres, Metres], v_ssp: Speed, tsr: tuple[Metres, Metres], v_tsr: Speed, location: Metres
) -> bool:
    """Through the loop that the EVC runs, with its sorting and searching: however two restrictions overlap,
    the MRSP is the lowest that holds, and has no limit where none does.
    """
    one, other = Restriction(*ssp, v_ssp), Restriction(*tsr, v_tsr, from_tsr=True)
    assume(all_of(one.start <= one.end, other.start <= other.end), _ORDERED)
    mrsp = most_restrictive((one, other))
    wanted = [(_covers(each.start, each.end, location), each.speed) for each in (one, other)]
    return _same_lowest(_over(mrsp, UNLIMITED, location), [(True, UNLIMITED), *wanted])


@theorem("3.11.3.1.3", "3.11.4.6", "3.11.5.3", "3.13.7.2", "3.13.10.3.7")
def restriction_holds_for_whole_train(
    start: Metres,
    end: Metres,
    speed: Speed,
    train_length_delay: bool,
    train_length: Metres,
    v_max_train: Speed,
    min_front: Metres,
    front: Metres,
    max_front: Metres,
) -> bool:
    """From the restriction to V_MRSP: the speed holds from when the true front end enters the area until it
    has left, or the rear end has where the trackside asks for that.
    """
    assume(start <= end, _ORDERED)
    assume(train_length > 0, "the train has a length")
    assume(all_of(min_front <= front, front <= max_front), "the front end is within the confidence interval")
    by = restriction(start, end, speed, train_length_delay, train_length)
    v_mrsp = lowest_speed(most_restrictive((by, ceiling(v_max_train))), min_front, max_front)
    last_in = front - train_length if train_length_delay else front
    return all_of(
        at_most(v_mrsp, v_max_train),
        implies(all_of(start < front, last_in <= end), at_most(v_mrsp, speed)),
    )


@theorem("3.13.10.3.7")
def v_mrsp_is_lowest_element(
    so_far: Speed | None, element: SpeedStep, end: Metres | None, min_front: Metres, max_front: Metres
) -> bool:
    """The step of the induction over the MRSP: V_MRSP never rises, is at most each element that the front end
    may be in, and is lowered by no other element.
    """
    lowest, until = _end(so_far), _end(end)
    v_mrsp = lower_if_within(lowest, element, until, min_front, max_front)
    out_of_reach = any_of(max_front <= element.start, until < min_front)
    return all_of(
        at_most(v_mrsp, lowest),
        any_of(out_of_reach, at_most(v_mrsp, element.speed)),
        any_of(same(v_mrsp, lowest), same(v_mrsp, element.speed)),
        implies(out_of_reach, same(v_mrsp, lowest)),
    )


@theorem("3.13.8.2.1", "3.13.8.2.3", "3.13.10.3.7")
def speed_decrease_is_always_supervised(
    v_before: Speed, element: SpeedStep, following: SpeedStep, min_front: Metres, max_front: Metres
) -> bool:
    """There is no gap between the two kinds of supervision: until the min safe front end has left an element,
    V_MRSP is at most its speed, or a target at or in rear of it is.
    """
    assume(element.start <= following.start, _ORDERED)
    assume(min_front <= max_front, "the confidence interval is not inside out")
    mrsp = (SpeedStep(-UNLIMITED, v_before), element, following)
    v_mrsp = lowest_speed(mrsp, min_front, max_front)
    ahead = [target for target in mrsp_targets(mrsp) if still_supervised(target, max_front)]

    def supervised(step: SpeedStep) -> bool:
        by_target = (all_of(each.location <= step.start, at_most(each.speed, step.speed)) for each in ahead)
        return any_of(at_most(v_mrsp, step.speed), *by_target)

    return all_of(implies(min_front <= following.start, supervised(element)), supervised(following))
