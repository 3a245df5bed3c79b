"""An extra target where other national values begin. The SRS does not ask for it."""

from typing import Final

from etcs_spec.notation import rule
from etcs_spec.supervision.limits import predicted_limits
from etcs_spec.supervision.plan import Plan, timing_for
from etcs_spec.supervision.targets import Kind, Target
from etcs_spec.units import Metres, Speed, in_kmh, kmh

_STEP_KMH: Final = 5


@rule("OPENETCS-ARCHITECTURE:4.2.10")
def border_targets(beyond: Plan, border: Metres, ceiling: Speed) -> tuple[Target, ...]:
    """The highest speed step that the targets beyond a border permit there, if it is under the MRSP.

    `beyond` has their curves under the announced values. The lowest step always lets the train cross.
    The target stays until the values apply, although the max safe front end passes it before.
    """
    inhibited = beyond.braking.values.q_nvinhsmicperm

    def permitted(speed: Speed) -> bool:
        return all(
            speed <= each.target.speed
            or predicted_limits(
                each.curves, timing_for(beyond.timings, each.target), speed, inhibited
            ).permitted
            >= border
            for each in beyond.targets
        )

    if permitted(ceiling):
        return ()
    steps = (kmh(step) for step in range(int(in_kmh(ceiling)) // _STEP_KMH * _STEP_KMH, 0, -_STEP_KMH))
    return (Target(Kind.MRSP, border, next(filter(permitted, steps), kmh(_STEP_KMH))),)
