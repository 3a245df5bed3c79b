"""Runs the session with the RBC."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.euroradio.manager import EuroRadioManager
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver, TracksideMessage
from etcs_model.onboard.train_interface.motion import Motion


class RadioManager:
    """The owner of `Link`, and the addressee of `Mail.radio`."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        link: Link,
        euroradio: EuroRadioManager,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._mail = mail
        self.receivers: tuple[Receiver, ...] = ()

    def listen(self) -> tuple[TracksideMessage, ...]:
        """Check what has arrived, and that something has in time."""
        return ()

    def speak(self, limitation: Limitation) -> None:
        """Send what this cycle has made due."""
        self._mail.radio.clear()
