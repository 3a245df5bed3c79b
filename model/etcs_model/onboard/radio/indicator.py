"""Keeps the indication of the safe radio connection."""

from etcs_model.onboard.euroradio.connection import Connection
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.session import Session
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.notation import implements
from etcs_spec.radio.contact import ConnectionIndication
from etcs_spec.radio.indication import INDICATION, ConnectionFacts, timer_expiry, timer_runs
from etcs_spec.radio.session import IN_SESSION
from etcs_spec.units import Seconds, outlasts


class Indicator:
    """Runs the indication automaton and its timer."""

    def __init__(self, motion: Motion, status: Status, connection: Connection, session: Session) -> None:
        self._motion, self._status, self._connection, self._session = motion, status, connection, session
        self.state = INDICATION.initial
        self._seen = Seen()
        self._expiry: Seconds | None = None

    @implements("3.5.7.1", "3.5.7.3", "3.5.7.4")
    def step(self, in_radio_hole: bool) -> ConnectionIndication:
        """The indication after this cycle."""
        session, calling, now = self._session, self._connection.calling, self._motion.now
        starting = self._status.in_start_of_mission
        if not timer_runs(calling, session.state in IN_SESSION, starting):
            self._expiry = None
        elif self._expiry is None:
            self._expiry = timer_expiry(now)
        facts = ConnectionFacts(
            set_up=self._connection.connected,
            calling=calling,
            released=session.released,
            in_start_of_mission=starting,
            final_attempt_failed=session.gave_up,
            timer_expired=self._expiry is not None and not outlasts(self._expiry, now),
            in_radio_hole=in_radio_hole,
        )
        if self._seen.changed((self.state, facts)) and (fired := INDICATION.fire(self.state, facts)):
            self.state = fired.row.target
        return self.state
