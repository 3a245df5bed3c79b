"""A recorded line, and reading one from its JSON file."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct

from etcs_model.checking import Checker
from etcs_model.errors import InputError
from etcs_model.files import parse_json, read_text, title_of
from etcs_model.trackside.checks import require
from etcs_model.trackside.recording import Placed
from etcs_model.trackside.telegrams import hex_digits
from etcs_model.train.brakes import declared_brakes
from etcs_model.train.vehicle import Vehicle
from etcs_spec.vocabulary import Level, LevelChoice

MAX_LENGTH_M = 1_000_000
MAX_POSITION_M = 100_000_000
MAX_HEX_DIGITS = 4096
MAX_RECORDS = 100_000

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
    level: Level
    nid_ntc: Annotated[int, Meta(ge=0, le=255)] | None = None
    train: Vehicle = Vehicle()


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
    balises: tuple[_Balise, ...]
    radio: tuple[_Message, ...] = ()


def read_line(path: str | Path) -> Line:
    """Read `start`, and the position and bits of each balise and message. Other keys are passed over."""
    document = parse_json(read_text(path), path, finite=False)
    try:
        return _line(Checker("the line", None, MAX_RECORDS).checked(document, _File), title_of(path))
    except InputError as error:
        raise InputError(error.cause, file=path, place=error.place) from error


def _line(file: _File, name: str) -> Line:
    balises = _in_order(
        Placed(balise.position_m, _bits(balise.hex, f"balises[{index}].hex"))
        for index, balise in enumerate(file.balises)
    )
    radio = _in_order(
        Placed(message.trigger.position_m, _bits(message.hex, f"radio[{index}].hex"))
        for index, message in enumerate(file.radio)
    )
    require(balises, "balises", "a line needs at least one balise")
    span = balises[-1].position_m - balises[0].position_m
    require(span <= MAX_LENGTH_M, "balises", f"they span more than the limit of {MAX_LENGTH_M:,} m")
    start = file.start
    national = start.level is Level.NTC
    require(not national or start.nid_ntc is not None, "start.nid_ntc", "is needed for a start in level NTC")
    try:
        declared_brakes(start.train)
    except InputError as error:
        raise InputError(error.cause, place="start.train") from error
    level = LevelChoice(start.level, start.nid_ntc if national else None)
    return Line(name=name, level=level, train=start.train, balises=balises, radio=radio)


def _in_order(records: Iterable[Placed]) -> tuple[Placed, ...]:
    return tuple(sorted(records, key=lambda placed: placed.position_m))


def _bits(text: str, place: str) -> str:
    digits = hex_digits(text, place, "must be two or more hexadecimal digits")
    require(len(digits) <= MAX_HEX_DIGITS, place, f"is longer than the limit of {MAX_HEX_DIGITS} digits")
    return digits
