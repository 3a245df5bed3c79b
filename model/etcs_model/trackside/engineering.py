"""The packets of a movement authority and of the track under it, for balises, loops and radio alike."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from etcs_model.trackside import packets
from etcs_model.trackside.checks import require
from etcs_model.trackside.description import Condition, ModeArea, Signal, Tsr
from etcs_model.trackside.layout import BERTH_M, Layout
from etcs_model.trackside.national import raw_values
from etcs_spec.language.record import Record
from etcs_spec.language.values import raw_value
from etcs_spec.language.versions import CURRENT, language_of
from etcs_spec.notation import implements
from etcs_spec.trackside.exchange import BorderData, HeldRoute
from etcs_spec.trackside.routes import RouteKind
from etcs_spec.vocabulary import EQUIPPED_LEVELS, Level, version_named

FURTHEST_M = 30_000
"""No EOA is further from its reference, so that it and its overlap fit into a distance in metres."""
_MAX_STEPS, _MAX_LINKS, _MAX_AREAS, _MAX_SECTIONS = 22, 16, 10, 8
"""With these, each packet fits into one balise."""
_MAX_ADDED_BITS = 2000
_COVER_M = 10
_AT_THE_SIGNAL_M = 25
_RELEASE_SPEEDS = {"on_board": 126, "national": 127}
_MODES: dict[RouteKind, Literal["OS", "SH"]] = {RouteKind.ON_SIGHT: "OS", RouteKind.SHUNTING: "SH"}

Steps: TypeAlias = list[tuple[int, int]]


class Group(Struct, frozen=True, kw_only=True):
    """A balise group. `at` is its first balise."""

    name: str
    nid_bg: int
    track: str
    at: int
    balises: int
    linked: bool = True
    repeats: int | None = None
    """The signal whose LEU switches it."""
    is_infill: bool = False
    packets: tuple[Record, ...] = ()
    hex: tuple[str, ...] = ()


class Authority(Struct, frozen=True):
    """Routes, and where in the last of them a train must stop. The rest are lengths beyond the EOA."""

    routes: tuple[HeldRoute, ...]
    eoa: int
    danger_point: int
    overlap: int = 0
    signal: int | None = None
    """The signal at the EOA, if it is at one."""

    @property
    def svl(self) -> int:
        """The furthest that the train may come."""
        return self.eoa + max(self.danger_point, self.overlap)


def coarsened(steps: Steps, end: int) -> Steps:
    """Few enough steps for a packet. Where two are joined the lower holds, and the least is lost."""
    steps = [step for index, step in enumerate(steps) if not index or step[1] != steps[index - 1][1]]
    while len(steps) > _MAX_STEPS:
        ends = [*(start for start, _ in steps[2:]), end]
        losses = [
            (abs(one[1] - other[1]) * (last - one[0]), index)
            for index, (one, other, last) in enumerate(zip(steps, steps[1:], ends, strict=False))
        ]
        index = min(losses)[1]
        steps[index : index + 2] = [(steps[index][0], min(steps[index][1], steps[index + 1][1]))]
    return steps


def _start(step: tuple[int, int]) -> int:
    return step[0]


def _between(steps: Steps, start: int, end: int) -> Steps:
    first = max(0, bisect_right(steps, start, key=_start) - 1)
    return [(start, steps[first][1]), *steps[first + 1 : bisect_left(steps, end, key=_start)]]


def _capped(steps: Steps, start: float, end: float, most: int) -> Steps:
    cuts = sorted({*map(_start, steps), *(int(at) for at in (start, end) if steps[0][0] < at < 1e9)})
    values = ((at, steps[bisect_right(steps, at, key=_start) - 1][1]) for at in cuts)
    return [(at, min(value, most) if start <= at < end else value) for at, value in values]


def borders(layout: Layout) -> tuple[BorderData, ...]:
    """The speeds at the borders into stretches without ETCS."""
    unfitted = 5 * raw_values(layout.line)["V_NVUNFIT"]
    speeds = (
        (zone, zone.entry_speed_kmh or (unfitted if zone.choice.level is Level.L0 else None))
        for zone in layout.zones[1:]
        if zone.choice.level not in EQUIPPED_LEVELS
    )
    return tuple(BorderData(zone.start, zone.end, speed) for zone, speed in speeds if speed)


class Engineering:
    """A line with its balise groups. It never changes, so copies of a world share it."""

    def __init__(self, layout: Layout, groups: Sequence[Group]) -> None:
        line = layout.line
        self.layout, self.groups = layout, tuple(groups)
        self.version = version_named(line.system_version)
        self.language = language_of(self.version) or CURRENT
        self.by_identity = {group.nid_bg: group for group in groups}
        self.at_signal = {g.repeats: g for g in groups if g.repeats is not None and not g.is_infill}
        self._linked: list[list[Group]] = [[] for _ in layout.sections]
        for group in groups:
            if group.linked:
                self._linked[layout.section_at(group.track, group.at)].append(group)
        self._speeds = sorted(({0: line.speed_kmh} | {s.from_m: s.speed_kmh for s in line.speeds}).items())
        self.slopes = sorted(({0: 0} | {step.from_m: step.permille for step in line.gradients}).items())
        self._conditions = sorted(line.conditions, key=lambda each: each.from_m)
        self._reversing = sorted(line.reversing_areas, key=lambda each: each.from_m)
        self._always = packets.raw_packets(line.authority_packets, self.language, "authority_packets")
        bits = sum(packets.bits_of(each, self.language) for each in self._always)
        require(bits <= _MAX_ADDED_BITS, "authority_packets", f"have over {_MAX_ADDED_BITS} bits")
        self._furthest: dict[int, int] = {}

    def __deepcopy__(self, memo: object) -> "Engineering":
        return self

    def furthest(self, origin: int) -> int:
        """How far an authority can reach and still have all its mode areas and track conditions told."""
        if origin not in self._furthest:
            limits = [origin + FURTHEST_M]
            for areas in (self.layout.line.mode_areas, self._conditions):
                limits += sorted(area.from_m for area in areas if area.to_m > origin)[_MAX_AREAS:][:1]
            self._furthest[origin] = min(limits)
        return self._furthest[origin]

    @implements("3.7.2.2", "EURO-INTERLOCKING:5.1.4", "EURO-INTERLOCKING:5.1.4.3")
    def description(
        self, origin: int, track: str, authority: Authority, caps: Sequence[BorderData], links_from: float
    ) -> Iterator[Record]:
        """All that goes with an authority but the TSRs. Groups before `links_from` are not announced."""
        layout, end = self.layout, authority.svl + _COVER_M
        way = [number for held in authority.routes for number in layout.routes[held.route].sections]
        way = layout.leading_to(way[0], track, origin) + way
        yield packets.static_speeds(origin, coarsened(self._speeds_over(way, origin, end, caps), end), end)
        yield packets.gradients(origin, coarsened(_between(self.slopes, origin, end), end), end)
        first = max(origin, links_from)
        if ahead := [g for number in way for g in self._linked[number] if first < g.at <= authority.eoa]:
            yield self._linking(origin, ahead[:_MAX_LINKS])
        if areas := self._mode_areas(origin, authority):
            yield packets.mode_profile(origin, areas)
        conditions: list[Condition] = [c for c in self._conditions if c.to_m > origin and c.from_m < end]
        if conditions:
            yield packets.track_conditions(origin, conditions[:_MAX_AREAS], self.version)
        if area := next((a for a in self._reversing if a.to_m > origin and a.from_m < end), None):
            yield from packets.reversing(origin, area)
        yield from self._always

    def _speeds_over(self, way: Sequence[int], origin: int, end: int, caps: Sequence[BorderData]) -> Steps:
        steps = _between(self._speeds, origin, end)
        for name in dict.fromkeys(self.layout.sections[number].track for number in way):
            if track := self.layout.tracks.get(name):
                steps = _capped(steps, track.from_m, track.to_m if track.rejoins else end, track.speed_kmh)
        for cap in caps:
            if cap.border < end and cap.end > origin:
                steps = _capped(steps, cap.border, cap.end, cap.speed_kmh)
        return [step for step in steps if step[0] < end]

    def _linking(self, origin: int, groups: Sequence[Group]) -> Record:
        line = self.layout.line
        common = {
            "Q_NEWCOUNTRY": 0,
            "Q_LINKORIENTATION": 1,
            "Q_LINKREACTION": raw_value("Q_LINKREACTION", line.linking_reaction),
            "Q_LOCACC": line.location_accuracy_m,
        }
        pairs = zip(packets.increments(origin, (group.at for group in groups)), groups, strict=True)
        return packets.listed(5, [{"D_LINK": d, "NID_BG": group.nid_bg, **common} for d, group in pairs])

    @implements("EURO-INTERLOCKING:5.1.4.2")
    def _mode_areas(self, origin: int, authority: Authority) -> list[ModeArea]:
        """Those of the routes, and what the line's own add to them."""
        areas = []
        for held in authority.routes:
            route = self.layout.routes[held.route]
            if held.kind in _MODES and route.end > origin:
                start = origin if route.start < origin + _AT_THE_SIGNAL_M else int(route.start)
                areas.append(ModeArea(from_m=start, to_m=route.end, mode=_MODES[held.kind]))
        own = [
            area for area in self.layout.line.mode_areas if area.to_m > origin and area.from_m < authority.eoa
        ]
        for taken in areas:
            parts = (
                part
                for area in own
                for part in (
                    replace(area, to_m=min(area.to_m, taken.from_m)),
                    replace(area, from_m=max(area.from_m, taken.to_m)),
                )
            )
            own = [part for part in parts if max(origin, part.from_m) < part.to_m]
        return sorted((*areas, *own), key=lambda area: area.from_m)

    def movement_authority(self, origin: int, authority: Authority, level_1: bool) -> Record:
        """Packet 12 or 15. A signal's own speed restricts nothing, unless it orders a trip."""
        signal = self.layout.posts[authority.signal].given if authority.signal is not None else Signal(at_m=0)
        # The on-board gives up any overlap at standstill, so one that is never released is a danger point.
        timed = signal.overlap_release_s is not None and authority.overlap > authority.danger_point
        speed = signal.release_speed_kmh
        release = _RELEASE_SPEEDS[speed] if isinstance(speed, str) else speed // 5
        *sections, last = self._sections(origin, authority, level_1 and self.layout.line.section_timers)
        return packets.packet(
            12 if level_1 else 15,
            V_MAIN=120 if authority.routes else 0,
            V_LOA=0,
            T_LOA=packets.NO_TIMER,
            L_SECTION_k=sections,
            L_ENDSECTION=last.pop("L_SECTION"),
            **last,
            Q_ENDTIMER=0,
            Q_DANGERPOINT=1,
            D_DP=authority.danger_point if timed else authority.svl - authority.eoa,
            V_RELEASEDP=release,
            Q_OVERLAP=timed,
            D_STARTOL=BERTH_M,
            T_OL=signal.overlap_release_s or packets.NO_TIMER,
            D_OL=authority.overlap,
            V_RELEASEOL=release,
        )

    def _sections(self, origin: int, authority: Authority, timed: bool) -> list[dict[str, int]]:
        """One, or with timers one for each route. A timer stops once the train is well into its route."""
        ends = [self.layout.routes[held.route].end for held in authority.routes[:-1]] if timed else []
        lengths = packets.increments(origin, (*ends[:_MAX_SECTIONS], authority.eoa))
        timer = {"T_SECTIONTIMER": self.layout.line.cancellation_s, "D_SECTIONTIMERSTOPLOC": 0}
        return [
            {"L_SECTION": length, "Q_SECTIONTIMER": int(n > 0), **timer} for n, length in enumerate(lengths)
        ]


def restrictions(tsrs: Mapping[int, Tsr], origin: int, end: float) -> Iterator[Record]:
    """Packet 65 for each TSR that reaches into a stretch."""
    for nid_tsr, tsr in tsrs.items():
        if tsr.to_m > origin and tsr.from_m < end:
            yield packets.restriction(origin, nid_tsr, tsr)
