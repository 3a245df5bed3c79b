"""Keeps what the trackside says about the route."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.capacity import check_capacity
from etcs_model.onboard.data.authorities import Authorities
from etcs_model.onboard.data.description import Description
from etcs_model.onboard.data.emergency_stops import EmergencyStops
from etcs_model.onboard.data.national import NationalSets
from etcs_model.onboard.data.restrictions import Restrictions
from etcs_model.onboard.data.stop_locations import StopLocations
from etcs_model.onboard.data.temporary_speeds import TemporarySpeeds
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.authority.emergency import StopOutcome
from etcs_spec.authority.structure import given_authority
from etcs_spec.authority.update import is_covered
from etcs_spec.notation import implements
from etcs_spec.track.mode_speeds import shunting_speed
from etcs_spec.track.used_data import (
    UNKNOWN_UNDER_A_LONGER_TRAIN,
    dropped_behind,
    kept_behind_front,
    known_from,
)
from etcs_spec.units import UNLIMITED, Metres


class TrackData:
    """The owner of the authority, the emergency stops, the track description and the national values."""

    def __init__(
        self,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        link: Link,
        restrictions: Restrictions,
        limitation: Limitation,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._position, self._status, self._restrictions = store, position, status, restrictions
        self._national = NationalSets(store, motion, position, recorder)
        self._authorities = Authorities(
            store, motion, position, status, restrictions, limitation, retention, mail, recorder
        )
        self._emergency = EmergencyStops(store, retention, mail, recorder)
        self._temporary = TemporarySpeeds(store, link, restrictions)
        self._stops = StopLocations(store, motion, position, status, restrictions, limitation, mail)
        self.receivers: tuple[Receiver, ...] = (
            self._national,
            self._authorities,
            self._emergency,
            self._temporary,
            self._stops,
            Description(store, restrictions),
        )
        self._recorder = recorder
        self._revision, self._changes = Seen(), Seen()
        self._length = UNLIMITED
        self._min_front = position.min_front
        """That of the last cycle, since train data changes after this module has run."""
        self._next_drop: Metres = UNLIMITED
        """Nothing is dropped until the min safe front end is past here."""

    @implements("3.7.2.3")
    def covered(self, authority: Information) -> bool:
        """Whether the stored speed and gradient profiles reach from the front end to this MA's SvL."""
        store, origin = self._store, authority.origin
        if origin is None:
            return False
        given = given_authority(authority.packet, origin, authority.sent_at)
        return is_covered(given, self._position.front, store.static_speed.value, store.gradient.value)

    @implements("3.8.6.1", "3.10.1.4")
    def refuse(self, information: Information) -> None:
        """Answer a piece that 4.8 has rejected, if it is one whose fate the RBC must learn."""
        if information.kind in (Info.CONDITIONAL_STOP, Info.UNCONDITIONAL_STOP):
            self._emergency.answer(information, StopOutcome.REJECTED)
        elif information.kind == Info.REQUEST_TO_SHORTEN:
            self._authorities.answer_request(information, granted=False)

    def step(self) -> None:
        """Run the timers, bring announced values into force, and drop what lies behind the train."""
        store, held = self._store, self._restrictions
        self._national.step()
        self._authorities.step()
        if store.tsr_inhibition.value:
            self._temporary.step()
        if held.crossings.value.segments or held.route_suitability.value.segments:
            self._stops.step()
        if store.mode_profile.value.segments or held.shunting_speed is not None:
            held.shunting_speed = shunting_speed(
                self._status.mode, held.shunting_speed, store.mode_profile.value, self._position.max_front
            )
        if self._changes.changed(store.changes):
            check_capacity(store, self._status, self._recorder)
        if self._revision.changed(store.revision):
            self._follow_length()
            self._drop_used()
        elif self._position.min_front > self._next_drop:
            self._drop_used()
        self._min_front = self._position.min_front

    @implements("3.18.3.8")
    def _follow_length(self) -> None:
        train = self._store.train_data.value
        old, self._length = self._length, UNLIMITED if train is None else train.length
        rear = None if train is None else known_from(self._min_front, old, train.length)
        if rear is not None:
            for name in UNKNOWN_UNDER_A_LONGER_TRAIN:
                if (slot := self._store.slots[name]).valid:
                    slot.set(slot.value.not_before(rear))

    @implements("A.3.6.1.1", "A.3.6.2.1")
    def _drop_used(self) -> None:
        store, min_front, train = self._store, self._position.settled_min_front, self._store.train_data.value
        self._next_drop = UNLIMITED
        for name in dropped_behind():
            slot = store.slots[name]
            if slot.value.segments:
                kept = kept_behind_front(name, train.length if train else 0.0)
                slot.set(slot.value.from_on(min_front - kept))
                self._next_drop = min(self._next_drop, slot.value.first_end() + kept)
        self._revision.note(store.revision)
