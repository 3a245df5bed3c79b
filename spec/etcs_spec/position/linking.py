"""Linking: which groups are announced, where each must be found, and what a finding means."""

from enum import StrEnum, auto
from typing import Final, TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from etcs_spec.language.record import Message, Record
from etcs_spec.language.values import country_of, scale
from etcs_spec.notation import reading, rule
from etcs_spec.position.confidence import Interval, Sense
from etcs_spec.position.groups import UNKNOWN_GROUP_NUMBER, has_packet
from etcs_spec.track.national_values import Reaction
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Direction, EtcsId, etcs_id

REPOSITIONING_PACKET: Final = 16
DISTANCE_RESOLUTION: Final[Metres] = 1e-6
"""Rounding must not put a group outside a window on whose edge it lies."""


class Link(Struct, frozen=True):
    """An announced group. `group` is None for an unknown one with repositioning information."""

    group: EtcsId | None
    location: Metres
    accuracy: Metres
    direction: Direction
    reaction: Reaction
    previous: Metres
    """The location of the linked group before it."""


class Linking(Struct, frozen=True):
    """The announced groups in order, of which the first `done` are no longer expected."""

    links: tuple[Link, ...]
    done: int = 0

    @property
    def pending(self) -> tuple[Link, ...]:
        """The expected group, and those after it."""
        return self.links[self.done :]

    def up_to(self, location: Metres) -> "Linking | None":
        """Without the groups beyond a location."""
        kept = tuple(link for link in self.links if link.location <= location)
        return Linking(kept, min(self.done, len(kept))) if kept else None


class Finding(StrEnum):
    """What a group that is marked as linked is to the linking in use."""

    EXPECTED = auto()
    TOO_EARLY = auto()
    WRONG_DIRECTION = auto()
    EXPECTED_LATER = auto()
    NOT_EXPECTED = auto()


@rule("3.4.4.2.1", "3.4.4.2.2", "3.6.3.2.6", "3.6.4.2.1")
def links_of(packet: Record, origin: Metres, country: int) -> tuple[Link, ...]:
    """The groups of packet 5. Each distance, and each country left out, follows on from the one before."""
    links, previous, unit = [], origin, scale(packet["Q_SCALE"])
    for element in packet.elements("D_LINK"):
        country = country_of(element, country)
        number, location = element["NID_BG"], previous + element["D_LINK"] * unit
        links.append(
            Link(
                None if number == UNKNOWN_GROUP_NUMBER else etcs_id(country, number),
                location,
                float(element["Q_LOCACC"]),
                Direction.NOMINAL if element["Q_LINKORIENTATION"] else Direction.REVERSE,
                (Reaction.TRIP, Reaction.SERVICE_BRAKE, Reaction.NONE)[element["Q_LINKREACTION"]],
                previous,
            )
        )
        previous = location
    return tuple(links)


def shifted(links: tuple[Link, ...], by: Metres) -> tuple[Link, ...]:
    """The same groups, further along the axis."""
    return tuple(replace(link, location=link.location + by, previous=link.previous + by) for link in links)


def index_of(links: tuple[Link, ...], group: EtcsId | None) -> int | None:
    """Where a known group first stands among links."""
    return next((n for n, link in enumerate(links) if group is not None and link.group == group), None)


reading(
    "3.7.3.1",
    problem="New linking may announce again a group beyond the LRBG that has had its linking reaction.",
    choice="That group is not expected a second time, unless the train has turned or backed behind it.",
    why="It cannot be found any more, so its reaction would come again with each new linking.",
)


class GivenUp(Struct, frozen=True):
    """An announced group that is no longer expected, and how the train faced when it gave it up."""

    group: EtcsId
    beyond_lrbg: Metres
    """The distance to where it was announced, or to the antenna if that had not come so far."""
    facing: Sense


@rule("3.7.3.1")
def left_behind(given_up: tuple[GivenUp, ...], beyond_lrbg: Metres, facing: Sense) -> tuple[EtcsId, ...]:
    """The groups that an antenna this far beyond the LRBG will not meet again on its way ahead."""
    return tuple(each.group for each in given_up if each.facing == facing and each.beyond_lrbg <= beyond_lrbg)


@rule("3.7.3.1")
def from_lrbg(
    links: tuple[Link, ...], lrbg: Metres, antenna: Metres, given_up: tuple[EtcsId, ...]
) -> Linking:
    """New linking takes over from the LRBG on: what it announces up to there is not expected.

    A train that has turned or backed has its LRBG ahead, and expects it again if it is announced.
    """
    passed = min(lrbg, antenna)
    behind = (
        n + 1
        for n, link in enumerate(links)
        if link.location <= passed + DISTANCE_RESOLUTION or link.group in given_up
    )
    return Linking(links, max(behind, default=0))


