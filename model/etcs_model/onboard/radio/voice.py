"""What the functions of the EVC say in a session: messages with the position in them, and errors."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.euroradio.connection import Connection
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.integrity import IntegrityWatch
from etcs_model.onboard.radio.session import Session
from etcs_model.onboard.radio.transmitter import Transmitter
from etcs_model.onboard.store import Store, current_level
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.language.record import Record
from etcs_spec.notation import implements
from etcs_spec.radio.consistency import is_reported
from etcs_spec.radio.messages import carries_position, error_packet, position_packet
from etcs_spec.vocabulary import Medium


class Voice:
    """Sends in an established session, and keeps quiet otherwise."""

    def __init__(
        self,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        integrity: IntegrityWatch,
        connection: Connection,
        session: Session,
        transmitter: Transmitter,
    ) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._integrity, self._connection = integrity, connection
        self._session, self._transmitter = session, transmitter
        self.errors: list[int] = []
        """Those that wait to be reported, each kind once."""

    @implements("3.5.5.3", "3.6.5.1.4.1", "3.6.5.1.8", "8.4.4.7.1", "EVC-SIMULATOR:6.3.1")
    def say(self, clause: str, nid_message: int, *packets: Record, **variables: int) -> int | None:
        """Send a message, with the position as it is at the end of the cycle. Its time stamp, if it went."""
        if not self._session.established:
            return None
        if carries_position(nid_message):
            report = position_packet(
                self._position.report(),
                self._integrity.variables(),
                self._motion.speed,
                self._status.mode,
                self._store.level.value,
            )
            packets = (report, *packets)
        return self._transmitter.send(clause, nid_message, *packets, **variables)

    def report_error(self, m_error: int) -> None:
        """Have an error reported, if the RBC is to hear of it."""
        to_rbc = self._session.established and self._session.peer == Medium.RBC
        wanted = to_rbc and is_reported(m_error, current_level(self._store))
        if wanted and m_error not in self.errors:
            self.errors.append(int(m_error))

    @implements("3.16.4.1")
    def send_errors(self) -> None:
        """Send the errors, unless they must wait for the connection."""
        if self._connection.connected:
            for m_error in self.errors:
                self.say("3.16.4.1", FromTrain.POSITION_REPORT, error_packet(m_error))
            self.errors.clear()
