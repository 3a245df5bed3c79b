"""Checks the messages of one session, and acknowledges them."""

from etcs_model.codec import Kind, Malformed, decode
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.euroradio.manager import Delivery
from etcs_model.onboard.grounds import Grounds
from etcs_model.onboard.radio.session import Session
from etcs_model.onboard.radio.transmitter import Transmitter
from etcs_model.onboard.radio.voice import Voice
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.trackside_message import TracksideMessage
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.language.message_numbers import FromTrack, FromTrain
from etcs_spec.language.record import Record
from etcs_spec.language.translation import from_trackside
from etcs_spec.language.values import special
from etcs_spec.notation import implements, partial
from etcs_spec.radio.consistency import RadioError, is_awaited, priority_fits
from etcs_spec.radio.session import IN_SESSION, SessionState
from etcs_spec.radio.time_stamps import in_sequence, time_of
from etcs_spec.vocabulary import Medium


class Reception:
    """The one way in for the messages of an RBC or a radio infill unit."""

    def __init__(
        self,
        motion: Motion,
        session: Session,
        transmitter: Transmitter,
        voice: Voice,
        recorder: Recorder,
    ) -> None:
        self._motion, self._session, self._transmitter = motion, session, transmitter
        self._voice, self._recorder = voice, recorder
        self._stamp: int | None = None

    @implements(
        "3.16.3.1.1",
        "3.16.3.1.1.1",
        "3.16.3.1.3.1",
        "3.16.3.1.4",
        "3.16.3.3.3.1",
        "3.17.3.11",
        "3.6.2.2.2.3",
        "3.9.3.14",
        "EVC-SIMULATOR:6.3.1",
        "OPENETCS-ARCHITECTURE:4.2.1.4",
        partial(
            "OPENETCS-ARCHITECTURE:4.2.2.6", "all radio messages of a cycle are handed on, not one a cycle"
        ),
    )
    def check(self, delivery: Delivery) -> TracksideMessage | None:
        """The message in these bits, if it is to be used."""
        state, peer, version = self._session.state, self._session.peer, self._transmitter.version
        try:
            message = decode(Kind.RADIO, delivery.hex, version, sender=peer)
        except Malformed as error:
            self._reject("3.16.3.1.1.1", str(error), RadioError.INCONSISTENT)
            return None
        number = message.header["NID_MESSAGE"]
        parts = from_trackside((message,), version, peer)
        if not parts:
            self._reject("3.17.3.11", f"message {number} is unknown")
        elif not is_awaited(number, state):
            self._reject("3.5.5.6" if state in IN_SESSION else "3.17.3.3", f"message {number} is not awaited")
        elif not priority_fits(number, delivery.high_priority):
            self._reject("3.16.3.1.3.1", f"message {number} came at high priority")
        elif delivery.high_priority or self._takes_its_turn(message.header):
            self._note_emergency(message.header)
            lrbg = message.header["NID_LRBG"]
            return TracksideMessage(
                medium=peer,
                parts=parts,
                group=None if special("NID_LRBG", lrbg) else lrbg,
                sent_at=time_of(message.header["T_TRAIN"], self._motion.now),
                version=version,
                sender=self._session.contact.identity,
            )
        return None

    @implements(
        "3.16.3.3.3",
        "3.16.3.5.1",
        "3.16.3.5.3",
        "3.5.5.3",
        "3.10.3.2",
        "OPENETCS-ARCHITECTURE:4.2.2.6",
        "OPENETCS-ARCHITECTURE:4.2.11.6",
    )
    def _takes_its_turn(self, header: Record) -> bool:
        stamp, state = header["T_TRAIN"], self._session.state
        initiating = state not in IN_SESSION
        if not in_sequence(stamp, None if initiating else self._stamp, initiating):
            detail = f"message {header['NID_MESSAGE']} is out of sequence"
            self._reject(
                "3.16.3.3.3",
                detail,
                RadioError.OUT_OF_SEQUENCE,
                {"T_TRAIN": stamp, "last_T_TRAIN": self._stamp},
            )
            return False
        self._stamp = None if special("T_TRAIN", stamp) else stamp
        if header["M_ACK"] and state != SessionState.TERMINATING:
            self._transmitter.send("3.16.3.5.1", FromTrain.ACKNOWLEDGEMENT, T_TRAIN_2=stamp)
        return True

    def _note_emergency(self, header: Record) -> None:
        if header["NID_MESSAGE"] == FromTrack.UNCONDITIONAL_STOP:
            self._transmitter.unconditional_stops.add(header["NID_EM"])
        elif header["NID_MESSAGE"] == FromTrack.CONDITIONAL_STOP:
            self._transmitter.unconditional_stops.discard(header["NID_EM"])

    @implements("3.16.3.1.1.2", "OPENETCS-ARCHITECTURE:4.2.2.6")
    def _reject(
        self, clause: str, detail: str, error: RadioError | None = None, grounds: Grounds | None = None
    ) -> None:
        session: Grounds = {
            "source": self._session.peer,
            "session": self._session.state,
            "system_version": str(self._transmitter.version),
        }
        self._recorder.note(EventKind.REJECTED, clause, detail, (grounds or {}) | session)
        if error is not None:
            self._voice.report_error(error)
            if self._session.peer == Medium.RBC:
                self._recorder.radio_errors.append((self._session.contact.identity, error))
