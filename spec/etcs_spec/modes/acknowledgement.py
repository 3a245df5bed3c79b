"""The acknowledgement that the driver owes once the level or the mode has changed without one."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import automaton, reading, rule
from etcs_spec.units import Seconds, outlasts

_CLAUSES = ("5.10.4.2", "5.7.2.4", "5.7.3.7", "5.9.2.4", "5.9.3.8", "5.19.2.4", "5.19.3.8")


class Debt(StrEnum):
    """How the acknowledgement stands."""

    NONE = auto()
    AWAITED = auto()
    OVERDUE = auto()


class DebtFacts(Struct, frozen=True, kw_only=True):
    """What has just happened."""

    incurred: bool = False
    acknowledged: bool = False
    lapsed: bool = False
    late: bool = False


class DebtAction(StrEnum):
    """What a step asks for."""

    START_TIMER = auto()
    BRAKE = auto()
    RELEASE = auto()


reading(
    "5.10.4.2",
    problem="A second transition may come while the first still awaits its acknowledgement.",
    choice="The time runs from the first, and one acknowledgement answers both.",
    why="A row of borders cannot put the brake off.",
)

OWED_ACKNOWLEDGEMENT = automaton(
    (*_CLAUSES, "5.10.4.3"),
    """
    from     to       when                 priority  do
    none     awaited  incurred             1         start_timer
    awaited  none     acknowledged,lapsed  1         -
    awaited  overdue  late                 2         brake
    overdue  none     acknowledged,lapsed  1         release
    """,
    name="owed_acknowledgement",
    title="The acknowledgement after a change of level or mode",
    initial=Debt.NONE,
    facts=DebtFacts,
    actions=DebtAction,
)


@rule(*_CLAUSES)
def too_late(waited: Seconds) -> bool:
    """Whether the driver's time to acknowledge is over."""
    return outlasts(waited, fixed("T_ACK"))
