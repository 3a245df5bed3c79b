"""Filters each piece of trackside information, and hands it to its owner or keeps it for later."""

from collections.abc import Iterable

from msgspec import structs

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard import shortcuts
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.data.buffer import InformationSet, TransitionBuffer
from etcs_model.onboard.data.filtering import Filter
from etcs_model.onboard.data.track_data import TrackData
from etcs_model.onboard.data.unlinked import UnlinkedAreas
from etcs_model.onboard.grounds import Grounds
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link, Standing
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver, TracksideMessage
from etcs_spec.acceptance.contents import (
    AHEAD_OF_AUTHORITY,
    AUTHORITIES,
    Piece,
    misdirected,
    pieces_of,
    shift,
)
from etcs_spec.acceptance.filters import SECOND_FILTER, Decision, Verdict, waits_for_level, waits_for_mode
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.authority.deletion import Situation
from etcs_spec.notation import implements
from etcs_spec.position.groups import counts_backwards
from etcs_spec.procedures.train_data_change import is_route
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Direction, Medium, split_id


class DataManager:
    """The owner of the transition buffers: one for a change of level, one for a change of RBC."""

    def __init__(
        self,
        store: Store,
        position: Position,
        status: Status,
        link: Link,
        filter_: Filter,
        track: TrackData,
        retention: Retention,
        recorder: Recorder,
        receivers: Iterable[Receiver],
    ) -> None:
        self._store, self._position, self._link, self._track = store, position, link, track
        self._filter, self._retention, self._recorder = filter_, retention, recorder
        self._status = status
        self._buffer, self._from_accepting = TransitionBuffer(), TransitionBuffer()
        self._postponed: list[InformationSet] = []
        self._unlinked = UnlinkedAreas(store, position)
        self._owners: dict[Info, list[Receiver]] = {}
        for receiver in receivers:
            for kind in receiver.takes:
                self._owners.setdefault(kind, []).append(receiver)

    @implements("EVC-SIMULATOR:9.3.1")
    def step(self, messages: tuple[TracksideMessage, ...]) -> None:
        """Evaluate this cycle's messages, in order."""
        if self._buffer.sets or self._from_accepting.sets or shortcuts.OFF:
            self._expire()
        if self._unlinked.anchors:
            self._unlinked.follow()
        while self._postponed:
            self._evaluate(self._postponed.pop(0), fresh=False)
        authority, order = self._store.authority.value, self._store.level_order.value
        for message in messages:
            pieces = pieces_of(message.parts, message.group, self._direction(message))
            given = InformationSet(message, tuple(pieces), self._position.min_front)
            for piece in misdirected(message.parts, pieces):
                grounds: Grounds = {
                    "packet": piece.packet.get("NID_PACKET"),
                    "Q_DIR": piece.packet.get("Q_DIR"),
                    "train_direction": self._direction(message) or "unknown",
                }
                self._recorder.note(EventKind.REJECTED, "3.6.3.1.3", piece.kind.value, grounds)
                self._track.refuse(self._placed(piece, given, fresh=True))
            follows_ma, latest = self._store.authority.value is not authority, self._store.level_order.value
            follows_border = latest is not order and latest is not None and latest.immediate
            if (
                self._postponed
                or (follows_ma and any(waits_for_mode(piece.kind, self._status.mode) for piece in pieces))
                or (follows_border and any(waits_for_level(piece.kind) for piece in pieces))
            ):
                self._postponed.append(given)
            else:
                self._evaluate(given, fresh=True)

    @implements(
        "4.8.1.3.1",
        "5.10.1.7",
        "4.8.5.5",
        "4.8.5.6",
        "4.8.5.7",
        "EVC-SIMULATOR:9.3.5",
        "OPENETCS-ARCHITECTURE:4.2.6",
    )
    def release_buffer(self) -> None:
        """Evaluate what was kept, under the new level."""
        for kept in self._buffer.release(self._store.level.value, self._rbc_epoch()):
            self._evaluate(kept, fresh=False)

    @implements("4.8.5.5", "4.8.5.6", "3.15.1.3.5")
    def release_accepting(self) -> None:
        """Evaluate what the RBC that has come to supervise said before."""
        for kept in self._from_accepting.release(self._link.rbc, self._rbc_epoch()):
            self._evaluate(kept, fresh=False)

    @implements("5.17.2.2")
    def holds_route(self) -> bool:
        """Whether an MA and its track description from an RBC wait for a transition."""
        sets = (*self._buffer.sets, *self._from_accepting.sets)
        return is_route({p.kind for kept in sets if kept.message.medium == Medium.RBC for p in kept.pieces})

    def _expire(self) -> None:
        order = self._store.level_order.value
        self._buffer.expire(None if order is None else order.to, self._rbc_epoch())
        accepting = self._link.accepting
        self._from_accepting.expire(accepting, self._rbc_epoch(self._link.others.get(accepting)))

    @implements("3.18.3.7")
    def _rbc_epoch(self, rbc: Standing | None = None) -> tuple[int | None, int]:
        """Changes with each event that voids what an RBC has said: a session ends, or the train changes."""
        return (rbc or self._link.supervising).session, self._retention.counts[Situation.TRAIN_DATA_CHANGED]

    def _evaluate(self, given: InformationSet, fresh: bool) -> None:
        at = given.message.unlinked_at
        before = self._unlinked.snapshot() if at is not None and at is self._position.unlinked_at else None
        self._sift(given, fresh)
        if before is not None:
            self._unlinked.adopt(before)

    def _sift(self, given: InformationSet, fresh: bool) -> None:
        kinds = [piece.kind for piece in given.pieces]
        accepted: list[Information] = []
        waiting: list[Piece] = []
        early: list[Piece] = []
        for piece in given.pieces:
            information = self._placed(piece, given, fresh)
            decision = self._filter.decide(information, kinds)
            self._note(information, kinds, decision)
            if decision.verdict == Verdict.BUFFERED:
                (early if decision.clause == SECOND_FILTER else waiting).append(piece)
            elif decision.verdict == Verdict.ACCEPTED:
                self._hand_over(information, accepted)
                if piece.kind == Info.LINKING:
                    self._relocate_border(accepted, self._origin(given.message, fresh))
                    if not information.infill:
                        self._unlinked.relink()
                accepted.append(information)
            else:
                self._track.refuse(information)
        self._expire()
        if waiting and (order := self._store.level_order.value) is not None:
            kept = InformationSet(given.message, tuple(waiting), given.min_safe_front)
            self._buffer.keep(kept, order.to, self._rbc_epoch())
        if early:
            self._keep_for_handover(InformationSet(given.message, tuple(early), given.min_safe_front))

    @implements("4.8.5.2", "3.15.1.3.6", "OPENETCS-ARCHITECTURE:4.2.6")
    def _keep_for_handover(self, kept: InformationSet) -> None:
        if (accepting := self._link.accepting) is not None:
            self._from_accepting.keep(kept, accepting, self._rbc_epoch(self._link.others[accepting]))

    def _hand_over(self, information: Information, earlier: Iterable[Information] = ()) -> None:
        cuts = self._retention.counts.total()
        for owner in self._owners.get(information.kind, ()):
            owner.receive(information)
        if information.kind in AUTHORITIES and self._retention.counts.total() != cuts:
            for again in earlier:
                if again.kind in AHEAD_OF_AUTHORITY and again.infill == information.infill:
                    self._hand_over(again)

    @implements("4.8.1.6")
    def _relocate_border(self, accepted: Iterable[Information], origin: Metres | None) -> None:
        """Store a level order again if the linking of its message has moved the place it counts from."""
        for order in accepted:
            if order.kind == Info.LEVEL_ORDER and not order.infill and order.origin != origin:
                self._hand_over(structs.replace(order, origin=origin))

    def _direction(self, message: TracksideMessage) -> Direction | None:
        if message.medium in (Medium.BALISE, Medium.LOOP) or message.group is None:
            return message.direction
        return self._position.valid_direction(message.group, self._status.mode)

    def _backwards(self, message: TracksideMessage) -> bool:
        crossing = message.crossing
        if message.medium in (Medium.RBC, Medium.RIU) and message.group is not None:
            crossing = self._position.crossing(message.group)
        return crossing is not None and counts_backwards(self._status.mode, self._position.facing, crossing)

    def _origin(self, message: TracksideMessage, fresh: bool) -> Metres | None:
        if message.group is None or (fresh and message.location is not None):
            return message.location
        if message.unlinked_at is not None:
            return self._position.interval(message.unlinked_at).estimated
        location = self._position.location(message.group)
        if location is None:
            return message.location
        ahead = shift(message.parts[0].header, self._position.direction(message.group))
        return None if ahead is None else location + ahead

    @implements("3.6.2.2.1", "3.6.2.3.1", "3.6.2.4.1", "3.4.3.2", "OPENETCS-ARCHITECTURE:4.2.3")
    def _placed(self, piece: Piece, given: InformationSet, fresh: bool) -> Information:
        message, reference = given.message, piece.infill_reference
        source = message.sender if message.group is None else message.group
        return Information(
            kind=piece.kind,
            medium=message.medium,
            packet=piece.packet,
            companions=piece.companions,
            group=message.group if reference is None else reference,
            country=split_id(source or 0)[0],
            origin=self._origin(message, fresh) if reference is None else self._position.announced(reference),
            backwards=self._backwards(message),
            infill=reference is not None,
            sent_at=message.sent_at,
            min_safe_front=given.min_safe_front,
            version=message.version,
            sender=message.sender,
        )

    def _note(self, information: Information, beside: list[Info], decision: Decision) -> None:
        unowned = decision.verdict == Verdict.ACCEPTED and information.kind not in self._owners
        kind = EventKind.UNSUPPORTED if unowned else EventKind(decision.verdict.value)
        detail = information.kind.value + (f" [{decision.note}]" if decision.note else "")
        accepted = decision.verdict == Verdict.ACCEPTED
        grounds = None if accepted else self._filter.grounds(information, beside, decision)
        self._recorder.note(kind, decision.clause, detail, grounds)
