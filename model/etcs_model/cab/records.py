"""The traces and juridical recordings of a live session."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from copy import deepcopy
from io import BytesIO
from tempfile import TemporaryFile

from etcs_model.errors import InputError
from etcs_model.jru import RecordingWriter, recording_to
from etcs_model.onboard.breakdown import internal_errors
from etcs_model.onboard.config import Config
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.trace.writer import TraceWriter
from etcs_model.writing import replacing

_PIECE_BYTES = 2**18


class GrowingTrace:
    """A trace in a temporary file, of which a whole copy can be had at any time."""

    def __init__(self, files: ExitStack, scenario: str, cycle_ms: int, config: Config) -> None:
        self._spool = files.enter_context(TemporaryFile())  # noqa: SIM115
        self._writer = TraceWriter(self._spool, scenario, cycle_ms, config)

    def see(self, cycle: Cycle) -> None:
        """Take in the next cycle."""
        self._writer.see(cycle)

    def whole(self) -> Iterator[bytes]:
        """The trace up to this call, with its end, in pieces. Cycles may run between the pieces."""
        ending = BytesIO()
        deepcopy(self._writer, {id(self._spool): ending}).finish()
        return self._pieces(self._spool.tell(), ending.getvalue())

    def _pieces(self, size: int, ending: bytes) -> Iterator[bytes]:
        for start in range(0, size, _PIECE_BYTES):
            end = self._spool.tell()
            self._spool.seek(start)
            piece = self._spool.read(min(_PIECE_BYTES, size - start))
            self._spool.seek(end)
            yield piece
        yield ending


class Records:
    """Follows each train from its first cycle. `close` puts the files that were asked for in their places."""

    def __init__(
        self, scenario: str, cycle_ms: int, traces: Mapping[str, str], recordings: Mapping[str, str]
    ) -> None:
        self._scenario, self._cycle_ms = scenario, cycle_ms
        self._trace_paths, self._recording_paths = traces, recordings
        self._recordings: dict[str, RecordingWriter] = {}
        self._files: list[ExitStack] = []
        self.traces: dict[str, GrowingTrace] = {}
        self.paths: list[str] = []
        """The files that have been begun."""
        self.internal_errors: set[str] = set()
        """Where the code of an EVC has failed."""

    def see(self, train: str, config: Config, cycle: Cycle) -> None:
        """Take in the next cycle of a train."""
        failures = internal_errors(cycle.outputs)
        try:
            if train not in self.traces:
                self._begin(train, config)
            self.traces[train].see(cycle)
            if recording := self._recordings.get(train):
                failures += recording.step(cycle.inputs)
        except OSError as error:
            raise InputError(f"the session cannot be recorded: {error.strerror or error}") from error
        self.internal_errors.update(event.detail for event in failures)

    def close(self) -> None:
        """A file that cannot be written does not take the others with it."""
        with ExitStack() as all_files:
            while self._files:
                all_files.callback(self._files.pop().close)

    def _begin(self, train: str, config: Config) -> None:
        files = self._stack()
        trace = self.traces[train] = GrowingTrace(files, self._scenario, self._cycle_ms, config)
        if path := self._trace_paths.get(train):
            file = files.enter_context(replacing(path))
            files.callback(lambda: file.writelines(trace.whole()))
            self.paths.append(path)
        if path := self._recording_paths.get(train):
            self._recordings[train] = self._stack().enter_context(recording_to(path, config))
            self.paths.append(path)

    def _stack(self) -> ExitStack:
        self._files.append(ExitStack())
        return self._files[-1]
