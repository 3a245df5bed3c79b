"""Reading a trace, a line at a time, and comparing outputs with it."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec import Struct

from etcs_model.errors import InputError
from etcs_model.files import parse_json, read_lines
from etcs_model.interfaces.inputs import Inputs
from etcs_model.interfaces.outputs import Outputs
from etcs_model.scenario.trace.changes import Document, as_document, change, changed, differences, lasting
from etcs_model.scenario.trace.format import FORMAT, MAX_QUIET_CYCLES, VERSION, End, Header, Step
from etcs_model.train.dynamics import TrueState

_MAX_DISTANCE_M = 1e9
_MAX_MOTION = 1000.0
"""For speeds in m/s and accelerations in m/s²."""
_SHOWN_CHARACTERS = 120

T = TypeVar("T")


class Recorded(Struct, frozen=True):
    """One cycle of a trace, and the line that it stands on or follows."""

    line: int
    inputs: Inputs
    outputs: Document
    truth: TrueState


class TraceReader:
    """The header of a trace, and an iterator over all its cycles, the quiet ones too."""

    def __init__(self, path: str | Path) -> None:
        self._path = path
        self._lines = read_lines(path)
        self._number = 0
        self._characters = 0
        self.header = self._read_header()
        self._fields = frozenset(self.header.outputs)

    @property
    def share_read(self) -> float:
        """Roughly how much of the file has been read."""
        return self._characters / max(self._characters, os.path.getsize(self._path))

    def __iter__(self) -> Iterator[Recorded]:
        inputs: Document = {}
        outputs: Document = {}
        truth: Document = {}
        last: Recorded | None = None
        for step in self._steps():
            inputs, outputs = lasting(inputs), lasting(outputs)
            for time_ms in self._quiet_times(last.inputs.time_ms, step.time_ms) if last else ():
                yield self._cycle(last.line if last else 0, time_ms, inputs, outputs, truth)
            inputs, outputs = changed(inputs, step.inputs), changed(outputs, step.outputs)
            truth = changed(truth, step.truth)
            last = self._cycle(self._number, step.time_ms, inputs, outputs, truth)
            yield last

    def difference(self, recorded: Recorded, outputs: Outputs) -> str | None:
        """Where outputs first differ from the recorded ones, in the fields that the trace records."""
        replayed = as_document(outputs)
        if not change(recorded.outputs, replayed):
            return None
        for path, expected, got in differences(recorded.outputs, self._recorded_part(replayed, "")):
            return (
                f"line {recorded.line}, at {recorded.inputs.time_ms} ms: outputs.{path} is "
                f"{_shown(expected)} in the trace and {_shown(got)} in the replay"
            )
        return None

    def _recorded_part(self, value: Any, prefix: str) -> Any:
        if isinstance(value, list):
            return [self._recorded_part(item, prefix) for item in value]
        if isinstance(value, dict):
            known = (key for key in value if prefix + key in self._fields)
            return {key: self._recorded_part(value[key], f"{prefix}{key}.") for key in known}
        return value

    def _read_header(self) -> Header:
        document = self._next_document()
        if document is None:
            raise InputError("is empty", file=self._path)
        if document.get("format") != FORMAT:
            raise self._error(f'is not the header of a trace, which has "format": "{FORMAT}"')
        version = document.get("version")
        if isinstance(version, int) and version > VERSION:
            raise self._error(
                f"the trace has version {version}, and this release reads up to {VERSION}: upgrade etcs-spec"
            )
        return self._converted(document, Header, "")

    def _steps(self) -> Iterator[Step]:
        count = 0
        while (document := self._next_document()) is not None:
            if "end" not in document:
                count += 1
                yield self._converted(document, Step, "")
                continue
            stated = self._converted(document, End, "").end
            if stated != count:
                raise self._error(f"the trace is damaged: it should have {stated} steps, and has {count}")
            if self._next_document() is not None:
                raise self._error("follows the end of the trace")
            return
        raise self._error("the trace is cut off here: its end line is missing")

    def _quiet_times(self, after_ms: int, before_ms: int) -> range:
        cycle_ms = self.header.cycle_ms
        if before_ms < after_ms:
            raise self._error(f"time runs backwards, from {after_ms} to {before_ms} ms")
        if before_ms - after_ms > MAX_QUIET_CYCLES * cycle_ms:
            raise self._error(f"comes more than the limit of {MAX_QUIET_CYCLES} cycles after the last step")
        return range(after_ms + cycle_ms, before_ms, cycle_ms)

    def _cycle(
        self, line: int, time_ms: int, inputs: Document, outputs: Document, truth: Document
    ) -> Recorded:
        typed = self._converted({**inputs, "time_ms": time_ms}, Inputs, "inputs")
        if cause := implausibility(typed):
            raise self._error(cause)
        odometry = typed.odometry
        if truth:
            return Recorded(line, typed, outputs, self._converted(truth, TrueState, "truth"))
        measured = TrueState(odometry.odometer.nominal_m, odometry.speed_mps, odometry.acceleration_mps2)
        return Recorded(line, typed, outputs, measured)

    def _next_document(self) -> Document | None:
        for self._number, text in self._lines:  # noqa: B020
            self._characters += len(text)
            try:
                document = parse_json(text, self._path)
            except InputError as error:
                state = "damaged" if text.endswith("\n") else "cut off"
                raise self._error(f"the trace is {state} here: {error.cause}") from error
            if not isinstance(document, dict):
                raise self._error("the trace is damaged here: each line must be a JSON object")
            return document
        return None

    def _converted(self, document: Document, kind: type[T], root: str) -> T:
        try:
            return msgspec.convert(document, kind)
        except msgspec.ValidationError as error:
            cause = re.sub(r"`\$\.?", f"`{root}." if root else "`", str(error))
            if "unknown field" in cause:
                cause += " (is the trace from a newer release?)"
            raise self._error(cause) from error

    def _error(self, cause: str) -> InputError:
        return InputError(cause, file=self._path, place=f"line {self._number}")


def implausibility(inputs: Inputs) -> str | None:
    """Why no odometer can have given these inputs, if so."""
    odometry = inputs.odometry
    for odometer in (odometry.odometer, *(balise.odometer for balise in inputs.balises)):
        if not -_MAX_DISTANCE_M <= odometer.min_m <= odometer.nominal_m <= odometer.max_m <= _MAX_DISTANCE_M:
            return f"an odometer needs min_m <= nominal_m <= max_m, within {_MAX_DISTANCE_M:g} m"
    if max(abs(odometry.speed_mps), abs(odometry.acceleration_mps2), odometry.speed_error_mps) > _MAX_MOTION:
        return f"a speed or acceleration is beyond the limit of {_MAX_MOTION:g}"
    return None


def _shown(value: object) -> str:
    text = "absent" if value is None else msgspec.json.encode(value).decode()
    return text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "..."
