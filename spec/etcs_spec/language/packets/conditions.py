"""Packets about track conditions, route suitability, texts and geographical position."""

from etcs_spec.language.catalogue import track_packet

track_packet(
    "7.4.2.8",
    39,
    "change of traction system",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_TRACTION                  15
    M_VOLTAGE                    4
    > NID_CTRACTION             10  M_VOLTAGE!=0
    """,
)

track_packet(
    "7.4.2.8.1",
    40,
    "change of allowed current",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_CURRENT                   15
    M_CURRENT                   10
    """,
)

track_packet(
    "7.4.2.19",
    67,
    "big metal masses",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_TRACKCOND                 15
    L_TRACKCOND                 15
    N_ITER                       5
    D_TRACKCOND(k)              15
    L_TRACKCOND(k)              15
    """,
)

track_packet(
    "7.4.2.20",
    68,
    "track condition",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    Q_TRACKINIT                  1
    > D_TRACKINIT               15  Q_TRACKINIT=1
    > D_TRACKCOND               15  Q_TRACKINIT=0
    > L_TRACKCOND               15
    > M_TRACKCOND                4
    > N_ITER                     5
    > D_TRACKCOND(k)            15
    > L_TRACKCOND(k)            15
    > M_TRACKCOND(k)             4
    """,
)

track_packet(
    "7.4.2.20.1",
    69,
    "station platforms",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    Q_TRACKINIT                  1
    > D_TRACKINIT               15  Q_TRACKINIT=1
    > D_TRACKCOND               15  Q_TRACKINIT=0
    > L_TRACKCOND               15
    > M_PLATFORM                 4
    > Q_PLATFORM                 2
    > N_ITER                     5
    > D_TRACKCOND(k)            15
    > L_TRACKCOND(k)            15
    > M_PLATFORM(k)              4
    > Q_PLATFORM(k)              2
    """,
)

track_packet(
    "7.4.2.21",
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
    >> M_LINEGAUGE               8  Q_SUITABILITY=0
    >> M_AXLELOADCAT             7  Q_SUITABILITY=1
    >> M_VOLTAGE                 4  Q_SUITABILITY=2
    >>> NID_CTRACTION           10  M_VOLTAGE!=0
    > N_ITER                     5
    > D_SUITABILITY(k)          15
    > Q_SUITABILITY(k)           2
    >> M_LINEGAUGE(k)            8  Q_SUITABILITY=0
    >> M_AXLELOADCAT(k)          7  Q_SUITABILITY=1
    >> M_VOLTAGE(k)              4  Q_SUITABILITY=2
    >>> NID_CTRACTION(k)        10  M_VOLTAGE!=0
    """,
)

track_packet(
    "7.4.2.23",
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
    > Q_CONFTEXTDISPLAY          1  Q_TEXTCONFIRM!=0
    > Q_TEXTREPORT               1
    > NID_TEXTMESSAGE            8  Q_TEXTREPORT=1
    > NID_C                     10
    > NID_RBC                   14
    L_TEXT                       8
    X_TEXT(L_TEXT)               8
    """,
)

track_packet(
    "7.4.2.24",
    76,
    "fixed text",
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
    > Q_CONFTEXTDISPLAY          1  Q_TEXTCONFIRM!=0
    > Q_TEXTREPORT               1
    > NID_TEXTMESSAGE            8  Q_TEXTREPORT=1
    > NID_C                     10
    > NID_RBC                   14
    Q_TEXT                       8
    """,
)

track_packet(
    "7.4.2.25",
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
    M_POSITION                  24
    N_ITER                       5
    Q_NEWCOUNTRY(k)              1
    > NID_C(k)                  10  Q_NEWCOUNTRY=1
    NID_BG(k)                   14
    D_POSOFF(k)                 15
    Q_MPOSITION(k)               1
    M_POSITION(k)               24
    """,
)
