"""The release speed, and where its monitoring starts."""

from typing import Final

from msgspec import Struct

from etcs_spec.authority.authority import Authority
from etcs_spec.notation import reading, rule
from etcs_spec.supervision.ceiling import lowest_speed
from etcs_spec.supervision.curves import speed_at
from etcs_spec.supervision.limits import TargetCurves, f41, floi_is_sbi1, predicted_limits, speed_compensation
from etcs_spec.supervision.plan import Plan, timing_for
from etcs_spec.supervision.targets import Kind
from etcs_spec.supervision.timing import Timing, Timings
from etcs_spec.track.national_values import NationalValues
from etcs_spec.units import UNLIMITED, Metres, Speed, kmh
from etcs_spec.vocabulary import Level

EPSILON: Final = kmh(1)
_MOST_ITERATIONS: Final = 100
_HALVINGS: Final = 14


class Release(Struct, frozen=True):
    """A release speed, zero for none, with its SBI1 and SBI2 limits. Its monitoring starts at the nearer."""

    speed: Speed
    sbi1: Metres
    sbi2: Metres


NO_RELEASE: Final = Release(0.0, UNLIMITED, UNLIMITED)


@rule("3.13.9.4.3", "3.13.9.4.4", "3.13.2.3.7.8")
def given_release_speed(stop: Authority, values: NationalValues) -> Speed | None:
    """The release speed from trackside or the national one; zero for none, None if it is to be calculated."""
    return values.v_nvrel if stop.national_release_speed else stop.release_speed


@rule("3.13.9.4.8.2")
def trip_location(
    eoa: Metres, reference: Metres, q_locacc: Metres, confidence: Metres, antenna: Metres, level: Level
) -> Metres:
    """d_tripEoA: how far the front end may be when the train is tripped for passing the EOA.

    `reference` is the location of the reference balise group, `confidence` the width of the confidence
    interval and `antenna` the distance from the antenna to the front end.
    """
    predicted = 2 * q_locacc + 10 + 0.1 * max(eoa - reference, 0.0)
    return eoa + (antenna if level == Level.L1 else 0.0) + max(predicted, confidence)


@rule("3.13.9.4.8.1", "3.13.9.4.8.2")
def next_release_speed(
    v_release: Speed,
    curves: TargetCurves,
    timing: Timing,
    d_trip: Metres,
    v_ura: Speed,
    q_nvinhsmicperm: bool,
) -> Speed:
    """One turn of the iteration: the speed on the EBD once the brake has built up after a trip."""
    v_delta0 = speed_compensation(max(f41(v_release), v_ura), q_nvinhsmicperm)
    braking_from = d_trip + (v_release + v_delta0) * (timing.t_traction + timing.t_berem)
    if braking_from >= curves.curve.foot:
        return curves.target.speed
    return max(speed_at(curves.curve, braking_from) - v_delta0, curves.target.speed)


reading(
    "3.13.9.4.8.2",
    problem="The iteration can swing between two values for ever, as with 50 m to go, 0.7 m/s² and 7 s.",
    choice=(
        "If it stops closing in, or has not ended after 100 turns, the interval between the two values is"
        " halved until it is negligible, and its lower end is the release speed."
    ),
    why="One more turn would not lower that value: from it, the train stops in time.",
)
reading(
    "3.13.9.4.8.2",
    problem="If the iteration ends on its higher value, that is up to 1 km/h too high to stop in time.",
    choice="The result stands as printed.",
    why="Epsilon is the tolerance that the clause itself sets.",
)


