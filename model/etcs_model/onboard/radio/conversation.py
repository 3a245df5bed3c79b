"""Keeps each RBC that is in session informed."""

from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.authority_requests import AuthorityRequests
from etcs_model.onboard.radio.channel import Channel
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.radio.position_reports import ReportTriggers
from etcs_model.onboard.radio.silence import SilenceWatch
from etcs_spec.modes.functions import Function
from etcs_spec.radio import position_reports as reporting
from etcs_spec.radio.authority_requests import Reason


class Conversation:
    """Decides which RBC is told what, as sessions come and go."""

    def __init__(
        self,
        status: Status,
        channels: Channels,
        reports: ReportTriggers,
        requests: AuthorityRequests,
        silence: SilenceWatch,
    ) -> None:
        self._status, self._channels = status, channels
        self._reports, self._requests, self._silence = reports, requests, silence

    def step(self, limitation: Limitation) -> None:
        """Send each RBC in session its reports, requests and reminders."""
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

    def follow_handover(self) -> None:
        """Turn to the RBC that has just come to supervise."""
        self._silence.follow(self._channels.supervising.heard_at)
        self._requests.reset()
        self._hold_report_parameters()

    def follow_session(self, rbc: Channel) -> None:
        """Start afresh with an RBC whose session has just been established, or has ended."""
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
