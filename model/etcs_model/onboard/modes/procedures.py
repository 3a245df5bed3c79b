"""Runs the procedures of chapter 5."""

from collections.abc import Callable

from etcs_model.interfaces.driver import Acknowledge, DriverAction, Select
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.dmi.actions import ENTRIES
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.contact_entry import ContactEntry
from etcs_model.onboard.modes.data_entry import DataEntry
from etcs_model.onboard.modes.fallback_entry import FallbackEntry
from etcs_model.onboard.modes.shunting_request import ShuntingRequest
from etcs_model.onboard.modes.sr_limits import SrLimitKeeper
from etcs_model.onboard.modes.start_of_mission import StartOfMission
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.modes.train_data_change import TrainDataChange
from etcs_model.onboard.modes.train_trip import TrainTrip
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.requests import (
    AuthorityReceived,
    IntegrityConfirmed,
    ReportEndOfMission,
    RunningNumberEntered,
    StartSelected,
)
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.driver.by_mode import Input, takes_input
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry
from etcs_spec.driver.offers import Circumstances, may_enter, may_select
from etcs_spec.notation import implements
from etcs_spec.procedures.end_of_mission import ends_mission, mission_goes_on
from etcs_spec.procedures.fallback_entry import entry_may_stay_open, start_asks_for_authority
from etcs_spec.procedures.happenings import Happening
from etcs_spec.procedures.shunting_request import ShuntingStep
from etcs_spec.procedures.start_of_mission import StartStep, data_requested, mode_proposed
from etcs_spec.procedures.train_data_change import ChangeStep
from etcs_spec.procedures.train_trip import acknowledgement_requested
from etcs_spec.radio.numbers import RUNNING_NUMBER_DIGITS, digits
from etcs_spec.vocabulary import RADIO_LEVELS, Level, Mode, Validity

_FROM_RBC = {
    Info.SR_AUTHORISATION: Happening.SR_AUTHORISED,
    Info.SHUNTING_AUTHORISED: Happening.SHUNTING_AUTHORISED,
    Info.SHUNTING_REFUSED: Happening.SHUNTING_REFUSED,
    Info.POSITION_CONFIRMED: Happening.POSITION_CONFIRMED,
    Info.TRAIN_ACCEPTED: Happening.TRAIN_ACCEPTED,
    Info.TRAIN_REJECTED: Happening.TRAIN_REJECTED,
}
_ON_SHUNTING = (Info.SHUNTING_AUTHORISED, Info.SHUNTING_REFUSED)
_SELECTED = {
    Choice.START: Happening.START_SELECTED,
    Choice.LEVEL: Happening.LEVEL_SELECTED,
    Choice.TRAIN_DATA: Happening.TRAIN_DATA_SELECTED,
    Choice.SHUNTING: Happening.SHUNTING_SELECTED,
    Choice.CANCEL_ENTRY: Happening.ENTRY_CANCELLED,
}
# Data that is entered unasked stands for the selection of its entry too.
_ENTERED = {
    Entry.DRIVER_ID: (Happening.DRIVER_ID_ENTERED,),
    Entry.LEVEL: (Happening.LEVEL_ENTERED, Happening.LEVEL_SELECTED),
    Entry.TRAIN_DATA: (Happening.TRAIN_DATA_ENTERED, Happening.TRAIN_DATA_SELECTED),
}
_OPENS = {Choice.LEVEL: Entry.LEVEL, Choice.TRAIN_DATA: Entry.TRAIN_DATA, Choice.SR_LIMITS: Entry.SR_LIMITS}


