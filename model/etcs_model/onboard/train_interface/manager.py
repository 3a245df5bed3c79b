"""Takes in the time, the odometry and the train's signals."""

from msgspec import structs

from etcs_model.interfaces.inputs import Cab, Inputs, TrainSignals
from etcs_model.onboard import shortcuts
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.modes.orientation import open_desk
from etcs_spec.notation import implements, partial
from etcs_spec.position.confidence import train_orientation

_SENSE_OF_CAB = {Cab.A: 1, Cab.B: -1, None: None}


class TrainInterface:
    """The owner of `Motion`."""

    def __init__(self, motion: Motion) -> None:
        self._motion = motion

    @implements(
        "EVC-SIMULATOR:3.3.2",
        partial(
            "OPENETCS-ARCHITECTURE:4.2.1.5", "the time is no cyclic counter: it must never start again from 0"
        ),
        partial(
            "OPENETCS-ARCHITECTURE:4.2.1.6", "odometry is always valid and of the cycle's time, in SI units"
        ),
    )
    def step(self, inputs: Inputs) -> bool:
        """Bring `Motion` up to this cycle. Whether the orientation has changed."""
        motion, odometry = self._motion, inputs.odometry
        motion.time_ms = inputs.time_ms
        motion.now = inputs.time_ms / 1000
        turned = (inputs.train is not motion.signals or shortcuts.OFF) and self._read_signals(inputs.train)
        motion.national, motion.health = inputs.national, inputs.health
        if odometry.speed_mps:
            motion.running = 1 if odometry.speed_mps > 0 else -1
        motion.odometer = odometry.odometer
        motion.speed = abs(odometry.speed_mps)
        motion.speed_error = odometry.speed_error_mps
        motion.acceleration = odometry.acceleration_mps2
        motion.standstill = odometry.speed_mps == 0
        motion.backwards = odometry.speed_mps * motion.facing < 0
        return turned

    @implements(
        "EVC-SIMULATOR:3.3.3",
        "SUBSET-034:2.2.1.1",
        "SUBSET-034:2.2.2.1",
        "SUBSET-034:2.2.3.1",
        "SUBSET-034:2.5.1.1",
        "SUBSET-034:2.5.1.3",
        "SUBSET-034:2.5.2.1",
        "SUBSET-034:2.3.2.1",
        "SUBSET-034:2.3.6.3",
        "SUBSET-034:2.3.7.1",
        partial(
            "OPENETCS-ARCHITECTURE:4.2.1.7", "the signals are those of SUBSET-034, not the packets of A.2"
        ),
        partial(
            "OPENETCS-ARCHITECTURE:4.2.4",
            "no brake test, no display of the train's devices; the driver isolates",
        ),
    )
    def _read_signals(self, signals: TrainSignals) -> bool:
        motion, facing = self._motion, self._motion.facing
        desk = open_desk(_SENSE_OF_CAB[motion.signals.cab], _SENSE_OF_CAB[signals.cab])
        motion.desk_open = desk is not None
        motion.signals = (
            signals if motion.desk_open or signals.cab is None else structs.replace(signals, cab=None)
        )
        motion.facing = train_orientation(desk, facing)
        return motion.facing != facing
