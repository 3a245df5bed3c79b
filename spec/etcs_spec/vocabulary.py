"""The terms that every subject uses."""

from enum import StrEnum
from typing import TypeAlias

from msgspec import Struct

from etcs_spec.notation import rule


class Mode(StrEnum):
    """The modes of 4.3.2.1, in the column order of the tables of chapter 4."""

    NP = "NP"
    SB = "SB"
    PS = "PS"
    SH = "SH"
    FS = "FS"
    LS = "LS"
    SR = "SR"
    OS = "OS"
    SL = "SL"
    NL = "NL"
    UN = "UN"
    TR = "TR"
    PT = "PT"
    SF = "SF"
    IS = "IS"
    SN = "SN"
    RV = "RV"


class Level(StrEnum):
    """The application levels."""

    L0 = "0"
    NTC = "NTC"
    L1 = "1"
    L2 = "2"
    L3 = "3"


RADIO_LEVELS = (Level.L2, Level.L3)
EQUIPPED_LEVELS = (Level.L1, Level.L2, Level.L3)


class LevelChoice(Struct, frozen=True):
    """A level and, in level NTC, which national system."""

    level: Level
    nid_ntc: int | None = None


class Direction(StrEnum):
    """A direction in the co-ordinate system of a balise group."""

    NOMINAL = "nominal"
    REVERSE = "reverse"


class Validity(StrEnum):
    """The status of stored data (5.4.2.1)."""

    UNKNOWN = "unknown"
    INVALID = "invalid"
    VALID = "valid"


class Medium(StrEnum):
    """Where trackside information came from."""

    BALISE = "balise"
    LOOP = "loop"
    RIU = "riu"
    RBC = "rbc"


class SystemVersion(Struct, frozen=True, order=True):
    """A system version X.Y."""

    x: int
    y: int

    def __str__(self) -> str:
        return f"{self.x}.{self.y}"


def version_named(text: str) -> SystemVersion:
    """The system version that is written X.Y."""
    return SystemVersion(*map(int, text.split(".")))


VERSION_1_0 = SystemVersion(1, 0)
VERSION_1_1 = SystemVersion(1, 1)
VERSION_2_0 = SystemVersion(2, 0)

EtcsId: TypeAlias = int
"""The identity of a balise group or RBC in 24 bits, as in NID_LRBG: NID_C, then NID_BG or NID_RBC."""


@rule("3.18.4.4.1")
def etcs_id(country: int, number: int) -> EtcsId:
    """The identity of a balise group or RBC."""
    return country << 14 | number


def split_id(identity: EtcsId) -> tuple[int, int]:
    """The country of an identity, and its number in that country."""
    return identity >> 14, identity & 0x3FFF


def written_id(identity: EtcsId) -> str:
    """An identity for people: its country, a hyphen and its number."""
    return "{}-{}".format(*split_id(identity))
