"""Joins all reasons to brake into the commands to the train."""

from etcs_model.interfaces.driver import DriverAction
from etcs_model.interfaces.outputs import TrainCommands
from etcs_model.onboard.config import Config
from etcs_model.onboard.control.monitoring import SpeedMonitor
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion


class BrakeControl:
    """The addressee of `Mail.brakes`."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        status: Status,
        prompts: Prompts,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        pass

    def step(self, monitor: SpeedMonitor, actions: tuple[DriverAction, ...]) -> TrainCommands:
        """The commands of this cycle."""
        return TrainCommands()
