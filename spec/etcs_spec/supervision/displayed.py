"""The speeds and the distance that speed and distance monitoring hands to the DMI."""

from collections.abc import Sequence
from typing import Final

from etcs_spec.notation import reading, rule
from etcs_spec.supervision.ceiling import Ceiling
from etcs_spec.supervision.curves import Curve, speed_at
from etcs_spec.supervision.limits import Limits, TargetCurves
from etcs_spec.supervision.standing import CeilingStanding, TargetStanding, indication_exceeded
from etcs_spec.supervision.states import Monitoring, SupervisionStatus
from etcs_spec.supervision.targets import Kind
from etcs_spec.supervision.timing import Timing
from etcs_spec.units import Metres, Seconds, Speed

_EOA: Final = Kind.EOA
_CSM: Final = Monitoring.CSM
_TSM: Final = Monitoring.TSM
_INDICATION: Final = SupervisionStatus.INDICATION
_FLOI_SHOWN: Final = (SupervisionStatus.OVERSPEED, SupervisionStatus.WARNING, SupervisionStatus.INTERVENTION)


@rule("3.13.9.3.3.7", "3.13.9.3.3.8", "3.13.9.3.5.5", "3.13.9.3.5.7")
def speed_ahead(
    curve: Curve, v_target: Speed, front: Metres, v_est: Speed, time: Seconds, limits: Limits
) -> Speed:
    """The curve where the train will be after a time and the build-up, less the speed gained meanwhile."""
    location = front + v_est * time + limits.d_bec
    if location >= curve.foot:
        return v_target
    return speed_at(curve, location) - (limits.v_bec - v_est)


@rule("3.13.9.3.3.7", "3.13.9.3.3.8")
def sbi_speed(curves: TargetCurves, timing: Timing, front: Metres, v_est: Speed, limits: Limits) -> Speed:
    """V_SBI1 of the EOA, or V_SBI2 of any other target."""
    t_bs = timing.t_bs1 if curves.target.kind == _EOA else timing.t_bs2
    return speed_ahead(curves.curve, curves.target.speed, front, v_est, t_bs, limits)


reading(
    "3.13.10.4.2",
    problem=(
        "The V_P of a speed decrease can lie under its target speed. It then wins over a target whose V_P is"
        " between the two, and 3.13.10.4.3 shows its target speed while the other's limit is being exceeded."
    ),
    choice="The V_P of a target is at least its target speed, already when the targets are compared.",
    why="The speed shown is then the lowest of all targets, as 3.13.10.4.5 intends. No command changes.",
)


@rule("3.13.9.3.5.5", "3.13.9.3.5.6", "3.13.9.3.5.7", "3.13.9.3.5.8")
def target_permitted_speed(
    curves: TargetCurves, timing: Timing, front: Metres, v_est: Speed, limits: Limits
) -> Speed:
    """V_P of one target, which its guidance curve may lower."""
    target, guidance = curves.target, curves.guidance
    time = timing.t_driver + (timing.t_bs1 if target.kind == _EOA else timing.t_bs2)
    speed = max(speed_ahead(curves.curve, target.speed, front, v_est, time, limits), target.speed)
    if guidance is None:
        return speed
    return target.speed if front >= guidance.foot else min(speed, speed_at(guidance, front))


@rule("3.13.10.4.2")
def more_restrictive(v_p: Speed, lowest_so_far: Speed) -> bool:
    """The step that finds the MRDT: a target takes over if its permitted speed is the lowest yet."""
    return v_p < lowest_so_far


@rule("3.13.10.4.2.1", "3.13.10.4.7.1")
def held_down(calculated: float, shown_before: float | None) -> float:
    """While the feedback is active, the permitted speed and the target distance shown do not rise."""
    return calculated if shown_before is None else min(calculated, shown_before)


@rule("3.13.10.3.1", "3.13.10.4.3", "3.13.10.5.3")
def permitted_speed(monitoring: Monitoring, v_mrsp: Speed, v_p_mrdt: Speed, v_target: Speed) -> Speed:
    """V_P_DMI, the permitted speed as it is handed to the DMI in each type of monitoring."""
    if monitoring == _CSM:
        return v_mrsp
    return min(max(v_p_mrdt, v_target), v_mrsp)


@rule("3.13.10.3.2", "3.13.10.4.4")
def floi_shown(monitoring: Monitoring, status: SupervisionStatus) -> bool:
    """The FLOI speed is shown from the Overspeed status on. Release speed monitoring has none."""
    return status in _FLOI_SHOWN and monitoring != Monitoring.RSM


@rule("3.13.10.4.4")
def floi_speed(v_sbi_mrdt: Speed, at_target: Ceiling, v_release: Speed | None, ceiling: Ceiling) -> Speed:
    """V_FLOI_DMI in target speed monitoring. `v_release` is None for a speed decrease or an LOA."""
    return min(max(v_sbi_mrdt, at_target.sbi if v_release is None else v_release), ceiling.sbi)


@rule("3.13.10.4.7")
def distance_to_target(d_p_at_target_speed: Metres, max_front: Metres) -> Metres:
    """The target distance where the MRDT is neither the EOA nor the SvL."""
    return max(d_p_at_target_speed - max_front, 0.0)


@rule("3.13.10.4.8", "3.13.10.5.2")
def distance_to_stop(eoa: Metres, svl: Metres, front: Metres, max_front: Metres) -> Metres:
    """The target distance where the MRDT is the EOA or the SvL."""
    return max(min(eoa - front, svl - max_front), 0.0)


reading(
    "3.13.10.4.11",
    problem="The area is defined only above V_MRSP. The DMI specification (7.3.1.1), whose PIM is recorded, "
    "has it at any speed and without an Indication status, which an accelerating train can reach within it.",
    choice="The area holds at any speed, but not in the Indication status, nor for a train at or under "
    "V_MRSP that exceeds an indication limit.",
    why="Display and record agree, and a driver who has to brake for a target is shown so.",
)


@rule("3.13.10.4.11", "3.13.9.5.13", "SUBSET-027:4.2.4.20")
def in_pre_indication_area(
    monitoring: Monitoring,
    status: SupervisionStatus,
    ceiling: CeilingStanding,
    targets: Sequence[TargetStanding],
) -> bool:
    """The part of target speed monitoring before a train at V_MRSP is told to brake for a target."""
    if monitoring != _TSM or status == _INDICATION:
        return False
    for target in targets:
        if target.indication_at_mrsp or (not ceiling.mrsp and indication_exceeded(target)):
            return False
    return True
