"""What a variable is, and the grid in which variables are written."""

import re
from typing import Final

from msgspec import Struct

from etcs_spec.notation import NotationError, record_item

SCALED: Final = "scaled"
"""A distance in the unit that Q_SCALE gives."""
SIGNED: Final = "signed"
"""A scaled distance in two's complement."""
BITSET: Final = "bitset"
BCD: Final = "bcd"
NO_DIGIT: Final = "F"

_CODINGS = (SCALED, SIGNED, BITSET, BCD, "group", "version", "latin1", "ordinal")
_HEADER = ["clause", "variable", "bits", "range", "unit", "special"]
_ROW = re.compile(r"(\d[\d.]+) +([A-Z][A-Z0-9_]+) +(\d+) +(-|\d+\.\.\d+) +(\S+)(.*)", re.DOTALL)
_RESOLUTION = re.compile(r"(\d+(?:\.\d+)?)(.*)")


class Variable(Struct, frozen=True):
    """A variable of the language. A raw value that is neither in its range nor special is spare."""

    name: str
    clause: str
    bits: int
    normal: range
    unit: str
    """The unit of `step`, or the name of a coding."""
    step: float | None
    special: dict[int, str]
    """Our names for its special values; in a bitset, for its bits."""
    plain: range
    """Raw values that are valid without a closer look."""

    def is_valid(self, raw: int) -> bool:
        """Whether a raw value may be sent."""
        if self.unit == BCD and raw not in self.special:
            return raw in self.normal and not set(self.digits(raw)) & set("ABCDE")
        return raw in self.normal or (self.unit != BITSET and raw in self.special)

    def digits(self, raw: int) -> str:
        """The places of a binary coded decimal, the empty ones too."""
        return f"{raw:0{self.bits // 4}X}"


def _special(name: str, text: str) -> dict[int, str]:
    special: dict[int, str] = {}
    for entry in text.split():
        raw, _, meaning = entry.partition("=")
        if not meaning or not re.fullmatch(r"\d+|0x[0-9A-F]+", raw) or int(raw, 0) in special:
            raise NotationError(f"{name}: bad special value '{entry}'")
        special[int(raw, 0)] = meaning
    return special


def _variable(row: str) -> Variable:
    match = _ROW.fullmatch(row)
    if match is None:
        raise NotationError(f"bad row of a variable: '{row}'")
    clause, name, bits, span, unit, specials = match.groups()
    low, _, high = span.partition("..")
    normal = range(int(low), int(high) + 1) if high else range(0)
    if unit == BCD:
        normal = range((1 << int(bits)) - 1)
    special = _special(name, specials)
    if max(normal.stop - 1, -1, *special).bit_length() > int(bits) or not (normal.stop or special):
        raise NotationError(f"{name}: its values do not fit {bits} bits, or it has none")
    step = None
    if resolution := _RESOLUTION.fullmatch(unit):
        step, unit = float(resolution[1]), resolution[2]
    elif unit not in ("-", *_CODINGS):
        raise NotationError(f"{name}: unknown unit '{unit}'")
    plain_end = normal.stop
    while unit != BITSET and plain_end in special:
        plain_end += 1
    plain = range(0) if unit == BCD else range(normal.start, plain_end)
    return Variable(name, clause, int(bits), normal, unit, step, special, plain)


def parse_variables(grid: str) -> dict[str, Variable]:
    """Variables, one a row. A line that starts without a clause holds more special values.

    The range is in raw values. That of a binary coded decimal is every value but the one with no digit.
    """
    header, *rows = re.split(r"\n +(?=\d+\.\d+\.\d)", grid.strip())
    if header.split() != _HEADER:
        raise NotationError(f"the columns of variables are {' '.join(_HEADER)}")
    made: dict[str, Variable] = {}
    for row in rows:
        variable = _variable(row)
        if made.setdefault(variable.name, variable) is not variable:
            raise NotationError(f"{variable.name} is there twice")
    return made


def variables(grid: str) -> dict[str, Variable]:
    """Write variables of the SRS, each under its clause, in the grid that `parse_variables` reads."""
    made = parse_variables(grid)
    for variable in made.values():
        length = "1 bit" if variable.bits == 1 else f"{variable.bits} bits"
        record_item("variable", variable.name, variable.clause, f"A variable of {length}", variable)
    return made
