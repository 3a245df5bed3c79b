"""The layouts of the juridical messages."""

from typing import Final

from etcs_spec.juridical.variables import KNOWN
from etcs_spec.language.layout import COUNTS, Layout, layout
from etcs_spec.notation import Clause, reading

PROPRIETARY: Final = 255
STM_INFORMATION: Final = 14
MESSAGES: Final[dict[int, Layout]] = {}
"""What follows the header, by NID_MESSAGE."""

reading(
    "SUBSET-027:4.2.2.1",
    problem="A message is rounded up to whole bytes, but nothing says with what, or where.",
    choice="Zeros follow the last variable. A telegram or radio message starts at the next bit, unaligned.",
    why="No layout has a variable for padding between its parts.",
)

HEADER = layout(
    ("SUBSET-027:4.2.2.2", "SUBSET-027:4.2.2.1", *(f"SUBSET-027:4.2.3.{field}" for field in range(1, 12))),
    """
    NID_MESSAGE                      8
    L_MESSAGE                       11
    YEAR                             7
    MONTH                            4
    DAY                              5
    HOUR                             5
    MINUTES                          6
    SECONDS                          6
    TTS                              5
    Q_SCALE                          2
    NID_LRBG                        24
    D_LRBG                          15
    Q_DIRLRBG                        2
    Q_DLRBG                          2
    L_DOUBTOVER                     15
    L_DOUBTUNDER                    15
    V_TRAIN                         10
    DRIVER_ID                      128
    NID_ENGINE                      24
    M_VERSION                        7
    M_LEVEL                          3
    M_MODE                           4
    """,
    title="Header of a juridical message",
    known=KNOWN,
)


def value_meant(name: str, bits: int, raw: int) -> int:
    """N_BRAKE_CONF counts from 1, and writes its highest value as 0."""
    return raw or 1 << bits if name == "N_BRAKE_CONF" else raw


def _message(clause: Clause, number: int, title: str, grid: str = "") -> None:
    counts = (*COUNTS, "N_BRAKE_CONF", "N_BRAKE_SECTIONS")
    MESSAGES[number] = layout(clause, grid, title=title, known=KNOWN, number=number, counts=counts, depth=3)


