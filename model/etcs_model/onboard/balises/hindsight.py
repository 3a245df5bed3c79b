"""How far the train had come at the last moment of which every telegram has arrived."""

from collections import deque

from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.notation import implements
from etcs_spec.position.confidence import Counters
from etcs_spec.units import Seconds


class Hindsight:
    """The odometer, delayed by the longest time that a telegram takes to reach the EVC."""

    def __init__(self, delay_ms: int, motion: Motion) -> None:
        self.delay_ms, self._motion = delay_ms, motion
        self._readings: deque[tuple[int, Counters]] = deque()

    @implements("OPENETCS-API:4.4.1")
    def settled(self) -> Counters:
        """Note this cycle's reading, and give the latest that is at least the delay old."""
        readings, now = self._readings, self._motion.time_ms
        while readings and readings[-1][0] >= now:
            readings.pop()
        readings.append((now, self._motion.odometer))
        while len(readings) > 1 and readings[1][0] <= now - self.delay_ms:
            readings.popleft()
        return readings[0][1]

    def covers(self, time: Seconds) -> bool:
        """Whether the settled reading is no older than a moment."""
        return not self.delay_ms or self._readings[0][0] / 1000 >= time

    def clear(self) -> None:
        """Forget the readings."""
        self._readings.clear()
