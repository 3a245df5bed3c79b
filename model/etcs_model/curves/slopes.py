"""Refuses a case in which the train cannot stop. The EVC has no such choice, and cuts its curves down."""

from collections.abc import Callable, Iterator
from functools import partial

from msgspec import structs

from etcs_model.curves.route import Route
from etcs_model.errors import InputError
from etcs_spec.supervision.deceleration import (
    Decelerations,
    Track,
    expected_decelerations,
    guidance_decelerations,
    safe_decelerations,
)
from etcs_spec.supervision.plan import Plan, guidance_models, takes_default_gradient
from etcs_spec.supervision.steps import value_at
from etcs_spec.supervision.targets import Kind
from etcs_spec.track.profile import Profile
from etcs_spec.units import UNLIMITED, Metres, Speed, in_kmh

_Field = Callable[[Track], Decelerations]


def check_slopes(plan: Plan, route: Route, top: Speed) -> None:
    """Each brake must outweigh every slope up to the foot of its last curve, at all speeds under `top`."""
    for brake, field_for, foot in _brakes(plan, route):
        field = field_for(route.track)
        if field.lowest > 0:
            continue
        for start, zone in zip(field.starts, field.zones, strict=True):
            for speed, until, value in zip(zone.starts, (*zone.starts[1:], top), zone.values, strict=True):
                if value <= 0 and speed < top and start <= foot:
                    level = field_for(structs.replace(route.track, gradient=Profile(), default_gradient=None))
                    steps = [z for s, z in zip(level.starts, level.zones, strict=True) if s <= start][-1]
                    raise _refusal(plan, route.track, brake, start, speed, value, value_at(steps, until))


def _brakes(plan: Plan, route: Route) -> Iterator[tuple[str, _Field, Metres]]:
    """Each deceleration that a curve is made from, with the furthest foot of such a curve."""
    braking, models = plan.braking, guidance_models(plan.braking)
    feet: dict[bool, Metres] = {}
    for each in plan.targets:
        if each.target.kind == Kind.EOA:
            yield "service brake", partial(expected_decelerations, braking), each.target.location
        else:
            by_default = takes_default_gradient(each.target, route.track)
            feet[by_default] = max(each.target.location, each.curves.curve.foot, feet.get(by_default, 0.0))
    for tsr, foot in feet.items():
        yield "emergency brake", partial(safe_decelerations, braking, due_to_tsr=tsr), foot
        if models is not None:
            normal = partial(guidance_decelerations, braking, models=models, due_to_tsr=tsr)
            yield "normal service brake", normal, foot


def _refusal(
    plan: Plan, track: Track, brake: str, front: Metres, speed: Speed, on_slope: float, on_level: float
) -> InputError:
    speeds = f" above {in_kmh(speed):.0f} km/h" if speed else ""
    rear = front - plan.braking.train.length
    causes = [
        (each.value, f"track.gradients[{index}].gradient_permille")
        for index, each in enumerate(track.gradient.segments)
        if each.start <= front and each.end > rear
    ]
    covered = track.gradient.segments and track.gradient.segments[0].start <= rear
    if track.default_gradient is not None and not covered:
        causes.append((track.default_gradient, "track.default_gradient_permille"))
    if on_level <= 0 or not causes:
        where = f" from {front:.10g} m on" if front > -UNLIMITED else ""
        cause = f"its {brake} gives no deceleration{speeds}{where}: the models, their correction factors"
        return InputError(f"{cause} and A_NVMAXREDADH must be above 0", place="train")
    gradient, place = min(causes)
    limit = gradient * on_level / (on_level - on_slope)
    cause = f"is {gradient:g}, but must be above {limit:.1f}"
    return InputError(f"{cause}: on a steeper slope the {brake} cannot stop this train{speeds}", place=place)
