"""The life of a route in the interlocking, and what its signal shows."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.notation import automaton, reading, rule
from etcs_spec.vocabulary import Level


class RouteKind(StrEnum):
    """What a route is set for. Only a normal one is proved clear."""

    NORMAL = auto()
    ON_SIGHT = auto()
    SHUNTING = auto()


class RouteState(StrEnum):
    """In every state but the first, the route's points and sections are locked."""

    FREE = auto()
    SET = auto()
    USED = auto()
    """A train is in it. It is released section by section behind the train."""
    FOLLOWED = auto()
    """A train is in it, and under moving block others may follow."""
    CANCELLED = auto()
    """Its signal is back at stop, and an approaching train may be unable to stop there."""


OPEN_STATES = (RouteState.SET, RouteState.FOLLOWED)
"""Trains may enter the route."""
OCCUPIED_STATES = (RouteState.USED, RouteState.FOLLOWED)
"""A train is in the route."""


class RouteAction(StrEnum):
    """What the interlocking does on a change of state."""

    LOCK = auto()
    UNLOCK = auto()
    START_TIMER = auto()
    STOP_TRAINS = auto()


class Aspect(StrEnum):
    """What a signal shows."""

    STOP = auto()
    PROCEED = auto()
    ON_SIGHT = auto()
    SHUNT = auto()


class RouteFacts(Struct, frozen=True, kw_only=True):
    """What has happened to a route."""

    shared: bool = False
    requested: bool = False
    """It is asked for, and `may_be_set`."""
    found_occupied: bool = False
    """A train stands in it on sections that no route holds, and none holds the rest."""
    entered: bool = False
    cancel: bool = False
    approached: bool = False
    """A train is near enough to hold an authority over it."""
    timed_out: bool = False
    vacated: bool = False
    """Every section of it is `releasable`."""


reading(
    "EURO-INTERLOCKING:5.2.4.1",
    problem="The report names the locking, use, cancellation and release of a route, but gives no logic.",
    choice="A route is released by sections behind its train, and by a timer if it is cancelled before an "
    "approaching train. A train that is found outside any route gets the one that it stands in.",
    why="No points then move under a train, or ahead of one that may hold an authority over them.",
)
ROUTE = automaton(
    "EURO-INTERLOCKING:5.2.4.1",
    """
    from           to         when                priority  do
    free           used       found_occupied      1         lock
    free           set        requested           2         lock
    set            used       entered&!shared     1         -
    set            followed   entered&shared      1         -
    set            cancelled  cancel&approached   2         start_timer,stop_trains
    set            free       cancel&!approached  2         unlock,stop_trains
    used,followed  free       vacated             1         unlock
    used           set        requested           2         lock
    followed       used       cancel              2         stop_trains
    cancelled      used       entered             1         -
    cancelled      set        requested           2         lock
    cancelled      free       timed_out&vacated   3         unlock
    """,
    name="route",
    title="The locking of a route",
    initial=RouteState.FREE,
    facts=RouteFacts,
    actions=RouteAction,
)


@rule("EURO-INTERLOCKING:5.2.4.3")
def is_shared(level: Level, has_points: bool) -> bool:
    """Under moving block, several trains may be in a route, unless it has points."""
    return level == Level.L3 and not has_points


@rule("EURO-INTERLOCKING:5.1.5.1")
def may_be_set(kind: RouteKind, shared: bool, unopposed: bool, clear: bool, overlap_ready: bool) -> bool:
    """No other route may hold a part of it. A normal route needs its overlap, and clear track or an RBC."""
    return unopposed and (kind != RouteKind.NORMAL or (overlap_ready and (clear or shared)))


@rule("EURO-INTERLOCKING:5.2.4.3")
def releasable(occupied: bool, end: float, retained_from: float) -> bool:
    """A section is released once it is clear, and in level 3 the RBC has given it up as well."""
    return not occupied and end <= retained_from


@rule("EURO-INTERLOCKING:5.1.4.1")
def aspect(state: RouteState, kind: RouteKind, clear: bool) -> Aspect:
    """A signal leaves stop only for a route that is open, and shows proceed only while that is clear."""
    if state not in (RouteState.SET, RouteState.FOLLOWED):
        return Aspect.STOP
    if kind == RouteKind.NORMAL:
        return Aspect.PROCEED if clear else Aspect.STOP
    return Aspect.ON_SIGHT if kind == RouteKind.ON_SIGHT else Aspect.SHUNT
