"""When the brakes are commanded and released.

The theorems about a whole cycle have up to three targets; `no_target_undoes_another` extends them to any
number.
"""

from etcs_proofs import all_of, any_of, assume, finding, implies, theorem
from etcs_proofs.theorems._cycle import Cycle, commanded, towards
from etcs_spec.supervision.ceiling import ceiling_limits
from etcs_spec.supervision.commands import (
    NO_COMMANDS,
    Commands,
    Verdict,
    brake_commanded,
    commands_on_transition,
    emergency_brake_commanded,
    meets,
    with_target,
)
from etcs_spec.supervision.limits import Limits
from etcs_spec.supervision.standing import CeilingStanding, TargetStanding, ceiling_standing, target_standing
from etcs_spec.supervision.states import Monitoring
from etcs_spec.units import UNLIMITED, Speed, exceeds, kmh


def _past_ebi(cycle: Cycle) -> bool:
    """Whether the train is past any EBI limit of 3.13.9.2, 3.13.9.3.2 or 3.13.9.4.1."""
    v_est, above_release = cycle.v_est, exceeds(cycle.v_est, cycle.v_release)
    above_target = exceeds(v_est, ceiling_limits(cycle.v_target).ebi)
    return any_of(
        exceeds(v_est, ceiling_limits(cycle.v_mrsp).ebi),
        all_of(towards(cycle, "decrease"), cycle.decrease.ebi < 0, above_target),
        all_of(towards(cycle, "stop"), cycle.svl.ebi < 0, above_release),
        all_of(cycle.monitoring == Monitoring.RSM, any_of(above_release, exceeds(v_est, cycle.v_mrsp))),
    )


def _past_sbi(cycle: Cycle) -> bool:
    """Whether the train is past any SBI limit of 3.13.9.2 or 3.13.9.3.3."""
    v_est, nearest = cycle.v_est, min(cycle.eoa.sbi, cycle.svl.sbi)
    above_target = exceeds(v_est, ceiling_limits(cycle.v_target).sbi)
    return any_of(
        exceeds(v_est, ceiling_limits(cycle.v_mrsp).sbi),
        all_of(towards(cycle, "decrease"), cycle.decrease.sbi < 0, above_target),
        all_of(towards(cycle, "stop"), nearest < 0, exceeds(v_est, cycle.v_release)),
    )


@theorem("3.13.9.4.1", "3.13.10.2.2", "3.13.10.3.3", "3.13.10.4.10", "3.13.10.5.4")
def ebi_limit_commands_the_emergency_brake(cycle: Cycle, applied: Commands) -> bool:
    """Above the ceiling EBI limit, above the release speed in its monitoring, or past the EBI limit of a
    target at more than V_target + dV_ebi or the release speed, the emergency brake is commanded in that
    cycle.
    """
    return implies(_past_ebi(cycle), emergency_brake_commanded(commanded(cycle, applied)))


@theorem("3.13.9.3.3.9", "3.13.10.2.3", "3.13.10.3.3", "3.13.10.4.10")
def sbi_limit_commands_a_brake(cycle: Cycle, applied: Commands) -> bool:
    """Past any SBI limit a brake is commanded in that cycle: the emergency brake if the service brake is not
    available.
    """
    after = commanded(cycle, applied)
    available = any_of(cycle.service_brake_usable, applied.service_brake)
    braked = any_of(emergency_brake_commanded(after), all_of(available, after.service_brake))
    return implies(_past_sbi(cycle), braked)


@theorem("3.13.10.2.3", "3.13.10.3.3", "3.13.10.4.10", "3.13.10.5.4")
def no_brake_without_cause(cycle: Cycle) -> bool:
    """A train within its SBI and EBI limits is not braked, and one with a service brake gets the emergency
    brake for an EBI limit alone.
    """
    after = commanded(cycle, NO_COMMANDS)
    return all_of(
        implies(brake_commanded(after), any_of(_past_sbi(cycle), _past_ebi(cycle))),
        implies(all_of(cycle.service_brake_usable, emergency_brake_commanded(after)), _past_ebi(cycle)),
    )


def _within_permitted(cycle: Cycle) -> bool:
    v_est, nearest = cycle.v_est, min(cycle.eoa.permitted, cycle.svl.permitted)
    return all_of(
        implies(exceeds(v_est, cycle.v_mrsp), False),
        implies(
            all_of(towards(cycle, "decrease"), exceeds(v_est, cycle.v_target)), cycle.decrease.permitted >= 0
        ),
        implies(all_of(towards(cycle, "stop"), exceeds(v_est, cycle.v_release)), nearest >= 0),
    )