@rule("3.13.9.4.8.2")
def iterated_release_speed(
    curves: TargetCurves, timing: Timing, d_trip: Metres, v_ura: Speed, q_nvinhsmicperm: bool
) -> Speed:
    """The speed at which the EBI limit of one target lies at the trip location."""
    speed, gap = curves.target.speed, UNLIMITED
    for _ in range(_MOST_ITERATIONS):
        before, speed = speed, next_release_speed(speed, curves, timing, d_trip, v_ura, q_nvinhsmicperm)
        if abs(speed - before) <= EPSILON:
            return speed
        if abs(speed - before) >= gap:
            break
        gap = abs(speed - before)
    safe, unsafe = min(before, speed), max(before, speed)
    for _ in range(_HALVINGS):
        middle = (safe + unsafe) / 2
        if middle <= next_release_speed(middle, curves, timing, d_trip, v_ura, q_nvinhsmicperm):
            safe = middle
        else:
            unsafe = middle
    return safe


@rule("3.13.9.4.8")
def calculated_release_speed(
    plan: Plan, timings: Timings, svl: Metres, d_trip: Metres, v_ura: Speed
) -> Speed:
    """The lowest that the SvL gives, or any target between the trip location and the SvL."""
    inhibited = plan.braking.values.q_nvinhsmicperm
    return min(
        iterated_release_speed(each.curves, timing_for(timings, each.target), d_trip, v_ura, inhibited)
        for each in plan.targets
        if each.target.kind == Kind.SVL
        or (each.target.kind != Kind.EOA and d_trip <= each.target.location <= svl)
    )


@rule("3.13.9.4.6", "3.13.9.4.7")
def release_limits(
    speed: Speed, eoa: TargetCurves, svl: TargetCurves, timing: Timing, q_nvinhsmicperm: bool
) -> Release:
    """The service brake intervention limits for a release speed."""
    if speed <= 0:
        return NO_RELEASE
    return Release(
        speed,
        predicted_limits(eoa, timing, speed, q_nvinhsmicperm).sbi,
        predicted_limits(svl, timing, speed, q_nvinhsmicperm).sbi,
    )


@rule("3.13.9.4.6", "3.13.9.4.7")
def monitoring_start(release: Release, front: Metres, max_front: Metres) -> tuple[Metres, Metres]:
    """Where release speed monitoring starts, and the front end that is held against that location."""
    if floi_is_sbi1(release.sbi1, release.sbi2, front, max_front):
        return release.sbi1, front
    return release.sbi2, max_front


reading(
    "3.13.9.4.9",
    problem="Which of SBI1 and SBI2 is the presumed start changes with the confidence interval.",
    choice="The area starts at the earlier of the two.",
    why="It is the larger area, and the release speed does not change as the train runs.",
)


@rule("3.13.9.4.9")
def release_for(plan: Plan, timings: Timings, given: Speed | None, d_trip: Metres, v_ura: Speed) -> Release:
    """The release speed in force: the given or calculated one, or the MRSP near the EOA if that is lower."""
    eoa, svl = plan.find(Kind.EOA), plan.find(Kind.SVL)
    if eoa is None or svl is None:
        return NO_RELEASE
    inhibited = plan.braking.values.q_nvinhsmicperm
    if given is None:
        given = calculated_release_speed(plan, timings, svl.target.location, d_trip, v_ura)
    presumed = release_limits(given, eoa.curves, svl.curves, timings.to_stop, inhibited)
    lowest = lowest_speed(plan.mrsp, min(presumed.sbi1, presumed.sbi2), d_trip)
    if given <= lowest:
        return presumed
    return release_limits(lowest, eoa.curves, svl.curves, timings.to_stop, inhibited)


reading(
    "3.13.9.4.1",
    problem="The min safe front end can still be in a lower MRSP element that ends in rear of the area.",
    choice="While it is, that speed is supervised and shown in place of the release speed.",
    why="Release speed monitoring has no other ceiling, and the train may really be there.",
)


@rule("3.13.9.4.1", "3.13.10.5.1")
def supervised_release_speed(v_release: Speed, v_mrsp: Speed) -> Speed:
    """The EBI limit in release speed monitoring, which has no other limit."""
    return min(v_release, v_mrsp)
