"""Where target speed monitoring begins."""

from collections.abc import Sequence

from msgspec import Struct

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import reading, rule
from etcs_spec.supervision.limits import TargetCurves, predicted_limits
from etcs_spec.supervision.timing import Timing
from etcs_spec.track.profile import Segment
from etcs_spec.units import UNLIMITED, Metres, Speed


class PreIndication(Struct, frozen=True):
    """The pre-indication location of a target, and the end of the display area that starts there."""

    location: Metres
    indication: Metres


reading(
    "3.13.9.5.6",
    problem="Neither it nor 3.13.9.5.5 applies if the limit of an element falls exactly on its start.",
    choice="It applies then too.",
    why="Otherwise such a target would have no pre-indication, and would never be supervised.",
)
reading(
    "3.13.9.5.3",
    problem="An EBD has no point for an element at or under the target speed, and may reach past the target.",
    choice="Such an element has no indication limit; that of any other is at the target at the latest.",
    why="Every target that the MRSP lets the train approach too fast then has a pre-indication.",
)


@rule("3.13.9.5.5", "3.13.9.5.6", "3.13.9.5.7", "3.13.9.5.9", "3.13.9.5.10", "3.13.9.5.13")
def pre_indication_within(
    element: Segment[Speed], d_i: Metres, speed_before: Speed | None
) -> PreIndication | None:
    """The pre-indication that an element gives, from the indication limit for its speed.

    The first element, with no `speed_before`, may give one in rear of the MRSP, which any train has passed.
    """
    if d_i > element.end:
        return None
    if d_i <= element.start and speed_before is not None:
        return PreIndication(element.start - speed_before * fixed("T_preindication"), element.start)
    return PreIndication(d_i - element.value * fixed("T_preindication"), d_i)


@rule("3.13.9.5.2", "3.13.9.5.3", "3.13.9.5.8")
def pre_indication(
    curves: TargetCurves,
    elements: Sequence[Segment[Speed]],
    timing: Timing,
    q_nvinhsmicperm: bool,
    not_before: Metres = -UNLIMITED,
) -> PreIndication:
    """The pre-indication from the first MRSP element that gives one; `UNLIMITED` if none does.

    `not_before` spares the work for elements that end in rear of every indication limit.
    """
    target, speed_before = curves.target, None
    for element in elements:
        if element.start >= target.location and speed_before is not None:
            break
        if element.end >= not_before and element.value > target.speed:
            d_i = predicted_limits(curves, timing, element.value, q_nvinhsmicperm).indication
            found = pre_indication_within(element, min(d_i, target.location), speed_before)
            if found is not None:
                return found
        speed_before = element.value
    return PreIndication(UNLIMITED, UNLIMITED)


@rule("3.8.2.3")
def within_time_of(location: Metres, front: Metres, warning_speed: Speed, time: float) -> bool:
    """Whether a train at the warning speed would pass a pre-indication location within a time."""
    return front + warning_speed * time > location
