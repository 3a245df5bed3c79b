"""Takes what EuroRadio has handed over to the session that it belongs to."""

from etcs_model.onboard.euroradio.manager import Change, Delivery
from etcs_model.onboard.radio.authority_requests import AuthorityRequests
from etcs_model.onboard.radio.channel import Channel, Surroundings
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.radio.infill import RadioInfill
from etcs_model.onboard.radio.silence import SilenceWatch
from etcs_model.onboard.trackside_message import TracksideMessage
from etcs_spec.language.message_numbers import FromTrack
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.radio.authority_requests import Reason
from etcs_spec.radio.session import SessionState
from etcs_spec.radio.silence import heard_at
from etcs_spec.vocabulary import Medium, Mode


class Arrivals:
    """Turns primitives into changes of the sessions, and into checked messages."""

    def __init__(
        self,
        around: Surroundings,
        channels: Channels,
        silence: SilenceWatch,
        requests: AuthorityRequests,
        infill: RadioInfill,
    ) -> None:
        self._motion, self._status, self._link = around.motion, around.status, around.link
        self._euroradio, self._channels = around.euroradio, channels
        self._silence, self._requests, self._infill = silence, requests, infill

    def take(self) -> tuple[TracksideMessage, ...]:
        """The messages that are to be used."""
        euroradio, channels, active = self._euroradio, self._channels, self._status.active
        checked = active[Function.RADIO_MESSAGE_CHECK] and active[Function.RADIO_SEQUENCE_CHECK]
        messages: list[TracksideMessage] = []
        while euroradio.waiting:
            open_to_calls = active[Function.SESSION] and all(each.session.idle for each in channels.all)
            taken = euroradio.take(channels.supervising.connection if open_to_calls else None)
            if taken is None:
                continue
            connection, arrival = taken
            channel = next(each for each in channels.all if each.connection is connection)
            if isinstance(arrival, Change):
                self._notice(channel, arrival)
            elif checked and (message := channel.reception.check(arrival)):
                messages.append(message)
                self._hear(channel, message, arrival)
                if not channel.session.established:
                    # What follows is read in the next cycle, under the version that this message settles.
                    channel.introduced = channel.session.state == SessionState.ANSWERING
                    break
        if self._status.mode == Mode.NP:
            euroradio.switch_off()
        self._link.registered, self._link.networks = euroradio.registered > 0, euroradio.networks
        return tuple(messages)

    def _notice(self, channel: Channel, change: Change) -> None:
        channel.session.notice(change)
        if change != Change.SET_UP:
            return
        if channel.session.peer == Medium.RIU:
            self._infill.connection_is_back(channel)
        else:
            channel.train.connection_is_back()
            self._silence.link_is_back()

    @implements("3.16.3.4.1.2")
    def _hear(self, channel: Channel, message: TracksideMessage, arrival: Delivery) -> None:
        number, supervises = message.parts[0].header["NID_MESSAGE"], channel is self._channels.supervising
        if not arrival.high_priority:
            channel.heard_at = heard_at(message.sent_at, self._motion.now)
            if supervises:
                self._silence.hear(message.sent_at)
        if supervises and number in (FromTrack.AUTHORITY, FromTrack.SHIFTED_AUTHORITY):
            # Before the border an MA only reaches the transition buffer, yet it is the answer.
            self._requests.drop(Reason.TRACK_FREE)
        elif number == FromTrack.INFILL_AUTHORITY:
            self._infill.answered(channel)
