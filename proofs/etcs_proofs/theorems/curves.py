"""The brake deceleration curves.

A curve is built by `arc_behind` and `arc_ahead`, each from the point where the last arc ended, and is then
cut by `arcs_under`. So what holds of one arc holds, by induction, of a curve of any number of arcs.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

from etcs_proofs import all_of, any_of, assume, at_most, implies, same, theorem
from etcs_proofs.theorems._given import any_timing, path_by_path
from etcs_spec.supervision.ceiling import ceiling_limits
from etcs_spec.supervision.curves import (
    Arc,
    Curve,
    arc_after,
    arc_ahead,
    arc_before,
    arc_behind,
    arc_speed,
    arcs_under,
    curve_through,
    location_at,
    speed_at,
)
from etcs_spec.supervision.deceleration import Decelerations
from etcs_spec.supervision.limits import TargetCurves, limits_at
from etcs_spec.supervision.plan import speed_at_target
from etcs_spec.supervision.steps import Steps, value_at
from etcs_spec.supervision.targets import SPEED_DECREASES, Target
from etcs_spec.supervision.timing import Timing
from etcs_spec.units import UNLIMITED, Acceleration, Metres, Speed

_SPEEDS = "speeds are not negative"
_BRAKES = "the brakes outweigh the slope"


def _is_parabola(arc: Arc) -> bool:
    """That a body at the arc's deceleration gets from its one end to the other."""
    gained = arc.start_speed * arc.start_speed - arc.end_speed * arc.end_speed
    return all_of(
        at_most(arc.start, arc.end),
        at_most(0.0, arc.start_speed),
        at_most(0.0, arc.end_speed),
        same(gained, 2 * arc.deceleration * (arc.end - arc.start)),
    )


def _speed_on(arc: Arc, location: Metres) -> Speed:
    return arc_speed(arc.end, arc.end_speed, arc.deceleration, location)


@theorem("3.13.8.1.3")
def arc_before_obeys_the_laws_of_motion(
    end: Metres, end_speed: Speed, deceleration: Acceleration, zone_start: Metres, step_limit: Speed
) -> bool:
    """Each arc in rear of the target is the path of a braking body, joins the last one, and reaches the end
    of its zone or its step of speed without passing either. On a slope that outweighs the brakes too.
    """
    assume(all_of(end_speed >= 0, step_limit >= 0), _SPEEDS)
    assume(all_of(zone_start <= end, (step_limit - end_speed) * deceleration > 0), "the limits lie in rear")
    arc = arc_before(end, end_speed, deceleration, zone_start, step_limit)
    return all_of(
        _is_parabola(arc),
        all_of(same(arc.end, end), same(arc.end_speed, end_speed), same(arc.deceleration, deceleration)),
        all_of(at_most(zone_start, arc.start), at_most(0.0, (step_limit - arc.start_speed) * deceleration)),
        any_of(same(arc.start, zone_start), same(arc.start_speed, step_limit)),
    )


@theorem("3.13.8.1.3")
def arc_after_obeys_the_laws_of_motion(
    start: Metres, start_speed: Speed, deceleration: Acceleration, zone_end: Metres, step_limit: Speed
) -> bool:
    """The same holds of each arc from the target on to the foot of the curve."""
    assume(step_limit >= 0, _SPEEDS)
    assume(deceleration > 0, _BRAKES)
    assume(all_of(start <= zone_end, step_limit <= start_speed), "the limits lie ahead")
    arc = arc_after(start, start_speed, deceleration, zone_end, step_limit)
    return all_of(
        _is_parabola(arc),
        all_of(
            same(arc.start, start), same(arc.start_speed, start_speed), same(arc.deceleration, deceleration)
        ),
        all_of(at_most(arc.end, zone_end), at_most(step_limit, arc.end_speed)),
        any_of(same(arc.end, zone_end), same(arc.end_speed, step_limit)),
    )


