"""One cycle of the EVC, made of its rules as `SpeedMonitor.step` joins them, and what is assumed of it."""

from typing import Any, Final

from msgspec import Struct

from etcs_proofs import all_of, any_of, assume, implies
from etcs_proofs.theorems.closed_loop.invariant import (
    SO_FAR,
    Course,
    Point,
    change_of_speed,
)
from etcs_spec.modes.overrun import antenna_past, front_past
from etcs_spec.position.confidence import Interval
from etcs_spec.supervision.ceiling import ceiling_limits, dv_ebi
from etcs_spec.supervision.curves import Curve
from etcs_spec.supervision.limits import (
    Limits,
    TargetCurves,
    f41,
    limits_at,
    speed_compensation,
)
from etcs_spec.supervision.release_speed import EPSILON, next_release_speed, trip_location
from etcs_spec.supervision.standing import (
    CeilingStanding,
    TargetStanding,
    ceiling_standing,
    front_for,
    release_standing,
    target_standing,
)
from etcs_spec.supervision.states import Monitoring
from etcs_spec.supervision.targets import Kind, Target, release_speed_for, still_supervised
from etcs_spec.supervision.timing import Timing, remaining_time
from etcs_spec.units import SPEED_RESOLUTION, UNLIMITED, Acceleration, Metres, Seconds, Speed, exceeds
from etcs_spec.vocabulary import Level

SIGNS: Final = "speeds, times and the antenna's distance are not negative"
SPEED: Final = "the true speed is at most the estimated one plus V_ura"
COMPENSATED: Final = "Q_NVINHSMICPERM leaves the speed compensation on, or the speed is not under-read"
DELAY: Final = "T_be covers one cycle as well as the true build-up time"
CLEAR: Final = "the cycle commands no emergency brake: the target has not come up inside the braking distance"
PRE_INDICATION: Final = "ceiling speed monitoring ends in rear of the EBI limit"
HALTING: Final = "a train that A_est1 stops within T_traction is V * T_traction / 2 in rear of the EBI limit"
CALCULATED: Final = "the release speed is calculated on-board, or there is none"
TOLERANCE: Final = "the iteration's last turn did not raise the release speed, or V_ura is 1 km/h under f41"
NO_GAIN: Final = "beyond the EBI limit, a train at or under the release speed gains no speed"
RESOLUTION: Final = "a speed that does not exceed the release speed is at most that, and standstill is true"


class Cycle(Struct, frozen=True):
    """What the EVC knows in one cycle."""

    monitoring: Monitoring
    front: Interval
    v_est: Speed
    v_ura: Speed
    a_est: Acceleration
    v_mrsp: Speed
    v_release: Speed
    q_nvinhsmicperm: bool
    t_be: Seconds
    t_traction: Seconds


class Delays(Struct, frozen=True):
    """The true times."""

    cycle: Seconds
    """From the measurements of one cycle to the commands of the next."""
    build_up: Seconds
    """From the command to the full emergency brake, in the step model of 3.13.2.2.3.2."""


class Stop(Struct, frozen=True):
    """An EOA with its SvL, and what the release speed is calculated from."""

    eoa: Metres
    svl: Metres
    level: Level
    antenna: Metres
    lrbg: Metres
    q_locacc: Metres
    last_turn_from: Speed
    """The speed that went into the last turn of the iteration."""


def passes_no_limit(monitoring: Monitoring, ceiling: CeilingStanding, target: TargetStanding) -> Any:
    """The train is at no EBI limit of this type of monitoring."""
    too_fast = any_of(
        all_of(target.to_stop, target.release), all_of(implies(target.to_stop, False), target.target_ebi)
    )
    passed = any_of(
        all_of(monitoring != Monitoring.RSM, ceiling.mrsp_ebi),
        all_of(monitoring == Monitoring.TSM, too_fast, target.ebi),
        all_of(monitoring == Monitoring.RSM, target.release),
    )
    return implies(passed, False)


def timing_of(cycle: Cycle) -> Timing:
    """The times that the EBI limit is made of. The others move only the limits in rear of it."""
    t_berem = remaining_time(cycle.t_be, cycle.t_traction)
    others = dict.fromkeys(("t_bs", "t_bs1", "t_bs2", "t_warning", "t_driver", "t_indication"), 0.0)
    return Timing(t_be=cycle.t_be, t_traction=cycle.t_traction, t_berem=t_berem, **others)


def v_delta0_of(cycle: Cycle) -> Speed:
    """What the EVC adds to the estimated speed."""
    return speed_compensation(cycle.v_ura, cycle.q_nvinhsmicperm)


def course_from(train: Point, cycle: Cycle, delays: Delays) -> Course:
    """The course that starts in a cycle. It slows no more than to stand at the end of T_traction."""
    timing, acceleration = timing_of(cycle), cycle.a_est
    if train.speed + acceleration * timing.t_traction < 0:
        acceleration = -train.speed / timing.t_traction
    return Course(train, acceleration, timing.t_traction, timing.t_berem, delays.cycle + delays.build_up)


def assume_measured(train: Point, cycle: Cycle, delays: Delays) -> None:
    """What the EVC knows of speed and time is true enough."""
    signed = train.speed, cycle.v_est, cycle.v_ura, cycle.v_mrsp, cycle.v_release, cycle.t_traction
    assume(all_of(*(value >= 0 for value in (*signed, delays.cycle, delays.build_up))), SIGNS)
    assume(train.speed <= cycle.v_est + cycle.v_ura, SPEED)
    assume(implies(cycle.q_nvinhsmicperm, train.speed <= cycle.v_est), COMPENSATED)
    assume(delays.cycle + delays.build_up <= cycle.t_be, DELAY)