class Procedures:
    """Start and End of Mission, train trip, Shunting and changes of train data, with the driver's data.

    It proposes a mode through `Prompts.acknowledge_mode`. The mode manager, which runs just before it,
    sees the driver's answer and changes the mode.
    """

    takes = (*_FROM_RBC, Info.TRIP_EXIT_RECOGNISED, Info.RUNNING_NUMBER)

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        link: Link,
        prompts: Prompts,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._motion, self._status = store, motion, status
        self._link, self._prompts, self._mail, self._recorder = link, prompts, mail, recorder
        self._sr_limits = SrLimitKeeper(store, position)
        self._data = DataEntry(config, store, motion, self._sr_limits, retention, mail, recorder)
        self._contact = ContactEntry(link, mail)
        self._fallback = FallbackEntry(store, motion, status, link, mail)
        self._start = StartOfMission(store, motion, status, link, retention, mail, recorder)
        self._trip = TrainTrip(store, motion, status, mail, recorder)
        self._shunting = ShuntingRequest(store, motion, status, link, mail, recorder)
        self._change = TrainDataChange(config, store, motion, status, self._data, mail, recorder)
        self.receivers: tuple[Receiver, ...] = (self,)

        self._happened: set[Happening] = set()
        self._mode = status.mode
        self._on_mission = False
        self._had_session = False
        self._seen, self._circumstances = Seen(), Seen()

    @implements("5.11.2.2", "3.18.4.5.1", "3.18.4.5.3", "EVC-SIMULATOR:12.3.1")
    def receive(self, information: Information) -> None:
        """Take what the RBC says to a procedure."""
        self._seen.forget()
        if information.kind in _ON_SHUNTING and self._shunting.is_stale(information):
            return
        if information.kind in _FROM_RBC:
            self._happened.add(_FROM_RBC[information.kind])
        if information.kind == Info.SR_AUTHORISATION:
            self._sr_limits.authorise(information)
            self._mail.radio.append(AuthorityReceived())
        elif information.kind == Info.SHUNTING_AUTHORISED:
            self._shunting.authorise(information)
        elif information.kind == Info.TRIP_EXIT_RECOGNISED and self._status.trip_exit_recognised_at is None:
            self._status.trip_exit_recognised_at = information.sent_at
        elif information.kind == Info.RUNNING_NUMBER:
            self._store.running_number.set(
                digits(information.packet["NID_OPERATIONAL"], RUNNING_NUMBER_DIGITS)
            )
            self._mail.radio.append(RunningNumberEntered(by_rbc=True))

    def step(self, actions: tuple[DriverAction, ...], route_buffered: Callable[[], bool]) -> None:
        """Move each procedure on as far as it can go."""
        motion, link = self._motion, self._link
        seen = (
            self._status.mode,
            self._store.revision,
            self._prompts.override_available,
            self._prompts.acknowledge_area,
            motion.standstill,
            motion.desk_open,
            motion.signals,
            link.registered,
            link.idle,
            link.supervising.unanswered,
            link.established,
            link.train_data_pending,
            link.train_data_acknowledged,
        )
        if self._seen.changed(seen) or actions or self._shunting.at != ShuntingStep.E015:
            # After any happening, look again in the next cycle, when the radio has acted on it.
            if actions or self._happened:
                self._seen.forget()
            self._advance(actions, route_buffered())

    def _advance(self, actions: tuple[DriverAction, ...], route_buffered: bool) -> None:
        happened, mode, level = self._happened, self._status.mode, self._store.level.value
        radio_level = level is not None and level.level in RADIO_LEVELS
        on_mission = self._on_mission
        if mode != self._mode:
            self._follow_mode(self._mode, mode)
        if self._had_session and not self._link.established:
            happened.add(Happening.SESSION_LOST)
        self._had_session = self._link.established
        taken = [action for action in actions if self._data.take(action)]
        for action in taken:
            if isinstance(action, Select):
                self._select(action.choice)
            elif type(action) in ENTRIES:
                self._entered(ENTRIES[type(action)])
        self._contact.take(taken, happened)
        if Acknowledge(Acknowledgement.BRAKE_RELEASE) in actions:
            happened.add(Happening.BRAKE_ACKNOWLEDGED)
        self._data.take_outside_number(takes_input(Input.RUNNING_NUMBER, mode, self._motion.desk_open))
        self._change.step(happened, route_buffered)

        area_proposed = self._prompts.acknowledge_area is not None
        self._start.step(happened, self._contact.entered, area_proposed)
        self._trip.step(happened, radio_level, area_proposed)
        self._shunting.step(happened, radio_level, on_mission)
        if not entry_may_stay_open(mode):
            self._fallback.close()
        else:
            if self._change.at == ChangeStep.S6:
                self._fallback.open = Entry.TRAIN_DATA
            self._fallback.step(happened, self._contact.entered, radio_level)
        self._prompt(None if level is None else level.level)
        self._happened = set()

    @implements("5.5.3.1.3", "5.7.1.5")
    def _follow_mode(self, left: Mode, entered: Mode) -> None:
        if ends_mission(left, entered, self._on_mission):
            self._recorder.note(EventKind.DRIVER, "5.5.3.1", "end of mission")
            self._mail.radio.append(ReportEndOfMission())
        self._on_mission = mission_goes_on(left, entered, self._on_mission)
        self._mode = entered

    @implements("4.4.11.1.6")
    def _select(self, choice: Choice) -> None:
        if choice in _SELECTED:
            self._happened.add(_SELECTED[choice])
        if choice in _OPENS:
            self._fallback.open = _OPENS[choice]
        elif choice == Choice.CANCEL_ENTRY:
            self._fallback.close()
        elif choice == Choice.CONFIRM_INTEGRITY:
            self._mail.radio.append(IntegrityConfirmed())
        elif choice == Choice.START and start_asks_for_authority(self._status.mode):
            self._mail.radio.append(StartSelected())

    def _entered(self, entry: Entry) -> None:
        happenings = _ENTERED.get(entry, ())
        self._happened.update(happenings[:1] if entry == self._prompts.enter else happenings)
        if entry == self._fallback.open:
            self._fallback.open = None

    def _prompt(self, level: Level | None) -> None:
        prompts, store, motion, link = self._prompts, self._store, self._motion, self._link
        start, trip, values = self._start.at, self._trip.at, store.national_values.value
        prompts.acknowledge_mode = mode_proposed(start) or acknowledgement_requested(trip)
        contact_wanted = start == StartStep.S3 or self._fallback.contact_wanted
        owed = self._change.at == ChangeStep.S6
        in_stand_by = Entry.TRAIN_DATA if owed and self._status.mode == Mode.SB else None
        prompts.enter = (
            self._contact.request(contact_wanted)
            or data_requested(start)
            or self._fallback.open
            or in_stand_by
        )
        prompts.train_data = self._change.proposal() if prompts.enter == Entry.TRAIN_DATA else None
        now = Circumstances(
            mode=self._status.mode,
            level=level,
            start_step=start,
            trip_step=trip,
            requested=prompts.enter,
            contact_wanted=contact_wanted,
            shunting_requested=self._shunting.waiting,
            validation_owed=owed,
            desk_open=motion.desk_open,
            standstill=motion.standstill,
            override_available=prompts.override_available,
            non_leading_signal=motion.signals.non_leading,
            session_open=link.established,
            train_data_valid=store.train_data.valid,
            contact_invalid=store.rbc_contact.validity == Validity.INVALID,
            m_nvderun=values.m_nvderun,
            q_nvdriver_adhes=values.q_nvdriver_adhes,
        )
        if self._circumstances.changed(now):
            prompts.offered = tuple(choice for choice in Choice if may_select(choice, now))
            prompts.editable = tuple(entry for entry in Entry if may_enter(entry, now))
