"""A picture of all curves over distance, with the gradient beneath."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from etcs_model.curves.result import Result, row_of
from etcs_model.curves.study import Study
from etcs_model.drawing import INK, draw_gradient, draw_title, drawing, tidy
from etcs_spec.supervision.ceiling import ceiling_limits
from etcs_spec.supervision.deceleration import slippery_areas
from etcs_spec.supervision.gradient import gradient_under_train
from etcs_spec.supervision.plan import Supervised
from etcs_spec.supervision.targets import ENDS_OF_AUTHORITY, Kind, release_speed_for
from etcs_spec.units import Metres, Speed, in_kmh

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STYLES: dict[str, dict[str, Any]] = {
    "EBD": {"color": "#0b4f9e", "linewidth": 1.3},
    "SBD": {"color": "#1b9e77", "linewidth": 1.3},
    "GUI": {"color": "#b57bee", "linewidth": 1.5, "linestyle": (0, (4, 3)), "zorder": 4},
    "EBI": {"color": "#c81e1e", "linewidth": 2.4},
    "SBI1": {"color": "#1b9e77", "linewidth": 1.1, "linestyle": ":"},
    "SBI2": {"color": "#0b4f9e", "linewidth": 1.1, "linestyle": ":"},
    "FLOI": {"color": "#e377c2", "linewidth": 1.4},
    "W": {"color": "#e08a00", "linewidth": 1.4},
    "P": {"color": "#222222", "linewidth": 2.2},
    "I": {"color": "#c9b400", "linewidth": 1.6},
}
_CEILING_OF = {"EBI": "ebi", "FLOI": "sbi", "W": "warning", "P": "permitted"}
"""The limits that go on along the MRSP, and their names in `Ceiling`."""
_UP_TO = {"EBD": "ebi", "SBD": "ebi", "GUI": "permitted", "SBI1": "sbi", "SBI2": "sbi", "I": "permitted"}
"""The other curves, and the ceiling limit up to which each is drawn."""
_PLACES, _SPEEDS = 1500, 120
_MOST_LABELS = 12
_BAND = "#56b4e9"

_Points = dict[str, tuple[list[Metres], list[Speed]]]


def plot(result: Result, path: str | Path) -> None:
    """Draw the curves, cut at the ceiling limits and at the release speed, as PNG or SVG."""
    study = result._study
    with drawing(path, height=7) as figure:
        speeds, gradient = figure.subplots(2, sharex=True, height_ratios=(10, 2.4))
        start, end = _span(study)
        _draw_curves(speeds, study, result.figures.get("rsm_start_m"), start, end)
        _draw_targets(speeds, study, result.figures, end - start)
        _draw_track(gradient, study, start, end)
        gradient.set(xlim=(start, end), xlabel="Location (m)")
        gradient.ticklabel_format(axis="x", style="plain", useOffset=False)
        speeds.set_ylabel("Speed (km/h)")
        speeds.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
        draw_title(speeds, result.name)
        tidy(speeds)


def _span(study: Study) -> tuple[Metres, Metres]:
    targets = study.plan.targets
    start = min(min(each.pre_indication.location, each.target.location - 100) for each in targets)
    end = max(each.curves.curve.foot for each in targets)
    return start - 0.06 * (end - start), end + 0.04 * (end - start)


def _draw_curves(axes: "Axes", study: Study, rsm_start: Metres | None, start: Metres, end: Metres) -> None:
    import numpy as np

    mrsp, targets = study.route.mrsp, study.plan.targets
    starts = [step.start for step in mrsp]
    jumps = [*starts, *(each.target.location for each in targets), rsm_start or start]
    edges = [x + side for x in jumps if start < x < end for side in (-0.01, 0.01)]
    places = np.unique([*np.linspace(start, end, _PLACES), *edges])
    ceilings = [ceiling_limits(mrsp[bisect_right(starts, x) - 1].speed) for x in places]
    along = {name: np.array([getattr(c, name) for c in ceilings]) for name in _CEILING_OF.values()}
    axes.fill_between(places, in_kmh(1) * along["permitted"], color=INK, alpha=0.07, lw=0, label="MRSP")
    axes.set_ylim(0, 1.08 * in_kmh(max(along["ebi"].max(), *(each.target.speed for each in targets))))

    samples = _samples(study)
    for name, style in _STYLES.items():
        found = [(each, *points[name]) for each, points in samples if name in points]
        if name in _CEILING_OF:
            line = _envelope(study, name, found, places, along[_CEILING_OF[name]])
            if rsm_start is not None and name != "P":
                line[places > rsm_start] = study.release.speed if name == "EBI" else math.nan
            line[places > min(_stops(study), default=end)] = math.nan
            axes.plot(places, in_kmh(1) * line, label=name, **style)
            continue
        for index, (each, locations, speeds) in enumerate(found):
            ceiling = np.interp(np.minimum(locations, each.target.location - 1), places, along[_UP_TO[name]])
            shown = np.where(np.array(speeds) <= ceiling + 1e-9, speeds, math.nan)
            axes.plot(locations, in_kmh(1) * shown, label=None if index else name, **style)


def _stops(study: Study) -> list[Metres]:
    return [
        x.curves.curve.foot for x in study.plan.targets if x.target.speed == 0 and x.target.kind != Kind.EOA
    ]


def _envelope(
    study: Study,
    name: str,
    found: Sequence[tuple[Supervised, list[Metres], list[Speed]]],
    places: Any,
    line: Any,
) -> Any:
    """A limit at some places: the lowest of its ceiling value `line` and of what each target makes it."""
    import numpy as np

    for each, locations, speeds in found:
        speed = np.interp(places, locations, speeds, left=math.inf).clip(_floor(study, each, name))
        if each.target.kind == Kind.MRSP:
            speed[places > each.target.location] = math.inf
        line = np.minimum(line, speed)
    stopped = np.concatenate(([False], (line[:-1] == 0) & (line[1:] == 0)))
    return np.where(stopped, math.nan, line)


def _samples(study: Study) -> list[tuple[Supervised, _Points]]:
    """What is drawn of each target. EOA and SvL share one I; elsewhere SBI2 is the FLOI."""
    samples = [(each, _sampled(study, each)) for each in study.plan.targets]
    ends = [points for each, points in samples if each.target.kind in ENDS_OF_AUTHORITY]
    if ends:
        (one, speeds), (other, _) = ends[0]["I"], ends[1].pop("I")
        ends[0]["I"] = list(map(min, one, other)), speeds
    for each, points in samples:
        if each.target.kind not in ENDS_OF_AUTHORITY:
            del points["SBI2"]
    return samples


def _sampled(study: Study, each: Supervised) -> _Points:
    """The points of each curve of a target, in the order of travel."""
    lowest = each.target.speed
    top = ceiling_limits(max(study.fastest, lowest)).ebi
    even = (lowest + (top - lowest) * n / _SPEEDS for n in range(_SPEEDS + 1))
    ceilings = [ceiling_limits(speed) for speed in {step.speed for step in study.route.mrsp}]
    corners = (speed for c in ceilings for speed in (c.permitted, c.sbi, c.ebi) if speed > lowest)
    speeds = sorted({*even, *corners}, reverse=True)
    rows = [row_of(study, each, speed) for speed in speeds]
    return {name: ([row[name] for row in rows], speeds) for name in rows[0]}


def _floor(study: Study, each: Supervised, name: str) -> Speed:
    """The speed at which a limit stops falling towards a target."""
    release = release_speed_for(each.target, study.release.speed)
    if release is None:
        return float(getattr(each.ceiling, _CEILING_OF[name]))
    return 0.0 if name == "P" else release


def _draw_targets(axes: "Axes", study: Study, figures: dict[str, Any], span: Metres) -> None:
    targets: Sequence[dict[str, Any]] = figures["targets"]
    places, speeds = [x["location_m"] for x in targets], [x["speed_kmh"] for x in targets]
    axes.plot(places, speeds, "o", color=INK, markersize=5, clip_on=False, zorder=5, label="Target")
    labels: list[tuple[Metres, float, str]] = []
    for place, speed, target in zip(places, speeds, targets, strict=True):
        text = f"{speed:g} km/h" if target["type"] == Kind.MRSP else target["type"]
        if labels and speed == labels[-1][1] and place - labels[-1][0] < 0.025 * span:
            text = f"{labels[-1][2]}, {text}"
            place = (place + labels.pop()[0]) / 2
        labels.append((place, speed, text))
    for place, speed, text in labels if len(labels) <= _MOST_LABELS else ():
        style: dict[str, Any] = {"ha": "center", "size": 9, "annotation_clip": False}
        axes.annotate(text, (place, speed), (0, -15), textcoords="offset points", **style)

    found = [(x["type"], x["pre_indication_m"]) for x in targets if "pre_indication_m" in x]
    firsts = [location for kind, location in found if kind not in ENDS_OF_AUTHORITY]
    firsts += sorted(location for kind, location in found if kind in ENDS_OF_AUTHORITY)[:1]
    heights = [[speed for start, speed in figures["MRSP"] if start <= max(x, 0)][-1] for x in firsts]
    if firsts:
        marker: dict[str, Any] = {"color": _STYLES["I"]["color"], "markeredgecolor": INK, "zorder": 5}
        axes.plot(firsts, heights, ">", markersize=8, label="Pre-indication", **marker)
    if "rsm_start_m" in figures and study.route.stop is not None:
        release = figures["release_speed_kmh"]
        area = [figures["rsm_start_m"], study.route.stop.furthest]
        label = f"Release speed\n{round(release, 1):g} km/h"
        axes.fill_between(area, release, color=_STYLES["EBI"]["color"], alpha=0.1, linewidth=0, label=label)


def _draw_track(axes: "Axes", study: Study, start: Metres, end: Metres) -> None:
    track, length = study.route.track, study.braking.train.length
    for under, label in ((0.0, None), (length, "Lowest under\nthe train")):
        steps = gradient_under_train(track.gradient, under, 0.0)
        slopes = [[slope for at, slope in steps if at <= start][-1]]
        slopes += [slope for at, slope in steps if start < at < end]
        places = [start, *(at for at, _ in steps if start < at < end), end]
        if label is None:
            draw_gradient(axes, places, [*slopes, slopes[-1]], "post")
        else:
            axes.step(places, [*slopes, slopes[-1]], where="post", color="#222222", linewidth=1, label=label)
    bands: dict[str, tuple[list[tuple[Metres, Metres]], dict[str, Any]]] = {
        "Reduced adhesion": (slippery_areas(track, length), {"color": _BAND, "alpha": 0.25}),
        "Brake inhibition": (
            [(area.start, area.end) for area in track.conditions.segments],
            {"facecolor": "none", "edgecolor": INK, "alpha": 0.5, "hatch": "///"},
        ),
    }
    for name, (areas, style) in bands.items():
        visible = [
            (max(first, start), min(last, end)) for first, last in areas if first < end and last > start
        ]
        for index, area in enumerate(visible):
            axes.axvspan(*area, linewidth=0, zorder=0.8, label=None if index else name, **style)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
