"""Level transitions: which level an order selects, when it starts, and who must acknowledge it."""

from collections.abc import Callable
from enum import StrEnum

from msgspec import Struct

from etcs_spec.acceptance.information import Information
from etcs_spec.language.record import Record
from etcs_spec.language.values import scale
from etcs_spec.modes.level_order import LevelOrder
from etcs_spec.notation import automaton, one_of, reading, rule, table
from etcs_spec.track import quantities
from etcs_spec.units import UNLIMITED, Metres
from etcs_spec.vocabulary import RADIO_LEVELS, Level, LevelChoice, Medium, Mode

_BY_CODE = (Level.L0, Level.NTC, Level.L1, Level.L2, Level.L3)


def is_immediate(packet: Record) -> bool:
    """Whether a level transition order says "now" in place of a distance."""
    return quantities.means(packet, "D_LEVELTR", "now")


@rule("5.10.2.1", "5.10.2.2", "5.10.2.3")
def supported_levels(packet: Record) -> tuple[LevelChoice, ...]:
    """The table of priority in an order, conditional or not."""
    return tuple(
        LevelChoice(_BY_CODE[element["M_LEVELTR"]], element.get("NID_NTC"))
        for element in packet.elements("M_LEVELTR")
    )


@rule("5.10.2.4.1")
def usable_levels(
    radio_levels: tuple[Level, ...],
    national_systems: tuple[int, ...],
    terminal_works: bool = True,
    unavailable: tuple[int, ...] = (),
) -> tuple[LevelChoice, ...]:
    """The levels that this equipment can run in."""
    return (
        LevelChoice(Level.L0),
        *(LevelChoice(Level.NTC, system) for system in national_systems if system not in unavailable),
        LevelChoice(Level.L1),
        *(LevelChoice(level) for level in RADIO_LEVELS if level in radio_levels and terminal_works),
    )


@rule("5.10.2.4", "5.10.2.5", "5.10.2.7")
def select(supported: tuple[LevelChoice, ...], usable: tuple[LevelChoice, ...]) -> LevelChoice:
    """The first level of the table that the train can use, or else the last."""
    for choice in supported:
        if choice in usable:
            return choice
    return supported[-1]


@rule("5.10.3.14.1", "5.10.3.14.2", "5.10.3.14.3")
def select_conditionally(
    current: LevelChoice | None, supported: tuple[LevelChoice, ...], usable: tuple[LevelChoice, ...]
) -> LevelChoice:
    """A conditional order leaves a level that is anywhere in its table."""
    return current if current is not None and current in supported else select(supported, usable)


reading(
    "5.10.2.8",
    problem="It is not said from when the table of an announcement limits the driver's choice.",
    choice="From the border on.",
    why="It describes the line beyond the border, which the train may never reach.",
)


@rule("3.18.4.2.5")
def selectable(
    supported: tuple[LevelChoice, ...], usable: tuple[LevelChoice, ...]
) -> tuple[LevelChoice, ...]:
    """What the driver may enter: the trackside's levels, or without a table those of the equipment."""
    return supported or usable


@rule("5.10.1.2")
def announced_border(packet: Record, origin: Metres, backwards: bool) -> Metres:
    """Where an announcement puts the border. For an engine that is hauled backwards, that is behind it."""
    distance = packet["D_LEVELTR"] * scale(packet["Q_SCALE"])
    return origin - distance if backwards else origin + distance


@rule("5.10.1.2", "5.10.1.5")
def border_reached(border: Metres, front: Metres, backwards: bool) -> bool:
    """An announced transition is made by the estimated front end, with or without a group at the border."""
    return front <= border if backwards else front >= border


@rule("5.10.3.14.1")
def conditional_order(
    given: Information, current: LevelChoice | None, usable: tuple[LevelChoice, ...], front: Metres
) -> LevelOrder:
    """Packet 46 takes effect at once."""
    supported = supported_levels(given.packet)
    return LevelOrder(
        to=select_conditionally(current, supported, usable),
        border=_here(given, front),
        immediate=True,
        backwards=given.backwards,
        supported=supported,
    )


@rule("5.10.1.2")
def given_order(given: Information, usable: tuple[LevelChoice, ...], front: Metres) -> LevelOrder | None:
    """Packet 41, unless its border counts from an unknown place. The "now" of infill is at the signal."""
    packet, backwards = given.packet, given.backwards
    if is_immediate(packet):
        border, immediate = _here(given, front), not given.infill
    elif given.origin is None:
        return None
    else:
        border, immediate = announced_border(packet, given.origin, backwards), False
    supported = supported_levels(packet)
    to = select(supported, usable)
    selected = packet.elements("M_LEVELTR")[supported.index(to)]
    return LevelOrder(
        to=to,
        border=border,
        immediate=immediate or border_reached(border, front, backwards),
        backwards=backwards,
        acknowledgement_length=quantities.distance(packet, "L_ACKLEVELTR", selected),
        supported=supported,
    )


