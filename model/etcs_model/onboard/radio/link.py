"""How the contact with the RBC stands."""

from etcs_spec.radio.contact import ConnectionIndication
from etcs_spec.vocabulary import EtcsId


class Link:
    """Written by the radio manager, read by all."""

    def __init__(self) -> None:
        self.registered = False
        self.networks: tuple[int, ...] = ()
        """The NID_MN of each network that the mobile terminal last found available and allowed."""
        self.idle = True
        """No session is established, being established or being terminated, and none has been asked for."""
        self.established = False
        self.rbc: EtcsId | None = None
        self.sessions_ended = 0
        """Counts each session that was terminated, for those who must then forget what its RBC said."""
        self.train_data_pending = False
        """Train data has been sent and not yet acknowledged."""
        self.train_data_acknowledged = False
        self.indication = ConnectionIndication.NO_CONNECTION
