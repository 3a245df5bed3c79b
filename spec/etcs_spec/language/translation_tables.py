"""The tables by which data of system version 1 is translated."""

import re
from typing import NamedTuple

from etcs_spec.language.values import raw_value
from etcs_spec.notation import table


def _raw(text: str) -> int | None:
    return None if text == "-" else int(text)


class Action(NamedTuple):
    """Unchanged, translated, rejected or not relevant, but for what the notes say."""

    letter: str
    notes: tuple[str, ...]


def _action(text: str) -> Action:
    match = re.fullmatch(r"(U|T|R|NR)((?:\[\w+\])*)", text)
    if match is None or text == "T":
        raise ValueError("not U, R, NR, or one of these or T with notes")
    return Action(match[1], tuple(re.findall(r"\w+", match[2])))


RECEIVED_PACKETS = table(
    "6.6.3.2.3",
    """
    packet  operating_1  operating_2
    2       U            U
    3       T[1a][2]     T[1b][2]
    5       U            U
    6       U            U
    12      U            U
    15      U            U
    16      U            U
    21      U            U
    27      U[3]         U[3]
    39      T[13]        T[13]
    41      U            U
    42      U            U
    44      U            U
    45      U            U
    46      U            U
    49      U            U
    51      T[4][5]      T[4][5]
    57      U            U
    58      U[10]        U[10]
    63      U            U
    65      U            U
    66      U            U
    67      U            U
    68      U[8][9]      U[8][9]
    70      R[11][12]    R[11][12]
    71      U            U
    72      U[6]         U[6]
    76      R            R
    79      U[14]        U[14]
    80      T[7]         T[7]
    90      U            U
    131     U            U
    132     U            U
    133     U            U
    134     U            U
    135     U            U
    136     U            U
    137     U            U
    138     U            U
    139     U            U
    140     U            U
    141     U            U
    145     U            U
    200     T[15]        T[15]
    203     T[16]        T[16]
    206     T[17]        T[17]
    207     T[18]        T[18]
    239     T[19]        T[19]
    254     U            U
    """,
    title="What becomes of each packet of version 1, by the version that the on-board operates",
    cell=_action,
)

SPEED_CATEGORIES = table(
    "6.6.3.2.3",
    """
    received  Q_DIFF  NC_CDDIFF  NC_DIFF
    0         0       9          -
    1         0       0          -
    2         0       1          -
    3         0       2          -
    4         0       3          -
    5         0       4          -
    6         0       5          -
    7         0       7          -
    8         0       10         -
    9         1       -          0
    10        1       -          1
    11        1       -          2
    12        0       8          -
    13        0       6          -
    """,
    title="Note [3]: the categories of a static speed profile",
    cell=_raw,
    label="categories",
)

AXLE_LOAD_CATEGORIES = table(
    "6.6.3.2.3",
    """
    up_to_tonnes  M_AXLELOADCAT
    16            A
    17            HS17
    18            B1
    20            C2
    22.5          D2
    inf           E4
    """,
    title="Note [5]: axle loads as categories",
    cell=lambda name: raw_value("M_AXLELOADCAT", name),
    label="axle_loads",
)

TRACTION_SYSTEMS = table(
    "6.6.3.2.3",
    """
    M_TRACTION  M_VOLTAGE  NID_CTRACTION
    0           0          -
    1           3          10
    2           1          12
    3           1          13
    5           4          14
    6           4          1
    7           1          2
    8           1          3
    11          2          19
    12          2          20
    13          2          21
    15          2          22
    26          1          11
    31          1          18
    32          3          15
    33          3          16
    34          1          17
    41          2          4
    42          2          5
    43          2          6
    44          2          7
    45          2          8
    46          2          9
    """,
    title="Note [13]: traction systems",
    cell=_raw,
    label="traction",
)

RECEIVED_MESSAGES = table(
    "6.6.3.3.2",
    """
    message  action
    2        U
    3        U
    6        U
    8        U
    9        U
    15       T[1]
    16       U
    18       U
    24       U
    27       U
    28       U
    33       U
    34       T[1]
    37       U
    40       U
    32       U
    38       U
    39       U
    41       U
    43       U
    45       U
    """,
    title="What becomes of each radio message of version 1",
    cell=_action,
)

SENT = table(
    "6.6.3.4.5",
    """
    data        action
    packet_0    U[1]
    packet_1    U[1]
    packet_3    U
    packet_4    U[2]
    packet_5    NR
    packet_9    U
    packet_11   T[3]
    129         U
    130         U
    132         T[4]
    136         U
    137         U
    138         U
    146         U
    147         T[5]
    149         U
    150         U
    153         U
    154         U
    155         U
    156         U
    157         U
    159         U
    """,
    title="What becomes of each packet and message for trackside of version 1",
    cell=_action,
)

SENT_CATEGORIES = table(
    "6.6.3.4.5",
    """
    category      bit
    cant_0        1
    cant_1        2
    cant_2        3
    cant_3        4
    cant_4        5
    cant_5        6
    cant_6        13
    cant_7        7
    cant_8        12
    cant_9        0
    cant_10       8
    freight_P     9
    freight_G     10
    passenger     11
    """,
    title="Note [3b]: the bit of version 1's NC_TRAIN for each NC_CDTRAIN and each other category",
    cell=int,
    label="categories",
)

SENT_AXLE_LOADS = table(
    "6.6.3.4.5",
    """
    category  tonnes
    A         16
    HS17      17
    B1        18
    B2        18
    C2        20
    C3        20
    C4        20
    D2        22.5
    D3        22.5
    D4        22.5
    D4XL      22.5
    E4        25
    E5        25
    """,
    title="Note [3d]: axle load categories as loads",
    cell=float,
    label="axle_loads",
)

SENT_EMERGENCY_ANSWERS = table(
    "6.6.3.4.5",
    """
    Q_EMERGENCYSTOP  conditional  unconditional
    0                0            0
    1                0            0
    2                2            2
    3                1            2
    """,
    title="Note [5]: the answer to an emergency stop",
    cell=int,
    label="emergency",
)
