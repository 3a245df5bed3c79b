"""Brake deceleration curves as arcs of parabolas."""

from bisect import bisect_left, bisect_right
from math import sqrt

from msgspec import Struct

from etcs_spec.notation import reading, rule
from etcs_spec.supervision.deceleration import Decelerations
from etcs_spec.units import UNLIMITED, Acceleration, Metres, Speed


class Arc(Struct, frozen=True, gc=False):
    """A stretch of constant deceleration, from `start` at `start_speed` to `end` at `end_speed`."""

    start: Metres
    start_speed: Speed
    end: Metres
    end_speed: Speed
    deceleration: Acceleration


class Curve(Struct, frozen=True):
    """Arcs from the foot backwards; the last starts at minus `UNLIMITED`. The speed never rises ahead."""

    arcs: tuple[Arc, ...]
    foot: Metres
    foot_speed: Speed


@rule("3.13.8.1.3")
def arc_speed(end: Metres, end_speed: Speed, deceleration: Acceleration, location: Metres) -> Speed:
    """The speed at a location of the parabola that passes through `end` at `end_speed`."""
    return sqrt(max(end_speed * end_speed + 2 * deceleration * (end - location), 0.0))


@rule("3.13.8.1.3")
def arc_location(end: Metres, end_speed: Speed, deceleration: Acceleration, speed: Speed) -> Metres:
    """Where that parabola has a speed. The deceleration is not zero."""
    return end - (speed * speed - end_speed * end_speed) / (2 * deceleration)


@rule("3.13.8.1.3")
def arc_before(
    end: Metres, end_speed: Speed, deceleration: Acceleration, zone_start: Metres, step_limit: Speed
) -> Arc:
    """The step that builds a curve: back from a point until the zone or the step of speed runs out."""
    start = arc_location(end, end_speed, deceleration, step_limit) if step_limit < UNLIMITED else -UNLIMITED
    if start >= zone_start:
        return Arc(start, step_limit, end, end_speed, deceleration)
    return Arc(zone_start, arc_speed(end, end_speed, deceleration, zone_start), end, end_speed, deceleration)


@rule("3.13.8.1.3")
def arc_after(
    start: Metres, start_speed: Speed, deceleration: Acceleration, zone_end: Metres, step_limit: Speed
) -> Arc:
    """The same step forwards, for a deceleration above zero."""
    end = arc_location(start, start_speed, deceleration, step_limit)
    if end <= zone_end:
        return Arc(start, start_speed, end, step_limit, deceleration)
    return Arc(
        start, start_speed, zone_end, arc_speed(start, start_speed, deceleration, zone_end), deceleration
    )


def _level(start: Metres, end: Metres, speed: Speed) -> Arc:
    return Arc(start, speed, end, speed, 0.0)


reading(
    "3.13.8.1.3",
    problem="On a slope that outweighs the brakes a curve rises ahead, and has one speed at several places.",
    choice="From the train on, the curve is cut down to the lowest speed that it has had so far.",
    why="That lies nowhere above the exact curve, and keeps a train off a slope on which it could not stop.",
)


@rule("3.13.8.1.3")
def arcs_under(arc: Arc, cap: Speed) -> tuple[Arc, ...]:
    """An arc cut down to a speed that is at most its first, in the order of travel."""
    if arc.end_speed >= cap:
        return (_level(arc.start, arc.end, cap),)
    if arc.start_speed <= cap:
        return (arc,)
    meets = arc_location(arc.end, arc.end_speed, arc.deceleration, cap)
    return _level(arc.start, meets, cap), Arc(meets, cap, arc.end, arc.end_speed, arc.deceleration)


def _never_rising(arcs: list[Arc]) -> list[Arc]:
    cut: list[Arc] = []
    cap = arcs[-1].start_speed
    for arc in reversed(arcs):
        cut += arcs_under(arc, cap)
        cap = cut[-1].end_speed
    while len(cut) > 1 and cut[-1].deceleration == 0:
        cut.pop()
    return cut[::-1]


