"""The figures of a case, under the keys of `etcs curves --json`."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from math import isfinite
from pathlib import Path
from typing import Any, Final

from etcs_model.curves.case import VERSION
from etcs_model.curves.checking import checked
from etcs_model.curves.sources import load
from etcs_model.curves.study import Study
from etcs_model.errors import InputError
from etcs_model.files import STANDARD_INPUT, title_of
from etcs_spec.supervision.brake_model import emergency_deceleration, service_deceleration
from etcs_spec.supervision.curves import deceleration_at, location_at
from etcs_spec.supervision.gradient import (
    gradient_deceleration,
    gradient_under_train,
    gradient_without_profile,
)
from etcs_spec.supervision.limits import floi_is_sbi1
from etcs_spec.supervision.plan import Supervised
from etcs_spec.supervision.release_speed import monitoring_start
from etcs_spec.supervision.special_brakes import Parameter
from etcs_spec.supervision.steps import Steps
from etcs_spec.supervision.targets import Kind
from etcs_spec.supervision.timing import feedback_acts
from etcs_spec.units import Metres, Speed, in_kmh, kmh

CURVES: Final = ("EBD", "SBD", "GUI", "EBI", "SBI1", "SBI2", "FLOI", "W", "P", "I")
MAX_POINTS: Final = 50_000
"""Speeds times targets."""

_Row = dict[str, Metres]
"""The location of each curve for one speed."""


class Result:
    """What `calculate` returns."""

    def __init__(self, name: str, study: Study) -> None:
        self.name = name
        self._study = study
        self.figures: dict[str, Any] = _figures(study)
        """What `etcs curves --json` prints."""

    def rows(self) -> list[dict[str, float | None]]:
        """The curves by speed, with the keys `speed_kmh`, `EBD_m` and so on; None where one has no point."""
        curves = {f"{name}_m": dict(rows) for name, rows in self.figures["curves"].items()}
        return [
            {"speed_kmh": speed} | {name: rows.get(speed) for name, rows in curves.items()}
            for speed in self._study.speeds_kmh
        ]

    def csv(self) -> str:
        """`rows` as comma-separated values under a header."""
        rows, text = self.rows(), io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        return text.getvalue()


def calculate(case: Mapping[str, Any] | str | Path) -> Result:
    """The curves of a case: its keys, or whatever `load` takes. Raises `InputError`."""
    if isinstance(case, Mapping):
        return Result("Braking curves", Study(checked(case)))
    document, piped = load(case), case == STANDARD_INPUT
    try:
        return Result("Braking curves" if piped else title_of(case), Study(checked(document)))
    except InputError as error:
        raise InputError(error.cause, file="standard input" if piped else case, place=error.place) from error


def _figures(study: Study) -> dict[str, Any]:
    targets, speeds = study.plan.targets, study.speeds_kmh
    if len(targets) * len(speeds) > MAX_POINTS:
        cause = f"{len(speeds)} speeds for {len(targets)} targets are over the limit of {MAX_POINTS:,} points"
        raise InputError(cause, place="speeds_kmh")
    by_speed = [[row_of(study, each, kmh(speed)) for each in targets] for speed in speeds]
    combined = [_combined(study, rows, kmh(speed)) for speed, rows in zip(speeds, by_speed, strict=True)]
    slowest = min(targets, key=lambda each: (each.target.speed, each.target.kind == Kind.EOA))
    eoa, timing, braking = study.plan.find(Kind.EOA), study.timing(slowest), study.braking
    first = min(targets, key=lambda each: each.pre_indication.location - study.front(each))
    figures = {
        "version": VERSION,
        "curves": _tables(speeds, combined),
        "pre_indication_m": _metres(first.pre_indication.location),
        **_release(study),
        "T_be_s": _fine(timing.t_be),
        "T_bs_s": _fine(timing.t_bs),
        "A_brake_emergency": _steps(emergency_deceleration(braking, braking.in_use(Parameter.A_EMERGENCY))),
        "A_brake_service": _steps(service_deceleration(braking, braking.in_use(Parameter.A_SERVICE))),
        "A_gradient": _gradient(study),
        "A_safe": _decelerations(slowest, speeds),
        "A_expected": None if eoa is None else _decelerations(eoa, speeds),
        "MRSP": _from_zero([(step.start, _fine(in_kmh(step.speed))) for step in study.route.mrsp]),
        "targets": [
            _target(study, each, [rows[index] for rows in by_speed]) for index, each in enumerate(targets)
        ],
        "initial": _initial(study),
        "notes": list(_notes(study)),
    }
    return _without_none(figures)


def row_of(study: Study, each: Supervised, speed: Speed) -> _Row:
    """Where the curves and limits of one target lie. A deceleration curve ends at the target speed."""
    limits, curves = study.limits(each, speed), each.curves
    row = {"FLOI": limits.sbi, "W": limits.warning, "P": limits.permitted, "I": limits.indication}
    is_eoa = each.target.kind == Kind.EOA
    row |= {"SBI1": limits.sbi} if is_eoa else {"SBI2": limits.sbi, "EBI": limits.ebi}
    if speed >= each.target.speed:
        row["SBD" if is_eoa else "EBD"] = location_at(curves.curve, speed)
        if curves.guidance is not None:
            row["GUI"] = location_at(curves.guidance, speed)
    return row


def _combined(study: Study, rows: Sequence[_Row], speed: Speed) -> _Row:
    """The first of each curve over all targets; GUI, W, P and I are those of the target with the FLOI."""
    rows = [rows[index] for index in study.slower_than(speed)]
    floi = min((row for row in rows if "SBI2" in row), key=lambda row: row["SBI2"])
    first = {"SBI2": floi["SBI2"]}
    for name in ("EBD", "EBI", "SBD", "SBI1"):
        if found := [row[name] for row in rows if name in row]:
            first[name] = min(found)
    for row in rows:
        if "SBI1" in row and floi_is_sbi1(row["SBI1"], first["SBI2"], 0.0, study.inaccuracy):
            floi = row
    return floi | first


def _tables(speeds: Sequence[float], rows: Sequence[_Row]) -> dict[str, list[list[float]]]:
    tables = {
        name: [[speed, round(row[name], 3)] for speed, row in zip(speeds, rows, strict=True) if name in row]
        for name in CURVES
    }
    return {name: table for name, table in tables.items() if table}


def _target(study: Study, each: Supervised, rows: Sequence[_Row]) -> dict[str, Any]:
    timing = study.timing(each)
    times = ("be", "bs", "bs1", "bs2", "traction", "berem", "indication")
    return _without_none(
        {
            "type": each.target.kind.value,
            "location_m": _metres(each.target.location),
            "speed_kmh": _fine(in_kmh(each.target.speed)),
            "pre_indication_m": _metres(each.pre_indication.location),
            **{f"T_{name}_s": _fine(getattr(timing, f"t_{name}")) for name in times},
            "curves": {name: x for name, x in _tables(study.speeds_kmh, rows).items() if name != "FLOI"},
        }
    )


def _release(study: Study) -> dict[str, float | None]:
    if study.trip_location is None:
        return {}
    return {
        "release_speed_kmh": _fine(in_kmh(study.release.speed)),
        "rsm_start_m": _metres(monitoring_start(study.release, 0.0, study.inaccuracy)[0]),
        "trip_location_m": _metres(study.trip_location),
    }


def _initial(study: Study) -> dict[str, Any] | None:
    initial = study.case.initial
    if initial.speed_kmh is None:
        return None
    speed = kmh(initial.speed_kmh)
    row = _combined(study, [row_of(study, each, speed) for each in study.plan.targets], speed)
    displayed, permitted = study.displayed(initial.position_m, speed)
    return _without_none(
        {
            "position_m": initial.position_m,
            "speed_kmh": initial.speed_kmh,
            "limits_m": {name: _metres(row[name]) for name in CURVES if name in row},
            "displayed_target": displayed,
            "permitted_kmh": _fine(in_kmh(permitted)),
        }
    )


def _gradient(study: Study) -> list[list[float]]:
    track, braking = study.route.track, study.braking
    elsewhere = gradient_without_profile(track.default_gradient, due_to_tsr=False)
    steps = gradient_under_train(track.gradient, braking.train.length, elsewhere)
    mass = braking.equipment.rotating_mass_percent
    return _from_zero([(start, _fine(gradient_deceleration(slope, mass))) for start, slope in steps])


def _notes(study: Study) -> Iterator[str]:
    """Inputs that have no effect, although a reader might expect one."""
    case, braking = study.case, study.braking
    if braking.values.q_nvguiperm and case.train.normal_service is None:
        yield "There is no guidance curve without train.normal_service."
    if case.train.normal_service is not None and not braking.values.q_nvguiperm:
        yield "There is no guidance curve unless Q_NVGUIPERM is true."
    if case.initial.brake_pipe_drop_kpa and not feedback_acts(braking.equipment, braking.values):
        yield "brake_pipe_drop_kpa has no effect unless the service brake and its feedback are available."
    if case.track.odometry.V_ura_kmh and braking.values.q_nvinhsmicperm:
        yield "V_ura_kmh has no effect while Q_NVINHSMICPERM is true."
    if case.track.brake_inhibitions and case.train.gamma is None:
        yield "brake_inhibitions have no effect on a lambda train."


def _decelerations(each: Supervised, speeds: Sequence[float]) -> list[list[float]]:
    on_curve = (speed for speed in speeds if kmh(speed) >= each.target.speed)
    return [[speed, _fine(deceleration_at(each.curves.curve, kmh(speed)))] for speed in on_curve]


def _steps(steps: Steps) -> list[list[float]]:
    return [[_fine(in_kmh(start)), _fine(a)] for start, a in zip(steps.starts, steps.values, strict=True)]


def _from_zero(steps: Sequence[tuple[Metres, float]]) -> list[list[float]]:
    first = [value for start, value in steps if start <= 0][-1]
    return [[0.0, first], *([round(start, 3), value] for start, value in steps if start > 0)]


def _metres(location: Metres) -> Metres | None:
    return round(location, 3) if isfinite(location) else None


def _fine(value: float) -> float:
    return round(value, 6)


def _without_none(figures: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in figures.items() if value is not None}
