"""Packets from the train."""

from etcs_spec.language.catalogue import older_train_packet, train_packet

train_packet(
    "7.4.3.1",
    0,
    "position report",
    "rbc riu",
    """
    NID_PACKET                   8
    L_PACKET                    13
    Q_SCALE                      2
    NID_LRBG                    24
    D_LRBG                      15
    Q_DIRLRBG                    2
    Q_DLRBG                      2
    L_DOUBTOVER                 15
    L_DOUBTUNDER                15
    Q_LENGTH                     2
    > L_TRAININT                15  Q_LENGTH=1,2
    V_TRAIN                      7
    Q_DIRTRAIN                   2
    M_MODE                       4
    M_LEVEL                      3
    > NID_NTC                    8  M_LEVEL=1
    """,
)

train_packet(
    "7.4.3.2",
    1,
    "position report on two groups",
    "rbc riu",
    """
    NID_PACKET                   8
    L_PACKET                    13
    Q_SCALE                      2
    NID_LRBG                    24
    NID_PRVLRBG                 24
    D_LRBG                      15
    Q_DIRLRBG                    2
    Q_DLRBG                      2
    L_DOUBTOVER                 15
    L_DOUBTUNDER                15
    Q_LENGTH                     2
    > L_TRAININT                15  Q_LENGTH=1,2
    V_TRAIN                      7
    Q_DIRTRAIN                   2
    M_MODE                       4
    M_LEVEL                      3
    > NID_NTC                    8  M_LEVEL=1
    """,
)

train_packet(
    "7.4.3.3",
    3,
    "on-board telephone numbers",
    "rbc riu",
    """
    NID_PACKET                   8
    L_PACKET                    13
    N_ITER                       5
    NID_RADIO(k)                64
    """,
)

train_packet(
    "7.4.3.4",
    4,
    "error report",
    "rbc",
    """
    NID_PACKET                   8
    L_PACKET                    13
    M_ERROR                      8
    """,
)

train_packet(
    "7.4.3.4.1",
    5,
    "train running number",
    "rbc",
    """
    NID_PACKET                   8
    L_PACKET                    13
    NID_OPERATIONAL             32
    """,
)

train_packet(
    "7.4.3.4.2",
    9,
    "level 2/3 transition information",
    "rbc",
    """
    NID_PACKET                   8
    L_PACKET                    13
    NID_LTRBG                   24
    """,
)

train_packet(
    "7.4.3.5",
    11,
    "validated train data",
    "rbc",
    """
    NID_PACKET                   8
    L_PACKET                    13
    NC_CDTRAIN                   4
    NC_TRAIN                    15
    L_TRAIN                     12
    V_MAXTRAIN                   7
    M_LOADINGGAUGE               8
    M_AXLELOADCAT                7
    M_AIRTIGHT                   2
    N_AXLE                      10
    N_ITER                       5
    M_VOLTAGE(k)                 4
    > NID_CTRACTION(k)          10  M_VOLTAGE!=0
    N_ITER                       5
    NID_NTC(k)                   8
    """,
)

train_packet(
    "7.4.3.6",
    44,
    "data for other applications",
    "rbc riu",
    """
    NID_PACKET                   8
    L_PACKET                    13
    NID_XUSER                    9
    OTHER_DATA                   -
    """,
)

older_train_packet(
    "6.6.3.4.5",
    11,
    "validated train data",
    "rbc",
    """
    NID_PACKET                   8
    L_PACKET                    13
    NID_OPERATIONAL             32
    NC_TRAIN                    15
    L_TRAIN                     12
    V_MAXTRAIN                   7
    M_LOADINGGAUGE               8
    M_AXLELOAD                   7
    M_AIRTIGHT                   2
    N_ITER                       5
    N_ITER                       5
    NID_NTC(k)                   8
    """,
)
