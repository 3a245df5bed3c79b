"""Writing a trace, a line at a time."""

from importlib.metadata import version
from typing import IO

import msgspec

from etcs_model.onboard.config import Config
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.trace.changes import Document, as_document, change, lasting
from etcs_model.scenario.trace.format import (
    FORMAT,
    MAX_QUIET_CYCLES,
    VERSION,
    End,
    Header,
    Step,
    output_fields,
)


class TraceWriter:
    """Writes the header at once, a line for each cycle in which something changed, and the end."""

    def __init__(self, file: IO[bytes], scenario: str, cycle_ms: int, config: Config) -> None:
        self._file, self._cycle_ms = file, cycle_ms
        self._held: list[Document] = [{}, {}, {}]
        self._steps = 0
        self._written_ms = self._seen_ms = 0
        self._write(
            Header(
                format=FORMAT,
                version=VERSION,
                generator=f"etcs-spec {version('etcs-spec')}",
                scenario=scenario,
                cycle_ms=cycle_ms,
                config=msgspec.convert(as_document(config), Config),  # Spelled as it reads back.
                outputs=output_fields(),
            )
        )

    def see(self, cycle: Cycle) -> None:
        """Take in the next cycle."""
        documents = [as_document(record) for record in (cycle.inputs, cycle.outputs, cycle.truth)]
        time_ms = documents[0].pop("time_ms")
        inputs, outputs, truth = map(change, self._held, documents)
        self._held = [lasting(document) for document in documents]
        off_beat = time_ms != self._seen_ms + self._cycle_ms
        overdue = time_ms - self._written_ms >= MAX_QUIET_CYCLES * self._cycle_ms
        self._seen_ms = time_ms
        if inputs or outputs or truth or off_beat or overdue:
            self._write_step(Step(time_ms=time_ms, inputs=inputs, outputs=outputs, truth=truth))

    def finish(self) -> None:
        """Write the last cycle, if it was a quiet one, and the line that shows the trace to be whole."""
        if self._seen_ms != self._written_ms:
            self._write_step(Step(time_ms=self._seen_ms))
        self._write(End(self._steps))

    def _write_step(self, step: Step) -> None:
        self._steps += 1
        self._written_ms = step.time_ms
        self._write(step)

    def _write(self, line: Header | Step | End) -> None:
        self._file.write(msgspec.json.encode(line) + b"\n")
