"""Service brake feedback: the limits move closer to the curves while the driver brakes. Pressures in kPa."""

from collections.abc import Sequence
from typing import Final, TypeAlias

from msgspec import Struct

from etcs_spec.notation import reading, rule
from etcs_spec.supervision.equipment import BrakeEquipment, Feedback
from etcs_spec.supervision.targets import Target, still_supervised
from etcs_spec.units import Metres, Seconds, outlasts

Pressure: TypeAlias = float

T_BS1_LOCKED: Final = 0.0
T_BS2_LOCKED: Final = 2.0
STABLE_FOR: Final = 3.0
ADAPTATION_PERIOD: Final = 1.0


class Application(Struct, frozen=True):
    """What the feedback has made of the driver's braking."""

    started: bool = False
    locked: bool = False
    remaining: float = 1.0
    """The share of T_bs that the brake still needs."""


AT_REST: Final = Application()


@rule("A.3.10.3")
def pipe_pressure(measured: Pressure, equipment: BrakeEquipment) -> Pressure:
    """The main brake pipe pressure, a fictive one where the brake cylinder is measured."""
    if equipment.service_brake_feedback == Feedback.BRAKE_CYLINDER:
        return 500 - measured / equipment.cylinder_constant
    return measured


@rule("A.3.10.4", "3.13.9.3.3.4")
def next_application(
    before: Application, p: Pressure, p0: Pressure, indication_exceeded: bool
) -> Application:
    """Feedback starts 30 kPa under the reference, beyond the indication limit, and locks at 60 kPa under."""
    if before.locked or not (before.started or indication_exceeded):
        return before
    if p <= p0 - 60:
        return Application(before.started, True, 0.0)
    if before.started or p <= p0 - 30:
        return Application(True, False, min((p - (p0 - 150)) / 150, 1.0))
    return before


reading(
    "A.3.10.4",
    problem="The feedback ends when the target location is passed, but there may be several targets.",
    choice="The displayed one counts. A target that is moved or withdrawn has not been passed.",
    why="The SBI limit does not jump back over a braking train (A.3.10.5), and no EBI limit depends on it.",
)


@rule("A.3.10.4")
def target_is_passed(displayed: Target | None, max_front: Metres) -> bool:
    """Whether the feedback starts afresh although target speed monitoring goes on."""
    return displayed is not None and not still_supervised(displayed, max_front)


reading(
    "3.13.9.3.3.4.1",
    problem="It keeps T_bs2 at or above T_bs2_locked, which the Else branches of A.3.10.4 do not.",
    choice="While the feedback is available, T_bs2 is never under T_bs2_locked.",
    why="The SBI limit is then the earlier one, and does not jump back when the driver starts to brake.",
)


@rule("A.3.10.4", "3.13.9.3.3.4", "3.13.9.3.3.4.1")
def feedback_times(t_bs: Seconds, application: Application) -> tuple[Seconds, Seconds]:
    """T_bs1 and T_bs2 under feedback."""
    if application.locked:
        return T_BS1_LOCKED, T_BS2_LOCKED
    reduced = t_bs * application.remaining
    return reduced, max(reduced, T_BS2_LOCKED)


@rule("A.3.10.4")
def first_reference(samples: Sequence[tuple[Seconds, Pressure]]) -> Pressure | None:
    """p0 after start-up: the last pressure, if it is in range and the last 3 s lie within 20 kPa of it."""
    now, p = samples[-1]
    if 400 <= p <= 550:
        for time, earlier in reversed(samples):
            if abs(earlier - p) > 20:
                return None
            if not outlasts(STABLE_FOR, now - time):
                return p
    return None


@rule("A.3.10.4")
def adapted_reference(p0: Pressure, p: Pressure) -> Pressure:
    """p0 a second later: it follows the pressure, except while the train brakes."""
    p = min(p, 550)
    if p > p0:
        return p0 + 1.5
    return p0 - 0.5 if p0 - 30 <= p < p0 else p0
