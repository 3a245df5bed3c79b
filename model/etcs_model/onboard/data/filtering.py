"""Gathers the circumstances that the filters of 4.8 read."""

from collections.abc import Collection

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.data.track_data import TrackData
from etcs_model.onboard.dmi.manager import DmiManager
from etcs_model.onboard.grounds import Grounds, facts_read
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.store import Store, emergency_stop_stored
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance import filters
from etcs_spec.acceptance.contents import AUTHORITIES, LEVEL_ORDERS, needs_origin
from etcs_spec.acceptance.filters import Circumstances, Decision, Verdict
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.radio.infill import is_asked_for
from etcs_spec.vocabulary import RADIO_LEVELS, Level, Medium


class Filter:
    """Decides on one piece of information at a time, as things stand after the pieces before it."""

    def __init__(
        self,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        link: Link,
        track: TrackData,
        dmi: DmiManager,
    ) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._link, self._track, self._dmi = link, track, dmi

    @implements(
        "3.8.4.6.4",
        "3.9.1.1",
        "3.9.1.2",
        "SUBSET-046:5.5.1.1",
        "EVC-SIMULATOR:9.3.1",
        "OPENETCS-ARCHITECTURE:4.2.6",
        "OPENETCS-ARCHITECTURE:4.2.12",
    )
    def decide(self, information: Information, beside: Collection[Info]) -> Decision:
        """The fate of a piece that came `beside` these kinds of information."""
        choice = self._store.level.value
        level = None if choice is None else choice.level
        decision = filters.decide(
            information.kind,
            information.medium == Medium.RBC,
            level,
            self._status.mode,
            self._circumstances(information, beside),
        )
        switched_on = filters.function_takes(information.kind, self._status.mode, level)
        if decision.verdict == Verdict.ACCEPTED and not switched_on:
            return Decision(Verdict.REJECTED, "4.5.2.1")
        by_radio_infill = information.infill and information.medium == Medium.RIU
        if by_radio_infill and not is_asked_for(information.group, self._link.infill_signal):
            return Decision(Verdict.REJECTED, "3.9.3.15")
        located = information.infill or needs_origin(information.kind, information.packet)
        unplaced = located and information.origin is None
        if decision.verdict == Verdict.ACCEPTED and unplaced:
            return Decision(Verdict.REJECTED, "3.8.4.6.4" if information.infill else "3.6.2.2.2")
        return decision

    def grounds(self, information: Information, beside: Collection[Info], decision: Decision) -> Grounds:
        """What picks the cells of the tables for a piece, and the facts that its exception read."""
        choice, facts = self._store.level.value, self._circumstances(information, beside)
        level, note = choice.level if choice else None, decision.note
        grounds: Grounds = {
            "packet": information.packet.get("NID_PACKET"),
            "message": information.packet.get("NID_MESSAGE"),
            "source": information.medium,
            "level": level or "unknown",
            "mode": self._status.mode,
            "infill": facts.infill or None,
            "from_accepting_rbc": facts.from_accepting_rbc or None,
            "from_former_rbc": facts.from_former_rbc or None,
            "exception": note or None,
        }
        if decision.clause == "4.8.4":
            return grounds | facts_read(lambda read: filters.mode_exception(note, level, read), facts)
        return grounds | facts_read(lambda read: filters.level_exception(note, read), facts)

    def _circumstances(self, information: Information, beside: Collection[Info]) -> Circumstances:
        store, status = self._store, self._status
        kind, packet, group = information.kind, information.packet, information.group
        order, recognised = store.level_order.value, status.trip_exit_recognised_at
        awaited = filters.awaited_level(order, status.mode)
        ordered_here = any(other in beside for other in LEVEL_ORDERS)
        placed_authority = kind in AUTHORITIES and information.origin is not None
        text = packet.get("NID_TEXTMESSAGE")
        link = self._link
        other_rbc = link.others.get(information.sender) if information.medium == Medium.RBC else None
        return Circumstances(
            infill=information.infill,
            from_accepting_rbc=other_rbc is not None and information.sender == link.accepting,
            from_former_rbc=other_rbc is not None and information.sender != link.accepting,
            ordered_level_1=awaited == Level.L1,
            ordered_radio_level=awaited in RADIO_LEVELS,
            level_announced=order is not None and not order.immediate,
            with_level_order=Info.LEVEL_ORDER in beside,
            with_immediate_equipped_level=ordered_here and filters.enters_equipped_level_now(order),
            train_data_pending=(other_rbc or link.supervising).train_data_pending,
            uncovered=placed_authority and not self._track.covered(information),
            emergency_stop=emergency_stop_stored(store),
            inhibited_tsr=store.tsr_inhibition.value
            and status.active[Function.TSR_INHIBITION]
            and filters.is_revocable(kind, packet),
            ambiguous_lrbg=group is not None and self._position.ambiguous(group),
            repeated_text=text is not None and self._dmi.text_awaits_report(text),
            after_trip_exit=recognised is not None and information.sent_at > recognised,
            cab_active=self._motion.desk_open,
            train_data_valid=store.train_data.valid,
            override_active=status.override_active,
            announcement=filters.is_announcement(kind, packet),
        )
