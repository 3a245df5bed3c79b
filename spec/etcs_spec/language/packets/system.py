"""Packets about versions, national values, levels and the telegram itself."""

from etcs_spec.language.catalogue import track_packet

track_packet(
    "7.4.2.0",
    0,
    "virtual balise cover marker",
    "balise",
    """
    NID_PACKET                   8
    NID_VBCMK                    6
    """,
)

track_packet(
    "7.4.2.1",
    2,
    "system version order",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    M_VERSION                    7
    """,
)

track_packet(
    "7.4.2.1.1",
    3,
    "national values",
    "balise rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_VALIDNV                   15
    NID_C                       10
    N_ITER                       5
    NID_C(k)                    10
    V_NVSHUNT                    7
    V_NVSTFF                     7
    V_NVONSIGHT                  7
    V_NVLIMSUPERV                7
    V_NVUNFIT                    7
    V_NVREL                      7
    D_NVROLL                    15
    Q_NVSBTSMPERM                1
    Q_NVEMRRLS                   1
    Q_NVGUIPERM                  1
    Q_NVSBFBPERM                 1
    Q_NVINHSMICPERM              1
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
    A_NVMAXREDADH1               6
    A_NVMAXREDADH2               6
    A_NVMAXREDADH3               6
    Q_NVLOCACC                   6
    M_NVAVADH                    5
    M_NVEBCL                     4
    Q_NVKINT                     1
    > Q_NVKVINTSET               2  Q_NVKINT=1
    >> A_NVP12                   6  Q_NVKVINTSET=1
    >> A_NVP23                   6
    > V_NVKVINT                  7
    > M_NVKVINT                  7
    >> M_NVKVINT                 7  Q_NVKVINTSET=1
    > N_ITER                     5
    > V_NVKVINT(n)               7
    > M_NVKVINT(n)               7
    >> M_NVKVINT(n)              7  Q_NVKVINTSET=1
    > N_ITER                     5
    > Q_NVKVINTSET(k)            2
    >> A_NVP12(k)                6  Q_NVKVINTSET=1
    >> A_NVP23(k)                6
    > V_NVKVINT(k)               7
    > M_NVKVINT(k)               7
    >> M_NVKVINT(k)              7  Q_NVKVINTSET=1
    > N_ITER(k)                  5
    > V_NVKVINT(k,m)             7
    > M_NVKVINT(k,m)             7
    >> M_NVKVINT(k,m)            7  Q_NVKVINTSET=1
    > L_NVKRINT                  5
    > M_NVKRINT                  5
    > N_ITER                     5
    > L_NVKRINT(l)               5
    > M_NVKRINT(l)               5
    > M_NVKTINT                  5
    """,
)

track_packet(
    "7.4.2.2.1",
    6,
    "virtual balise cover order",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_VBCO                       1
    NID_VBCMK                    6
    NID_C                       10
    > T_VBC                      8  Q_VBCO=1
    """,
)

track_packet(
    "7.4.2.9",
    41,
    "level transition order",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_LEVELTR                   15
    M_LEVELTR                    3
    > NID_NTC                    8  M_LEVELTR=1
    L_ACKLEVELTR                15
    N_ITER                       5
    M_LEVELTR(k)                 3
    > NID_NTC(k)                 8  M_LEVELTR=1
    L_ACKLEVELTR(k)             15
    """,
)

track_packet(
    "7.4.2.11",
    44,
    "data for other applications",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    NID_XUSER                    9
    > NID_NTC                    8  NID_XUSER=102
    OTHER_DATA                   -
    """,
)

track_packet(
    "7.4.2.11.2",
    46,
    "conditional level transition order",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    M_LEVELTR                    3
    > NID_NTC                    8  M_LEVELTR=1
    N_ITER                       5
    M_LEVELTR(k)                 3
    > NID_NTC(k)                 8  M_LEVELTR=1
    """,
)

track_packet(
    "7.4.2.36",
    140,
    "train running number from RBC",
    "rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    NID_OPERATIONAL             32
    """,
)

track_packet(
    "7.4.2.37.2",
    145,
    "inhibition of consistency reaction",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    """,
)

track_packet(
    "7.4.2.38",
    254,
    "default information",
    "balise loop riu",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    """,
)

track_packet(
    "7.4.4.1",
    255,
    "end of information",
    "balise loop",
    """
    NID_PACKET                   8
    """,
)
