"""From the EVC's own axis to that of the line."""

from typing import NamedTuple, Self

from etcs_model.interfaces.inputs import Cab
from etcs_model.scenario.cycle import Cycle
from etcs_spec.units import Metres

_FAR_M = 1e10


class Axis(NamedTuple):
    """A location lies as far from the true front end as the EVC holds it to be from the estimated one."""

    true_front: Metres
    estimated_front: Metres
    facing: int

    @classmethod
    def of(cls, cycle: Cycle) -> Self:
        """As it is in a cycle."""
        facing = -1 if cycle.inputs.train.cab is Cab.B else 1
        return cls(cycle.truth.front_m, cycle.outputs.position.front_m, facing)

    def place(self, location: Metres) -> Metres:
        """To a centimetre. A location without bound comes to lie far away, since JSON has no infinity."""
        ahead = min(_FAR_M, max(-_FAR_M, location - self.estimated_front))
        return round(self.true_front + self.facing * ahead, 2)
