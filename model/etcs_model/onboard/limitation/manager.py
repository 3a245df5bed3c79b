"""Builds the MRSP, the targets and their curves when their inputs change."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.data.restrictions import Restrictions
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.authority.authority import Authority
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.units import Seconds


class Limitation:
    """What the train is supervised against."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        restrictions: Restrictions,
    ) -> None:
        self.receivers: tuple[Receiver, ...] = ()
        self.mrsp: tuple[SpeedStep, ...] = ()
        """The same object until it changes."""

    def step(self) -> None:
        """Rebuild whatever is out of date."""

    def authority_ends_within(self, time: Seconds) -> bool:
        """Whether, at warning speed, the pre-indication of the EOA or LOA is this near (3.8.2.3 a)."""
        return False

    def before_indication(self, proposed: Authority) -> bool:
        """Whether the train is still in rear of the indication limit of a proposed MA (3.8.6.1 b)."""
        return True
