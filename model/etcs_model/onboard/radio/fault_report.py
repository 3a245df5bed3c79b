"""Tells the RBC of a fault with which a slave engine runs on."""

from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.radio.dialler import Dialler
from etcs_model.onboard.store import Store, current_level
from etcs_spec.modes.failure import SAFETY_CRITICAL_FAILURE, fault_is_reported, fault_opens_session
from etcs_spec.notation import implements


class FaultReport:
    """One call and one report for a fault. If the call fails, the next session carries the report."""

    def __init__(self, store: Store, status: Status, channels: Channels, dialler: Dialler) -> None:
        self._store, self._status = store, status
        self._channels, self._dialler = channels, dialler
        self.called = self._reported = False

    @implements("4.4.6.1.6", "4.4.6.1.10", "4.4.15.1.5")
    def step(self) -> None:
        """Go on, while there is a fault or has just been one."""
        status, rbc = self._status, self._channels.supervising
        if not status.fault:
            self.called = self._reported = False
            return
        if not self.called and fault_opens_session(status.mode, current_level(self._store)):
            self._dialler.call_known()
        self.called = True
        if not self._reported and rbc.session.established and fault_is_reported(status.mode):
            rbc.voice.report_error(SAFETY_CRITICAL_FAILURE)
            self._reported = True
