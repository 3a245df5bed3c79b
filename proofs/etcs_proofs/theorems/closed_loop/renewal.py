"""A cycle that commands no emergency brake starts the invariant afresh, whatever went before."""

from collections.abc import Callable
from typing import Any, Final, Literal

from etcs_proofs import all_of, any_of, assume, implies, possible, theorem
from etcs_proofs.theorems.closed_loop.cycle import (
    SIGNS,
    Cycle,
    Delays,
    Stop,
    assume_clear_of_reduction,
    assume_clear_of_stop,
    assume_measured,
    course_from,
    limits_of,
    passes_no_limit,
    timing_of,
    tolerated_speed,
    trip_of,
    v_delta0_of,
)
from etcs_proofs.theorems.closed_loop.invariant import (
    Course,
    Point,
    change_of_speed,
    end_of,
    heeds,
    keeps_to,
    leads_to,
    stays_below,
    within,
)
from etcs_proofs.theorems.position import contains
from etcs_spec.supervision.commands import Commands, emergency_brake_commanded, next_commands, verdict
from etcs_spec.supervision.curves import Arc, Curve
from etcs_spec.supervision.limits import build_up, f41, speed_compensation
from etcs_spec.supervision.plan import speed_at_target
from etcs_spec.supervision.standing import CeilingStanding, TargetStanding, joined
from etcs_spec.supervision.states import Monitoring
from etcs_spec.supervision.targets import Kind, Target
from etcs_spec.units import UNLIMITED, Acceleration, Metres, Speed

POSITION: Final = "the true front end is in the confidence interval"


def _any_curve_through(point: Point, foot: Metres = UNLIMITED) -> Curve:
    """Stands for every EBD through a point: a rule that asks it about that point alone cannot tell."""
    return Curve((Arc(-UNLIMITED, UNLIMITED, point.location, point.speed, 1.0),), foot, -UNLIMITED)


def _v_bec(cycle: Cycle, v_target: Speed) -> Speed:
    timing = timing_of(cycle)
    return build_up(
        cycle.v_est, v_delta0_of(cycle), cycle.a_est, v_target, timing.t_traction, timing.t_berem
    )[0]


@theorem("3.13.10.3.3", "3.13.10.4.10", "3.13.10.5.4", "3.13.10.2.2")
def a_cycle_without_the_brake_passes_no_limit(
    monitoring: Monitoring,
    ceiling: CeilingStanding,
    target: TargetStanding,
    eoa: TargetStanding,
    applied: Commands,
    q_nvemrrls: bool,
    service_brake_usable: bool,
    cut_off_interface: bool,
) -> Any:
    """Whatever was commanded before, so no release of the brake escapes the proof."""
    tabled = joined(eoa, target) if monitoring == Monitoring.TSM and target.to_stop else target
    found = verdict(monitoring, ceiling, () if monitoring == Monitoring.CSM else (tabled,), q_nvemrrls)
    standstill = implies(ceiling.standstill, False)
    commands = next_commands(applied, found, standstill, service_brake_usable, cut_off_interface)
    return any_of(emergency_brake_commanded(commands), passes_no_limit(monitoring, ceiling, target))


@theorem("3.13.9.3.2.10")
def a_course_that_gains_no_speed_ends_within_a_steady_run(course: Course, steady: Point) -> Any:
    """The release speed is calculated for a steady run. Like each lemma here, it assumes nothing."""
    duration = course.t_traction + course.t_berem
    return implies(
        all_of(keeps_to(course.at, course), course.acceleration <= 0, within(course.at, steady)),
        leads_to(course, Point(steady.location + steady.speed * duration, steady.speed)),
    )


@theorem("3.13.9.3.2.10")
def a_slower_course_ends_within_v_bec_and_d_bec(
    course: Course, v_est: Speed, v_delta0: Speed, v_target: Speed
) -> Any:
    """The EVC works with a speed that is at least the true one."""
    v_bec, d_bec = build_up(v_est, v_delta0, course.acceleration, v_target, course.t_traction, course.t_berem)
    return implies(
        all_of(keeps_to(course.at, course), course.at.speed <= v_est + v_delta0),
        leads_to(course, Point(course.at.location + d_bec, v_bec)),
    )


