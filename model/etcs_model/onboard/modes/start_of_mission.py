"""Carries out the Start of Mission."""

from typing import assert_never

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard import shortcuts
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.automaton_run import settle
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.requests import CloseSession, OpenSession, ReportStartOfMission, StartSelected
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.store import Store, current_level
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.authority.deletion import Situation
from etcs_spec.driver.dialogue import Notice
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.notation.automata import Row
from etcs_spec.procedures.happenings import Happening
from etcs_spec.procedures.start_of_mission import START_OF_MISSION, StartAction, StartFacts, StartStep
from etcs_spec.radio.contact import RbcContact
from etcs_spec.vocabulary import Mode


class StartOfMission:
    """Holds the step that the procedure has reached."""

    def __init__(
        self,
        store: Store,
        motion: Motion,
        status: Status,
        link: Link,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._motion, self._status, self._link = store, motion, status, link
        self._retention, self._mail, self._recorder = retention, mail, recorder
        self.at = START_OF_MISSION.initial
        self._happened: set[Happening] = set()
        self._contact: RbcContact | None = None
        self._area_proposed = False
        self._calling = False

    @implements("5.12.2.4", "5.12.3.3.4", "5.12.3.4.3", "OPENETCS-ARCHITECTURE:4.2.11.3")
    def step(self, happened: set[Happening], contact: RbcContact | None, area_proposed: bool) -> None:
        """Go on as far as possible. `contact` is the RBC that the driver has just entered."""
        if self.at == StartStep.S0 and self._status.mode != Mode.SB and not shortcuts.OFF:
            return
        self._happened, self._contact, self._area_proposed = happened, contact, area_proposed
        self._calling = False
        self.at = settle(START_OF_MISSION, self.at, happened, self._facts, self._take)
        self._status.in_start_of_mission = self.at != StartStep.S0
        self._status.start_of_mission_has_called &= self._status.in_start_of_mission

    def _facts(self, happenings: dict[str, bool]) -> StartFacts:
        store, link = self._store, self._link
        # The radio acts at the end of the cycle: until then, `Link` knows nothing of a call or of fresh data.
        acknowledged = link.train_data_acknowledged and not link.train_data_pending
        return StartFacts(
            mode=self._status.mode,
            level=current_level(store),
            desk_open=self._motion.desk_open,
            position_valid=store.slots[Data.TRAIN_POSITION].valid,
            train_data_valid=store.train_data.valid,
            running_number_valid=store.running_number.valid,
            registered=link.registered,
            no_session=link.idle and not self._calling,
            call_unanswered=link.supervising.unanswered,
            session_open=link.established and not self._calling,
            train_data_acknowledged=acknowledged and Happening.TRAIN_DATA_ENTERED not in self._happened,
            area_proposed=self._area_proposed,
            **happenings,
        )

    def _take(self, row: Row[StartStep]) -> None:
        self._recorder.note(EventKind.DRIVER, row.clause, f"start of mission: {row.source} to {row.target}")
        for action in row.actions:
            self._do(StartAction(action))

    @implements("3.18.4.2.2", "5.4.3.2", "5.4.3.3")
    def _do(self, action: StartAction) -> None:
        store, radio, driver = self._store, self._mail.radio, self._mail.driver
        position = store.slots[Data.TRAIN_POSITION]
        match action:
            case StartAction.DOUBT_LEVEL:
                if Happening.LEVEL_ENTERED not in self._happened:
                    store.level.invalidate()
            case StartAction.DOUBT_CONTACT:
                store.rbc_contact.invalidate()
            case StartAction.TRUST_CONTACT:
                store.rbc_contact.revalidate()
            case StartAction.CALL:
                self._calling = self._status.start_of_mission_has_called = True
                radio.append(OpenSession(self._contact))
            case StartAction.HANG_UP:
                radio.append(CloseSession())
            case StartAction.REPORT_POSITION:
                radio.append(ReportStartOfMission())
            case StartAction.REQUEST_MA:
                radio.append(StartSelected())
            case StartAction.TRUST_POSITION:
                position.revalidate()
            case StartAction.DELETE_POSITION:
                position.delete()
            case StartAction.DROP_INVALID_POSITION:
                if not position.valid:
                    position.delete()
            case StartAction.TELL_NO_NETWORK:
                driver.append(Notice.NETWORK_REGISTRATION_FAILED)
            case StartAction.TELL_NO_SESSION:
                driver.append(Notice.SESSION_FAILED)
            case StartAction.TELL_REJECTED:
                driver.append(Notice.TRAIN_REJECTED)
            case StartAction.FORGET_AUTHORISATION:
                store.sr_limits.delete()
            case StartAction.GIVE_UP:
                self._retention.cut(Situation.DESK_CLOSED_IN_START_OF_MISSION)
                radio.append(CloseSession())
            case _:
                assert_never(action)
