"""Waits for an acknowledgement after a change of level or mode, and brakes if it does not come."""

from etcs_model.onboard import shortcuts
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.modes.acknowledgement import OWED_ACKNOWLEDGEMENT, Debt, DebtAction, DebtFacts, too_late
from etcs_spec.supervision.brake_causes import BrakeCause


class OwedAcknowledgement:
    """One acknowledgement, with its timer."""

    def __init__(self, cause: BrakeCause, motion: Motion, mail: Mail) -> None:
        self._cause, self._motion, self._mail = cause, motion, mail
        self._state = OWED_ACKNOWLEDGEMENT.initial
        self._since = 0.0
        self.open = False

    def incur(self) -> None:
        """Start to wait."""
        self._fire(DebtFacts(incurred=True))

    def step(self, *, acknowledged: bool = False, lapsed: bool = False) -> None:
        """Go on waiting, while `open`."""
        late = self._state == Debt.AWAITED and too_late(self._motion.now - self._since)
        if acknowledged or lapsed or late or shortcuts.OFF:
            self._fire(DebtFacts(acknowledged=acknowledged, lapsed=lapsed, late=late))

    def _fire(self, facts: DebtFacts) -> None:
        fired = OWED_ACKNOWLEDGEMENT.fire(self._state, facts)
        if fired is None:
            return
        self._state = fired.row.target
        self.open = self._state != Debt.NONE
        for action in fired.row.actions:
            if action == DebtAction.START_TIMER:
                self._since = self._motion.now
            else:
                self._mail.brakes.append((self._cause, action == DebtAction.BRAKE))
