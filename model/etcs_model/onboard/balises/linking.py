"""Keeps the linking, and watches that the announced groups come as announced."""

from msgspec import Struct

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.balises.reactions import Reactions
from etcs_model.onboard.grounds import Grounds
from etcs_model.onboard.modes.status import Status
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.language.record import Message
from etcs_spec.modes.events import ModeEvent
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.position.confidence import Interval
from etcs_spec.position.consistency import ON_CROSS_TALK, ON_GROUPS_MISSED, ON_WRONG_DIRECTION, Error
from etcs_spec.position.linking import (
    Finding,
    GivenUp,
    Link,
    Undetected,
    advanced,
    after_detection,
    after_miss,
    finding,
    from_lrbg,
    index_of,
    left_behind,
    links_of,
    reception_degraded,
    repositions,
    shifted,
    supervised,
    window_passed,
    with_infill,
)
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Direction, EtcsId


class Sighting(Struct, frozen=True):
    """A group marked as linked, with where the antenna was at its location reference."""

    group: EtcsId
    antenna: Interval
    passed: Direction | None
    telegrams: tuple[Message, ...]


def _window(link: Link) -> Grounds:
    return {"expected_at_m": link.location, "accuracy_m": link.accuracy, "reaction": link.reaction}


class LinkingSupervisor:
    """The owner of the linking."""

    takes = (Info.LINKING,)

    def __init__(self, position: Position, status: Status, reactions: Reactions) -> None:
        self._position, self._status, self._reactions = position, status, reactions
        self._slot = position.linking
        self._missed: Undetected = ()
        self._given_up: tuple[GivenUp, ...] = ()
        """The announced groups since the LRBG that are no longer expected."""
        self._repositioned: tuple[Link, EtcsId] | None = None
        """The repositioning group that was found, while a second one is looked for."""
        self._received: tuple[Information, Metres] | None = None
        """The last linking and its shift. It comes again, with the same origin, after a shortened MA."""

    @property
    def used(self) -> bool:
        """Whether linking is on board and its consistency is checked."""
        return self._slot.value is not None and self._status.active[Function.LINKING_CHECK]

    @implements("3.7.3.1", "EVC-SIMULATOR:4.3.4")
    def receive(self, information: Information) -> None:
        """Replace the linking from the LRBG on, or from the group that infill refers to."""
        group, origin = information.group, information.origin
        if group is None or origin is None:
            return
        if not information.infill:
            self._replace(information, group, origin)
        elif self._slot.value is not None:
            links = links_of(information.packet, origin, information.country)
            self._slot.set(with_infill(self._slot.value, group, links))

    def _replace(self, information: Information, reference: EtcsId, origin: Metres) -> None:
        position = self._position
        located = position.location(reference)
        if located is None:
            # A group marked as unlinked is no LRBG, but its linking counts from it like its other data.
            located = origin
        if self._received is None or self._received[0] is not information:
            self._received = (information, origin - located)
        shift = self._received[1]
        links = links_of(information.packet, located + shift, information.country)
        index = None if reference == position.lrbg else index_of(links, position.lrbg)
        if index is not None:
            correction = position.lrbg_location - links[index].location
            links = shifted(links, correction)
            position.survey(reference, located + correction, links[: index + 1])
        behind = left_behind(self._given_up, position.antenna - position.lrbg_location, position.facing)
        self._slot.set(from_lrbg(links, position.lrbg_location, position.antenna, behind))

    @implements("3.16.2.3.1", "3.4.4.2.1.1", "3.16.2.7.2.1", "4.4.15.1.9", "EVC-SIMULATOR:4.3.5")
    def close_windows(self, antenna: Metres, reading: bool = False, group: EtcsId | None = None) -> None:
        """Give up each group whose window the min safe antenna has left.

        While the antenna is `reading` a `group` that may be the expected one, that one's window stays open.
        """
        if self._repositioned is not None and not reading and window_passed(self._repositioned[0], antenna):
            self._repositioned = None
        while (linking := self._slot.value) is not None and window_passed(supervised(linking), antenna):
            link = supervised(linking)
            if reading and (group is None or link.group in (None, group)):
                return
            if not linking.pending:
                self._slot.delete()
            elif not self.used:
                self._give_up(link)
            else:
                self._miss(link, "not found in its window")
                if reception_degraded(self._missed):
                    self._reactions.note("3.16.2.7.1.1", link.group, "missed, as was the group before")
                    self._reactions.react(link.group, Error.GROUPS_MISSED, ON_GROUPS_MISSED)

    def start_afresh(self) -> None:
        """Forget the groups that were missed: there is a new LRBG, or the position is no longer kept."""
        self._given_up, self._missed = (), ()

    def look_up(self, seen: Sighting) -> Link | None:
        """Where linking is not checked: the link of a group, if it is announced as it was passed."""
        linking = self._slot.value
        index = None if linking is None else index_of(linking.pending, seen.group)
        if linking is None or index is None:
            return None
        self._slot.set(advanced(linking, index + 1))
        link = linking.pending[index]
        return link if seen.passed in (None, link.direction) else None

    @implements("3.4.4.4.6", "3.4.4.4.6.1", "3.16.2.3.1", "3.16.2.3.2", "3.16.4.3", "EVC-SIMULATOR:4.3.3")
    def check(self, seen: Sighting) -> Link | None:
        """Where linking is used: the link of a group that is as expected. Any other is rejected."""
        linking, note = self._slot.value, self._reactions.note
        assert linking is not None
        pending = linking.pending
        found = finding(pending, seen.group, seen.antenna, seen.passed, seen.telegrams)
        if found == Finding.NOT_EXPECTED:
            self._missed = after_detection(self._missed, seen.group)
            note("3.4.4.4.2", seen.group, "ignored: linking does not expect it")
            return None
        link = pending[0]
        if found == Finding.EXPECTED_LATER:
            self._miss(link, "a later group is in its window")
            if index_of(pending, seen.group) != 1:
                note("3.16.2.3.1.1", seen.group, "ignored: it is outside its window")
                return None
            self.close_windows(seen.antenna.min_safe)
            return self.check(seen) if self.used else None
        self._missed = ()
        if found == Finding.EXPECTED:
            self._give_up(link, seen.antenna.estimated - link.location if link.group is None else 0.0)
            self._repositioned = (link, seen.group) if link.group is None else None
            return link
        self._give_up(link)
        if found == Finding.TOO_EARLY:
            note(
                "3.16.2.3.1",
                seen.group,
                "found in rear of its window",
                _window(link) | {"max_safe_antenna_at_m": seen.antenna.max_safe},
            )
            self._reactions.react(seen.group, Error.LINKING, link.reaction)
        else:
            note(
                "3.16.2.3.2",
                seen.group,
                "passed in the unexpected direction",
                {"announced": link.direction, "passed": seen.passed},
            )
            self._reactions.react(
                seen.group, Error.LINKING, ON_WRONG_DIRECTION, ModeEvent.GROUP_IN_WRONG_DIRECTION
            )
        return None

    @implements("3.16.2.7.2.1", "3.16.2.7.2.2")
    def watch_for_cross_talk(self, seen: Sighting) -> None:
        """Brake if a second group could as well be the repositioning group that was found."""
        if self._repositioned is None:
            return
        (link, first), linking = self._repositioned, self._slot.value
        announced = linking is not None and index_of(linking.pending, seen.group) is not None
        if announced or not self._status.active[Function.LINKING_CHECK]:
            self._repositioned = None
        elif seen.group != first and repositions(link, seen.passed, seen.telegrams):
            self._reactions.note("3.16.2.7.2.2", seen.group, "a second repositioning group")
            self._reactions.react(seen.group, Error.CROSS_TALK, ON_CROSS_TALK)

    def _miss(self, link: Link, why: str) -> None:
        self._missed = after_miss(self._missed, link.group)
        self._give_up(link)
        self._reactions.note("3.16.2.3.1", link.group, why, _window(link))
        self._reactions.react(link.group, Error.LINKING, link.reaction)

    def _give_up(self, link: Link, repositioned: Metres = 0.0) -> None:
        assert self._slot.value is not None
        self._slot.set(advanced(self._slot.value, repositioned=repositioned))
        if link.group is not None:
            position = self._position
            place = min(link.location, position.antenna) - position.lrbg_location
            others = (each for each in self._given_up if each.group != link.group)
            self._given_up = (*others, GivenUp(link.group, place, position.facing))
            position.groups_left += (link.group,)
