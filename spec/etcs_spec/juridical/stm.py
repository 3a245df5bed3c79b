"""Which of the packets that cross the link to a specific transmission module are recorded."""

from typing import TypeAlias

from etcs_spec.notation import one_of, reading, rule, table

Variables: TypeAlias = tuple[tuple[str, str], ...]
"""Each name, with its bits."""

reading(
    "SUBSET-027:4.2.4.14",
    problem="The packets and the link are those of SUBSET-035 and SUBSET-058, which are not modelled.",
    choice="The unit that keeps the link tells the EVC of each packet, cut into its variables, and of each "
    "disconnection. The first packet 43 after a disconnection is recorded, like the first packet 15.",
    why="The triggers then need no layout, and there is no earlier packet to compare with.",
)

RECORDED = table(
    "SUBSET-027:4.3.1.1",
    """
    packet  when
    6       always
    14      always
    15      new_state
    16      always
    17      always
    18      always
    20      always
    21      always
    22      always
    23      always
    31      always
    32      always
    34      always
    35      always
    38      always
    39      always
    40      always
    43      new_supervision
    46      always
    47      always
    128     always
    129     always
    130     always
    161     always
    """,
    title="The STM packets that are recorded (Table 2)",
    cell=one_of("always", "new_state", "new_supervision"),
    label="stm_packets",
)


def _gist(when: str, variables: Variables) -> Variables:
    if when == "new_state":
        return tuple(each for each in variables if each[0] == "NID_STMSTATE")
    return tuple(each for each in variables if each[0] != "D_TARGET")


@rule("SUBSET-027:4.3.1.1", "SUBSET-027:4.2.4.14")
def is_recorded(nid_packet: int, variables: Variables, before: Variables | None) -> bool:
    """`before` is the last packet of this number from this module since it connected."""
    if str(nid_packet) not in RECORDED.rows:
        return False
    when = RECORDED.cell(str(nid_packet), "when")
    return when == "always" or before is None or _gist(when, variables) != _gist(when, before)
