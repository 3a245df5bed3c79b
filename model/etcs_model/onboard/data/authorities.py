"""Keeps the movement authority with its mode profile, and runs its timers."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard import shortcuts
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.data.restrictions import Restrictions
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.requests import Answer, AuthorityReceived
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.authority.authority import Authority
from etcs_spec.authority.deletion import Extent, Situation, extent
from etcs_spec.authority.mode_profile import has_shunting_area, shunting_groups, with_mode_profile
from etcs_spec.authority.structure import given_authority
from etcs_spec.authority.timers import Watch, moved_on, timeout, watch, with_timers_started
from etcs_spec.authority.update import (
    infill_joins,
    is_shortening,
    is_stored,
    may_reposition,
    repositioned,
    shortening_answer,
    stays_described,
    updated,
)
from etcs_spec.modes.events import ModeEvent
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.radio.time_stamps import time_stamp
from etcs_spec.track.quantities import beyond, distance
from etcs_spec.track.signalling_speed import ends_signalling_speed, is_trip_order, with_signalling_speed
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Medium


class Authorities:
    """The owner of the authority and of what comes with it: mode profile, shunting list, signalling speed."""

    takes = (Info.MOVEMENT_AUTHORITY, Info.SIGNALLING_SPEED, Info.REPOSITIONING, Info.REQUEST_TO_SHORTEN)

    def __init__(
        self,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        restrictions: Restrictions,
        limitation: Limitation,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._limitation, self._retention, self._mail, self._recorder = limitation, retention, mail, recorder
        self._slot, self._signalling = store.authority, restrictions.signalling_speed
        self._watched: Authority | None = None
        self._watch = Watch(0.0, 0.0, 0.0, False)

    def receive(self, information: Information) -> None:
        """Act on an accepted piece."""
        origin = information.origin
        if information.kind == Info.SIGNALLING_SPEED:
            self._take_signal(information)
        elif origin is None:
            return
        elif information.kind == Info.MOVEMENT_AUTHORITY:
            self._take_authority(information, origin)
        elif information.kind == Info.REPOSITIONING:
            self._reposition(beyond(origin, 0), beyond(origin, distance(information.packet, "L_SECTION")))
        else:
            self._consider_shortening(information, origin)

    @implements("3.8.6.1")
    def answer_request(self, request: Information, granted: bool) -> None:
        """Tell the RBC what became of its request to shorten the MA."""
        self._mail.radio.append(
            Answer(shortening_answer(granted), {"T_TRAIN_2": time_stamp(request.sent_at)}, request.sender)
        )

    def step(self) -> None:
        """Run the timers."""
        authority = self._slot.value
        if authority is None:
            return
        quiet, position, motion = self._watch, self._position, self._motion
        if (
            authority is not self._watched
            or motion.now > quiet.time
            or position.min_front > quiet.min_safe_front
            or position.max_front > quiet.max_safe_front
            or (quiet.standstill and motion.standstill)
            or shortcuts.OFF
        ):
            self._run_timers()

    @implements("3.8.4.1.1", "3.8.4.2.3", "3.8.4.4.1", "EVC-SIMULATOR:10.3.3")
    def _run_timers(self) -> None:
        position, authority = self._position, self._expire()
        self._slot.set(moved_on(authority, position.min_front, position.max_front, self._motion.now))
        self._watched = self._expire()
        self._watch = watch(self._watched)

    @implements("3.8.4.1.2", "3.8.4.2.2", "3.8.4.3.2", "3.8.4.4.2", "EVC-SIMULATOR:10.3.3")
    def _expire(self) -> Authority:
        motion = self._motion
        while True:
            authority = self._slot.value
            assert authority is not None, "a time-out shortens the authority and never deletes it"
            due = timeout(authority, motion.now, self._position.front, motion.standstill)
            if due is None:
                return authority
            self._slot.set(due.authority)
            to_svl = extent(due.situation) == Extent.TO_SVL
            self._retention.cut(due.situation, due.authority.svl if to_svl else None)

    @implements("3.11.6.2", "3.11.6.4")
    def _take_signal(self, information: Information) -> None:
        if is_trip_order(information.packet, information.infill):
            self._mail.modes.append(ModeEvent.TRIP_ORDER)
        infill_from = information.origin if information.infill else None
        self._signalling.set(with_signalling_speed(self._signalling.value, information.packet, infill_from))

    @implements("3.8.4.6.3", "3.8.4.6.5", "3.8.4.1.4", "3.8.4.4.5", "A.3.5.2")
    def _merged(self, information: Information, origin: Metres) -> Authority:
        """The stored timers may have started in this very cycle, before `step` has run.

        One whose start the train has passed since a group's last telegram runs from the group's first.
        """
        stored, position = self._slot.value, self._position
        on_reception = (
            position.settled_max_front if information.medium == Medium.BALISE else position.max_front
        )
        new = updated(
            stored and with_timers_started(stored, on_reception, self._motion.now),
            given_authority(information.packet, origin, information.sent_at),
            beyond(origin, 0) if information.infill else None,
            position.min_front,
            on_reception,
        )
        return with_timers_started(new, position.max_front, information.sent_at)

    @implements("3.8.5.1", "3.8.5.1.3", "3.8.5.1.4", "EVC-SIMULATOR:10.3.1")
    def _take_authority(self, information: Information, origin: Metres) -> None:
        former, trip_order = self._slot.value, is_trip_order(information.packet, information.infill)
        if not is_stored(trip_order, self._status.active[Function.AUTHORITY]):
            self._recorder.note(
                EventKind.REJECTED,
                "3.8.3.8",
                "movement authority of a signal at danger",
                {"V_MAIN": information.packet.get("V_MAIN"), "mode": self._status.mode},
            )
        elif information.infill and not infill_joins(former, beyond(origin, 0)):
            self._recorder.note(
                EventKind.REJECTED,
                "3.8.5.1",
                "infill beyond the movement authority",
                {"reference_at_m": origin, "eoa_at_m": former.eoa if former else None},
            )
        else:
            new = self._merged(information, origin)
            shortened = former is not None and is_shortening(former.svl, new.svl)
            self._adopt(new, information, origin, Situation.SHORTENED_MA if shortened else None)

    @implements("3.8.6.1", "3.8.6.2", "EVC-SIMULATOR:10.3.1")
    def _consider_shortening(self, request: Information, origin: Metres) -> None:
        proposed = self._merged(request, origin)
        areas = with_mode_profile(self._store.mode_profile.value, request.companions, origin, infill=False)
        granted = self._limitation.before_indication(proposed, areas)
        if granted:
            self._adopt(proposed, request, origin, Situation.COOPERATIVE_SHORTENING)
        else:
            self._recorder.note(
                EventKind.REJECTED,
                "3.8.6.1",
                "request to shorten: past the indication limit",
                {"proposed_eoa_at_m": proposed.eoa, "front_at_m": self._position.front},
            )
        self.answer_request(request, granted)

    @implements("3.7.1.1", "3.11.6.3.1", "3.12.4.3", "3.12.4.3.1", "3.12.4.4", "OPENETCS-ARCHITECTURE:4.2.7")
    def _adopt(self, new: Authority, given: Information, origin: Metres, cause: Situation | None) -> None:
        store = self._store
        self._slot.set(new)
        if cause is not None and new.svl is not None:
            self._retention.cut(cause, new.svl)
        kept = with_mode_profile(store.mode_profile.value, (), origin, given.infill)
        store.mode_profile.set(with_mode_profile(kept, given.companions, origin, given.infill))
        groups = store.shunting_balises
        groups.set(shunting_groups(groups.value, given.companions, given.country, has_shunting_area(kept)))
        if ends_signalling_speed(given.packet):
            self._signalling.delete()
        self._mail.radio.append(AuthorityReceived())

    @implements("3.8.5.2", "3.8.5.2.2", "3.8.5.2.4")
    def _reposition(self, group: Metres, section_end: Metres) -> None:
        authority = self._slot.value
        if authority is None or not may_reposition(authority, group, self._position.repositioned):
            self._recorder.note(
                EventKind.REJECTED,
                "3.8.5.2.2",
                "repositioning",
                {"group_at_m": group, "eoa_at_m": authority.eoa if authority else None},
            )
            return
        new, store = repositioned(authority, group, section_end), self._store
        if stays_described(authority, new, store.static_speed.value, store.gradient.value):
            self._slot.set(new)
        else:
            self._recorder.note(
                EventKind.REJECTED,
                "3.7.2.3",
                "repositioning beyond the track description",
                {"new_eoa_at_m": new.eoa},
            )
