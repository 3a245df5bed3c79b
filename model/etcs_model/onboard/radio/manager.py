"""Runs the session with the RBC."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.euroradio.manager import Change, Delivery, EuroRadioManager
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio import requests
from etcs_model.onboard.radio.authority_requests import AuthorityRequests
from etcs_model.onboard.radio.dialler import Dialler
from etcs_model.onboard.radio.fault_report import FaultReport
from etcs_model.onboard.radio.holes import RadioHoles
from etcs_model.onboard.radio.indicator import Indicator
from etcs_model.onboard.radio.integrity import IntegrityWatch
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.network import Network
from etcs_model.onboard.radio.position_reports import ReportTriggers
from etcs_model.onboard.radio.reception import Reception
from etcs_model.onboard.radio.reminders import Reminders
from etcs_model.onboard.radio.session import Session
from etcs_model.onboard.radio.silence import SilenceWatch
from etcs_model.onboard.radio.train_data import TrainDataSender
from etcs_model.onboard.radio.transmitter import Transmitter
from etcs_model.onboard.radio.voice import Voice, current_level
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver, TracksideMessage
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.language.values import raw_value
from etcs_spec.modes.functions import Function
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.radio import position_reports as reporting
from etcs_spec.radio import session as sessions
from etcs_spec.radio.authority_requests import Reason, deletion_is_reason
from etcs_spec.radio.contact import ConnectionIndication
from etcs_spec.radio.messages import FromRbc, ToRbc
from etcs_spec.radio.session import SessionFacts, SessionState
from etcs_spec.radio.silence import level_change_restarts
from etcs_spec.vocabulary import RADIO_LEVELS, Mode


class RadioManager:
    """The owner of `Link`, and the addressee of `Mail.radio`."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        link: Link,
        euroradio: EuroRadioManager,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._link, self._euroradio, self._mail = link, euroradio, mail
        out = Transmitter(config, motion, euroradio, recorder)
        self._session = session = Session(config, motion, status, link, euroradio, out, recorder)
        self._integrity = IntegrityWatch(store, motion, position)
        self._voice = voice = Voice(store, motion, position, status, self._integrity, euroradio, session, out)
        self._holes = RadioHoles(store, position)
        self._silence = SilenceWatch(store, motion, status, self._holes, session, voice, mail, recorder)
        self._reception = Reception(motion, session, out, voice, self._silence, recorder)
        self._indicator = Indicator(motion, status, euroradio, session)
        self._network = Network(store, euroradio, recorder)
        self._dialler = Dialler(store, status, euroradio, session, out, mail, recorder)
        self._train = TrainDataSender(store, status, link, voice, out)
        self._reports = ReportTriggers(store, motion, position, status)
        self._requests = AuthorityRequests(store, motion, status, link, voice)
        self._reminders = Reminders(store, motion, position, status, session, voice)
        self._fault = FaultReport(store, status, session, self._dialler, voice)
        self.receivers: tuple[Receiver, ...] = (
            self._network,
            self._dialler,
            self._train,
            self._reports,
            self._requests,
        )
        self._mode = Mode.NP
        self._revision = -1
        self._was_established = False
        self._introduced = False
        """Whether the message by which an RBC opens a session has been passed on in this cycle."""

    def listen(self) -> tuple[TracksideMessage, ...]:
        """Check what has arrived, and that something has in time."""
        messages = self._take_arrivals() if self._euroradio.waiting else ()
        if self._holes.step():
            self._cross_edge_of_hole()
        self._silence.step()
        return messages

    def speak(self, limitation: Limitation) -> None:
        """Send what this cycle has made due."""
        session, posted = self._session, self._mail.radio
        if self._integrity.signal is not None or self._motion.signals.integrity is not None:
            self._read_integrity()
        if self._store.revision != self._revision:
            self._revision = self._store.revision
            self._train.look()
        if session.established != self._was_established:
            self._follow_session()
        if self._status.mode != self._mode:
            self._change_mode(any(isinstance(each, requests.ReportEndOfMission) for each in posted))
        if self._status.fault or self._fault.called:
            self._fault.step()
        if posted:
            for request in posted:
                self._serve(request)
            posted.clear()
        if session.established:
            self._converse(limitation)
        self._reports.cause = None
        if (
            session.unsettled
            or self._network.ordered
            or self._link.indication == ConnectionIndication.CONNECTION_LOST
        ):
            self._settle()

    def _take_arrivals(self) -> tuple[TracksideMessage, ...]:
        session, euroradio = self._session, self._euroradio
        messages: list[TracksideMessage] = []
        while euroradio.waiting:
            arrival = euroradio.take(session.idle and self._status.active[Function.SESSION])
            if isinstance(arrival, Change):
                session.notice(arrival)
                if arrival == Change.SET_UP:
                    self._train.connection_is_back()
                    self._silence.link_is_back()
            elif (
                isinstance(arrival, Delivery)
                and self._checks_messages()
                and (message := self._reception.check(arrival))
            ):
                messages.append(message)
                if message.parts[0].header["NID_MESSAGE"] in (FromRbc.AUTHORITY, FromRbc.SHIFTED_AUTHORITY):
                    # Before the border an MA only reaches the transition buffer, yet it is the answer.
                    self._requests.drop(Reason.TRACK_FREE)
                if not session.established:
                    # What follows is read in the next cycle, under the version that this message settles.
                    self._introduced = session.state == SessionState.ANSWERING
                    break
        if self._mode == Mode.NP:
            euroradio.switch_off()
        self._link.registered, self._link.networks = euroradio.registered, euroradio.networks
        return tuple(messages)

    def _checks_messages(self) -> bool:
        """A message that the mode does not check is not used."""
        active = self._status.active
        return active[Function.RADIO_MESSAGE_CHECK] and active[Function.RADIO_SEQUENCE_CHECK]

    @implements("3.5.3.4", "3.5.3.7", "3.5.4.4", "3.16.3.4.1.3")
    def _cross_edge_of_hole(self) -> None:
        self._session.unsettled = True
        if self._holes.front_inside:
            self._session.give_up(SessionFacts(abandoned=True))
            return
        self._silence.restart()
        if self._holes.left_behind:
            self._dialler.call_known()

    def _read_integrity(self) -> None:
        if self._integrity.read_device():
            self._reports.trigger(Function.REPORT_INTEGRITY_LOST)

    def _follow_session(self) -> None:
        self._was_established = self._session.established
        self._train.reset()
        self._requests.reset()
        self._reminders.reset()
        if self._session.established:
            self._reports.restart()
            self._silence.link_is_back()
            active = self._status.active[Function.REPORT_SESSION_OPENED]
            if reporting.new_session_is_reported(active, self._status.in_start_of_mission):
                self._reports.cause = "3.6.5.1.4"
        else:
            self._voice.errors.clear()
            self._requests.drop(Reason.START, Reason.TRACK_FREE)

    @implements("3.5.3.4", "3.6.5.1.4")
    def _change_mode(self, ends_mission: bool) -> None:
        left, entered, active = self._mode, self._status.mode, self._status.active
        self._mode = entered
        self._requests.review()
        if left == Mode.NP:
            self._network.register()
            self._link.registered = self._euroradio.registered
        reported = reporting.mode_change_is_reported(left, entered, active[Function.REPORT_MODE_CHANGE])
        if not active[Function.SESSION]:
            self._shut_down(reported)
        elif reported:
            self._reports.cause = "3.6.5.1.4"
            if ends_mission:
                self._session.give_up(SessionFacts(mission_ended=True))
            if sessions.mode_change_opens_session(left, entered, current_level(self._store), ends_mission):
                self._dialler.call_known(or_chosen=True)

    def _shut_down(self, reported: bool) -> None:
        if self._mode == Mode.NP:
            self._euroradio.switch_off()
            self._dialler.forget()
            self._integrity.forget()
        elif reported:
            self._voice.say("3.6.5.1.4", ToRbc.POSITION_REPORT)
        self._network.ordered = False
        self._session.abort()

    def _serve(self, request: requests.RadioRequest) -> None:
        match request:
            case requests.OpenSession(contact) if self._status.active[Function.SESSION]:
                self._dialler.call_chosen(contact)
            case requests.CloseSession():
                self._session.close()
            case requests.RegisterNetwork(nid_mn):
                self._network.choose(nid_mn)
                self._dialler.forget_contact()
            case requests.LevelChanged():
                self._change_level(request)
            case requests.ReportStartOfMission():
                status = raw_value("Q_STATUS", self._store.slots[Data.TRAIN_POSITION].validity)
                self._voice.say(
                    "5.4.3.2", ToRbc.START_OF_MISSION, *self._train.number_packets(), Q_STATUS=status
                )
            case requests.ReportEndOfMission() if self._session.established:
                self._reminders.end_mission()
            case requests.AwaitTripExitRecognition():
                self._reminders.in_post_trip = True
            case requests.StartSelected():
                self._requests.ask(Reason.START)
            case requests.AuthorityReceived():
                self._requests.answered()
            case requests.TrackDataDeleted(situation) if deletion_is_reason(situation):
                self._requests.ask(Reason.DELETION)
            case requests.TrainDataEntered():
                self._train.data_entered()
            case requests.RunningNumberEntered(by_rbc):
                self._train.number_entered(by_rbc)
            case requests.IntegrityConfirmed() if self._integrity.take_drivers_word():
                self._reports.trigger(Function.REPORT_INTEGRITY_CONFIRMED)
            case requests.ReportError(m_error):
                self._voice.report_error(m_error)
            case requests.Answer(nid_message, variables):
                self._voice.say("8.5.2", nid_message, **variables)

    @implements("3.5.3.7", "5.10.3.1.5", "5.10.3.2.5", "5.10.3.7.5", "5.10.3.15.2", "5.10.3.15.3")
    def _change_level(self, change: requests.LevelChanged) -> None:
        border, established = change.border, self._session.established
        self._requests.review()
        self._reports.trigger(
            Function.REPORT_LEVEL_BY_DRIVER if border is None else Function.REPORT_LEVEL_BY_ORDER
        )
        if level_change_restarts(change.entered, established):
            self._silence.restart()
        if sessions.level_change_opens_session(
            change.entered, border is None, self._status.in_start_of_mission
        ):
            self._dialler.call_known()
        if change.entered in RADIO_LEVELS:
            self._reminders.enter_area()
        elif sessions.leaves_radio_area(change.left, change.entered):
            self._session.give_up(SessionFacts(abandoned=True))
            if established:
                self._reminders.leave_area(border)

    def _converse(self, limitation: Limitation) -> None:
        reports, reminders = self._reports, self._reminders
        reports.step()
        if reminders.border is not None and reminders.exit_is_due(reminders.border):
            reports.cause = "3.6.5.1.4"
        if reminders.in_post_trip:
            reminders.watch_post_trip()
        if reports.cause is not None:
            self._voice.say(reports.cause, ToRbc.POSITION_REPORT, *self._train.number_packets())
        if self._voice.errors:
            self._voice.send_errors()
        if self._train.due:
            self._train.send()
        self._requests.step(limitation)
        if reminders.waiting:
            reminders.step()

    def _settle(self) -> None:
        session, in_hole = self._session, self._holes.front_inside
        if self._introduced and session.state == SessionState.ANSWERING:
            session.close()
        self._introduced = False
        session.close_and_time()
        if self._network.ordered:
            self._network.step(terminal_busy=session.state != SessionState.IDLE)
        session.open_and_call(in_hole)
        if session.established != self._was_established:
            self._follow_session()
        if session.state not in sessions.IN_SESSION:
            self._store.rbc_version.delete()
        if session.idle:
            self._silence.stand_down()
        self._link.indication = self._indicator.step(in_hole)
        session.settle()
