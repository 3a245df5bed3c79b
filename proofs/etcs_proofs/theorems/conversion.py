"""The conversion model over the whole of its range.

V_lim is a power of the brake percentage, which is beyond the solver. The theorems hold for any V_lim that
grows with the percentage and agrees with the real one at some percentages.
"""

from typing import Final, Literal, NamedTuple

from etcs_proofs import all_of, any_of, assume, at_most, finding, implies, theorem
from etcs_proofs.theorems._given import train_data
from etcs_spec.supervision.conversion import (
    conversion_applies,
    converted_decelerations,
    converted_emergency_time,
    converted_service_time,
    first_deceleration,
    first_step_limit,
    service_percentage,
    steps_around,
)
from etcs_spec.supervision.steps import value_at
from etcs_spec.train.data import BrakePosition
from etcs_spec.units import Acceleration, Metres, Speed

_KNOWN_AT: Final = (30.0, 65.0, 100.0, 135.0, 170.0, 250.0)
_IN_RANGE: Final = "the conversion model applies"


class Rating(NamedTuple):
    """A brake percentage and its V_lim."""

    percentage: float
    v_lim: Speed


def _basic(rating: Rating, speed: Speed) -> Acceleration:
    percentage, v_lim = rating
    assume(conversion_applies(train_data(BrakePosition.PASSENGER_P, 400.0, percentage)), _IN_RANGE)
    for known in _KNOWN_AT:
        limit = first_step_limit(known)
        assume(
            all_of(
                implies(percentage >= known, v_lim >= limit), implies(percentage <= known, v_lim <= limit)
            ),
            "V_lim grows with the brake percentage",
        )
    return value_at(steps_around(v_lim, percentage), speed)


def _in_order(lower: Rating, higher: Rating) -> None:
    assume(lower.percentage <= higher.percentage, "the first brake percentage is the lower")
    assume(
        all_of(
            lower.v_lim <= higher.v_lim,
            implies(lower.percentage == higher.percentage, lower.v_lim == higher.v_lim),
        ),
        "V_lim grows with the brake percentage",
    )


@theorem("3.13.3.2.1", "A.3.7.4", "A.3.7.5", "A.3.7.6")
def converted_deceleration_is_sane(rating: Rating, speed: Speed) -> bool:
    """At any speed a lambda train brakes with 0.2 to 2 m/s², although the first polynomial turns negative
    within the range: V_lim has put it out of use by then.
    """
    deceleration = _basic(rating, speed)
    return all_of(at_most(0.2, deceleration), at_most(deceleration, 2.0))


@theorem("A.3.7.4", "A.3.7.5", "A.3.7.6")
def higher_percentage_brakes_harder(lower: Rating, higher: Rating, speed: Speed) -> bool:
    """Entering too low a brake percentage errs on the safe side, except between the two values of V_lim."""
    _in_order(lower, higher)
    assume(any_of(speed <= lower.v_lim, speed > higher.v_lim), "the speed is not between the two V_lim")
    return at_most(_basic(lower, speed), _basic(higher, speed))


@finding("A.3.7.3", "A.3.7.4", "A.3.7.5")
def higher_percentage_always_brakes_harder(percentage: Literal[60, 80, 95, 110, 150], speed: Speed) -> bool:
    """Just under 120 km/h the second polynomial exceeds AD_0, so one more percent lowers the deceleration at
    the speeds that V_lim moves past. We follow the printed model.
    """
    lower, higher = (converted_decelerations(each)[0] for each in (percentage, percentage + 1))
    return at_most(value_at(lower, speed), value_at(higher, speed))


@theorem("A.3.7.1", "A.3.7.4", "A.3.7.5")
def service_brake_within_emergency_brake(emergency: Rating, v_lim_service: Speed, speed: Speed) -> bool:
    """The service brake is never credited with more than the emergency brake, nor than 135 % gives."""
    service = Rating(service_percentage(emergency.percentage), v_lim_service)
    _in_order(service, emergency)
    deceleration = _basic(service, speed)
    return all_of(
        at_most(deceleration, _basic(emergency, speed)), at_most(deceleration, first_deceleration(135.0))
    )


def _assume_valid(position: BrakePosition, length: Metres) -> None:
    assume(length > 0, "the train has a length")
    assume(conversion_applies(train_data(position, length, 100.0)), _IN_RANGE)


@theorem("A.3.8.1", "A.3.8.2", "A.3.8.3", "A.3.8.4", "A.3.9.1", "A.3.9.2", "A.3.9.3", "A.3.9.4")
def build_up_times_are_sane(position: BrakePosition, length: Metres) -> bool:
    """Either brake takes 3 s to 70 s to build up, and longer towards a speed decrease than towards a stop."""
    _assume_valid(position, length)
    times = [
        (time(position, length, True), time(position, length, False))
        for time in (converted_emergency_time, converted_service_time)
    ]
    return all_of(*(all_of(at_most(3.0, stop), stop < slow, at_most(slow, 70.0)) for stop, slow in times))


@theorem("A.3.8.1", "A.3.8.2", "A.3.8.3", "A.3.9.1", "A.3.9.2", "A.3.9.3")
def longer_train_builds_up_slower(
    position: BrakePosition, shorter: Metres, longer: Metres, to_stop: bool
) -> bool:
    """Entering too great a length errs on the safe side, across the change of coefficients at 900 m too."""
    _assume_valid(position, shorter)
    _assume_valid(position, longer)
    assume(shorter <= longer, "the first train is the shorter")
    return all_of(
        *(
            at_most(time(position, shorter, to_stop), time(position, longer, to_stop))
            for time in (converted_emergency_time, converted_service_time)
        )
    )
