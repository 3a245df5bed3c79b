"""A train's cab, as a person works it."""

from collections import deque

from etcs_model.errors import InputError
from etcs_model.interfaces.driver import DriverAction, Select
from etcs_model.interfaces.outputs import EventKind
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.train import Train
from etcs_spec.driver.dialogue import Choice
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Mode

MAX_WAITING_ACTIONS = 8
_FULL_BRAKE = -1.0
_REFUSING_CLAUSES = ("4.7.2", "3.18.3.2")
"""Under these the EVC refuses an action that it has not offered, and a value."""


class Seat:
    """Hands the person's actions to the EVC one in a cycle, since each must meet the display of the last."""

    def __init__(self, train: Train) -> None:
        self.train = train
        self.answered = 0
        """How many of the person's actions the EVC has seen."""
        self.refusal: str | None = None
        """Why it refused the last of them, if it did."""
        self.watched = False
        """Whether a page has been opened on this cab."""
        self._planning_asked = False
        self._waiting: deque[DriverAction] = deque()
        self._asking = False

    @property
    def automatic(self) -> bool:
        """Whether the simulated driver drives."""
        return self.train.lever is None

    def take_over(self) -> None:
        """Relieve the simulated driver. A train that stands stays braked, and one that moves coasts."""
        if self.automatic:
            self.train.lever = 0.0 if self.train.dynamics.state.speed_mps else _FULL_BRAKE

    def hand_over(self) -> None:
        """Leave the train to the simulated driver, who first stops it if it is moving backwards."""
        self.train.lever = None
        if speed := self.train.dynamics.state.speed_mps:
            self.train.conduct.controller = Controller.FORWARD if speed > 0 else Controller.BACKWARD

    def act(self, action: DriverAction) -> None:
        """Do something on the DMI."""
        if len(self._waiting) >= MAX_WAITING_ACTIONS:
            raise InputError(f"{MAX_WAITING_ACTIONS} actions already wait for the next cycles")
        self._waiting.append(action)

    def prepare(self) -> None:
        """Before each cycle."""
        if self._waiting and not self._asking:
            self._asking = True
            self.train.act(self._waiting.popleft())

    def see(self, cycle: Cycle) -> None:
        """After each cycle of the train."""
        if self._asking:
            self._asking = False
            self.answered += 1
            rejected = (each for each in cycle.outputs.events if each.kind is EventKind.REJECTED)
            self.refusal = next((each.detail for each in rejected if each.clause in _REFUSING_CLAUSES), None)
        self._ask_for_planning(cycle)

    def _ask_for_planning(self, cycle: Cycle) -> None:
        """The EVC gives the planning area on request, and a DMI shows it until the driver hides it."""
        if cycle.outputs.mode is Mode.NP:
            self._planning_asked = False
        elif self.watched and not self._planning_asked and Choice.SHOW_OVERVIEW in cycle.outputs.dmi.offered:
            self._planning_asked = True
            self.train.act(Select(Choice.SHOW_OVERVIEW))
