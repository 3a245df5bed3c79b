"""Traffic control's part in routes: the controller's requests, and automatic setting ahead of each train."""

from collections.abc import Iterable

from etcs_model.trackside.interlocking import Interlocking
from etcs_model.trackside.layout import Layout, Route
from etcs_model.trackside.permanent_way import Body, PermanentWay
from etcs_spec.trackside.routes import RouteKind


class RouteSetting:
    """A route with points is set only for the train that is first in line for it."""

    def __init__(self, layout: Layout, interlocking: Interlocking, way: PermanentWay) -> None:
        self._layout, self._interlocking, self._way = layout, interlocking, way
        self.automatic = [post.beyond and post.given.automatic for post in layout.posts]
        self._wanted: dict[int, tuple[Route, RouteKind]] = {}
        """By signal: the controller's request that could not be met yet."""

    def request(self, signal: int, route: Route, kind: RouteKind, trains: Iterable[Body]) -> None:
        """Set a route as soon as it can be. Another from the same signal is cancelled for it."""
        other = self._interlocking.open_route(signal)
        if other and (other is not route or self._interlocking.lockings[other.number].kind is not kind):
            self._interlocking.cancel(signal, self._approached(signal, trains))
        if not self._interlocking.request(route, kind):
            self._wanted[signal] = route, kind

    def cancel(self, signal: int, trains: Iterable[Body]) -> None:
        """Put a signal to stop and keep it there."""
        self.automatic[signal] = False
        self._wanted.pop(signal, None)
        self._interlocking.cancel(signal, self._approached(signal, trains))

    def step(self, trains: Iterable[Body]) -> None:
        """Try the waiting requests, and then the routes ahead of each train."""
        for signal, (route, kind) in tuple(self._wanted.items()):
            if self._interlocking.request(route, kind):
                del self._wanted[signal]
        for body in trains:
            self._set_ahead(body)

    def _approached(self, signal: int, trains: Iterable[Body]) -> bool:
        """Whether a train is near enough to a signal, or to the one before, to hold an authority past it."""
        layout, post = self._layout, self._layout.posts[signal]
        leading = layout.routes_over[layout.section_at(post.given.track, post.at)]
        start = min(route.start for route in leading) - 2 * layout.line.authority_m
        return any(start <= body.front <= post.at for body in trains)

    def _set_ahead(self, body: Body) -> None:
        layout, interlocking = self._layout, self._interlocking
        number = interlocking.holder[body.path[-1]]
        if number is None:
            return
        route = layout.routes[number]
        first = self._is_first(body, route)
        # A level 1 authority reaches as far beyond the next signal as a radio one does beyond the train.
        horizon = layout.line.authority_m + (body.front if route.zone.rbc is not None else route.end)
        while route.end < horizon or route.number == number:
            signal = route.exit
            onward = interlocking.open_route(signal)
            if onward is None:
                if not self.automatic[signal] or signal in self._wanted:
                    return
                onward = layout.route_towards(signal, body.via)
                if not (first or onward.shared) or not interlocking.request(onward, RouteKind.NORMAL):
                    return
            route = onward
            first = first and self._is_first(body, route)

    def _is_first(self, body: Body, route: Route) -> bool:
        return not any(
            other.front > body.front for each in route.sections for other in self._way.trains_in(each)
        )
