"""The state of the trackside at one moment, as plain data for a diagnostic view."""

from collections.abc import Iterable, Iterator

from msgspec import Struct

from etcs_model.trackside.description import Tsr
from etcs_model.trackside.interlocking import Interlocking
from etcs_model.trackside.layout import Layout
from etcs_model.trackside.lineside import Lineside
from etcs_model.trackside.permanent_way import Body
from etcs_model.trackside.rbc.centre import Rbc
from etcs_spec.trackside.equipment import Equipment
from etcs_spec.trackside.routes import Aspect, RouteKind, RouteState
from etcs_spec.units import UNLIMITED, Metres


class SignalView(Struct, frozen=True):
    """A signal. `leu` is None where it has no switchable balises."""

    name: str
    at_m: int
    track: str
    aspect: Aspect
    leu: Equipment | None


class RouteView(Struct, frozen=True):
    """A route that is locked, from the first section that has not been released."""

    name: str
    state: RouteState
    kind: RouteKind
    from_m: Metres
    to_m: int
    overlap_m: Metres
    tracks: tuple[str, ...]
    """Those that it runs on."""


class PointsView(Struct, frozen=True):
    """The points at one end of a track. Reversed, they lead into or out of it."""

    track: str
    at_m: Metres
    reversed: bool
    locked: bool


class TrainView(Struct, frozen=True):
    """Where a train truly is. `track` is that of its front end."""

    name: str
    track: str
    front_m: Metres
    rear_m: Metres


class AuthorityView(Struct, frozen=True):
    """A train as the RBC in charge of it knows it. `rear_m` is the confirmed rear, if there is one."""

    train: str
    rbc: int
    front_m: Metres
    rear_m: Metres | None
    eoa_m: Metres | None
    svl_m: Metres | None


class Snapshot(Struct, frozen=True):
    """All of the above, and the TSRs in force."""

    signals: tuple[SignalView, ...]
    routes: tuple[RouteView, ...]
    points: tuple[PointsView, ...]
    trains: tuple[TrainView, ...]
    authorities: tuple[AuthorityView, ...]
    tsrs: tuple[Tsr, ...]


def signals(layout: Layout, interlocking: Interlocking, lineside: Lineside) -> Iterator[SignalView]:
    """Every signal."""
    for number, post in enumerate(layout.posts):
        if post.beyond:
            yield SignalView(
                post.name, post.at, post.given.track, interlocking.aspect(number), lineside.leus.get(number)
            )


def routes(layout: Layout, interlocking: Interlocking) -> Iterator[RouteView]:
    """Every route that is not free."""
    for route, locking in zip(layout.routes, interlocking.lockings, strict=True):
        if locking.held:
            start = max(0, layout.sections[locking.held[0]].start)
            overlap = interlocking.information(route).overlap
            tracks = tuple(dict.fromkeys(layout.sections[each].track for each in route.sections))
            yield RouteView(route.name, locking.state, locking.kind, start, route.end, overlap, tracks)


def points(layout: Layout, interlocking: Interlocking) -> Iterator[PointsView]:
    """The facing points of every track, and the trailing ones of those that rejoin."""
    for track in layout.tracks.values():
        first, last = (layout.section_at(track.name, at) for at in (track.from_m, track.to_m))
        toe = layout.sections[first].before[0]
        locked = any(interlocking.holder[leg] is not None for leg in layout.sections[toe].after)
        yield PointsView(track.name, track.from_m, interlocking.onward[toe] == first, locked)
        if track.rejoins:
            toe = layout.sections[last].after[0]
            yield PointsView(
                track.name,
                track.to_m,
                interlocking.backward[toe] == last,
                interlocking.holder[toe] is not None,
            )


def authorities(rbcs: Iterable[Rbc], bodies: Iterable[Body]) -> Iterator[AuthorityView]:
    """Every train that an RBC has placed."""
    names = {body.mobile.engine: body.name for body in bodies}
    for rbc in rbcs:
        for engine, train in rbc.books.trains.items():
            position = rbc.books.register.positions.get(engine)
            if train.in_charge and position and engine in names:
                rear = position.rear if position.rear > -UNLIMITED else None
                yield AuthorityView(
                    names[engine], rbc.books.nid_rbc, train.front, rear, position.eoa, position.svl
                )
