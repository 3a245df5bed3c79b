"""What the driver can enter and see in each mode."""

from enum import StrEnum, auto

from etcs_spec.notation import one_of, rule, table
from etcs_spec.vocabulary import Mode


class Input(StrEnum):
    """The inputs of the DMI, in the order of the printed table."""

    TRAIN_DATA = auto()
    LANGUAGE = auto()
    DRIVER_ID = auto()
    RUNNING_NUMBER = auto()
    LEVEL = auto()
    ADHESION = auto()
    RBC_CONTACT = auto()
    INTEGRITY = auto()
    START = auto()
    OVERRIDE = auto()
    SHUNTING = auto()
    CONTINUE_SHUNTING = auto()
    EXIT_SHUNTING = auto()
    NON_LEADING = auto()
    ACK_FIXED_TEXT = auto()
    ACK_PLAIN_TEXT = auto()
    ACK_LEVEL = auto()
    ACK_LIMITED_SUPERVISION = auto()
    ACK_ON_SIGHT = auto()
    ACK_SHUNTING = auto()
    ACK_STAFF_RESPONSIBLE = auto()
    ACK_UNFITTED = auto()
    ACK_REVERSING = auto()
    ACK_NATIONAL_SYSTEM = auto()
    ACK_TRAIN_TRIP = auto()
    ACK_ROLL_AWAY = auto()
    ACK_REVERSE_MOVEMENT = auto()
    ACK_STANDSTILL = auto()
    ACK_POST_TRIP_DISTANCE = auto()
    ACK_TRAIN_DATA_CHANGE = auto()
    ACK_REVERSING_DISTANCE = auto()
    TRACK_AHEAD_FREE = auto()
    SR_LIMITS = auto()
    VIRTUAL_BALISE_COVER = auto()
    ISOLATION = auto()


class Output(StrEnum):
    """The outputs of the DMI, in the order of the printed table."""

    MODE = auto()
    LEVEL = auto()
    TRAIN_SPEED = auto()
    PERMITTED_SPEED = auto()
    FLOI_SPEED = auto()
    TARGET_SPEED = auto()
    TARGET_DISTANCE = auto()
    RELEASE_SPEED = auto()
    SUPERVISION_STATUS = auto()
    TRIP_REASON = auto()
    TRAIN_DATA = auto()
    DRIVER_ID = auto()
    RUNNING_NUMBER = auto()
    RBC_CONTACT = auto()
    VIRTUAL_BALISE_COVERS = auto()
    BRAKE_INDICATION = auto()
    FIXED_TEXT = auto()
    PLAIN_TEXT = auto()
    REVERSING_ALLOWED = auto()
    TRACK_CONDITIONS = auto()
    DRIVER_TRACK_CONDITIONS = auto()
    GEOGRAPHICAL_POSITION = auto()
    OVERRIDE_STATUS = auto()
    LEVEL_CROSSING = auto()
    SHUNTING_REFUSED = auto()
    SHUNTING_NOT_ANSWERED = auto()
    EMERGENCY_STOPS = auto()
    ENTRY_IN_MODE = auto()
    LEVEL_ANNOUNCEMENT = auto()
    TRACK_AHEAD_FREE = auto()
    SLIPPERY_RAIL = auto()
    SR_PROPOSED = auto()
    AREA_MODE_PROPOSED = auto()
    SN_PROPOSED = auto()
    UN_PROPOSED = auto()
    RV_PROPOSED = auto()
    TRACKSIDE_MALFUNCTION = auto()
    TRAIN_DATA_CHANGE = auto()
    SYSTEM_VERSION = auto()
    REGISTRATION_FAILED = auto()
    RADIO_CONNECTION = auto()
    LOCAL_TIME = auto()
    GRADIENT = auto()
    MRSP = auto()
    INDICATION_LOCATION = auto()
    FIRST_STOP = auto()
    BRAKE_REASON = auto()
    TRACKSIDE_NOT_COMPATIBLE = auto()
    TRAIN_REJECTED = auto()
    ROUTE_UNSUITABLE = auto()


