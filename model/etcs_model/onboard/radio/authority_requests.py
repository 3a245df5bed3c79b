"""Asks for a movement authority, and asks again."""

from etcs_model.onboard import shortcuts
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.store import Slot, Store, current_level
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.radio import authority_requests as rules
from etcs_spec.radio.authority_requests import Reason, RequestParameters
from etcs_spec.radio.messages import border_packet
from etcs_spec.units import Metres, Seconds
from etcs_spec.vocabulary import EtcsId


class AuthorityRequests:
    """The owner of the MA request parameters. A reason holds from when it arises until an MA comes."""

    takes = (Info.MA_REQUEST_PARAMETERS, Info.TRACK_FREE_TO_BORDER)

    def __init__(self, store: Store, motion: Motion, status: Status, channels: Channels) -> None:
        self._store, self._motion, self._status, self._channels = store, motion, status, channels
        self._parameters: Slot[RequestParameters | None] = store.add(Data.MA_REQUEST_PARAMETERS, None)
        self._reasons: set[Reason] = set()
        self._told: set[Reason] = set()
        """The reasons that the RBC has been given already."""
        self._asked_at: Seconds = 0.0
        self._asked_with: Metres | None = None
        self._border: EtcsId = 0
        self._looks_ahead = False

    @implements("3.8.2.2", "3.8.2.5", "3.8.2.7.1", "OPENETCS-ARCHITECTURE:4.2.7")
    def receive(self, information: Information) -> None:
        """Replace the parameters, or take a free track as a reason."""
        if information.kind == Info.MA_REQUEST_PARAMETERS:
            self._parameters.set(rules.request_parameters(information.packet))
        elif self._channels.supervising.session.established and information.group is not None:
            self._border = rules.border_group(information.packet, information.group)
            self.ask(Reason.TRACK_FREE)

    @implements("3.8.2.7", "3.8.2.7.3")
    def ask(self, reason: Reason) -> None:
        """Have a request sent, even if one has been for the same reason."""
        if self._holds(reason):
            self._reasons.add(reason)
            self._told.discard(reason)

    def drop(self, *reasons: Reason) -> None:
        """Stop asking for these reasons."""
        self._reasons.difference_update(reasons)

    @implements("3.8.2.4")
    def answered(self) -> None:
        """An authority has come."""
        self._reasons.clear()
        if self._end() != self._asked_with:
            self._told.discard(Reason.END_AHEAD)

    def review(self) -> None:
        """Keep only the reasons that hold in the mode and level as they are."""
        self._reasons = {reason for reason in self._reasons if self._holds(reason)}
        self._looks_ahead = self._holds(Reason.END_AHEAD)

    def reset(self) -> None:
        """The RBC of the next session has been asked nothing."""
        self._told.clear()

    @implements("3.8.2.1", "3.8.2.6", "3.8.2.7.2", "3.8.2.8", "EVC-SIMULATOR:9.3.2")
    def step(self, limitation: Limitation) -> None:
        """Send a request if there is a fresh reason, or if it is time to repeat."""
        parameters, now = self._parameters.value, self._motion.now
        if parameters is not None:
            self._look_ahead(parameters, limitation)
        if self._told:
            self._told &= self._reasons
        reasons = self._reasons
        if reasons and (reasons != self._told or rules.repetition_due(self._asked_at, now, parameters)):
            self._told, self._asked_at, self._asked_with = set(reasons), now, self._end()
            packets = (border_packet(self._border),) if Reason.TRACK_FREE in reasons else ()
            self._channels.supervising.voice.say(
                "3.8.2.1", FromTrain.MA_REQUEST, *packets, Q_MARQSTREASON=sum(reasons)
            )

    @implements("3.8.2.3", "3.8.2.3.1")
    def _look_ahead(self, parameters: RequestParameters, limitation: Limitation) -> None:
        authority, reasons = self._store.authority.value, self._reasons
        if authority is None or not (self._holds(Reason.END_AHEAD) if shortcuts.OFF else self._looks_ahead):
            return
        lead = parameters.before_end
        if lead is not None and Reason.END_AHEAD not in reasons and limitation.authority_ends_within(lead):
            reasons.add(Reason.END_AHEAD)
        lead = parameters.before_timeout
        if lead is not None and rules.timeout_is_near(authority.next_timeout, self._motion.now, lead):
            reasons.add(Reason.TIMER)

    def _holds(self, reason: Reason) -> bool:
        in_mode = self._status.active[rules.function_of(reason)]
        return in_mode and rules.holds_in_level(reason, current_level(self._store))

    def _end(self) -> Metres | None:
        authority = self._store.authority.value
        return None if authority is None else authority.eoa
