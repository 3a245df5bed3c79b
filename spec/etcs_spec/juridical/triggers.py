"""Which event is recorded in which message."""

from typing import Final

from etcs_spec.modes.functions import Function, is_active
from etcs_spec.notation import reading, rule, table
from etcs_spec.vocabulary import Mode

PERIOD_MS: Final = 5000

TRIGGERS = table(
    ("SUBSET-027:4.3.1.1", "SUBSET-027:4.2.1.1"),
    """
    event                 message
    general               1   # each period, and a change of system version, level or mode
    level_ntc             26
    train_data            2
    emergency_brake       3
    service_brake         4
    from_balise           6
    from_loop             7
    from_riu              8
    to_riu                5
    from_rbc              9
    to_rbc                10
    group_error           12
    radio_error           13
    fault                 27
    start_up              15
    driver_action         11
    fixed_text_shown      16
    fixed_text_removed    17
    plain_text_shown      18
    plain_text_removed    19
    monitoring            20
    symbols               21
    sound                 22
    status_messages       23
    national_status       14
    additional_data       24
    sr_limits             25
    cover_set             28
    cover_removed         29
    sleeping              30
    passive_shunting      31
    non_leading           32
    regenerative          33
    magnetic_shoe         34
    eddy_current          35
    electro_pneumatic     36
    additional_brake      37
    cab                   38
    controller            39
    traction              40
    train_data_entry      41
    national_isolation    42
    traction_cut_off      43
    stm_packet            14
    stm_disconnection     14
    """,
    title="The events that trigger a juridical message (Table 2)",
    cell=int,
)

reading(
    "SUBSET-027:4.3.1.1",
    problem="It does not say when the five seconds start, or what several triggers at one moment give.",
    choice="They count from start up, whatever else is recorded. A cycle has at most one general message.",
    why="A second one would have the very same bits.",
)


@rule("SUBSET-027:4.3.1.1")
def next_general(due_ms: int, now_ms: int) -> int:
    """When the general message is next due. A late one does not make the next one late."""
    return due_ms + PERIOD_MS * ((now_ms - due_ms) // PERIOD_MS + 1)


reading(
    "SUBSET-027:4.2.3.11",
    problem="M_MODE has no code for No Power, and M_LEVEL none for a level that is not known.",
    choice="Nothing is recorded without power. An unknown level is recorded as level 0.",
    why="An on-board without power sends nothing, and a position report has the same code for that level.",
)


@rule("SUBSET-027:4.1.1.1")
def is_recording(powered: bool, mode: Mode) -> bool:
    """Whether the on-board can send to the recording device."""
    return powered and is_active(Function.JURIDICAL_DATA, mode)


@rule("SUBSET-027:4.2.4.27")
def fault_is_recorded(mode: Mode) -> bool:
    """In any other mode a fault shows as the change to System Failure."""
    return mode in (Mode.SL, Mode.NL, Mode.PS)


reading(
    "SUBSET-027:4.2.4.24",
    problem="The message has no codes for data that has not been entered yet.",
    choice="A network or running number that is not known has no digits, and the RBC is the last known one. "
    "The driver ID and the level, which 3.18.4 counts as additional data, trigger the message too.",
    why="No value is made up, and each entry of the driver leaves a record.",
)
reading(
    "SUBSET-027:4.2.4.12",
    problem="NID_C has no value for unknown, which a group that cannot be read needs.",
    choice="All its bits are set, beside the unknown NID_ERRORBG. The same goes for an unknown RBC.",
    why="Together they are the unknown NID_LRBG of chapter 7.",
)
