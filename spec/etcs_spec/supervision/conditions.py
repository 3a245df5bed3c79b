"""The conditions that trigger and revoke commands and statuses: Tables 5, 6, 8 to 11, 13 and 14.

A row holds if the speed is `above` one limit and `up_to` another, and the front end is `beyond` one
location and `within` another. A dot asks nothing. `EB*` is revoked only if the national value allows it.
The statuses that the rows lead to stand in the automata of Tables 7, 12 and 15.
"""

from typing import TypeAlias

from etcs_spec.notation import Table, one_of, reading, rule, table
from etcs_spec.supervision.standing import CeilingStanding, TargetStanding

Conditions: TypeAlias = Table[str]

_CELL = one_of(
    *CeilingStanding.__struct_fields__,
    *TargetStanding.__struct_fields__,
    *("TCO", "SB", "EB", "SB,EB*", "TCO,SB,EB*", "always", "new_target", "."),
)

CEILING_TRIGGERS = table(
    "3.13.10.3.3",
    """
    condition  above         up_to  beyond  within  commands
    t1         .             mrsp   .       .       .
    t2         mrsp          .      .       .       .
    t3         mrsp_warning  .      .       .       .
    t4         mrsp_sbi      .      .       .       SB
    t5         mrsp_ebi      .      .       .       EB
    """,
    title="Triggering conditions in ceiling speed monitoring (Table 5)",
    cell=_CELL,
    label="triggers",
)

CEILING_REVOCATIONS = table(
    ("3.13.10.3.3", "3.13.2.3.7.2"),
    """
    condition  above  up_to       beyond  within  commands
    r0         .      standstill  .       .       EB
    r1         .      mrsp        .       .       SB,EB*
    """,
    title="Revocation conditions in ceiling speed monitoring (Table 6)",
    cell=_CELL,
    label="revocations",
)

DECREASE_TRIGGERS = table(
    "3.13.10.4.10",
    """
    condition  above           up_to         beyond              within              commands
    t1         .               target        .                   .                   .
    t2         target          mrsp          .                   indication          .
    t3         target          mrsp          indication          .                   .
    t4         target          mrsp          permitted           .                   .
    t5         mrsp            mrsp_warning  .                   indication_at_mrsp  .
    t6         mrsp            mrsp_warning  indication_at_mrsp  warning             .
    t7         target_warning  mrsp_warning  warning             .                   TCO
    t8         mrsp_warning    mrsp_sbi      .                   indication_at_mrsp  TCO
    t9         mrsp_warning    mrsp_sbi      indication_at_mrsp  floi                TCO
    t10        target_sbi      mrsp_sbi      floi                .                   SB
    t11        mrsp_sbi        mrsp_ebi      .                   indication_at_mrsp  SB
    t12        mrsp_sbi        mrsp_ebi      indication_at_mrsp  ebi                 SB
    t13        target_ebi      mrsp_ebi      ebi                 .                   EB
    t14        mrsp_ebi        .             .                   .                   EB
    """,
    title="Triggering conditions towards a speed decrease or an LOA (Table 8)",
    cell=_CELL,
    label="decrease_triggers",
)

STOP_TRIGGERS = table(
    "3.13.10.4.10",
    """
    condition  above         up_to         beyond              within              commands
    t1         .             release       .                   .                   .
    t2         release       mrsp          .                   indication          .
    t3         release       mrsp          indication          .                   .
    t4         release       mrsp          permitted           .                   .
    t5         mrsp          mrsp_warning  .                   indication_at_mrsp  .
    t6         mrsp          mrsp_warning  indication_at_mrsp  warning             .
    t7         release       mrsp_warning  warning             .                   TCO
    t8         mrsp_warning  mrsp_sbi      .                   indication_at_mrsp  TCO
    t9         mrsp_warning  mrsp_sbi      indication_at_mrsp  floi                TCO
    t10        release       mrsp_sbi      floi                .                   SB
    t11        mrsp_sbi      mrsp_ebi      .                   indication_at_mrsp  SB
    t12        mrsp_sbi      mrsp_ebi      indication_at_mrsp  ebi                 SB
    t13        release       mrsp_ebi      ebi                 .                   EB
    t14        mrsp_ebi      .             .                   .                   EB
    """,
    title="Triggering conditions towards an EOA and SvL (Table 9)",
    cell=_CELL,
    label="stop_triggers",
)

reading(
    "3.13.10.4.10",
    problem=(
        "In Tables 10 and 11, r1 asks for the national value only if V_target is not zero, and the command"
        " and the status of r2 are revoked on different terms."
    ),
    choice="Only the national value lets the emergency brake and its status be revoked before standstill.",
    why="That is what 3.13.2.3.7.2 gives the national value for, and the brake is held longer.",
)

# `ends_indication` says when a row also revokes the Indication status.
DECREASE_REVOCATIONS = table(
    ("3.13.10.4.10", "3.13.2.3.7.2"),
    """
    condition  above   up_to       beyond  within      commands    ends_indication
    r0         .       standstill  .       .           EB          .
    r1         .       target      .       .           TCO,SB,EB*  always
    r2         target  mrsp        .       indication  TCO,SB,EB*  new_target
    r3         target  mrsp        .       permitted   TCO,SB,EB*  .
    """,
    title="Revocation conditions towards a speed decrease or an LOA (Table 10)",
    cell=_CELL,
    label="decrease_revocations",
)

STOP_REVOCATIONS = table(
    ("3.13.10.4.10", "3.13.2.3.7.2"),
    """
    condition  above    up_to       beyond  within      commands    ends_indication
    r0         .        standstill  .       .           EB          .
    r1         .        release     .       .           TCO,SB,EB*  new_target
    r2         release  mrsp        .       indication  TCO,SB,EB*  new_target
    r3         release  mrsp        .       permitted   TCO,SB,EB*  .
    """,
    title="Revocation conditions towards an EOA and SvL (Table 11)",
    cell=_CELL,
    label="stop_revocations",
)

RELEASE_TRIGGERS = table(
    "3.13.10.5.4",
    """
    condition  above    up_to    beyond  within  commands
    t1         .        release  .       .       .
    t2         release  .        .       .       EB
    """,
    title="Triggering conditions in release speed monitoring (Table 13)",
    cell=_CELL,
    label="triggers",
)

RELEASE_REVOCATIONS = table(
    "3.13.10.5.4",
    """
    condition  above  up_to       beyond  within  commands
    r0         .      standstill  .       .       EB
    r1         .      release     .       .       .
    """,
    title="Revocation conditions in release speed monitoring (Table 14)",
    cell=_CELL,
    label="revocations",
)


@rule("3.13.10.3.3", "3.13.10.4.10", "3.13.10.5.4")
def holds(conditions: Conditions, row: str, ceiling: CeilingStanding, target: TargetStanding) -> bool:
    """Whether the train meets a row of one of the tables."""
    for column, exceeded in (("above", True), ("up_to", False), ("beyond", True), ("within", False)):
        limit = conditions.cell(row, column)
        if limit != ".":
            standing = ceiling if limit in CeilingStanding.__struct_fields__ else target
            if getattr(standing, limit) != exceeded:
                return False
    return True


def rows_naming(conditions: Conditions, command: str) -> tuple[str, ...]:
    """The rows of a table that name a command."""
    return tuple([row for row in conditions.rows if command in conditions.cell(row, "commands").split(",")])
