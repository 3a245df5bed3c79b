"""The fixed plan of a line: areas, signals, track sections and routes. They refer to each other by number."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise

from msgspec import Struct

from etcs_model.errors import InputError
from etcs_model.trackside.description import MAIN, Area, LineDescription, Signal, Track
from etcs_spec.trackside.routes import is_shared
from etcs_spec.units import UNLIMITED, Metres
from etcs_spec.vocabulary import RADIO_LEVELS, Level, LevelChoice

FIRST_SIGNAL_M = 200
BERTH_M = 200
"""The length of the section whose occupation starts the release of an overlap."""
_LAST_BLOCK_M = 150
_MAX_ROUTES = 64


class Zone(Struct, frozen=True):
    """A stretch with one level and one RBC, which is None outside levels 2 and 3."""

    start: Metres
    end: Metres
    choice: LevelChoice
    rbc: int | None
    entry_speed_kmh: int | None


class Post(Struct, frozen=True):
    """A signal or, if nothing lies `beyond` it, the stop board at the end of a track."""

    name: str
    at: int
    given: Signal
    beyond: bool


class Section(Struct, frozen=True):
    """A stretch of one track whose occupation is detected. The straight way is first among its neighbours."""

    track: str
    start: Metres
    end: Metres
    before: tuple[int, ...]
    after: tuple[int, ...]
    post: int | None
    """What stands at its end."""


class Route(Struct, frozen=True):
    """A way from one signal to the next. The way up to the first signal has no entry."""

    number: int
    name: str
    entry: int | None
    exit: int
    start: Metres
    end: int
    sections: tuple[int, ...]
    overlap: tuple[int, ...]
    """The sections within the overlap or danger point, on every leg of any points."""
    via: tuple[str, ...]
    shared: bool
    zone: Zone


def _zones(line: LineDescription) -> tuple[Zone, ...]:
    first = Area(from_m=0, level=line.level, nid_ntc=line.nid_ntc, rbc=line.rbc)
    areas = sorted({area.from_m: area for area in (first, *line.areas)}.values(), key=lambda a: a.from_m)
    zones: list[Zone] = []
    for area in areas:
        level = Level(str(area.level))
        choice = LevelChoice(level, area.nid_ntc if level is Level.NTC else None)
        rbc = area.rbc if level in RADIO_LEVELS else None
        if not zones:
            zones.append(Zone(-UNLIMITED, UNLIMITED, choice, rbc, None))
        elif (choice, rbc) != (zones[-1].choice, zones[-1].rbc):
            last = zones.pop()
            zones.append(Zone(last.start, area.from_m, last.choice, last.rbc, last.entry_speed_kmh))
            zones.append(Zone(area.from_m, UNLIMITED, choice, rbc, area.entry_speed_kmh))
    return tuple(zones)


def _posts(line: LineDescription, zones: tuple[Zone, ...]) -> tuple[Post, ...]:
    borders = [int(zone.start) for zone in zones[1:]]
    signals = list(line.signals) or [
        Signal(at_m=at)
        for at in range(FIRST_SIGNAL_M, line.length_m - _LAST_BLOCK_M, line.signal_spacing_m)
        if all(abs(at - border) >= _LAST_BLOCK_M for border in borders)
        and all(
            not -_LAST_BLOCK_M < end - at < _LAST_BLOCK_M for t in line.tracks for end in (t.from_m, t.to_m)
        )
    ]
    taken = {signal.at_m for signal in signals if signal.track == MAIN}
    signals += [Signal(at_m=border) for border in borders if border not in taken]
    signals.sort(key=lambda signal: (signal.at_m, signal.track != MAIN, signal.track))
    names = {signal.name for signal in signals}
    posts = []
    for number, signal in enumerate(signals, 1):
        name = signal.name or f"S{number}"
        while signal.name is None and name in names:
            name += "'"
        posts.append(Post(name, signal.at_m, signal, beyond=True))
    ends = [("end", MAIN, line.length_m)]
    ends += [(f"end of {track.name}", track.name, track.to_m) for track in line.tracks if not track.rejoins]
    return (*posts, *(Post(name, at, Signal(at_m=at, track=on), beyond=False) for name, on, at in ends))


def protected_length(signal: Signal) -> int:
    """How far beyond a signal a train that is to stop at it may come."""
    return max(signal.overlap_m, signal.danger_point_m)


def _joints(line: LineDescription, track: Track | None, posts: tuple[Post, ...]) -> list[Metres]:
    """Where the sections of a track meet, from its start to its end."""
    name = track.name if track else MAIN
    start = track.from_m if track else -UNLIMITED
    end = track.to_m if track and track.rejoins else UNLIMITED
    joints: set[Metres] = set()
    for post in posts:
        if post.given.track == name:
            joints.add(post.at)
            if post.given.overlap_release_s:
                joints.add(post.at - BERTH_M)
        if post.beyond and (post.given.track == name or MAIN in (name, post.given.track)):
            reach = post.at + protected_length(post.given)
            leads_here = post.given.track == name or any(
                post.at <= (t.from_m if post.given.track == MAIN else t.to_m) < reach
                for t in line.tracks
                if t.name in (name, post.given.track)
            )
            if leads_here:
                joints.add(reach)
    if track is None:
        joints |= {t.from_m for t in line.tracks} | {t.to_m for t in line.tracks if t.rejoins}
    return [start, *sorted(joint for joint in joints if start < joint < end), end]


def _sections(line: LineDescription, posts: tuple[Post, ...]) -> tuple[Section, ...]:
    spans: list[tuple[str, Metres, Metres]] = []
    links: list[tuple[int, int]] = []
    main = _joints(line, None, posts)
    for track in (None, *line.tracks):
        first = len(spans)
        joints = _joints(line, track, posts) if track else main
        spans += [(track.name if track else MAIN, start, end) for start, end in pairwise(joints)]
        links += pairwise(range(first, len(spans)))
        if track:
            links.append((bisect_left(main, track.from_m) - 1, first))
            if track.rejoins:
                links.append((len(spans) - 1, bisect_left(main, track.to_m)))
    before: list[list[int]] = [[] for _ in spans]
    after: list[list[int]] = [[] for _ in spans]
    for one, other in links:
        after[one].append(other)
        before[other].append(one)
    post_at = {(post.given.track, float(post.at)): number for number, post in enumerate(posts)}
    return tuple(
        Section(track, start, end, tuple(before[n]), tuple(after[n]), post_at.get((track, end)))
        for n, (track, start, end) in enumerate(spans)
    )


class Layout:
    """The plan of a line. It never changes, so copies of a world share it."""

    def __init__(self, line: LineDescription) -> None:
        self.line = line
        self.zones = _zones(line)
        self._borders = [zone.start for zone in self.zones]
        self.posts = _posts(line, self.zones)
        self.sections = _sections(line, self.posts)
        self.tracks = {track.name: track for track in line.tracks}
        self._on_track: dict[str, list[int]] = {}
        for number, section in enumerate(self.sections):
            self._on_track.setdefault(section.track, []).append(number)
        self.routes: list[Route] = []
        self.routes_from: list[list[Route]] = [[] for _ in self.posts]
        """By signal. The route that keeps to the straight way is first."""
        self.routes_over: list[list[Route]] = [[] for _ in self.sections]
        self._add_routes(None, (0,))
        for section in self.sections:
            if section.post is not None and self.posts[section.post].beyond:
                self._add_routes(section.post, section.after)

    def __deepcopy__(self, memo: object) -> "Layout":
        return self

    def zone_number(self, place: Metres) -> int:
        """Which zone a position is in."""
        return bisect_right(self._borders, place) - 1

    def zone_at(self, place: Metres) -> Zone:
        """The zone that a position is in."""
        return self.zones[self.zone_number(place)]

    def section_at(self, track: str, place: Metres) -> int:
        """The section of a track at a position. A joint belongs to the section that ends there."""
        numbers = self._on_track[track]
        return numbers[min(len(numbers) - 1, bisect_left(numbers, place, key=lambda n: self.sections[n].end))]

    def leading_to(self, section: int, track: str, place: Metres) -> list[int]:
        """The sections before one, back to a position, on `track` where there is a choice."""
        found: list[int] = []
        while self.sections[section].start >= place and (before := self.sections[section].before):
            section = next((each for each in before if self.sections[each].track == track), before[0])
            found.append(section)
        return found[::-1]

    def route_towards(self, signal: int, via: tuple[str, ...]) -> Route:
        """The route from a signal that takes the most of these tracks, and the fewest others."""
        return max(self.routes_from[signal], key=lambda r: sum(1 if each in via else -1 for each in r.via))

    def _ways(self, first: tuple[int, ...]) -> Iterator[tuple[tuple[int, ...], int]]:
        ways: list[tuple[int, ...]] = [(section,) for section in reversed(first)]
        while ways:
            way = ways.pop()
            last = self.sections[way[-1]]
            if last.post is not None:
                yield way, last.post
            else:
                ways += [(*way, section) for section in reversed(last.after)]

    def _within(self, section: int, place: Metres) -> Iterator[int]:
        if self.sections[section].end < place:
            for following in self.sections[section].after:
                yield following
                yield from self._within(following, place)

    def _add_routes(self, entry: int | None, first: tuple[int, ...]) -> None:
        origin = "start" if entry is None else self.posts[entry].name
        for count, (way, exit_) in enumerate(self._ways(first)):
            if count == _MAX_ROUTES:
                raise InputError(f"more than {_MAX_ROUTES} routes lead from {origin}", place="tracks")
            post, sections = self.posts[exit_], [self.sections[number] for number in way]
            own = MAIN if entry is None else self.posts[entry].given.track
            via = tuple(dict.fromkeys(s.track for s in sections if s.track not in (MAIN, own)))
            has_points = len(first) > 1 or any(
                len(s.before) > 1 or (len(s.after) > 1 and s.post is None) for s in sections
            )
            zone = self.zone_at(sections[0].start)
            route = Route(
                number=len(self.routes),
                name=" via ".join((f"{origin}-{post.name}", *via)),
                entry=entry,
                exit=exit_,
                start=sections[0].start,
                end=post.at,
                sections=way,
                overlap=tuple(dict.fromkeys(self._within(way[-1], post.at + protected_length(post.given)))),
                via=via,
                shared=is_shared(zone.choice.level, has_points),
                zone=zone,
            )
            self.routes.append(route)
            if entry is not None:
                self.routes_from[entry].append(route)
            for number in way:
                self.routes_over[number].append(route)
