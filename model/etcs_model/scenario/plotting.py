"""A picture of a run over distance. matplotlib is imported only when one is drawn."""

import math
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from etcs_model.drawing import INK, draw_gradient, draw_title, drawing, tidy
from etcs_model.scenario.summary import State, Summary
from etcs_spec.vocabulary import Level, Mode

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SPEED, _PERMITTED, _MRSP, _SERVICE, _EMERGENCY = "#0b4f9e", "#e08a00", INK, "#cc79a7", "#c81e1e"
_MODE_COLOURS = {
    Mode.FS: "#b7dfb9",
    Mode.SN: "#cfd8e6",
    Mode.UN: "#dddddd",
    Mode.SR: "#ffe59e",
    Mode.OS: "#ffd0a0",
    Mode.TR: "#f2a0a0",
    Mode.PT: "#f7cfcf",
}
_OTHER_MODE = "#e3d7f0"
_MOST_MARKED_TRAINS, _MOST_NAMED_TRAINS = 3, 20
_MARK_SHARE = 0.04
_LABEL_SHARE = 0.0065
"""The share of the plot's width that one letter of a label takes."""


def plot(summary: Summary, path: str | Path) -> None:
    """Draw speed, permitted speed, MRSP, gradient and modes over distance, as PNG or SVG.

    These are of the first train. Where there are more, or it sets back, time over distance is drawn too.
    """
    trains = (summary, *summary.other_trains)
    places = [sample.position_m for train in trains for sample in train.samples]
    sets_back = any(b.position_m < a.position_m for a, b in pairwise(summary.samples))
    over_time = sets_back or len(trains) > 1
    with drawing(path, height=9.5 if over_time else 6.5) as figure:
        heights = (10, 2.6, 0.9, 7) if over_time else (10, 2.6, 0.9)
        speeds, gradient, modes, *times = figure.subplots(len(heights), sharex=True, height_ratios=heights)
        start = min(places, default=0.0)
        end = max([summary.end_m, start + 100, *places])
        near = [a.eoa_m for a in summary.authorities if a.eoa_m <= end + 0.02 * (end - start)]
        modes.set_xlim(start / 1000, (max([end, *near]) + 0.01 * (end - start)) / 1000)
        _draw_speeds(speeds, summary, near)
        km = [sample.position_m / 1000 for sample in summary.samples]
        draw_gradient(gradient, km, [sample.gradient_permille for sample in summary.samples], "mid")
        _draw_modes(modes, summary, end - start)
        for axes in times:
            _draw_times(axes, trains)
        (modes, *times)[-1].set_xlabel("Position of the front end (km)")
        draw_title(speeds, summary.scenario + (f", train {summary.train}" if summary.other_trains else ""))


def _draw_times(axes: "Axes", trains: Sequence[Summary]) -> None:
    """Each train's path, with a mark at each mode that lasts long enough for a label."""
    least_s = _MARK_SHARE * max(train.simulated_s for train in trains)
    for train in (each for each in trains if each.samples):
        km = [sample.position_m / 1000 for sample in train.samples]
        [path] = axes.plot(
            km, [sample.t_s for sample in train.samples], linewidth=1.5, label=f" {train.train}"
        )
        changes = [new for old, new in pairwise(train.states) if new.mode is not old.mode]
        ends = [*(state.t_s for state in changes[1:]), math.inf]
        lasting = [state for state, end in zip(changes, ends, strict=False) if end - state.t_s > least_s]
        for state in lasting if len(trains) <= _MOST_MARKED_TRAINS else ():
            at = state.position_m / 1000, state.t_s
            axes.plot(*at, "o", color=path.get_color(), markersize=3.5)
            axes.annotate(state.mode, at, xytext=(5, 0), textcoords="offset points", fontsize=8, va="center")
    if 1 < len(trains) <= _MOST_NAMED_TRAINS:
        axes.legend(loc="upper right", frameon=False, ncols=1 + len(trains) // 7)
    axes.invert_yaxis()
    axes.set_ylabel("Time (s)")
    tidy(axes)


def _draw_speeds(axes: "Axes", summary: Summary, eoas: list[float]) -> None:
    samples = summary.samples
    km = [sample.position_m / 1000 for sample in samples]
    mrsp = [math.nan if sample.mrsp_kmh is None else sample.mrsp_kmh for sample in samples]
    permitted = [math.nan if sample.permitted_kmh is None else sample.permitted_kmh for sample in samples]
    axes.fill_between(km, mrsp, step="mid", color=_MRSP, alpha=0.07, linewidth=0)
    axes.step(km, mrsp, where="mid", color=_MRSP, linewidth=1, label="MRSP")
    axes.plot(km, permitted, color=_PERMITTED, linewidth=2.6, alpha=0.85, label="Permitted speed")
    axes.plot(km, [sample.speed_kmh for sample in samples], color=_SPEED, linewidth=1.5, label="Speed")
    if eoas:
        places = [eoa / 1000 for eoa in eoas]
        axes.plot(places, [0] * len(eoas), "^", color=_MRSP, markersize=6, clip_on=False, label="EOA")
    for brake, colour in (("service", _SERVICE), ("emergency", _EMERGENCY)):
        if commands := [command for command in summary.brakes if command.brake == brake]:
            at = [min(samples, key=lambda s: abs(s.t_s - command.t_s)).speed_kmh for command in commands]
            places = [command.position_m / 1000 for command in commands]
            axes.plot(places, at, "v", color=colour, markersize=6, label=f"{brake.capitalize()} brake")
    axes.set_ylim(bottom=0)
    axes.set_ylabel("Speed (km/h)")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=6, frameon=False, borderaxespad=0.1)
    tidy(axes)


def _draw_modes(axes: "Axes", summary: Summary, span: float) -> None:
    ends = [*(state.position_m for state in summary.states[1:]), summary.end_m]
    stretches = [
        (s, min(s.position_m, end), max(s.position_m, end))
        for s, end in zip(summary.states, ends, strict=False)
    ]
    for index, (state, start, end) in enumerate(stretches):
        colour = _MODE_COLOURS.get(state.mode, _OTHER_MODE)
        axes.axvspan(start / 1000, end / 1000, facecolor=colour, edgecolor="white", linewidth=0.5)
        # Where the train has set back, a later mode is painted over the end of this one.
        end = min([end, *(first for _, first, last in stretches[index + 1 :] if first < last)])
        fitting = (label for label in _labels(state) if len(label) * _LABEL_SHARE * span <= end - start)
        if label := next(fitting, None):
            axes.text((start + end) / 2000, 0.47, label, ha="center", va="center")
    axes.set(ylim=(0, 1), yticks=[], ylabel="Mode")
    axes.spines[["top", "right", "left"]].set_visible(False)


def _labels(state: State) -> tuple[str, ...]:
    """From the longest to the shortest."""
    if state.level is None:
        return (state.mode,)
    short = "NTC" if state.level is Level.NTC else f"L{state.level}"
    return f"Level {state.level}, {state.mode}", f"{short} {state.mode}", state.mode
