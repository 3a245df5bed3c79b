"""The release speed: its bounds, and the iteration that calculates it. Each curve here has one arc."""

from typing import Literal, NamedTuple

from msgspec import structs

from etcs_proofs import all_of, assume, at_most, finding, implies, theorem
from etcs_proofs.theorems._given import DEFAULT_VALUES, any_timing, case_by_case, one_arc, train_data
from etcs_spec.supervision.brake_model import Braking
from etcs_spec.supervision.ceiling import ceiling_limits, lowest_speed
from etcs_spec.supervision.equipment import BrakeEquipment
from etcs_spec.supervision.limits import TargetCurves, f41, predicted_limits
from etcs_spec.supervision.plan import Plan, Supervised
from etcs_spec.supervision.pre_indication import PreIndication
from etcs_spec.supervision.release_speed import EPSILON, Release, next_release_speed, release_for
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.supervision.targets import Kind, Target
from etcs_spec.supervision.timing import Timing, Timings
from etcs_spec.train.data import BrakePosition
from etcs_spec.units import UNLIMITED, Acceleration, Metres, Seconds, Speed, kmh


class Stop(NamedTuple):
    """An EOA and its SvL, a given or calculated release speed, and an MRSP of three elements."""

    eoa: Metres
    svl: Metres
    d_trip: Metres
    a_expected: Acceleration
    a_safe: Acceleration
    times: Timing
    q_nvinhsmicperm: bool
    v_release: Speed
    v_before: Speed
    element: SpeedStep
    following: SpeedStep


def _curves(kind: Kind, location: Metres, deceleration: Acceleration) -> TargetCurves:
    return TargetCurves(Target(kind, location), one_arc(location, 0.0, deceleration))


def _mrsp(stop: Stop) -> tuple[SpeedStep, ...]:
    assume(stop.element.start <= stop.following.start, "the MRSP is in order")
    assume(
        all_of(stop.v_before > 0, stop.element.speed > 0, stop.following.speed > 0), "the MRSP is not zero"
    )
    return SpeedStep(-UNLIMITED, stop.v_before), stop.element, stop.following


def _release(stop: Stop) -> Release:
    assume(stop.v_release > 0, "there is a release speed")
    values = structs.replace(DEFAULT_VALUES, q_nvinhsmicperm=stop.q_nvinhsmicperm)
    braking = Braking(train_data(BrakePosition.PASSENGER_P, 400.0, 100.0), BrakeEquipment(), values)
    timings = Timings(any_timing(stop.times), stop.times)
    ends = _curves(Kind.EOA, stop.eoa, stop.a_expected), _curves(Kind.SVL, stop.svl, stop.a_safe)
    targets = tuple(
        Supervised(each.target, each, ceiling_limits(0.0), PreIndication(0.0, 0.0), 0.0) for each in ends
    )
    plan = Plan(braking, timings, _mrsp(stop), targets, UNLIMITED)
    return release_for(plan, timings, stop.v_release, stop.d_trip, 0.0)


@theorem("3.13.9.4.6", "3.13.9.4.9")
def release_speed_within_mrsp(stop: Stop) -> bool:
    """The release speed is within the MRSP from where its monitoring starts up to the trip location, although
    lowering it moves that start.
    """
    release = _release(stop)
    return all_of(
        at_most(release.speed, stop.v_release),
        at_most(release.speed, lowest_speed(_mrsp(stop), release.sbi1, stop.d_trip)),
        at_most(release.speed, lowest_speed(_mrsp(stop), release.sbi2, stop.d_trip)),
    )


@finding("3.13.9.4.9")
def release_speed_within_v_mrsp(stop: Stop, min_front: Metres, max_front: Metres) -> bool:
    """The area of 3.13.9.4.9 leaves out a lower element that the min safe front end is still in, and release
    speed monitoring has no other ceiling. We supervise the lower of V_MRSP and the release speed.
    """
    release = _release(stop)
    assume(all_of(min_front <= max_front, max_front <= stop.eoa), "the train is in rear of the EOA")
    assume(all_of(stop.eoa <= stop.svl, stop.eoa <= stop.d_trip), "the EOA comes first")
    assume(max_front > release.sbi2, "release speed monitoring has started")
    return at_most(release.speed, lowest_speed(_mrsp(stop), min_front, max_front))


class Overrun(NamedTuple):
    """What a release speed is calculated from. The trip location is at zero."""

    svl: Metres
    a_safe: Acceleration
    t_be: Seconds
    v_ura: Speed
    q_nvinhsmicperm: Literal[False, True]


def _ebd_and_times(overrun: Overrun) -> tuple[TargetCurves, Timing]:
    assume(overrun.t_be >= 0, "times are not negative")
    idle = dict.fromkeys(Timing.__struct_fields__, 0.0)
    times = Timing(**idle | {"t_be": overrun.t_be, "t_berem": overrun.t_be})
    return _curves(Kind.SVL, overrun.svl, overrun.a_safe), times


def _turn(overrun: Overrun, speed: Speed) -> Speed:
    return next_release_speed(speed, *_ebd_and_times(overrun), 0.0, overrun.v_ura, overrun.q_nvinhsmicperm)


@theorem("3.13.9.4.8.1", "3.13.9.4.8.2")
def settled_release_speed_stops_in_time(overrun: Overrun, speed: Speed) -> bool:
    """A speed that one more turn of the iteration would not lower has its EBI limit at or beyond the trip
    location: tripped at that speed, the train stops by the SvL.
    """
    assume(speed > 0, "there is a release speed")
    assume(speed <= _turn(overrun, speed), "one more turn would not lower the speed")
    return at_most(0.0, predicted_limits(*_ebd_and_times(overrun), speed, overrun.q_nvinhsmicperm).ebi)


@theorem("3.13.9.4.8.2")
def release_iteration_brackets_a_settled_speed(overrun: Overrun, lower: Speed, higher: Speed) -> bool:
    """A higher speed never gives a higher next one. So the lower of any two successive values is settled,
    halving from it is safe, and a result of the iteration is at most epsilon above a settled speed.
    """
    assume(all_of(lower >= 0, lower <= higher), "the first speed is the lower, and not negative")
    case_by_case(*(each for v in (lower, higher) for each in (v < kmh(30), f41(v) < overrun.v_ura)))
    return at_most(_turn(overrun, higher), _turn(overrun, lower))


def _usual(overrun: Overrun) -> Overrun:
    assume(
        all_of(overrun.svl <= 500, overrun.a_safe >= 0.5, overrun.a_safe <= 1.5, overrun.v_ura == 0),
        "the brakes and the distance to the SvL are usual ones",
    )
    assume(all_of(overrun.t_be >= 1, overrun.t_be <= 10), "the build-up time is a usual one")
    return overrun


@finding("3.13.9.4.8.2")
def release_iteration_ends(overrun: Overrun) -> bool:
    """The iteration can come back to where it began without meeting its end condition, and then never ends.
    We halve the interval instead.
    """
    first = _turn(_usual(overrun), 0.0)
    return implies(first > 10 * EPSILON, _turn(overrun, first) > 0)


@finding("3.13.9.4.8.2")
def ended_release_iteration_is_settled(overrun: Overrun) -> bool:
    """Where the iteration ends on its higher value, the EBI limit for the result lies in rear of the trip
    location. We keep the printed result, which is at most epsilon too high.
    """
    result = _turn(_usual(overrun), 0.0)
    assume(all_of(result > EPSILON / 2, result <= EPSILON), "the first turn meets the end condition")
    return at_most(0.0, predicted_limits(*_ebd_and_times(overrun), result, overrun.q_nvinhsmicperm).ebi)
