"""Odometry, balises and loops from outside, as the lines of a trace."""

import re
from typing import Any, Final, TypeVar

import msgspec
from msgspec import Struct

from etcs_model.errors import InputError
from etcs_model.files import parse_json
from etcs_model.interfaces.inputs import Inputs
from etcs_model.interfaces.outputs import Outputs
from etcs_model.links.streams import LinkError, lines
from etcs_model.links.units import Unit
from etcs_model.scenario.trace.changes import Document, as_document, change, changed, lasting
from etcs_model.scenario.trace.format import FORMAT, VERSION, Step
from etcs_model.scenario.trace.reader import implausibility
from etcs_spec.notation import implements

MAX_LINE_BYTES: Final = 2**16
MAX_EVENTS: Final = 32
"""Balises, loop messages and driver's actions in one line."""

_ROUNDING_M = 1e-6
_T = TypeVar("_T")


class Reading(Struct, frozen=True):
    """The inputs as they are after a line, and which of their keys the lines have given."""

    inputs: Inputs
    given: frozenset[str]
    first: bool
    """Whether it is the first of its connection."""


class Sensors(Unit[Reading]):
    """It is sent the outputs as a trace has them."""

    def __init__(self, address: int | str, cycle_ms: int) -> None:
        super().__init__("Sensors", address, lines(MAX_LINE_BYTES), cycle_ms)
        self._restart()

    def _restart(self) -> None:
        self._inputs: Document = {}
        self._outputs: Document = {}
        self._last: Inputs | None = None
        self._lines = 0

    def _read(self, data: bytes, now_ms: int) -> tuple[int | None, Reading | None]:
        self._lines += 1
        try:
            return self._line(data.decode("utf-8-sig"), now_ms)
        except (InputError, UnicodeDecodeError) as error:
            cause = error.cause if isinstance(error, InputError) else "is not UTF-8 text"
            raise LinkError(cause, place=f"line {self._lines}") from error

    def _write(self, time_ms: int, outputs: Outputs) -> bytes:
        document = as_document(outputs)
        step = Step(time_ms=time_ms, outputs=change(self._outputs, document))
        self._outputs = lasting(document)
        return msgspec.json.encode(step) + b"\n"

    @implements("EVC-SIMULATOR:B")
    def _line(self, text: str, now_ms: int) -> tuple[int | None, Reading | None]:
        if not isinstance(document := parse_json(text, None), dict):
            raise LinkError("must be a JSON object")
        if self._lines == 1 and "format" in document:
            if (document["format"], document.get("version")) != (FORMAT, VERSION):
                raise LinkError(f'a header must have "format": "{FORMAT}" and "version": {VERSION}')
            return None, None
        if self._last is not None and "end" in document:
            self.ended = True
            return None, None
        step = _converted({"time_ms": now_ms} | document, Step, "")
        self._inputs = changed(lasting(self._inputs), step.inputs)
        self._inputs.pop("radio", None)
        inputs = _converted({"train": {}} | self._inputs | {"time_ms": step.time_ms}, Inputs, "inputs")
        self._check(inputs)
        reading, self._last = Reading(inputs, frozenset(self._inputs), self._last is None), inputs
        return step.time_ms if "time_ms" in document else None, reading

    def _check(self, inputs: Inputs) -> None:
        if cause := implausibility(inputs):
            raise LinkError(cause)
        if sum(map(len, (inputs.balises, inputs.loops, inputs.driver, inputs.stm))) > MAX_EVENTS:
            raise LinkError(f"has more than the limit of {MAX_EVENTS} balises, loop messages and actions")
        for events in (inputs.balises, inputs.loops):
            stamps = [0, *(each.time_ms for each in events), inputs.time_ms]
            if stamps != sorted(stamps):
                raise LinkError(
                    "balises and loop messages must be in order, and stamped no later than their line"
                )
        if self._last is not None:
            before, now = self._last.odometry.odometer, inputs.odometry.odometer
            over = now.nominal_m - now.min_m - (before.nominal_m - before.min_m)
            under = now.max_m - now.nominal_m - (before.max_m - before.nominal_m)
            if min(over, under) < -_ROUNDING_M:
                raise LinkError("neither nominal_m - min_m nor max_m - nominal_m may fall")


def _converted(document: Any, kind: type[_T], root: str) -> _T:
    try:
        return msgspec.convert(document, kind)
    except msgspec.ValidationError as error:
        raise LinkError(re.sub(r"`\$\.?", f"`{root}." if root else "`", str(error))) from error
