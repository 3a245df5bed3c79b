"""The three filters of 4.8, with their exceptions."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.acceptance.contents import LEVEL_ORDERS
from etcs_spec.acceptance.information import Info
from etcs_spec.acceptance.tables import BY_LEVEL, BY_MODE, FROM_NATIONAL_SYSTEM
from etcs_spec.language.record import Record
from etcs_spec.modes.functions import Function, is_active
from etcs_spec.modes.level_order import LevelOrder
from etcs_spec.modes.levels import is_immediate
from etcs_spec.notation import reading, rule
from etcs_spec.track import temporary_speeds
from etcs_spec.vocabulary import EQUIPPED_LEVELS, RADIO_LEVELS, Level, Mode


class Verdict(StrEnum):
    """What becomes of a piece of information."""

    ACCEPTED = auto()
    BUFFERED = auto()
    REJECTED = auto()


class Decision(Struct, frozen=True):
    """A verdict, the clause that gave it, and the exception that applied (0 for none)."""

    verdict: Verdict
    clause: str
    note: int = 0


class Circumstances(Struct, frozen=True, kw_only=True):
    """All that the exceptions read, of the on-board and of the piece in hand."""

    infill: bool = False
    from_accepting_rbc: bool = False
    from_former_rbc: bool = False
    """From an RBC that has handed the train over, or whose handover is off."""
    ordered_level_1: bool = False
    ordered_radio_level: bool = False
    ordered_this_system: bool = False
    """For information from a national system: level NTC with that system is ordered."""
    level_announced: bool = False
    with_level_order: bool = False
    with_immediate_equipped_level: bool = False
    train_data_pending: bool = False
    uncovered: bool = False
    """Speed or gradient profile ends before this MA does."""
    emergency_stop: bool = False
    inhibited_tsr: bool = False
    ambiguous_lrbg: bool = False
    repeated_text: bool = False
    after_trip_exit: bool = False
    cab_active: bool = False
    train_data_valid: bool = False
    override_active: bool = False
    announcement: bool = False
    """This level or RBC transition is for a further location."""


@rule("4.8.1.3.1")
def awaited_level(order: LevelOrder | None, mode: Mode) -> Level | None:
    """The level for which information is kept.

    An immediate order counts as an announcement until it is carried out, later in its cycle. In SH and
    PS it causes no transition, and does not count.
    """
    if order is None or (order.immediate and mode in (Mode.SH, Mode.PS)):
        return None
    return order.to.level


@rule("4.8.4")
def is_announcement(kind: Info, packet: Record) -> bool:
    """Whether a level or RBC transition is ordered for a further location."""
    if kind == Info.LEVEL_ORDER:
        return not is_immediate(packet)
    return kind == Info.RBC_TRANSITION and packet["D_RBCTR"] != 0


@rule("4.8.3.1")
def is_revocable(kind: Info, packet: Record) -> bool:
    """Whether this is a TSR that has an identity."""
    return kind == Info.TSR and temporary_speeds.is_revocable(packet["NID_TSR"])


@rule("4.8.3.1")
def level_exception(note: int, c: Circumstances) -> bool:
    """Whether an exception to the first filter applies."""
    return (
        (note == 1 and c.ordered_level_1)
        or (note == 2 and c.ordered_radio_level)
        or (note == 3 and c.train_data_pending)
        or (note == 4 and c.uncovered)
        or (note == 5 and c.emergency_stop)
        or (note == 6 and c.ordered_this_system)
        or (note == 7 and not c.ordered_this_system)
        or (note == 8 and c.inhibited_tsr)
        or (note == 9 and not c.ordered_radio_level)
        or (note == 10 and c.ambiguous_lrbg)
        or (note == 11 and (c.with_level_order or c.level_announced))
        or (note == 12 and c.repeated_text)
        or (note == 13 and not c.with_immediate_equipped_level)
    )


def _first_filter(clause: str, mark: str, notes: tuple[int, ...], c: Circumstances) -> Decision:
    for note in notes:
        if level_exception(note, c):
            return Decision(Verdict.REJECTED if mark == "A" else Verdict.BUFFERED, clause, note)
    return Decision(Verdict.ACCEPTED if mark == "A" else Verdict.REJECTED, clause)


reading(
    "4.8.3.1",
    problem="The table has no column for an unknown level, and its dark cells have no legend.",
    choice="While the level is unknown, the column of level 0 applies. A dark cell rejects.",
    why="Level 0 takes no authority, and a dark cell is a way by which the information is never sent.",
)


reading(
    "3.10.2.4",
    problem="Any MA is to be rejected until an emergency stop is revoked, but table 4.8.3.1 says so only "
    "of one from an RBC.",
    choice="The table holds: in level 1, a balise's MA is accepted while a stop is stored.",
    why="Level 1 accepts no revocation, so the train could never be given an MA again.",
)


@rule("4.8.3.1", "3.7.2.3", "3.10.2.4", "3.11.5.13", "5.10.1.7", "5.10.1.8")
def by_level(kind: Info, from_rbc: bool, level: Level | None, c: Circumstances) -> Decision:
    """The first filter."""
    row = Info.TRACK_CONDITIONS if kind == Info.DRIVER_TRACK_CONDITIONS else kind
    cell = BY_LEVEL.cell(f"{row}/{'rbc' if from_rbc else 'track'}", (level or Level.L0).name)
    return _first_filter("4.8.3.1", cell.mark, cell.notes, c)


@rule("4.8.3.2")
def from_national_system(kind: Info, level: Level, in_charge: bool, c: Circumstances) -> Decision:
    """The first filter for a national system, which in level NTC may be the one `in_charge`."""
    column = level.name if level != Level.NTC else "NTC_X" if in_charge else "NTC_Y"
    cell = FROM_NATIONAL_SYSTEM.cell(kind, column)
    return _first_filter("4.8.3.2", cell.mark, cell.notes, c)


SECOND_FILTER = "4.8.2.1"


@rule("4.8.2.1", "3.15.1.3.5", "3.15.1.3.6", "5.15.3.2.6.1")
def by_rbc(kind: Info, c: Circumstances) -> Decision:
    """The second filter: but for its session, the accepting RBC must wait, and a former one is done."""
    of_session = (
        Info.TRAIN_DATA_ACKNOWLEDGED,
        Info.SYSTEM_VERSION,
        Info.SESSION_INITIATION,
        Info.SESSION_MANAGEMENT,
        Info.TERMINATION_ACKNOWLEDGED,
    )
    if kind in of_session or not (c.from_accepting_rbc or c.from_former_rbc):
        return Decision(Verdict.ACCEPTED, SECOND_FILTER)
    if c.from_former_rbc:
        return Decision(Verdict.REJECTED, "3.15.1.3.5")
    refused = kind in (Info.REQUEST_TO_SHORTEN, Info.STOP_REVOCATION)
    return Decision(Verdict.REJECTED if refused else Verdict.BUFFERED, SECOND_FILTER)


@rule("4.8.4")
def mode_exception(note: int, level: Level | None, c: Circumstances) -> bool:
    """Whether an exception to the third filter rejects. Note 3 only limits what the radio does next."""
    return (
        (note == 1 and not (level in RADIO_LEVELS and c.after_trip_exit))
        or (note == 2 and not c.cab_active)
        or (note == 4 and not c.train_data_valid)
        or (note == 5 and not c.announcement)
        or (note == 6 and c.override_active)
        or (note in (7, 8) and c.announcement)
    )


@rule("4.8.4", "4.8.4.1.1", "3.8.4.6.2", "5.8.3.8", "4.4.17.1.2")
def by_mode(kind: Info, mode: Mode, level: Level | None, c: Circumstances) -> Decision:
    """The third filter."""
    if c.infill and mode not in (Mode.FS, Mode.LS):
        return Decision(Verdict.REJECTED, "4.8.4.1.1")
    cell = BY_MODE.cell(Info.LEVEL_ORDER if kind == Info.CONDITIONAL_LEVEL_ORDER else kind, mode)
    for note in cell.notes:
        if mode_exception(note, level, c):
            return Decision(Verdict.REJECTED, "4.8.4", note)
    return Decision(Verdict.ACCEPTED if cell.mark == "A" else Verdict.REJECTED, "4.8.4")


@rule("4.8.4")
def takes_location(mode: Mode, cab_active: bool) -> bool:
    """Whether a group's identity is accepted, so that the position may refer to it. No level rejects it."""
    c = Circumstances(cab_active=cab_active)
    return by_mode(Info.LOCATION_IDENTITY, mode, None, c).verdict == Verdict.ACCEPTED


