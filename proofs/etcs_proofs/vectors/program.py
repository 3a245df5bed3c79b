"""Another program, spoken to in lines of JSON. Whatever it does, a call here returns in time."""

import os
import signal
import subprocess
from collections.abc import Iterable, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Semaphore, Thread
from typing import IO, TypeVar

import msgspec

from etcs_model.errors import InputError
from etcs_model.files import parse_json

MAX_LINE_BYTES = 2**20
_LINES_AHEAD = 64
"""How many lines are read before they are asked for, so that a flood cannot fill the memory."""
_SHOWN, _KEPT_BYTES = 200, 4096
_GRACE_S = 1.0

T = TypeVar("T")


class Misbehaviour(Exception):
    """The program hangs, has died, or has printed something other than the line that is due."""


class Program:
    """A running program. After a `Misbehaviour` it is of no further use."""

    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        try:
            self._process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"cannot be started: {cause}", file=command[0]) from error
        self._outgoing, self._incoming = SimpleQueue[bytes](), SimpleQueue[bytes]()
        self._room, self._closed, self._complaints = Semaphore(_LINES_AHEAD), False, b""
        self._listener = Thread(target=self._listen, args=(self._process.stderr,), daemon=True)
        self._listener.start()
        Thread(target=self._write, args=(self._process.stdin,), daemon=True).start()
        Thread(target=self._read, args=(self._process.stdout,), daemon=True).start()

    def _write(self, stream: IO[bytes]) -> None:
        with suppress(OSError), stream:
            while data := self._outgoing.get():
                stream.write(data)
                stream.flush()

    def _read(self, stream: IO[bytes]) -> None:
        with stream:
            while self._room.acquire() and not self._closed and (line := stream.readline(MAX_LINE_BYTES + 1)):
                self._incoming.put(line)
        self._incoming.put(b"")

    def _listen(self, stream: IO[bytes]) -> None:
        with stream:
            while data := os.read(stream.fileno(), _KEPT_BYTES):
                self._complaints = (self._complaints + data)[-_KEPT_BYTES:]

    def send(self, lines: Iterable[object]) -> None:
        """Queue some lines for the program's standard input."""
        self._outgoing.put(msgspec.json.Encoder().encode_lines(list(lines)))

    def receive(self, kind: type[T], timeout_s: float) -> T:
        """The next line of its standard output."""
        try:
            line = self._incoming.get(timeout=timeout_s)
        except Empty:
            raise Misbehaviour(
                f"no answer in {timeout_s:g} s (is the output flushed after each line?)"
            ) from None
        self._room.release()
        if not line:
            raise Misbehaviour(self._last_words())
        if len(line) > MAX_LINE_BYTES:
            raise Misbehaviour(f"printed a line of more than {MAX_LINE_BYTES:,} bytes")
        text = line.decode("utf-8-sig", errors="replace").strip()
        try:
            return msgspec.convert(parse_json(text, None), kind)
        except (InputError, msgspec.ValidationError) as error:
            cause = error.cause if isinstance(error, InputError) else error
            raise Misbehaviour(
                f"printed `{text[:_SHOWN]}` in place of its {kind.__name__}: {cause}"
            ) from None

    def _last_words(self) -> str:
        try:
            status = self._process.wait(_GRACE_S)
        except subprocess.TimeoutExpired:
            return "closed its standard output"
        self._listener.join(_GRACE_S)
        said = self._complaints.decode(errors="replace").strip().rpartition("\n")[2][-_SHOWN:]
        how = f"ended with status {status}" if status >= 0 else f"was ended by signal {-status}"
        return f"{how}: {said}" if said else how

    def close(self, *, gently: bool = False) -> None:
        """End the program and those that it started. `gently` lets it see the end of its input first."""
        self._outgoing.put(b"")
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_GRACE_S if gently else 0)
        self._closed = True
        self._room.release()
        with suppress(OSError):
            os.killpg(self._process.pid, signal.SIGKILL) if hasattr(os, "killpg") else self._process.kill()
        self._process.wait()
