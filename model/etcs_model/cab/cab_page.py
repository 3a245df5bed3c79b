"""The driver's page: its frames and its commands."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Literal, TypeAlias

import msgspec
from msgspec import Meta

from etcs_model.cab.pages import Command, PaceCommand, Page, check_train, decoded, pace_of, set_pace
from etcs_model.cab.session import LiveSession
from etcs_model.interfaces.driver import DriverAction
from etcs_model.interfaces.inputs import Cab
from etcs_spec.train.signals import Controller


class _Act(Command, tag="act", frozen=True):
    action: DriverAction


class _Lever(Command, tag="lever", frozen=True):
    position: Annotated[float, Meta(ge=-1, le=1)]


class _Direction(Command, tag="direction", frozen=True):
    controller: Controller


class _Desk(Command, tag="desk", frozen=True):
    open: bool


class _Switch(Command, tag="switch", frozen=True):
    signal: Literal["powered", "non_leading", "passive_shunting"]
    on: bool


class _Automatic(Command, tag="automatic", frozen=True):
    on: bool


_CabCommand: TypeAlias = _Act | _Lever | _Direction | _Desk | _Switch | _Automatic | PaceCommand
_DECODER: msgspec.json.Decoder[_CabCommand] = msgspec.json.Decoder(_CabCommand)


class CabView:
    """The cab of the train that the query names, or of the first."""

    def __init__(self, session: LiveSession, query: Mapping[str, str]) -> None:
        name = query.get("train") or next(iter(session.seats))
        check_train(session, name)
        self._session, self._seat = session, session.seats[name]
        self._seat.watched = True

    def frame(self) -> object:
        """The EVC's outputs as they are, the state of the desk, and the view ahead."""
        session, seat, train = self._session, self._seat, self._seat.train
        running, world = train in session.simulation.stage.running, session.simulation.world
        outputs = train.last.outputs if train.last else None
        return {
            "scenario": session.scenario.name,
            "pace": pace_of(session),
            "trains": list(session.seats),
            "train": train.name,
            "presence": "waiting" if outputs is None else "running" if running else "left",
            "collided": any(train.name in pair for pair in session.collisions),
            "dmi": outputs and outputs.dmi,
            "supervision": outputs and outputs.supervision,
            "commands": outputs and outputs.train,
            "answered": seat.answered,
            "refusal": seat.refusal,
            "desk": {"lever": train.lever, "signals": train.signals},
            "papers": train.desk.papers,
            "truth": train.dynamics.state,
            "sight": world.sight(train.name) if world and running else None,
        }

    def receive(self, text: str) -> None:
        """Moving the lever or the direction controller relieves the automatic driver."""
        seat, train = self._seat, self._seat.train
        match command := decoded(_DECODER, text):
            case _Act(action):
                seat.act(action)
            case _Lever(position):
                train.lever = position
            case _Direction(controller):
                seat.take_over()
                train.switch(controller=controller)
            case _Desk(is_open):
                train.switch(cab=Cab.A if is_open else None)
            case _Switch(signal, on):
                train.switch(**{signal: on})
            case _Automatic(on):
                (seat.hand_over if on else seat.take_over)()
            case _:
                set_pace(self._session, command)


def cab_page(session: LiveSession) -> Page:
    """The page at the root."""
    return Page("Cab", "/", Path(__file__).with_name("static"), lambda query: CabView(session, query))
