"""On which line of a TOML text each key and each entry of a list stands. The parser does not tell."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

_TOKEN = re.compile(
    r"""
      [ \t\xa0]+ | \#[^\n]*
    | (?P<token>
        \"\"\"(?:\\.|[^\\])*?\"{3,5} | '''.*?'{3,5} | "(?:\\.|[^"\\])*" | '[^']*'
      | [\n\[\]{}=,.] | [^\s\[\]{}=,.\#"']+
    )
    """,
    re.VERBOSE | re.DOTALL,
)
_END = ""


def key_lines(text: str) -> dict[str, int]:
    """The line of each place, such as `trains[1].name`, in lower case. The text must be valid TOML."""
    return _Scanner(text).scan()


def line_of(lines: Mapping[str, int], place: str) -> int | None:
    """The line of a place or, if it is not written, of the nearest table or list around it."""
    place = place.lower()
    while place and place not in lines:
        place = place[: max(0, place.rfind("."), place.rfind("["))]
    return lines.get(place)


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line = 1
    for match in _TOKEN.finditer(text):
        if token := match["token"]:
            yield token, line
            line += token.count("\n")


def _joined(table: str, key: str) -> str:
    return f"{table}.{key}" if table else key


class _Scanner:
    def __init__(self, text: str) -> None:
        self._tokens = _tokens(text)
        self._lines: dict[str, int] = {}
        self._entries: Counter[str] = Counter()
        """How many entries each list of tables has had so far."""
        self._token, self._line = "\n", 1

    def scan(self) -> dict[str, int]:
        table = ""
        while self._skip("\n") != _END:
            if self._token == "[":
                table = self._header()
            else:
                self._pair(table)
        return self._lines

    def _advance(self) -> str:
        self._token, self._line = next(self._tokens, (_END, self._line))
        return self._token

    def _skip(self, *tokens: str) -> str:
        while self._token in tokens:
            self._advance()
        return self._token

    def _noted(self, place: str) -> str:
        self._lines.setdefault(place, self._line)
        return place

    def _key(self, place: str) -> str:
        while self._skip(".") not in ("=", "]", _END):
            if count := self._entries[place]:
                place += f"[{count - 1}]"
            place = self._noted(_joined(place, self._token.strip("\"'").strip().lower()))
            self._advance()
        return place

    def _header(self) -> str:
        listed = self._advance() == "["
        self._skip("[")
        place = self._key("")
        if listed:
            self._entries[place] += 1
            place = self._noted(f"{place}[{self._entries[place] - 1}]")
        self._skip("]")
        return place

    def _pair(self, table: str) -> None:
        place = self._key(table)
        self._advance()
        self._value(place)

    def _value(self, place: str) -> None:
        if self._token not in ("[", "{"):
            while self._token not in (",", "]", "}", "\n", _END):
                self._advance()
            return
        listed, index = self._token == "[", 0
        self._advance()
        while self._skip("\n", ",") not in ("]", "}", _END):
            if listed:
                self._value(self._noted(f"{place}[{index}]"))
                index += 1
            else:
                self._pair(place)
        self._advance()
