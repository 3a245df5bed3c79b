"""Runs the sessions with RBCs and radio infill units."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.euroradio.manager import EuroRadioManager
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio import requests
from etcs_model.onboard.radio.arrivals import Arrivals
from etcs_model.onboard.radio.authority_requests import AuthorityRequests
from etcs_model.onboard.radio.channel import Channel, Surroundings
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.radio.dialler import Dialler
from etcs_model.onboard.radio.fault_report import FaultReport
from etcs_model.onboard.radio.handover import Handover
from etcs_model.onboard.radio.holes import RadioHoles
from etcs_model.onboard.radio.infill import RadioInfill
from etcs_model.onboard.radio.integrity import IntegrityWatch
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.network import Network
from etcs_model.onboard.radio.position_reports import ReportTriggers
from etcs_model.onboard.radio.silence import SilenceWatch
from etcs_model.onboard.radio.voice import current_level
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
from etcs_spec.radio.messages import ToRbc
from etcs_spec.radio.session import SessionFacts
from etcs_spec.radio.silence import level_change_restarts
from etcs_spec.vocabulary import RADIO_LEVELS, Medium, Mode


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
        self._integrity = IntegrityWatch(store, motion, position)
        around = Surroundings(
            config, store, motion, position, status, link, euroradio, self._integrity, recorder
        )
        self._channels = channels = Channels(around)
        self._holes = RadioHoles(store, position)
        self._silence = SilenceWatch(store, motion, status, self._holes, channels, mail, recorder)
        self._network = Network(store, euroradio, recorder)
        self._reports = ReportTriggers(store, motion, position, status)
        self._requests = AuthorityRequests(store, motion, status, channels)
        self._handover = Handover(around, channels, self._reports)
        self._infill = RadioInfill(around, channels)
        self._dialler = Dialler(around, channels, self._handover, mail)
        self._arrivals = Arrivals(around, channels, self._silence, self._requests, self._infill)
        self._fault = FaultReport(store, status, channels, self._dialler)
        self.receivers: tuple[Receiver, ...] = (
            self._network,
            self._dialler,
            self._reports,
            self._requests,
            self._handover,
            self._infill,
        )
        self._mode = Mode.NP
        self._revision = -1
        self._supervising = channels.supervising

    def listen(self) -> tuple[TracksideMessage, ...]:
        """Check what has arrived, and that something has in time."""
        messages = self._arrivals.take() if self._euroradio.waiting else ()
        if self._infill.busy:
            self._infill.watch_main_signal()
        if self._holes.step():
            self._cross_edge_of_hole()
        self._silence.step()
        return messages

    def hand_over(self) -> bool:
        """Follow a handover, after this cycle's messages. Whether another RBC has come to supervise."""
        if self._handover.busy:
            self._handover.step()
        if self._channels.supervising is self._supervising:
            return False
        self._supervising = self._channels.supervising
        self._silence.follow(self._supervising.heard_at)
        self._requests.reset()
        self._hold_report_parameters()
        return True

    def speak(self, limitation: Limitation) -> None:
        """Send what this cycle has made due."""
        channels, posted = self._channels, self._mail.radio
        if self._integrity.signal is not None or self._motion.signals.integrity is not None:
            self._read_integrity()
        if self._store.revision != self._revision:
            self._revision = self._store.revision
            for each in channels.rbcs:
                each.train.look()
        for each in channels.rbcs:
            if each.session.established != each.was_established:
                self._follow_session(each)
        ends_mission = False
        if self._status.mode != self._mode:
            ends_mission = any(isinstance(each, requests.ReportEndOfMission) for each in posted)
            self._change_mode(ends_mission)
        if self._status.fault or self._fault.called:
            self._fault.step()
        if posted:
            for request in posted:
                self._serve(request)
            posted.clear()
        self._converse(limitation)
        if self._infill.busy:
            self._infill.step(ends_mission)
        if self._is_unsettled():
            self._settle()

    @implements("3.5.3.4", "3.5.3.7", "3.5.4.4", "3.16.3.4.1.3")
    def _cross_edge_of_hole(self) -> None:
        for each in self._channels.all:
            each.session.unsettled = True
        if self._holes.front_inside:
            self._channels.supervising.session.give_up(SessionFacts(abandoned=True))
            return
        self._silence.restart()
        if self._holes.left_behind:
            self._dialler.call_known()

    def _read_integrity(self) -> None:
        if self._integrity.read_device():
            self._reports.trigger(Function.REPORT_INTEGRITY_LOST)

    def _follow_session(self, rbc: Channel) -> None:
        established = rbc.was_established = rbc.session.established
        rbc.train.reset()
        rbc.reminders.reset()
        active = self._status.active[Function.REPORT_SESSION_OPENED]
        if not established:
            rbc.voice.errors.clear()
            rbc.heard_at = rbc.report_cause = None
        elif reporting.new_session_is_reported(active, self._status.start_of_mission_has_called):
            rbc.report_cause = "3.6.5.1.4"
        if established and not any(each.was_established for each in self._channels.rbcs if each is not rbc):
            self._reports.restart()
        self._hold_report_parameters()
        if rbc is self._channels.supervising:
            self._requests.reset()
            if established:
                self._silence.link_is_back()
            else:
                self._requests.drop(Reason.START, Reason.TRACK_FREE)

    def _hold_report_parameters(self) -> None:
        self._reports.hold(
            any(each.session.established and each.handed_over for each in self._channels.formers)
        )

    @implements("3.5.3.4", "3.6.5.1.4")
    def _change_mode(self, ends_mission: bool) -> None:
        left, entered, active = self._mode, self._status.mode, self._status.active
        self._mode = entered
        self._requests.review()
        if left == Mode.NP:
            self._network.register()
            self._link.registered = self._euroradio.registered > 0
        reported = reporting.mode_change_is_reported(left, entered, active[Function.REPORT_MODE_CHANGE])
        if not active[Function.SESSION]:
            self._shut_down(reported)
        elif reported:
            self._reports.cause = "3.6.5.1.4"
            if ends_mission:
                for each in self._channels.rbcs:
                    each.session.give_up(SessionFacts(mission_ended=True))
            if sessions.mode_change_opens_session(left, entered, current_level(self._store), ends_mission):
                self._dialler.call_known(or_chosen=True)

    def _shut_down(self, reported: bool) -> None:
        if self._mode == Mode.NP:
            self._euroradio.switch_off()
            self._dialler.forget()
            self._integrity.forget()
        elif reported:
            for each in self._channels.rbcs:
                each.voice.say("3.6.5.1.4", ToRbc.POSITION_REPORT)
        self._network.ordered = False
        for each in self._channels.all:
            each.session.abort()
        self._handover.call_off()

    def _serve(self, request: requests.RadioRequest) -> None:
        rbc = self._channels.supervising
        match request:
            case requests.OpenSession(contact) if self._status.active[Function.SESSION]:
                self._dialler.call_chosen(contact)
            case requests.CloseSession():
                for each in self._channels.rbcs:
                    each.session.close()
            case requests.RegisterNetwork(nid_mn):
                self._network.choose(nid_mn)
                self._dialler.forget_contact()
            case requests.LevelChanged():
                self._change_level(request)
            case requests.ReportStartOfMission():
                status = raw_value("Q_STATUS", self._store.slots[Data.TRAIN_POSITION].validity)
                rbc.voice.say("5.4.3.2", ToRbc.START_OF_MISSION, *rbc.train.number_packets(), Q_STATUS=status)
            case requests.ReportEndOfMission():
                self._end_mission()
            case requests.AwaitTripExitRecognition():
                rbc.reminders.in_post_trip = True
            case requests.StartSelected():
                self._requests.ask(Reason.START)
            case requests.AuthorityReceived():
                self._requests.answered()
            case requests.TrackDataDeleted(situation) if deletion_is_reason(situation):
                self._requests.ask(Reason.DELETION)
            case requests.TrainDataEntered():
                for each in self._channels.rbcs:
                    each.train.data_entered()
            case requests.RunningNumberEntered(by_rbc):
                for each in self._channels.rbcs:
                    each.train.number_entered(by_rbc and each is rbc)
            case requests.IntegrityConfirmed() if self._integrity.take_drivers_word():
                self._reports.trigger(Function.REPORT_INTEGRITY_CONFIRMED)
            case requests.ReportError(m_error):
                rbc.voice.report_error(m_error)
            case requests.Answer(nid_message, variables, asker):
                (self._channels.speaking(Medium.RBC, asker) or rbc).voice.say(
                    "8.5.2", nid_message, **variables
                )

    @implements("3.15.1.3.4.1", "EVC-SIMULATOR:12.3.8")
    def _end_mission(self) -> None:
        for each in self._channels.rbcs:
            if each.session.established:
                each.reminders.end_mission()

    @implements("3.5.3.7", "5.10.3.1.5", "5.10.3.2.5", "5.10.3.7.5", "5.10.3.15.2", "5.10.3.15.3")
    def _change_level(self, change: requests.LevelChanged) -> None:
        border, established = change.border, self._link.established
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
        for each in self._channels.rbcs:
            if change.entered in RADIO_LEVELS:
                each.reminders.enter_area()
            elif sessions.leaves_radio_area(change.left, change.entered):
                each.session.give_up(SessionFacts(abandoned=True))
                if each.session.established:
                    each.reminders.leave_area(border)
        if sessions.leaves_radio_area(change.left, change.entered):
            self._handover.call_off()

    def _converse(self, limitation: Limitation) -> None:
        reports, supervising = self._reports, self._channels.supervising
        rbcs = self._channels.rbcs
        if len(rbcs) > 1:
            rbcs = [each for each in rbcs if each.session.established]
        elif not supervising.session.established:
            rbcs = []
        if rbcs:
            reports.step()
        for each in rbcs:
            if (each.reminders.border or each.reminders.rbc_border) and each.has_left():
                reports.cause = "3.6.5.1.4"
        for each in rbcs:
            reminders = each.reminders
            if reminders.in_post_trip:
                reminders.watch_post_trip()
            each.report(reports.cause)
            if each is supervising:
                self._requests.step(limitation)
            if reminders.waiting:
                reminders.step()
        reports.cause = None

    def _is_unsettled(self) -> bool:
        for each in self._channels.all:
            if each.session.unsettled:
                return True
        return self._network.ordered or self._link.indication == ConnectionIndication.CONNECTION_LOST

    def _settle(self) -> None:
        channels, in_hole = self._channels, self._holes.front_inside
        channels.close_and_time()
        if self._network.ordered:
            self._network.step()
        channels.open_and_call(in_hole)
        for each in channels.rbcs:
            if each.session.established != each.was_established:
                self._follow_session(each)
        session = channels.supervising.session
        if session.state not in sessions.IN_SESSION:
            self._store.rbc_version.delete()
        if session.idle:
            self._silence.stand_down()
        for each in channels.all:
            each.indicator.step(in_hole)
        channels.settle()
        shown = self._handover.indicated()
        if shown.session.idle:
            shown = self._infill.indicated() or shown
        self._link.indication = shown.indicator.state
