"""A recorded line, and reading one from its JSON file."""

import re
from pathlib import Path
from typing import Annotated, Any, TypeVar

import msgspec
from msgspec import Meta, Struct

from etcs_model.errors import InputError
from etcs_model.files import parse_json, read_text
from etcs_model.trackside.recording import Placed
from etcs_model.train.brakes import declared_brakes
from etcs_model.train.vehicle import Vehicle
from etcs_spec.train.data import BrakePosition
from etcs_spec.vocabulary import Level, LevelChoice

MAX_LENGTH_M = 1_000_000
MAX_POSITION_M = 100_000_000
MAX_HEX_DIGITS = 4096

T = TypeVar("T")
_Position = Annotated[float, Meta(ge=-MAX_POSITION_M, le=MAX_POSITION_M)]


class Line(Struct, frozen=True, kw_only=True):
    """A line and the train that runs on it. Balises and messages are in the order of their positions."""

    name: str
    level: LevelChoice
    """What the driver enters at the start."""
    train: Vehicle = Vehicle()
    balises: tuple[Placed, ...]
    radio: tuple[Placed, ...] = ()


class _Start(Struct):
    level: str | int
    nid_ntc: Annotated[int, Meta(ge=0, le=255)] | None = None
    train: dict[str, Any] | None = None


class _Balise(Struct):
    position_m: _Position
    hex: str


class _Trigger(Struct):
    position_m: _Position


class _Message(Struct):
    trigger: _Trigger
    hex: str


class _File(Struct):
    start: _Start
    balises: list[_Balise]
    radio: list[_Message] | None = None


def read_line(path: str | Path) -> Line:
    """Read `start`, and the position and bits of each balise and message. Other keys are passed over."""
    document = _converted(parse_json(read_text(path), path, finite=False), _File, path, "")
    balises = [
        Placed(balise.position_m, _bits(balise.hex, path, f"balises[{index}].hex"))
        for index, balise in enumerate(document.balises)
    ]
    radio = [
        Placed(message.trigger.position_m, _bits(message.hex, path, f"radio[{index}].hex"))
        for index, message in enumerate(document.radio or ())
    ]
    balises, radio = _in_order(balises), _in_order(radio)
    if not balises:
        raise InputError("a line needs at least one balise", file=path, place="balises")
    if balises[-1].position_m - balises[0].position_m > MAX_LENGTH_M:
        cause = f"they span more than the limit of {MAX_LENGTH_M:,} m"
        raise InputError(cause, file=path, place="balises")
    return Line(
        name=Path(path).stem,
        level=_level(document.start, path),
        train=_vehicle(document.start.train or {}, path),
        balises=tuple(balises),
        radio=tuple(radio),
    )


def _converted(document: object, kind: type[T], path: object, root: str) -> T:
    try:
        return msgspec.convert(document, kind, strict=False)
    except msgspec.ValidationError as error:
        cause, _, place = str(error).partition(" - at `$")
        raise InputError(cause, file=path, place=(root + place.rstrip("`")).lstrip(".") or None) from error


def _in_order(records: list[Placed]) -> list[Placed]:
    return sorted(records, key=lambda placed: placed.position_m)


def _bits(text: str, path: object, place: str) -> str:
    digits = "".join(text.split()).upper().removeprefix("0X")
    if not re.fullmatch(r"[0-9A-F]{2,}", digits):
        raise InputError("must be two or more hexadecimal digits", file=path, place=place)
    if len(digits) > MAX_HEX_DIGITS:
        raise InputError(f"is longer than the limit of {MAX_HEX_DIGITS} digits", file=path, place=place)
    return digits


def _level(start: _Start, path: object) -> LevelChoice:
    name = str(start.level).strip().upper()
    if name not in tuple(Level):
        raise InputError(f"must be one of {', '.join(Level)}", file=path, place="start.level")
    if name != Level.NTC:
        return LevelChoice(Level(name))
    if start.nid_ntc is None:
        raise InputError("is needed for a start in level NTC", file=path, place="start.nid_ntc")
    return LevelChoice(Level.NTC, start.nid_ntc)


def _vehicle(keys: dict[str, Any], path: object) -> Vehicle:
    known = Vehicle.__struct_fields__
    for key in keys:
        if key not in known:
            cause = f"has the unknown key {key[:40]!r}; its keys are {', '.join(known)}"
            raise InputError(cause, file=path, place="start.train")
    given = {key: value for key, value in keys.items() if value is not None}
    if "brake_position" in given:
        positions = {position.lower(): position for position in BrakePosition}
        given["brake_position"] = positions.get(str(given["brake_position"]).strip().lower())
        if given["brake_position"] is None:
            cause = f"must be one of {', '.join(BrakePosition)}"
            raise InputError(cause, file=path, place="start.train.brake_position")
    vehicle = _converted(given, Vehicle, path, "start.train")
    try:
        declared_brakes(vehicle)
    except InputError as error:
        raise InputError(error.cause, file=path, place="start.train") from error
    return vehicle
