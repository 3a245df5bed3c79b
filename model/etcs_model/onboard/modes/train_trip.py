"""Carries out the train trip procedure."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard import shortcuts
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.automaton_run import settle
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.requests import AwaitTripExitRecognition, StartSelected
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store, emergency_stop_stored
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.notation import implements
from etcs_spec.notation.automata import Row
from etcs_spec.procedures.happenings import Happening
from etcs_spec.procedures.train_trip import TRAIN_TRIP, TripAction, TripFacts, TripStep
from etcs_spec.vocabulary import EQUIPPED_LEVELS, Mode


class TrainTrip:
    """Holds the step that the procedure has reached."""

    def __init__(self, store: Store, motion: Motion, status: Status, mail: Mail, recorder: Recorder) -> None:
        self._store, self._motion, self._status = store, motion, status
        self._mail, self._recorder = mail, recorder
        self.at = TRAIN_TRIP.initial
        self._radio_level = False
        self._area_proposed = False

    def step(self, happened: set[Happening], radio_level: bool, area_proposed: bool) -> None:
        """Go on as far as possible."""
        status = self._status
        if status.mode != Mode.PT:
            status.trip_exit_recognised_at = None
        if self.at != TripStep.S010 or status.mode == Mode.TR or shortcuts.OFF:
            self._radio_level, self._area_proposed = radio_level, area_proposed
            self.at = settle(TRAIN_TRIP, self.at, happened, self._facts, self._take)

    def _facts(self, happenings: dict[str, bool]) -> TripFacts:
        store, status, level = self._store, self._status, self._store.level.value
        return TripFacts(
            trip=status.mode == Mode.TR,
            post_trip=status.mode == Mode.PT,
            shunting=status.mode == Mode.SH,
            unfitted=status.mode == Mode.UN,
            national_system=status.mode == Mode.SN,
            standstill=self._motion.standstill,
            radio_level=self._radio_level,
            unequipped_level=level is not None and level.level not in EQUIPPED_LEVELS,
            exit_recognised=status.trip_exit_recognised_at is not None,
            stops_pending=emergency_stop_stored(store),
            area_proposed=self._area_proposed,
            **happenings,
        )

    @implements("5.11.2.2", "OPENETCS-ARCHITECTURE:4.2.11.3")
    def _take(self, row: Row[TripStep]) -> None:
        self._recorder.note(EventKind.DRIVER, row.clause, f"train trip: {row.source} to {row.target}")
        if TripAction.AWAIT_RECOGNITION in row.actions:
            self._mail.radio.append(AwaitTripExitRecognition())
        if TripAction.REQUEST_MA in row.actions:
            self._mail.radio.append(StartSelected())
