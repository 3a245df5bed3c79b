"""A_safe, A_expected and A_normal_service over speed and distance."""

from bisect import bisect_right
from collections.abc import Callable
from functools import cache

from msgspec import Struct

from etcs_spec.notation import reading, rule
from etcs_spec.supervision.brake_model import (
    Braking,
    normal_service_deceleration,
    reduced_adhesion_limit,
    safe_brake_deceleration,
    service_deceleration,
    speed_steps,
)
from etcs_spec.supervision.equipment import NormalServiceSet
from etcs_spec.supervision.gradient import (
    gradient_deceleration,
    gradient_under_train,
    gradient_without_profile,
)
from etcs_spec.supervision.recall import Recall, afresh
from etcs_spec.supervision.special_brakes import Brakes, Parameter, inhibited_brake
from etcs_spec.supervision.steps import Steps, combine
from etcs_spec.track.description import TrackCondition
from etcs_spec.track.profile import Profile
from etcs_spec.train.signals import SpecialBrake
from etcs_spec.units import UNLIMITED, Acceleration, Metres, PerMille


class Track(Struct, frozen=True, kw_only=True):
    """What the track does to braking, as trackside and the driver give it."""

    gradient: Profile[PerMille] = Profile()
    default_gradient: PerMille | None = None
    adhesion: Profile[bool] = Profile()
    """True where the rail is slippery."""
    slippery: bool = False
    """Whether the driver has selected slippery rail."""
    conditions: Profile[TrackCondition] = Profile()
    min_front: Metres = -UNLIMITED
    """Where the min safe front end is: a slope in rear of it does not cut a curve down."""


class Decelerations(Struct, frozen=True):
    """A deceleration over speed and distance: zones, each with its steps of speed, up to the next zone."""

    starts: tuple[Metres, ...]
    """The first is minus `UNLIMITED`."""
    zones: tuple[Steps, ...]
    lowest: Acceleration


@rule("3.13.6.2.1.3", "3.13.6.2.1.1", "3.18.4.6.1")
def safe_deceleration(
    a_brake_safe: Acceleration, a_gradient: Acceleration, slippery: bool, a_maxredadh: Acceleration
) -> Acceleration:
    """A_safe."""
    return (min(a_brake_safe, a_maxredadh) if slippery else a_brake_safe) + a_gradient


@rule("3.13.6.3.1.3")
def expected_deceleration(a_brake_service: Acceleration, a_gradient: Acceleration) -> Acceleration:
    """A_expected."""
    return a_brake_service + a_gradient


reading(
    "3.13.6.4.3",
    problem="Kn is in m/s² and the gradient in per mille, so their product is a thousand times too large.",
    choice="The product is divided by 1000.",
    why="Kn then weighs the gradient as gravity does, which is what its range of 0 to 10 m/s² is for.",
)


@rule("3.13.6.4.3", "3.13.2.2.9.2.4", "3.13.2.2.9.2.5")
def guidance_deceleration(
    a_brake: Acceleration, a_gradient: Acceleration, gradient: PerMille, kn_uphill: float, kn_downhill: float
) -> Acceleration:
    """A_normal_service."""
    return a_brake + a_gradient - (kn_uphill if gradient > 0 else kn_downhill) * gradient / 1000


@rule("3.13.5.3", "3.13.5.4", "3.13.5.5", "3.13.2.3.5.1")
def slippery_areas(track: Track, length: Metres) -> list[tuple[Metres, Metres]]:
    """Where the front end is while adhesion is reduced: everywhere if the driver says so."""
    if track.slippery:
        return [(-UNLIMITED, UNLIMITED)]
    return [(area.start, area.end + length) for area in track.adhesion.segments if area.value]


@rule("3.13.5.1")
def inhibitions(braking: Braking, track: Track, parameter: Parameter) -> dict[SpecialBrake, Metres]:
    """From where each special brake is lost. While an area is stored, that is up to the foot of any curve."""
    lost: dict[SpecialBrake, Metres] = {}
    for area in track.conditions.segments:
        brake = inhibited_brake(area.value, parameter, braking.equipment)
        if brake is not None:
            lost[brake] = min(area.start, lost.get(brake, UNLIMITED))
    return lost


