"""Packets that authorise or forbid movement."""

from etcs_spec.language.catalogue import track_packet

track_packet(
    "7.4.2.3",
    12,
    "level 1 movement authority",
    "balise loop riu",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    V_MAIN                       7
    V_LOA                        7
    T_LOA                       10
    N_ITER                       5
    L_SECTION(k)                15
    Q_SECTIONTIMER(k)            1
    > T_SECTIONTIMER(k)         10  Q_SECTIONTIMER=1
    > D_SECTIONTIMERSTOPLOC(k)  15
    L_ENDSECTION                15
    Q_SECTIONTIMER               1
    > T_SECTIONTIMER            10  Q_SECTIONTIMER=1
    > D_SECTIONTIMERSTOPLOC     15
    Q_ENDTIMER                   1
    > T_ENDTIMER                10  Q_ENDTIMER=1
    > D_ENDTIMERSTARTLOC        15
    Q_DANGERPOINT                1
    > D_DP                      15  Q_DANGERPOINT=1
    > V_RELEASEDP                7
    Q_OVERLAP                    1
    > D_STARTOL                 15  Q_OVERLAP=1
    > T_OL                      10
    > D_OL                      15
    > V_RELEASEOL                7
    """,
)

track_packet(
    "7.4.2.3.1",
    13,
    "staff responsible distance from loop",
    "loop",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    Q_NEWCOUNTRY                 1
    > NID_C                     10  Q_NEWCOUNTRY=1
    NID_BG                      14
    Q_NEWCOUNTRY                 1
    > NID_C                     10  Q_NEWCOUNTRY=1
    NID_BG                      14
    D_SR                        15
    N_ITER                       5
    Q_NEWCOUNTRY(k)              1
    > NID_C(k)                  10  Q_NEWCOUNTRY=1
    NID_BG(k)                   14
    D_SR(k)                     15
    """,
)

track_packet(
    "7.4.2.4",
    15,
    "level 2/3 movement authority",
    "rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    V_LOA                        7
    T_LOA                       10
    N_ITER                       5
    L_SECTION(k)                15
    Q_SECTIONTIMER(k)            1
    > T_SECTIONTIMER(k)         10  Q_SECTIONTIMER=1
    > D_SECTIONTIMERSTOPLOC(k)  15
    L_ENDSECTION                15
    Q_SECTIONTIMER               1
    > T_SECTIONTIMER            10  Q_SECTIONTIMER=1
    > D_SECTIONTIMERSTOPLOC     15
    Q_ENDTIMER                   1
    > T_ENDTIMER                10  Q_ENDTIMER=1
    > D_ENDTIMERSTARTLOC        15
    Q_DANGERPOINT                1
    > D_DP                      15  Q_DANGERPOINT=1
    > V_RELEASEDP                7
    Q_OVERLAP                    1
    > D_STARTOL                 15  Q_OVERLAP=1
    > T_OL                      10
    > D_OL                      15
    > V_RELEASEOL                7
    """,
)

track_packet(
    "7.4.2.5",
    16,
    "repositioning",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    L_SECTION                   15
    """,
)

track_packet(
    "7.4.2.12",
    49,
    "balises for shunting area",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    N_ITER                       5
    Q_NEWCOUNTRY(k)              1
    > NID_C(k)                  10  Q_NEWCOUNTRY=1
    NID_BG(k)                   14
    """,
)

track_packet(
    "7.4.2.16",
    63,
    "balises in SR authority",
    "rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    N_ITER                       5
    Q_NEWCOUNTRY(k)              1
    > NID_C(k)                  10  Q_NEWCOUNTRY=1
    NID_BG(k)                   14
    """,
)

track_packet(
    "7.4.2.26",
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
    Q_MAMODE                     1
    N_ITER                       5
    D_MAMODE(k)                 15
    M_MAMODE(k)                  2
    V_MAMODE(k)                  7
    L_MAMODE(k)                 15
    L_ACKMAMODE(k)              15
    Q_MAMODE(k)                  1
    """,
)

track_packet(
    "7.4.2.26.2",
    90,
    "track ahead free up to level 2/3",
    "balise",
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
    "7.4.2.28",
    132,
    "danger for shunting",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_ASPECT                     1
    """,
)

track_packet(
    "7.4.2.31",
    135,
    "stop shunting on desk opening",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    """,
)

track_packet(
    "7.4.2.33",
    137,
    "stop if in staff responsible",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SRSTOP                     1
    """,
)

track_packet(
    "7.4.2.34",
    138,
    "reversing area",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_STARTREVERSE              15
    L_REVERSEAREA               15
    """,
)

track_packet(
    "7.4.2.35",
    139,
    "reversing supervision",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_REVERSE                   15
    V_REVERSE                    7
    """,
)
