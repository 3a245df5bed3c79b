"""What a page gives the server, and the commands that all pages share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, TypeAlias, TypeVar

import msgspec
from aiohttp import web
from msgspec import Struct

from etcs_model.cab.session import LiveSession
from etcs_model.errors import InputError

_Command = TypeVar("_Command")


class View(Protocol):
    """One browser's side of a page. Both methods run between cycles, so they must be quick."""

    def frame(self) -> object:
        """What to send now. Frames are left out while a browser is slow, so each tells all that is new."""

    def receive(self, text: str) -> None:
        """Carry out a command. An `InputError` goes back to the browser."""


@dataclass(frozen=True)
class Page:
    """`files/index.html` is served at `path`, the other files below it, and the WebSocket at `ws` there."""

    title: str
    path: str
    """Begins and ends with a slash."""
    files: Path
    view: Callable[[Mapping[str, str]], View]
    """Makes the view of each WebSocket from its query. It may raise `InputError`."""
    routes: Sequence[web.RouteDef] = ()


class Command(Struct, frozen=True, tag_field="do", forbid_unknown_fields=True):
    """A message from a browser."""


class Pause(Command, tag="pause", frozen=True):
    """Stop the session's time, or let it run on."""

    paused: bool


class Step(Command, tag="step", frozen=True):
    """Pause, and run one cycle."""


class SetSpeed(Command, tag="speed", frozen=True):
    """Run this many times as fast as the clock."""

    speed: float


PaceCommand: TypeAlias = Pause | Step | SetSpeed


class Pace(Struct, frozen=True):
    """How the session runs, for a frame."""

    time_s: float
    paused: bool
    speed: float
    ended: bool


def pace_of(session: LiveSession) -> Pace:
    """How a session runs now."""
    return Pace(max(0, session.simulation.time_ms) / 1000, session.paused, session.speed, session.ended)


def set_pace(session: LiveSession, command: PaceCommand) -> None:
    """Carry out one of the shared commands."""
    match command:
        case Pause(paused):
            session.paused = paused
        case Step():
            session.paused = True
            session.step()
        case SetSpeed(speed):
            session.set_speed(speed)


def check_train(session: LiveSession, name: str) -> None:
    """Refuse a name that no train of the session has."""
    if name not in session.seats:
        raise InputError(f"there is no train {name[:40]}; the trains are {', '.join(session.seats)}")


def decoded(decoder: msgspec.json.Decoder[_Command], text: str) -> _Command:
    """A command, or an `InputError` that says what is wrong with it."""
    try:
        return decoder.decode(text)
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"not a command: {error}"[:200]) from error
