"""A worse gradient, adhesion or brake never makes a curve more permissive: from each input to A_safe, and
from A_safe to the curve.
"""

from typing import NamedTuple

from etcs_proofs import all_of, any_of, assume, at_most, finding, implies, same, theorem
from etcs_proofs.theorems._given import Brakes, timing_of
from etcs_spec.supervision.brake_model import integrated_corrected, passenger_factor, rolling_stock_corrected
from etcs_spec.supervision.curves import arc_after, arc_before, arc_speed
from etcs_spec.supervision.deceleration import expected_deceleration, safe_deceleration
from etcs_spec.supervision.gradient import gradient_deceleration, gradient_under_train
from etcs_spec.supervision.limits import build_up
from etcs_spec.supervision.plan import speed_at_target
from etcs_spec.supervision.targets import Kind, Target
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.units import UNLIMITED, Acceleration, Metres, PerMille, Seconds, Speed

_NO_BETTER = "the worse case is in nothing the better one"


class Conditions(NamedTuple):
    """What a deceleration is made of."""

    a_brake: Acceleration
    gradient: PerMille
    slippery: bool
    a_maxredadh: Acceleration


@theorem("3.13.4.3.1", "3.13.4.3.2", "3.13.6.2.1.3", "3.13.6.3.1.3")
def worse_conditions_never_raise_the_deceleration(
    worse: Conditions, better: Conditions, rotating_mass: float | None
) -> bool:
    """A weaker brake, a steeper fall or a slippery rail never raises A_safe or A_expected."""
    assume(rotating_mass is None or rotating_mass >= 0, "masses are not negative")
    assume(
        all_of(
            worse.a_brake <= better.a_brake,
            worse.gradient <= better.gradient,
            implies(better.slippery, worse.slippery),
            worse.a_maxredadh <= better.a_maxredadh,
        ),
        _NO_BETTER,
    )

    def decelerations(given: Conditions) -> tuple[Acceleration, Acceleration]:
        slope = gradient_deceleration(given.gradient, rotating_mass)
        safe = safe_deceleration(given.a_brake, slope, given.slippery, given.a_maxredadh)
        return safe, expected_deceleration(given.a_brake, slope)

    return all_of(*map(at_most, decelerations(worse), decelerations(better)))


@theorem("3.13.4.3.2")
def unknown_rotating_mass_is_the_worst(gradient: PerMille, rotating_mass: float) -> bool:
    """A train that does not know its rotating mass counts on no more than any from 2 % to 15 % would give."""
    assume(all_of(rotating_mass >= 2, rotating_mass <= 15), "the rotating mass is within the range of A.3.1")
    return at_most(gradient_deceleration(gradient, None), gradient_deceleration(gradient, rotating_mass))


@theorem("3.13.4.2.1")
def gradient_is_the_lowest_under_the_train(
    gradients: tuple[PerMille, PerMille], change_at: Metres, length: Metres, front: Metres
) -> bool:
    """Through the loop that the EVC runs, over a change of gradient: a fall counts from when the front end
    enters it until the rear end has left it, and no longer.
    """
    assume(length > 0, "the train has a length")
    first, second = gradients
    profile = Profile((Segment(-UNLIMITED, change_at, first), Segment(change_at, UNLIMITED, second)))
    taken = [value for start, value in gradient_under_train(profile, length, 0.0) if start <= front][-1]
    on_first, on_second = front < change_at + length, front >= change_at
    return all_of(
        implies(on_first, at_most(taken, first)),
        implies(on_second, at_most(taken, second)),
        any_of(all_of(on_first, same(taken, first)), all_of(on_second, same(taken, second))),
    )


@theorem("3.13.6.2.1.4")
def corrections_never_flatter_the_brake(
    worse: Acceleration, better: Acceleration, factors: tuple[float, float], m_nvavadh: float
) -> bool:
    """With factors up to 1, A_brake_safe grows with the nominal deceleration and never exceeds it, for gamma
    and for lambda trains.
    """
    assume(all_of(worse >= 0, worse <= better), _NO_BETTER)
    assume(all_of(*(all_of(k >= 0, k <= 1) for k in (*factors, m_nvavadh))), "the factors are from 0 to 1")
    gamma = [rolling_stock_corrected(nominal, *factors, m_nvavadh) for nominal in (worse, better)]
    converted = [integrated_corrected(nominal, *factors) for nominal in (worse, better)]
    return all_of(*(all_of(at_most(low, high), at_most(high, better)) for low, high in (gamma, converted)))