def limits_of(cycle: Cycle, target: Target, ebd: Curve) -> Limits:
    """The limits of a target in this cycle."""
    curves = TargetCurves(target, ebd)
    return limits_at(curves, timing_of(cycle), cycle.v_est, v_delta0_of(cycle), cycle.a_est)


def _assume_clear(train: Point, cycle: Cycle, target: Target, limits: Limits, supervised: Any) -> None:
    """The train is held against one target as `SpeedMonitor.step` does, and is at no limit."""
    front = front_for(target.kind, cycle.front.estimated, cycle.front.max_safe)
    ceiling = ceiling_standing(cycle.v_est, cycle.v_est == 0, ceiling_limits(cycle.v_mrsp))
    at_target, v_release = ceiling_limits(target.speed), release_speed_for(target, cycle.v_release)
    standing = target_standing(cycle.v_est, front, limits, at_target, v_release, UNLIMITED)
    if cycle.monitoring == Monitoring.RSM:
        standing = release_standing(cycle.v_est, cycle.v_release)
    elif not supervised:
        standing = TargetStanding()
    assume(passes_no_limit(cycle.monitoring, ceiling, standing), CLEAR)

    in_rear = cycle.front.max_safe <= limits.ebi
    assume(implies(all_of(cycle.monitoring == Monitoring.CSM, supervised), in_rear), PRE_INDICATION)
    halts = train.speed + cycle.a_est * cycle.t_traction < 0
    has_room = cycle.front.max_safe + train.speed * cycle.t_traction / 2 <= limits.ebi
    assume(implies(all_of(halts, in_rear), has_room), HALTING)


def trip_of(cycle: Cycle, stop: Stop) -> Metres:
    """d_tripEoA in this cycle."""
    width = cycle.front.max_safe - cycle.front.min_safe
    return trip_location(stop.eoa, stop.lrbg, stop.q_locacc, width, stop.antenna, stop.level)


def _assume_released(train: Point, cycle: Cycle, stop: Stop, ebd: Curve) -> None:
    """What is needed beyond the EBI limit, where only the release speed and the trip hold the train."""
    v_release, before, min_front = cycle.v_release, stop.last_turn_from, cycle.front.min_safe
    assume(all_of(before >= 0, stop.antenna >= 0), SIGNS)
    assume(cycle.a_est <= 0, NO_GAIN)
    resolved = all_of(cycle.v_est <= v_release, implies(cycle.v_est == 0, train.speed == 0))
    assume(any_of(exceeds(cycle.v_est, v_release), resolved), RESOLUTION)
    if v_release == 0:
        assume(train.location <= stop.svl, SO_FAR)
        return
    in_level_1 = stop.level == Level.L1
    tripped = any_of(
        all_of(in_level_1, antenna_past(min_front, stop.antenna, stop.eoa)),
        all_of(stop.level != Level.L1, front_past(min_front, stop.eoa)),
    )
    assume(implies(tripped, False), CLEAR)
    curves, d_trip = TargetCurves(Target(Kind.SVL, stop.svl), ebd), trip_of(cycle, stop)
    result = next_release_speed(before, curves, timing_of(cycle), d_trip, cycle.v_ura, cycle.q_nvinhsmicperm)
    assume(all_of(v_release <= result, v_release <= before + EPSILON), CALCULATED)
    has_room = all_of(implies(cycle.q_nvinhsmicperm, False), cycle.v_ura + EPSILON <= f41(before))
    assume(any_of(v_release <= before, has_room), TOLERANCE)


def assume_clear_of_stop(train: Point, cycle: Cycle, stop: Stop, ebd: Curve, ebd_at_trip: Curve) -> None:
    """The cycle commands no emergency brake for a stop. The two curves are the EBD of its SvL."""
    target = Target(Kind.SVL, stop.svl)
    limits = limits_of(cycle, target, ebd)
    _assume_clear(train, cycle, target, limits, supervised=True)
    if cycle.front.max_safe > limits.ebi:
        _assume_released(train, cycle, stop, ebd_at_trip)


def assume_clear_of_reduction(train: Point, cycle: Cycle, target: Target, ebd: Curve) -> None:
    """The cycle commands no emergency brake for a speed decrease or an LOA."""
    assume(target.speed > 0, "the target speed is above zero")
    supervised = still_supervised(target, cycle.front.max_safe)
    _assume_clear(train, cycle, target, limits_of(cycle, target, ebd), supervised)
    assume(any_of(supervised, cycle.v_mrsp <= target.speed), "V_MRSP takes over from a target that is passed")
    assume(
        implies(cycle.monitoring == Monitoring.RSM, cycle.v_release <= target.speed),
        "the release speed that is supervised is at most the target speed",
    )


def tolerated_speed(cycle: Cycle, v_target: Speed) -> Speed:
    """V_target + dV_ebi + V_ura, and the change of speed during the build-up."""
    timing = timing_of(cycle)
    change = change_of_speed(cycle.a_est, timing.t_traction, timing.t_berem)
    return v_target + dv_ebi(v_target) + SPEED_RESOLUTION + cycle.v_ura + change
