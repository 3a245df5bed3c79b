"""While the emergency brake is commanded: the steps through build-up and over arcs, and the conclusion."""

from typing import Any, Final

from msgspec import Struct

from etcs_proofs import all_of, any_of, assume, at_most, implies, possible, theorem
from etcs_proofs.theorems.closed_loop.invariant import (
    SO_FAR,
    Course,
    Point,
    coasting,
    end_of,
    heeds,
    keeps_to,
    leads_to,
    moved,
    stays_below,
    under,
    within,
)
from etcs_spec.supervision.ceiling import dv_ebi
from etcs_spec.supervision.curves import Arc, Curve, arc_speed, location_at, speed_at
from etcs_spec.supervision.plan import speed_at_target
from etcs_spec.supervision.targets import Kind, Target
from etcs_spec.units import UNLIMITED, Acceleration, Metres, Seconds, Speed

BUILD_UP: Final = "the acceleration is at most A_est1 during T_traction, and at most A_est2 during T_berem"
BRAKES: Final = "the full emergency brake gives at least A_safe"


class Stretch(Struct, frozen=True):
    """Some time at one true acceleration, which the driver, the slope and the brakes decide."""

    acceleration: Acceleration
    duration: Seconds


class Span(Struct, frozen=True):
    """What fixes an arc, but for the speed at its end."""

    start: Metres
    end: Metres
    deceleration: Acceleration


def _after(train: Point, stretch: Stretch) -> Point:
    later = moved(train, stretch.acceleration, stretch.duration)
    assume(all_of(stretch.duration >= 0, later.speed >= 0), "time runs on, and the train does not roll back")
    return later


def _arc(span: Span, end_speed: Speed) -> Arc:
    assume(all_of(span.start <= span.end, span.deceleration >= 0, end_speed >= 0), "the EBD never rises")
    start_speed = arc_speed(span.end, end_speed, span.deceleration, span.start)
    return Arc(span.start, start_speed, span.end, end_speed, span.deceleration)


@theorem("3.13.9.3.2.8", "3.13.9.3.2.9", "3.13.9.3.2.10")
def the_train_keeps_to_its_course_during_build_up(train: Point, course: Course, stretch: Stretch) -> Any:
    """V_bec and D_bec bound the true run. The course ends no further and gets no faster than it did."""
    assume(keeps_to(train, course), SO_FAR)
    t_traction, t_berem, time = course.t_traction, course.t_berem, stretch.duration
    if t_traction > 0:
        allowed, t_traction = course.acceleration, t_traction - time
    else:
        allowed, t_berem = coasting(course.acceleration), t_berem - time
    assume(all_of(t_traction >= 0, t_berem >= 0), "a stretch ends where its phase does, at the latest")
    stands = all_of(train.speed == 0, stretch.acceleration == 0)
    assume(any_of(stretch.acceleration <= allowed, stands), BUILD_UP)
    possible(all_of(time > 0, t_traction > 0), "the train run with traction")
    possible(t_berem < course.t_berem, "the train run on without traction")
    rest = Course(
        moved(course.at, allowed, time), course.acceleration, t_traction, t_berem, course.until_full - time
    )
    return all_of(
        keeps_to(_after(train, stretch), rest),
        leads_to(rest, end_of(course)),
        stays_below(rest, max(course.at.speed, end_of(course).speed)),
    )


@theorem("3.13.9.3.2.10")
def the_build_up_ends_within_its_aim_with_the_brake_full(train: Point, course: Course, aim: Point) -> Any:
    """The hand-over from build-up to braking. Until then the train is in rear of that point of the EBD."""
    assume(all_of(keeps_to(train, course), leads_to(course, aim)), SO_FAR)
    over = all_of(course.t_traction == 0, course.t_berem == 0)
    return all_of(
        at_most(train.location, aim.location),
        implies(over, all_of(within(train, aim), at_most(course.until_full, 0.0))),
    )


