"""An RBC that plays the radio messages of a recording, and supplies what recordings leave out."""

from collections import deque
from itertools import takewhile

from etcs_model.codec import Kind, decode, encode
from etcs_model.interfaces.euroradio import (
    ConnectConfirm,
    ConnectRequest,
    DataIndication,
    DataRequest,
    DisconnectRequest,
    FromEuroRadio,
    RegisterIndication,
    RegisterRequest,
    ToEuroRadio,
)
from etcs_model.trackside.stamps import with_quoted_stamp, with_time_stamp
from etcs_model.trackside.station import position_report
from etcs_model.trackside.survey import RecordedMessage, Survey
from etcs_spec.language.message_numbers import FromTrack, FromTrain
from etcs_spec.language.record import Message, Record, record
from etcs_spec.language.values import m_version
from etcs_spec.position.passages import UNKNOWN_LRBG
from etcs_spec.units import UNLIMITED, Metres
from etcs_spec.vocabulary import etcs_id, split_id

_AUTHORITIES = (FromTrack.SR_AUTHORISATION, FromTrack.AUTHORITY, FromTrack.SHIFTED_AUTHORITY)
# Raw values.
_SHORT_NUMBER = 2**64 - 1
_ANY_DISTANCE = 2**15 - 1
_STAND_BY = 6
_RADIO_LEVELS = (3, 4)
_VALID_POSITION = 1

_SILENCE_MS = 10_000
_T_TRAIN_MS = 10


class _Session:
    def __init__(self, connection: int, rbc: int) -> None:
        self.connection = connection
        self.rbc = rbc
        self.initiated = False
        """The train has sent message 155 and waits for the system version."""
        self.open = False
        self.train_data_stamp: int | None = None
        self.train_data_pending = False
        self.train_data_acknowledged = False
        self.lrbg = UNKNOWN_LRBG
        self.in_radio_level = False
        self.release_at: Metres = UNLIMITED
        """Where the train is to be told to disconnect."""
        self.last_sent_ms = 0
        self.answers: deque[str] = deque()


