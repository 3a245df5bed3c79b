"""Compares the train with its supervision limits."""

from etcs_model.interfaces.outputs import SupervisionState
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion


class SpeedMonitor:
    """Speed and distance monitoring. Each command is the clause that triggered it, or None."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        limitation: Limitation,
    ) -> None:
        self.emergency_brake: str | None = None
        self.service_brake: str | None = None
        self.traction_cut_off: str | None = None

    def step(self) -> SupervisionState | None:
        """Update the commands. None in a mode without monitoring."""
        return None