@finding("3.13.6.2.1.4", "3.13.6.2.1.8.1")
def weaker_passenger_brake_never_counts_for_more(
    worse: Acceleration,
    better: Acceleration,
    kv_int: tuple[float, float],
    pivots: tuple[Acceleration, Acceleration],
) -> bool:
    """Kv_int of a passenger train depends on its own A_ebmax. National values that fall steeply between the
    pivots give the weaker brake the higher A_brake_safe; the SRS does not rule them out, and we apply them.
    """
    assume(all_of(worse >= 0.5, worse + 0.1 <= better, better <= 1.5), _NO_BETTER)
    assume(all_of(*(all_of(k >= 0.5, k <= 1) for k in kv_int)), "the factors are from 0.5 to 1")
    assume(all_of(pivots[0] >= 0.5, pivots[0] < pivots[1], pivots[1] <= 1.5), "the pivots are in order")
    low, high = (integrated_corrected(a, passenger_factor(*kv_int, a, *pivots), 1.0) for a in (worse, better))
    return at_most(low, high)


class Approach(NamedTuple):
    """A curve at a location, with the deceleration and the upper end of the step of speed that it is in."""

    speed: Speed
    deceleration: Acceleration
    step_limit: Speed


@theorem("3.13.8.1.3")
def lower_deceleration_never_raises_the_curve(
    worse: Approach, better: Approach, end: Metres, zone_start: Metres, location: Metres
) -> bool:
    """The step of the induction back from the target, where both curves have the same speed: the worse curve
    stays at or under the better one, even where it is in a lower step of speed that brakes harder.
    """
    assume(all_of(worse.speed >= 0, worse.speed <= better.speed), "the worse curve is the lower so far")
    assume(all_of(worse.deceleration > 0, better.deceleration > 0), "the brakes outweigh the slope")
    assume(all_of(*(each.speed < each.step_limit for each in (worse, better))), "each curve is in its step")
    assume(
        any_of(worse.deceleration <= better.deceleration, worse.step_limit <= better.speed),
        "within one step of speed, the worse curve has the lower deceleration",
    )
    low, high = (arc_before(end, c.speed, c.deceleration, zone_start, c.step_limit) for c in (worse, better))
    assume(
        all_of(low.start <= location, high.start <= location, location <= end), "the location is on both arcs"
    )
    return at_most(*(arc_speed(arc.end, arc.end_speed, arc.deceleration, location) for arc in (low, high)))


@finding("3.13.8.1.3", "3.13.8.3.1")
def lower_deceleration_never_moves_the_foot_on(
    worse: Acceleration, better: Acceleration, v_target: Speed
) -> bool:
    """Beyond a speed decrease it is the other way round: the EBD of the worse brake is the higher one, and
    has its foot further on. The EBD is fixed at the target, so this is what 3.13.8.3.1 asks for.
    """
    assume(all_of(worse > 0, worse <= better), _NO_BETTER)
    assume(v_target > 0, "the target is a speed decrease")
    at_target = speed_at_target(Target(Kind.MRSP, 0.0, v_target))
    return at_most(*(arc_after(0.0, at_target, a, UNLIMITED, v_target).end for a in (worse, better)))


@theorem("3.13.9.3.2.3", "3.13.9.3.2.6", "3.13.9.3.2.10")
def slower_brake_never_puts_off_the_ebi_limit(
    brakes: Brakes, longer_t_be: Seconds, v_est: Speed, v_ura: Speed, a_est: Acceleration, v_target: Speed
) -> bool:
    """A longer build-up time of the emergency brake never lowers V_bec or D_bec."""
    assume(brakes.t_be <= longer_t_be, _NO_BETTER)
    assume(v_target >= 0, "speeds are not negative")
    quick, slow = (
        build_up(v_est, v_ura, a_est, v_target, times.t_traction, times.t_berem)
        for times in (timing_of(brakes), timing_of(brakes._replace(t_be=longer_t_be)))
    )
    return all_of(*map(at_most, quick, slow))
