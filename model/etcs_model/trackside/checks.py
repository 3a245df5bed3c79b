"""Refusing a line that cannot be built. Each error names the key at fault, as `signals[2].at_m`."""

from collections.abc import Hashable, Iterable, Sequence
from difflib import get_close_matches
from itertools import pairwise
from typing import Protocol

from etcs_model.errors import InputError
from etcs_model.trackside.description import MAIN, LineDescription, Signal
from etcs_model.trackside.layout import Layout, protected_length
from etcs_spec.trackside.older import CONDITIONS_FROM_1_1
from etcs_spec.vocabulary import Level

MAX_ENTRIES = 4000
MAX_TRACKS = 200
MAX_TSRS = 255
MAX_STRETCH_M = 30_000
_LEAST_SIGNAL_M = 30


class Stretch(Protocol):
    """Anything with two ends."""

    @property
    def from_m(self) -> int:
        """Its start."""

    @property
    def to_m(self) -> int:
        """Its end."""


def require(holds: object, place: str, cause: str) -> None:
    """Refuse what does not hold."""
    if not holds:
        raise InputError(cause, place=place)


def require_known(name: str, known: Iterable[str], what: str, place: str) -> None:
    """Refuse a name that is not among the known ones, and suggest the nearest."""
    names = list(known)
    if name not in names:
        folded = {each.casefold(): each for each in names}
        near = get_close_matches(name.casefold(), folded, n=1)
        hint = f"; did you mean {folded[near[0]]!r}?" if near else ""
        raise InputError(f"there is no {what} {name[:40]!r}{hint}", place=place)


def check_stretch(line: LineDescription, stretch: Stretch, place: str, longest: int = MAX_STRETCH_M) -> None:
    """It must run forwards, lie on the line and fit into a packet. `place` is empty or ends in a dot."""
    require(stretch.from_m < stretch.to_m, f"{place}to_m", "must be greater than from_m")
    require(
        stretch.to_m <= line.length_m, f"{place}to_m", f"is beyond the end of the line, {line.length_m} m"
    )
    require(stretch.to_m - stretch.from_m <= longest, f"{place}to_m", f"is over {longest} m from from_m")


def _distinct(values: Iterable[Hashable], table: str, key: str) -> None:
    seen = set()
    for index, value in enumerate(values):
        require(value is None or value not in seen, f"{table}[{index}].{key}", "is that of an earlier entry")
        seen.add(value)


def _on_track(line: LineDescription, track: str, at: int, place: str, key: str = "at_m") -> None:
    spans = {MAIN: (-1, line.length_m)} | {each.name: (each.from_m, each.to_m) for each in line.tracks}
    require_known(track, spans, "track", f"{place}.track")
    start, end = spans[track]
    cause = f"is not on the track {track!r}, which runs from {max(start, 0)} m to {end} m"
    require(start < at < end, f"{place}.{key}", cause)


def check_description(line: LineDescription) -> None:
    """What can be told without building the line."""
    for table in line.__struct_fields__:
        entries = getattr(line, table)
        most = {"tracks": MAX_TRACKS, "tsrs": MAX_TSRS, "areas": MAX_TRACKS}.get(table, MAX_ENTRIES)
        require(not isinstance(entries, tuple) or len(entries) <= most, table, f"has over {most} entries")
    for table in ("speeds", "gradients", "areas"):
        starts = [step.from_m for step in getattr(line, table)]
        for index, (before, start) in enumerate(pairwise((-1, *starts))):
            place = f"{table}[{index}].from_m"
            require(start > before, place, f"must be greater than that of the step before it, {before}")
            require(start < line.length_m, place, "is not before the end of the line")
    for table in ("tsrs", "texts", "mode_areas", "reversing_areas", "conditions", "tracks"):
        stretches: Sequence[Stretch] = getattr(line, table)
        for index, stretch in enumerate(stretches):
            check_stretch(
                line, stretch, f"{table}[{index}].", line.length_m if table == "tracks" else MAX_STRETCH_M
            )
    for table in ("tracks", "signals", "balise_groups", "tsrs"):
        _distinct((entry.name for entry in getattr(line, table)), table, "name")
    _distinct((group.nid_bg for group in line.balise_groups), "balise_groups", "nid_bg")
    _check_areas(line)
    _check_tracks(line)
    _check_contents(line)


def _check_areas(line: LineDescription) -> None:
    require(line.level != "NTC" or line.nid_ntc is not None, "nid_ntc", "is needed for level NTC")
    for index, area in enumerate(line.areas):
        place = f"areas[{index}]"
        require(
            area.level != "NTC" or area.nid_ntc is not None, f"{place}.nid_ntc", "is needed for level NTC"
        )
        require(not 0 < area.from_m < 200, f"{place}.from_m", "a border must be at least 200 m into the line")
        for track in line.tracks:
            beside = track.from_m <= area.from_m <= track.to_m
            require(not beside, f"{place}.from_m", f"a border must not lie beside the track {track.name!r}")


