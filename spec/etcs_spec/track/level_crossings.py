"""Level crossings that are not protected: first a place to stop at, then a speed restriction."""

from collections.abc import Iterator

from msgspec import Struct, structs

from etcs_spec.language.record import Record
from etcs_spec.language.values import speed
from etcs_spec.notation import reading, rule
from etcs_spec.supervision.targets import ENDS_OF_AUTHORITY, Target
from etcs_spec.track.mrsp import Restriction
from etcs_spec.track.profile import Profile, Segment, in_order
from etcs_spec.track.quantities import areas, distance
from etcs_spec.units import Metres, Speed


class Crossing(Struct, frozen=True):
    """A level crossing that is not protected."""

    nid_lx: int
    speed: Speed
    stopping_length: Metres | None
    """The length of the area in rear of it in which the train has to stop. None if it need not."""
    speed_from: Metres | None = None
    """Where its speed took over from the stop at its start. None while that stop is supervised."""


def opened(crossing: Segment[Crossing], front: Metres | None) -> Segment[Crossing]:
    """A crossing whose speed holds from this front end on or, with None, one that is a place to stop at."""
    return structs.replace(crossing, value=structs.replace(crossing.value, speed_from=front))


reading(
    "3.12.5.3",
    problem="New information replaces the old, also when it only repeats it to a train on the crossing.",
    choice="An exact repetition changes nothing: a crossing that the train may pass stays so.",
    why="The stop that it asks for has been made. A second one would lie behind the train and trip it.",
)


@rule("3.11.9.1", "3.12.5.1", "3.12.5.2", "3.12.5.3", "3.12.5.4", "3.12.5.5", "3.12.5.6", "3.12.5.7")
def with_crossing(stored: Profile[Crossing], packet: Record, origin: Metres) -> Profile[Crossing]:
    """Packet 88 replaces the crossing of its identity and no other. A protected one restricts nothing."""
    others = [each for each in stored.segments if each.value.nid_lx != packet["NID_LX"]]
    if not packet["Q_LXSTATUS"]:
        return in_order(others)
    (area,) = areas(packet, origin, "D_LX", "L_LX")
    stopping_length = distance(packet, "L_STOPLX") if packet["Q_STOPLX"] else None
    new = Segment(area.start, area.end, Crossing(packet["NID_LX"], speed(packet["V_LX"]), stopping_length))
    if any(opened(each, None) == new for each in stored.segments):
        return stored
    return in_order((*others, new))


@rule("5.16.1.1", "5.16.1.2")
def crossing_stops(stored: Profile[Crossing]) -> list[Metres]:
    """The start of each crossing is both EOA and SvL until its speed takes over."""
    return [each.start for each in stored.segments if each.value.speed_from is None]


@rule("3.12.5.7", "5.16.2.1")
def stopped_before(start: Metres, stopping_length: Metres, front: Metres, standstill: bool) -> bool:
    """The stop counts when the train stands with its estimated front end in the stopping area."""
    return standstill and start - stopping_length <= front <= start


reading(
    "5.16.1.1",
    problem="A crossing can be received, and its start be passed, in a mode that does not supervise it.",
    choice="From then on it is a speed restriction from its start, and no longer a place to stop at.",
    why="On entering FS, LS or OS the train would be tripped for a place that it was allowed to pass.",
)


@rule("5.16.1.1")
def passed_unsupervised(start: Metres, front: Metres) -> bool:
    """In a mode that does not stop the train there, a crossing is open once the front end is on it."""
    return front > start


@rule("3.11.9.1", "5.16.1.2", "5.16.1.3")
def crossing_restrictions(stored: Profile[Crossing]) -> Iterator[Restriction]:
    """A crossing's speed holds from where it took over until the front end has left the crossing."""
    for each in stored.segments:
        if each.value.speed_from is not None:
            yield Restriction(min(each.value.speed_from, each.start), each.end, each.value.speed)


@rule("5.16.1.4")
def is_stop_at(displayed: Target | None, start: Metres) -> bool:
    """Whether the displayed target is the EOA or the SvL at the start of a crossing."""
    return displayed is not None and displayed.kind in ENDS_OF_AUTHORITY and displayed.location == start


@rule("5.16.1.4", "5.16.1.5")
def crossing_indicated(so_far: bool, is_target: bool, is_open: bool, end: Metres, min_front: Metres) -> bool:
    """A crossing is shown from when it is the target or its speed holds, until the front end has left it."""
    return (so_far or is_target or is_open) and min_front <= end
