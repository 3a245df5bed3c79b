"""Carries out what other modules ask of the radio."""

from etcs_model.onboard.radio import requests
from etcs_model.onboard.radio.authority_requests import AuthorityRequests
from etcs_model.onboard.radio.channel import Surroundings
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.radio.dialler import Dialler
from etcs_model.onboard.radio.network import Network
from etcs_model.onboard.radio.occasions import Occasions
from etcs_model.onboard.radio.position_reports import ReportTriggers
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.language.values import raw_value
from etcs_spec.modes.functions import Function
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.radio.authority_requests import Reason, deletion_is_reason
from etcs_spec.vocabulary import Medium


class Errands:
    """Takes each request of `Mail.radio` to the part that it concerns."""

    def __init__(
        self,
        around: Surroundings,
        channels: Channels,
        dialler: Dialler,
        network: Network,
        occasions: Occasions,
        reports: ReportTriggers,
        authority_requests: AuthorityRequests,
    ) -> None:
        self._store, self._status, self._integrity = around.store, around.status, around.integrity
        self._link = around.link
        self._channels, self._dialler, self._network = channels, dialler, network
        self._occasions, self._reports, self._requests = occasions, reports, authority_requests

    def serve(self, request: requests.RadioRequest) -> None:
        """Carry out one request."""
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
                self._occasions.change_level(request)
            case requests.ReportStartOfMission():
                status = raw_value("Q_STATUS", self._store.slots[Data.TRAIN_POSITION].validity)
                rbc.voice.say(
                    "5.4.3.2", FromTrain.START_OF_MISSION, *rbc.train.number_packets(), Q_STATUS=status
                )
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
                self._report_error(m_error)
            case requests.AskForShunting(again):
                stamp = rbc.voice.say("5.6.2.2", FromTrain.REQUEST_FOR_SHUNTING)
                earlier = self._link.shunting_requests if again else ()
                self._link.shunting_requests = earlier if stamp is None else (*earlier, stamp)
            case requests.Answer(nid_message, variables, asker):
                (self._channels.speaking(Medium.RBC, asker) or rbc).voice.say(
                    "8.5.2", nid_message, **variables
                )

    @implements("3.15.1.3.4", "3.16.4.1")
    def _report_error(self, m_error: int) -> None:
        for each in self._channels.rbcs:
            each.voice.report_error(m_error)

    @implements("3.15.1.3.4.1", "EVC-SIMULATOR:12.3.8")
    def _end_mission(self) -> None:
        for each in self._channels.rbcs:
            if each.session.established:
                each.reminders.end_mission()