@rule("3.13.8.1.2", "3.13.8.1.3")
def arc_behind(
    decelerations: Decelerations, location: Metres, speed: Speed, top: Speed, train: Metres
) -> Arc:
    """The arc that ends at a point, with the deceleration that holds just in rear of it."""
    index = bisect_left(decelerations.starts, location) - 1
    if speed >= top and decelerations.lowest > 0 and index > 0:
        return Arc(-UNLIMITED, UNLIMITED, location, speed, decelerations.lowest)
    zone_start, zone = decelerations.starts[index], decelerations.zones[index]
    speeds, values = zone.starts, zone.values
    above = bisect_right(speeds, speed)
    if values[above - 1] > 0:
        limit = speeds[above] if above < len(speeds) else UNLIMITED
        return arc_before(location, speed, values[above - 1], zone_start, limit)
    if location <= train:
        return _level(-UNLIMITED, location, speed)
    if speed > 0 and values[below := bisect_left(speeds, speed) - 1] < 0:
        return arc_before(location, speed, values[below], max(zone_start, train), speeds[below])
    return _level(max(zone_start, train), location, speed)


@rule("3.13.8.1.2", "3.13.8.1.3")
def arc_ahead(decelerations: Decelerations, location: Metres, speed: Speed, foot_speed: Speed) -> Arc | None:
    """The arc that starts at a point above the speed of the foot. None where the brakes cannot slow down."""
    starts = decelerations.starts
    following = bisect_right(starts, location)
    zone = decelerations.zones[following - 1]
    below = bisect_left(zone.starts, speed) - 1
    if zone.values[below] <= 0:
        return None
    zone_end = starts[following] if following < len(starts) else UNLIMITED
    return arc_after(location, speed, zone.values[below], zone_end, max(zone.starts[below], foot_speed))


def _arcs_behind(
    decelerations: Decelerations, location: Metres, speed: Speed, top: Speed, train: Metres
) -> list[Arc]:
    arcs: list[Arc] = []
    while location > -UNLIMITED:
        arcs.append(arc := arc_behind(decelerations, location, speed, top, train))
        location, speed = arc.start, arc.start_speed
    return arcs


def _arcs_ahead(decelerations: Decelerations, location: Metres, speed: Speed, foot_speed: Speed) -> list[Arc]:
    arcs: list[Arc] = []
    while speed > foot_speed and (arc := arc_ahead(decelerations, location, speed, foot_speed)) is not None:
        arcs.append(arc)
        location, speed = arc.end, arc.end_speed
    return arcs[::-1]


@rule("3.13.8.1.2", "3.13.8.1.3")
def curve_through(
    decelerations: Decelerations,
    location: Metres,
    speed: Speed,
    foot_speed: Speed,
    top: Speed = UNLIMITED,
    train: Metres = -UNLIMITED,
) -> Curve:
    """The curve that has a speed at a location and goes on down to `foot_speed`.

    It is exact up to the speed `top`; above, it may go on with the lowest deceleration there is.
    A slope in rear of `train` does not cut it down.
    """
    arcs = _arcs_ahead(decelerations, location, speed, foot_speed)
    arcs += _arcs_behind(decelerations, location, speed, top, train)
    if decelerations.lowest <= 0:
        arcs = _never_rising(arcs)
    return Curve(tuple(arcs), arcs[0].end, arcs[0].end_speed)


@rule("3.13.8.1.3")
def location_at(curve: Curve, speed: Speed) -> Metres:
    """d(V): the foot for a speed at or under its own, minus `UNLIMITED` for one that is never reached."""
    if speed <= curve.foot_speed:
        return curve.foot
    for arc in curve.arcs:
        if speed <= arc.start_speed:
            return arc_location(arc.end, arc.end_speed, arc.deceleration, speed)
    return -UNLIMITED


@rule("3.13.8.1.3")
def speed_at(curve: Curve, location: Metres) -> Speed:
    """V(d): from the foot on, the speed of the foot."""
    if location < curve.foot:
        for arc in curve.arcs:
            if location >= arc.start:
                return arc_speed(arc.end, arc.end_speed, arc.deceleration, location)
    return curve.foot_speed


def deceleration_at(curve: Curve, speed: Speed) -> Acceleration:
    """The deceleration at the point of a curve that has a speed."""
    return next((arc.deceleration for arc in curve.arcs if speed <= arc.start_speed), 0.0)
