"""The conditions behind the table of inputs: what the driver may select and enter just now."""

from msgspec import Struct

from etcs_spec.driver.by_mode import Input, takes_input
from etcs_spec.driver.dialogue import Choice, Entry
from etcs_spec.notation import rule
from etcs_spec.procedures.start_of_mission import StartStep
from etcs_spec.procedures.train_trip import TripStep
from etcs_spec.vocabulary import EQUIPPED_LEVELS, RADIO_LEVELS, Level, Mode


class Circumstances(Struct, frozen=True, kw_only=True):
    """What the conditions read."""

    mode: Mode
    level: Level | None
    start_step: StartStep
    trip_step: TripStep
    requested: Entry | None
    """The data that the driver is being asked for."""
    contact_wanted: bool
    shunting_requested: bool
    validation_owed: bool
    """The train has changed, and the driver is to validate its data."""
    desk_open: bool
    standstill: bool
    override_available: bool
    non_leading_signal: bool
    session_open: bool
    train_data_valid: bool
    contact_invalid: bool
    m_nvderun: bool
    q_nvdriver_adhes: bool


_CHOICE_INPUTS = {
    Choice.START: Input.START,
    Choice.TRAIN_DATA: Input.TRAIN_DATA,
    Choice.LEVEL: Input.LEVEL,
    Choice.SHUNTING: Input.SHUNTING,
    Choice.SR_LIMITS: Input.SR_LIMITS,
    Choice.LAST_RBC: Input.RBC_CONTACT,
    Choice.RADIO_NETWORK: Input.RBC_CONTACT,
    Choice.CONTINUE_SHUNTING: Input.CONTINUE_SHUNTING,
    Choice.EXIT_SHUNTING: Input.EXIT_SHUNTING,
    Choice.NON_LEADING: Input.NON_LEADING,
    Choice.OVERRIDE: Input.OVERRIDE,
    Choice.CONFIRM_INTEGRITY: Input.INTEGRITY,
    Choice.ISOLATE: Input.ISOLATION,
}
ENTRY_INPUTS = {
    Entry.DRIVER_ID: Input.DRIVER_ID,
    Entry.LEVEL: Input.LEVEL,
    Entry.RADIO_NETWORK: Input.RBC_CONTACT,
    Entry.RBC_CONTACT: Input.RBC_CONTACT,
    Entry.TRAIN_DATA: Input.TRAIN_DATA,
    Entry.RUNNING_NUMBER: Input.RUNNING_NUMBER,
    Entry.ADHESION: Input.ADHESION,
    Entry.SR_LIMITS: Input.SR_LIMITS,
    Entry.COVER: Input.VIRTUAL_BALISE_COVER,
    Entry.LANGUAGE: Input.LANGUAGE,
}


@rule("5.4.5.3")
def menu_open(now: Circumstances) -> bool:
    """In Stand-By the driver has a free choice only at the two steps that wait for one."""
    waiting = now.start_step in (StartStep.S10, StartStep.S20) and not now.shunting_requested
    return now.mode != Mode.SB or waiting


@rule("5.4.5.3", "5.11.2.2", "4.4.11.1.6")
def may_start(now: Circumstances) -> bool:
    """Start needs train data, and a procedure that waits for it or, in Staff Responsible, an RBC to ask."""
    if now.mode == Mode.SR:
        return now.level in RADIO_LEVELS and now.session_open
    after_trip = now.trip_step == TripStep.S140 and now.level in EQUIPPED_LEVELS
    waiting = after_trip if now.mode == Mode.PT else menu_open(now)
    return waiting and now.train_data_valid and not (now.validation_owed and now.mode == Mode.SB)


@rule(
    "3.15.9.2",
    "3.18.3.3",
    "3.18.4.1.2",
    "3.18.4.1.3",
    "3.18.4.2.4",
    "3.18.4.3.3",
    "3.18.4.5.2",
    "3.18.4.5.3",
    "3.18.4.6.2.1",
    "4.4.11.1.5",
)
def may_enter(entry: Entry, now: Circumstances) -> bool:
    """Whether the driver may enter some data, asked for or not."""
    if not takes_input(ENTRY_INPUTS[entry], now.mode, now.desk_open):
        return False
    if entry == Entry.LANGUAGE:
        return True
    if entry in (Entry.RADIO_NETWORK, Entry.RBC_CONTACT):
        return now.requested == entry
    reachable = now.requested == entry or menu_open(now)
    if entry in (Entry.RUNNING_NUMBER, Entry.COVER):
        return reachable or now.start_step == StartStep.S1
    if entry == Entry.DRIVER_ID:
        return reachable and (now.standstill or now.m_nvderun)
    if entry == Entry.ADHESION:
        return reachable and now.q_nvdriver_adhes
    return reachable and now.standstill


@rule("3.6.5.2.2", "5.4.3.2", "5.4.5.3", "5.11.2.2", "5.11.4.2")
def may_select(choice: Choice, now: Circumstances) -> bool:
    """Whether a button is offered. Those that show and hide something belong to the display."""
    if choice == Choice.CANCEL_ENTRY:
        optional = now.mode != Mode.SB or now.requested in (Entry.RADIO_NETWORK, Entry.TRAIN_DATA)
        owed = now.validation_owed and now.requested == Entry.TRAIN_DATA
        return optional and not owed and (now.requested is not None or now.contact_wanted)
    if choice not in _CHOICE_INPUTS or not takes_input(_CHOICE_INPUTS[choice], now.mode, now.desk_open):
        return False
    at_rest = now.standstill and menu_open(now)
    match choice:
        case Choice.START:
            return may_start(now) and not now.shunting_requested
        case Choice.OVERRIDE:
            return now.override_available and menu_open(now)
        case Choice.TRAIN_DATA | Choice.LEVEL | Choice.SR_LIMITS:
            return at_rest and now.requested is None
        case Choice.SHUNTING:
            ready = now.mode != Mode.PT or now.trip_step == TripStep.S140
            return at_rest and ready and not now.shunting_requested
        case Choice.NON_LEADING:
            return at_rest and now.non_leading_signal
        case Choice.CONFIRM_INTEGRITY:
            return at_rest and now.train_data_valid and now.session_open
        case Choice.LAST_RBC:
            return now.requested == Entry.RBC_CONTACT and now.contact_invalid
        case Choice.RADIO_NETWORK:
            return now.contact_wanted and now.requested != Entry.RADIO_NETWORK
    return True
