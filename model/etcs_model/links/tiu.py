"""A train interface unit at the other end of a link."""

from etcs_model.interfaces.inputs import TrainSignals
from etcs_model.interfaces.outputs import Outputs
from etcs_model.links import tiu_frames
from etcs_model.links.tiu_commands import Commands
from etcs_model.links.tiu_signals import signalled
from etcs_model.links.units import Unit
from etcs_model.onboard.config import Config


class Tiu(Unit[TrainSignals]):
    """Each frame gives the signals as they are after it."""

    def __init__(self, address: int | str, config: Config, cycle_ms: int) -> None:
        tiu_frames.codec()
        super().__init__("Train interface", address, tiu_frames.FRAMING, cycle_ms)
        self._automatic = config.automatic_conditions
        self._restart()

    def _restart(self) -> None:
        self._signals, self._commands = TrainSignals(), Commands(self._automatic)

    def _read(self, data: bytes, now_ms: int) -> tuple[int | None, TrainSignals]:
        stamp, messages = tiu_frames.decode(tiu_frames.TO_EVC, data)
        for message in messages:
            self._signals = signalled(self._signals, message)
        return stamp, self._signals

    def _write(self, time_ms: int, outputs: Outputs) -> bytes:
        return tiu_frames.encode(tiu_frames.TO_TRAIN, time_ms, self._commands.messages(outputs))
