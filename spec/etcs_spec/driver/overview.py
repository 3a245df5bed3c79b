"""The overview of the route ahead, in remaining distances."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from etcs_spec.authority.authority import Authority
from etcs_spec.notation import reading, rule
from etcs_spec.supervision.plan import Supervised
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.supervision.standing import front_for
from etcs_spec.supervision.targets import Kind, Target
from etcs_spec.track.conditions import Condition, Setting
from etcs_spec.track.passing import Ends, Phase, Stage, indication, remaining
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.units import UNLIMITED, Metres, PerMille, Speed


@rule("3.15.10.1", "3.15.10.4")
def first_stop(targets: Iterable[Target]) -> Target | None:
    """The nearest target at zero speed. The driver stops for the EOA, not for its SvL."""
    stops = (each for each in targets if each.speed == 0 and each.kind != Kind.SVL)
    return min(stops, key=lambda each: each.location, default=None)


@rule("3.15.10.4")
def overview_end(authority: Authority | None, stop: Target | None) -> Metres:
    """Nothing is shown beyond the movement authority, or beyond the first stop."""
    return min(
        UNLIMITED if authority is None else authority.eoa, UNLIMITED if stop is None else stop.location
    )


@rule("3.15.10.2")
def distance_to(target: Target, location: Metres, ends: Ends) -> Metres:
    """The distance to a target, or to one of its limits, from the front end that it is supervised with."""
    return location - front_for(target.kind, ends.front, ends.max_front)


@rule("3.15.10.2")
def front_for_change(before: Speed, after: Speed, min_front: Metres, max_front: Metres) -> Metres:
    """A decrease of the MRSP holds from the max safe front end, an increase from the min."""
    return max_front if after < before else min_front


@rule("3.15.10.2")
def speed_changes(mrsp: Sequence[SpeedStep], end: Metres, ends: Ends) -> list[tuple[Metres, Speed]]:
    """The changes of the MRSP ahead, each from the front end that it holds for.

    An increase that the train would reach only after a later decrease never holds, and is left out.
    """
    changes: list[tuple[Metres, Speed]] = []
    for before, step in pairwise(mrsp):
        if step.start < end:
            distance = step.start - front_for_change(before.speed, step.speed, ends.min_front, ends.max_front)
            speed = step.speed
            while changes and changes[-1][0] > distance:
                changes.pop()
            changes.append((distance, speed))
    return [change for change in changes if change[0] > 0]


@rule("3.15.10.3")
def gradients_ahead(
    gradient: Profile[PerMille], end: Metres, front: Metres
) -> list[tuple[Metres, Metres, PerMille]]:
    """From where to where each gradient holds, counted from the estimated front end."""
    ahead = (each for each in gradient.up_to(end).segments if each.end > front)
    return [(max(each.start - front, 0.0), each.end - front, each.value) for each in ahead]


@rule("3.15.10.1")
def condition_marks(
    area: Segment[Setting], phase: Phase, end: Metres, ends: Ends
) -> list[tuple[Metres, Stage]]:
    """How far it is to the start and the end of a condition, if they lie ahead and the driver is shown them.

    Tunnel stopping areas are left out.
    """
    condition = area.value.condition
    if condition == Condition.TUNNEL_STOPPING_AREA or indication(condition, Phase.INSIDE) is None:
        return []
    to_start, to_end = remaining(area, ends)
    marks = []
    if area.start < end and phase in (Phase.AHEAD, Phase.NEAR):
        marks.append((to_start, Stage.ACTIVE))
    shows_end = indication(condition, Phase.LEFT) == Stage.ENDED
    if shows_end and area.end < end and phase not in (Phase.LEFT, Phase.CLEAR):
        marks.append((to_end, Stage.ENDED))
    return marks


reading(
    "3.15.10.1",
    problem="Each target has an indication location, but the overview has one.",
    choice="The nearest is shown, and none while the train is beyond that of a supervised target.",
    why="It tells the driver where braking begins.",
)


@rule("3.15.10.1", "3.15.10.2")
def indication_ahead(targets: Iterable[Supervised], ends: Ends) -> Metres | None:
    """The distance to the first indication location at MRSP speed."""
    distances = (distance_to(each.target, each.pre_indication.indication, ends) for each in targets)
    nearest = min(distances, default=UNLIMITED)
    return nearest if 0 <= nearest < UNLIMITED else None
