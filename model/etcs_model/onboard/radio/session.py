"""One session with an RBC or a radio infill unit, and the safe connection beneath it."""

from msgspec import structs

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard import shortcuts
from etcs_model.onboard.config import Config
from etcs_model.onboard.euroradio.connection import Connection, Terminal
from etcs_model.onboard.euroradio.manager import Change
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link, Standing
from etcs_model.onboard.radio.transmitter import Transmitter
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.notation import implements
from etcs_spec.radio import session as rules
from etcs_spec.radio.contact import RbcContact
from etcs_spec.radio.messages import phone_numbers_packet
from etcs_spec.radio.orders import number_to_dial, same_rbc
from etcs_spec.radio.repetition import Patience, Repetition, patience
from etcs_spec.radio.session import IN_SESSION, SESSION, SessionAction, SessionFacts, SessionState
from etcs_spec.units import UNLIMITED, outlasts
from etcs_spec.vocabulary import Medium, SystemVersion

_NOBODY = RbcContact(None, None)


class Session:
    """Runs the session automaton. `open` and `close` are wishes, carried out at the end of the cycle."""

    def __init__(
        self,
        peer: Medium,
        config: Config,
        motion: Motion,
        status: Status,
        link: Link,
        connection: Connection,
        transmitter: Transmitter,
        recorder: Recorder,
    ) -> None:
        self._phone_numbers = config.phone_numbers
        self._motion, self._status, self._link, self._recorder = motion, status, link, recorder
        self._connection, self._transmitter = connection, transmitter
        self.peer, self.standing = peer, Standing()
        self.state = SESSION.initial
        self.established = False
        """Whether messages may be sent: the session is established, and its termination has not begun."""
        self.contact = _NOBODY
        self.next_contact: RbcContact | None = None
        """Whom to call as soon as this session is over."""
        self.awaits_network = False
        """Whether a call is due as soon as a terminal is on a network."""
        self.unsettled = False
        """Whether the end of the cycle has anything to do. While it has not, nothing here changes."""
        self.released = False
        """Whether the on-board has released a connection since the last `settle`."""
        self.gave_up = False
        """Whether a last attempt to connect has failed since then."""
        self._to_close = False
        self._attempts = 0
        self._kept_until = UNLIMITED
        self._termination: Repetition | None = None

    @implements("3.5.3.4.1", "3.5.3.5.2")
    def open(self, contact: RbcContact) -> None:
        """Have this session with this peer, ending one with any other first."""
        units = self._recorder.infill_units
        (units.add if self.peer == Medium.RIU else units.discard)(contact.identity)
        lasting = self.state not in (SessionState.IDLE, SessionState.TERMINATING) and not self._to_close
        if not (lasting and same_rbc(contact, self.contact)):
            self.close()
            self.next_contact = contact
        else:
            self.contact = contact

    def close(self) -> None:
        """Have no session."""
        self._drop_wishes()
        self._to_close = self.unsettled = True

    def give_up(self, facts: SessionFacts) -> None:
        """Call nobody any more, for the reason among these facts. An established session stays."""
        self._drop_wishes()
        self.fire(facts)

    def notice(self, change: Change) -> None:
        """Follow what has happened to the connection."""
        self._recorder.note(EventKind.RADIO, "3.5.4.2" if self.established else "3.5.3.7", change.value)
        if change in (Change.SET_UP, Change.CALLED):
            self._kept_until = UNLIMITED
            if change == Change.CALLED or self.contact.identity is None:
                number = None if change == Change.CALLED else self.contact.number
                self.contact = RbcContact(self._connection.peer, number)
        elif change == Change.DROPPED:
            self._lose_connection()
        last = rules.is_last_attempt(self._attempts, self._status.in_start_of_mission)
        before = self.state
        self.fire(SessionFacts(**{change.value: True}, last_attempt=last))
        self.gave_up |= before in (SessionState.CALLING, SessionState.INITIATING) and self.idle
        if self.state == SessionState.CALLING:
            self.standing.unanswered = rules.is_last_attempt(self._attempts, True)

    @property
    def idle(self) -> bool:
        """Whether there is no session of any kind, and none has been asked for."""
        return self.state == SessionState.IDLE and self.next_contact is None

    @property
    def wanted(self) -> RbcContact:
        """Whom the session is with, or is about to be, or last was."""
        return self.next_contact or self.contact

    @property
    def needs_terminal(self) -> bool:
        """Whether only a free terminal is lacking for a call."""
        return self.next_contact is not None and self.state == SessionState.IDLE

    def learn_version(self, version: SystemVersion) -> None:
        """Answer the RBC's system version."""
        compatible = rules.is_compatible(version)
        if compatible:
            self._transmitter.version = version
        self.fire(SessionFacts(compatible=compatible, incompatible=not compatible))

    @implements("3.16.3.4.3")
    def renew_connection(self) -> None:
        """Release the connection and ask for another, within the session."""
        if self.established and self._connection.connected:
            self._recorder.note(EventKind.RADIO, "3.16.3.4.3", "released")
            self._hang_up()
            self._lose_connection()

    def abort(self) -> None:
        """End whatever there is at once, with no message."""
        self._enter(SessionState.IDLE)
        self._drop_wishes()
        self._to_close = False

    def close_and_time(self, parting: bool) -> None:
        """Carry out a wish to close, and run the timers. A `parting` session has no successor."""
        if self._to_close:
            self._to_close = False
            self.fire(SessionFacts(to_close=True))
        self._run_timers(parting)

    @implements("3.5.4.2", "3.5.4.4")
    def open_and_call(self, free: Terminal | None, in_radio_hole: bool) -> None:
        """Carry out a wish to open if a terminal is free, and call if a connection is lacking."""
        if self.next_contact is not None and self.state == SessionState.IDLE and free is not None:
            self._connection.seize(free)
            self.contact, self.next_contact, self._attempts = self.next_contact, None, 0
            self.fire(SessionFacts(to_open=True))
        connection = self._connection
        if not rules.must_call(self.state, connection.connected, in_radio_hole):
            if connection.calling:
                connection.hang_up()
        elif not connection.calling:
            self._attempts += 1
            connection.call(number_to_dial(self.contact), self.contact.identity)

    def settle(self) -> None:
        """End the cycle. A session stays unsettled while it waits for anything."""
        self.released = self.gave_up = False
        self.standing.idle = self.idle
        self.unsettled = not (self.idle or (self.established and self._connection.connected))

    def fire(self, facts: SessionFacts) -> None:
        """Take the transition that these facts enable, if any."""
        self.unsettled = True
        if (fired := SESSION.fire(self.state, facts)) is not None:
            row = fired.row
            for action in row.actions:
                self._act(SessionAction(action), row.clause)
            if row.target != self.state:
                self._recorder.note(EventKind.RADIO, row.clause, f"session {row.target}")
                self._enter(row.target)

    def _drop_wishes(self) -> None:
        self.next_contact, self.awaits_network = None, False

    def _run_timers(self, parting: bool) -> None:
        now = self._motion.now
        facts = SessionFacts(expired=not outlasts(self._kept_until, now), parting=parting)
        if self._termination is not None:
            due = patience(self._termination, now)
            facts = structs.replace(facts, repeat=due == Patience.REPEAT, unanswered=due == Patience.GIVE_UP)
        if facts.expired or facts.repeat or facts.unanswered or shortcuts.OFF:
            self.fire(facts)

    def _lose_connection(self) -> None:
        self.unsettled = True
        if self.state in IN_SESSION:
            self._kept_until = rules.kept_until(self._motion.now)

    def _hang_up(self) -> None:
        self.released |= self._connection.connected
        self._connection.hang_up()

    @implements("3.5.5.2", "3.5.5.7")
    def _enter(self, state: SessionState) -> None:
        if state not in IN_SESSION:
            self.standing.session = None
            self._kept_until, self._termination = UNLIMITED, None
        else:
            self._attempts = 0
            if self.state not in IN_SESSION:
                self.standing.session = self._link.sessions_opened = self._link.sessions_opened + 1
        if state in (SessionState.IDLE, SessionState.CALLING):
            self._transmitter.reset()
        if state == SessionState.IDLE:
            self._hang_up()
            self._connection.vacate()
        self.state, self.established, self.unsettled = state, state == SessionState.ESTABLISHED, True
        self.standing.established, self.standing.idle = self.established, self.idle
        self.standing.unanswered = False
        self.standing.rbc = self.contact.identity if state in IN_SESSION else None

    @implements("3.5.2.3", "3.5.3.4", "3.5.5.5", "EVC-SIMULATOR:6.3.1")
    def _act(self, action: SessionAction, clause: str) -> None:
        send, now = self._transmitter.send, self._motion.now
        match action:
            case SessionAction.INITIATE:
                send(clause, FromTrain.INITIATION)
            case SessionAction.CONFIRM:
                send(clause, FromTrain.SESSION_ESTABLISHED)
            case SessionAction.CONFIRM_WITH_NUMBERS:
                send(clause, FromTrain.SESSION_ESTABLISHED, phone_numbers_packet(self._phone_numbers))
            case SessionAction.DECLINE:
                send(clause, FromTrain.NO_COMPATIBLE_VERSION)
            case SessionAction.REOPEN:
                self.next_contact = self.contact
            case SessionAction.TERMINATE:
                send(clause, FromTrain.TERMINATION)
                self._termination = self._termination.again(now) if self._termination else Repetition(now)
