"""Keeps the emergency stops of the RBC until they are revoked, and answers each."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.radio.requests import Answer
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.store import Store
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.authority.deletion import Situation
from etcs_spec.authority.emergency import StopOutcome, acknowledgement, conditional_stop
from etcs_spec.modes.events import ModeEvent
from etcs_spec.notation import implements
from etcs_spec.track.quantities import beyond, distance
from etcs_spec.units import Metres


class EmergencyStops:
    """The owner of `Store.conditional_stops` and `Store.unconditional_stops`."""

    takes = (Info.CONDITIONAL_STOP, Info.UNCONDITIONAL_STOP, Info.STOP_REVOCATION)

    def __init__(self, store: Store, retention: Retention, mail: Mail, recorder: Recorder) -> None:
        self._authority = store.authority
        self._conditional, self._unconditional = store.conditional_stops, store.unconditional_stops
        self._retention, self._mail, self._recorder = retention, mail, recorder

    @implements("3.10.2.1", "EVC-SIMULATOR:9.3.9")
    def receive(self, information: Information) -> None:
        """Act on an accepted message."""
        message, origin = information.packet, information.origin
        if information.kind == Info.STOP_REVOCATION:
            self._forget(message["NID_EM"])
        elif information.kind == Info.UNCONDITIONAL_STOP:
            self._trip(message["NID_EM"])
            self.answer(information, StopOutcome.UNCONDITIONAL)
        elif origin is not None:
            stop = beyond(origin, distance(message, "D_EMERGENCYSTOP"))
            self.answer(information, self._stop_at(stop, message["NID_EM"], information.min_safe_front))

    @implements("3.10.1.4")
    def answer(self, stop: Information, outcome: StopOutcome) -> None:
        """Tell the RBC what became of an emergency stop."""
        self._mail.radio.append(Answer(*acknowledgement(stop.packet["NID_EM"], outcome), rbc=stop.sender))

    @implements("3.10.1.3", "3.10.1.3.1", "3.10.3.1", "3.10.3.3")
    def _forget(self, nid_em: int) -> None:
        self._conditional.set(tuple(each for each in self._conditional.value if each[0] != nid_em))
        self._unconditional.set(tuple(each for each in self._unconditional.value if each != nid_em))

    @implements("3.10.2.3", "EVC-SIMULATOR:9.3.9")
    def _trip(self, nid_em: int) -> None:
        self._forget(nid_em)
        self._unconditional.set((*self._unconditional.value, nid_em))
        self._mail.modes.append(ModeEvent.UNCONDITIONAL_STOP)

    @implements("3.10.2.2", "EVC-SIMULATOR:9.3.9")
    def _stop_at(self, stop: Metres, nid_em: int, min_safe_front: Metres) -> StopOutcome:
        authority = self._authority.value
        outcome = conditional_stop(stop, min_safe_front, None if authority is None else authority.eoa)
        if outcome == StopOutcome.REJECTED:
            self._recorder.note(
                EventKind.REJECTED,
                "3.10.2.2",
                "conditional stop: its location is passed",
                {"stop_at_m": stop, "min_safe_front_at_m": min_safe_front, "NID_EM": nid_em},
            )
            return outcome
        self._forget(nid_em)
        self._conditional.set((*self._conditional.value, (nid_em, stop)))
        if outcome == StopOutcome.NEW_EOA and authority is not None:
            self._authority.set(authority.ending_at(stop))
        self._retention.cut(Situation.CONDITIONAL_STOP, stop)
        return outcome