def _over_track(
    braking: Braking,
    track: Track,
    parameter: Parameter,
    due_to_tsr: bool,
    steps_for: Callable[[Brakes, PerMille, bool], Steps],
    recall: Recall = afresh,
) -> Decelerations:
    """Cut the track wherever the brakes, the gradient or the adhesion change."""
    length, in_use = braking.train.length, braking.in_use(parameter)
    elsewhere = gradient_without_profile(track.default_gradient, due_to_tsr)
    gradients = recall(gradient_under_train, track.gradient, length, elsewhere)
    changes = [start for start, _ in gradients]
    slippery = slippery_areas(track, length)
    lost = inhibitions(braking, track, parameter)
    starts = sorted({*changes, *lost.values(), *(end for area in slippery for end in area)} - {UNLIMITED})
    known = cache(steps_for)
    zones, on_slippery = [], {start for first, last in slippery for start in starts if first <= start < last}
    for start in starts:
        if start in lost.values():
            in_use = in_use.difference(brake for brake, location in lost.items() if location == start)
        zones.append(known(in_use, gradients[bisect_right(changes, start) - 1][1], start in on_slippery))
    return Decelerations(tuple(starts), tuple(zones), min([min(zone.values) for zone in zones]))


@rule("3.13.6.2.1.1", "3.13.6.2.1.3", "3.13.6.2.1.5")
def safe_decelerations(
    braking: Braking, track: Track, due_to_tsr: bool = False, recall: Recall = afresh
) -> Decelerations:
    """A_safe(V, d)."""
    limit, mass = reduced_adhesion_limit(braking), braking.equipment.rotating_mass_percent
    brake_for = cache(lambda in_use: recall(safe_brake_deceleration, braking, in_use))

    def steps_for(in_use: Brakes, gradient: PerMille, slippery: bool) -> Steps:
        brake, slope = brake_for(in_use), gradient_deceleration(gradient, mass)
        return Steps(
            brake.starts, tuple([safe_deceleration(a, slope, slippery, limit) for a in brake.values])
        )

    return _over_track(braking, track, Parameter.A_EMERGENCY, due_to_tsr, steps_for, recall)


@rule("3.13.6.3.1.3", "3.13.6.3.1.4")
def expected_decelerations(braking: Braking, track: Track, recall: Recall = afresh) -> Decelerations:
    """A_expected(V, d)."""
    mass = braking.equipment.rotating_mass_percent
    brake_for = cache(lambda in_use: recall(service_deceleration, braking, in_use))

    def steps_for(in_use: Brakes, gradient: PerMille, _slippery: bool) -> Steps:
        brake, slope = brake_for(in_use), gradient_deceleration(gradient, mass)
        return Steps(brake.starts, tuple([expected_deceleration(a, slope) for a in brake.values]))

    return _over_track(braking, track, Parameter.A_SERVICE, False, steps_for, recall)


@rule("3.13.6.4.3", "3.13.6.4.4")
def guidance_decelerations(
    braking: Braking, track: Track, models: NormalServiceSet, due_to_tsr: bool = False
) -> Decelerations:
    """A_normal_service(V, d)."""
    mass, factors = braking.equipment.rotating_mass_percent, braking.equipment.normal_service
    uphill, downhill = speed_steps(factors.kn_uphill), speed_steps(factors.kn_downhill)
    brake_for = cache(
        lambda in_use: normal_service_deceleration(models, service_deceleration(braking, in_use).values[0])
    )

    def steps_for(in_use: Brakes, gradient: PerMille, _slippery: bool) -> Steps:
        slope = gradient_deceleration(gradient, mass)
        return combine(
            lambda a, up, down: guidance_deceleration(a, slope, gradient, up, down),
            brake_for(in_use),
            uphill,
            downhill,
        )

    return _over_track(braking, track, Parameter.A_SERVICE, due_to_tsr, steps_for)
