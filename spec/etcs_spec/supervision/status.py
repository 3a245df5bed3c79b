"""The supervision status and the type of monitoring: Tables 7, 12, 15 and 16."""

from collections.abc import Sequence

from msgspec import Struct

from etcs_spec.notation import automaton, reading, rule
from etcs_spec.supervision.commands import meets, tables_for
from etcs_spec.supervision.standing import CeilingStanding, TargetStanding, as_tabled
from etcs_spec.supervision.states import Monitoring, SupervisionStatus


class StatusFacts(Struct, frozen=True, kw_only=True):
    """The conditions that are met, under their numbers in the tables of the current type of monitoring."""

    t1: bool = False
    t2: bool = False
    t3: bool = False
    t4: bool = False
    t5: bool = False
    t6: bool = False
    t7: bool = False
    t8: bool = False
    t9: bool = False
    t10: bool = False
    t11: bool = False
    t12: bool = False
    t13: bool = False
    t14: bool = False
    r0: bool = False
    r1: bool = False
    r2: bool = False
    r3: bool = False
    braking: bool = False
    """Whether speed and distance monitoring commands a brake."""
    ends_indication: bool = False
    """Whether r1 or r2 is met on the terms that revoke the Indication status."""


# The status is kept when the type of monitoring changes, so a table may be entered in any.
CEILING_STATUS = automaton(
    ("3.13.10.3.4", "3.13.10.3.6", "3.13.10.2.5"),
    """
    from                                 to            when                     priority
    normal,indication,overspeed,warning  intervention  t4,t5                    1
    normal,indication,overspeed          warning       t3                       2
    normal,indication                    overspeed     t2                       3
    indication,overspeed,warning         normal        r1                       1
    intervention                         normal        r0&!braking,r1&!braking  1
    """,
    name="ceiling_status",
    title="The supervision status in ceiling speed monitoring (Table 7)",
    initial=SupervisionStatus.NORMAL,
    facts=StatusFacts,
    entries=(SupervisionStatus.INDICATION,),
    tie_break=map(SupervisionStatus, ("intervention", "normal")),
)

TARGET_STATUS = automaton(
    ("3.13.10.4.15", "3.13.10.2.5"),
    """
    from                                 to            when                                   priority
    normal,indication,overspeed,warning  intervention  t10,t11,t12,t13,t14                    1
    normal,indication,overspeed          warning       t7,t8,t9                               2
    normal,indication                    overspeed     t4,t5,t6                               3
    normal                               indication    t3                                     4
    overspeed,warning                    indication    r3                                     2
    intervention                         indication    r3&!braking                            2
    indication                           normal        r1&ends_indication,r2&ends_indication  1
    overspeed,warning                    normal        r1,r2                                  1
    intervention                         normal        r0&!braking,r1&!braking,r2&!braking    1
    """,
    name="target_status",
    title="The supervision status in target speed monitoring (Table 12)",
    initial=SupervisionStatus.NORMAL,
    facts=StatusFacts,
    tie_break=map(SupervisionStatus, ("intervention", "warning", "indication", "normal")),
)

reading(
    "3.13.10.6.4",
    problem="It revokes the service brake, but Table 15 leaves the Intervention status only at standstill.",
    choice="With no brake commanded, r1 leaves it too.",
    why="The driver is not shown an intervention that is over; an emergency brake still holds to standstill.",
)

RELEASE_STATUS = automaton(
    ("3.13.10.5.5", "3.13.10.5.7", "3.13.10.2.5"),
    """
    from                                 to            when                     priority
    normal,indication,overspeed,warning  intervention  t2                       1
    normal                               indication    t1                       1
    overspeed,warning                    indication    r1                       1
    intervention                         indication    r0&!braking,r1&!braking  1
    """,
    name="release_status",
    title="The supervision status in release speed monitoring (Table 15)",
    initial=SupervisionStatus.INDICATION,
    facts=StatusFacts,
    entries=(SupervisionStatus.NORMAL, SupervisionStatus.OVERSPEED, SupervisionStatus.WARNING),
    tie_break=map(SupervisionStatus, ("intervention", "indication")),
)


