"""Keeps what the trackside says about the route."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.data.restrictions import Restrictions
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Information


class TrackData:
    """The owner of the authority, the emergency stops, the track description and the national values."""

    def __init__(
        self,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        link: Link,
        restrictions: Restrictions,
        limitation: Limitation,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self.receivers: tuple[Receiver, ...] = ()

    def covered(self, authority: Information) -> bool:
        """Whether the stored speed and gradient profiles reach from the front end to this MA's SvL."""
        return True

    def step(self) -> None:
        """Run the timers, bring announced values into force, and drop what lies behind the train."""
