"""The supervision limits ahead of a train, as lines to draw. All are for its estimated front end."""

from etcs_model.cab.diagnostics.axis import Axis
from etcs_model.interfaces.outputs import PositionState
from etcs_model.onboard.limitation.inspection import Inspection
from etcs_model.scenario.cycle import Cycle
from etcs_spec.driver.overview import front_for_change
from etcs_spec.supervision.ceiling import Ceiling, ceiling_limits
from etcs_spec.supervision.limits import limits_at
from etcs_spec.supervision.plan import HIGHEST_SPEED, Supervised, timing_for
from etcs_spec.supervision.standing import front_for
from etcs_spec.supervision.targets import SPEED_DECREASES, Kind
from etcs_spec.supervision.timing import Timings
from etcs_spec.units import UNLIMITED, Speed, in_kmh

_LIMITS = ("indication", "permitted", "warning", "sbi", "ebi")
_MAX_TARGETS = 10
_POINTS = 20


def curves(cycle: Cycle, seen: Inspection) -> dict[str, object] | None:
    """The MRSP with its ceiling limits, and the nearest targets with theirs. None without monitoring."""
    if cycle.outputs.supervision is None:
        return None
    axis, position = Axis.of(cycle), cycle.outputs.position
    steps, before = [], UNLIMITED
    for step in seen.mrsp:
        front = front_for_change(before, step.speed, position.min_front_m, position.max_front_m)
        steps.append(
            {
                "at_m": axis.place(step.start),
                "limits_at_m": axis.place(step.start - front + position.front_m),
                "kmh": _speeds(ceiling_limits(step.speed)) if step.speed < UNLIMITED else None,
            }
        )
        before = step.speed
    top = ceiling_limits(max((min(step.speed, HIGHEST_SPEED) for step in seen.mrsp), default=0.0)).ebi
    nearest = sorted(seen.targets, key=lambda each: each.target.location)[:_MAX_TARGETS]
    speed = abs(cycle.inputs.odometry.speed_mps)
    return {
        "facing": axis.facing,
        "mrsp": steps,
        "targets": [
            _target(each, seen, seen.timings, position, axis, speed, top) for each in nearest if seen.timings
        ],
    }


def _speeds(ceiling: Ceiling) -> dict[str, float]:
    return {name: round(in_kmh(getattr(ceiling, name)), 2) for name in Ceiling.__struct_fields__}


def _target(
    each: Supervised,
    seen: Inspection,
    timings: Timings,
    position: PositionState,
    axis: Axis,
    own_speed: Speed,
    top: Speed,
) -> dict[str, object]:
    """The train's own speed is among the points, so that it meets each line just where the EVC acts."""
    target, timing = each.target, timing_for(timings, each.target)
    lead = front_for(target.kind, position.front_m, position.max_front_m) - position.front_m
    speeds = [target.speed + (top - target.speed) * (step / _POINTS) ** 1.5 for step in range(_POINTS + 1)]
    speeds = sorted({*speeds, max(own_speed, target.speed)})
    found = [limits_at(each.curves, timing, speed, seen.v_delta0, seen.acceleration) for speed in speeds]
    return {
        "kind": target.kind,
        "at_m": axis.place(target.location),
        "limits_to_m": axis.place(target.location - lead),
        "kmh": round(in_kmh(target.speed), 2),
        "floor_kmh": _speeds(each.ceiling) if target.kind in SPEED_DECREASES else None,
        "speeds_kmh": [round(in_kmh(speed), 2) for speed in speeds],
        "limits_at_m": {
            name: [axis.place(getattr(limits, name) - lead) for limits in found]
            for name in _LIMITS
            if (name, target.kind) != ("ebi", Kind.EOA)
        },
    }
