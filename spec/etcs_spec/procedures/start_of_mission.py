"""Start of Mission: from an opened desk in Stand-By to the first mode of a mission."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.driver.dialogue import Acknowledgement, Entry
from etcs_spec.notation import automaton, reading, rule
from etcs_spec.vocabulary import RADIO_LEVELS, Level, Mode


class StartStep(StrEnum):
    """The steps, named as in the SRS: S waits, D decides, A acts. The RBC's own steps are left out."""

    S0 = "S0"
    S1 = "S1"
    D2 = "D2"
    D3 = "D3"
    D7 = "D7"
    S2 = "S2"
    S3 = "S3"
    A29 = "A29"
    A31 = "A31"
    D31 = "D31"
    A32 = "A32"
    D32 = "D32"
    A33 = "A33"
    A34 = "A34"
    D33 = "D33"
    A35 = "A35"
    A24 = "A24"
    A39 = "A39"
    A40 = "A40"
    S10 = "S10"
    S12 = "S12"
    D12 = "D12"
    S13 = "S13"
    D10 = "D10"
    D11 = "D11"
    S11 = "S11"
    S20 = "S20"
    S21 = "S21"
    S22 = "S22"
    S23 = "S23"
    S24 = "S24"
    S25 = "S25"


class StartAction(StrEnum):
    """What the on-board does on the way from one step to the next."""

    DOUBT_LEVEL = auto()
    DOUBT_CONTACT = auto()
    TRUST_CONTACT = auto()
    CALL = auto()
    HANG_UP = auto()
    REPORT_POSITION = auto()
    TRUST_POSITION = auto()
    DELETE_POSITION = auto()
    DROP_INVALID_POSITION = auto()
    TELL_NO_NETWORK = auto()
    TELL_NO_SESSION = auto()
    TELL_REJECTED = auto()
    REQUEST_MA = auto()
    FORGET_AUTHORISATION = auto()
    GIVE_UP = auto()


class StartFacts(Struct, frozen=True, kw_only=True):
    """What the procedure reads. The fields with a default are the happenings of one cycle."""

    mode: Mode
    level: Level | None
    """None unless it is valid."""
    desk_open: bool
    position_valid: bool
    train_data_valid: bool
    running_number_valid: bool
    registered: bool
    no_session: bool
    """None is established, and none is on its way."""
    call_unanswered: bool
    """A call goes on that has failed as often as this procedure would try."""
    session_open: bool
    train_data_acknowledged: bool
    area_proposed: bool
    """An MA is stored whose mode profile asks for OS, LS or SH where the train stands."""
    driver_id_entered: bool = False
    level_selected: bool = False
    level_entered: bool = False
    no_networks: bool = False
    contact_chosen: bool = False
    train_data_selected: bool = False
    train_data_entered: bool = False
    entry_cancelled: bool = False
    start_selected: bool = False
    shunting_selected: bool = False
    position_confirmed: bool = False
    train_accepted: bool = False
    train_rejected: bool = False
    sr_authorised: bool = False
    session_lost: bool = False


def stand_by(facts: StartFacts) -> bool:
    """The mode in which the procedure runs."""
    return facts.mode == Mode.SB


def left_by_driver(facts: StartFacts) -> bool:
    """A mode that the driver reaches from Stand-By without an MA, and so perhaps without a position."""
    return facts.mode in (Mode.NL, Mode.SH, Mode.SN, Mode.UN, Mode.SR)


def level_valid(facts: StartFacts) -> bool:
    """The level needs no entry."""
    return facts.level is not None


def radio_level(facts: StartFacts) -> bool:
    """Level 2 or 3."""
    return facts.level in RADIO_LEVELS


def level_0(facts: StartFacts) -> bool:
    """Level 0."""
    return facts.level == Level.L0


def level_ntc(facts: StartFacts) -> bool:
    """Level NTC."""
    return facts.level == Level.NTC


def may_start(facts: StartFacts) -> bool:
    """The driver has selected Start, and has the train data for it."""
    return facts.start_selected and facts.train_data_valid


