"""What a change of mode, a change of level and the edge of a radio hole mean for the sessions."""

from etcs_model.onboard.radio.authority_requests import AuthorityRequests
from etcs_model.onboard.radio.channel import Surroundings
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.radio.dialler import Dialler
from etcs_model.onboard.radio.handover import Handover
from etcs_model.onboard.radio.holes import RadioHoles
from etcs_model.onboard.radio.network import Network
from etcs_model.onboard.radio.position_reports import ReportTriggers
from etcs_model.onboard.radio.requests import LevelChanged
from etcs_model.onboard.radio.silence import SilenceWatch
from etcs_model.onboard.store import current_level
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.radio import position_reports as reporting
from etcs_spec.radio import session as sessions
from etcs_spec.radio.session import SessionFacts
from etcs_spec.radio.silence import level_change_restarts
from etcs_spec.vocabulary import RADIO_LEVELS, Mode


class Occasions:
    """Makes reports due, and starts and stops calls."""

    def __init__(
        self,
        around: Surroundings,
        channels: Channels,
        dialler: Dialler,
        handover: Handover,
        network: Network,
        reports: ReportTriggers,
        requests: AuthorityRequests,
        silence: SilenceWatch,
    ) -> None:
        self._store, self._status, self._link = around.store, around.status, around.link
        self._euroradio, self._integrity = around.euroradio, around.integrity
        self._channels, self._dialler, self._handover, self._network = channels, dialler, handover, network
        self._reports, self._requests, self._silence = reports, requests, silence
        self.mode = Mode.NP
        """The one last followed."""

    @implements("3.5.3.4", "3.6.5.1.4")
    def change_mode(self, ends_mission: bool) -> None:
        """Report the new mode, with a call if need be, or shut the radio down."""
        left, entered, active = self.mode, self._status.mode, self._status.active
        self.mode = entered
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
        if self.mode == Mode.NP:
            self._euroradio.switch_off()
            self._dialler.forget()
            self._integrity.forget()
        elif reported:
            for each in self._channels.rbcs:
                each.voice.say("3.6.5.1.4", FromTrain.POSITION_REPORT)
        self._network.ordered = False
        for each in self._channels.all:
            each.session.abort()
        self._handover.call_off()

    @implements("3.5.3.7", "5.10.3.1.5", "5.10.3.2.5", "5.10.3.7.5", "5.10.3.15.2", "5.10.3.15.3")
    def change_level(self, change: LevelChanged) -> None:
        """Report the new level, and seek or leave the RBC."""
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

    @implements("3.5.3.4", "3.5.3.7", "3.5.4.4", "3.16.3.4.1.3")
    def cross_edge_of_hole(self, holes: RadioHoles) -> None:
        """Stop calling where a radio hole begins, and call where it ends."""
        for each in self._channels.all:
            each.session.unsettled = True
        if holes.front_inside:
            self._channels.supervising.session.give_up(SessionFacts(abandoned=True))
            return
        self._silence.restart()
        if holes.left_behind:
            self._dialler.call_known()
