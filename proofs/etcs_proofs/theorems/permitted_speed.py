"""What the driver is shown, and the order of the supervision limits."""

from etcs_proofs import all_of, assume, at_most, implies, theorem
from etcs_spec.supervision.ceiling import ceiling_limits, lowest_speed
from etcs_spec.supervision.displayed import held_down, permitted_speed
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.supervision.states import Monitoring
from etcs_spec.units import UNLIMITED, Metres, Speed


@theorem("3.13.10.3.1", "3.13.10.3.7", "3.13.10.4.2.1", "3.13.10.4.3", "3.13.10.5.3")
def permitted_speed_within_mrsp(
    monitoring: Monitoring,
    v_before: Speed,
    element: SpeedStep,
    following: SpeedStep,
    min_front: Metres,
    max_front: Metres,
    v_p_mrdt: Speed,
    shown_before: Speed | None,
    v_target: Speed,
) -> bool:
    """Whatever the curves and the feedback give, and in each type of monitoring, the driver is never shown
    more than V_MRSP, nor more than an MRSP element that the front end may be in.
    """
    assume(element.start <= following.start, "the MRSP is in order")
    assume(min_front <= max_front, "the confidence interval is not inside out")
    mrsp = (SpeedStep(-UNLIMITED, v_before), element, following)
    v_mrsp = lowest_speed(mrsp, min_front, max_front)
    ceiling = ceiling_limits(v_mrsp)
    shown = permitted_speed(monitoring, ceiling.permitted, held_down(v_p_mrdt, shown_before), v_target)
    return all_of(
        at_most(shown, v_mrsp),
        implies(min_front <= element.start, at_most(shown, v_before)),
        implies(
            all_of(element.start < max_front, min_front <= following.start), at_most(shown, element.speed)
        ),
        implies(following.start < max_front, at_most(shown, following.speed)),
    )
