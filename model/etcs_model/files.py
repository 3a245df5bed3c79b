"""Reading files as people save them, and writing files that are whole or absent."""

import codecs
import io
import json
import os
import re
import sys
import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO, Any

import msgspec

from etcs_model.errors import InputError

MAX_BYTES = 64 * 2**20
MAX_NESTING = 32
STANDARD_INPUT = "-"
_LINE_END = "\n"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def _encoding(head: bytes) -> str:
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if len(head) >= 2 and (head[0] == 0) != (head[1] == 0):
        return "utf-16-be" if head[0] == 0 else "utf-16-le"
    return "utf-8"


def _unreadable(error: OSError, path: object) -> InputError:
    return InputError(f"cannot be read: {error.strerror or error}", file=path)


def read_text(path: str | Path, limit: int = MAX_BYTES) -> str:
    """The text of a file, or of standard input for `-`, with plain line ends.

    It may be UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Anything else is read as
    Windows-1252: in our formats, only free text can hold letters outside ASCII.
    """
    try:
        if path == STANDARD_INPUT:
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(limit + 1)
    except OSError as error:
        raise _unreadable(error, path) from error
    if len(data) > limit:
        raise InputError(f"is larger than the limit of {limit:,} bytes", file=path)
    encoding = _encoding(data[:4])
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"is not valid {encoding}", file=path, place=f"byte {error.start}") from error
        text = data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_lines(path: str | Path, line_limit: int = 2**20) -> Iterator[tuple[int, str]]:
    """The numbered lines of a file of any length, one at a time and without the blank ones."""
    try:
        with open(path, "rb") as raw:
            text = io.TextIOWrapper(raw, encoding=_encoding(raw.peek(4)[:4]))
            for number, line in enumerate(iter(lambda: text.readline(line_limit + 1), ""), start=1):
                if len(line) > line_limit:
                    cause = f"is longer than the limit of {line_limit:,} characters"
                    raise InputError(cause, file=path, place=f"line {number}")
                if line.strip():
                    yield number, line
    except OSError as error:
        raise _unreadable(error, path) from error
    except UnicodeError as error:
        raise InputError("is not UTF-8 or UTF-16 text", file=path) from error


def _within_nesting(document: Any, path: object) -> Any:
    level = [document]
    for _ in range(MAX_NESTING):
        level = [
            child
            for node in level
            for child in (node.values() if isinstance(node, dict) else node if isinstance(node, list) else ())
            if isinstance(child, dict | list)
        ]
        if not level:
            return document
    raise _too_deep(path)


def _too_deep(path: object) -> InputError:
    return InputError(f"is nested deeper than the limit of {MAX_NESTING} levels", file=path)


def _table(path: object, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"has the key {key[:40]!r} twice in one table", file=path)
    return table


def parse_json(text: str, path: object, finite: bool = True) -> Any:
    """Plain values from JSON text, in which no table repeats a key. `path` names the text in errors.

    NaN and infinity are refused, unless `finite` is false since the caller refuses them under their keys.
    """
    try:
        document = json.loads(text, object_pairs_hook=partial(_table, path))
    except InputError:
        raise
    except (ValueError, RecursionError):
        finite = True
    return _strict_json(text, path) if finite else _within_nesting(document, path)


def _strict_json(text: str, path: object) -> Any:
    try:
        return _within_nesting(msgspec.json.decode(text), path)
    except RecursionError as error:
        raise _too_deep(path) from error
    except msgspec.DecodeError as error:
        cause, _, rest = str(error).partition(" (byte ")
        before = text.encode()[: int(rest.rstrip(")"))].decode(errors="ignore") if rest else text
        if text.startswith(("NaN", "Infinity"), len(before)):
            cause = "JSON is malformed: a number must be finite"
        line, column = before.count("\n") + 1, len(before.rpartition("\n")[2]) + 1
        raise InputError(cause, file=path, place=f"line {line}, column {column}") from error


def parse_toml(text: str, path: object) -> Any:
    """Plain values from TOML text. `path` names the text in errors."""
    try:
        return _within_nesting(tomllib.loads(text), path)
    except RecursionError as error:
        raise _too_deep(path) from error
    except ValueError as error:
        match = re.fullmatch(r"(.*) \(at (.*)\)", str(error))
        cause, place = (match[1], match[2]) if match else (str(error), None)
        if place == "end of document":
            place = f"line {len(text.rstrip().split(_LINE_END))}, at the end of the file"
        raise InputError(cause, file=path, place=place) from error


@contextmanager
def replacing(path: str | Path) -> Iterator[IO[bytes]]:
    """Write a file beside `path`, and put it in its place only if the block ends without an error."""
    target = Path(path)
    try:
        if target.exists() and not target.is_file():
            with open(target, "wb") as device:
                yield device
            return
        target = target.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.part")
        try:
            with open(draft, "wb") as file:
                yield file
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", file=path) from error
