"""The values behind a brake command of speed and distance monitoring."""

from collections.abc import Sequence

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.grounds import Grounds
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.supervision.commands import meets, tables_for
from etcs_spec.supervision.conditions import rows_naming
from etcs_spec.supervision.limits import limits_at, speed_compensation
from etcs_spec.supervision.plan import Plan, Supervised, timing_for
from etcs_spec.supervision.standing import (
    OUT_OF_REACH,
    CeilingStanding,
    TargetStanding,
    ceiling_standing,
    front_for,
)
from etcs_spec.supervision.states import Monitoring
from etcs_spec.supervision.targets import Kind
from etcs_spec.units import in_kmh


def intervention_grounds(
    emergency: bool,
    monitoring: Monitoring,
    standings: Sequence[TargetStanding],
    limitation: Limitation,
    motion: Motion,
    position: Position,
) -> Grounds:
    """The triggering condition that is met, and the limit that is exceeded.

    `standings` are those of the first of `limitation.targets`. An emergency brake that stands in for the
    service brake has the grounds of that.
    """
    ceiling, plan = limitation.ceiling, limitation.plan
    if ceiling is None:
        return {}
    at_ceiling = ceiling_standing(motion.speed, motion.standstill, ceiling)
    for command in ("EB", "SB") if emergency else ("SB",):
        grounds: Grounds = {"mrsp_kmh": in_kmh(ceiling.permitted)}
        if command == "EB":
            grounds["ceiling_ebi_kmh"] = in_kmh(ceiling.ebi)
        else:
            grounds["ceiling_sbi_kmh"] = in_kmh(ceiling.sbi)
        if row := _trigger(command, monitoring, at_ceiling, OUT_OF_REACH):
            return {"condition": row} | grounds
        for each, standing in zip(limitation.targets, standings, strict=False):
            if plan is not None and (row := _trigger(command, monitoring, at_ceiling, standing)):
                return {"condition": row} | _at_target(command, each, plan, limitation, motion, position)
    return {}


def _trigger(
    command: str, monitoring: Monitoring, ceiling: CeilingStanding, target: TargetStanding
) -> str | None:
    rows = rows_naming(tables_for(monitoring, target)[0], command)
    return next((row for row in rows if meets(row, monitoring, ceiling, target)), None)


def _at_target(
    command: str, each: Supervised, plan: Plan, limitation: Limitation, motion: Motion, position: Position
) -> Grounds:
    target = each.target
    v_delta0 = speed_compensation(motion.speed_error, plan.braking.values.q_nvinhsmicperm)
    timing = timing_for(limitation.timings(plan), target)
    limits = limits_at(each.curves, timing, motion.speed, v_delta0, motion.acceleration)
    front = "front_at_m" if target.kind == Kind.EOA else "max_safe_front_at_m"
    return {
        front: front_for(target.kind, position.front, position.max_front),
        f"{'ebi' if command == 'EB' else 'sbi'}_at_m": limits.ebi if command == "EB" else limits.sbi,
        "target": target.kind,
        "target_at_m": target.location,
        "target_kmh": in_kmh(target.speed),
    }
