"""Takes in the time, the odometry and the train's signals."""

from etcs_model.interfaces.inputs import Inputs
from etcs_model.onboard.train_interface.motion import Motion


class TrainInterface:
    """The owner of `Motion`."""

    def __init__(self, motion: Motion) -> None:
        self._motion = motion

    def step(self, inputs: Inputs) -> None:
        """Bring `Motion` up to this cycle."""
        motion, odometry = self._motion, inputs.odometry
        motion.time_ms = inputs.time_ms
        motion.now = inputs.time_ms / 1000
        motion.signals = inputs.train
        motion.desk_open = inputs.train.cab is not None
        motion.odometer = odometry.odometer
        motion.speed = abs(odometry.speed_mps)
        motion.speed_error = odometry.speed_error_mps
        motion.acceleration = odometry.acceleration_mps2
        motion.standstill = odometry.speed_mps == 0
        motion.backwards = odometry.speed_mps * motion.facing < 0
