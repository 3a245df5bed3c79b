"""A train in one cycle, as the page draws it, whether the cycle is live or from a trace."""

from etcs_model.cab.diagnostics.axis import Axis
from etcs_model.cab.diagnostics.curves import curves
from etcs_model.onboard.limitation.inspection import Inspection
from etcs_model.scenario.cycle import Cycle
from etcs_spec.units import Metres, in_kmh
from etcs_spec.vocabulary import written_id


def sample(cycle: Cycle) -> dict[str, object]:
    """A point of the way that the train has come."""
    outputs, commands = cycle.outputs, cycle.outputs.train
    return {
        "time_s": cycle.time_ms / 1000,
        "at_m": round(cycle.truth.front_m, 2),
        "kmh": round(in_kmh(abs(cycle.truth.speed_mps)), 2),
        "permitted_kmh": outputs.supervision and round(outputs.supervision.permitted_kmh, 2),
        "mode": outputs.mode,
        "level": outputs.level and outputs.level.level,
        "brake": "emergency" if commands.emergency_brake else "service" if commands.service_brake else None,
    }


def train_on_line(name: str, cycle: Cycle, length: Metres, track: str) -> dict[str, object]:
    """With the authority and the confidence interval that its EVC holds."""
    axis, position, supervision = Axis.of(cycle), cycle.outputs.position, cycle.outputs.supervision
    ends = (supervision.eoa_m, supervision.svl_m) if supervision else (None, None)
    eoa, svl = (None if end is None else axis.place(end) for end in ends)
    return sample(cycle) | {
        "name": name,
        "track": track,
        "rear_m": cycle.truth.front_m - length,
        "min_front_m": axis.place(position.min_front_m),
        "max_front_m": axis.place(position.max_front_m),
        "eoa_m": eoa,
        "svl_m": svl,
    }


def onboard(cycle: Cycle, seen: Inspection) -> dict[str, object]:
    """What the EVC of the watched train shows and supervises."""
    outputs, lrbg = cycle.outputs, cycle.outputs.position.lrbg
    return {
        "dmi": outputs.dmi,
        "supervision": outputs.supervision,
        "estimated_kmh": round(in_kmh(abs(cycle.inputs.odometry.speed_mps)), 2),
        "lrbg": None if lrbg is None else written_id(lrbg),
        "curves": curves(cycle, seen),
    }
