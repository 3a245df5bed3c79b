"""The driver's part of the dialogue with the DMI, which is the same for every driver."""

from collections.abc import Iterable

from etcs_model.interfaces.display import DmiState
from etcs_model.interfaces.driver import (
    Acknowledge,
    DriverAction,
    EnterDriverId,
    EnterLevel,
    EnterRbcContact,
    EnterRunningNumber,
    EnterTrainData,
    Select,
)
from etcs_spec.driver.dialogue import Choice, Entry
from etcs_spec.vocabulary import LevelChoice, Mode

_REACTION_MS = 1000


class Desk:
    """Does a Start of Mission and gives every acknowledgement, each a second after it is asked for.

    In Stand By he starts a mission. After a trip he goes on only if he is told to select Start.
    """

    def __init__(self, level: LevelChoice, train_data: EnterTrainData, rbc: EnterRbcContact) -> None:
        self._entries: dict[Entry, DriverAction] = {
            Entry.DRIVER_ID: EnterDriverId("1"),
            Entry.TRAIN_DATA: train_data,
            Entry.RUNNING_NUMBER: EnterRunningNumber("1"),
        }
        self.brief(level, rbc)
        self.acknowledges = True
        self._choices: list[Choice] = []
        self._intent: DriverAction | None = None
        self._due_ms = 0

    def brief(self, level: LevelChoice, rbc: EnterRbcContact) -> None:
        """Tell him what to enter in a Start of Mission that begins."""
        self._entries |= {Entry.LEVEL: EnterLevel(level.level, level.nid_ntc), Entry.RBC_CONTACT: rbc}
        self._train_data_entered = False

    @property
    def papers(self) -> dict[Entry, DriverAction]:
        """What he would enter, if he were asked."""
        return dict(self._entries)

    def select(self, choice: Choice) -> None:
        """Have him press a button as soon as it is offered, after those that he was told before."""
        self._choices.append(choice)

    def act(self, time_ms: int, mode: Mode, dmi: DmiState) -> tuple[DriverAction, ...]:
        """What he does in this cycle, given the display of the last."""
        intent = self._called_for(mode, dmi)
        if intent != self._intent:
            self._intent, self._due_ms = intent, time_ms + _REACTION_MS
        if intent is None or time_ms < self._due_ms:
            return ()
        self._intent = None
        self._train_data_entered |= isinstance(intent, EnterTrainData)
        if self._choices and intent == Select(self._choices[0]):
            del self._choices[0]
        return (intent,)

    def _called_for(self, mode: Mode, dmi: DmiState) -> DriverAction | None:
        if dmi.acknowledge is not None and self.acknowledges:
            return Acknowledge(dmi.acknowledge)
        if self._choices and self._choices[0] in dmi.offered:
            return Select(self._choices[0])
        if dmi.enter is not None:
            return self._entries.get(dmi.enter)
        return self._button(dmi.offered) if mode is Mode.SB else None

    def _button(self, offered: Iterable[Choice]) -> Select | None:
        wanted = Choice.START if self._train_data_entered else Choice.TRAIN_DATA
        return Select(wanted) if wanted in offered else None
