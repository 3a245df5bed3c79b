"""Where the train is, on the EVC's one axis.

The axis grows in the direction the train faces. Stored locations never move on it: where 3.6.4.3
relocates them, the train is moved instead, by placing the new LRBG where linking says it is.
"""

from itertools import dropwhile

from msgspec.structs import replace

from etcs_model.interfaces.outputs import PositionState
from etcs_model.onboard.config import Config
from etcs_model.onboard.store import Slot, Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.language.record import Record
from etcs_spec.modes.orientation import own_length
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.position.confidence import (
    Counters,
    Interval,
    Sense,
    confidence_interval,
    location_accuracy,
    relocated,
    travel,
    turned,
)
from etcs_spec.position.groups import relative_to, valid_direction
from etcs_spec.position.linking import Link, Linking, index_of
from etcs_spec.position.passages import (
    REPORTED_LRBGS_KEPT,
    Passage,
    assigned,
    assignment_ambiguous,
    following,
    reported_position,
    still_known,
    unknown_position,
)
from etcs_spec.position.precedence import settled_at
from etcs_spec.position.unlinked import margins
from etcs_spec.radio.position_reports import min_safe_rear
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Direction, EtcsId, Mode


class Position:
    """Written by the balise manager, read by all. The axis runs on while the position is unknown."""

    def __init__(self, config: Config, store: Store, motion: Motion) -> None:
        self.front: Metres = 0.0
        self.min_front: Metres = 0.0
        self.max_front: Metres = 0.0
        self.antenna_offset: Metres = config.antenna_to_cab_a_m
        """From the antenna to the front end."""
        self.lrbg_location: Metres = -self.antenna_offset
        """Without an LRBG: the place from which the confidence interval grows."""
        self.own_length: Metres | None = None
        """That of the engine, where its ends stand for those of the train."""
        self.lrbgs_passed = 0
        """Counts each passage of a group that is fit to be the LRBG."""
        self.last_group: EtcsId | None = None
        self.last_location: Metres = 0.0
        """Where the last group was found."""
        self.last_nominal: Sense | None = None
        """The sense of the last group's nominal direction, if that is known."""
        self.repositioned = False
        """Whether the last group is one that linking announced as unknown."""
        self.groups_passed = 0
        """Counts each group that was taken into account, unlinked ones too."""
        self.correction: Metres = 0.0
        """By how much linking moved the train at the LRBG."""
        self.unlinked_at: Counters | None = None
        """The odometer at the last unlinked group, if none has become the LRBG since."""
        self.unread: Metres = 0.0
        """How far the train has run on since the place up to which all balises are evaluated."""
        self.groups_left: tuple[EtcsId, ...] = ()
        """Those that were read in this cycle, or found to be missed."""
        self.linking: Slot[Linking | None] = store.add(Data.LINKING, None, fleeting=True)

        self._config, self._motion, self._national = config, motion, store.national_values
        self._slot: Slot[EtcsId | None] = store.add(Data.TRAIN_POSITION, None, fleeting=True)
        self._facing = motion.facing
        self._since: Counters = motion.odometer
        """The odometer at `lrbg_location`."""
        self._accuracy: Metres | None = 0.0
        """That of `lrbg_location`. None stands for the national value."""
        self._passages: dict[EtcsId, Passage] = {}
        """The LRBG last."""
        self._surveyed: dict[EtcsId, Metres] = {}
        """The places of the groups whose distance from the LRBG linking has given."""
        self._reported: list[EtcsId] = []

    @property
    def lrbg(self) -> EtcsId | None:
        """None from the moment that the position is deleted. An invalid position keeps its LRBG."""
        return self._slot.value

    @property
    def facing(self) -> Sense:
        """The sense in which the axis grows."""
        return self._facing

    @property
    def antenna(self) -> Metres:
        """Where the antenna is estimated to be."""
        return self.front - self.antenna_offset

    @property
    def settled_front(self) -> Metres:
        """The estimated front end as it counts for an action at a location."""
        return settled_at(self.front, self.unread)

    @property
    def settled_min_front(self) -> Metres:
        """The min safe front end as it counts for an action at a location."""
        return settled_at(self.min_front, self.unread)

    @property
    def settled_max_front(self) -> Metres:
        """The max safe front end as it counts for an action at a location."""
        return settled_at(self.max_front, self.unread)

    @property
    def reference_accuracy(self) -> Metres:
        """The location accuracy of the LRBG."""
        return location_accuracy(self._accuracy, self._national.value.q_nvlocacc)

    def location(self, group: EtcsId) -> Metres | None:
        """Where a recently passed LRBG lies under 3.6.4.3, or None if it is not among them."""
        passage = self._passage(group)
        if passage is None:
            return None
        between = travel(self._since, passage.at, self._facing)
        return relocated(self.lrbg_location, self._surveyed.get(group), between)

    def direction(self, group: EtcsId) -> Direction | None:
        """Which way the train faces relative to a recently passed LRBG, if that is known."""
        passage = self._passage(group)
        return None if passage is None else relative_to(passage.nominal, self._facing)

    def crossing(self, group: EtcsId) -> Sense | None:
        """The sense in which a recently passed LRBG was crossed."""
        passage = self._passage(group)
        return None if passage is None else passage.crossing

    def valid_direction(self, group: EtcsId, mode: Mode) -> Direction | None:
        """The direction for which data that refers to a recently passed LRBG must be valid."""
        passage = self._passage(group)
        if passage is None:
            return None
        return valid_direction(mode, passage.nominal, self._facing, passage.crossing)

    @implements("3.9.2.11")
    def announced(self, group: EtcsId) -> Metres | None:
        """Where linking places a group ahead. One that is read or missed has no place for infill."""
        pending = () if self.linking.value is None else self.linking.value.pending
        index = index_of(pending, group)
        return None if index is None else pending[index].location

    def reported_among(self, groups: set[EtcsId]) -> list[EtcsId]:
        """Those of some groups that are remembered as reported, or are the LRBG. The latest comes last."""
        return [
            group for group in self._passages if group in groups and group in (*self._reported, self.lrbg)
        ]

    def lrbgs_from(self, group: EtcsId | None) -> list[EtcsId]:
        """A recently passed LRBG and those after it, in order. Nothing if the group is not among them."""
        return list(dropwhile(lambda each: each != group, self._passages))

    def ambiguous(self, group: EtcsId) -> bool:
        """Whether a single balise was reported with different previous LRBGs."""
        passage = self._passage(group)
        return passage is not None and assignment_ambiguous(passage)

    @implements("3.4.2.3.3.7", "3.6.2.2.2", "4.4.18.1.7")
    def report(self) -> Record:
        """The variables of packet 0 or 1 up to L_DOUBTUNDER, and Q_DIRTRAIN. Notes the report."""
        if self.lrbg is None:
            return unknown_position()
        described, lrbg = self.described(), self._passages[self.lrbg]
        if lrbg.nominal is None:
            self._passages[lrbg.group] = replace(lrbg, reported_after=lrbg.reported_after | {lrbg.previous})
        self._reported = [*(g for g in self._reported if g != lrbg.group), lrbg.group][-REPORTED_LRBGS_KEPT:]
        return described

    def described(self) -> Record:
        """The position as a report would give it."""
        if self.lrbg is None:
            return unknown_position()
        lrbg = self._passages[self.lrbg]
        front = Interval(self.min_front, self.front, self.max_front)
        return reported_position(lrbg, self.lrbg_location, front, self._facing, self._motion.running)

    def unlinked_margins(self) -> tuple[Metres, Metres]:
        """How much further the interval of the last unlinked group reaches: ahead, and behind."""
        if self.unlinked_at is None:
            return 0.0, 0.0
        accuracy = location_accuracy(None, self._national.value.q_nvlocacc)
        return margins(self.interval(self.unlinked_at), accuracy, self._config.balise_detection_error_m)

    def state(self) -> PositionState:
        """The position as an output."""
        return PositionState(self.front, self.min_front, self.max_front, self._slot.value)

    def interval(self, at: Counters, offset: Metres = 0.0) -> Interval:
        """Where the antenna, or a point ahead of it, was at a reading of the odometer."""
        return confidence_interval(
            self.lrbg_location,
            self.reference_accuracy,
            self._config.balise_detection_error_m,
            travel(self._since, at, self._facing),
            offset,
        )

    # What follows is for the balise manager alone.

    @implements("OPENETCS-ARCHITECTURE:4.2.3")
    def follow(self) -> None:
        """Bring the front end up to the odometer."""
        if self._motion.facing != self._facing:
            self._turn()
        if self._passages and self._slot.value is None:
            self._forget()
            self.restart(self._motion.odometer, 0.0)
        front = self.interval(self._motion.odometer, self.antenna_offset)
        self.min_front, self.front, self.max_front = front.min_safe, front.estimated, front.max_safe

    def follow_mode(self, mode: Mode) -> None:
        """Take the engine for the train, or stop doing so."""
        self.own_length = own_length(mode, self._config.antenna_to_cab_a_m, self._config.antenna_to_cab_b_m)

    def restart(self, at: Counters, accuracy: Metres | None) -> None:
        """While there is no LRBG, let the confidence interval grow from another place."""
        if self._slot.value is None:
            self.lrbg_location, self._since, self._accuracy = self.interval(at).estimated, at, accuracy

    @implements(
        "3.6.2.2.2",
        "3.6.2.2.2.1",
        "3.6.4.2",
        "4.4.8.1.3",
        "4.4.6.1.4",
        "4.4.15.1.3",
        "4.4.20.1.4",
        "EVC-SIMULATOR:3.3.2",
        "OPENETCS-ARCHITECTURE:4.2.3",
    )
    def pass_lrbg(self, passage: Passage, link: Link | None) -> None:
        """Make a group the LRBG: relocate, and reset the confidence interval."""
        by_linking = None if link is None or link.group is None else link.location
        location = relocated(self.lrbg_location, by_linking, travel(self._since, passage.at, self._facing))
        self.correction, self.unlinked_at = location - self.interval(passage.at).estimated, None
        if not self._slot.valid:
            self._forget()
        passage = following(next(reversed(self._passages.values()), None), passage)
        if earlier := self._passages.pop(passage.group, None):
            passage = replace(passage, reported_after=earlier.reported_after)
        self._passages[passage.group] = passage
        known = still_known(list(self._passages), self._reported)
        self._passages = {group: kept for group, kept in self._passages.items() if group in known}
        self._surveyed = {g: at for g, at in self._surveyed.items() if by_linking is not None and g in known}
        self._surveyed[passage.group] = self.lrbg_location = location
        self._since, self._accuracy = passage.at, None if link is None else link.accuracy
        self._slot.set(passage.group)
        self.lrbgs_passed += 1

    @implements("3.6.4.2.3", "3.4.2.3.2.2")
    def survey(self, reference: EtcsId, location: Metres, links: tuple[Link, ...]) -> None:
        """Learn from linking that leads from an earlier group up to the LRBG, which is its last link."""
        self._surveyed[reference] = location
        for link in links:
            if link.group is not None and link.group in self._passages:
                self._surveyed[link.group] = link.location
                self.assign(link.group, link.direction)
        self._accuracy = links[-1].accuracy
        self.follow()

    def assign(self, group: EtcsId, passed: Direction) -> None:
        """Give a co-ordinate system to a single balise that was passed in this direction."""
        if (passage := self._passage(group)) is not None:
            self._passages[group] = assigned(passage, passed)

    def _passage(self, group: EtcsId) -> Passage | None:
        return None if self._slot.value is None else self._passages.get(group)

    def _forget(self) -> None:
        self._passages, self._surveyed, self._reported = {}, {}, []

    def _turn(self) -> None:
        config, antenna = self._config, self.interval(self._motion.odometer).estimated
        self.lrbg_location = turned(self.lrbg_location, antenna)
        self._surveyed = {group: turned(location, antenna) for group, location in self._surveyed.items()}
        self._facing = self._motion.facing
        self.antenna_offset = config.antenna_to_cab_a_m if self._facing > 0 else config.antenna_to_cab_b_m
        self.linking.delete()


def rear_of(store: Store, position: Position) -> Metres:
    """The min safe rear end. A train of unknown length ends at its front."""
    if position.own_length is not None:
        return min_safe_rear(position.min_front, position.own_length)
    train = store.train_data.value
    return min_safe_rear(position.min_front, 0.0 if train is None else train.length)
