"""What becomes of stored data on entering a mode or a level, and on leaving No Power."""

from enum import StrEnum, auto

from etcs_spec.notation import one_of, rule, table
from etcs_spec.notation.cells import noted
from etcs_spec.vocabulary import RADIO_LEVELS, Level, Mode


class Data(StrEnum):
    """The names of the stored data."""

    NATIONAL_VALUES = auto()
    ANNOUNCED_NATIONAL_VALUES = auto()
    LINKING = auto()
    AUTHORITY = auto()
    GRADIENT = auto()
    STATIC_SPEED = auto()
    AXLE_LOAD_SPEED = auto()
    STM_MAX_SPEED = auto()
    STM_SYSTEM_SPEED = auto()
    LEVEL_ORDER = auto()
    STOP_SHUNTING_ON_OPENING = auto()
    SHUNTING_BALISES = auto()
    MA_REQUEST_PARAMETERS = auto()
    REPORT_PARAMETERS = auto()
    SR_LIMITS = auto()
    TSR = auto()
    TSR_INHIBITION = auto()
    DEFAULT_GRADIENT = auto()
    SIGNALLING_SPEED = auto()
    ROUTE_SUITABILITY = auto()
    TRACK_ADHESION = auto()
    DRIVER_ADHESION = auto()
    PLAIN_TEXTS = auto()
    FIXED_TEXTS = auto()
    GEOGRAPHICAL_POSITION = auto()
    MODE_PROFILE = auto()
    RBC_TRANSITION = auto()
    RADIO_INFILL_AREA = auto()
    END_OF_LOOP_MARKER = auto()
    TRACK_CONDITIONS = auto()
    DRIVER_TRACK_CONDITIONS = auto()
    BIG_METAL_MASSES = auto()
    UNCONDITIONAL_STOPS = auto()
    CONDITIONAL_STOPS = auto()
    TRAIN_POSITION = auto()
    TRAIN_DATA = auto()
    LEVEL = auto()
    LEVEL_TABLE = auto()
    DRIVER_ID = auto()
    RADIO_NETWORK = auto()
    RBC_CONTACT = auto()
    RUNNING_NUMBER = auto()
    REVERSING_AREA = auto()
    REVERSING_SUPERVISION = auto()
    TRACK_AHEAD_FREE_REQUEST = auto()
    BRAKING_DISTANCE = auto()
    LEVEL_CROSSINGS = auto()
    RBC_VERSION = auto()
    SYSTEM_VERSION = auto()
    VIRTUAL_BALISE_COVERS = auto()
    LANGUAGE = auto()


class Fate(StrEnum):
    """What a table does to stored data."""

    UNCHANGED = "U"
    DELETED = "D"
    RESET = "R"
    TO_BE_REVALIDATED = "TBR"
    VALIDATED = "V"
    NOT_RELEVANT = "NR"


