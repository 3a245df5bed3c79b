"""What the driver is shown, and the order of the supervision limits."""

from etcs_proofs import all_of, assume, at_most, implies, theorem
from etcs_proofs.theorems._given import Brakes, any_timing, one_arc, timing_of
from etcs_spec.supervision.ceiling import ceiling_limits, lowest_speed
from etcs_spec.supervision.curves import location_at
from etcs_spec.supervision.displayed import (
    floi_speed,
    held_down,
    permitted_speed,
    sbi_speed,
    target_permitted_speed,
)
from etcs_spec.supervision.limits import Limits, TargetCurves, build_up, limits_at
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.supervision.states import Monitoring
from etcs_spec.supervision.targets import Kind, Target, release_speed_for
from etcs_spec.supervision.timing import Timing
from etcs_spec.units import UNLIMITED, Acceleration, Metres, Seconds, Speed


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


@theorem("3.13.9.2.2", "3.13.9.2.3", "3.13.9.2.5", "3.13.9.2.6")
def ceiling_limits_keep_their_order(v_mrsp: Speed) -> bool:
    """At any speed the warning comes before the service brake, and that before the emergency brake."""
    assume(v_mrsp >= 0, "speeds are not negative")
    limits = ceiling_limits(v_mrsp)
    return all_of(limits.permitted < limits.warning, limits.warning < limits.sbi, limits.sbi < limits.ebi)


@theorem("3.13.9.2.2", "3.13.9.2.3", "3.13.9.2.5", "3.13.9.2.6")
def lower_mrsp_lowers_every_ceiling_limit(lower: Speed, higher: Speed) -> bool:
    """Supervising the lowest restriction alone supervises them all: its margins never overtake another's."""
    assume(lower <= higher, "the first speed is the lower")
    low, high = ceiling_limits(lower), ceiling_limits(higher)
    return all_of(at_most(low.warning, high.warning), at_most(low.sbi, high.sbi), at_most(low.ebi, high.ebi))


@theorem("3.13.9.3.1.2", "3.13.9.3.1.3", "3.13.9.3.2.12", "3.13.9.3.4.1", "3.13.9.3.5.4", "3.13.9.3.6.1")
def target_limits_keep_their_order(
    target: Target,
    deceleration: Acceleration,
    guidance_deceleration: Acceleration | None,
    brakes: Brakes,
    v_est: Speed,
    v_ura: Speed,
    a_est: Acceleration,
) -> bool:
    """Towards any target a train meets I, P, W, SBI, EBI and the curve in this order, with or without service
    brake, feedback or guidance. The limits read one point of each curve, so one arc stands for any.
    """
    assume(all_of(v_est >= 0, v_ura >= 0), "speeds are not negative")
    curve, guidance = one_arc(target.location, target.speed, deceleration), None
    if guidance_deceleration is not None:
        guidance = one_arc(target.location, target.speed, guidance_deceleration)
    limits = limits_at(TargetCurves(target, curve, guidance), timing_of(brakes), v_est, v_ura, a_est)
    last = limits.sbi if target.kind == Kind.EOA else limits.ebi
    return all_of(
        at_most(limits.indication, limits.permitted),
        at_most(limits.permitted, limits.warning),
        at_most(limits.warning, limits.sbi),
        at_most(limits.sbi, last),
        at_most(last, location_at(curve, limits.v_bec)),
    )


@theorem("3.13.9.3.2.8", "3.13.9.3.2.9", "3.13.9.3.2.10")
def faster_train_builds_up_further(
    v_est: tuple[Speed, Speed],
    a_est: tuple[Acceleration, Acceleration],
    v_ura: Speed,
    v_target: Speed,
    t_traction: Seconds,
    t_berem: Seconds,
) -> bool:
    """More speed or more acceleration never lowers V_bec or D_bec, and so never puts off the EBI limit."""
    assume(all_of(v_est[0] <= v_est[1], a_est[0] <= a_est[1]), "the second train is the faster")
    assume(all_of(t_traction >= 0, t_berem >= 0), "times are not negative")
    slow, fast = (build_up(v_est[n], v_ura, a_est[n], v_target, t_traction, t_berem) for n in (0, 1))
    return all_of(at_most(slow[0], fast[0]), at_most(slow[1], fast[1]))


@theorem("3.13.9.3.3.7", "3.13.9.3.3.8", "3.13.9.3.5.5", "3.13.9.3.5.7", "3.13.10.4.3", "3.13.10.4.4")
def permitted_speed_within_floi_speed(
    target: Target,
    deceleration: Acceleration,
    times: Timing,
    limits: Limits,
    front: Metres,
    v_est: Speed,
    v_mrsp: Speed,
    v_release: Speed,
) -> bool:
    """On the speed dial the intervention speed lies between the permitted speed and the ceiling SBI limit,
    towards any target at a constant deceleration.
    """
    assume(all_of(v_est >= 0, v_release >= 0), "speeds are not negative")
    release = release_speed_for(target, v_release)
    assume(implies(release is not None, target.speed == 0), "the target speed of a stop is zero")
    curves = TargetCurves(target, one_arc(target.location, target.speed, deceleration))
    timing, ceiling = any_timing(times), ceiling_limits(v_mrsp)
    v_p = target_permitted_speed(curves, timing, front, v_est, limits)
    v_sbi = sbi_speed(curves, timing, front, v_est, limits)
    floi = floi_speed(v_sbi, ceiling_limits(target.speed), release, ceiling)
    shown = permitted_speed(Monitoring.TSM, v_mrsp, v_p, target.speed)
    return all_of(at_most(shown, floi), at_most(floi, ceiling.sbi))