# X: active. A: active under conditions given elsewhere. N: up to the national system. NA: undetermined.
INPUTS = table(
    "4.7.2",
    """
    input                     NP  SB  PS  SH  FS  LS  SR  OS  SL  NL  UN  TR  PT  SF  IS  SN  RV
    train_data                .   A   .   .   A   A   A   A   .   .   A   .   .   NA  NA  A   .
    language                  .   A   .   A   A   A   A   A   .   A   A   A   A   NA  NA  A   A
    driver_id                 .   A   .   A   A   A   A   A   .   A   A   .   .   NA  NA  A   .
    running_number            .   A   .   .   A   A   A   A   .   A   A   .   .   NA  NA  A   .
    level                     .   A   .   .   A   A   A   A   .   A   A   .   .   NA  NA  A   .
    adhesion                  .   A   .   .   A   A   A   A   .   .   A   .   .   NA  NA  A   .
    rbc_contact               .   A   .   .   A   A   A   A   .   A   .   .   A   NA  NA  .   .
    integrity                 .   A   .   .   A   A   A   A   .   .   .   .   A   NA  NA  .   .
    start                     .   A   .   .   .   .   A   .   .   .   .   .   A   NA  NA  .   .
    override                  .   A   .   A   A   A   A   A   .   .   A   .   A   NA  NA  A   .
    shunting                  .   A   .   .   A   A   A   A   .   .   A   .   A   NA  NA  A   .
    continue_shunting         .   .   .   A   .   .   .   .   .   .   .   .   .   NA  NA  .   .
    exit_shunting             .   .   .   X   .   .   .   .   .   .   .   .   .   NA  NA  .   .
    non_leading               .   A   .   A   A   A   A   A   .   .   .   .   .   NA  NA  .   .
    ack_fixed_text            .   A   .   .   A   A   A   A   .   A   A   A   A   NA  NA  .   A
    ack_plain_text            .   A   .   .   A   A   A   A   .   A   A   A   A   NA  NA  .   A
    ack_level                 .   A   .   .   A   A   A   A   .   .   A   A   .   NA  NA  A   .
    ack_limited_supervision   .   A   .   .   A   A   .   A   .   .   .   .   A   NA  NA  .   .
    ack_on_sight              .   A   .   .   A   A   .   A   .   .   .   .   A   NA  NA  .   .
    ack_shunting              .   A   .   A   A   A   .   A   .   .   .   .   A   NA  NA  .   .
    ack_staff_responsible     .   A   .   .   .   .   .   .   .   .   .   .   A   NA  NA  .   .
    ack_unfitted              .   A   .   .   .   .   .   .   .   .   .   .   .   NA  NA  .   .
    ack_reversing             .   .   .   .   A   A   .   A   .   .   .   .   .   NA  NA  .   .
    ack_national_system       .   A   .   .   .   .   .   .   .   .   .   .   .   NA  NA  .   .
    ack_train_trip            .   .   .   .   .   .   .   .   .   .   .   A   .   NA  NA  .   .
    ack_roll_away             .   .   .   A   A   A   A   A   .   .   A   .   A   NA  NA  .   A
    ack_reverse_movement      .   .   .   .   A   A   A   A   .   .   .   .   A   NA  NA  .   A
    ack_standstill            .   A   .   .   .   .   .   .   .   .   .   .   .   NA  NA  .   .
    ack_post_trip_distance    .   .   .   .   .   .   .   .   .   .   .   .   A   NA  NA  .   .
    ack_train_data_change     .   .   .   .   A   A   A   A   .   .   A   A   .   NA  NA  A   .
    ack_reversing_distance    .   .   .   .   .   .   .   .   .   .   .   .   .   NA  NA  .   A
    track_ahead_free          .   A   .   .   .   A   A   A   .   .   .   .   A   NA  NA  .   .
    sr_limits                 .   .   .   .   .   .   A   .   .   .   .   .   .   NA  NA  .   .
    virtual_balise_cover      .   A   .   .   .   .   .   .   .   .   .   .   .   NA  NA  .   .
    isolation                 X   X   X   X   X   X   X   X   X   X   X   X   X   X   X   X   X
    """,
    title="Inputs of the DMI by mode",
    cell=one_of("X", "A", "NA", "."),
    rows=Input,
    columns=Mode,
    label="inputs",
)

