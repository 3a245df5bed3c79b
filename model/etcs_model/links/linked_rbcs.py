"""A simulation's end of RBCs that run elsewhere: each train's radio, and the interlocking's link."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from etcs_model.interfaces.euroradio import FromEuroRadio, ToEuroRadio
from etcs_model.links import dispatches
from etcs_model.links.dispatches import Answer, Dispatch, ToInterlocking
from etcs_model.links.ports import Address, Dialler
from etcs_model.links.radio import RadioLink
from etcs_model.links.streams import MAX_BURST, LinkError
from etcs_model.onboard.config import Config
from etcs_model.trackside.commands import Command, ImposeTsr, PermitAuthority, RevokeTsr
from etcs_model.trackside.description import LineDescription
from etcs_model.trackside.layout import Layout
from etcs_model.trackside.packets import riu_number
from etcs_spec.trackside.exchange import (
    BorderData,
    FromInterlocking,
    OccupationData,
    RouteInformation,
    TrainPosition,
)

_MOST_KEPT = 1000


class InterlockingLink:
    """Gives an RBC the time, the routes, the occupation and the controller's commands."""

    def __init__(self, line: LineDescription, address: Address) -> None:
        self.dialler = Dialler("Interlocking link", address, dispatches.FRAMING)
        self._greeting, self._layout = dispatches.greeting(line), Layout(line)
        self._state: dict[object, FromInterlocking] = {}
        """The last word on each route, section and border."""
        self._kept: dict[int, TrainPosition] = {}
        self._gone: list[str] = []
        self._lasting: list[Command] = []
        """An RBC that is told these again numbers the TSRs as the trains know them."""
        self._commands: list[Command] = []
        self._removed: list[str] = []
        self._answers: list[ToInterlocking] = []
        self._greeted = False
        self._held: bytearray | None = None
        self._time_ms = 0
        self._answered_ms: int | None = None

    @property
    def awaited(self) -> bool:
        """Whether the RBC has yet to answer for the last cycle."""
        return self.dialler.stream is not None and self._greeted and self._answered_ms != self._time_ms

    def step(self, time_ms: int, told: list[FromInterlocking]) -> list[ToInterlocking]:
        """Send a cycle's dispatch, and give what has come."""
        self._note(told)
        self.listen()
        self._time_ms = time_ms
        self.dialler.poll(time_ms)
        if stream := self.dialler.stream:
            if not self._greeted:
                stream.send(dispatches.written(self._greeting))
            send = stream.send if self._held is None else self._held.extend
            send(dispatches.written(self._news(told) if self._greeted else self._whole_state()))
            self._greeted = True
        answers, self._answers, self._commands, self._removed = self._answers, [], [], []
        return answers

    @contextmanager
    def holding(self) -> Iterator[None]:
        """Send a cycle's dispatch only after the cycle, so that the RBC never runs beside it."""
        held = self._held = bytearray()
        try:
            yield
        finally:
            self._held = None
        if self.dialler.stream:
            self.dialler.stream.send(bytes(held))

    def listen(self) -> None:
        """Take in the answers that are there."""
        routes, sections = len(self._layout.routes), len(self._layout.sections)
        try:
            for _ in range(MAX_BURST):
                if self.dialler.stream is None or (data := self.dialler.stream.take()) is None:
                    break
                answer = dispatches.read(data, Answer)
                if answer.error is not None:
                    raise LinkError(answer.error, place="the RBC says")
                self._answers += dispatches.unpacked(answer.messages, ToInterlocking, routes, sections)
                for position in dispatches.unpacked(answer.kept, TrainPosition, routes, sections):
                    self._kept[position.engine] = position
                if len(self._kept) > _MOST_KEPT:
                    self._kept.clear()
                    raise LinkError(f"it has handed in more than the limit of {_MOST_KEPT} trains")
                self._answered_ms = answer.time_ms
        except LinkError as error:
            self.drop(error)

    def drop(self, error: LinkError) -> None:
        """Give the RBC up until it can be dialled again."""
        self.dialler.drop(error, self._time_ms, "routes stay locked")
        self._greeted = False

    def command(self, command: Command) -> bool:
        """Pass a command on. Whether the RBC is there to get it."""
        command = dispatches.bare(command)
        if isinstance(command, ImposeTsr | RevokeTsr | PermitAuthority):
            self._lasting.append(command)
        self._commands.append(command)
        return self._greeted

    def remove(self, train: str) -> None:
        """Tell that a train has left the line."""
        self._removed.append(train)
        self._gone.append(train)

    def _news(self, told: list[FromInterlocking]) -> Dispatch:
        return Dispatch(
            time_ms=self._time_ms,
            messages=dispatches.packed(told),
            commands=tuple(self._commands),
            removed=tuple(self._removed),
        )

    def _whole_state(self) -> Dispatch:
        return Dispatch(
            time_ms=self._time_ms,
            messages=dispatches.packed(self._state.values()),
            commands=tuple(self._lasting),
            removed=tuple(self._gone),
            kept=dispatches.packed(self._kept.values()),
        )

    def _note(self, told: list[FromInterlocking]) -> None:
        for message in told:
            if isinstance(message, RouteInformation):
                self._state["route", message.route] = message
            elif isinstance(message, OccupationData):
                self._state["section", message.section] = message
            elif isinstance(message, BorderData):
                self._state[message] = message


class LinkedRbcs:
    """Stands in a `World` for its RBCs."""

    def __init__(
        self,
        line: LineDescription,
        trains: Mapping[str, Config],
        radio: Address,
        interlocking: Address | None,
    ) -> None:
        units = {riu_number(signal.riu) for signal in line.signals if signal.riu is not None}
        self.radios = {name: RadioLink(name, config, radio, units) for name, config in trains.items()}
        self.interlocking = interlocking and InterlockingLink(line, interlocking)
        self._time_ms = 0

    def step(self, time_ms: int, told: list[FromInterlocking]) -> list[ToInterlocking]:
        """Take what the interlocking tells, and give what it is told."""
        self._time_ms = time_ms
        return self.interlocking.step(time_ms, told) if self.interlocking else []

    def exchange(
        self, train: str, sent: tuple[ToEuroRadio, ...], covered: bool
    ) -> tuple[tuple[ToEuroRadio, ...], tuple[FromEuroRadio, ...]]:
        """What of `sent` is left to the simulated network, and what has come for a train."""
        return self.radios[train].exchange(self._time_ms, sent, covered)

    def command(self, command: Command) -> bool:
        """Whether a command could be passed on."""
        return self.interlocking is not None and self.interlocking.command(command)

    def remove(self, train: str) -> None:
        """A train has been taken off the line."""
        if train in self.radios:
            self.radios[train].close()
            if self.interlocking:
                self.interlocking.remove(train)

    def close(self) -> None:
        """Hang up."""
        for radio in self.radios.values():
            radio.close()
        if self.interlocking:
            self.interlocking.dialler.close()
