"""What an RBC knows of routes, sections and trains, and how far that lets a train go."""

from collections.abc import Iterator
from math import floor

from etcs_model.trackside.engineering import Authority, Group
from etcs_model.trackside.layout import Layout, Route
from etcs_spec.notation import implements
from etcs_spec.trackside.authority import KEEP_OFF, Reach, behind, entering, extended, limited, surely_within
from etcs_spec.trackside.exchange import (
    HeldRoute,
    OccupationData,
    RouteInformation,
    RouteRelease,
    TrainPosition,
    tells_interlocking,
)
from etcs_spec.trackside.routes import OCCUPIED_STATES, OPEN_STATES, RouteKind, RouteState
from etcs_spec.units import UNLIMITED, Metres, Seconds


class Register:
    """Trains are found through the routes that they hold, so the work for one does not grow with the rest."""

    def __init__(self, layout: Layout, nid_rbc: int) -> None:
        self._layout, self._nid_rbc = layout, nid_rbc
        self.routes: dict[int, RouteInformation] = {}
        self.positions: dict[int, TrainPosition] = {}
        self._trains_in = [0] * len(layout.sections)
        self._holders: dict[int, set[int]] = {}
        self._promised: dict[int, int] = {}
        """The train that has been led into a route which no train has entered yet."""
        self._released: dict[int, Metres] = {}
        self._suspect: set[int] = set()
        """The sections in which an unknown train may have appeared since they were last clear."""

    def note(self, message: RouteInformation | OccupationData) -> None:
        """Take what the interlocking says."""
        if isinstance(message, OccupationData):
            self._trains_in[message.section] = message.trains
            if not message.trains:
                self._suspect.discard(message.section)
            return
        self.routes[message.route] = message
        if message.state not in (RouteState.SET, RouteState.CANCELLED):
            self._promised.pop(message.route, None)

    def suspect(self, route: int, beyond: Metres) -> None:
        """Note that a train which the RBC does not follow may be in a route, beyond a position."""
        sections, way = self._layout.sections, self._layout.routes[route].sections
        self._suspect.update(each for each in way if self._trains_in[each] and sections[each].end > beyond)

    def holders(self, route: int) -> list[TrainPosition]:
        """The trains that are in a route or may enter it."""
        return [self.positions[engine] for engine in sorted(self._holders.get(route, ()))]

    @implements("EURO-INTERLOCKING:5.2.4.3")
    def place(self, position: TrainPosition) -> Iterator[RouteRelease]:
        """Note where a train is, and say what that changes for the release of this RBC's level 3 routes."""
        engine, last = position.engine, self.positions.get(position.engine)
        before = {held.route for held in last.routes} if last else set()
        now = {held.route for held in position.routes}
        self.positions[engine] = position
        for number in now - before:
            self._holders.setdefault(number, set()).add(engine)
            if number in self.routes and self.routes[number].state is RouteState.SET:
                self._promised[number] = engine
        for number in before - now:
            self._holders[number].discard(engine)
            self.suspect(number, position.rear)
            if self._promised.get(number) == engine:
                del self._promised[number]
        for number in sorted(before | now):
            route = self._layout.routes[number]
            if route.zone.rbc == self._nid_rbc and tells_interlocking(
                "route_release", route.zone.choice.level
            ):
                up_to = min((max(route.start, each.rear) for each in self.holders(number)), default=UNLIMITED)
                if up_to != self._released.get(number, UNLIMITED):
                    self._released[number] = up_to
                    yield RouteRelease(number, up_to)

    def locate(self, lrbg: Group, front: Metres) -> HeldRoute | None:
        """The occupied route that a train is in, if the group that it last passed leaves no doubt."""
        layout = self._layout
        over = layout.routes_over[layout.section_at(lrbg.track, min(lrbg.at, front))]
        onward = (route for first in over for route in layout.routes_from[first.exit])
        found = {
            HeldRoute(route.number, told.kind)
            for route in (*over, *onward)
            if route.start < front <= route.end
            and (told := self.routes.get(route.number))
            and told.state in OCCUPIED_STATES
        }
        return found.pop() if len(found) == 1 else None

    def clear_behind(self, held: HeldRoute, front: Metres) -> Metres:
        """Where the occupied track that a train's front end is on begins."""
        sections, way = self._layout.sections, self._layout.routes[held.route].sections
        number = next((each for each in way if sections[each].end >= front), way[-1])
        while occupied := [each for each in sections[number].before if self._trains_in[each]]:
            if len(occupied) > 1:
                return -UNLIMITED
            number = occupied[0]
        return sections[number].start

    def authority(self, train: TrainPosition, now: Seconds, furthest: Metres) -> Authority | None:
        """The longest authority for a train, if it can have one."""
        layout = self._layout
        ahead = [held for held in train.routes if layout.routes[held.route].end >= train.min_front]
        if not ahead:
            return None
        # A train on its way in may hold a level 1 authority that reaches as far beyond the border.
        border = self._entry_border(train.min_front)
        wanted = max(train.max_front, border) + layout.line.authority_m
        start = layout.routes[ahead[0].route].start
        reach, obstacle, taken = Reach(start, start), UNLIMITED, list[HeldRoute]()
        held: HeldRoute | None = ahead[0]
        while held and (told := self.routes.get(held.route)):
            route, own = layout.routes[held.route], len(taken) < len(ahead)
            promised = self._promised.get(route.number, train.engine) != train.engine
            longer = extended(reach, told, own, route.shared and held.kind is RouteKind.NORMAL, promised)
            if longer == reach:
                break
            reach = longer
            taken.append(held)
            following = ahead[len(taken)] if len(taken) < len(ahead) else None
            if held.kind is not RouteKind.NORMAL:
                if following is None and self._obstacle(train, route, train.min_front, now) < UNLIMITED:
                    break
            elif route.shared or (train.svl is None and len(taken) == 1):
                obstacle = self._obstacle(train, route, max(train.min_front, train.svl or -UNLIMITED), now)
                if obstacle < UNLIMITED and not route.shared:
                    return None
            if obstacle < UNLIMITED or reach.eoa >= furthest or (reach.eoa >= wanted and following is None):
                break
            held = following or self._open_from(route)
        if not taken:
            return None
        last = layout.routes[taken[-1].route]
        if last.shared and any(self._trains_in[section] for section in last.overlap):
            obstacle = min(obstacle, last.end + KEEP_OFF)
        if reach.eoa > wanted + layout.line.authority_m and train.min_front > border:
            furthest = min(furthest, wanted)
        return self._ending(taken, reach, limited(reach, obstacle, furthest))

    def _entry_border(self, place: Metres) -> Metres:
        """Where the first area with an RBC begins, of those at or beyond a position."""
        zones = self._layout.zones[self._layout.zone_number(place) :]
        return next((zone.start for zone in zones if zone.rbc is not None), -UNLIMITED)

    def _open_from(self, route: Route) -> HeldRoute | None:
        told = (self.routes.get(each.number) for each in self._layout.routes_from[route.exit])
        return next(
            (HeldRoute(each.route, each.kind) for each in told if each and each.state in OPEN_STATES), None
        )

    def _obstacle(self, train: TrainPosition, route: Route, start: Metres, now: Seconds) -> Metres:
        """The rear of the nearest known train ahead in a route, or the first section that holds another."""
        holders, obstacle = self.holders(route.number), UNLIMITED
        for other in holders:
            if other.engine != train.engine and other.rear < route.end:
                obstacle = behind(obstacle, train, other)
        for number in route.sections:
            section = self._layout.sections[number]
            if section.end > start and self._trains_in[number]:
                known = sum(surely_within(each, now, section.start, section.end) for each in holders)
                known += entering(train, section.start, number in self._suspect)
                if known < self._trains_in[number]:
                    return min(obstacle, section.start)
        return obstacle

    def _ending(self, taken: list[HeldRoute], locked: Reach, reach: Reach) -> Authority | None:
        if reach == locked:
            told = self.routes[taken[-1].route]
            signal = self._layout.routes[told.route].exit
            return Authority(tuple(taken), int(told.exit), int(told.danger_point), int(told.overlap), signal)
        return (
            None
            if reach.eoa == -UNLIMITED
            else cut(self._layout, tuple(taken), floor(reach.eoa), floor(reach.svl))
        )


def cut(layout: Layout, routes: tuple[HeldRoute, ...], eoa: int, svl: int) -> Authority | None:
    """An authority that ends anywhere in these routes."""
    kept = tuple(held for held in routes if layout.routes[held.route].start < eoa)
    return Authority(kept, eoa, svl - eoa) if kept else None