def _here(given: Information, front: Metres) -> Metres:
    """Where an order without a distance takes effect: at its balise group, or else at the front end."""
    return front if given.origin is None or given.medium == Medium.RBC else given.origin


@rule("4.4.8.1.5", "4.4.20.1.11")
def follows_orders(mode: Mode) -> bool:
    """While shunting, an order is kept for afterwards."""
    return mode not in (Mode.SH, Mode.PS)


@rule("5.10.1.3", "5.10.2.6")
def announced(order: LevelOrder, current: LevelChoice | None) -> LevelChoice | None:
    """The level that the driver is told to expect."""
    return None if order.immediate or order.to == current else order.to


class OperatedLevel(StrEnum):
    """The states of the level automaton."""

    UNKNOWN = "unknown"
    L0 = "0"
    NTC = "NTC"
    L1 = "1"
    L2 = "2"
    L3 = "3"


class LevelFacts(Struct, frozen=True, kw_only=True):
    """A call for a level, by the trackside or by the driver."""

    wanted: Level
    other_system: bool
    """The national system differs from the current one."""
    at_border: bool
    by_driver: bool
    standstill: bool


@rule("5.10.1.5", "5.10.3.15.1", "3.18.4.2.4")
def due(f: LevelFacts) -> bool:
    """The trackside changes the level at its border, and the driver at standstill."""
    return f.at_border or (f.by_driver and f.standstill)


def _wants(level: Level) -> Callable[[LevelFacts], bool]:
    def wanted(f: LevelFacts) -> bool:
        return f.wanted == level

    return wanted


LEVELS = automaton(
    ("5.10.2.5", "5.10.3.15.1"),
    """
    from  to   when                        priority
    *     0    due&wants_0                 1
    *     NTC  due&wants_NTC               1
    NTC   NTC  due&wants_NTC&other_system  1
    *     1    due&wants_1                 1
    *     2    due&wants_2                 1
    *     3    due&wants_3                 1
    """,
    name="levels",
    title="Transitions between levels",
    initial=OperatedLevel.UNKNOWN,
    facts=LevelFacts,
    guards={"due": due} | {f"wants_{level}": _wants(level) for level in Level},
)

# From NTC to NTC is a change of national system.
ACKNOWLEDGED_TRANSITIONS = table(
    "5.10.4.4",
    """
    from  0    1    2    3    NTC
    0     .    no   no   no   yes
    1     yes  .    no   no   yes
    2     yes  no   .    no   yes
    3     yes  no   no   .    yes
    NTC   yes  yes  yes  yes  yes
    """,
    title="Level transitions that the driver acknowledges",
    cell=one_of("yes", "no", "."),
    rows=Level,
    columns=Level,
)


@rule("5.10.4.4")
def needs_acknowledgement(current: LevelChoice | None, to: LevelChoice) -> bool:
    """Whether the driver has to acknowledge an ordered transition."""
    if current is None:
        return False
    return ACKNOWLEDGED_TRANSITIONS.cell(current.level, to.level) == "yes" and current != to


reading(
    "5.10.4.1.1",
    problem="Only NL is excepted, but table 4.7.2 gives the driver no way to acknowledge in SL, SH, PS, PT "
    "or RV.",
    choice="In these modes nothing is requested, and a request that is open lapses with its brake.",
    why="The brake could never be released. A sleeping engine would stop its train at every such border.",
)


@rule("5.10.4.1.1")
def driver_is_asked(mode: Mode) -> bool:
    """The modes in which a level transition is acknowledged."""
    return mode in (Mode.SB, Mode.FS, Mode.LS, Mode.SR, Mode.OS, Mode.UN, Mode.TR, Mode.SN)


reading(
    "5.10.4.1",
    problem="The group at the border repeats as an immediate order what the driver may have acknowledged "
    "already.",
    choice="An acknowledgement holds for a later order to the same level, if the train is in that order's "
    "acknowledgement area or the order is immediate.",
    why="It is one transition. A border that is moved further away is acknowledged again.",
)


@rule("5.10.4.1")
def acknowledgement_start(order: LevelOrder) -> Metres:
    """Where the acknowledgement area of an order starts. That of an immediate one is everywhere."""
    return -UNLIMITED if order.immediate else order.border - order.acknowledgement_length


@rule("5.10.4.1")
def in_acknowledgement_area(order: LevelOrder, max_front: Metres) -> bool:
    """Whether it is time to ask the driver."""
    return max_front > acknowledgement_start(order)
