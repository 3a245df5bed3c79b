"""The gradient that a whole train feels."""

from typing import Final

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import rule
from etcs_spec.track.profile import Profile
from etcs_spec.units import UNLIMITED, Acceleration, Metres, PerMille

GRAVITY: Final = 9.81


@rule("3.13.4.1.1", "3.13.4.1.2", "3.13.4.3.1", "3.13.4.3.2", "3.13.2.2.10.1")
def gradient_deceleration(gradient: PerMille, rotating_mass: float | None) -> Acceleration:
    """A_gradient. An unknown rotating mass is taken as the one that helps the brakes least."""
    if rotating_mass is None:
        rotating_mass = fixed("M_rotating_max") if gradient > 0 else fixed("M_rotating_min")
    return GRAVITY * gradient / (1000 + 10 * rotating_mass)


@rule("3.13.4.1.3", "3.13.2.3.3.1")
def gradient_without_profile(default_gradient: PerMille | None, due_to_tsr: bool) -> PerMille:
    """Where the profile says nothing: the default gradient towards a TSR, if there is one, else level."""
    return default_gradient if due_to_tsr and default_gradient is not None else 0.0


def _without_gaps(profile: Profile[PerMille], elsewhere: PerMille) -> tuple[list[Metres], list[PerMille]]:
    starts: list[Metres] = []
    values: list[PerMille] = []
    reached = -UNLIMITED
    for segment in profile.segments:
        if segment.end > max(segment.start, reached):
            if segment.start > reached:
                starts.append(reached)
                values.append(elsewhere)
            starts.append(max(segment.start, reached))
            values.append(segment.value)
            reached = segment.end
    if reached < UNLIMITED:
        starts.append(reached)
        values.append(elsewhere)
    return starts, values


@rule("3.13.4.1.1", "3.13.4.2.1", "3.13.2.2.11.1")
def gradient_under_train(
    profile: Profile[PerMille], length: Metres, elsewhere: PerMille
) -> tuple[tuple[Metres, PerMille], ...]:
    """Steps of (front end location, lowest gradient between the front and the rear end)."""
    starts, values = _without_gaps(profile, elsewhere)
    left_at = [start + length for start in starts[1:]]
    steps: list[tuple[Metres, PerMille]] = []
    first = last = 0
    for location in sorted([*starts, *left_at]):
        while last + 1 < len(starts) and starts[last + 1] <= location:
            last += 1
        while first < last and left_at[first] <= location:
            first += 1
        lowest = min(values[first : last + 1])
        if not steps or steps[-1][1] != lowest:
            steps.append((location, lowest))
    return tuple(steps)
