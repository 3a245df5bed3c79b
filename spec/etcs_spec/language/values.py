"""From raw values to quantities."""

from typing import TypeVar

from etcs_spec.language.record import Record
from etcs_spec.language.variable import BITSET
from etcs_spec.language.variables import OLDER_VARIABLES, VARIABLES
from etcs_spec.notation import rule
from etcs_spec.units import Metres, Speed, kmh
from etcs_spec.vocabulary import SystemVersion

T = TypeVar("T")
_METRES_PER_UNIT = (0.1, 1.0, 10.0)


@rule("7.5.1.129")
def scale(q_scale: int) -> Metres:
    """The length of one unit of every distance in a packet."""
    return _METRES_PER_UNIT[q_scale]


def speed(raw: int) -> Speed:
    """A speed, which is sent in steps of 5 km/h."""
    return kmh(5 * raw)


@rule("7.3.2.7")
def signed(variable: str, raw: int) -> int:
    """A signed value is sent in two's complement."""
    bits = VARIABLES[variable].bits
    return raw - (1 << bits) if raw >> (bits - 1) else raw


def country_of(element: Record, before: T, suffix: str = "") -> int | T:
    """A group that comes without a country lies in that of the group before it."""
    return element["NID_C" + suffix] if element["Q_NEWCOUNTRY" + suffix] else before


def special(variable: str, raw: int) -> str | None:
    """Our name for a special value of a variable in system version 2, or None for any other value."""
    found = VARIABLES.get(variable) or OLDER_VARIABLES[variable]
    return None if found.unit == BITSET else found.special.get(raw)


def raw_value(variable: str, name: str) -> int:
    """The special value, or the bit of a bitset, that has this name in system version 2."""
    return {meaning: raw for raw, meaning in VARIABLES[variable].special.items()}[name]


@rule("7.5.1.79")
def system_version(m_version: int) -> SystemVersion:
    """X is in the three high bits and Y in the four low ones."""
    return SystemVersion(m_version >> 4, m_version & 0xF)


def m_version(version: SystemVersion) -> int:
    """The raw value of a system version."""
    return version.x << 4 | version.y
