"""Carries out level transitions."""

from etcs_model.interfaces.driver import DriverAction
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion


class LevelManager:
    """The owner of the level, the level order and the table of levels.

    An accepted order is only stored, an immediate one too: `step` makes the transition, after the rest of
    its message has been filtered under the old level.
    """

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        prompts: Prompts,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self.receivers: tuple[Receiver, ...] = ()

    def step(self, actions: tuple[DriverAction, ...]) -> bool:
        """Whether the level has switched in this cycle, by order or by the driver's `EnterLevel`."""
        return False
