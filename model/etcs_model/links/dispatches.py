"""The lines between the interlocking and an RBC that runs elsewhere. `docs/links.md` explains them."""

from collections.abc import Iterable
from hashlib import sha256
from math import isfinite, isnan
from typing import Annotated, Any, Final, Literal, TypeAlias, TypeVar, get_args

import msgspec
from msgspec import Meta, Struct

from etcs_model.errors import InputError
from etcs_model.files import parse_json
from etcs_model.links.streams import LinkError, lines
from etcs_model.trackside.commands import Command
from etcs_model.trackside.description import LineDescription
from etcs_spec.trackside.exchange import (
    BorderData,
    EmergencyData,
    FromInterlocking,
    OccupationData,
    RouteInformation,
    RouteRelease,
    TrainPosition,
)

VERSION: Final = 1
FRAMING: Final = lines(2**20)

ToInterlocking: TypeAlias = RouteRelease | TrainPosition
_T = TypeVar("_T")


class _Line(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class Greeting(_Line, frozen=True, kw_only=True):
    """The interlocking's first line. `line` tells whether both ends have the same track."""

    format: Literal["etcs-interlocking"]
    version: int
    line: str


class Dispatch(_Line, frozen=True, kw_only=True):
    """One cycle. Each message is an object with one key, which names its kind."""

    time_ms: Annotated[int, Meta(ge=0, le=2**53)]
    messages: tuple[dict[str, Any], ...] = ()
    commands: tuple[Command, ...] = ()
    removed: tuple[str, ...] = ()
    """The trains that have been taken off the line."""
    kept: tuple[dict[str, Any], ...] = ()
    """In the first dispatch: each train's last position, as an earlier RBC has handed it in."""


class Answer(_Line, frozen=True, kw_only=True):
    """The RBC's line for a cycle, or its last one, which says why it hangs up."""

    time_ms: int | None = None
    messages: tuple[dict[str, Any], ...] = ()
    kept: tuple[dict[str, Any], ...] = ()
    """Positions to keep for an RBC that starts again."""
    error: str | None = None


_KINDS: dict[str, type] = {
    "route": RouteInformation,
    "occupation": OccupationData,
    "emergency": EmergencyData,
    "border": BorderData,
    "release": RouteRelease,
    "position": TrainPosition,
}
_NAMES = {kind: name for name, kind in _KINDS.items()}
_UNBOUNDED = ("entry", "border", "end", "up_to", "rear")


def greeting(line: LineDescription) -> Greeting:
    """For a line."""
    digest = sha256(msgspec.json.encode(line)).hexdigest()[:16]
    return Greeting(format="etcs-interlocking", version=VERSION, line=digest)


def written(line: Greeting | Dispatch | Answer) -> bytes:
    """As it is sent."""
    return msgspec.json.encode(line) + b"\n"


def read(data: bytes, kind: type[_T]) -> _T:
    """A line that has arrived."""
    try:
        return msgspec.convert(parse_json(data.decode("utf-8-sig"), None), kind)
    except (InputError, UnicodeDecodeError, msgspec.ValidationError) as error:
        raise LinkError(str(getattr(error, "cause", error))) from error


def bare(command: Command) -> Command:
    """Without the keys that a scenario's event has beside those of its command."""
    kind = next(each for each in get_args(Command) if isinstance(command, each))
    stripped: Command = kind(**{key: getattr(command, key) for key in kind.__struct_fields__})
    return stripped


def packed(messages: Iterable[FromInterlocking | ToInterlocking]) -> tuple[dict[str, Any], ...]:
    """For `Dispatch.messages`. JSON has no infinity, so that is the string `inf` or `-inf`."""
    return tuple(
        {
            _NAMES[type(message)]: {
                key: str(value) if isinstance(value, float) and not isfinite(value) else value
                for key, value in msgspec.structs.asdict(message).items()
            }
        }
        for message in messages
    )


def unpacked(entries: Iterable[dict[str, Any]], allowed: Any, routes: int, sections: int) -> list[Any]:
    """The messages, which must be of the type `allowed` and name only what the line has."""
    messages = []
    for name, content in (item for entry in entries for item in entry.items()):
        if (kind := _KINDS.get(name)) is None or not issubclass(kind, allowed):
            raise LinkError(f"{name!r} is no message of this direction")
        try:
            message: Any = msgspec.convert(content, kind, strict=False)
        except msgspec.ValidationError as error:
            raise LinkError(str(error), place=name) from error
        for key, value in msgspec.structs.asdict(message).items():
            if isinstance(value, float) and not isfinite(value) and (isnan(value) or key not in _UNBOUNDED):
                raise LinkError(f"its {key} must be a finite number", place=name)
        for each in (message, *getattr(message, "routes", ())):
            for key, count in (("route", routes), ("section", sections)):
                if not 0 <= getattr(each, key, 0) < count:
                    raise LinkError(f"the line has no {key} {getattr(each, key)}", place=name)
        messages.append(message)
    return messages