def _check_tracks(line: LineDescription) -> None:
    for index, track in enumerate(line.tracks):
        require(track.name != MAIN, f"tracks[{index}].name", "is that of the main track")
        require(track.to_m - track.from_m >= 100, f"tracks[{index}].to_m", "a track is at least 100 m long")
        require(not track.rejoins or track.to_m < line.length_m, f"tracks[{index}].to_m", "is the line's end")
    _distinct(((signal.track, signal.at_m) for signal in line.signals), "signals", "at_m")
    for index, signal in enumerate(line.signals):
        _on_track(line, signal.track, signal.at_m, f"signals[{index}]")
        start = next((track.from_m for track in line.tracks if track.name == signal.track), 0)
        cause = f"a signal stands at least {_LEAST_SIGNAL_M} m into its track"
        require(signal.at_m >= start + _LEAST_SIGNAL_M, f"signals[{index}].at_m", cause)
    for index, group in enumerate(line.balise_groups):
        _on_track(line, group.track, group.at_m, f"balise_groups[{index}]")
        require(not (group.hex and group.packets), f"balise_groups[{index}].hex", "excludes packets")
        require(len(group.hex) <= 8, f"balise_groups[{index}].hex", "a group has at most 8 balises")


def _check_contents(line: LineDescription) -> None:
    for index, area in enumerate(line.mode_areas):
        cause = "LS needs system version 2.0"
        require(area.mode != "LS" or line.system_version == "2.0", f"mode_areas[{index}].mode", cause)
    for table in ("mode_areas", "reversing_areas"):
        ordered = sorted(enumerate(getattr(line, table)), key=lambda pair: pair[1].from_m)
        for (_, one), (index, other) in pairwise(ordered):
            require(one.to_m <= other.from_m, f"{table}[{index}].from_m", "lies within another such area")
    for index, condition in enumerate(line.conditions):
        known = line.system_version != "1.0" or condition.kind not in CONDITIONS_FROM_1_1
        require(known, f"conditions[{index}].kind", "needs system version 1.1 or later")


def check_layout(layout: Layout) -> None:
    """What can be told once signals and routes are known."""
    places = {id(signal): f"signals[{index}]" for index, signal in enumerate(layout.line.signals)}
    for route in layout.routes:
        if route.entry is None:
            require(
                not route.via, "tracks", f"a signal must stand before the points of {', '.join(route.via)}"
            )
            continue
        entry, length = layout.posts[route.entry], route.end - route.start
        place = places.get(id(entry.given)) or places.get(id(layout.posts[route.exit].given), "areas")
        cause = f"the route {route.name} must be longer than the overlap of {entry.name}, and than 60 m"
        require(length > max(protected_length(entry.given), 60), place, cause)
        cause = f"in level 1 a route is at most {MAX_STRETCH_M} m long, and {route.name} is longer"
        require(length <= MAX_STRETCH_M or route.zone.choice.level is not Level.L1, place, cause)
        joins = (layout.sections[n].start for n in route.sections if len(layout.sections[n].before) > 1)
        cause = "reaches past the points at which another track joins"
        require(
            all(at >= entry.at + entry.given.danger_point_m for at in joins), f"{place}.danger_point_m", cause
        )
    for index, signal in enumerate(layout.line.signals):
        _check_infill(layout, signal, f"signals[{index}]")


def _check_infill(layout: Layout, signal: Signal, place: str) -> None:
    starts = [("infill_at_m", at) for at in signal.infill_at_m]
    starts += [] if signal.loop_from_m is None else [("loop_from_m", signal.loop_from_m)]
    if starts or signal.riu is not None:
        require(layout.zone_at(signal.at_m - 1).choice.level is Level.L1, place, "infill is for level 1 only")
    last = layout.section_at(signal.track, signal.at_m)
    for key, at in starts:
        _on_track(layout.line, signal.track, at, place, key)
        require(0 < signal.at_m - at <= MAX_STRETCH_M, f"{place}.{key}", "must be before the signal")
        between = [layout.sections[n] for n in layout.leading_to(last, signal.track, at)]
        plain = all(section.post is None and len(section.after) == 1 for section in between)
        require(plain, f"{place}.{key}", "no other signal or facing points may lie between it and the signal")
    for key, sign in (("riu_from_m", -1), ("riu_to_m", 1)):
        if (given := getattr(signal, key)) is not None:
            require(signal.riu is not None, f"{place}.{key}", "needs riu")
            cause = f"must be up to {MAX_STRETCH_M} m {'before' if sign < 0 else 'beyond'} the signal"
            require(0 <= sign * (given - signal.at_m) <= MAX_STRETCH_M, f"{place}.{key}", cause)
