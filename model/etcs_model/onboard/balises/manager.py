"""Turns telegrams into checked group messages, and keeps the position."""

from etcs_model.interfaces.inputs import BaliseTelegram, LoopMessage
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver, TracksideMessage
from etcs_model.onboard.train_interface.motion import Motion


class BaliseManager:
    """The owner of `Position`, the linking and the operated system version."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self.receivers: tuple[Receiver, ...] = ()

    def step(
        self, telegrams: tuple[BaliseTelegram, ...], loops: tuple[LoopMessage, ...]
    ) -> tuple[TracksideMessage, ...]:
        """Move the position on. At most one group is finished per cycle; later telegrams wait their turn."""
        return ()