reading(
    "4.8.4",
    problem="SB, SR and PT accept an MA but reject some orders that cut it back. One that follows the first "
    "MA within a cycle would be rejected only because the mode has not changed yet.",
    choice="It waits for the next cycle, and so does each message after it. This does not hold for the "
    "transition buffer, whose release admits no change of mode (4.8.5.6).",
    why="Whether a train obeys an emergency stop must not depend on the length of the cycle.",
)


@rule("4.8.4")
def waits_for_mode(kind: Info, mode: Mode) -> bool:
    """Whether information that follows an MA in its cycle waits for the mode that the MA leads to."""
    cuts_back = kind in (Info.CONDITIONAL_STOP, Info.UNCONDITIONAL_STOP, Info.REQUEST_TO_SHORTEN)
    return cuts_back and BY_MODE.cell(kind, mode).mark == "R"


reading(
    "5.10.1.6",
    problem="A new level transition order replaces one that has not been carried out. An immediate order "
    "would be lost to another that follows it within a cycle.",
    choice="The later message waits for the next cycle, and so does each message after it.",
    why="Whether a train changes level at a border must not depend on the length of the cycle.",
)


@rule("5.10.1.6")
def waits_for_level(kind: Info) -> bool:
    """Whether information that follows an immediate level order in its cycle waits for the transition."""
    return kind in LEVEL_ORDERS


