"""Decides what a group that has been passed is worth."""

from etcs_model.onboard.balises.covers import Covers
from etcs_model.onboard.balises.linking import LinkingSupervisor, Sighting
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.balises.reactions import Reactions
from etcs_model.onboard.balises.version import OperatedVersion
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.trackside_message import TracksideMessage
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.filters import takes_location
from etcs_spec.language.translation import from_trackside
from etcs_spec.notation import implements
from etcs_spec.position.confidence import Counters, Sense
from etcs_spec.position.consistency import Flaw, error_of, flaw_of, gives_location, unannounced_reaction
from etcs_spec.position.groups import (
    Balises,
    crossing_sense,
    identity,
    location_reference,
    marked_linked,
    message_of,
    nominal_sense,
    passed_in,
    valid_direction,
)
from etcs_spec.position.linking import Link, direction_of_passage
from etcs_spec.position.passages import Passage, becomes_lrbg
from etcs_spec.supervision.protection import is_reverse_movement
from etcs_spec.vocabulary import Direction, EtcsId, Medium, split_id


def _reference(balises: Balises) -> Counters:
    """The odometer at a group's location reference; at its first balise if it is damaged and has none."""
    return (location_reference(balises) or balises[0]).at


class GroupJudge:
    """Checks a group against the linking and in itself, and moves the position to it if it is sound."""

    def __init__(
        self,
        motion: Motion,
        position: Position,
        status: Status,
        linking: LinkingSupervisor,
        version: OperatedVersion,
        covers: Covers,
        reactions: Reactions,
    ) -> None:
        self._motion, self._position, self._status, self._linking = motion, position, status, linking
        self._version, self._covers, self._reactions = version, covers, reactions

    @implements("3.4.4.4.1", "3.4.4.4.2", "3.16.2.4.3", "3.14.3.6", "EVC-SIMULATOR:4.3.3")
    def judge(self, balises: Balises) -> TracksideMessage | None:
        """The message of a group, if it is to be taken into account."""
        motion, linking, group = self._motion, self._linking, identity(balises)
        crossing, passed = crossing_sense(balises, motion.running), passed_in(balises)
        if is_reverse_movement(self._status.mode, crossing != motion.facing):
            self._reactions.note("3.14.3.6", group, "ignored: passed in a reverse movement")
            return None
        antenna = self._position.interval(_reference(balises))
        linking.close_windows(antenna.min_safe)
        link, checked = None, linking.used
        if group is not None and marked_linked(balises) and crossing == motion.facing:
            seen = Sighting(group, antenna, passed, message_of(balises, passed))
            linking.watch_for_cross_talk(seen)
            link = linking.check(seen) if checked else linking.look_up(seen)
            if checked and link is None:
                return None

        passed = direction_of_passage(passed, link)
        nominal = nominal_sense(passed, crossing)
        direction = valid_direction(self._status.mode, nominal, motion.facing, crossing)
        flaw = flaw_of(balises, passed is not None)
        if flaw is not None:
            self._reject(balises, flaw, link if checked else None, direction)
        if group is None or not gives_location(flaw, balises, passed is not None):
            return None
        if takes_location(self._status.mode, motion.desk_open):
            self._locate(balises, group, crossing, nominal, link)
        return None if flaw else self._accept(balises, group, crossing, nominal, direction, link)

    @implements("3.16.2.4.1", "3.16.2.4.4", "3.16.2.5.1")
    def _reject(self, balises: Balises, flaw: Flaw, link: Link | None, direction: Direction | None) -> None:
        status = self._status
        error, check, clause = error_of(link is not None, marked_linked(balises))
        self._reactions.note(
            clause,
            identity(balises),
            f"rejected: {flaw}",
            {"announced": link is not None, "mode": status.mode},
        )
        unannounced = unannounced_reaction(status.mode, flaw, balises, direction)
        if status.active[check]:
            self._reactions.react(identity(balises), error, unannounced if link is None else link.reaction)

    def _locate(
        self, balises: Balises, group: EtcsId, crossing: Sense, nominal: Sense | None, link: Link | None
    ) -> None:
        at = _reference(balises)
        if becomes_lrbg(marked_linked(balises)):
            self._position.pass_lrbg(Passage(group, at, crossing, nominal), link)
            self._linking.start_afresh()
        else:
            self._position.restart(at, None)
            self._position.unlinked_at = at
        self._position.follow()

    @implements("3.6.2.1.1", "OPENETCS-API:4.4.3")
    def _accept(
        self,
        balises: Balises,
        group: EtcsId,
        crossing: Sense,
        nominal: Sense | None,
        direction: Direction | None,
        link: Link | None,
    ) -> TracksideMessage:
        position, telegrams = self._position, message_of(balises, direction)
        position.last_group, position.last_nominal = group, nominal
        position.repositioned = link is not None and link.group is None
        position.groups_passed += 1
        position.groups_left += (group,)
        self._reactions.note("3.4.4.4.1" if link is None else "3.4.4.4.3", group, "read")
        self._covers.enter(split_id(group)[0])
        version = self._version.heard(max((t.header for t in telegrams), key=lambda h: h["M_VERSION"]))
        return TracksideMessage(
            medium=Medium.BALISE,
            parts=from_trackside(telegrams, version, Medium.BALISE),
            group=group,
            direction=direction,
            crossing=crossing,
            location=position.interval(_reference(balises)).estimated,
            unlinked_at=None if marked_linked(balises) else _reference(balises),
            sent_at=balises[0].time,
            version=version,
        )