@theorem("3.13.9.3.2.10")
def a_course_is_never_much_faster_than_at_either_end(course: Course, a_est: Acceleration) -> Any:
    """What is tolerated at a speed reduction on top of the measured speed."""
    change = change_of_speed(a_est, course.t_traction, course.t_berem)
    measured = any_of(
        course.acceleration == a_est, all_of(a_est <= course.acceleration, course.acceleration <= 0)
    )
    return implies(
        all_of(keeps_to(course.at, course), measured),
        stays_below(course, min(course.at.speed, end_of(course).speed) + change),
    )


def _use(lemma: Callable[..., Any], *arguments: Any) -> None:
    """Take one case of a theorem that assumes nothing as given."""
    assume(lemma(*arguments), f"the lemma {lemma.__name__}")


@theorem("3.13.9.3.2.1", "3.13.9.3.2.10", "3.13.9.3.2.12", "3.13.9.4.8.2", "3.13.10.4.10", "3.13.10.5.4")
def a_cycle_without_the_brake_leaves_room_to_stop(
    train: Point, cycle: Cycle, delays: Delays, stop: Stop, d_ebd: Metres, v_ebd: Speed
) -> Any:
    """However the train came here, a brake command in the next cycle acts in full under the SvL's EBD."""
    assume_measured(train, cycle, delays)
    assume(contains(cycle.front, train.location), POSITION)
    assume(v_ebd >= 0, SIGNS)
    timing, before, d_trip = timing_of(cycle), stop.last_turn_from, trip_of(cycle, stop)
    compensated = before + speed_compensation(max(f41(before), cycle.v_ura), cycle.q_nvinhsmicperm)
    by_ebi = Point(d_ebd, _v_bec(cycle, 0.0))
    by_trip = Point(d_trip + compensated * (timing.t_traction + timing.t_berem), v_ebd)
    ebd = _any_curve_through(by_ebi)
    assume_clear_of_stop(train, cycle, stop, ebd, _any_curve_through(by_trip, stop.svl))

    course = course_from(train, cycle, delays)
    if cycle.front.max_safe <= limits_of(cycle, Target(Kind.SVL, stop.svl), ebd).ebi:
        aim = by_ebi
        possible(train.speed > 0, "a train run in rear of the EBI limit")
        _use(a_slower_course_ends_within_v_bec_and_d_bec, course, cycle.v_est, v_delta0_of(cycle), 0.0)
    elif cycle.v_release == 0:
        aim = Point(stop.svl, 0.0)
        possible(True, "a train stand beyond the EBI limit")
    else:
        aim = by_trip
        possible(train.speed > 0, "a train run beyond the EBI limit at a release speed")
        _use(a_course_that_gains_no_speed_ends_within_a_steady_run, course, Point(d_trip, compensated))
    return all_of(keeps_to(train, course), leads_to(course, aim))


@theorem("3.13.8.2.3", "3.13.8.3.1", "3.13.9.2.3", "3.13.9.3.2.10", "3.13.9.3.2.12", "3.13.10.4.10")
def a_cycle_without_the_brake_leaves_room_to_slow(
    train: Point,
    cycle: Cycle,
    delays: Delays,
    location: Metres,
    v_target: Speed,
    kind: Literal[Kind.MRSP, Kind.LOA],
    d_ebd: Metres,
) -> Any:
    """The same for a speed reduction, unless the train cannot get faster than is tolerated there anyway."""
    assume_measured(train, cycle, delays)
    assume(contains(cycle.front, train.location), POSITION)
    target = Target(kind, location, v_target)
    aim = Point(d_ebd, _v_bec(cycle, v_target))
    assume(
        implies(aim.location >= location, aim.speed <= speed_at_target(target)),
        "the EBD does not rise beyond its target",
    )
    ebd = _any_curve_through(aim)
    assume_clear_of_reduction(train, cycle, target, ebd)
    course = course_from(train, cycle, delays)
    if cycle.front.max_safe <= limits_of(cycle, target, ebd).ebi:
        _use(a_slower_course_ends_within_v_bec_and_d_bec, course, cycle.v_est, v_delta0_of(cycle), v_target)
    _use(a_course_is_never_much_faster_than_at_either_end, course, cycle.a_est)
    return all_of(keeps_to(train, course), heeds(course, aim, location, tolerated_speed(cycle, v_target)))
