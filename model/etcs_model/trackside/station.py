"""The radio side of an RBC or a radio infill unit: EuroRadio primitives in, EuroRadio primitives out."""

from collections.abc import Iterator

from etcs_model.codec import Kind, Malformed, decode, encode
from etcs_model.interfaces.euroradio import (
    ConnectIndication,
    ConnectResponse,
    DataIndication,
    DataRequest,
    DisconnectIndication,
    DisconnectRequest,
    FromEuroRadio,
    HighPriorityDataRequest,
    ToEuroRadio,
)
from etcs_model.trackside.stamps import with_time_stamp
from etcs_spec.language.composition import is_from_train
from etcs_spec.language.message_numbers import FromTrack, FromTrain
from etcs_spec.language.record import Message, Record
from etcs_spec.language.values import m_version
from etcs_spec.notation import implements
from etcs_spec.position.passages import UNKNOWN_LRBG
from etcs_spec.radio.time_stamps import in_sequence, next_stamp
from etcs_spec.trackside.sessions import REPETITION, SESSION, Heard, Session, SessionAction, train_clock
from etcs_spec.units import Seconds
from etcs_spec.vocabulary import EtcsId, SystemVersion

_VERSION = "version"


class _Unanswered:
    def __init__(self, bits: str, urgent: bool) -> None:
        self.bits, self.urgent = bits, urgent
        self.stamps: list[int] = []
        self.due: Seconds = 0.0


class Link:
    """The session with one train."""

    def __init__(self, engine: int) -> None:
        self.engine = engine
        self.connection: int | None = None
        self.state = Session.CLOSED
        self.lrbg: EtcsId = UNKNOWN_LRBG
        """What messages to the train refer to."""
        self.heard_stamp: int | None = None
        self.heard_at: Seconds = 0.0
        self.sent_stamp: int | None = None
        self.sent_at: Seconds = 0.0
        self.unanswered: dict[str, _Unanswered] = {}
        """By topic. A later message on a topic takes the place of the earlier."""


