"""Lets through what the driver may do, and composes the display."""

from etcs_model.interfaces.display import DmiState
from etcs_model.interfaces.driver import DriverAction
from etcs_model.interfaces.outputs import SupervisionState, TrainCommands
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion


class DmiManager:
    """The owner of the texts, and the addressee of `Mail.driver`."""

    def __init__(
        self,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        link: Link,
        prompts: Prompts,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self.receivers: tuple[Receiver, ...] = ()

    def text_awaits_report(self, nid_textmessage: int) -> bool:
        """Whether a text with this identity is still to be acknowledged."""
        return False

    def read(self, actions: tuple[DriverAction, ...]) -> tuple[DriverAction, ...]:
        """The actions that the mode and the last display allow."""
        return actions

    def show(
        self, limitation: Limitation, supervision: SupervisionState | None, commands: TrainCommands
    ) -> DmiState:
        """The display after this cycle."""
        return DmiState()
