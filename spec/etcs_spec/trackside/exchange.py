"""The messages between interlocking, RBCs and traffic control. Routes and sections go by their numbers."""

from typing import TypeAlias

from msgspec import Struct

from etcs_spec.notation import one_of, reading, rule, table
from etcs_spec.trackside.routes import RouteKind, RouteState
from etcs_spec.units import Metres, Seconds, Speed
from etcs_spec.vocabulary import Level, Mode


class RouteInformation(Struct, frozen=True, kw_only=True):
    """The state of a route. All routes lead towards growing positions."""

    route: int
    state: RouteState
    kind: RouteKind
    entry: Metres
    exit: Metres
    via: tuple[str, ...] = ()
    danger_point: Metres = 0
    """How far beyond the exit the track is safe without the overlap."""
    overlap: Metres = 0
    """How far beyond the exit the track is locked."""
    overlap_time: Seconds | None = None


class OccupationData(Struct, frozen=True):
    """How many trains the axle counters have counted into a section."""

    section: int
    trains: int


class EmergencyData(Struct, frozen=True):
    """Trains must not pass a position of a route: it is cancelled, or obstructed there."""

    route: int
    stop_at: Metres


class BorderData(Struct, frozen=True):
    """The speed allowed over a stretch without ETCS."""

    border: Metres
    end: Metres
    speed_kmh: int


class RouteRelease(Struct, frozen=True):
    """The part of a route before a position may be released."""

    route: int
    up_to: Metres


class HeldRoute(Struct, frozen=True):
    """A route that a train is in or has an authority over, and what it was set for at that time."""

    route: int
    kind: RouteKind


class TrainPosition(Struct, frozen=True, kw_only=True):
    """Where a train was at a time, and what it may use."""

    engine: int
    time: Seconds
    min_front: Metres
    max_front: Metres
    speed: Speed
    """Negative where it may be running backwards."""
    length: Metres
    rear: Metres
    """No part of the train has been behind this since it was confirmed."""
    routes: tuple[HeldRoute, ...] = ()
    eoa: Metres | None = None
    svl: Metres | None = None
    permitted: bool = True
    """Whether its authority may be extended."""
    stops: tuple[int, ...] = ()
    """NID_EM of each emergency stop that traffic control has not revoked."""


class CharacteristicsRequest(Struct, frozen=True):
    """Traffic control asks what a train is like."""

    engine: int


class TrainCharacteristics(Struct, frozen=True, kw_only=True):
    """The answer. Axle load and category are raw values of the RBC's system version."""

    engine: int
    front: Metres | None
    length: Metres
    axle_load: int
    category: int


class AuthorityPermission(Struct, frozen=True):
    """Traffic control says whether a train may be given authorities."""

    engine: int
    permitted: bool


class PreAnnouncement(Struct, frozen=True):
    """A route is set for a train into the accepting RBC's area."""

    train: TrainPosition
    border: Metres
    accepting: int
    mode: Mode | None


class RouteRelated(Struct, frozen=True):
    """How far into its area the accepting RBC lets a train go."""

    engine: int
    up_to: Metres


class Announcement(Struct, frozen=True):
    """The train's max safe front end has passed the border."""

    engine: int


class TakingOver(Struct, frozen=True):
    """The sender is now responsible for a train."""

    engine: int


class HandoverCancellation(Struct, frozen=True):
    """The train will not cross the border after all."""

    engine: int


FromInterlocking: TypeAlias = RouteInformation | OccupationData | EmergencyData | BorderData
BetweenRbcs: TypeAlias = (
    TrainPosition | PreAnnouncement | RouteRelated | Announcement | TakingOver | HandoverCancellation
)
ToRbc: TypeAlias = FromInterlocking | BetweenRbcs | CharacteristicsRequest | AuthorityPermission
FromRbc: TypeAlias = BetweenRbcs | RouteRelease | TrainCharacteristics

reading(
    "EURO-INTERLOCKING:5.2.4.2",
    problem="5.2.4.1 defines occupation data, but neither level lists it as sent.",
    choice="The interlocking sends it to the RBC in both levels.",
    why="Without it, the RBC cannot tell that a silent train stands ahead of one that asks for an authority.",
)
TO_INTERLOCKING = table(
    ("EURO-INTERLOCKING:5.2.4.2", "EURO-INTERLOCKING:5.2.4.3"),
    """
    data            L2  L3
    route_release   no  yes
    train_position  no  yes
    """,
    title="What an RBC tells the interlocking",
    cell=one_of("yes", "no"),
)


@rule("EURO-INTERLOCKING:5.2.4.2", "EURO-INTERLOCKING:5.2.4.3")
def tells_interlocking(data: str, level: Level) -> bool:
    """Whether the RBC sends these data about an area of this level."""
    return level.name in TO_INTERLOCKING.columns and TO_INTERLOCKING.cell(data, level.name) == "yes"
