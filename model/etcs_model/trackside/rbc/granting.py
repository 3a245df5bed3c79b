"""Giving authorities to trains, and taking them back."""

from collections.abc import Iterator
from math import floor

from msgspec.structs import replace

from etcs_model.trackside import packets
from etcs_model.trackside.engineering import FURTHEST_M, Authority, restrictions
from etcs_model.trackside.rbc.books import Books
from etcs_model.trackside.rbc.handover import Handover
from etcs_model.trackside.rbc.register import cut
from etcs_model.trackside.rbc.trains import Stop, Train
from etcs_model.trackside.restrictions import Restrictions
from etcs_model.trackside.siting import announcement
from etcs_model.trackside.station import Link
from etcs_spec.language.message_numbers import FromTrack
from etcs_spec.language.record import Record
from etcs_spec.notation import implements
from etcs_spec.trackside.authority import falls_back_to_sr, is_given_authority, worth_sending, worth_starting
from etcs_spec.trackside.exchange import BorderData, EmergencyData, TrainPosition
from etcs_spec.trackside.routes import RouteState
from etcs_spec.units import Metres
from etcs_spec.vocabulary import RADIO_LEVELS, Mode

AUTHORITY, SHORTENING, TRAIN_DATA, TRIP_EXIT = "authority", "shortening", "train data", "trip exit"
_REVOKING, _RESTRICTIONS = "revoke", "restrictions"
_BLOCKING = (SHORTENING, TRAIN_DATA, TRIP_EXIT, _REVOKING)
"""Until these are acknowledged, the train would reject an authority."""
_EMERGENCY_IDS = 16
_TSRS_AT_ONCE = 30
_BEHIND_ANTENNA_M = 60