class Station:
    """Keeps the sessions, stamps messages, and repeats those that are not acknowledged."""

    def __init__(self, identity: EtcsId, version: SystemVersion) -> None:
        self.identity, self._version = identity, version
        self.links: dict[int, Link] = {}
        self._by_connection: dict[int, Link] = {}
        self._outbox: list[ToEuroRadio] = []
        self.now: Seconds = 0.0

    def hear(self, primitives: tuple[FromEuroRadio, ...]) -> Iterator[tuple[Link, Message]]:
        """The messages that are well formed and in sequence, after what they do to their sessions."""
        for primitive in primitives:
            match primitive:
                case ConnectIndication(connection=connection, calling=engine):
                    self._connect(connection, engine)
                case DisconnectIndication(connection=int(connection)) if connection in self._by_connection:
                    self._by_connection.pop(connection).connection = None
                case DataIndication(connection=connection, hex=bits) if connection in self._by_connection:
                    link = self._by_connection[connection]
                    if (message := self._checked(link, bits)) and self._follow(link, message):
                        yield link, message

    def taken(self) -> tuple[ToEuroRadio, ...]:
        """What has been sent since this was last asked."""
        sent = tuple(self._outbox)
        self._outbox.clear()
        return sent

    def compose(self, link: Link, nid_message: int, *packets: Record, **variables: int) -> str:
        """The bits of a message, without its time stamp."""
        header = {"NID_MESSAGE": nid_message, "T_TRAIN": 0, "M_ACK": 0, "NID_LRBG": link.lrbg} | variables
        return encode(Kind.RADIO, Message(Record(header), packets), self._version)

    def send(self, link: Link, bits: str, urgent: bool = False) -> int:
        """Send a message once, and give its stamp. Without a connection it is lost."""
        clock = train_clock(link.heard_stamp or 0, self.now - link.heard_at)
        link.sent_stamp = next_stamp(clock, link.sent_stamp)
        if not urgent:
            link.sent_at = self.now
        if link.connection is not None:
            primitive = HighPriorityDataRequest if urgent else DataRequest
            self._outbox.append(primitive(link.connection, with_time_stamp(bits, link.sent_stamp)))
        return link.sent_stamp

    def insist(self, link: Link, topic: str, nid_message: int, *packets: Record, **variables: int) -> None:
        """Send a message until the train acknowledges it."""
        self.repeat(link, topic, self.compose(link, nid_message, *packets, M_ACK=1, **variables))

    @implements("3.10.1.3")
    def repeat(self, link: Link, topic: str, bits: str, urgent: bool = False) -> None:
        """Send these bits until their topic is settled."""
        link.unanswered[topic] = _Unanswered(bits, urgent)
        self._again(link, link.unanswered[topic])

    def remind(self) -> None:
        """Repeat what is overdue. A caller that never opens its session is made to call again."""
        for link in self.links.values():
            if link.connection is None:
                continue
            if link.state is Session.CLOSED and self.now - link.heard_at > 4 * REPETITION:
                self.hang_up(link)
            for waiting in link.unanswered.values():
                if self.now >= waiting.due:
                    self._again(link, waiting)

    def hang_up(self, link: Link) -> None:
        """Release the connection of a session."""
        if link.connection is not None:
            self._outbox.append(DisconnectRequest(link.connection))
            del self._by_connection[link.connection]
            link.connection = None

    def _again(self, link: Link, waiting: _Unanswered) -> None:
        waiting.stamps = [*waiting.stamps[-7:], self.send(link, waiting.bits, waiting.urgent)]
        waiting.due = self.now + (1.0 if waiting.urgent else REPETITION)

    def _connect(self, connection: int, engine: int) -> None:
        link = self.links.setdefault(engine, Link(engine))
        self.hang_up(link)
        link.connection, self._by_connection[connection] = connection, link
        if link.state is Session.CLOSED:
            link.heard_at = self.now
        for waiting in link.unanswered.values():
            waiting.due = self.now + 1.0
        self._outbox.append(ConnectResponse(connection, self.identity))

    @implements("3.9.3.14")
    def _checked(self, link: Link, bits: str) -> Message | None:
        try:
            message = decode(Kind.RADIO, bits, self._version)
        except Malformed:
            return None
        header = message.header
        if not is_from_train(header["NID_MESSAGE"]) or header.get("NID_ENGINE") != link.engine:
            return None
        restarted = header["NID_MESSAGE"] == FromTrain.INITIATION and link.heard_stamp != header["T_TRAIN"]
        if not restarted and not in_sequence(header["T_TRAIN"], link.heard_stamp, initiating=False):
            return None
        link.heard_stamp, link.heard_at = header["T_TRAIN"], self.now
        return message

    def _follow(self, link: Link, message: Message) -> bool:
        """Whether the message is one of a session."""
        number = message.header["NID_MESSAGE"]
        if link.state is not Session.OPEN or number in (FromTrain.INITIATION, FromTrain.TERMINATION):
            fired = SESSION.fire(
                link.state,
                Heard(
                    number == FromTrain.INITIATION,
                    number == FromTrain.TERMINATION,
                    number == FromTrain.NO_COMPATIBLE_VERSION,
                ),
            )
            if fired is None:
                return False
            link.state = fired.row.target
            link.unanswered.clear()
            if SessionAction.SEND_VERSION in fired.row.actions:
                link.lrbg, link.sent_stamp = UNKNOWN_LRBG, None
                self.repeat(
                    link,
                    _VERSION,
                    self.compose(link, FromTrack.SYSTEM_VERSION, M_VERSION=m_version(self._version)),
                )
            if SessionAction.ACKNOWLEDGE_END in fired.row.actions:
                self.send(link, self.compose(link, FromTrack.TERMINATION_ACKNOWLEDGED))
        if number == FromTrain.ACKNOWLEDGEMENT:
            stamp = message.header["T_TRAIN_2"]
            link.unanswered = {
                topic: each for topic, each in link.unanswered.items() if stamp not in each.stamps
            }
        return True


def position_report(message: Message) -> Record | None:
    """Packet 0 or 1 of a message."""
    return next((packet for packet in message.packets if packet["NID_PACKET"] in (0, 1)), None)
