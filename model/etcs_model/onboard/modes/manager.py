"""Gathers the facts that the mode automaton reads, and carries out its decision."""

from etcs_model.interfaces.driver import DriverAction
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion


class ModeManager:
    """The owner of `Status`, and the addressee of `Mail.modes`."""

    def __init__(
        self,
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

    def step(self, actions: tuple[DriverAction, ...], level_switched: bool) -> None:
        """Take at most one transition."""
