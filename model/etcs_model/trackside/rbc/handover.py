"""Handing a train over to a neighbouring RBC, and accepting one from it."""

from etcs_model.trackside import packets
from etcs_model.trackside.rbc.books import Books
from etcs_model.trackside.rbc.trains import Fix, Stop, Train
from etcs_spec.language.message_numbers import FromTrack
from etcs_spec.language.record import Record
from etcs_spec.notation import implements, partial
from etcs_spec.trackside.exchange import (
    Announcement,
    BetweenRbcs,
    HandoverCancellation,
    PreAnnouncement,
    RouteRelated,
    TakingOver,
    TrainPosition,
)
from etcs_spec.trackside.sessions import has_left, has_reached
from etcs_spec.units import UNLIMITED, Metres

_RELEASE = "release"


class Handover:
    """Both roles of one RBC, and the end of its sessions."""

    def __init__(self, books: Books) -> None:
        self._books = books

    @implements("3.15.1.2.1", "3.15.1.2.2", "3.15.1.2.9")
    def limit(self, train: Train, position: TrainPosition) -> Metres:
        """How far this RBC may authorise a train. A route that is set across the border starts a handover."""
        books = self._books
        foreign = books.next_foreign(max(position.min_front, train.entered_at))
        if foreign is None or foreign.rbc is None:
            return UNLIMITED
        near = foreign.start < position.max_front + 2 * books.layout.line.authority_m
        if near and books.layout.zone_at(foreign.start - 1).rbc == books.nid_rbc:
            possible = books.register.authority(position, books.station.now, foreign.start + 1)
            reach = max(possible.eoa if possible else -UNLIMITED, position.eoa or -UNLIMITED)
            if reach > foreign.start and train.leaving_at is None:
                train.leaving_at, train.resend = foreign.start, True
                books.outbox.append(PreAnnouncement(position, foreign.start, foreign.rbc, train.mode))
            elif reach <= foreign.start and train.leaving_at is not None and not train.announced:
                train.leaving_at = train.consent = None
                books.outbox.append(HandoverCancellation(train.engine))
        return max(foreign.start, train.consent or foreign.start)

    def order(self, train: Train, origin: int) -> tuple[Record, ...]:
        """Packet 131, while the border of a handover lies ahead."""
        if train.leaving_at is None or train.announced:
            return ()
        layout = self._books.layout
        accepting = layout.zone_at(train.leaving_at).rbc or 0
        return (packets.handover_order(layout.line.nid_c, accepting, max(0, int(train.leaving_at) - origin)),)

    @implements(partial("3.15.1.4.1", "the neighbours share one track description, so only the EOA is sent"))
    def offer(self, train: Train) -> None:
        """Tell the RBC that hands a train over how far it may come, whenever that changes."""
        books = self._books
        position = books.register.positions.get(train.engine)
        if train.arriving_at is None or position is None:
            return
        foreign = books.next_foreign(train.arriving_at)
        possible = books.register.authority(
            position, books.station.now, foreign.start if foreign else UNLIMITED
        )
        if possible and possible.eoa != train.consent:
            train.consent = possible.eoa
            books.outbox.append(RouteRelated(train.engine, possible.eoa))

    @implements("3.15.1.2.8", "3.15.1.4.3", "3.15.1.4.4")
    def receive(self, message: BetweenRbcs) -> None:
        """Take what a neighbour says."""
        books = self._books
        if isinstance(message, TrainPosition):
            books.note(message)
        elif isinstance(message, PreAnnouncement):
            if message.accepting == books.nid_rbc:
                arriving = books.train(message.train.engine)
                arriving.arriving_at, arriving.consent, arriving.dismissed = message.border, None, False
                arriving.length = arriving.length or message.train.length
                books.note(message.train)
                self.offer(arriving)
        elif train := books.trains.get(message.engine):
            if isinstance(message, RouteRelated) and train.leaving_at is not None:
                train.consent = message.up_to
            elif isinstance(message, TakingOver) and train.in_charge:
                train.in_charge, train.given, train.stops = False, None, {}
                if link := books.session(train.engine):
                    link.unanswered = {topic: m for topic, m in link.unanswered.items() if topic == _RELEASE}
            elif isinstance(message, HandoverCancellation) and train.arriving_at is not None:
                train.arriving_at = None
                self.dismiss(train)

    @implements("3.15.1.2.6", "3.15.1.2.7", "3.15.1.4.2", "5.10.3.3.4")
    def reported(self, train: Train, fix: Fix) -> None:
        """Take charge of a train, announce it, or have it hang up, as its position calls for."""
        books = self._books
        if train.arriving_at is not None:
            if has_reached(fix.max_front, train.arriving_at):
                self._take_over(train, fix)
        elif not train.in_charge and train.leaving_at is None and books.serves(fix.max_front):
            self._take_over(train, fix)
        if (
            train.leaving_at is not None
            and not train.announced
            and has_reached(fix.max_front, train.leaving_at)
        ):
            train.announced = True
            books.outbox.append(Announcement(train.engine))
        if train.arriving_at is None and not books.serves(fix.max_front):
            ends = [z.end for z in books.layout.zones if z.rbc == books.nid_rbc and z.start <= fix.max_front]
            if not ends or has_left(fix.min_front, train.length or 0.0, ends[-1]):
                self.dismiss(train)

    def dismiss(self, train: Train) -> None:
        """Order a train to end its session."""
        books = self._books
        if not train.dismissed and (link := books.session(train.engine)):
            train.dismissed = True
            order = packets.session_order(books.layout.line.nid_c, books.nid_rbc, establish=False)
            books.station.insist(link, _RELEASE, FromTrack.GENERAL, order)

    def ended(self, train: Train) -> None:
        """A session is over. A train that is between two RBCs stays on their books."""
        books = self._books
        if train.in_charge and not train.announced:
            if train.leaving_at is not None:
                books.outbox.append(HandoverCancellation(train.engine))
            books.forget(train.engine)
        elif train.arriving_at is None:
            del books.trains[train.engine]

    def _take_over(self, train: Train, fix: Fix) -> None:
        books = self._books
        train.entered_at = books.layout.zone_at(fix.max_front).start
        train.leaving_at, train.announced = None, False
        train.in_charge, train.arriving_at, train.consent, train.resend = True, None, None, True
        position = books.register.positions.get(train.engine)
        if position and position.routes:
            train.given, train.permitted = books.inherit(position), position.permitted and train.permitted
            train.stops |= dict.fromkeys(position.stops, Stop(None, automatic=False, answered=True))
        books.outbox.append(TakingOver(train.engine))
