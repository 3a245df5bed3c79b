"""The whole loop in one statement, for one train on one line. Each counterexample here is a true overrun."""

from collections.abc import Callable
from typing import Any, Final

from msgspec import Struct

from etcs_proofs import all_of, assume, at_most, finding, implies, needs, theorem
from etcs_proofs.theorems._given import DEFAULT_VALUES, one_arc
from etcs_proofs.theorems.closed_loop import cycle as assumed
from etcs_proofs.theorems.closed_loop.cycle import (
    Cycle,
    Delays,
    Stop,
    assume_clear_of_reduction,
    assume_clear_of_stop,
    assume_measured,
    limits_of,
)
from etcs_proofs.theorems.closed_loop.invariant import Point, coasting, moved
from etcs_proofs.theorems.closed_loop.motion import BRAKES, BUILD_UP
from etcs_proofs.theorems.position import LINKING, ODOMETER, Reading, Reference, interval_at, placed, true_run
from etcs_spec.position.confidence import Interval
from etcs_spec.supervision.ceiling import ceiling_limits, dv_ebi
from etcs_spec.supervision.curves import arc_location
from etcs_spec.supervision.equipment import BrakeEquipment
from etcs_spec.supervision.feedback import AT_REST
from etcs_spec.supervision.limits import TargetCurves, f41
from etcs_spec.supervision.plan import speed_at_target
from etcs_spec.supervision.pre_indication import pre_indication
from etcs_spec.supervision.states import Monitoring
from etcs_spec.supervision.targets import Kind, Target
from etcs_spec.supervision.timing import timing
from etcs_spec.track.profile import Segment
from etcs_spec.units import SPEED_RESOLUTION, UNLIMITED, Acceleration, Metres, Seconds, Speed, kmh
from etcs_spec.vocabulary import Level

A_SAFE: Final = 0.5
T_BE: Final = 5.0
T_TRACTION: Final = 1.0
CYCLE: Final = 0.25
LINE_SPEED: Final = kmh(160)
GROUP: Final = 2000.0
"""Where the LRBG is. The group before it is at zero."""
EOA: Final = 3000.0
SVL: Final = 3300.0
ACCURACY: Final = 1.0
DETECTION_ERROR: Final = 5.0
V_URA: Final = kmh(2)
DRIFT: Final = 0.05

RANGES: Final = "the values are in the ranges of the reference train"


class Measured(Struct, frozen=True):
    """What the EVC has in the last cycle without an emergency brake command."""

    to_group: Metres
    from_group: Metres
    linked: bool
    v_est: Speed
    a_est: Acceleration
    q_nvinhsmicperm: bool


class Truth(Struct, frozen=True):
    """How the train is in that cycle, and what it does after it."""

    front: Metres
    speed: Speed
    surges: bool
    """Whether the driver adds 0.5 m/s² to A_est1, for as long as there is traction."""
    takes_all_of_t_be: bool
    """Whether the brake needs all of T_be from the command, or leaves time for a cycle."""
    brakes_weakly: bool
    """Whether the brake gives nine tenths of A_safe."""


def _between(low: float, value: float, high: float) -> Any:
    return all_of(low <= value, value <= high)


def _reading(nominal: Metres, true: Metres) -> Reading:
    return Reading(nominal, nominal * (1 - DRIFT), nominal * (1 + DRIFT), true)


def _position(measured: Measured, front: Metres) -> tuple[Metres, Interval]:
    """The LRBG and the confidence interval, from the odometer alone."""
    first = Reference(0.0, ACCURACY, DETECTION_ERROR, _reading(0.0, 0.0))
    group = Reference(GROUP, ACCURACY, DETECTION_ERROR, _reading(measured.to_group, GROUP))
    now = _reading(measured.to_group + measured.from_group, front)
    true_run(first.reading, group.reading, 1)
    true_run(group.reading, now, 1)
    assume(measured.linked, LINKING)
    lrbg = placed(first, group, measured.linked, 1)
    return lrbg.location, interval_at(lrbg, now, 1, 0.0)


def _standstill(
    train: Point, pulling: Acceleration, a_est: Acceleration, delays: Delays, deceleration: Acceleration
) -> Metres:
    """Where the train stops, if the next cycle commands the brake."""
    pulled = moved(train, pulling, T_TRACTION)
    braking = moved(pulled, coasting(a_est), delays.cycle + delays.build_up - T_TRACTION)
    return braking.location + braking.speed**2 / (2 * deceleration)


