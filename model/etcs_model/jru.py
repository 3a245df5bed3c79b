"""Juridical recordings as files. `docs/juridical-recording.md` describes the format and this API."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO, Final

from msgspec import Struct, structs

from etcs_model.codec import Malformed, juridical
from etcs_model.errors import InputError
from etcs_model.files import STANDARD_INPUT, unreadable
from etcs_model.interfaces.inputs import Inputs
from etcs_model.interfaces.outputs import Event
from etcs_model.onboard.breakdown import internal_errors
from etcs_model.onboard.config import Config
from etcs_model.onboard.evc import Evc
from etcs_model.writing import replacing
from etcs_spec.juridical.messages import MESSAGES, PROPRIETARY
from etcs_spec.language.layout import NOTHING
from etcs_spec.notation import implements

__all__ = ["FORMAT", "JuridicalRecord", "Recording", "RecordingWriter", "recording_to"]

FORMAT: Final = 1
_LABEL: Final = b"etcs-spec jru "


class JuridicalRecord(Struct, frozen=True):
    """One message of SUBSET-027, in raw values."""

    offset: int
    """Of its first byte in the file."""
    nid_message: int
    name: str
    header: dict[str, int]
    fields: list[tuple[str, int]]
    """The variables after the header, in the order of their bits."""
    data: str
    """As hex: the telegram, radio message or other data that it carries."""


class Recording:
    """The records of a file, or of standard input for `-`, read one at a time.

    After an iteration, `end` is the offset after the last whole record, and `cut_bytes` is the length of
    a last one that is cut off. Bytes that are no record raise `InputError`, after the records before them.
    """

    def __init__(self, path: str | Path) -> None:
        self.path = path
        self.end = self.cut_bytes = 0

    def __iter__(self) -> Iterator[JuridicalRecord]:
        self.end = self.cut_bytes = 0
        try:
            with (
                nullcontext(sys.stdin.buffer)
                if self.path == STANDARD_INPUT
                else open(self.path, "rb") as file
            ):
                yield from self._records(file)
        except OSError as error:
            raise unreadable(error, self.path) from error
        except Malformed as error:
            verdict = "the recording is damaged" if self.end else "this is not a juridical recording"
            cause = f"{verdict} ({error.variable}: {error.cause})"
            raise InputError(cause, file=self.path, place=f"byte {self.end}") from error
        if not self.end and not self.cut_bytes:
            raise InputError("is empty", file=self.path)

    def _records(self, file: IO[bytes]) -> Iterator[JuridicalRecord]:
        while octets := file.read(juridical.LENGTH_BYTES):
            length = juridical.stated_length(octets)
            if length is not None:
                octets += file.read(length - len(octets))
            if len(octets) != length:
                juridical.check_start(octets)
                self.cut_bytes = len(octets)
                return
            decoded, number = juridical.read(octets), octets[0]
            if number == PROPRIETARY:
                self._check_format(bytes.fromhex(decoded.data))
            offset, self.end = self.end, self.end + len(octets)
            yield JuridicalRecord(offset, number, MESSAGES[number].title, *decoded)

    def _check_format(self, label: bytes) -> None:
        match = re.fullmatch(_LABEL + rb"(\d{1,9})", label)
        if match and int(match[1]) != FORMAT:
            cause = f"has format {int(match[1])}, and this release reads format {FORMAT}"
            raise InputError(cause, file=self.path, place=f"byte {self.end}")


class RecordingWriter:
    """Records a run from its inputs, with an EVC of its own that has recording switched on.

    The EVC is deterministic, so this one does what the run's does, and the run's outputs stay as they are.
    """

    def __init__(self, file: IO[bytes], config: Config) -> None:
        self._file, self._labelled = file, False
        self._evc = Evc(structs.replace(config, juridical_recording=True))

    def step(self, inputs: Inputs) -> list[Event]:
        """Write the messages of one cycle, and give the internal errors of the EVC that made them.

        The label of the format goes before the very first message.
        """
        outputs = self._evc.step(inputs)
        for message in outputs.juridical:
            if not self._labelled:
                header = juridical.read(bytes.fromhex(message)).header
                label = (_LABEL + str(FORMAT).encode()).hex()
                self._file.write(bytes.fromhex(juridical.write(PROPRIETARY, header, NOTHING, label)))
                self._labelled = True
            self._file.write(bytes.fromhex(message))
        return internal_errors(outputs)


@contextmanager
@implements("EVC-SIMULATOR:8.3.1", "EVC-SIMULATOR:8.3.4")
def recording_to(path: str | Path, config: Config) -> Iterator[RecordingWriter]:
    """Write a recording, which takes the place of `path` only if the block ends without an error."""
    with replacing(path) as file:
        yield RecordingWriter(file, config)
