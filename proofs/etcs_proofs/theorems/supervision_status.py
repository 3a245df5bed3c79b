"""The supervision status and the type of monitoring, on the facts that a train can give rise to."""

from itertools import combinations
from typing import Final, Literal

from etcs_proofs import all_of, any_of, assume, implies, theorem
from etcs_proofs.symbolic.runner import enabled
from etcs_proofs.theorems._cycle import Cycle, commanded, standings
from etcs_spec.supervision.commands import Commands, brake_commanded, commands_on_transition
from etcs_spec.supervision.standing import OUT_OF_REACH
from etcs_spec.supervision.states import Monitoring, SupervisionStatus
from etcs_spec.supervision.status import (
    CEILING_STATUS,
    MONITORING,
    RELEASE_STATUS,
    TARGET_STATUS,
    MonitoringFacts,
    StatusFacts,
    next_status,
    status_facts,
)

_INTERVENTION: Final = SupervisionStatus.INTERVENTION

Displayed = Literal["first", "last"]


def _facts(cycle: Cycle, displayed: Displayed, new_target: bool, braking: bool) -> StatusFacts:
    ceiling, targets = standings(cycle)
    shown = targets[0 if displayed == "first" else -1] if targets else OUT_OF_REACH
    return status_facts(cycle.monitoring, ceiling, targets, shown, new_target, braking)


@theorem("3.13.10.3.4", "3.13.10.3.6", "3.13.10.4.15", "3.13.10.5.5", "3.13.10.5.7")
def status_tables_are_total(
    cycle: Cycle, displayed: Displayed, new_target: bool, braking: bool, before: SupervisionStatus
) -> bool:
    """Every speed and location meets a triggering condition, and one cycle leads from any status to one that
    the type of monitoring uses.
    """
    facts = _facts(cycle, displayed, new_target, braking)
    after = next_status(cycle.monitoring, before, facts)
    return all_of(
        any_of(*(getattr(facts, name) for name in StatusFacts.__struct_fields__ if name.startswith("t"))),
        implies(cycle.monitoring == Monitoring.CSM, after != SupervisionStatus.INDICATION),
        implies(
            cycle.monitoring == Monitoring.RSM,
            any_of(after == SupervisionStatus.INDICATION, after == _INTERVENTION),
        ),
    )


@theorem("3.13.10.3.4", "3.13.10.4.15", "3.13.10.5.5")
def status_tables_have_no_tie(cycle: Cycle, displayed: Displayed, new_target: bool, braking: bool) -> bool:
    """Tables 7, 12 and 15 give a revocation and a trigger one priority, but no train meets both."""
    facts = _facts(cycle, displayed, new_target, braking)
    automata = {Monitoring.CSM: CEILING_STATUS, Monitoring.TSM: TARGET_STATUS, Monitoring.RSM: RELEASE_STATUS}
    ties = [
        all_of(cycle.monitoring == monitoring, enabled(one, facts), enabled(other, facts))
        for monitoring, automaton in automata.items()
        for one, other in combinations(automaton.rows, 2)
        if (one.source, one.priority) == (other.source, other.priority)
    ]
    return implies(any_of(*ties), False)


@theorem("3.13.10.2.5", "3.13.10.6.5", "3.13.10.3.4", "3.13.10.4.15", "3.13.10.5.5")
def intervention_is_shown_while_braking(
    cycle: Cycle,
    displayed: Displayed,
    new_target: bool,
    applied: Commands,
    left: Monitoring,
    before: SupervisionStatus,
) -> bool:
    """An invariant, through changes of monitoring too: the driver is never braked without the Intervention
    status, and never gets that status without a brake command.
    """
    assume(implies(brake_commanded(applied), before == _INTERVENTION), "the invariant held a cycle ago")
    braking = brake_commanded(commanded(cycle, commands_on_transition(applied, left, cycle.monitoring)))
    after = next_status(cycle.monitoring, before, _facts(cycle, displayed, new_target, braking))
    return all_of(
        implies(braking, after == _INTERVENTION),
        implies(all_of(before != _INTERVENTION, after == _INTERVENTION), braking),
    )


@theorem("3.13.10.6.1")
def monitoring_settles_in_one_cycle(before: Monitoring, facts: MonitoringFacts) -> bool:
    """Taking every transition of Table 16 that is due ends after two at most, and never in ceiling speed
    monitoring beyond a pre-indication location, or in target speed monitoring beyond the start of RSM.
    """
    monitoring = before
    for _ in range(3):
        fired = MONITORING.fire(monitoring, facts)
        if fired is None:
            return all_of(
                implies(facts.pre_indication, monitoring != Monitoring.CSM),
                implies(facts.release_start, monitoring != Monitoring.TSM),
                implies(facts.updated, (monitoring == Monitoring.RSM) == facts.release_start),
            )
        monitoring = fired.row.target
    return False
