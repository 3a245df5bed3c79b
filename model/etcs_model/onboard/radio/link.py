"""How the contact with the trackside stands."""

from etcs_spec.radio.contact import ConnectionIndication
from etcs_spec.vocabulary import EtcsId


class Standing:
    """How it stands with one RBC."""

    def __init__(self) -> None:
        self.idle = True
        self.established = False
        self.unanswered = False
        """A call goes on that has failed as often as a Start of Mission would try."""
        self.rbc: EtcsId | None = None
        self.session: int | None = None
        """The serial number of the session, for those who must forget what was said in it when it ends."""
        self.train_data_pending = False
        """Train data has been sent and not yet acknowledged."""
        self.train_data_acknowledged = False


class Link:
    """Written by the radio manager, read by all. Its properties speak of the supervising RBC."""

    def __init__(self) -> None:
        self.registered = False
        self.networks: tuple[int, ...] = ()
        """The NID_MN of each network that a mobile terminal last found available and allowed."""
        self.indication = ConnectionIndication.NO_CONNECTION
        self.supervising = Standing()
        self.others: dict[EtcsId | None, Standing] = {}
        """The accepting RBC, and those that have handed the train over."""
        self.accepting: EtcsId | None = None
        self.sessions_opened = 0
        self.borders_crossed = 0
        self.shunting_requests: tuple[int, ...] = ()
        """The time stamp of each sending of the latest request for Shunting."""
        self.infill_signal: EtcsId | None = None
        """The main signal's group at the end of the radio infill area that the train is in."""

    def in_session(self, rbc: EtcsId) -> bool:
        """Whether a session with this RBC is established, be it the supervising one or not."""
        return any(each.established and each.rbc == rbc for each in (self.supervising, *self.others.values()))

    @property
    def idle(self) -> bool:
        """No session with any RBC is established, on its way up or down, or asked for."""
        return self.supervising.idle and not self.others

    @property
    def established(self) -> bool:
        """Whether messages may be sent."""
        return self.supervising.established

    @property
    def rbc(self) -> EtcsId | None:
        """The RBC in session."""
        return self.supervising.rbc

    @property
    def train_data_pending(self) -> bool:
        """Whether train data waits for its acknowledgement."""
        return self.supervising.train_data_pending

    @property
    def train_data_acknowledged(self) -> bool:
        """Whether the RBC knows the train data as it is."""
        return self.supervising.train_data_acknowledged
