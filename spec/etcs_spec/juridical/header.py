"""The values of the header that every juridical message has."""

from typing import Final

from etcs_spec.calendar import moment
from etcs_spec.juridical.variables import KNOWN, code, steps
from etcs_spec.language.values import m_version
from etcs_spec.notation import reading, rule
from etcs_spec.units import Speed, in_kmh
from etcs_spec.vocabulary import Level, LevelChoice, Mode, SystemVersion

CLOCK: Final = ("YEAR", "MONTH", "DAY", "HOUR", "MINUTES", "SECONDS", "TTS")
DRIVER_ID_CHARACTERS: Final = KNOWN["DRIVER_ID"].bits // 8
UNKNOWN_DRIVER: Final = "?" * DRIVER_ID_CHARACTERS

reading(
    "SUBSET-027:4.1.1.2",
    problem="An event has a moment, and the on-board works in cycles.",
    choice="All messages of a cycle have its time, and the position, speed, level and mode at its end.",
    why="A cause and its effects then have one stamp, as 4.1.1.5 asks.",
)


@rule("SUBSET-027:4.2.3.3", "SUBSET-027:4.2.3.4", "SUBSET-027:4.1.1.2", "SUBSET-027:4.1.1.3")
def date_and_time(utc_ms: int | None) -> dict[str, int]:
    """The last step of 50 ms that has begun. `utc_ms` counts from 1970, without leap seconds."""
    at = None if utc_ms is None else moment(utc_ms)
    if at is None:
        return {name: code(name, "unknown") for name in CLOCK}
    values = (at.year % 100, at.month, at.day, at.hour, at.minute, at.second, at.microsecond // 50_000)
    return dict(zip(CLOCK, values, strict=True))


@rule("SUBSET-027:4.2.3.6")
def train_speed(speed: Speed, standstill: bool) -> int:
    """Standstill has a code of its own, so 0 is a train that creeps."""
    return code("V_TRAIN", "standstill") if standstill else steps("V_TRAIN", in_kmh(speed))


reading(
    "SUBSET-027:4.2.3.7",
    problem="It does not say how a driver ID of fewer than 16 characters is filled up.",
    choice="Zero bytes follow it. An ID that is to be revalidated is recorded as unknown.",
    why="No ID has a zero byte, and the driver who left may not be the one who has come.",
)


@rule("SUBSET-027:4.2.3.7")
def driver_identity(driver_id: str | None) -> int:
    """Sixteen characters of Latin-1, the first in the highest bits."""
    octets = (driver_id or UNKNOWN_DRIVER).encode("latin-1", errors="replace")
    return int.from_bytes(octets[:DRIVER_ID_CHARACTERS].ljust(DRIVER_ID_CHARACTERS, b"\0"))


@rule("SUBSET-027:4.2.3.9", "SUBSET-027:4.2.3.10", "SUBSET-027:4.2.3.11", "SUBSET-027:4.1.1.2")
def operation(version: SystemVersion, level: LevelChoice | None, mode: Mode) -> dict[str, int]:
    """The operated system version, the level and the mode, in the codes of system version 2."""
    name = (Level.L0 if level is None else level.level).lower()
    return {
        "M_VERSION": m_version(version),
        "M_LEVEL": code("M_LEVEL", f"level_{name}"),
        "M_MODE": code("M_MODE", mode),
    }