# [1]: unchanged when coming from SH. [2]: unchanged when coming from PS.
ON_MODE_ENTRY = table(
    "4.10.1.3",
    """
    data                      NP  SB     PS SH   FS LS SR OS SL   NL   UN TR PT SF IS SN RV
    national_values           U   U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    announced_national_values D   U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    linking                   D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  D
    authority                 D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  D
    gradient                  D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  D
    static_speed              D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  D
    axle_load_speed           D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  D
    stm_max_speed             D   D      D  D    U  U  D  U  D    D    U  U  U  NR NR U  D
    stm_system_speed          D   D      D  D    U  U  D  U  D    D    U  U  U  NR NR U  D
    level_order               D   D[1,2] U  D[2] U  U  D  U  D[2] D[1] D  U  U  NR NR D  D
    stop_shunting_on_opening  D   D      U  U    U  U  U  U  D    U    U  U  U  NR NR U  U
    shunting_balises          D   D      U  U    U  U  D  U  D    D    D  D  U  NR NR D  D
    ma_request_parameters     D   U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    report_parameters         D   U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    sr_limits                 D   D      D  D    D  D  U  D  D    D    D  D  U  NR NR D  D
    tsr                       D   D      D  D    U  U  U  U  D    D    U  U  U  NR NR D  D
    tsr_inhibition            D   D      D  D    U  U  D  U  D    D    D  U  U  NR NR D  D
    default_gradient          D   D      D  D    U  U  U  U  D    D    U  U  U  NR NR D  D
    signalling_speed          D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  D
    route_suitability         D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  D
    track_adhesion            R   R      R  R    U  U  U  U  R    R    U  U  U  NR NR R  U
    driver_adhesion           R   R      R  R    U  U  U  U  R    R    U  U  U  NR NR U  U
    plain_texts               D   D      D  D    U  U  U  U  D    U    U  U  U  NR NR D  U
    fixed_texts               D   D      D  D    U  U  U  U  D    U    U  U  U  NR NR D  U
    geographical_position     D   U      D  D    U  U  U  U  D    U    U  U  U  NR NR D  D
    mode_profile              D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  D
    rbc_transition            D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  D
    radio_infill_area         D   D      D  D    U  U  D  D  D    D    D  D  U  NR NR D  D
    end_of_loop_marker        TBR U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    track_conditions          R   R      R  R    U  U  R  U  R    U    R  U  U  NR NR R  R
    driver_track_conditions   R   R      R  R    U  U  R  U  R    R    R  R  R  NR NR R  R
    big_metal_masses          R   R      R  R    U  U  R  U  R    U    U  U  U  NR NR U  R
    unconditional_stops       D   D      D  D    U  U  D  U  D    D    D  U  U  NR NR D  D
    conditional_stops         D   D      D  D    U  U  D  U  D    D    D  U  U  NR NR D  D
    train_position            TBR U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    train_data                D   TBR    U  TBR  U  U  U  U  U    U    U  U  U  NR NR U  U
    level                     TBR U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    level_table               TBR U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    driver_id                 D   TBR    U  U    U  U  U  U  D    U    U  U  U  NR NR U  U
    radio_network             U   U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    rbc_contact               TBR U      U  U    U  U  U  U  U    U    D  U  U  NR NR D  U
    running_number            D   TBR    U  U    U  U  U  U  D    U    U  U  U  NR NR U  U
    reversing_area            D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  U
    reversing_supervision     D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  U
    track_ahead_free_request  D   D      D  D    D  D  U  U  D    D    D  D  U  NR NR D  D
    braking_distance          D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  D
    level_crossings           D   D      D  D    U  U  D  U  D    D    D  D  U  NR NR D  D
    rbc_version               D   U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    system_version            U   U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    virtual_balise_covers     U   U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    language                  U   U      U  U    U  U  U  U  U    U    U  U  U  NR NR U  U
    """,
    title="Stored data on entering a mode",
    cell=noted("U", "D", "R", "TBR", "NR", notes=(1, 2)),
    rows=Data,
    columns=Mode,
)


@rule("4.10.1.3")
def on_mode_entry(data: Data, left: Mode, entered: Mode) -> Fate:
    """What a change of mode does to one kind of data."""
    cell = ON_MODE_ENTRY.cell(data, entered)
    if (1 in cell.notes and left == Mode.SH) or (2 in cell.notes and left == Mode.PS):
        return Fate.UNCHANGED
    return Fate(cell.mark)


@rule("4.9.1.3", "4.9.1.3.1", "4.9.1.4")
def on_level_entry(data: Data, entered: Level) -> Fate:
    """Level 1 drops what an RBC asked for; any level without an RBC drops its ban on TSRs from balises."""
    if data in (Data.MA_REQUEST_PARAMETERS, Data.REPORT_PARAMETERS, Data.TRACK_AHEAD_FREE_REQUEST):
        return Fate.DELETED if entered == Level.L1 else Fate.UNCHANGED
    if data == Data.TSR_INHIBITION and entered not in RADIO_LEVELS:
        return Fate.DELETED
    return Fate.UNCHANGED


# V: invalid data becomes valid. D: it becomes unknown. U: it stays invalid.
ON_POWER_UP = table(
    "4.11.1.1",
    """
    data                not_moved  moved_or_unknown
    end_of_loop_marker  V          D
    train_position      V          U
    level               V          U
    level_table         V          D
    rbc_contact         V          U
    """,
    title="Invalid data on leaving No Power",
    cell=one_of("V", "D", "U"),
)


@rule("4.11.1.1", "4.11.1.3")
def on_power_up(data: Data, surely_not_moved: bool, was_valid: bool) -> Fate:
    """Data that power-off made invalid is trusted again only if the train is known to have stood still.

    What an earlier cold movement left invalid needs another proof than a second power cycle.
    """
    if data not in ON_POWER_UP.rows:
        return Fate.UNCHANGED
    return Fate(ON_POWER_UP.cell(data, "not_moved" if surely_not_moved and was_valid else "moved_or_unknown"))
