"""Carries out the driver's request for Shunting."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard import shortcuts
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.automaton_run import settle
from etcs_model.onboard.modes.balise_lists import groups_of
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.requests import Answer, AskForShunting, CloseSession
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Information
from etcs_spec.driver.dialogue import Notice
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.modes.events import ModeEvent
from etcs_spec.notation import implements
from etcs_spec.notation.automata import Row
from etcs_spec.procedures.happenings import Happening
from etcs_spec.procedures.shunting_request import (
    SHUNTING_REQUEST,
    ShuntingAction,
    ShuntingFacts,
    ShuntingStep,
    answers_request,
)
from etcs_spec.radio.repetition import Patience, Repetition, patience
from etcs_spec.vocabulary import EtcsId, Level, Mode


class ShuntingRequest:
    """Holds the step that the procedure has reached."""

    def __init__(
        self, store: Store, motion: Motion, status: Status, link: Link, mail: Mail, recorder: Recorder
    ) -> None:
        self._store, self._motion, self._status = store, motion, status
        self._link, self._mail, self._recorder = link, mail, recorder
        self.at = SHUNTING_REQUEST.initial
        self._asked_in = Mode.NP
        self._sending = Repetition(0.0)
        self._groups: tuple[EtcsId, ...] | None = None
        self._radio_level = self._on_mission = False

    @property
    def waiting(self) -> bool:
        """Whether the RBC has yet to answer a request."""
        return self.at == ShuntingStep.S050

    def is_stale(self, answer: Information) -> bool:
        """Whether the RBC's answer is to another request than the latest."""
        stale = not answers_request(answer.packet["T_TRAIN_2"], self._link.shunting_requests)
        if stale:
            self._recorder.note(EventKind.REJECTED, "8.7.11", f"{answer.kind} is for another request")
        return stale

    @implements("5.6.2.2", "EVC-SIMULATOR:11.3.1")
    def authorise(self, information: Information) -> None:
        """Pass the RBC's consent on to the mode automaton, if it was asked for."""
        if self.waiting:
            self._groups = groups_of(information)
            self._mail.modes.append(ModeEvent.SHUNTING_GRANTED)

    @implements("5.6.2.2", "OPENETCS-ARCHITECTURE:4.2.11.3")
    def step(self, happened: set[Happening], radio_level: bool, on_mission: bool) -> None:
        """Go on as far as possible. `on_mission` is as it was before this cycle's change of mode."""
        if Happening.SHUNTING_SELECTED in happened or self.at != ShuntingStep.E015 or shortcuts.OFF:
            self._radio_level, self._on_mission = radio_level, on_mission
            self.at = settle(SHUNTING_REQUEST, self.at, happened, self._facts, self._take)
            self._groups = None

    def _facts(self, happenings: dict[str, bool]) -> ShuntingFacts:
        verdict, level = patience(self._sending, self._motion.now), self._store.level.value
        return ShuntingFacts(
            radio_level=self._radio_level,
            level_ntc=level is not None and level.level == Level.NTC,
            national_trip=self._status.national_trip,
            shunting=self._status.mode == Mode.SH,
            on_mission=self._on_mission,
            session_open=self._link.established,
            mode_changed=self._status.mode != self._asked_in,
            repeat=verdict == Patience.REPEAT,
            give_up=verdict == Patience.GIVE_UP,
            **happenings,
        )

    @implements("5.6.2.2", "5.6.4.1.1", "5.6.4.1.2", "5.6.4.2", "5.6.4.3")
    def _take(self, row: Row[ShuntingStep]) -> None:
        mail, now = self._mail, self._motion.now
        self._recorder.note(EventKind.DRIVER, row.clause, f"shunting request: {row.source} to {row.target}")
        for action in row.actions:
            match action:
                case ShuntingAction.ASK:
                    self._sending, self._asked_in = Repetition(now), self._status.mode
                    mail.radio.append(AskForShunting(again=False))
                case ShuntingAction.ASK_AGAIN:
                    self._sending = self._sending.again(now)
                    mail.radio.append(AskForShunting(again=True))
                case ShuntingAction.KEEP_LIST:
                    self._store.shunting_balises.set(self._groups)
                case ShuntingAction.AWAIT_ORDER:
                    self._sending = Repetition(now)
                case ShuntingAction.REPORT_AGAIN:
                    self._sending = self._sending.again(now)
                    mail.radio.append(Answer(FromTrain.POSITION_REPORT, {}))
                case ShuntingAction.HANG_UP:
                    mail.radio.append(CloseSession())
                case ShuntingAction.TELL_REFUSED:
                    mail.driver.append(Notice.SHUNTING_REFUSED)
                case ShuntingAction.TELL_UNANSWERED:
                    mail.driver.append(Notice.SHUNTING_NOT_ANSWERED)
