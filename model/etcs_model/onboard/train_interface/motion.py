"""The time, the movement and the signals of this cycle."""

from etcs_model.interfaces.inputs import Health, Odometer, TrainSignals
from etcs_model.interfaces.national import NationalReports
from etcs_spec.units import Acceleration, Seconds, Speed


class Motion:
    """Written by the train interface manager, read by all."""

    def __init__(self) -> None:
        self.time_ms = 0
        self.now: Seconds = 0.0
        self.signals = TrainSignals(powered=False)
        self.national = NationalReports()
        self.health = Health()
        self.desk_open = False
        self.facing = 1
        """1 while the train faces towards cab A, -1 towards cab B."""
        self.running = 1
        """1 if the train moves, or last moved, towards cab A; -1 towards cab B."""
        self.odometer = Odometer(0.0, 0.0, 0.0)
        self.speed: Speed = 0.0
        """Never negative."""
        self.speed_error: Speed = 0.0
        self.acceleration: Acceleration = 0.0
        self.standstill = True
        self.backwards = False
        """Whether the train moves against the direction it faces."""
