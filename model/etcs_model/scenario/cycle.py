"""One cycle of one train."""

from time import perf_counter_ns

from msgspec import Struct

from etcs_model.interfaces.inputs import Inputs
from etcs_model.interfaces.outputs import Outputs
from etcs_model.onboard.evc import Evc
from etcs_model.train.dynamics import TrueState
from etcs_spec.units import Metres


class Cycle(Struct, frozen=True):
    """One cycle of the EVC, the train's true state in it, and how long `Evc.step` took."""

    inputs: Inputs
    outputs: Outputs
    truth: TrueState
    step_ns: int
    uptime_ms: int = 0
    """What the EVC's time was when the run began."""

    @property
    def time_ms(self) -> int:
        """Since the run began."""
        return self.inputs.time_ms - self.uptime_ms

    @property
    def eoa_m(self) -> Metres | None:
        """The end of authority on the line's axis: as far ahead of the train as the EVC holds it to be."""
        supervision = self.outputs.supervision
        if supervision is None or supervision.eoa_m is None:
            return None
        return self.truth.front_m + supervision.eoa_m - self.outputs.position.front_m


def timed_step(evc: Evc, inputs: Inputs, truth: TrueState, uptime_ms: int = 0) -> Cycle:
    """Run one cycle of an EVC."""
    started = perf_counter_ns()
    outputs = evc.step(inputs)
    return Cycle(inputs, outputs, truth, perf_counter_ns() - started, uptime_ms)


def nid_message(bits: str) -> int:
    """The number of a radio message, or -1 if its bits hold none."""
    try:
        return int(bits[:2], 16)
    except ValueError:
        return -1
