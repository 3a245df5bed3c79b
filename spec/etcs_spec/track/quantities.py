"""The distances and times of a packet, and the locations that they lead to."""

from collections.abc import Iterator
from typing import Final

from etcs_spec.language.record import Record
from etcs_spec.language.values import scale, special
from etcs_spec.notation import rule
from etcs_spec.track.profile import Segment
from etcs_spec.units import UNLIMITED, Metres, Seconds

_PLACES: Final = 6


def beyond(location: Metres, distance: Metres) -> Metres:
    """A location further on, to the micrometre, so that one place is one number from whichever group."""
    return round(location + distance, _PLACES)


def means(record: Record, variable: str, name: str) -> bool:
    """Whether a variable has the special value of this name."""
    return special(variable, record[variable]) == name


def distance(packet: Record, variable: str, turn: Record | None = None) -> Metres:
    """A distance in a packet, or in one turn of its iterations, under the packet's Q_SCALE."""
    record = packet if turn is None else turn
    if means(record, variable, "infinite"):
        return UNLIMITED
    return round(record[variable] * scale(packet["Q_SCALE"]), _PLACES)


def duration(record: Record, variable: str) -> Seconds:
    """A time that is sent in seconds."""
    return UNLIMITED if means(record, variable, "infinite") else float(record[variable])


@rule("3.6.3.2.3")
def located(packet: Record, origin: Metres, variable: str) -> Iterator[tuple[Metres, Record]]:
    """Each element with its location. The first counts from the origin, each other from the one before."""
    location = origin
    for element in packet.elements(variable):
        location = beyond(location, distance(packet, variable, element))
        yield location, element


@rule("3.6.3.2.2")
def continuous(packet: Record, origin: Metres, variable: str) -> list[Segment[Record]]:
    """Each element holds up to the next, even over no distance at all, and the last one for ever."""
    elements = list(located(packet, origin, variable))
    ends = [start for start, _ in elements[1:]] + [UNLIMITED]
    return [Segment(start, end, element) for (start, element), end in zip(elements, ends, strict=True)]


@rule("3.6.3.2.4")
def areas(packet: Record, origin: Metres, variable: str, length: str) -> list[Segment[Record]]:
    """Each element has a length of its own, and its distance counts from the start of the one before."""
    return [
        Segment(start, beyond(start, distance(packet, length, element)), element)
        for start, element in located(packet, origin, variable)
    ]


def initial_state_from(packet: Record, origin: Metres) -> Metres | None:
    """Where the initial state is to be resumed, if that is what the packet asks for."""
    return beyond(origin, distance(packet, "D_TRACKINIT")) if packet["Q_TRACKINIT"] else None
