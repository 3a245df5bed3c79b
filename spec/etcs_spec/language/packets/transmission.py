"""Packets about balise groups, loops and radio: where they are and how to use them."""

from etcs_spec.language.catalogue import track_packet

track_packet(
    "7.4.2.2",
    5,
    "linking",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_LINK                      15
    Q_NEWCOUNTRY                 1
    > NID_C                     10  Q_NEWCOUNTRY=1
    NID_BG                      14
    Q_LINKORIENTATION            1
    Q_LINKREACTION               2
    Q_LOCACC                     6
    N_ITER                       5
    D_LINK(k)                   15
    Q_NEWCOUNTRY(k)              1
    > NID_C(k)                  10  Q_NEWCOUNTRY=1
    NID_BG(k)                   14
    Q_LINKORIENTATION(k)         1
    Q_LINKREACTION(k)            2
    Q_LOCACC(k)                  6
    """,
)

track_packet(
    "7.4.2.10",
    42,
    "session management",
    "balise rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_RBC                        1
    NID_C                       10
    NID_RBC                     14
    NID_RADIO                   64
    Q_SLEEPSESSION               1
    """,
)

track_packet(
    "7.4.2.11.1",
    45,
    "radio network registration",
    "balise rbc riu",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    NID_MN                      24
    """,
)

track_packet(
    "7.4.2.14",
    57,
    "MA request parameters",
    "rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    T_MAR                        8
    T_TIMEOUTRQST               10
    T_CYCRQST                    8
    """,
)

track_packet(
    "7.4.2.15",
    58,
    "position report parameters",
    "rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    T_CYCLOC                     8
    D_CYCLOC                    15
    M_LOC                        3
    N_ITER                       5
    D_LOC(k)                    15
    Q_LGTLOC(k)                  1
    """,
)

track_packet(
    "7.4.2.27",
    131,
    "RBC transition order",
    "balise rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_RBCTR                     15
    NID_C                       10
    NID_RBC                     14
    NID_RADIO                   64
    Q_SLEEPSESSION               1
    """,
)

track_packet(
    "7.4.2.29",
    133,
    "radio infill area",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    Q_RIU                        1
    NID_C                       10
    NID_RIU                     14
    NID_RADIO                   64
    D_INFILL                    15
    NID_C                       10
    NID_BG                      14
    """,
)

track_packet(
    "7.4.2.30",
    134,
    "end of loop marker",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    NID_LOOP                    14
    D_LOOP                      15
    L_LOOP                      15
    Q_LOOPDIR                    1
    Q_SSCODE                     4
    """,
)

track_packet(
    "7.4.2.32",
    136,
    "infill location reference",
    "balise loop riu",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_NEWCOUNTRY                 1
    > NID_C                     10  Q_NEWCOUNTRY=1
    NID_BG                      14
    """,
)

track_packet(
    "7.4.2.37.1",
    143,
    "session with neighbouring RIU",
    "riu",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_RIU                        1
    NID_C                       10
    NID_RIU                     14
    NID_RADIO                   64
    """,
)
