"""Carries out a change of train data that comes from the train interface."""

from msgspec import structs

from etcs_model.interfaces.inputs import OutsideTrainData
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard import shortcuts
from etcs_model.onboard.config import Config
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.automaton_run import settle
from etcs_model.onboard.modes.data_entry import DataEntry
from etcs_model.onboard.modes.outside_data import Items, differing, items_of
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.driver.dialogue import Notice
from etcs_spec.driver.entries import train_data_fault, voids_track_data
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.notation.automata import Row
from etcs_spec.procedures.happenings import Happening
from etcs_spec.procedures.train_data_change import (
    TRAIN_DATA_CHANGE,
    ChangeAction,
    ChangeFacts,
    ChangeStep,
    needs_validation,
)
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.train.data import TrainData


class TrainDataChange:
    """Holds the step that the procedure has reached, and the values that are yet to be stored."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        status: Status,
        data: DataEntry,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._config, self._slot, self._motion, self._status = config, store.train_data, motion, status
        self._data, self._mail, self._recorder = data, mail, recorder
        self.at = TRAIN_DATA_CHANGE.initial
        self._input = OutsideTrainData()
        self._in_hand: Items = {}
        self._waiting: Items = {}
        self._route_buffered = False

    def step(self, happened: set[Happening], route_buffered: bool) -> None:
        """Go on as far as possible."""
        if Happening.TRAIN_DATA_ENTERED in happened and self.at in (ChangeStep.S0, ChangeStep.S6):
            self._waiting = {}
        if self._motion.signals.train_data != self._input:
            self._detect(self._motion.signals.train_data)
        if self._waiting or self.at != ChangeStep.S0 or shortcuts.OFF:
            self._route_buffered = route_buffered
            self.at = settle(TRAIN_DATA_CHANGE, self.at, happened, self._facts, self._take)

    def proposal(self) -> TrainData | None:
        """What the driver is asked to validate: the last train data, with what the devices say."""
        train = self._slot.value
        proposed = None if train is None else structs.replace(train, **items_of(self._input))
        return proposed if proposed is None or self._usable(proposed) else train

    @implements("5.17.1.1", "OPENETCS-ARCHITECTURE:4.2.4")
    def _detect(self, now: OutsideTrainData) -> None:
        before, self._input = items_of(self._input), now
        self._waiting |= {name: value for name, value in items_of(now).items() if value != before.get(name)}

    def _usable(self, train: TrainData) -> bool:
        return train_data_fault(train, self._config.brakes) is None

    def _facts(self, happenings: dict[str, bool]) -> ChangeFacts:
        status, train = self._status, self._slot.if_valid
        changed = None if train is None else structs.replace(train, **self._in_hand)
        return ChangeFacts(
            mode=status.mode,
            applicable=status.active[Function.TRAIN_DATA_FROM_OUTSIDE] and train is not None,
            input_changed=train is not None and bool(differing(self._waiting, train)),
            needs_validation=changed is not None
            and needs_validation(self._in_hand, self._config.driver_validates, self._usable(changed)),
            bears_on_route=train is not None and changed is not None and voids_track_data(train, changed),
            route_buffered=self._route_buffered,
            standstill=self._motion.standstill,
            **happenings,
        )

    @implements("5.17.2.2", "OPENETCS-ARCHITECTURE:4.2.11.3")
    def _take(self, row: Row[ChangeStep]) -> None:
        self._recorder.note(EventKind.DRIVER, row.clause, f"train data change: {row.source} to {row.target}")
        train = self._slot.value
        if row.source == ChangeStep.S6 or ChangeAction.DROP in row.actions:
            # The driver's entry has stored the data, or will.
            self._in_hand = {}
        if ChangeAction.TAKE_UP in row.actions and train is not None:
            self._in_hand, self._waiting = differing(self._waiting, train), {}
        if ChangeAction.TELL in row.actions:
            self._mail.driver.append(Notice.TRAIN_DATA_CHANGED)
        if ChangeAction.BRAKE in row.actions:
            self._mail.brakes.append((BrakeCause.TRAIN_DATA_CHANGED, True))
        if ChangeAction.APPLY in row.actions and train is not None and self._in_hand:
            changed, self._in_hand = structs.replace(train, **self._in_hand), {}
            if self._usable(changed):
                self._data.keep_train_data(changed)
