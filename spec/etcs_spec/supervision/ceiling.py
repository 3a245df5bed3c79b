"""The supervision limits that go with a constant speed."""

from collections.abc import Sequence

from msgspec import Struct

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import rule
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.units import UNLIMITED, Metres, Speed


class Ceiling(Struct, frozen=True):
    """The permitted speed, and the speeds above which the on-board warns and intervenes."""

    permitted: Speed
    warning: Speed
    sbi: Speed
    ebi: Speed


@rule("3.13.9.2.3")
def margin(speed: Speed, dv_min: Speed, dv_max: Speed, v_min: Speed, v_max: Speed) -> Speed:
    """A margin that grows linearly from `dv_min` at `v_min` to `dv_max` at `v_max`."""
    if speed <= v_min:
        return dv_min
    return min(dv_min + (dv_max - dv_min) / (v_max - v_min) * (speed - v_min), dv_max)


@rule("3.13.9.2.3", "3.13.9.2.4", "3.13.2.2.12.1")
def dv_ebi(speed: Speed) -> Speed:
    """The margin of the emergency brake intervention."""
    return margin(speed, fixed("dV_ebi_min"), fixed("dV_ebi_max"), fixed("V_ebi_min"), fixed("V_ebi_max"))


@rule("3.13.9.2.5")
def dv_sbi(speed: Speed) -> Speed:
    """The margin of the service brake intervention."""
    return margin(speed, fixed("dV_sbi_min"), fixed("dV_sbi_max"), fixed("V_sbi_min"), fixed("V_sbi_max"))


@rule("3.13.9.2.6")
def dv_warning(speed: Speed) -> Speed:
    """The margin of the warning."""
    return margin(
        speed,
        fixed("dV_warning_min"),
        fixed("dV_warning_max"),
        fixed("V_warning_min"),
        fixed("V_warning_max"),
    )


@rule("3.13.9.2.1", "3.13.9.2.2", "3.13.9.2.7")
def ceiling_limits(speed: Speed) -> Ceiling:
    """The limits of an MRSP element or an LOA."""
    return Ceiling(speed, speed + dv_warning(speed), speed + dv_sbi(speed), speed + dv_ebi(speed))


@rule("3.13.10.3.7")
def lower_if_within(lowest: Speed, step: SpeedStep, step_end: Metres, first: Metres, last: Metres) -> Speed:
    """The step of `lowest_speed`: an element counts from when `last` enters it until `first` leaves."""
    return min(lowest, step.speed) if step.start < last and first <= step_end else lowest


@rule("3.13.10.3.7", "3.13.2.3.2.1")
def lowest_speed(mrsp: Sequence[SpeedStep], first: Metres, last: Metres) -> Speed:
    """The lowest MRSP over a stretch. From the min to the max safe front end, that is V_MRSP."""
    lowest, step_end = UNLIMITED, UNLIMITED
    for step in reversed(mrsp):
        lowest = lower_if_within(lowest, step, step_end, first, last)
        step_end = step.start
    return lowest
