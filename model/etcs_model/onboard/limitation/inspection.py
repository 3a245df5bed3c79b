"""What a train is supervised against, for a diagnostic view."""

from msgspec import Struct

from etcs_spec.supervision.plan import Supervised
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.supervision.timing import Timings
from etcs_spec.train.data import TrainData
from etcs_spec.units import Acceleration, Speed


class Inspection(Struct, frozen=True):
    """It shares the EVC's immutable values, so it is cheap to make and to keep."""

    train: TrainData | None = None
    mrsp: tuple[SpeedStep, ...] = ()
    targets: tuple[Supervised, ...] = ()
    timings: Timings | None = None
    """None without targets."""
    v_delta0: Speed = 0.0
    acceleration: Acceleration = 0.0
