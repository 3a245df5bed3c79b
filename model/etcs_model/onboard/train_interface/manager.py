"""Takes in the time, the odometry and the train's signals."""

from etcs_model.interfaces.inputs import Cab, Inputs
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.position.confidence import train_orientation

_SENSE_OF_CAB = {Cab.A: 1, Cab.B: -1, None: None}


class TrainInterface:
    """The owner of `Motion`."""

    def __init__(self, motion: Motion) -> None:
        self._motion = motion

    def step(self, inputs: Inputs) -> None:
        """Bring `Motion` up to this cycle."""
        motion, odometry = self._motion, inputs.odometry
        motion.time_ms = inputs.time_ms
        motion.now = inputs.time_ms / 1000
        if inputs.train is not motion.signals:
            motion.signals = inputs.train
            motion.desk_open = inputs.train.cab is not None
            motion.facing = train_orientation(_SENSE_OF_CAB[inputs.train.cab], motion.facing)
        motion.national, motion.health = inputs.national, inputs.health
        if odometry.speed_mps:
            motion.running = 1 if odometry.speed_mps > 0 else -1
        motion.odometer = odometry.odometer
        motion.speed = abs(odometry.speed_mps)
        motion.speed_error = odometry.speed_error_mps
        motion.acceleration = odometry.acceleration_mps2
        motion.standstill = odometry.speed_mps == 0
        motion.backwards = odometry.speed_mps * motion.facing < 0