class ScriptedRbc:
    """The radio network and the RBC of a recorded line.

    It answers in the next cycle, and sends at most one message a cycle on a connection, so that each
    has a time stamp of its own that is not ahead of the train's clock.
    """

    def __init__(self, survey: Survey, train_length: Metres, last_balise: Metres) -> None:
        self._version = survey.version
        self._own_identity = etcs_id(survey.rbc.nid_c or 0, survey.rbc.nid_rbc or 0)
        self._train_length, self._last_balise = train_length, last_balise
        # The end of a session is acknowledged when the train asks, not where the recorded one did.
        self._ahead = deque(m for m in survey.messages if m.nid_message != FromTrack.TERMINATION_ACKNOWLEDGED)
        self._due: list[RecordedMessage] = []
        self._sessions: dict[int, _Session] = {}
        self._connections = 0

    def exchange(
        self, heard: tuple[ToEuroRadio, ...], time_ms: int, antenna: Metres, standing: bool
    ) -> tuple[FromEuroRadio, ...]:
        """What reaches the train in this cycle, given what it sent in the last."""
        replies = [reply for primitive in heard if (reply := self._serve(primitive, antenna))]
        while self._ahead and self._ahead[0].placed.position_m <= antenna:
            self._due.append(self._ahead.popleft())
        for index, session in enumerate(self._sessions.values()):
            bits = self._next_message(session, index == 0, time_ms, antenna, standing)
            if bits is not None:
                session.last_sent_ms = time_ms
                stamped = with_time_stamp(bits, time_ms // _T_TRAIN_MS)
                replies.append(DataIndication(session.connection, stamped))
        return tuple(replies)

    def _serve(self, primitive: ToEuroRadio, antenna: Metres) -> FromEuroRadio | None:
        match primitive:
            case RegisterRequest():
                return RegisterIndication(registered=True)
            case ConnectRequest(called=called):
                self._connections += 1
                session = _Session(self._connections, self._own_identity if called is None else called)
                self._sessions[session.connection] = session
                return ConnectConfirm(session.connection, session.rbc)
            case DisconnectRequest(connection=connection):
                self._sessions.pop(self._connections if connection is None else connection, None)
            case DataRequest(connection=connection, hex=bits) if connection in self._sessions:
                self._hear(self._sessions[connection], decode(Kind.RADIO, bits, self._version), antenna)
        return None

    def _hear(self, session: _Session, message: Message, antenna: Metres) -> None:
        report = position_report(message)
        if report is not None:
            self._follow(session, report, antenna)
        nid_message = message.header["NID_MESSAGE"]
        if nid_message == FromTrain.INITIATION:
            session.initiated = True
        elif nid_message == FromTrain.SESSION_ESTABLISHED:
            session.open = True
        elif nid_message == FromTrain.TRAIN_DATA:
            session.train_data_stamp, session.train_data_pending = message.header["T_TRAIN"], True
        elif nid_message == FromTrain.TERMINATION:
            session.open = False
            session.answers = deque([self._message(session, FromTrack.TERMINATION_ACKNOWLEDGED)])
        elif nid_message == FromTrain.START_OF_MISSION and message.header["Q_STATUS"] != _VALID_POSITION:
            session.answers.append(self._message(session, FromTrack.TRAIN_ACCEPTED))
        elif nid_message == FromTrain.MA_REQUEST and report is not None and report["M_MODE"] == _STAND_BY:
            session.answers.append(
                self._message(session, FromTrack.SR_AUTHORISATION, Q_SCALE=1, D_SR=_ANY_DISTANCE)
            )

    def _follow(self, session: _Session, report: Record, antenna: Metres) -> None:
        """Note the train's LRBG, and where it will have left the RBC's area with its whole length."""
        session.lrbg = report["NID_LRBG"]
        in_radio_level = report["M_LEVEL"] in _RADIO_LEVELS
        if in_radio_level:
            session.release_at = UNLIMITED
        elif session.in_radio_level and not self._session_is_scripted_further():
            session.release_at = min(antenna + self._train_length, self._last_balise)
        session.in_radio_level = in_radio_level

    def _session_is_scripted_further(self) -> bool:
        """Whether the recording has another authority for this session, or its own order to end it."""
        rest = takewhile(
            lambda message: message.nid_message != FromTrack.SYSTEM_VERSION, (*self._due, *self._ahead)
        )
        return any(message.ends_session or message.nid_message in _AUTHORITIES for message in rest)

    def _next_message(
        self, session: _Session, plays: bool, time_ms: int, antenna: Metres, standing: bool
    ) -> str | None:
        """`plays` is true of the oldest connection, which gets the recorded messages."""
        if session.answers:
            return session.answers.popleft()
        if session.initiated:
            return self._system_version(session, plays, standing)
        if not session.open:
            return None
        if session.train_data_pending and (bits := self._train_data_ack(session, plays, standing)):
            return bits
        if plays and self._due and (bits := self._recorded(session)):
            return bits
        if antenna >= session.release_at:
            session.release_at = UNLIMITED
            return self._message(session, FromTrack.GENERAL, _order_to_disconnect(session.rbc))
        return (
            self._message(session, FromTrack.GENERAL)
            if time_ms - session.last_sent_ms >= _SILENCE_MS
            else None
        )

    def _system_version(self, session: _Session, plays: bool, standing: bool) -> str | None:
        own = self._message(session, FromTrack.SYSTEM_VERSION, M_VERSION=m_version(self._version))
        bits = self._answer(FromTrack.SYSTEM_VERSION, own, standing) if plays else own
        session.initiated = bits is None
        return bits

    def _train_data_ack(self, session: _Session, plays: bool, standing: bool) -> str | None:
        own = self._message(session, FromTrack.TRAIN_DATA_ACKNOWLEDGED, M_ACK=1, T_TRAIN_2=0)
        bits = self._answer(FromTrack.TRAIN_DATA_ACKNOWLEDGED, own, standing) if plays else own
        if bits is None or session.train_data_stamp is None:
            return None
        session.train_data_pending, session.train_data_acknowledged = False, True
        return with_quoted_stamp(bits, session.train_data_stamp)

    def _answer(self, nid_message: int, own: str, standing: bool) -> str | None:
        """The recorded answer once it is due, or `own` if the recording has none for this session.

        A train that stands would never come to where the recorded one is due, so it gets `own` instead.
        """
        for message in self._due:
            if message.nid_message == nid_message:
                self._due.remove(message)
                return message.placed.hex
        for message in self._ahead:
            if message.nid_message == nid_message:
                if not standing:
                    return None
                self._ahead.remove(message)
                break
            if message.nid_message == FromTrack.SYSTEM_VERSION or message.ends_session:
                break
        return own

    def _recorded(self, session: _Session) -> str | None:
        for message in self._due:
            nid_message = message.nid_message
            if nid_message in (FromTrack.SYSTEM_VERSION, FromTrack.TRAIN_DATA_ACKNOWLEDGED):
                continue
            if session.train_data_acknowledged or nid_message not in _AUTHORITIES:
                self._due.remove(message)
                return message.placed.hex
        return None

    def _message(self, session: _Session, nid_message: int, *packets: Record, **variables: int) -> str:
        header = {"NID_MESSAGE": nid_message, "T_TRAIN": 0, "M_ACK": 0, "NID_LRBG": session.lrbg}
        return encode(Kind.RADIO, Message(Record(header | variables), packets), self._version)


def _order_to_disconnect(rbc: int) -> Record:
    nid_c, nid_rbc = split_id(rbc)
    return record(
        NID_PACKET=42,
        Q_DIR=2,
        Q_RBC=0,
        NID_C=nid_c,
        NID_RBC=nid_rbc,
        NID_RADIO=_SHORT_NUMBER,
        Q_SLEEPSESSION=0,
    )