_message("SUBSET-027:4.2.4.1", 1, "General message")
_message(
    "SUBSET-027:4.2.4.2",
    2,
    "Train data",
    """
    V_MAXTRAIN                       7
    NC_CDTRAIN                       4
    NC_TRAIN                        15
    L_TRAIN                         12
    T_TRACTION_CUT_OFF              12
    M_BRAKE_POSITION                 2
    M_NOM_ROT_MASS                   5
    M_REGENERATIVEBRAKE              2
    M_EDDYCURRENTBRAKE               2
    M_MAGNETICSHOEBRAKE              2
    M_ELECTROPNEUMATICBRAKE          2
    Q_TRACTIONCUTOFFINTERFACE        1
    Q_SERVICEBRAKEINTERFACE          1
    Q_SERVICEBRAKEFEEDBACK           1
    Q_BRAKE_CAPT_TYPE                1
    > M_BRAKE_PERCENTAGE             8  Q_BRAKE_CAPT_TYPE=0
    > N_BRAKE_CONF                   4
    > M_BRAKE_LAMBDA_CONF(k)         3
    > T_BRAKE_SERVICE(k)            12
    > N_BRAKE_CONF                   4  Q_BRAKE_CAPT_TYPE=1
    > M_BRAKE_GAMMA_CONF(k)          4
    > T_BRAKE_EMERGENCY(k)          12
    > N_BRAKE_SECTIONS(k)            3
    > V_BRAKE_EMERGENCY_COMP(k,m)   10
    > A_BRAKE_EMERGENCY_COMP(k,m)    8
    > M_KDRY_RST(k,m)                5
    > M_KDRY_RST(k,m)                5
    > M_KDRY_RST(k,m)                5
    > M_KDRY_RST(k,m)                5
    > M_KDRY_RST(k,m)                5
    > M_KDRY_RST(k,m)                5
    > M_KDRY_RST(k,m)                5
    > M_KDRY_RST(k,m)                5
    > M_KDRY_RST(k,m)                5
    > M_KDRY_RST(k,m)                5
    > M_KWET_RST(k,m)                5
    > T_BRAKE_SERVICE(k)            12
    > N_BRAKE_SECTIONS(k)            3
    > V_BRAKE_SERVICE_COMP(k,m)     10
    > A_BRAKE_SERVICE_COMP(k,m)      8
    M_LOADINGGAUGE                   8
    N_AXLE                          10
    M_AXLELOADCAT                    7
    N_ITER                           5
    M_VOLTAGE(k)                     4
    > NID_CTRACTION(k)              10  M_VOLTAGE!=0
    N_ITER                           5
    NID_NTC(k)                       8
    M_AIRTIGHT                       2
    """,
)
_message("SUBSET-027:4.2.4.3", 3, "Emergency brake command", "M_BRAKE_COMMAND_STATE 1")
_message("SUBSET-027:4.2.4.4", 4, "Service brake command", "M_BRAKE_COMMAND_STATE 1")
_message(
    "SUBSET-027:4.2.4.5",
    5,
    "Message to radio infill unit",
    """
    NID_C                           10
    NID_RIU                         14
    """,
)
_message("SUBSET-027:4.2.4.6", 6, "Telegram from balise")
_message("SUBSET-027:4.2.4.7", 7, "Message from Euroloop")
_message(
    "SUBSET-027:4.2.4.8",
    8,
    "Message from radio infill unit",
    """
    NID_C                           10
    NID_RIU                         14
    """,
)
_message(
    "SUBSET-027:4.2.4.9",
    9,
    "Message from RBC",
    """
    NID_C                           10
    NID_RBC                         14
    """,
)
_message(
    "SUBSET-027:4.2.4.10",
    10,
    "Message to RBC",
    """
    NID_C                           10
    NID_RBC                         14
    """,
)
_message("SUBSET-027:4.2.4.11", 11, "Driver's action", "M_DRIVER_ACTION 8")
_message(
    "SUBSET-027:4.2.4.12",
    12,
    "Balise group error",
    """
    NID_C                           10
    NID_ERRORBG                     14
    M_ERROR                          8
    """,
)
_message(
    "SUBSET-027:4.2.4.13",
    13,
    "Radio error",
    """
    NID_C                           10
    NID_RBC                         14
    M_ERROR                          8
    """,
)
_message(
    "SUBSET-027:4.2.4.14",
    14,
    "STM information",
    """
    NID_STMX                         8
    NID_STMEVENT                     2
    > M_DISCSENDER                   1  NID_STMEVENT=0
    > M_DISCTYPE                     1
    > M_DISCREASON                   8
    > STM_SYSTEM_STATUS_MESSAGE      3  NID_STMEVENT=1
    > NID_STMPACKET                  8  NID_STMEVENT=2
    > L_STMPACKET                   13
    """,
)
_message("SUBSET-027:4.2.4.15", 15, "Cold movement", "M_COLD_MVT 2")
_message("SUBSET-027:4.2.4.16", 16, "Fixed text shown", "Q_TEXT 8")
_message("SUBSET-027:4.2.4.17", 17, "Fixed text removed", "Q_TEXT 8")
_message(
    "SUBSET-027:4.2.4.18",
    18,
    "Plain text shown",
    """
    L_TEXT                           8
    X_TEXT(k)                        8
    """,
)
_message(
    "SUBSET-027:4.2.4.19",
    19,
    "Plain text removed",
    """
    L_TEXT                           8
    X_TEXT(k)                        8
    """,
)
_message(
    "SUBSET-027:4.2.4.20",
    20,
    "Speed and distance monitoring",
    """
    M_SDMTYPE                        2
    M_SDMSUPSTAT                     3
    V_PERM                          10
    V_FLOI                          10
    V_TARGET                        10
    D_TARGET                        15
    V_RELEASE                       10
    """,
)
_message("SUBSET-027:4.2.4.21", 21, "DMI symbols", "DMI_SYMB_STATUS 86")
_message("SUBSET-027:4.2.4.22", 22, "DMI sounds", "DMI_SOUND_STATUS 3")
_message("SUBSET-027:4.2.4.23", 23, "DMI system status messages", "SYSTEM_STATUS_MESSAGE 23")
_message(
    "SUBSET-027:4.2.4.24",
    24,
    "Additional data",
    """
    M_ADHESION                       1
    NID_MN                          24
    Q_RBCENTRY                       2
    > NID_C                         10  Q_RBCENTRY=2
    > NID_RBC                       14
    > NID_RADIO                     64
    NID_OPERATIONAL                 32
    """,
)
_message(
    "SUBSET-027:4.2.4.25",
    25,
    "SR speed and distance entered",
    """
    D_SR                            17
    V_SR                            10
    """,
)
_message("SUBSET-027:4.2.4.26", 26, "NTC selected", "NID_NTC 8")
_message("SUBSET-027:4.2.4.27", 27, "Safety critical fault in SL, NL or PS")
_message(
    "SUBSET-027:4.2.4.28",
    28,
    "Virtual balise cover set",
    """
    NID_VBCMK                        6
    NID_C                           10
    T_VBC                            8
    """,
)
_message(
    "SUBSET-027:4.2.4.29",
    29,
    "Virtual balise cover removed",
    """
    NID_C                           10
    NID_VBCMK                        6
    """,
)
_message("SUBSET-027:4.2.4.30", 30, "Sleeping input", "M_SLEEPING 1")
_message("SUBSET-027:4.2.4.31", 31, "Passive shunting input", "M_PASSIVE_SHUNTING 1")
_message("SUBSET-027:4.2.4.32", 32, "Non leading input", "M_NON_LEADING 1")
_message("SUBSET-027:4.2.4.33", 33, "Regenerative brake status", "M_RB_STATUS 1")
_message("SUBSET-027:4.2.4.34", 34, "Magnetic shoe brake status", "M_MSB_STATUS 1")
_message("SUBSET-027:4.2.4.35", 35, "Eddy current brake status", "M_ECB_STATUS 1")
_message("SUBSET-027:4.2.4.36", 36, "Electro pneumatic brake status", "M_EP_STATUS 1")
_message("SUBSET-027:4.2.4.37", 37, "Additional brake status", "M_AB_STATUS 1")
_message(
    "SUBSET-027:4.2.4.38",
    38,
    "Cab status",
    """
    M_CAB_A_STATUS                   1
    Q_CAB_B                          1
    > M_CAB_B_STATUS                 1  Q_CAB_B=1
    > Q_SINGLE_DESK                  1  Q_CAB_B=0
    >> M_TRAIN_ORIENTATION           1  Q_SINGLE_DESK=1
    """,
)
_message("SUBSET-027:4.2.4.39", 39, "Direction controller", "M_DIRECTION_CONTROLLER 2")
_message("SUBSET-027:4.2.4.40", 40, "Traction status", "M_TRACTION_STATUS 1")
_message("SUBSET-027:4.2.4.41", 41, "Type of train data entry", "M_TRAIN_DATA_ENTRY 2")
_message(
    "SUBSET-027:4.2.4.42",
    42,
    "National system isolation",
    """
    NID_NTC                          8
    M_NATIONAL_SYSTEM_ISOLATION      1
    """,
)
_message("SUBSET-027:4.2.4.43", 43, "Traction cut off command", "M_TCO_COMMAND_STATE 1")
_message("SUBSET-027:4.2.4.44", 255, "Proprietary data")

CARRIED: Final = {5: "radio", 6: "balise", 7: "loop", 8: "radio", 9: "radio", 10: "radio"}
"""The messages that end in a telegram or message of the ETCS language, and its kind."""
