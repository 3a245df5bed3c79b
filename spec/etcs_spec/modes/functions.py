"""Which functions are active in which mode."""

from enum import StrEnum, auto

from etcs_spec.notation import one_of, reading, rule, table
from etcs_spec.vocabulary import Mode


class Function(StrEnum):
    """The on-board functions, in the order of the printed table."""

    LINKING_CHECK = auto()
    LINKED_GROUP_CHECK = auto()
    GROUP_CHECK_WITHOUT_LINKING = auto()
    UNLINKED_GROUP_CHECK = auto()
    RADIO_MESSAGE_CHECK = auto()
    RADIO_SEQUENCE_CHECK = auto()
    RADIO_CONTACT_CHECK = auto()
    TRAIN_POSITION = auto()
    TRAIN_SPEED = auto()
    GEOGRAPHICAL_POSITION = auto()
    REPORT_STANDSTILL = auto()
    REPORT_MODE_CHANGE = auto()
    REPORT_INTEGRITY_CONFIRMED = auto()
    REPORT_INTEGRITY_LOST = auto()
    REPORT_RBC_BORDER = auto()
    REPORT_LEVEL_EXIT = auto()
    REPORT_LEVEL_BY_ORDER = auto()
    REPORT_LEVEL_BY_DRIVER = auto()
    REPORT_SESSION_OPENED = auto()
    REPORT_AS_REQUESTED = auto()
    REPORT_EACH_GROUP = auto()
    REQUEST_MA_IN_TIME = auto()
    REQUEST_MA_ON_START = auto()
    REQUEST_MA_ON_TRACK_FREE = auto()
    REQUEST_MA_ON_DELETION = auto()
    AUTHORITY = auto()
    COOPERATIVE_SHORTENING = auto()
    UNCONDITIONAL_STOP = auto()
    CONDITIONAL_STOP = auto()
    STATIC_SPEED = auto()
    AXLE_LOAD_SPEED = auto()
    TEMPORARY_SPEED = auto()
    SIGNALLING_SPEED = auto()
    MODE_SPEED = auto()
    TRAIN_SPEED_LIMIT = auto()
    STM_MAX_SPEED = auto()
    STM_SYSTEM_SPEED = auto()
    LEVEL_CROSSING_SPEED = auto()
    BRAKING_DISTANCE_SPEED = auto()
    OVERRIDE_SPEED = auto()
    MONITOR_AUTHORITY = auto()
    MONITOR_MRSP = auto()
    MONITOR_SR_DISTANCE = auto()
    MONITOR_CEILING_ONLY = auto()
    BACKWARD_DISTANCE = auto()
    ROLL_AWAY_PROTECTION = auto()
    REVERSE_PROTECTION = auto()
    STANDSTILL_SUPERVISION = auto()
    SHUNTING_LIMITS = auto()
    STAFF_RESPONSIBLE_LIMITS = auto()
    TRIP_ORDER = auto()
    EMERGENCY_BRAKE = auto()
    MODE = auto()
    LEVEL = auto()
    SYSTEM_VERSION = auto()
    SESSION = auto()
    TSR_REVOCATION = auto()
    OVERRIDE = auto()
    TRACK_CONDITIONS = auto()
    DRIVER_TRACK_CONDITIONS = auto()
    BIG_METAL_MASSES = auto()
    ROUTE_SUITABILITY = auto()
    TEXTS = auto()
    RBC_HANDOVER = auto()
    TRACK_AHEAD_FREE = auto()
    VALUES = auto()
    TRAIN_DATA_FROM_OUTSIDE = auto()
    DATE_AND_TIME = auto()
    JURIDICAL_DATA = auto()
    TSR_INHIBITION = auto()
    COLD_MOVEMENT = auto()
    CONTINUE_SHUNTING = auto()
    STOP_SHUNTING_ON_OPENING = auto()
    VIRTUAL_BALISE_COVERS = auto()
    PLANNING = auto()