@theorem("3.6.4.3", "3.13.8.1.3", "3.13.9.3.2.10", "3.13.9.3.2.12", "3.13.10.4.10")
def the_reference_train_stops_at_or_before_the_svl(measured: Measured, truth: Truth) -> Any:
    """From the odometer to standstill in closed form: a check on how the steps of the invariant compose."""
    in_range = all_of(
        _between(1500, measured.to_group, 2500),
        _between(0, measured.from_group, 1500),
        _between(GROUP, truth.front, SVL),
        _between(kmh(20), measured.v_est, LINE_SPEED),
        _between(measured.v_est, truth.speed, measured.v_est + kmh(5)),
        _between(-1, measured.a_est, 1),
    )
    assume(in_range, RANGES)
    assume(not truth.surges, BUILD_UP)
    assume(not truth.brakes_weakly, BRAKES)
    lrbg, front = _position(measured, truth.front)
    speeds = measured.v_est, V_URA, measured.a_est, LINE_SPEED, 0.0
    cycle = Cycle(Monitoring.TSM, front, *speeds, measured.q_nvinhsmicperm, T_BE, T_TRACTION)
    delays = Delays(CYCLE, T_BE if truth.takes_all_of_t_be else T_BE - CYCLE)
    train, ebd = Point(truth.front, truth.speed), one_arc(SVL, 0.0, A_SAFE)
    assume_measured(train, cycle, delays)
    stop = Stop(EOA, SVL, Level.L2, 0.0, lrbg, ACCURACY, 0.0)
    assume_clear_of_stop(train, cycle, stop, ebd, ebd)
    pulling = measured.a_est + 0.5 if truth.surges else measured.a_est
    deceleration = 0.9 * A_SAFE if truth.brakes_weakly else A_SAFE
    return at_most(_standstill(train, pulling, measured.a_est, delays, deceleration), SVL)


@theorem("3.13.8.1.3", "3.13.9.4.8.2", "3.13.10.2.6", "3.13.10.5.4")
def the_released_reference_train_stops_at_or_before_the_svl(
    front: Metres, v_est: Speed, accelerates: bool, v_release: Speed, last_turn_from: Speed
) -> Any:
    """The same in release speed monitoring, for a train at its max safe front end that the trip stops."""
    assume(all_of(_between(kmh(20), v_est, kmh(60)), _between(EOA, front, SVL), v_release <= kmh(60)), RANGES)
    train, a_est = Point(front, v_est + V_URA), 0.5 if accelerates else 0.0
    interval = Interval(front - 120, front - 60, front)
    cycle = Cycle(
        Monitoring.RSM, interval, v_est, V_URA, a_est, LINE_SPEED, v_release, False, T_BE, T_TRACTION
    )
    delays, ebd = Delays(CYCLE, T_BE - CYCLE), one_arc(SVL, 0.0, A_SAFE)
    assume_measured(train, cycle, delays)
    assume_clear_of_stop(
        train, cycle, Stop(EOA, SVL, Level.L2, 0.0, GROUP, ACCURACY, last_turn_from), ebd, ebd
    )
    return at_most(_standstill(train, a_est, a_est, delays, A_SAFE), SVL)


def _overruns(statement: Callable[..., Any], *cases: tuple[str, str, str]) -> None:
    for assumption, cause, why in cases:
        needs(statement, assumption, name=f"{cause}_overruns_the_svl", why=why)


_overruns(
    the_reference_train_stops_at_or_before_the_svl,
    (BRAKES, "a_weak_brake", "The EVC has nothing stronger than the emergency brake."),
    (ODOMETER, "an_odometer_out_of_bounds", "The train can then be ahead of its max safe front end."),
    (LINKING, "relocation_without_linking", "The odometer's error up to the LRBG moves the stored SvL."),
    (assumed.SPEED, "a_speed_under_read_past_v_ura", "V_bec is then too low, and the EBI limit too late."),
    (assumed.COMPENSATED, "an_inhibited_compensation", "A national value takes V_ura out of the EBI limit."),
    (assumed.DELAY, "the_delay_of_a_cycle", "The SRS has no cycle: its EBI limit leaves no time for one."),
    (BUILD_UP, "more_traction_during_build_up", "The EBI limit counts on the measured acceleration."),
    (assumed.CLEAR, "an_authority_shortened_too_late", "Beyond the EBI limit, any command is too late."),
)
_overruns(
    the_released_reference_train_stops_at_or_before_the_svl,
    (assumed.CALCULATED, "a_given_release_speed", "A fixed or national value is not held against the SvL."),
    (assumed.TOLERANCE, "the_tolerance_of_the_iteration", "It may end up to 1 km/h above the safe speed."),
    (assumed.NO_GAIN, "gaining_speed_under_the_release_speed", "The release speed is for a steady run."),
)


def _exactly_at(train: Point, a_est: Acceleration, t_traction: Seconds) -> Cycle:
    """A cycle of an EVC whose measurements are exact."""
    front = Interval(train.location, train.location, train.location)
    return Cycle(Monitoring.TSM, front, train.speed, 0.0, a_est, LINE_SPEED, 0.0, False, T_BE, t_traction)


@theorem("3.13.9.3.2.10", "3.13.9.3.2.12")
def the_reference_train_halts_at_or_before_the_svl(train: Point, a_est: Acceleration) -> Any:
    """The same for the last metres, where the train stands before T_traction is over."""
    in_range = all_of(_between(-1, a_est, -0.5), _between(kmh(1), train.speed, -a_est * T_TRACTION))
    assume(in_range, RANGES)
    cycle, ebd = _exactly_at(train, a_est, T_TRACTION), one_arc(SVL, 0.0, A_SAFE)
    assume_clear_of_stop(train, cycle, Stop(SVL, SVL, Level.L2, 0.0, GROUP, ACCURACY, 0.0), ebd, ebd)
    return at_most(moved(train, a_est, -train.speed / a_est).location, SVL)