class Zone(NamedTuple):
    """A deceleration of two steps of speed."""

    slow: Acceleration
    step_at: Speed
    fast: Acceleration


class Line(NamedTuple):
    """A_safe(V, d) of two zones."""

    first: Zone
    boundary: Metres
    second: Zone


def _decelerations(line: Line) -> Decelerations:
    assume(all_of(line.first.step_at > 0, line.second.step_at > 0), "steps of speed are in order")
    zones = tuple(Steps((0.0, zone.step_at), (zone.slow, zone.fast)) for zone in (line.first, line.second))
    return Decelerations((-UNLIMITED, line.boundary), zones, min(min(zone.values) for zone in zones))


def _holds_over(
    arc: Arc, line: Line, location: Metres, speed: Speed, compare: Callable[[float, float], bool]
) -> bool:
    """That the arc's deceleration compares so with A_safe at a location and a speed inside the arc."""
    ends = arc.start_speed, arc.end_speed
    inside = all_of(
        arc.start < location,
        location < arc.end,
        any_of(all_of(min(ends) < speed, speed < max(ends)), all_of(speed == ends[0], speed == ends[1])),
    )
    a_safe = value_at(_decelerations(line).zones[0 if location < line.boundary else 1], speed)
    return implies(inside, compare(arc.deceleration, a_safe))


@theorem("3.13.8.1.2", "3.13.8.1.3")
def curve_never_counts_on_more_than_a_safe(
    line: Line, end: Metres, end_speed: Speed, top: Speed, train: Metres, location: Metres, speed: Speed
) -> bool:
    """Ahead of the train no arc takes a deceleration above the one for its speeds and locations: not at a
    boundary, not above the speeds for which the curve is exact, not where a slope outweighs the brakes.
    """
    assume(all_of(end_speed >= 0, speed > 0), "the train moves")
    assume(train < location, "the location is ahead of the train")
    arc = path_by_path(arc_behind)(_decelerations(line), end, end_speed, top, train)
    return _holds_over(arc, line, location, speed, at_most)


@theorem("3.13.8.1.2", "3.13.8.1.3")
def curve_takes_a_safe_exactly(
    line: Line, point: tuple[Metres, Speed], foot_speed: Speed, location: Metres, speed: Speed
) -> bool:
    """Where the brakes outweigh the slope, the arcs on both sides of a point take the very deceleration for
    their speeds and locations: the curve is not needlessly low.
    """
    decelerations = _decelerations(line)
    assume(decelerations.lowest > 0, _BRAKES)
    assume(all_of(foot_speed >= 0, foot_speed < point[1]), "the point is above the foot")
    behind = arc_behind(decelerations, *point, UNLIMITED, -UNLIMITED)
    ahead = arc_ahead(decelerations, *point, foot_speed)
    if ahead is None:
        return False
    return all_of(*(_holds_over(arc, line, location, speed, same) for arc in (behind, ahead)))


@theorem("3.13.8.1.3")
def braking_train_stays_under_the_curve(
    end: Metres,
    end_speed: Speed,
    a_safe: Acceleration,
    before: tuple[Metres, Speed],
    after: tuple[Metres, Speed],
    braking: Acceleration,
) -> bool:
    """The step of the induction over arcs: a train under the EBD that brakes at least at A_safe stays under
    it. It may brake less while it is slower than the whole arc, as it does in a lower step of speed.
    """
    (here, speed), (there, later) = before, after
    assume(all_of(end_speed >= 0, speed >= 0, later >= 0), _SPEEDS)
    assume(end_speed * end_speed + 2 * a_safe * (end - here) >= 0, "the arc reaches back to the train")
    assume(all_of(here <= there, there <= end), "the train runs forward within the arc")
    assume(later * later <= speed * speed - 2 * braking * (there - here), "the train obeys its brakes")
    on_curve = arc_speed(end, end_speed, a_safe, here)
    assume(
        any_of(braking >= a_safe, later <= min(on_curve, end_speed)), "the train brakes at least at A_safe"
    )
    assume(speed <= on_curve, "the train is under the curve")
    return at_most(later, arc_speed(end, end_speed, a_safe, there))


