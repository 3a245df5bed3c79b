"""Carries out the driver's request for Shunting."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.automaton_run import settle
from etcs_model.onboard.modes.balise_lists import groups_of
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.requests import Answer, CloseSession
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Information
from etcs_spec.driver.dialogue import Notice
from etcs_spec.modes.events import ModeEvent
from etcs_spec.notation import implements
from etcs_spec.notation.automata import Row
from etcs_spec.procedures.happenings import Happening
from etcs_spec.procedures.shunting_request import (
    SHUNTING_REQUEST,
    ShuntingAction,
    ShuntingFacts,
    ShuntingStep,
)
from etcs_spec.radio.repetition import Patience, Repetition, patience
from etcs_spec.vocabulary import EtcsId, Mode

REQUEST_FOR_SHUNTING = 130


class ShuntingRequest:
    """Holds the request that the RBC has yet to answer."""

    def __init__(
        self, store: Store, motion: Motion, status: Status, link: Link, mail: Mail, recorder: Recorder
    ) -> None:
        self._store, self._motion, self._status = store, motion, status
        self._link, self._mail, self._recorder = link, mail, recorder
        self.waiting = False
        self._asked_in = Mode.NP
        self._sending = Repetition(0.0)
        self._groups: tuple[EtcsId, ...] | None = None
        self._radio_level = False

    @implements("5.6.2.2")
    def authorise(self, information: Information) -> None:
        """Pass the RBC's consent on to the mode automaton, if it was asked for."""
        if self.waiting:
            self._groups = groups_of(information)
            self._mail.modes.append(ModeEvent.SHUNTING_GRANTED)

    @implements("5.6.2.2")
    def step(self, happened: set[Happening], radio_level: bool) -> None:
        """Go on as far as possible. Shunting on request starts with the RBC's list of groups, or none."""
        selected = Happening.SHUNTING_SELECTED in happened
        if not selected and not self.waiting:
            return
        if self._status.mode == Mode.SH and (selected or Happening.SHUNTING_AUTHORISED in happened):
            self._store.shunting_balises.set(self._groups)
        self._radio_level, self._groups = radio_level, None
        at = ShuntingStep.S050 if self.waiting else ShuntingStep.E015
        self.waiting = settle(SHUNTING_REQUEST, at, happened, self._facts, self._take) == ShuntingStep.S050

    def _facts(self, happenings: dict[str, bool]) -> ShuntingFacts:
        verdict = patience(self._sending, self._motion.now)
        return ShuntingFacts(
            radio_level=self._radio_level,
            session_open=self._link.established,
            mode_changed=self._status.mode != self._asked_in,
            repeat=verdict == Patience.REPEAT,
            give_up=verdict == Patience.GIVE_UP,
            **happenings,
        )

    @implements("5.6.2.2", "5.6.4.1.1", "5.6.4.1.2")
    def _take(self, row: Row[ShuntingStep]) -> None:
        mail, now = self._mail, self._motion.now
        self._recorder.note(EventKind.DRIVER, row.clause, f"shunting request: {row.source} to {row.target}")
        for action in row.actions:
            if action in (ShuntingAction.ASK, ShuntingAction.ASK_AGAIN):
                self._sending = Repetition(now) if action == ShuntingAction.ASK else self._sending.again(now)
                self._asked_in = self._status.mode
                mail.radio.append(Answer(REQUEST_FOR_SHUNTING, {}))
            elif action == ShuntingAction.HANG_UP:
                mail.radio.append(CloseSession())
            elif action == ShuntingAction.TELL_REFUSED:
                mail.driver.append(Notice.SHUNTING_REFUSED)
            else:
                mail.driver.append(Notice.SHUNTING_NOT_ANSWERED)
