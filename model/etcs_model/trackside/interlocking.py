"""The interlocking: it locks routes, throws points, counts trains into sections and tells the RBCs."""

from itertools import pairwise

from etcs_model.trackside.engineering import borders
from etcs_model.trackside.layout import Layout, Route
from etcs_spec.notation import implements
from etcs_spec.trackside.exchange import (
    EmergencyData,
    FromInterlocking,
    OccupationData,
    RouteInformation,
    RouteRelease,
    TrainPosition,
)
from etcs_spec.trackside.routes import (
    OCCUPIED_STATES,
    OPEN_STATES,
    ROUTE,
    Aspect,
    RouteAction,
    RouteFacts,
    RouteKind,
    RouteState,
    aspect,
    may_be_set,
    releasable,
)
from etcs_spec.units import UNLIMITED, Metres, Seconds


class Locking:
    """The state of one route."""

    def __init__(self) -> None:
        self.state = RouteState.FREE
        self.kind = RouteKind.NORMAL
        self.held: list[int] = []
        self.proved = False
        """Whether the track beyond its exit was found safe."""
        self.has_overlap = False
        self.retained_from: Metres = UNLIMITED
        """The RBC still needs it from here on."""


class Interlocking:
    """Nothing is worked out in a cycle in which no section changes and no timer runs."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.lockings = [Locking() for _ in layout.routes]
        self.trains_in = [0] * len(layout.sections)
        self.holder: list[int | None] = [None] * len(layout.sections)
        self.onward = [section.after[0] if section.after else None for section in layout.sections]
        """For each section, the one to which the points at its end lead."""
        self.backward = [section.before[0] if section.before else None for section in layout.sections]
        self.reported: dict[int, TrainPosition] = {}
        """What the RBCs have told of the trains in level 3."""
        self._overlaps: list[set[int]] = [set() for _ in layout.sections]
        self._strays: set[int] = set()
        """Occupied sections that no route holds."""
        self._cancelled_until: dict[int, Seconds] = {}
        self._overlap_until: dict[int, Seconds] = {}
        self._now: Seconds = 0.0
        self.outbox: list[FromInterlocking] = list(borders(layout))

    def step(self, now: Seconds) -> None:
        """Run the timers, and find routes for trains that have none."""
        self._now = now
        for number, until in tuple(self._cancelled_until.items()):
            if now >= until:
                route = self._layout.routes[number]
                self._fire(
                    route, timed_out=True, vacated=self._releasable(route) == len(self.lockings[number].held)
                )
        for number, until in tuple(self._overlap_until.items()):
            if now >= until:
                self._release_overlap(self._layout.routes[number])
                self._tell(self._layout.routes[number])
        for section in sorted(self._strays):
            self._adopt(section)

    def open_route(self, signal: int) -> Route | None:
        """The route from a signal that trains may enter."""
        return next(
            (r for r in self._layout.routes_from[signal] if self.lockings[r.number].state in OPEN_STATES),
            None,
        )

    def aspect(self, signal: int) -> Aspect:
        """What a signal shows."""
        route = self.open_route(signal)
        if route is None:
            return Aspect.STOP
        locking = self.lockings[route.number]
        return aspect(locking.state, locking.kind, self._is_clear(route))

    def request(self, route: Route, kind: RouteKind) -> bool:
        """Set a route, if that can be done now."""
        if self.lockings[route.number].state in OPEN_STATES:
            return self.lockings[route.number].kind is kind
        overlap_ready = self._overlap_ready(route)
        shared = route.shared and kind is RouteKind.NORMAL
        if not may_be_set(
            kind, shared, self._unopposed(route, route.sections), self._is_clear(route), overlap_ready
        ):
            return False
        self.lockings[route.number].kind = kind
        self._fire(route, requested=True)
        if shared and any(self.trains_in[section] for section in route.sections):
            self._fire(route, entered=True)
        return True

    def cancel(self, signal: int, approached: bool) -> None:
        """Put a signal to stop."""
        if route := self.open_route(signal):
            self._fire(route, cancel=True, approached=approached)

    @implements("EURO-INTERLOCKING:5.2.4.3")
    def receive(self, message: RouteRelease | TrainPosition) -> None:
        """Take what an RBC says about level 3."""
        if isinstance(message, RouteRelease):
            self.lockings[message.route].retained_from = message.up_to
            self._release_behind(self._layout.routes[message.route])
        elif message.routes:
            self.reported[message.engine] = message
        else:
            self.reported.pop(message.engine, None)

    def enter(self, section: int, obstructed_at: Metres | None = None) -> None:
        """A train has come into a section. Where one is put on the line, staff report the obstruction."""
        self._count(section, 1)
        number = self.holder[section]
        if number is None:
            self._strays.add(section)
            return
        route, locking = self._layout.routes[number], self.lockings[number]
        if obstructed_at is not None:
            self.outbox.append(EmergencyData(number, obstructed_at))
        if locking.state is not RouteState.USED and (
            section == route.sections[0] or locking.kind is RouteKind.NORMAL
        ):
            self._fire(route, entered=True)
        delay = self._layout.posts[route.exit].given.overlap_release_s
        if delay and section == route.sections[-1] and locking.has_overlap and not route.shared:
            self._overlap_until[number] = self._now + delay

    def leave(self, section: int) -> None:
        """A train has left a section."""
        self._count(section, -1)
        if not self.trains_in[section]:
            self._strays.discard(section)
        if (number := self.holder[section]) is not None:
            self._release_behind(self._layout.routes[number])

    def throw(self, section: int, following: int) -> None:
        """Make the points between two sections join them."""
        self.onward[section], self.backward[following] = following, section

    def _count(self, section: int, change: int) -> None:
        self.trains_in[section] += change
        self.outbox.append(OccupationData(section, self.trains_in[section]))

    def _is_clear(self, route: Route) -> bool:
        return not any(self.trains_in[section] for section in (*route.sections, *route.overlap))

    def _unopposed(self, route: Route, sections: tuple[int, ...]) -> bool:
        """Whether no other route holds these sections, but as the overlap of this one's own signal."""
        routes = self._layout.routes
        return all(
            self.holder[section] in (None, route.number)
            and all(routes[other].exit == route.entry for other in self._overlaps[section])
            for section in sections
        )

    def _overlap_ready(self, route: Route) -> bool:
        routes = self._layout.routes
        return all(
            ((holder := self.holder[section]) is None or routes[holder].entry == route.exit)
            and all(routes[other].exit == route.exit for other in self._overlaps[section])
            for section in route.overlap
        )

    def _adopt(self, section: int) -> None:
        """Lock the route that a train stands in, as the points lie."""
        candidates = self._layout.routes_over[section]
        if self.holder[section] is not None or not candidates:
            self._strays.discard(section)
            return
        for route in sorted(candidates, key=self._points_against):
            ahead = route.sections[route.sections.index(section) :]
            lies = all(self.onward[one] == other for one, other in pairwise(ahead))
            locking = self.lockings[route.number]
            if lies and self._unopposed(route, ahead):
                if locking.state is RouteState.FREE:
                    locking.kind = RouteKind.NORMAL
                    self._fire(route, ahead, found_occupied=True)
                else:
                    self._hold(route, ahead)
                self._strays.discard(section)
                return

    def _points_against(self, route: Route) -> int:
        return sum(self.backward[other] != one for one, other in pairwise(route.sections))

    def _releasable(self, route: Route) -> int:
        """How many of the sections that a route holds may be released, from the first on."""
        locking = self.lockings[route.number]
        for index, section in enumerate(locking.held):
            if not releasable(
                self.trains_in[section] > 0, self._layout.sections[section].end, locking.retained_from
            ):
                return index
        return len(locking.held)

    def _release_behind(self, route: Route) -> None:
        locking = self.lockings[route.number]
        if locking.state in OCCUPIED_STATES:
            count = self._releasable(route)
            if count == len(locking.held):
                self._fire(route, vacated=True)
            elif not route.shared:
                self._unhold(locking, count)

    def _fire(self, route: Route, sections: tuple[int, ...] = (), **facts: bool) -> None:
        locking = self.lockings[route.number]
        shared = route.shared and locking.kind is RouteKind.NORMAL
        fired = ROUTE.fire(locking.state, RouteFacts(shared=shared, **facts))
        if fired is None:
            return
        locking.state = fired.row.target
        self._cancelled_until.pop(route.number, None)
        actions = fired.row.actions
        if RouteAction.LOCK in actions:
            self._lock(route, sections or route.sections)
        if RouteAction.UNLOCK in actions:
            self._unhold(locking, len(locking.held))
            self._release_overlap(route)
        if RouteAction.START_TIMER in actions:
            self._cancelled_until[route.number] = self._now + self._layout.line.cancellation_s
        self._tell(route)
        if RouteAction.STOP_TRAINS in actions:
            self.outbox.append(EmergencyData(route.number, route.start))

    def _hold(self, route: Route, sections: tuple[int, ...]) -> None:
        locking = self.lockings[route.number]
        for section in sections:
            self.holder[section] = route.number
        locking.held = [section for section in route.sections if self.holder[section] == route.number]

    def _unhold(self, locking: Locking, count: int) -> None:
        for section in locking.held[:count]:
            self.holder[section] = None
        del locking.held[:count]

    def _lock(self, route: Route, sections: tuple[int, ...]) -> None:
        locking, layout = self.lockings[route.number], self._layout
        self._hold(route, sections)
        way = list(sections)
        if route.entry is not None and sections[0] == route.sections[0]:
            way.insert(0, layout.section_at(layout.posts[route.entry].given.track, route.start))
        for one, other in pairwise(way):
            self.throw(one, other)
        self._overlap_until.pop(route.number, None)
        free = route.shared or not any(self.trains_in[section] for section in route.overlap)
        locking.proved = free and self._overlap_ready(route)
        if locking.proved:
            locking.has_overlap = True
            for section in route.overlap:
                self._overlaps[section].add(route.number)

    def _release_overlap(self, route: Route) -> None:
        self.lockings[route.number].has_overlap = False
        self._overlap_until.pop(route.number, None)
        for section in route.overlap:
            self._overlaps[section].discard(route.number)

    @implements("EURO-INTERLOCKING:5.2.4.1")
    def information(self, route: Route) -> RouteInformation:
        """What LEUs and RBCs are told of a route."""
        locking, signal = self.lockings[route.number], self._layout.posts[route.exit].given
        return RouteInformation(
            route=route.number,
            state=locking.state,
            kind=locking.kind,
            entry=route.start,
            exit=route.end,
            via=route.via,
            danger_point=signal.danger_point_m if locking.proved else 0,
            overlap=signal.overlap_m if locking.proved and locking.has_overlap else 0,
            overlap_time=signal.overlap_release_s,
        )

    def _tell(self, route: Route) -> None:
        self.outbox.append(self.information(route))