START_OF_MISSION = automaton(
    (
        "5.4.3.2",
        "5.4.3.2.1",
        "5.4.3.3",
        "5.4.5.1",
        "5.4.5.3",
        "4.4.7.1.3",
    ),
    """
    from        to  when                               priority do                        clause
    *           S0  left_by_driver                     1        drop_invalid_position     5.4.3.2.1
    *           S0  !stand_by                          2        -                         5.4.3.2.1
    *           S0  !desk_open                         3        give_up                   5.4.3.2.1

    S0          S1  stand_by&desk_open&no_session      5        -                         -
    S0          S1  stand_by&desk_open&call_unanswered 5        -                         -
    S1          D2  driver_id_entered                  5        -                         -
    D2          D3  position_valid&level_valid         5        -                         -
    D2          S2  -                                  6        doubt_level,doubt_contact -
    D3          D7  radio_level                        5        -                         -
    D3          S10 -                                  6        -                         -
    D7          A31 registered                         5        -                         -
    D7          A29 -                                  6        -                         -
    S2          S3  level_entered&radio_level          5        -                         -
    S2          S10 level_entered                      6        -                         -
    S3          A29 no_networks                        5        -                         -
    S3          A31 contact_chosen                     6        -                         -
    A29         S10 -                                  5        tell_no_network           -

    A31         D31 -                                  5        call                      -
    D31         D32 session_open                       5        trust_contact             -
    D31         A32 no_session                         6        -                         -
    A32         S10 -                                  5        tell_no_session           -
    D32         A33 position_valid                     5        -                         -
    D32         A34 -                                  6        -                         -
    A33         S10 -                                  5        report_position           -
    A34         D33 -                                  5        report_position           -
    D33         A39 train_rejected                     5        -                         -
    D33         A35 position_confirmed                 6        -                         -
    D33         A24 train_accepted                     7        -                         -
    D33         S10 !session_open                      8        -                         5.4.5.1
    A35         S10 -                                  5        trust_position            -
    A24         S10 -                                  5        delete_position           -
    A39         A40 -                                  5        delete_position,hang_up   -
    A40         S10 -                                  5        tell_rejected             -

    S10         S10 shunting_selected                  5        drop_invalid_position     -
    S10         S12 train_data_selected                6        -                         -
    S12         D12 train_data_entered                 5        -                         -
    S12         S10 entry_cancelled                    6        -                         -
    D12         D10 running_number_valid               5        -                         -
    D12         S13 -                                  6        -                         -
    S13         D10 running_number_valid               5        -                         -
    D10         D11 radio_level                        5        -                         -
    D10         S20 -                                  6        -                         -
    D11         S11 session_open                       5        -                         -
    D11         S10 -                                  6        -                         -
    S11         S20 train_data_acknowledged            5        -                         -

    S20         S20 shunting_selected                  5        drop_invalid_position     5.4.5.3
    S20         S12 train_data_selected                6        -                         5.4.5.3
    S10,S20     S2  level_selected                     7        doubt_level,doubt_contact 5.4.5.3
    S10,S20     S22 may_start&level_ntc                8        -                         -
    S10,S20     S23 may_start&level_0                  8        -                         -
    S10,S20     S21 may_start&radio_level&session_open 8        request_ma                -
    S10,S20     S24 may_start                          9        forget_authorisation      -
    S21         S24 sr_authorised                      5        -                         -
    S21         S25 area_proposed                      6        -                         -
    S25         S21 !area_proposed                     5        request_ma                -

    S11,S20,S21 S10 radio_level&!session_open          4        -                         5.4.5.1
    S24,S25     S10 radio_level&session_lost           4        -                         5.4.5.1

    S11,S21     S10 !radio_level                       4        -                         -
    S22         S10 !level_ntc                         4        -                         -
    S23         S10 !level_0                           4        -                         -
    S24         S10 level_0,level_ntc                  4        -                         -
    S25         S10 !radio_level&!area_proposed        4        -                         -
    """,
    name="start_of_mission",
    title="Start of Mission",
    initial=StartStep.S0,
    facts=StartFacts,
    guards=(stand_by, left_by_driver, level_valid, radio_level, level_0, level_ntc, may_start),
    actions=StartAction,
)

reading(
    "5.4.5.1",
    problem="A session lost above D11 leaves the nominal path in force, but D33 then waits for ever.",
    choice="From D33 the procedure goes to S10, with the position still not valid.",
    why="Every answer of the RBC leads to S10 too, and D11 then finds that there is no session.",
)
reading(
    "5.4.3.2",
    problem="S2, S3, S12 and S13 are left only by an entry, but the DMI specification (11.7.3.2) lets the "
    "driver close each window that was opened from S10.",
    choice="S12 can be cancelled, and leads back to S10. The others cannot.",
    why="At S12 nothing has changed yet. From the others, S10 would offer Start (5.4.5.3 h) without a valid "
    "level, RBC contact or running number.",
)
reading(
    "5.4.3.2",
    problem="S25 has no way out if the MA that it proposes is withdrawn before the driver answers.",
    choice="The proposal is taken back, and S21 asks for an MA again. S170 of the train trip does likewise.",
    why="The driver cannot enter a mode for which the trackside no longer gives authority.",
)
reading(
    "5.4.3.2",
    problem="The trackside may change the level while a step waits for what only the old level can give.",
    choice="The procedure goes back to S10, where the driver selects Start again.",
    why="No answer would come or be of use, and the driver could only close the desk.",
)
reading(
    "5.4.3.2",
    problem="Stand-By may be entered from SH or SL with the desk open. S0 then holds, and in the same "
    "instant 3.5.3.4 c) asks for a session to report the mode.",
    choice="The procedure begins. The call is made beside it, and the mode is reported when it succeeds.",
    why="Outside the procedure that call is repeated for ever, and the driver could not change the level.",
)
reading(
    "5.4.3.2",
    problem="If Stand-By is entered from SH or SL with the desk closed, the call of 3.5.3.4 c) comes first. "
    "Out of reach of the RBC it is repeated for ever, and S0 never holds, against 5.12.3.3.4.",
    choice="With a desk open, the procedure begins once that call has failed as often as its own would. The "
    "call is then part of it, and ends with its next failure.",
    why="The driver could otherwise only switch off. A31 calls again, and its report has the mode.",
)


@rule("5.4.3.2", "3.18.4.3.2")
def contact_requested(choosing_network: bool, registered: bool) -> Entry | None:
    """What S3 asks for. An RBC is asked for only once there is a network to call it on."""
    if choosing_network:
        return Entry.RADIO_NETWORK
    return Entry.RBC_CONTACT if registered else None


@rule("5.4.3.2", "3.18.4.2.1")
def data_requested(step: StartStep) -> Entry | None:
    """The data for which a step other than S3 waits."""
    return {
        StartStep.S1: Entry.DRIVER_ID,
        StartStep.S2: Entry.LEVEL,
        StartStep.S12: Entry.TRAIN_DATA,
        StartStep.S13: Entry.RUNNING_NUMBER,
    }.get(step)


@rule("5.4.3.2")
def mode_proposed(step: StartStep) -> Acknowledgement | None:
    """The mode that a step asks the driver to accept. At S25 the mode profile makes the request."""
    return {
        StartStep.S22: Acknowledgement.NATIONAL_SYSTEM,
        StartStep.S23: Acknowledgement.UNFITTED,
        StartStep.S24: Acknowledgement.STAFF_RESPONSIBLE,
    }.get(step)
