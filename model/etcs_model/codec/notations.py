"""The ways in which people write bits down."""

import base64
import re
from collections.abc import Iterator
from typing import NamedTuple

from etcs_model.errors import InputError

_COMMENT = re.compile(
    r"/\*.*?(?:\*/|\Z)|#[^\n]*"
    r"|(?<![\w+/])//(?![\w+/=]{20})[^\n]*"  # but not the slashes of base64
    r"|unsigned int \w{1,200}_len = \d+;",  # as xxd ends an array
    re.DOTALL,
)
_ARRAY = re.compile(
    r"^[^\n{}=]*(?:= *|[\] ]=\s*)(?=[{\[(])"  # its declaration
    r"|[{\[(][^{}\[\]()]*[}\])]",
    re.MULTILINE,
)
_BYTE = re.compile(r"(?:0[xX]|\\x)([0-9A-Fa-f]{1,2})[uU]?|([0-9A-Fa-f]{2})")
_HEX = re.compile(r"[0-9A-Fa-f]+")
_BASE64 = re.compile(r"[A-Za-z0-9+/]+={0,2}")
_GROUP_MARKS = re.compile(r"[\s:_\-\u200b\ufeff]+")
_QUOTES = "\"'`\u2018\u2019\u201c\u201d"


class Cell(NamedTuple):
    """The text of one telegram or message, and the line on which it starts."""

    line: int
    text: str


class Bits(NamedTuple):
    """A string of 0 and 1, and the notation that it was read from."""

    notation: str
    bits: str


def _line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _on_one_line(match: re.Match[str]) -> str:
    """An array without its declaration and brackets. The lines after it keep their numbers."""
    if match[0].rstrip().endswith("="):
        return _line_ends(match)
    return ";" + " ".join(match[0][1:-1].split()) + ";" + _line_ends(match)


def _byte_list(text: str) -> str | None:
    """The hex digits of bytes that commas part. The last may be a lone digit."""
    *most, last = text.replace(",", " ").replace("\\x", " \\x").split() or [""]
    matches = [_BYTE.fullmatch(token) for token in (*most, last)]
    digits = [(match[1] or match[2]).zfill(2) for match in matches if match]
    if len(digits) == len(matches):
        return "".join(digits)
    lone = len(digits) == len(most) and len(last) == 1 and _HEX.fullmatch(last)
    return "".join(digits) + last if lone else None


def cells(text: str) -> Iterator[Cell]:
    """Part a text: one telegram to an array, to a line, or to a column between `;`, `,` or tabs."""
    plain = _ARRAY.sub(_on_one_line, _COMMENT.sub(_line_ends, text))
    unquoted = plain.translate(dict.fromkeys(map(ord, _QUOTES)))
    for number, line in enumerate(unquoted.split("\n"), start=1):
        for column in filter(str.strip, line.split(";")):
            digits = _byte_list(column)
            for cell in [digits] if digits else re.split(r"[,\t]", column):
                if cell.strip():
                    yield Cell(number, _byte_list(cell) or cell.strip())


def _from_hex(digits: str) -> Bits:
    return Bits("hex", f"{int(digits, 16):0{4 * len(digits)}b}")


def readings(text: str) -> list[Bits]:
    """What the text of a cell can stand for, the likeliest first."""
    groups = _GROUP_MARKS.split(text)
    joined = "".join(groups)
    digits = "".join(re.sub(r"^0[xX]", "", group) for group in groups)
    if binary := re.fullmatch(r"(?:0b)?([01]+)", joined):
        return [Bits("binary", binary[1]), _from_hex(joined)]
    if _HEX.fullmatch(digits):
        return [_from_hex(digits)]
    strangers = re.findall(r"[^0-9A-Fa-f]", digits)
    is_mistyped_hex = "=" not in text and 5 * len(strangers) <= len(digits)
    body = text.rstrip("=")
    if _BASE64.fullmatch(text) and len(body) % 4 != 1 and not is_mistyped_hex:
        octets = base64.b64decode(body + "==")
        return [Bits("base64", _from_hex(octets.hex()).bits)]
    if is_mistyped_hex and strangers:
        raise InputError(f"{strangers[0]!a} is not a hex digit (digit {digits.index(strangers[0]) + 1})")
    shown = text if len(text) <= 40 else text[:37] + "..."
    raise InputError(f"{shown!a} is not hex, binary, base64 or a list of bytes")