@rule("3.7.3.1")
def with_infill(stored: Linking, reference: EtcsId | None, links: tuple[Link, ...]) -> Linking:
    """Infill linking takes over beyond the announced group that it refers to."""
    index = index_of(stored.pending, reference)
    return stored if index is None else Linking(stored.links[: stored.done + index + 1] + links, stored.done)


reading(
    "3.4.4.4.4",
    problem="The distance to a repositioning group is only the longest it can be, yet later links add to it.",
    choice="The group is placed by the odometer, and the links after it count from there.",
    why="Each linking distance is one between two consecutive groups (3.6.3.2.6).",
)


@rule("3.4.4.4.5", "3.4.4.4.6")
def advanced(linking: Linking, by: int = 1, repositioned: Metres = 0.0) -> Linking:
    """Expect the next group. `repositioned` is how far from its announced place an unknown one was."""
    done = linking.done + by
    ahead = shifted(linking.links[done:], repositioned) if repositioned else linking.links[done:]
    return Linking(linking.links[:done] + ahead, done)


@rule("3.4.4.4.3", "3.4.4.4.4")
def window_reached(link: Link, max_safe_antenna: Metres) -> bool:
    """The window opens at the group's first possible place; for an unknown one, at the group before."""
    first = link.previous if link.group is None else link.location - link.accuracy
    return max_safe_antenna >= first - DISTANCE_RESOLUTION


@rule("3.4.4.4.3", "3.16.2.3.1")
def window_passed(link: Link, min_safe_antenna: Metres) -> bool:
    """The window closes once the antenna is surely beyond the group's last possible place."""
    return min_safe_antenna > link.location + link.accuracy + DISTANCE_RESOLUTION


@rule("3.4.4.2.1.1", "3.4.4.4.5")
def supervised(linking: Linking) -> Link:
    """The one window that is watched: the expected group's, or the last, with which linking ends."""
    return linking.links[min(linking.done, len(linking.links) - 1)]


@rule("3.4.4.4.2.1", "3.16.2.3.2.1")
def repositions(link: Link, passed: Direction | None, telegrams: tuple[Message, ...]) -> bool:
    """Whether a group shows by itself that it is passed as announced, and repositions that way."""
    return passed == link.direction and any(has_packet(t, REPOSITIONING_PACKET, passed) for t in telegrams)


reading(
    "3.16.2.3.2",
    problem="The expected group may come both in rear of its window and the wrong way round.",
    choice="The train is tripped, whatever the linking reaction.",
    why="Neither this clause nor condition [66] of 4.6.3 asks where the group was found.",
)


@rule("3.4.4.4.2", "3.4.4.4.3", "3.16.1.1", "3.16.2.3.1", "3.16.2.3.1.1", "3.16.2.3.2", "3.16.2.4.3")
def finding(
    pending: tuple[Link, ...],
    group: EtcsId,
    antenna: Interval,
    passed: Direction | None,
    telegrams: tuple[Message, ...],
) -> Finding:
    """Judge a linked group that was found before the expected one's window closed."""
    if not pending:
        return Finding.NOT_EXPECTED
    link = pending[0]
    inside = window_reached(link, antenna.max_safe)
    if group == link.group:
        if passed not in (None, link.direction):
            return Finding.WRONG_DIRECTION
        return Finding.EXPECTED if inside else Finding.TOO_EARLY
    if inside and index_of(pending, group) is not None:
        return Finding.EXPECTED_LATER
    if inside and link.group is None and repositions(link, passed, telegrams):
        return Finding.EXPECTED
    return Finding.NOT_EXPECTED


@rule("3.4.2.3.2.1", "3.4.2.3.2.2", "3.4.2.3.2.3")
def direction_of_passage(by_itself: Direction | None, link: Link | None) -> Direction | None:
    """A single balise takes the direction that linking announced for it."""
    return link.direction if by_itself is None and link is not None else by_itself


Undetected: TypeAlias = tuple[EtcsId | None, ...]
"""The last announced groups that were missed in a row, at most two. None stands for an unknown one."""

reading(
    "3.16.2.7.1.1",
    problem="It does not say whether one linking must announce both groups, nor whether a group that "
    "comes after its window is detected.",
    choice="The count goes on from one linking to the next. A group that comes late ends it.",
    why="The clause watches whether the antenna still receives, not where the groups lie.",
)


@rule("3.16.2.7.1.1")
def after_miss(undetected: Undetected, group: EtcsId | None) -> Undetected:
    """One more group is missed. The same one missed again, on a second approach, counts once."""
    return (group,) if group is not None and undetected == (group,) else (*undetected[-1:], group)


@rule("3.16.2.7.1.1")
def after_detection(undetected: Undetected, group: EtcsId) -> Undetected:
    """A missed group that turns up after all breaks the row, though it is ignored."""
    return undetected[undetected.index(group) + 1 :] if group in undetected else undetected


@rule("3.16.2.7.1.1")
def reception_degraded(undetected: Undetected) -> bool:
    """Two announced groups in a row that were not detected put the antenna in doubt."""
    return len(undetected) >= 2