needs(
    the_reference_train_halts_at_or_before_the_svl,
    assumed.HALTING,
    name="halting_within_t_traction_overruns_the_svl",
    why="D_bec lets the train run backwards for the rest of T_traction, and is up to A * T² / 8 too short.",
)


def _speed_at_reduction(
    train: Point, a_est: Acceleration, t_traction: Seconds, a_safe: Acceleration, v_target: Speed
) -> Speed:
    """How fast a train is that passes a target at zero within half a second of a cycle without the brake."""
    target, cycle = Target(Kind.MRSP, 0.0, v_target), _exactly_at(train, a_est, t_traction)
    assume(all_of(_between(-1, a_est, 1), _between(0.5, t_traction, T_BE)), RANGES)
    assume_measured(train, cycle, Delays(CYCLE, T_BE - CYCLE))
    foot = arc_location(target.location, speed_at_target(target), a_safe, v_target)
    assume_clear_of_reduction(train, cycle, target, one_arc(foot, v_target, a_safe))
    later = moved(train, a_est, 0.5)
    assume(all_of(train.location < 0, later.location >= 0), "the train passes the target")
    return later.speed


@finding("3.13.8.3.1", "3.13.10.4.10")
def a_speed_reduction_is_passed_within_dv_ebi(train: Point, a_est: Acceleration) -> Any:
    """Table 8 brakes only above V_target + dV_ebi, so a train just under it gains speed past the target."""
    v_target = kmh(80)
    return at_most(
        _speed_at_reduction(train, a_est, T_TRACTION, A_SAFE, v_target),
        v_target + dv_ebi(v_target) + SPEED_RESOLUTION,
    )


@finding("3.13.9.3.2.8", "3.13.9.3.2.12")
def a_slowing_train_passes_a_speed_reduction_within_dv_ebi(
    train: Point, a_est: Acceleration, t_traction: Seconds
) -> Any:
    """With a low A_safe, the EBI limit counts on speed that the train loses only beyond the target."""
    assume(a_est <= -0.1, "the train slows")
    v_target = kmh(80)
    return at_most(
        _speed_at_reduction(train, a_est, t_traction, 0.3, v_target),
        v_target + dv_ebi(v_target) + SPEED_RESOLUTION,
    )


@theorem("3.13.9.5.3", "3.13.9.5.5", "3.13.9.3.2.12")
def ceiling_speed_monitoring_ends_in_rear_of_the_ebi_limit(
    v_mrsp: Speed, train: Point, v_ura: Speed, a_est: Acceleration, a_safe: Acceleration
) -> Any:
    """No target is supervised before its pre-indication. For the reference train, that is soon enough."""
    assume(v_mrsp >= kmh(40), "the MRSP is at least 40 km/h")
    assume(a_safe >= A_SAFE, "A_safe is at least 0.5 m/s²")
    assume(
        all_of(_between(0, a_est, 0.4), _between(0, v_ura, f41(v_mrsp)), a_safe >= 0.2, v_mrsp >= kmh(5)),
        RANGES,
    )
    assume(
        _between(v_mrsp, train.speed, ceiling_limits(v_mrsp).ebi), "the ceiling commands no emergency brake"
    )
    equipment = BrakeEquipment(traction_cut_off_s=T_TRACTION, traction_cut_off_interface=False)
    target, ebd = Target(Kind.SVL, 0.0), one_arc(0.0, 0.0, a_safe)
    times, elements = (
        timing(T_BE, 0.0, equipment, DEFAULT_VALUES, AT_REST),
        (Segment(-UNLIMITED, UNLIMITED, v_mrsp),),
    )
    begins = pre_indication(TargetCurves(target, ebd), elements, times, False).location
    front = Interval(train.location, train.location, train.location)
    cycle = Cycle(Monitoring.CSM, front, train.speed, v_ura, a_est, v_mrsp, 0.0, False, T_BE, T_TRACTION)
    return implies(train.location <= begins, at_most(train.location, limits_of(cycle, target, ebd).ebi))


needs(
    ceiling_speed_monitoring_ends_in_rear_of_the_ebi_limit,
    "A_safe is at least 0.5 m/s²",
    name="weak_brakes_pass_the_ebi_limit_before_the_pre_indication",
    why="The pre-indication is for a steady V_MRSP, but the ceiling lets the train run dV_ebi faster.",
)
needs(
    ceiling_speed_monitoring_ends_in_rear_of_the_ebi_limit,
    "the MRSP is at least 40 km/h",
    name="a_slow_train_passes_the_ebi_limit_before_the_pre_indication",
    why="The times in rear of the EBI limit are turned into distances at V_MRSP, which dV_ebi can double.",
)
