"""The state of a switchable balise, a loop or a radio infill unit, and what it may then send."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.notation import automaton, one_of, rule, table


class Equipment(StrEnum):
    """A001, A002 and A003 of the interlocking report."""

    NOT_ACTIVATED = auto()
    ACTIVATED = auto()
    FAULTY = auto()


class EquipmentReport(Struct, frozen=True):
    """The physical status that the equipment gives. Both at once are a fault."""

    activated: bool
    faulty: bool


STATUS = table(
    ("EURO-INTERLOCKING:4.2.2.3", "EURO-INTERLOCKING:4.2.2.3.1", "EURO-INTERLOCKING:4.2.2.3.2"),
    """
    state          activated  faulty
    not_activated  no         no
    activated      yes        no
    faulty         no         yes
    """,
    title="The allowed states of switchable equipment",
    cell=one_of("yes", "no"),
)

EQUIPMENT = automaton(
    ("EURO-INTERLOCKING:4.2.2.3.3", "EURO-INTERLOCKING:4.2.2.3.6"),
    """
    from                     to             when                priority
    not_activated,activated  faulty         faulty              1
    not_activated            activated      activated&!faulty   1
    activated,faulty         not_activated  !activated&!faulty  1
    """,
    name="switchable_equipment",
    title="The state in which the interlocking holds switchable equipment to be",
    initial=Equipment.NOT_ACTIVATED,
    facts=EquipmentReport,
)


@rule("EURO-INTERLOCKING:4.2.2.3.2")
def status(state: Equipment) -> EquipmentReport:
    """The two status values of a state."""
    return EquipmentReport(STATUS.cell(state, "activated") == "yes", STATUS.cell(state, "faulty") == "yes")


@rule("EURO-INTERLOCKING:5.1.5.1", "EURO-INTERLOCKING:5.1.5.2")
def repeats_the_signal(state: Equipment) -> bool:
    """Only equipment that is activated and sound passes an authority on."""
    values = status(state)
    return values.activated and not values.faulty
