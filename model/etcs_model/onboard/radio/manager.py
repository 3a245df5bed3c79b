"""Puts the parts of the radio together, and runs them in order."""

from etcs_model.onboard import shortcuts
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.euroradio.manager import EuroRadioManager
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio import requests
from etcs_model.onboard.radio.arrivals import Arrivals
from etcs_model.onboard.radio.authority_requests import AuthorityRequests
from etcs_model.onboard.radio.channel import Surroundings
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.radio.conversation import Conversation
from etcs_model.onboard.radio.dialler import Dialler
from etcs_model.onboard.radio.errands import Errands
from etcs_model.onboard.radio.fault_report import FaultReport
from etcs_model.onboard.radio.handover import Handover
from etcs_model.onboard.radio.holes import RadioHoles
from etcs_model.onboard.radio.infill import RadioInfill
from etcs_model.onboard.radio.integrity import IntegrityWatch
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.network import Network
from etcs_model.onboard.radio.occasions import Occasions
from etcs_model.onboard.radio.position_reports import ReportTriggers
from etcs_model.onboard.radio.silence import SilenceWatch
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver, TracksideMessage
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.modes.functions import Function
from etcs_spec.radio import session as sessions
from etcs_spec.radio.contact import ConnectionIndication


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
        self._store, self._motion, self._status = store, motion, status
        self._link, self._euroradio, self._mail = link, euroradio, mail
        self._integrity = IntegrityWatch(store, motion, position)
        around = Surroundings(
            config, store, motion, position, status, link, euroradio, self._integrity, recorder
        )
        self._channels = channels = Channels(around)
        self._holes = RadioHoles(store, position)
        self._silence = SilenceWatch(store, motion, status, self._holes, channels, mail, recorder)
        self._network = Network(store, euroradio, recorder)
        self._reports = reports = ReportTriggers(store, motion, position, status)
        asking = AuthorityRequests(store, motion, status, channels)
        self._handover = Handover(around, channels, reports)
        self._infill = RadioInfill(around, channels)
        self._dialler = Dialler(around, channels, self._handover, mail)
        self._arrivals = Arrivals(around, channels, self._silence, asking, self._infill)
        self._fault = FaultReport(store, status, channels, self._dialler)
        self._conversation = Conversation(status, channels, reports, asking, self._silence)
        self._occasions = Occasions(
            around, channels, self._dialler, self._handover, self._network, reports, asking, self._silence
        )
        self._errands = Errands(
            around, channels, self._dialler, self._network, self._occasions, reports, asking
        )
        self.receivers: tuple[Receiver, ...] = (
            self._network,
            self._dialler,
            reports,
            asking,
            self._handover,
            self._infill,
        )
        self._revision = Seen()
        self._supervising = channels.supervising

    def listen(self) -> tuple[TracksideMessage, ...]:
        """Check what has arrived, and that something has in time."""
        messages: tuple[TracksideMessage, ...] = ()
        if self._euroradio.waiting:
            messages = self._arrivals.take()
            self._dialler.call_postponed()
        if self._infill.busy or shortcuts.OFF:
            self._infill.watch_main_signal()
        if self._holes.step():
            self._occasions.cross_edge_of_hole(self._holes)
        self._silence.step()
        return messages

    def hand_over(self) -> bool:
        """Follow a handover, after this cycle's messages. Whether another RBC has come to supervise."""
        if self._handover.busy or shortcuts.OFF:
            self._handover.step()
        if self._channels.supervising is self._supervising:
            return False
        self._supervising = self._channels.supervising
        self._conversation.follow_handover()
        return True

    def speak(self, limitation: Limitation) -> None:
        """Send what this cycle has made due."""
        channels, posted = self._channels, self._mail.radio
        fitted = self._integrity.signal is not None or self._motion.signals.integrity is not None
        if fitted and self._integrity.read_device():
            self._reports.trigger(Function.REPORT_INTEGRITY_LOST)
        if self._revision.changed(self._store.revision):
            for each in channels.rbcs:
                each.train.look()
        for each in channels.rbcs:
            if each.session.established != each.was_established:
                self._conversation.follow_session(each)
        ends_mission = False
        if self._status.mode != self._occasions.mode:
            ends_mission = any(isinstance(each, requests.ReportEndOfMission) for each in posted)
            self._occasions.change_mode(ends_mission)
        if self._status.fault or self._fault.called:
            self._fault.step()
        if posted:
            for request in posted:
                self._errands.serve(request)
            posted.clear()
        self._conversation.step(limitation)
        if self._infill.busy or shortcuts.OFF:
            self._infill.step(ends_mission)
        if self._is_unsettled() or shortcuts.OFF:
            self._settle()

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
                self._conversation.follow_session(each)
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
