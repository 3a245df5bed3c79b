"""From a train, a track and its targets to the curves that are supervised.

`make_plan` is the one way in, for the EVC and for `etcs curves` alike.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Final

from msgspec import Struct

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import reading, rule
from etcs_spec.supervision.brake_model import Braking, normal_service_set
from etcs_spec.supervision.ceiling import Ceiling, ceiling_limits, dv_ebi
from etcs_spec.supervision.curves import Curve, arc_location, curve_through
from etcs_spec.supervision.deceleration import (
    Decelerations,
    Track,
    expected_decelerations,
    guidance_decelerations,
    safe_decelerations,
)
from etcs_spec.supervision.equipment import NormalServiceSet
from etcs_spec.supervision.limits import (
    A_EST2_MAX,
    TargetCurves,
    build_up,
    f41,
    limits_at,
    predicted_limits,
    target_speed_location,
)
from etcs_spec.supervision.pre_indication import PreIndication, pre_indication
from etcs_spec.supervision.recall import Recall, afresh
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.supervision.steps import Steps
from etcs_spec.supervision.targets import ENDS_OF_AUTHORITY, SPEED_DECREASES, Kind, Target
from etcs_spec.supervision.timing import Timing, Timings, timings_of
from etcs_spec.track.profile import Segment
from etcs_spec.units import UNLIMITED, Acceleration, Metres, Speed, kmh

HIGHEST_SPEED: Final = kmh(600)
"""The highest that the ETCS language can give."""


class Supervised(Struct, frozen=True):
    """A target with everything about it that does not depend on how the train moves."""

    target: Target
    curves: TargetCurves
    ceiling: Ceiling
    """The ceiling limits for the target speed."""
    pre_indication: PreIndication
    matters_from: Metres
    """In rear of this, a train within `Plan.covers` is at no limit of the target."""


class Plan(Struct, frozen=True):
    """What a train is supervised against."""

    braking: Braking
    timings: Timings
    """Those that hold while the service brake feedback is at rest."""
    mrsp: tuple[SpeedStep, ...]
    targets: tuple[Supervised, ...]
    """In the order in which they were given."""
    covers: Speed
    """The highest speed, V_bec included, for which the curves are exact and `matters_from` holds."""
    complete_to: Metres = UNLIMITED
    """No target that has been left out matters in rear of this."""
    lowest: Acceleration = 0.0
    """The lowest deceleration that any of the curves may have."""

    def find(self, kind: Kind) -> Supervised | None:
        """The first target of a kind."""
        return next((each for each in self.targets if each.target.kind == kind), None)


@rule("3.13.3.4.4.1")
def timing_for(timings: Timings, target: Target) -> Timing:
    """The times that go with the speed of a target."""
    return timings.to_slow if target.speed > 0 else timings.to_stop


@rule("3.13.8.1.1", "3.13.8.3.1", "3.13.8.3.2", "3.13.8.3.3", "3.13.8.4.1")
def speed_at_target(target: Target) -> Speed:
    """The speed that the curve has at the target: the ceiling EBI limit of a speed decrease, else zero."""
    return target.speed + dv_ebi(target.speed) if target.kind in SPEED_DECREASES else 0.0


reading(
    "3.13.8.5.2",
    problem="It demands a guidance curve, but a vehicle need not have a normal service brake model.",
    choice="Without a model for the brake position there is no guidance curve.",
    why="The curve is for comfort, and moves no intervention limit.",
)


@rule("3.13.8.5.2", "3.13.2.3.7.3")
def guidance_models(braking: Braking) -> NormalServiceSet | None:
    """The models for the guidance curve, unless a national value inhibits it."""
    return normal_service_set(braking) if braking.values.q_nvguiperm else None


@rule("3.13.8.5.2")
def guidance_foot(target: Target, curve: Curve, timing: Timing, q_nvinhsmicperm: bool) -> Metres:
    """Where the guidance curve comes down to the target speed."""
    if target.kind in ENDS_OF_AUTHORITY:
        return target.location
    return target_speed_location(target, curve, timing, q_nvinhsmicperm)


def takes_default_gradient(target: Target, track: Track) -> bool:
    """Whether the curves of a target need decelerations of their own, with the default gradient for TSRs."""
    return target.due_to_tsr and track.default_gradient is not None


def _elements(mrsp: Sequence[SpeedStep], first: Metres, last: Metres) -> list[Segment[Speed]]:
    """The MRSP from where the track description starts up to the last target."""
    ends = [*(step.start for step in mrsp[1:]), UNLIMITED]
    elements = [
        Segment(max(step.start, first), end, min(step.speed, HIGHEST_SPEED))
        for step, end in zip(mrsp, ends, strict=True)
        if end > first
    ]
    return elements[:1] + [element for element in elements[1:] if element.start < last]


def _highest_v_bec(speed: Speed, timing: Timing) -> Speed:
    """What V_bec comes to at the ceiling EBI limit, with the usual inaccuracy and acceleration."""
    return speed + dv_ebi(speed) + f41(speed) + A_EST2_MAX * (timing.t_traction + timing.t_berem)


def _reach(lowest: Acceleration, timings: Timings, top: Speed) -> Metres:
    """No target matters from further off than a stop would if the lowest deceleration held everywhere."""
    if lowest <= 0:
        return UNLIMITED
    worst = Decelerations((-UNLIMITED,), (Steps((0.0,), (lowest,)),), lowest)
    stop = TargetCurves(Target(Kind.SVL, 0.0), curve_through(worst, 0.0, 0.0, 0.0))
    indication = min(limits_at(stop, timing, top).indication for timing in (timings.to_stop, timings.to_slow))
    return top * fixed("T_preindication") - indication


@rule("3.13.8.1.2", "3.13.8.3.1", "3.13.8.3.2", "3.13.8.3.3", "3.13.8.4.1", "3.13.8.5.2")
def make_plan(
    braking: Braking,
    track: Track,
    mrsp: tuple[SpeedStep, ...],
    targets: Iterable[Target],
    *,
    mrsp_start: Metres = -UNLIMITED,
    exact_up_to: Speed = 0.0,
    horizon: Metres = UNLIMITED,
    recall: Recall = afresh,
) -> Plan:
    """The curves and the pre-indication of each target: an SBD for the EOA, an EBD for any other.

    `mrsp_start` is where the track description starts. The curves are exact for all speeds that the MRSP
    makes likely, and at least up to `exact_up_to`; above, they err on the safe side.

    A decrease of the MRSP that cannot matter to a front end in rear of `horizon` is left out.
    """
    targets = tuple(targets)
    timings = recall(timings_of, braking)
    models, inhibited = guidance_models(braking), braking.values.q_nvinhsmicperm
    elements = _elements(mrsp, mrsp_start, max((target.location for target in targets), default=mrsp_start))
    fastest = max(element.value for element in elements)
    top = max(_highest_v_bec(fastest, timings.to_slow), exact_up_to)

    @cache
    def safe(due_to_tsr: bool) -> Decelerations:
        return recall(safe_decelerations, braking, track, due_to_tsr, recall)

    @cache
    def expected() -> Decelerations:
        return recall(expected_decelerations, braking, track, recall)

    @cache
    def normal(due_to_tsr: bool) -> Decelerations:
        return recall(guidance_decelerations, braking, track, models, due_to_tsr)

    def field_for(target: Target) -> Decelerations:
        return expected() if target.kind == Kind.EOA else safe(takes_default_gradient(target, track))

    def supervised(target: Target) -> Supervised:
        timing, field = timing_for(timings, target), field_for(target)
        curve = curve_through(
            field, target.location, speed_at_target(target), target.speed, top, track.min_front
        )
        guidance = None
        if models is not None:
            foot = guidance_foot(target, curve, timing, inhibited)
            if foot > -UNLIMITED:  # Else the brakes cannot hold the target speed, and the EBD says so.
                field = normal(takes_default_gradient(target, track))
                guidance = curve_through(field, foot, target.speed, target.speed, top, track.min_front)
        curves = TargetCurves(target, curve, guidance)
        earliest = min(predicted_limits(curves, timing, fastest, inhibited).indication, target.location)
        found = pre_indication(curves, elements, timing, inhibited, earliest)
        matters_from = min(limits_at(curves, timing, top).indication, found.location)
        return Supervised(target, curves, ceiling_limits(target.speed), found, matters_from)

    sorts = {(target.kind, target.due_to_tsr): target for target in targets}.values()
    fields = [field_for(target) for target in sorts]
    fields += [] if models is None else [normal(takes_default_gradient(target, track)) for target in sorts]
    lowest = min((field.lowest for field in fields), default=0.0)
    reach = _reach(lowest, timings, top)
    far = {target for target in targets if target.kind == Kind.MRSP and target.location - reach > horizon}
    planned = tuple(supervised(target) for target in targets if target not in far)
    complete_to = min((target.location - reach for target in far), default=UNLIMITED)
    return Plan(braking, timings, mrsp, planned, top, complete_to, lowest)


def is_covered(
    plan: Plan, timing: Timing, v_est: Speed, v_mrsp: Speed, v_delta0: Speed, a_est: Acceleration
) -> bool:
    """Whether a train in rear of `matters_from` is at no limit of that target."""
    gaining = a_est if a_est > 0 else 0.0
    speed = v_est if v_est > v_mrsp else v_mrsp
    return build_up(speed, v_delta0, gaining, 0.0, timing.t_traction, timing.t_berem)[0] <= plan.covers


def rivals_within(plan: Plan, v_p: Speed, v_est: Speed, v_mrsp: Speed) -> Metres:
    """How far ahead of a covered train `matters_from` can lie, of a target whose V_P is under `v_p`.

    There the curve is at `Plan.covers` or above. V_P is the curve's speed less what the build-up adds to
    the train's, which for a slow train includes the difference to the target speed.
    """
    on_curve = v_p + plan.covers - max(v_est, v_mrsp) + max(v_p - v_est, 0.0)
    if on_curve <= plan.covers:
        return 0.0
    return UNLIMITED if plan.lowest <= 0 else -arc_location(0.0, plan.covers, plan.lowest, on_curve)
