"""Packets from the track that system version 1 lays out otherwise."""

from etcs_spec.language.catalogue import older_track_packet
from etcs_spec.notation import reading

older_track_packet(
    "6.5.1.5.4",
    3,
    "national values",
    "balise rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_VALIDNV                   15
    N_ITER                       5
    NID_C(k)                    10
    V_NVSHUNT                    7
    V_NVSTFF                     7
    V_NVONSIGHT                  7
    V_NVUNFIT                    7
    V_NVREL                      7
    D_NVROLL                    15
    Q_NVSRBKTRG                  1
    Q_NVEMRRLS                   1
    V_NVALLOWOVTRP               7
    V_NVSUPOVTRP                 7
    D_NVOVTRP                   15
    T_NVOVTRP                    8
    D_NVPOTRP                   15
    M_NVCONTACT                  2
    T_NVCONTACT                  8
    M_NVDERUN                    1
    D_NVSTFF                    15
    Q_NVDRIVER_ADHES             1
    """,
)

older_track_packet(
    "6.5.1.5.6",
    27,
    "static speed profile",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_STATIC                    15
    V_STATIC                     7
    Q_FRONT                      1
    N_ITER                       5
    NC_DIFF(n)                   4
    V_DIFF(n)                    7
    N_ITER                       5
    D_STATIC(k)                 15
    V_STATIC(k)                  7
    Q_FRONT(k)                   1
    N_ITER(k)                    5
    NC_DIFF(k,m)                 4
    V_DIFF(k,m)                  7
    """,
)

older_track_packet(
    "6.5.1.5.7",
    39,
    "change of traction system",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_TRACTION                  15
    M_TRACTION                   8
    """,
)

older_track_packet(
    "6.5.1.5.9",
    44,
    "data for other applications",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    NID_XUSER                    9
    OTHER_DATA                   -
    """,
)

reading(
    "6.5.1.5.10",
    problem="The rows after Q_TRACKINIT are indented, but no condition is given.",
    choice="They follow if Q_TRACKINIT is 0, and nothing follows if it is 1.",
    why="That is the meaning of the qualifier, and note [4] of 6.6.3.2.3 supplies the missing distance.",
)
older_track_packet(
    "6.5.1.5.10",
    51,
    "axle load speed profile",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    Q_TRACKINIT                  1
    > D_AXLELOAD                15  Q_TRACKINIT=0
    > L_AXLELOAD                15
    > Q_FRONT                    1
    > N_ITER                     5
    > M_AXLELOAD(n)              7
    > V_AXLELOAD(n)              7
    > N_ITER                     5
    > D_AXLELOAD(k)             15
    > L_AXLELOAD(k)             15
    > Q_FRONT(k)                 1
    > N_ITER(k)                  5
    > M_AXLELOAD(k,m)            7
    > V_AXLELOAD(k,m)            7
    """,
)

older_track_packet(
    "6.5.1.5.14",
    70,
    "route suitability",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    Q_TRACKINIT                  1
    > D_TRACKINIT               15  Q_TRACKINIT=1
    > D_SUITABILITY             15  Q_TRACKINIT=0
    > Q_SUITABILITY              2
    >> M_AXLELOAD                7  Q_SUITABILITY=1
    >> M_TRACTION                8  Q_SUITABILITY=2
    > N_ITER                     5
    > D_SUITABILITY(k)          15
    > Q_SUITABILITY(k)           2
    >> M_AXLELOAD(k)             7  Q_SUITABILITY=1
    >> M_TRACTION(k)             8  Q_SUITABILITY=2
    """,
)

older_track_packet(
    "6.5.1.5.15",
    72,
    "plain text",
    "balise rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    Q_TEXTCLASS                  2
    Q_TEXTDISPLAY                1
    D_TEXTDISPLAY               15
    M_MODETEXTDISPLAY            4
    M_LEVELTEXTDISPLAY           3
    > NID_NTC                    8  M_LEVELTEXTDISPLAY=1
    L_TEXTDISPLAY               15
    T_TEXTDISPLAY               10
    M_MODETEXTDISPLAY            4
    M_LEVELTEXTDISPLAY           3
    > NID_NTC                    8  M_LEVELTEXTDISPLAY=1
    Q_TEXTCONFIRM                2
    L_TEXT                       8
    X_TEXT(L_TEXT)               8
    """,
)

older_track_packet(
    "6.5.1.5.17",
    79,
    "geographical position",
    "balise rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    Q_NEWCOUNTRY                 1
    > NID_C                     10  Q_NEWCOUNTRY=1
    NID_BG                      14
    D_POSOFF                    15
    Q_MPOSITION                  1
    M_POSITION                  20
    N_ITER                       5
    Q_NEWCOUNTRY(k)              1
    > NID_C(k)                  10  Q_NEWCOUNTRY=1
    NID_BG(k)                   14
    D_POSOFF(k)                 15
    Q_MPOSITION(k)               1
    M_POSITION(k)               20
    """,
)

older_track_packet(
    "6.5.1.5.18",
    80,
    "mode profile",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_MAMODE                    15
    M_MAMODE                     2
    V_MAMODE                     7
    L_MAMODE                    15
    L_ACKMAMODE                 15
    N_ITER                       5
    D_MAMODE(k)                 15
    M_MAMODE(k)                  2
    V_MAMODE(k)                  7
    L_MAMODE(k)                 15
    L_ACKMAMODE(k)              15
    """,
)

reading(
    "6.5.1.5.16",
    problem="Packet 76 does not exist in version 1, yet the table of 6.6.3.2.3 has a row that rejects it.",
    choice="It is passed over by its length, and the rest of the telegram or message stands.",
    why="A rejected packet is not an inconsistent message, and a lost fixed text restricts nothing.",
)
older_track_packet(
    "6.5.1.5.16",
    76,
    "fixed text",
    "balise rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    OTHER_DATA                   -
    """,
)
