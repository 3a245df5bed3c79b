"""Reading files as people save them."""

import codecs
import io
import json
import re
import sys
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import msgspec

from etcs_model.errors import InputError

MAX_BYTES = 64 * 2**20
MAX_NESTING = 32
STANDARD_INPUT = "-"
_LINE_END = "\n"
_KEY_PART = r"""(?:[\w-]++|"(?:\\.|[^"\\\n])*+"|'[^'\n]*+')"""
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+{_KEY_PART}[ \t]*+){{{MAX_NESTING}}}[.=\]]")
"""The time that tomllib takes grows with the square of the parts of a dotted key."""
_HALF_CHARACTER = re.compile(r"\\u[dD][89a-fA-F]")
_DECLARED = re.compile(rb"(?:.*\n)??[ \t]*#.{0,200}?coding[:=][ \t]*([-\w.]+)")
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}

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


def unreadable(error: OSError, path: object) -> InputError:
    """The error for a file that the system will not let us read."""
    return InputError(f"cannot be read: {error.strerror or error}", file=path)


def _in_code_page(data: bytes) -> str:
    if declared := _DECLARED.match(data):
        with suppress(LookupError, ValueError):
            return data.decode(declared[1].decode()).encode().decode()
    return data.decode("utf-8-sig", errors="surrogateescape").translate(_WINDOWS_1252)


def read_text(path: str | Path, limit: int = MAX_BYTES) -> str:
    """The text of a file, or of standard input for `-`, with plain line ends.

    It may be UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or declare its encoding as Python
    source does. Any other byte is read as Windows-1252: in our formats, only free text can hold one.
    """
    try:
        if path == STANDARD_INPUT:
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(limit + 1)
    except OSError as error:
        raise unreadable(error, path) from error
    if len(data) > limit:
        raise InputError(f"is larger than the limit of {limit:,} bytes", file=path)
    encoding = _encoding(data[:4])
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if not encoding.startswith("utf-8"):
            raise InputError(f"is not valid {encoding}", file=path, place=f"byte {error.start}") from error
        text = _in_code_page(data)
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
        raise unreadable(error, path) from error
    except UnicodeError as error:
        raise InputError("is not UTF-8 or UTF-16 text", file=path) from error


def within_nesting(document: Any, path: object) -> Any:
    """Plain values that are not nested beyond the limit. `path` names them in the error."""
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
        if not finite and _HALF_CHARACTER.search(text):
            json.dumps(document, ensure_ascii=False).encode()
    except InputError:
        raise
    except (ValueError, RecursionError):
        finite = True
    return _strict_json(text, path) if finite else within_nesting(document, path)


def _advice(text: str, line: int, column: int) -> str:
    """The end of a sentence on a slip that is hard to see at the place of a syntax error."""
    written = text.split(_LINE_END, line)[line - 1]
    before, rest = written[: column - 1], written[column - 1 :]
    if rest.startswith("```"):
        return "; remove the ``` around the text"
    if rest.startswith(("//", "/*")):
        return "; this format has no such comments"
    if re.search(r"[^\0-\x7f]\\.?$", before[-3:]):
        return "; if the file is in an Asian code page, save it as UTF-8"
    if not rest[:1].isascii():
        return f"; here stands U+{ord(rest[0]):04X} {unicodedata.name(rest[0], '')}".rstrip()
    return ""


def _strict_json(text: str, path: object) -> Any:
    try:
        return within_nesting(msgspec.json.decode(text), path)
    except RecursionError as error:
        raise _too_deep(path) from error
    except msgspec.DecodeError as error:
        cause, _, rest = str(error).partition(" (byte ")
        before = text.encode()[: int(rest.rstrip(")"))].decode(errors="ignore") if rest else text
        if text.startswith(("NaN", "Infinity"), len(before)):
            cause = "JSON is malformed: a number must be finite"
        line, column = before.count("\n") + 1, len(before.rpartition("\n")[2]) + 1
        if not text.strip():
            raise InputError("is empty", file=path) from error
        cause += _advice(text, line, column)
        raise InputError(cause, file=path, place=f"line {line}, column {column}") from error


def parse_toml(text: str, path: object) -> Any:
    """Plain values from TOML text, in which names that look alike are alike. `path` names it in errors."""
    text = unicodedata.normalize("NFC", text).replace("\N{NO-BREAK SPACE}", " ")
    if _DEEP_KEY.search(text):
        raise _too_deep(path)
    try:
        return within_nesting(tomllib.loads(text), path)
    except RecursionError as error:
        raise _too_deep(path) from error
    except InputError:
        raise
    except ValueError as error:
        if not isinstance(error, tomllib.TOMLDecodeError):
            raise InputError("has a number of too many digits", file=path) from error
        match = re.fullmatch(r"(.*) \(at (.*)\)", str(error))
        cause, place = (match[1], match[2]) if match else (str(error), None)
        if place == "end of document":
            place = f"line {len(text.rstrip().split(_LINE_END))}, at the end of the file"
        elif at := re.fullmatch(r"line (\d+), column (\d+)", place or ""):
            cause += _advice(text, int(at[1]), int(at[2]))
        raise InputError(cause, file=path, place=place) from error


def title_of(path: str | Path) -> str:
    """A file's name without its suffix, as text that can be stored whatever bytes the name has."""
    return Path(path).stem.encode(errors="replace").decode()