@theorem("3.13.8.1.3")
def the_evc_reads_points_of_the_ebd(
    start: Metres, deceleration: Acceleration, last: Span, foot_speed: Speed, asked: Point
) -> Any:
    """By speed for the EBI limit and by location for the release speed, the look-up finds the right arc."""
    assume(all_of(deceleration > 0, last.deceleration > 0), "the brakes outweigh the slope")
    ahead = _arc(last, foot_speed)
    behind = _arc(Span(start, ahead.start, deceleration), ahead.start_speed)
    curve = Curve((ahead, behind), ahead.end, ahead.end_speed)
    in_range = (
        asked.speed >= 0,
        asked.speed <= behind.start_speed,
        start <= asked.location,
        asked.location <= ahead.end,
    )
    assume(all_of(*in_range), "the speed and the location are those of the curve")
    by_speed = Point(location_at(curve, asked.speed), asked.speed)
    if by_speed.location == -UNLIMITED:
        return False
    by_location = Point(asked.location, speed_at(curve, asked.location))
    return all_of(*(any_of(under(point, ahead), under(point, behind)) for point in (by_speed, by_location)))


@theorem("3.13.8.1.3")
def a_train_within_a_point_of_the_ebd_is_under_the_ebd(
    train: Point, aim: Point, span: Span, end_speed: Speed
) -> Any:
    """An induction back over the arcs: the train is under this one, or within the end of the one before."""
    arc = _arc(span, end_speed)
    assume(all_of(train.speed >= 0, within(train, aim), under(aim, arc)), SO_FAR)
    joint = Point(arc.start, arc.start_speed)
    return any_of(under(train, arc), all_of(train.location < arc.start, within(train, joint)))


@theorem("3.13.8.1.3")
def the_braking_train_stays_under_its_arc(
    train: Point, stretch: Stretch, span: Span, end_speed: Speed
) -> Any:
    """A_safe is asked for only at the speeds of the arc: below them it may be another, even a lower one."""
    arc, later = _arc(span, end_speed), _after(train, stretch)
    assume(under(train, arc), SO_FAR)
    assume(later.location <= arc.end, "a stretch ends where its arc does, at the latest")
    assume(any_of(stretch.acceleration <= -arc.deceleration, later.speed <= end_speed), BRAKES)
    return under(later, arc)


@theorem("3.13.8.1.3")
def the_braking_train_passes_under_the_next_arc(
    speed: Speed, start: Metres, deceleration: Acceleration, following: Span, end_speed: Speed
) -> Any:
    """With the theorem before, an induction forwards over any number of arcs."""
    ahead = _arc(following, end_speed)
    train = Point(ahead.start, speed)
    assume(under(train, _arc(Span(start, ahead.start, deceleration), ahead.start_speed)), SO_FAR)
    return under(train, ahead)


@theorem("3.13.8.1.3", "3.13.8.3.2")
def the_train_stops_at_or_before_the_svl(train: Point, last: Span) -> Any:
    """The conclusion: under the last arc of its EBD, a train that gets as far as the SvL stands."""
    svl = Target(Kind.SVL, last.end)
    assume(under(train, _arc(last, speed_at_target(svl))), SO_FAR)
    return any_of(train.location < svl.location, at_most(train.speed, 0.0))


@theorem("3.13.8.1.3", "3.13.8.3.1", "3.13.9.3.2.10")
def the_train_is_slow_enough_at_a_speed_reduction(
    train: Point, course: Course | None, aim: Point, last: Span, v_target: Speed, tolerated: Speed
) -> Any:
    """The conclusion, for a train that gets there before its brake is full and for one under the EBD."""
    target = Target(Kind.MRSP, last.end, v_target)
    assume(train.location >= target.location, "the train has reached the target")
    if course is None:
        assume(under(train, _arc(last, speed_at_target(target))), SO_FAR)
        possible(train.speed > v_target, "a braking train pass the target above its speed")
        return at_most(train.speed, v_target + dv_ebi(v_target))
    assume(all_of(keeps_to(train, course), heeds(course, aim, target.location, tolerated)), SO_FAR)
    possible(train.speed > 0, "a train pass the target during the build-up")
    return at_most(train.speed, tolerated)