@theorem("3.13.2.3.7.2", "3.13.10.2.2", "3.13.10.2.4", "3.13.10.4.10", "3.13.10.5.4", "3.13.10.6.2")
def emergency_brake_released_only_as_allowed(cycle: Cycle, applied: Commands, left: Monitoring) -> bool:
    """The emergency brake of an EBI limit is released exactly at standstill or, if the national value allows
    it and not in release speed monitoring, within all permitted limits. No change of monitoring releases it.
    """
    assume(applied.emergency_brake, "the emergency brake is commanded for an EBI limit")
    after = commanded(cycle, commands_on_transition(applied, left, cycle.monitoring))
    early = all_of(cycle.q_nvemrrls, cycle.monitoring != Monitoring.RSM, _within_permitted(cycle))
    return after.emergency_brake != any_of(cycle.standstill, early)


@theorem("3.13.10.2.2", "3.13.10.2.4", "3.13.10.3.3", "3.13.10.4.10")
def service_brake_held_to_the_permitted_limit(cycle: Cycle, applied: Commands) -> bool:
    """The service brake, or the emergency brake in its place, is released exactly when the train is within
    all permitted limits again.
    """
    assume(cycle.monitoring != Monitoring.RSM, "the monitoring has a service brake intervention")
    assume(any_of(applied.service_brake, applied.emergency_instead), "an SBI limit has been passed")
    after = commanded(cycle, applied)
    return any_of(after.service_brake, after.emergency_instead) != _within_permitted(cycle)


@theorem("3.13.9.3.3.9", "3.13.10.4.10")
def no_target_undoes_another(
    so_far: Verdict, ceiling: CeilingStanding, target: TargetStanding, q_nvemrrls: bool
) -> bool:
    """The step of the induction over targets: a brake that the others or this one alone would trigger is
    triggered, and one that either would hold is held.
    """
    both, alone = (
        with_target(each, Monitoring.TSM, ceiling, target, q_nvemrrls) for each in (so_far, Verdict())
    )
    return all_of(
        both.trigger_eb == any_of(so_far.trigger_eb, alone.trigger_eb),
        both.trigger_sb == any_of(so_far.trigger_sb, alone.trigger_sb),
        both.revoke_eb == all_of(so_far.revoke_eb, alone.revoke_eb),
        both.revoke_sb == all_of(so_far.revoke_sb, alone.revoke_sb),
    )


def _far_from(v_est: Speed, v_target: Speed, v_release: Speed | None) -> TargetStanding:
    limits = Limits(UNLIMITED, UNLIMITED, UNLIMITED, UNLIMITED, UNLIMITED, v_est, 0.0)
    return target_standing(v_est, 0.0, limits, ceiling_limits(v_target), v_release, UNLIMITED)


@finding("3.13.10.4.10")
def printed_tables_hold_the_ceiling(v_est: Speed, v_mrsp: Speed, v_target: Speed) -> bool:
    """Where the target speed is above V_MRSP, r1 of Table 10 revokes the service brake of a train that is
    still above the SBI limit. We also apply the tables to a target out of reach, which holds it.
    """
    limits = ceiling_limits(v_mrsp)
    assume(
        all_of(v_mrsp >= kmh(40), v_est >= limits.sbi + kmh(1)), "the train is above the ceiling SBI limit"
    )
    assume(v_target >= v_est + kmh(1), "the train is under the target speed")
    ceiling, target = ceiling_standing(v_est, False, limits), _far_from(v_est, v_target, None)
    return not with_target(Verdict(), Monitoring.TSM, ceiling, target, False).revoke_sb


@finding("3.13.10.4.10")
def printed_release_needs_the_national_value(v_est: Speed, v_release: Speed, q_nvemrrls: bool) -> bool:
    """As printed, r1 of Table 11 asks for the national value only if V_target is not zero, and there it is
    always zero: the emergency brake of a moving train would be released against that value. We always ask for
    it.
    """
    assume(
        all_of(v_est >= kmh(10), v_release <= kmh(40)),
        "the train moves, and the release speed is a usual one",
    )
    ceiling, stop = ceiling_standing(v_est, False, ceiling_limits(kmh(100))), _far_from(v_est, 0.0, v_release)
    return implies(meets("r1", Monitoring.TSM, ceiling, stop), q_nvemrrls)