OUTPUTS = table(
    "4.7.2",
    """
    output                    NP  SB  PS  SH  FS  LS  SR  OS  SL  NL  UN  TR  PT  SF  IS  SN  RV
    mode                      .   A   .   X   X   X   X   X   .   X   X   A   X   A   X   X   X
    level                     .   A   .   X   X   X   X   X   .   X   X   A   X   NA  NA  X   X
    train_speed               .   A   .   X   X   X   X   X   .   X   X   A   X   NA  NA  A   X
    permitted_speed           .   .   .   A   X   A   A   A   .   .   .   .   .   NA  NA  N   X
    floi_speed                .   .   .   .   A   .   .   .   .   .   .   .   .   NA  NA  N   .
    target_speed              .   .   .   .   A   A   A   A   .   .   .   .   .   NA  NA  N   .
    target_distance           .   .   .   .   A   .   A   A   .   .   .   .   .   NA  NA  N   X
    release_speed             .   .   .   .   A   A   .   A   .   .   .   .   .   NA  NA  N   .
    supervision_status        .   .   .   A   A   A   A   A   .   .   A   .   A   NA  NA  N   A
    trip_reason               .   .   .   .   .   .   .   .   .   .   .   A   .   NA  NA  .   .
    train_data                .   A   .   .   A   A   A   A   .   .   A   A   A   NA  NA  A   A
    driver_id                 .   A   .   A   A   A   A   A   .   A   A   A   A   NA  NA  A   A
    running_number            .   A   .   A   A   A   A   A   .   A   A   A   A   NA  NA  A   A
    rbc_contact               .   A   .   A   A   A   A   A   .   A   A   A   A   NA  NA  A   A
    virtual_balise_covers     .   A   .   A   A   A   A   A   .   A   A   A   A   NA  NA  A   A
    brake_indication          .   A   .   A   A   A   A   A   .   .   A   A   A   NA  NA  A   A
    fixed_text                .   A   .   .   A   A   A   A   .   A   A   A   A   NA  NA  .   A
    plain_text                .   A   .   .   A   A   A   A   .   A   A   A   A   NA  NA  .   A
    reversing_allowed         .   .   .   .   A   A   .   A   .   .   .   .   .   NA  NA  .   .
    track_conditions          .   .   .   .   A   A   .   A   .   A   .   A   A   NA  NA  .   .
    driver_track_conditions   .   .   .   .   A   A   .   A   .   .   .   .   .   NA  NA  .   .
    geographical_position     .   A   .   .   A   A   A   A   .   A   A   A   A   NA  NA  .   .
    override_status           .   .   .   A   .   .   A   .   .   .   A   .   .   NA  NA  A   .
    level_crossing            .   .   .   .   A   A   .   A   .   .   .   .   .   NA  NA  .   .
    shunting_refused          .   A   .   .   A   A   A   A   .   .   .   .   A   NA  NA  .   .
    shunting_not_answered     .   A   .   .   A   A   A   A   .   .   .   .   A   NA  NA  .   .
    emergency_stops           .   .   .   .   A   A   .   A   .   .   .   A   A   NA  NA  .   .
    entry_in_mode             .   .   .   .   A   .   .   A   .   .   .   .   .   NA  NA  .   .
    level_announcement        .   .   .   .   A   A   A   A   .   A   A   A   A   NA  NA  A   .
    track_ahead_free          .   A   .   .   .   A   A   A   .   .   .   .   A   NA  NA  .   .
    slippery_rail             .   A   .   .   A   A   A   A   .   .   A   A   A   NA  NA  A   A
    sr_proposed               .   A   .   .   .   .   .   .   .   .   .   .   A   NA  NA  .   .
    area_mode_proposed        .   A   .   .   .   .   .   .   .   .   .   .   A   NA  NA  .   .
    sn_proposed               .   A   .   .   .   .   .   .   .   .   .   .   .   NA  NA  .   .
    un_proposed               .   A   .   .   .   .   .   .   .   .   .   .   .   NA  NA  .   .
    rv_proposed               .   .   .   .   A   A   .   A   .   .   .   .   .   NA  NA  .   .
    trackside_malfunction     .   A   .   A   A   A   A   A   .   .   A   A   A   NA  NA  A   A
    train_data_change         .   A   .   .   A   A   A   A   .   .   A   A   A   NA  NA  A   A
    system_version            .   A   .   A   A   A   A   A   .   A   A   A   A   NA  NA  A   A
    registration_failed       .   A   .   .   A   A   A   A   .   A   .   .   A   NA  NA  .   .
    radio_connection          .   A   .   A   A   A   A   A   .   A   A   A   A   NA  NA  A   A
    local_time                .   A   .   X   X   X   X   X   .   X   X   A   X   NA  NA  A   X
    gradient                  .   .   .   .   A   .   .   .   .   .   .   .   .   NA  NA  .   .
    mrsp                      .   .   .   .   A   .   .   .   .   .   .   .   .   NA  NA  .   .
    indication_location       .   .   .   .   A   .   .   .   .   .   .   .   .   NA  NA  .   .
    first_stop                .   .   .   .   A   .   .   .   .   .   .   .   .   NA  NA  .   .
    brake_reason              .   A   .   A   A   A   A   A   .   .   A   .   A   NA  NA  A   A
    trackside_not_compatible  .   A   .   A   A   A   A   A   .   A   A   A   A   NA  NA  A   A
    train_rejected            .   A   .   .   .   .   .   .   .   .   .   .   .   NA  NA  .   .
    route_unsuitable          .   .   .   .   A   A   .   A   .   .   .   .   .   NA  NA  .   .
    """,
    title="Outputs of the DMI by mode",
    cell=one_of("X", "A", "N", "NA", "."),
    rows=Output,
    columns=Mode,
    label="outputs",
)


def _active(cell: str, desk_open: bool) -> bool:
    return cell == "X" or (cell == "A" and desk_open)


@rule("4.7.2.1.1", "4.7.2.1.2", "4.4.7.1.4", "4.4.13.1.6")
def takes_input(what: Input, mode: Mode, desk_open: bool) -> bool:
    """Whether the mode admits an input. One that has conditions needs an open desk too."""
    return _active(INPUTS.cell(what, mode), desk_open)


@rule("4.7.2.1.1", "4.7.2.1.2", "4.4.7.1.4", "4.4.13.1.6", "4.4.2.1", "4.4.3.1.2", "4.4.6.1.2", "4.4.20.1.2")
def gives_output(what: Output, mode: Mode, desk_open: bool) -> bool:
    """Whether the mode admits an output. One that has conditions needs an open desk too."""
    return _active(OUTPUTS.cell(what, mode), desk_open)