def _any_meets(
    row: str, monitoring: Monitoring, ceiling: CeilingStanding, targets: tuple[TargetStanding, ...]
) -> bool:
    return any(meets(row, monitoring, ceiling, target) for target in targets)


def _all_meet_r1_or(
    row: str, monitoring: Monitoring, ceiling: CeilingStanding, targets: tuple[TargetStanding, ...]
) -> bool:
    return all(meets("r1", monitoring, ceiling, t) or meets(row, monitoring, ceiling, t) for t in targets)


@rule("3.13.10.3.4", "3.13.10.4.15", "3.13.10.5.5")
def status_facts(
    monitoring: Monitoring,
    ceiling: CeilingStanding,
    targets: Sequence[TargetStanding],
    displayed: TargetStanding,
    new_target: bool,
    braking: bool,
) -> StatusFacts:
    """A triggering condition is met if any target meets it. A revocation needs all, each at least as clear.

    Whether r1 or r2 then applies is for the displayed target to say.
    """
    case = monitoring, ceiling, as_tabled(monitoring, targets)
    triggers, revocations = tables_for(monitoring, displayed)
    met = {row: _any_meets(row, *case) for row in triggers.rows}
    clear = "r1" if meets("r1", monitoring, ceiling, displayed) else "r2"
    met["r0"], met[clear] = meets("r0", monitoring, ceiling, displayed), _all_meet_r1_or("r2", *case)
    if monitoring == Monitoring.TSM:
        terms = revocations.cell(clear, "ends_indication")
        met["r3"] = _all_meet_r1_or("r3", *case)
        met["ends_indication"] = terms == "always" or (terms == "new_target" and new_target)
    return StatusFacts(braking=braking, **met)


@rule("3.13.10.1.1", "3.13.10.6.5", "3.13.10.3.5", "3.13.10.4.16", "3.13.10.5.6")
def next_status(
    monitoring: Monitoring, status: SupervisionStatus | None, facts: StatusFacts
) -> SupervisionStatus:
    """The status under the table of the current type of monitoring. None: monitoring has just begun."""
    if monitoring == Monitoring.CSM:
        machine = CEILING_STATUS
    else:
        machine = TARGET_STATUS if monitoring == Monitoring.TSM else RELEASE_STATUS
    status = machine.initial if status is None else status
    fired = machine.fire(status, facts)
    return status if fired is None else fired.row.target


class MonitoringFacts(Struct, frozen=True):
    """What Table 16 asks."""

    pre_indication: bool
    """Condition [1]: a pre-indication location has been passed."""
    release_start: bool
    """Condition [2]: the start of release speed monitoring has been passed."""
    updated: bool
    """The list of supervised targets has been updated."""


reading(
    "3.13.10.6.1",
    problem="Table 16 has no priorities, though [1] and [5], or [2] and [3], can be met together.",
    choice="RSM goes before TSM, and TSM before CSM. A cycle takes every transition that is due.",
    why="The type that is nearest to the EOA is the most restrictive.",
)

MONITORING = automaton(
    ("3.13.10.6.1", "3.13.10.1.2"),
    """
    from     to   when                                    priority
    CSM      TSM  pre_indication                          2   # [1], which [4] implies
    TSM      RSM  release_start                           1   # [2], which [5] implies
    TSM,RSM  CSM  updated&!pre_indication&!release_start  3   # [3]
    RSM      TSM  updated&pre_indication&!release_start   2   # [4]
    CSM      RSM  updated&release_start                   1   # [5]
    """,
    name="monitoring",
    title="The type of speed and distance monitoring (Table 16)",
    initial=Monitoring.CSM,
    facts=MonitoringFacts,
)
