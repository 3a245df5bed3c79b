"""What the parts of one RBC share: its line, its register, its trains, its radio and its post."""

from msgspec.structs import replace

from etcs_model.trackside.engineering import Authority, Engineering
from etcs_model.trackside.layout import Zone
from etcs_model.trackside.rbc.register import Register
from etcs_model.trackside.rbc.trains import Fix, Train
from etcs_model.trackside.siting import CALL_M
from etcs_model.trackside.station import Link, Station
from etcs_spec.trackside.authority import confirmed_rear
from etcs_spec.trackside.exchange import FromRbc, HeldRoute, RouteRelease, TrainPosition
from etcs_spec.trackside.sessions import Session
from etcs_spec.units import UNLIMITED, Metres
from etcs_spec.vocabulary import Level, etcs_id

_APPROACH_M = CALL_M + 1200


class Books:
    """Each change to a train's position or authority goes through here, and out to the neighbours."""

    def __init__(self, nid_rbc: int, plan: Engineering) -> None:
        self.nid_rbc, self.plan, self.layout = nid_rbc, plan, plan.layout
        self.station = Station(etcs_id(plan.layout.line.nid_c, nid_rbc), plan.version)
        self.register = Register(plan.layout, nid_rbc)
        self.trains: dict[int, Train] = {}
        self.outbox: list[FromRbc] = []

    def train(self, engine: int) -> Train:
        """The record of a train, which is opened if there is none."""
        if engine not in self.trains:
            self.trains[engine] = Train(engine)
        return self.trains[engine]

    def session(self, engine: int) -> Link | None:
        """The open session with a train."""
        link = self.station.links.get(engine)
        return link if link and link.state is Session.OPEN else None

    def serves(self, place: Metres) -> bool:
        """Whether a position is in this RBC's area, or on the approach to it from one without an RBC."""
        number = self.layout.zone_number(place)
        for zone in self.layout.zones[number:]:
            if zone.rbc is not None or zone.start > place + _APPROACH_M:
                return zone.rbc == self.nid_rbc and zone.start <= place + _APPROACH_M
        return False

    def next_foreign(self, place: Metres) -> Zone | None:
        """The first zone of another RBC beyond this RBC's own stretch at or before a position."""
        zones, number = self.layout.zones, self.layout.zone_number(place)
        while (
            number
            and zones[number].rbc not in (None, self.nid_rbc)
            and zones[number - 1].rbc == zones[number].rbc
        ):
            number -= 1
        return next((zone for zone in zones[number:] if zone.rbc not in (None, self.nid_rbc)), None)

    def note(self, position: TrainPosition) -> None:
        """Enter a position into the register. A route that it holds back is not released before that."""
        for release in self.register.place(position):
            self.outbox[:] = (
                each
                for each in self.outbox
                if not (isinstance(each, RouteRelease) and each.route == release.route)
            )
            self.outbox.append(release)

    def publish(self, train: Train, position: TrainPosition | None = None) -> None:
        """Enter a train's position and its present authority, and tell them."""
        position = position or self.register.positions.get(train.engine)
        if position is None or not train.in_charge:
            return
        given, routes = train.given, self.layout.routes
        limit = position.max_front if given is None else routes[given.routes[0].route].start
        behind = tuple(held for held in position.routes if routes[held.route].start < limit)
        ahead = tuple(held for held in given.routes if self._still_needs(position, held)) if given else ()
        position = replace(
            position,
            routes=(*behind, *ahead),
            eoa=given.eoa if given else None,
            svl=given.svl if given else None,
            permitted=train.permitted,
            stops=tuple(nid_em for nid_em, stop in train.stops.items() if not stop.automatic),
        )
        self.note(position)
        self.outbox.append(position)

    def move(self, train: Train, fix: Fix) -> None:
        """Take a report of a train that this RBC is in charge of."""
        last = self.register.positions.get(train.engine)
        held = last.routes if last else ()
        here = self._route_at(held, fix.min_front)
        if here is None:
            train.given = None
            here = self.register.locate(fix.lrbg, fix.min_front)
            behind = tuple(each for each in held if self.layout.routes[each.route].end < fix.min_front)
            held = (*behind, here) if here else behind
        detected = self.register.clear_behind(here, fix.min_front) if here else -UNLIMITED
        known = last.rear if last and last.routes else -UNLIMITED
        position = TrainPosition(
            engine=train.engine,
            time=self.station.now,
            min_front=fix.min_front,
            max_front=fix.max_front,
            speed=fix.speed,
            length=train.length or 0.0,
            rear=confirmed_rear(known, fix.front, fix.safe_length, fix.integrity_lost, detected),
        )
        self.publish(
            train, replace(position, routes=tuple(h for h in held if self._still_needs(position, h)))
        )

    def forget(self, engine: int) -> None:
        """Strike a train out. If it is still on the line, track detection protects it."""
        self.trains.pop(engine, None)
        if position := self.register.positions.get(engine):
            gone = replace(position, routes=(), eoa=None, svl=None, stops=())
            self.note(gone)
            self.outbox.append(gone)

    def inherit(self, position: TrainPosition) -> Authority | None:
        """The authority that another RBC has given a train."""
        if position.eoa is None or position.svl is None or not position.routes:
            return None
        return Authority(position.routes, int(position.eoa), int(position.svl - position.eoa))

    def _route_at(self, held: tuple[HeldRoute, ...], place: Metres) -> HeldRoute | None:
        routes = self.layout.routes
        return next(
            (each for each in held if routes[each.route].start < place <= routes[each.route].end), None
        )

    def _still_needs(self, position: TrainPosition, held: HeldRoute) -> bool:
        route = self.layout.routes[held.route]
        rear = position.rear if route.zone.choice.level is Level.L3 else position.min_front - position.length
        return rear < route.end or position.min_front <= route.end
