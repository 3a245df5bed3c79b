"""Writing files that are whole or absent."""

import errno
import io
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from etcs_model.errors import InputError


def make_folder(path: str | Path) -> None:
    """Make a folder and those above it, unless they are there."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be made a folder: {error.strerror or error}", file=path) from error


@contextmanager
def _writing(path: object) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", file=path) from error


def _target(path: str | Path) -> Path:
    """The file that a path leads to. One that is write-protected is refused, as writing into it would be."""
    target = Path(os.path.realpath(path))
    if target.is_dir() or str(path).endswith(("/", os.sep)):
        raise IsADirectoryError(errno.EISDIR, "it is a folder")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is write-protected")
    return target


def _put_in_place(sources: Mapping[Path, IO[bytes]]) -> None:
    """No file is replaced before all are on the disk. Each keeps the permissions of the one before it."""
    drafts = {}
    with ExitStack() as tidying:
        for path, source in sources.items():
            with _writing(path):
                target = _target(path)
                draft = target.with_name(f".{os.urandom(8).hex()}.part")
                with open(draft, "xb") as file:
                    tidying.callback(draft.unlink, missing_ok=True)
                    if target.exists():
                        shutil.copymode(target, draft)
                    shutil.copyfileobj(source, file)
                    file.flush()
                    os.fsync(file.fileno())
            drafts[draft] = target
        for draft, target in drafts.items():
            with _writing(target):
                os.replace(draft, target)


def replace_together(contents: Mapping[Path, bytes]) -> None:
    """Write files that belong together. If one cannot be written, all stay as they were."""
    _put_in_place({path: io.BytesIO(content) for path, content in contents.items()})


@contextmanager
def replacing(path: str | Path) -> Iterator[IO[bytes]]:
    """Write a file that takes the place of `path` only if the block ends without an error.

    Until then it has no name, so a process that is killed leaves nothing behind.
    """
    with _writing(path):
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as device:
                yield device
            return
        with tempfile.TemporaryFile(dir=_target(path).parent) as spool:
            yield spool
            spool.seek(0)
            _put_in_place({Path(path): spool})