reading(
    "4.8.4",
    problem="A train that is tripped in SB or SH reaches PT without valid train data. The table lets it take "
    "an MA there, and [31], [15] and [70] of 4.6.3 do not ask for train data.",
    choice="Exception [4] holds for an MA in every mode.",
    why="No braking curve can be calculated without train data, and 4.4.9.1.1 requires it.",
)


@rule("4.8.3.1", "4.8.4")
def decide(kind: Info, from_rbc: bool, level: Level | None, mode: Mode, c: Circumstances) -> Decision:
    """Pass a piece of trackside information through the filters. Infill needs its reference to pass too."""
    decision = by_level(kind, from_rbc, level, c)
    if c.infill and decision.verdict != Verdict.REJECTED:
        reference = by_level(Info.INFILL_REFERENCE, from_rbc, level, c)
        decision = decision if reference.verdict == Verdict.ACCEPTED else reference
    if from_rbc and decision.verdict == Verdict.ACCEPTED:
        decision = by_rbc(kind, c)
    if decision.verdict == Verdict.ACCEPTED:
        decision = by_mode(kind, mode, level, c)
    if kind == Info.MOVEMENT_AUTHORITY and decision.verdict == Verdict.ACCEPTED and not c.train_data_valid:
        return Decision(Verdict.REJECTED, "4.8.4", 4)
    return decision


reading(
    "4.8.3.2",
    problem="Exception [6] stores the maximum speed of the next national system, but released from a "
    "buffer at the border it would be rejected.",
    choice="It is stored as accepted information is, if the mode admits it.",
    why="Table 4.5.2 supervises that speed in SN, and it is of use only at the border.",
)


@rule("4.8.3.2", "4.8.4")
def decide_national(
    kind: Info, level: Level | None, in_charge: bool, mode: Mode, c: Circumstances
) -> Decision:
    """Pass a speed from a national system through the filters."""
    decision = from_national_system(kind, level or Level.L0, in_charge, c)
    return decision if decision.verdict == Verdict.REJECTED else by_mode(kind, mode, level, c)


_FUNCTIONS = {
    Info.REQUEST_TO_SHORTEN: Function.COOPERATIVE_SHORTENING,
    Info.UNCONDITIONAL_STOP: Function.UNCONDITIONAL_STOP,
    Info.CONDITIONAL_STOP: Function.CONDITIONAL_STOP,
    Info.TSR_REVOCATION: Function.TSR_REVOCATION,
    Info.VERSION_ORDER: Function.SYSTEM_VERSION,
    Info.NATIONAL_VALUES: Function.VALUES,
    Info.VIRTUAL_BALISE_COVER: Function.VIRTUAL_BALISE_COVERS,
}

reading(
    "4.5.2.1",
    problem="Table 4.8.4 accepts emergency stops in UN and SN, and TSR revocations in SN, where their "
    "functions are not active.",
    choice="They are carried out once the level is 1, 2 or 3.",
    why="They come from the transition buffer, between the change of level and that of mode.",
)


@rule("4.5.2.1")
def function_takes(kind: Info, mode: Mode, level: Level | None) -> bool:
    """Whether the function that acts on accepted information at once is switched on."""
    changing_over = mode in (Mode.UN, Mode.SN) and level in EQUIPPED_LEVELS
    return kind not in _FUNCTIONS or is_active(_FUNCTIONS[kind], mode) or changing_over


@rule("4.8.3.1")
def enters_equipped_level_now(order: LevelOrder | None) -> bool:
    """Whether an immediate transition to level 1, 2 or 3 is ordered."""
    return order is not None and order.immediate and order.to.level in EQUIPPED_LEVELS


reading(
    "4.8.5.5",
    problem="The driver may enter the announced level while the train is still in rear of its border.",
    choice="That is the level transition, and releases the buffer. Entering any other level leaves it alone.",
    why="From then on the same information would be accepted directly, and must not be overtaken by it.",
)


@rule("4.8.5.1", "4.8.5.2", "4.8.5.3")
def buffer_capacity() -> int:
    """How many messages the transition buffer holds."""
    return 3