@theorem("3.13.8.1.3")
def cut_curve_is_under_the_exact_one(arc: Arc, cap: Speed, location: Metres) -> bool:
    """Cutting a curve down for a slope that outweighs the brakes gives joined arcs that never rise, and lie
    nowhere above the exact curve.
    """
    assume(_is_parabola(arc), "the arc obeys the laws of motion")
    assume(all_of(cap >= 0, cap <= arc.start_speed), "the curve so far is at or under the arc")
    pieces = arcs_under(arc, cap)
    first, last = pieces[0], pieces[-1]
    joined = all_of(same(first.start, arc.start), same(first.start_speed, cap), same(last.end, arc.end))
    if len(pieces) > 1:
        joined = all_of(joined, same(first.end, last.start), same(first.end_speed, last.start_speed))
    return all_of(
        joined,
        *(all_of(_is_parabola(piece), at_most(piece.end_speed, piece.start_speed)) for piece in pieces),
        *(
            implies(
                all_of(piece.start <= location, location <= piece.end),
                at_most(_speed_on(piece, location), _speed_on(arc, location)),
            )
            for piece in pieces
        ),
    )


_STEPS_AT = (0.0, 20.0, 40.0)
_Step = Literal["0.5", "1.0"]


@theorem("3.13.8.1.2", "3.13.8.1.3")
def ebd_gives_the_braking_distance(
    svl: Metres, lower_steps: tuple[_Step, _Step], last_step: Acceleration, speed: Speed
) -> bool:
    """Through the loops that the EVC runs, for a brake of three steps: the EBD lies in rear of the SvL by the
    sum of the braking distances of the steps, and reading it by speed and by location agree.
    """
    assume(speed >= 0, _SPEEDS)
    assume(last_step >= 0.01, _BRAKES)
    a_safe = (*map(float, lower_steps), last_step)
    curve = curve_through(Decelerations((-UNLIMITED,), (Steps(_STEPS_AT, a_safe),), 0.01), svl, 0.0, 0.0)
    distance = 0.0
    for low, high, deceleration in zip(_STEPS_AT, (*_STEPS_AT[1:], UNLIMITED), a_safe, strict=True):
        entered = max(min(speed, high), low)
        distance += (entered * entered - low * low) / (2 * deceleration)
    location = location_at(curve, speed)
    return location > -UNLIMITED and all_of(
        same(location, svl - distance), same(speed_at(curve, location), speed)
    )


@theorem("3.13.8.3.1", "3.13.9.3.2.10", "3.13.9.3.2.12")
def ebi_limit_meets_the_ceiling_at_the_target(
    target: Target, a_safe: Acceleration, times: Timing, v_est: Speed, v_ura: Speed, a_est: Acceleration
) -> bool:
    """A train above the ceiling EBI limit of a speed decrease meets the EBI limit a full build-up time in
    rear of it, so it cannot reach the target unbraked.
    """
    assume(all_of(target.speed >= 0, v_ura >= 0), _SPEEDS)
    assume(a_safe > 0, _BRAKES)
    assume(any_of(*(target.kind == kind for kind in SPEED_DECREASES)), "the target is a speed decrease")
    assume(
        v_est >= ceiling_limits(target.speed).ebi, "the train is above the ceiling EBI limit of the target"
    )
    assume(a_est >= 0, "the train is not slowing down")
    at_target = speed_at_target(target)
    ahead = arc_after(target.location, at_target, a_safe, UNLIMITED, target.speed)
    behind = arc_before(target.location, at_target, a_safe, -UNLIMITED, UNLIMITED)
    curves = TargetCurves(target, Curve((ahead, behind), ahead.end, ahead.end_speed))
    limits = limits_at(curves, any_timing(times), v_est, v_ura, a_est)
    return at_most(limits.ebi, target.location - v_est * (times.t_traction + times.t_berem))
