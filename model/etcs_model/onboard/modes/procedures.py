"""Runs the procedures of chapter 5."""

from etcs_model.interfaces.driver import DriverAction
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion


class Procedures:
    """Start of Mission, End of Mission and train trip, and the owner of the data that the driver enters.

    It proposes a mode through `Prompts.acknowledge_mode`. The mode manager, which runs just before it,
    sees the driver's answer and changes the mode.
    """

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        link: Link,
        prompts: Prompts,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self.receivers: tuple[Receiver, ...] = ()

    def step(self, actions: tuple[DriverAction, ...]) -> None:
        """Move each procedure on as far as it can go."""
