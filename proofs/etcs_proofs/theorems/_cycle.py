"""One cycle of speed and distance monitoring, from any limits to the commands, as `SpeedMonitor` runs it."""

from typing import Literal, NamedTuple

from etcs_proofs import all_of, assume, implies
from etcs_spec.supervision.ceiling import ceiling_limits
from etcs_spec.supervision.commands import Commands, next_commands, verdict
from etcs_spec.supervision.limits import Limits
from etcs_spec.supervision.release_speed import supervised_release_speed
from etcs_spec.supervision.standing import (
    CeilingStanding,
    TargetStanding,
    ceiling_standing,
    release_standing,
    target_standing,
)
from etcs_spec.supervision.states import Monitoring
from etcs_spec.units import UNLIMITED, Metres, Speed


class Distances(NamedTuple):
    """How far the front end is from each limit of a target: less than zero once it is beyond it."""

    indication_at_mrsp: Metres
    indication: Metres
    permitted: Metres
    warning: Metres
    sbi: Metres
    ebi: Metres


class Cycle(NamedTuple):
    """A train with a speed decrease ahead, or an EOA and its SvL, or all three."""

    monitoring: Monitoring
    v_est: Speed
    standstill: bool
    v_mrsp: Speed
    ahead: Literal["decrease", "stop", "both"]
    v_target: Speed
    decrease: Distances
    v_release: Speed
    eoa: Distances
    svl: Distances
    q_nvemrrls: bool
    service_brake_usable: bool
    traction_cut_off_interface: bool


def _standing(v_est: Speed, to: Distances, v_target: Speed, v_release: Speed | None) -> TargetStanding:
    assume(
        all_of(
            to.indication <= to.permitted, to.permitted <= to.warning, to.warning <= to.sbi, to.sbi <= to.ebi
        ),
        "the limits are in order, as target_limits_keep_their_order shows",
    )
    limits = Limits(to.ebi, to.sbi, to.warning, to.permitted, to.indication, v_est, 0.0)
    return target_standing(v_est, 0.0, limits, ceiling_limits(v_target), v_release, to.indication_at_mrsp)


def standings(cycle: Cycle) -> tuple[CeilingStanding, tuple[TargetStanding, ...]]:
    """What the tables are given in each type of monitoring."""
    v_est, v_release = cycle.v_est, cycle.v_release
    assume(
        all_of(v_est >= 0, cycle.v_mrsp >= 0, cycle.v_target >= 0, v_release >= 0), "speeds are not negative"
    )
    assume(implies(cycle.standstill, v_est == 0), "a train at standstill has no speed")
    ceiling = ceiling_standing(v_est, cycle.standstill, ceiling_limits(cycle.v_mrsp))
    if cycle.monitoring == Monitoring.CSM:
        return ceiling, ()
    if cycle.monitoring == Monitoring.RSM:
        return ceiling, (release_standing(v_est, supervised_release_speed(v_release, cycle.v_mrsp)),)
    targets = []
    if cycle.ahead != "stop":
        targets.append(_standing(v_est, cycle.decrease, cycle.v_target, None))
    if cycle.ahead != "decrease":
        targets += [
            _standing(v_est, to, 0.0, v_release) for to in (cycle.eoa._replace(ebi=UNLIMITED), cycle.svl)
        ]
    return ceiling, tuple(targets)


def commanded(cycle: Cycle, applied: Commands) -> Commands:
    """The commands at the end of the cycle."""
    found = verdict(cycle.monitoring, *standings(cycle), cycle.q_nvemrrls)
    usable, interface = cycle.service_brake_usable, cycle.traction_cut_off_interface
    return next_commands(applied, found, cycle.standstill, usable, interface)


def towards(cycle: Cycle, what: Literal["decrease", "stop"]) -> bool:
    """Whether target speed monitoring supervises a speed decrease, or a stop."""
    return all_of(cycle.monitoring == Monitoring.TSM, cycle.ahead in (what, "both"))
