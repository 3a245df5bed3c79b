"""Stamps, translates and encodes the messages of one session."""

from etcs_model.codec import Kind, encode
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.config import Config
from etcs_model.onboard.euroradio.connection import Connection
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.language.record import Message, Record
from etcs_spec.language.translation import to_trackside
from etcs_spec.notation import implements
from etcs_spec.radio.time_stamps import next_stamp, time_stamp
from etcs_spec.vocabulary import VERSION_2_0


class Transmitter:
    """The one way out for messages."""

    def __init__(self, config: Config, motion: Motion, connection: Connection, recorder: Recorder):
        self._nid_engine = config.nid_engine
        self._motion, self._connection, self._recorder = motion, connection, recorder
        self.reset()

    def reset(self) -> None:
        """Forget the last session."""
        self.version = VERSION_2_0
        """That of the other end, once it is known."""
        self.unconditional_stops: set[int] = set()
        """The identities whose latest emergency message was an unconditional stop."""
        self._stamp: int | None = None

    @implements("3.16.3.3.2", "6.6.3.4.4")
    def send(self, clause: str, nid_message: int, *packets: Record, **variables: int) -> int:
        """Send a message of system version 2 as the other end understands it, and give its time stamp."""
        self._stamp = stamp = next_stamp(time_stamp(self._motion.now), self._stamp)
        header = {"NID_MESSAGE": int(nid_message), "T_TRAIN": stamp, "NID_ENGINE": self._nid_engine}
        message = to_trackside(
            Message(Record(header | variables), packets),
            self.version,
            unconditional=variables.get("NID_EM") in self.unconditional_stops,
        )
        if message is not None:
            self._connection.send(encode(Kind.RADIO, message, self.version))
            fate = "sent" if self._connection.connected else "counts as sent"
            self._recorder.note(EventKind.RADIO, clause, f"message {nid_message} {fate}")
        return stamp