# X: active. O: optional. A dot: inactive.
ACTIVE_FUNCTIONS = table(
    "4.5.2.1",
    """
    function                     NP  SB  PS  SH  FS  LS  SR  OS  SL  NL  UN  TR  PT  SF  IS  SN  RV
    linking_check                .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    linked_group_check           .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    group_check_without_linking  .   X   X   X   X   X   X   X   X   X   X   X   X   .   .   X   X
    unlinked_group_check         .   X   X   X   X   X   X   X   X   X   X   X   X   .   .   X   X
    radio_message_check          .   X   X   X   X   X   X   X   X   X   X   X   X   .   .   X   X
    radio_sequence_check         .   X   X   X   X   X   X   X   X   X   X   X   X   .   .   X   X
    radio_contact_check          .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    train_position               .   X   X   X   X   X   X   X   X   X   X   X   X   .   .   X   X
    train_speed                  .   X   X   X   X   X   X   X   X   X   X   X   X   .   O   X   X
    geographical_position        .   X   .   .   X   X   X   X   .   X   X   X   X   .   .   .   .
    report_standstill            .   .   .   .   X   X   X   X   .   .   .   .   .   .   O   .   X
    report_mode_change           .   X   .   X   X   X   X   X   X   X   X   X   X   X   O   X   X
    report_integrity_confirmed   .   X   .   .   X   X   X   X   .   .   .   .   X   .   .   .   .
    report_integrity_lost        .   X   .   .   X   X   X   X   .   .   .   X   X   .   .   .   X
    report_rbc_border            .   .   .   .   X   X   X   X   .   .   .   X   .   .   .   .   .
    report_level_exit            .   .   .   .   X   X   X   X   .   .   X   X   .   .   .   X   .
    report_level_by_order        .   .   .   .   X   X   X   X   .   X   .   X   .   .   .   .   .
    report_level_by_driver       .   X   .   .   X   X   X   X   .   X   .   .   .   .   .   .   .
    report_session_opened        .   X   .   X   X   X   X   X   X   X   X   X   X   .   .   X   X
    report_as_requested          .   X   .   .   X   X   X   X   .   X   X   X   X   .   .   X   X
    report_each_group            .   .   .   .   X   X   X   X   .   X   X   X   X   .   .   X   X
    request_ma_in_time           .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    request_ma_on_start          .   X   .   .   .   .   X   .   .   .   .   .   X   .   .   .   .
    request_ma_on_track_free     .   X   .   .   X   X   X   X   .   .   X   X   X   .   .   X   .
    request_ma_on_deletion       .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    authority                    .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    cooperative_shortening       .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    unconditional_stop           .   X   .   .   X   X   X   X   .   .   .   .   X   .   .   .   .
    conditional_stop             .   .   .   .   X   X   .   X   .   .   .   .   X   .   .   .   .
    static_speed                 .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    axle_load_speed              .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    temporary_speed              .   .   .   .   X   X   X   X   .   .   X   .   .   .   .   .   .
    signalling_speed             .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    mode_speed                   .   .   .   X   .   X   X   X   .   .   X   .   .   .   .   .   X
    train_speed_limit            .   .   .   .   X   X   X   X   .   .   X   .   .   .   .   .   X
    stm_max_speed                .   .   .   .   X   X   X   X   .   .   X   .   .   .   .   X   .
    stm_system_speed             .   .   .   .   X   X   X   X   .   .   X   .   .   .   .   .   .
    level_crossing_speed         .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    braking_distance_speed       .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    override_speed               .   .   .   X   .   .   X   .   .   .   X   .   .   .   .   .   .
    monitor_authority            .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    monitor_mrsp                 .   .   .   .   .   .   .   .   .   .   X   .   .   .   .   .   .
    monitor_sr_distance          .   .   .   .   .   .   X   .   .   .   .   .   .   .   .   .   .
    monitor_ceiling_only         .   .   .   X   .   .   .   .   .   .   .   .   .   .   .   X   X
    backward_distance            .   .   .   .   .   .   .   .   .   .   .   .   X   .   .   .   X
    roll_away_protection         .   .   .   X   X   X   X   X   .   .   X   .   X   .   .   .   X
    reverse_protection           .   .   .   .   X   X   X   X   .   .   .   .   X   .   .   .   X
    standstill_supervision       .   X   .   .   .   .   .   .   .   .   .   .   .   .   .   .   .
    shunting_limits              .   .   .   X   .   .   .   .   .   .   .   .   .   .   .   .   .
    staff_responsible_limits     .   .   .   .   .   .   X   .   .   .   .   .   .   .   .   .   .
    trip_order                   .   .   .   .   X   X   X   X   .   .   .   .   .   .   .   .   .
    emergency_brake              X   .   .   .   .   .   .   .   .   .   .   X   .   X   .   .   .
    mode                         X   X   X   X   X   X   X   X   X   X   X   X   X   X   X   X   X
    level                        .   X   X   X   X   X   X   X   X   X   X   X   X   .   X   X   X
    system_version               .   X   X   X   X   X   X   X   X   X   X   X   X   .   .   X   X
    session                      .   X   X   X   X   X   X   X   X   X   X   X   X   .   .   X   X
    tsr_revocation               .   X   .   .   X   X   X   X   .   .   X   X   X   .   .   .   .
    override                     .   .   .   X   .   .   X   .   .   .   X   .   .   .   .   X   .
    track_conditions             .   .   .   .   X   X   .   X   .   X   .   X   X   .   .   .   .
    driver_track_conditions      .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    big_metal_masses             .   X   X   X   X   X   X   X   X   X   X   X   X   O   .   X   .
    route_suitability            .   .   .   .   X   X   .   X   .   .   .   .   .   .   .   .   .
    texts                        .   X   .   .   X   X   X   X   .   X   X   X   X   .   .   .   X
    rbc_handover                 .   .   .   .   X   X   X   X   X   X   .   X   .   .   .   .   .
    track_ahead_free             .   X   .   .   .   X   X   X   .   .   .   .   X   .   .   .   .
    values                       .   X   X   X   X   X   X   X   X   X   X   X   X   .   .   X   X
    train_data_from_outside      .   X   .   .   X   X   X   X   .   .   X   X   X   .   .   X   .
    date_and_time                .   X   X   X   X   X   X   X   X   X   X   X   X   .   .   X   X
    juridical_data               .   X   X   X   X   X   X   X   X   X   X   X   X   O   O   X   X
    tsr_inhibition               .   .   .   .   X   X   .   X   .   .   .   X   X   .   .   .   .
    cold_movement                O   .   .   .   .   .   .   .   .   .   .   .   .   .   .   .   .
    continue_shunting            .   .   .   X   .   .   .   .   .   .   .   .   .   .   .   .   .
    stop_shunting_on_opening     .   .   X   .   .   .   .   .   .   .   .   .   .   .   .   .   .
    virtual_balise_covers        .   X   X   X   X   X   X   X   X   X   X   X   X   O   O   X   X
    planning                     .   .   .   .   O   .   .   .   .   .   .   .   .   .   .   .   .
    """,
    title="Active functions by mode",
    cell=one_of("X", "O", "."),
    rows=Function,
    columns=Mode,
)

reading(
    "4.5.2.1",
    problem="The table leaves some functions optional in some modes.",
    choice="Of these, cold movement detection in NP, the planning information in FS and juridical data are "
    "active.",
    why="The others are optional only in SF and IS, where the equipment cannot be relied on. A recording "
    "commands nothing, and is wanted most after a failure.",
)


@rule("4.5.2.1")
def is_active(function: Function, mode: Mode) -> bool:
    """Whether a function runs in a mode."""
    cell = ACTIVE_FUNCTIONS.cell(function, mode)
    taken = function == Function.JURIDICAL_DATA or mode not in (Mode.SF, Mode.IS)
    return cell == "X" or (cell == "O" and taken)
