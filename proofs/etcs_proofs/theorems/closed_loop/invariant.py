"""The state of the loop and the predicates of its invariant. One theorem claims what the next assumes."""

from typing import Any, Final

from msgspec import Struct

from etcs_proofs import all_of, any_of, at_most
from etcs_spec.supervision.curves import Arc, arc_speed
from etcs_spec.supervision.limits import build_up
from etcs_spec.units import Acceleration, Metres, Seconds, Speed

SO_FAR: Final = "the invariant holds so far"


class Point(Struct, frozen=True):
    """A location with a speed: the true front end of the train, or a point of a curve."""

    location: Metres
    speed: Speed


class Course(Struct, frozen=True):
    """The worst that can follow the last cycle without an emergency brake command. No EVC stores it.

    It is a train that keeps its acceleration through what is left of T_traction and of T_berem.
    """

    at: Point
    acceleration: Acceleration
    t_traction: Seconds
    t_berem: Seconds
    until_full: Seconds
    """How long it truly takes until the brake acts in full, if the cycle after that one commands it."""


def moved(point: Point, acceleration: Acceleration, duration: Seconds) -> Point:
    """The physics: any run is a sequence of stretches of constant acceleration, however short."""
    speed = point.speed + acceleration * duration
    return Point(point.location + (point.speed + speed) / 2 * duration, speed)


def coasting(acceleration: Acceleration) -> Acceleration:
    """A_est2, as 3.13.9.3.2.9 prints it."""
    return min(max(acceleration, 0.0), 0.4)


def change_of_speed(a_est: Acceleration, t_traction: Seconds, t_berem: Seconds) -> Speed:
    """|V_delta1| + V_delta2."""
    return abs(a_est) * t_traction + coasting(a_est) * t_berem


def within(point: Point, bound: Point) -> Any:
    """Neither further nor faster."""
    return all_of(at_most(point.location, bound.location), at_most(point.speed, bound.speed))


def end_of(course: Course) -> Point:
    """Where the build-up ends, and at what speed."""
    speed, distance = build_up(
        course.at.speed, 0.0, course.acceleration, 0.0, course.t_traction, course.t_berem
    )
    return Point(course.at.location + distance, speed)


def keeps_to(train: Point, course: Course) -> Any:
    """The train is within its course, which runs forwards and lasts until the brake acts in full."""
    return all_of(
        at_most(0.0, train.speed),
        within(train, course.at),
        at_most(0.0, course.t_traction),
        at_most(0.0, course.t_berem),
        at_most(0.0, course.at.speed + course.acceleration * course.t_traction),
        at_most(course.until_full, course.t_traction + course.t_berem),
    )


def leads_to(course: Course, aim: Point) -> Any:
    """The course ends within a point. In the invariant, that is a point of the EBD."""
    return within(end_of(course), aim)


def stays_below(course: Course, speed: Speed) -> Any:
    """The course is never faster than this."""
    return all_of(at_most(course.at.speed, speed), at_most(end_of(course).speed, speed))


def heeds(course: Course, aim: Point, target: Metres, tolerated: Speed) -> Any:
    """The course is slow enough for a speed reduction, or leads to a point of its EBD in rear of it."""
    return any_of(stays_below(course, tolerated), all_of(leads_to(course, aim), aim.location < target))


def under(point: Point, arc: Arc) -> Any:
    """The point is within the length of an arc, and on or under it."""
    return all_of(
        at_most(arc.start, point.location),
        at_most(point.location, arc.end),
        at_most(0.0, point.speed),
        at_most(point.speed, arc_speed(arc.end, arc.end_speed, arc.deceleration, point.location)),
    )