class Granting:
    """The authority of each train follows the routes, the trains ahead and the controller's orders."""

    def __init__(self, books: Books, handover: Handover, tsrs: Restrictions) -> None:
        self._books, self._handover, self._tsrs = books, handover, tsrs
        self.borders: list[BorderData] = []

    def review(self, train: Train, link: Link) -> None:
        """Send a train what there is for it."""
        books = self._books
        if train.mode is None or train.length is None or train.dismissed:
            return
        position = books.register.positions.get(train.engine) if train.in_charge and train.lrbg else None
        if train.stops:
            self._send_stops(train, link)
        elif position and train.given:
            self._check_routes(train, position)
        free = not train.stops and train.shortening is None
        if free and not any(topic.startswith(_BLOCKING) for topic in link.unanswered):
            concerned = position and (train.level in RADIO_LEVELS or books.serves(position.max_front))
            if position and concerned and is_given_authority(train.mode, train.requested):
                self._extend(train, link, position)
            if train.permitted and falls_back_to_sr(train.mode, train.requested):
                train.requested = False
                books.station.insist(
                    link, AUTHORITY, FromTrack.SR_AUTHORISATION, Q_SCALE=1, D_SR=packets.UNBOUNDED
                )
        if position and train.lrbg and train.tsr_revision != self._tsrs.revision:
            end = train.given.svl if train.given else position.max_front + books.layout.line.authority_m
            if told := self._restrictions(train, train.lrbg.at, min(end, train.lrbg.at + FURTHEST_M)):
                books.station.insist(link, _RESTRICTIONS, FromTrack.GENERAL, *told)
                # Repeated as it is, an earlier authority would undo the change.
                if train.given and link.unanswered.pop(AUTHORITY, None):
                    train.resend = True

    def _extend(self, train: Train, link: Link, position: TrainPosition) -> None:
        books, given = self._books, train.given
        if not train.permitted and given is None:
            return
        origin = self._origin(train, position)
        furthest = min(self._handover.limit(train, position), self._describable(origin))
        new = books.register.authority(position, books.station.now, furthest)
        if given is None:
            starts = new and (
                train.level not in RADIO_LEVELS or worth_starting(new.eoa, position, train.overridden)
            )
            chosen = new if starts and new and new.eoa > position.max_front else None
        elif (
            new and train.permitted and worth_sending(new.eoa, given.eoa, train.front, new.signal is not None)
        ):
            chosen = new
        elif train.resend:
            chosen = new if new and new.eoa == given.eoa else given
        else:
            chosen = None
        if chosen and chosen.eoa > origin:
            self._send(train, link, position, chosen)

    def _describable(self, origin: int) -> Metres:
        """How far an authority can reach with all its TSRs in one message."""
        starts = sorted(tsr.from_m for tsr in self._tsrs.in_force.values() if tsr.to_m > origin)
        return min((self._books.plan.furthest(origin), *starts[_TSRS_AT_ONCE - 5 : _TSRS_AT_ONCE - 4]))

    def _origin(self, train: Train, position: TrainPosition) -> int:
        """The LRBG or, for a train that has backed over it, a place behind its front end."""
        at = train.lrbg.at if train.lrbg else 0
        return at if train.front >= at else floor(position.min_front)

    @implements("3.7.2.1", "3.7.2.2", "5.10.3.1.2", "5.10.3.3.1")
    def _send(self, train: Train, link: Link, position: TrainPosition, authority: Authority) -> None:
        books, lrbg = self._books, train.lrbg
        if lrbg is None:
            return
        origin = self._origin(train, position)
        shifted = origin != lrbg.at
        links_from = authority.eoa if shifted else position.min_front - _BEHIND_ANTENNA_M
        contents = (
            books.plan.movement_authority(origin, authority, level_1=False),
            *books.plan.description(origin, lrbg.track, authority, self.borders, links_from),
            *self._restrictions(train, origin, authority.svl),
            *self._entry_order(train, origin),
            *self._handover.order(train, origin),
        )
        link.unanswered.pop(_RESTRICTIONS, None)
        shift = (origin - lrbg.at) & 0xFFFF
        books.station.insist(
            link,
            AUTHORITY,
            FromTrack.SHIFTED_AUTHORITY if shifted else FromTrack.AUTHORITY,
            *contents,
            Q_SCALE=1,
            D_REF=shift,
        )
        train.given, train.overridden, train.resend, train.requested = authority, None, False, False
        books.publish(train)

    def _entry_order(self, train: Train, origin: int) -> Iterator[Record]:
        """A train outside levels 2 and 3 keeps an authority only for a border that it knows of.

        One that is just past that border has yet to read its group, and must not be told of the next instead.
        """
        layout = self._books.layout
        here, *ahead = layout.zones[layout.zone_number(train.front) :][:2]
        if train.level not in RADIO_LEVELS and here.rbc is None and ahead and ahead[0].rbc is not None:
            yield announcement(ahead[0], origin)

    def _restrictions(self, train: Train, origin: int, end: Metres) -> list[Record]:
        """The TSRs of a stretch, and the revocation of those near it that have been lifted."""
        told = list(restrictions(self._tsrs.in_force, origin, end))[:_TSRS_AT_ONCE]
        lifted = self._tsrs.revoked_between(origin - FURTHEST_M, end + FURTHEST_M)
        train.tsr_revision = self._tsrs.revision
        return [*told, *map(packets.revocation, lifted[-_TSRS_AT_ONCE:])]

    def obstructed(self, emergency: EmergencyData) -> None:
        """Stop each train whose authority leads past the position."""
        self._books.register.suspect(emergency.route, emergency.stop_at)
        for position in self._books.register.holders(emergency.route):
            train = self._books.trains.get(position.engine)
            if train and train.given and position.min_front < emergency.stop_at < train.given.eoa:
                self.stop(train, Stop(floor(emergency.stop_at), automatic=True))

    def stop(self, train: Train, stop: Stop) -> bool:
        """Order an emergency stop, if an identity is free for it."""
        spare = ((train.last_nid_em + step) % _EMERGENCY_IDS for step in range(1, _EMERGENCY_IDS + 1))
        nid_em = next((number for number in spare if number not in train.stops), None)
        if nid_em is None:
            return False
        train.last_nid_em, train.stops[nid_em] = nid_em, stop
        if link := self._books.session(train.engine):
            self._send_stops(train, link)
        self._books.publish(train)
        return True

    @implements("3.10.1.1", "3.10.1.2", "3.10.2.1")
    def _send_stops(self, train: Train, link: Link) -> None:
        """Send each emergency stop until it is answered. One that cannot be placed is unconditional."""
        station = self._books.station
        for nid_em, stop in train.stops.items():
            if stop.answered or f"stop {nid_em}" in link.unanswered:
                continue
            if stop.at is None or train.lrbg is None:
                bits = station.compose(link, FromTrack.UNCONDITIONAL_STOP, NID_EM=nid_em)
            else:
                distance = min(max(0, stop.at - train.lrbg.at), packets.UNBOUNDED)
                place = {"Q_SCALE": 1, "D_REF": 0, "Q_DIR": 1, "D_EMERGENCYSTOP": distance}
                bits = station.compose(link, FromTrack.CONDITIONAL_STOP, NID_EM=nid_em, **place)
            link.unanswered.pop(AUTHORITY, None)
            station.repeat(link, f"stop {nid_em}", bits, urgent=True)

    def _check_routes(self, train: Train, position: TrainPosition) -> None:
        """Stop a train before a route that was cancelled while another RBC was in charge of it."""
        for held in position.routes:
            told = self._books.register.routes[held.route]
            if told.state in (RouteState.FREE, RouteState.CANCELLED) and position.min_front < told.entry:
                self.stop(train, Stop(floor(told.entry), automatic=True))
                return

    def stop_answered(self, train: Train, link: Link, nid_em: int, accepted: bool) -> None:
        """Take message 147."""
        stop = train.stops.get(nid_em)
        if stop is None or link.unanswered.pop(f"stop {nid_em}", None) is None:
            return
        train.stops[nid_em] = replace(stop, answered=True)
        if accepted and stop.at is not None and train.given and stop.at < train.given.svl:
            eoa = min(stop.at, train.given.eoa)
            train.given = cut(self._books.layout, train.given.routes, eoa, stop.at)
        if stop.automatic:
            self._revoke(train, link, nid_em)
        self._books.publish(train)

    def revoke_stops(self, train: Train, link: Link) -> None:
        """Revoke the emergency stops that traffic control has ordered."""
        for nid_em in [number for number, stop in train.stops.items() if not stop.automatic]:
            self._revoke(train, link, nid_em)
        self._books.publish(train)

    def _revoke(self, train: Train, link: Link, nid_em: int) -> None:
        del train.stops[nid_em]
        link.unanswered.pop(f"stop {nid_em}", None)
        train.resend = True
        self._books.station.insist(link, f"{_REVOKING} {nid_em}", FromTrack.STOP_REVOCATION, NID_EM=nid_em)

    @implements("3.8.6.1")
    def shorten(self, train: Train, link: Link, eoa: int) -> bool:
        """Ask a train to give up its authority beyond a position, until it answers."""
        books, given = self._books, train.given
        if given is None or train.lrbg is None or not train.lrbg.at <= eoa < given.eoa:
            return False
        train.shortening = shorter = cut(books.layout, given.routes, eoa, eoa)
        if shorter is None:
            return False
        origin = train.lrbg.at
        described = books.plan.description(origin, train.lrbg.track, shorter, (), eoa)
        modes = (each for each in described if each["NID_PACKET"] == 80)
        request = books.plan.movement_authority(origin, shorter, level_1=False)
        link.unanswered.pop(AUTHORITY, None)
        books.station.repeat(
            link, SHORTENING, books.station.compose(link, FromTrack.REQUEST_TO_SHORTEN, request, *modes)
        )
        return True

    def shortening_answered(self, train: Train, link: Link, granted: bool) -> None:
        """Take message 137 or 138."""
        link.unanswered.pop(SHORTENING, None)
        if train.shortening and granted:
            train.given, train.permitted = train.shortening, False
        train.shortening, train.resend = None, not granted
        self._books.publish(train)

    def void(self, train: Train, link: Link, mode: Mode) -> None:
        """A train has changed to a mode in which it holds no authority."""
        train.overridden = train.given.eoa if train.given and mode is Mode.SR else None
        train.given = train.shortening = None
        for topic in (AUTHORITY, SHORTENING):
            link.unanswered.pop(topic, None)
