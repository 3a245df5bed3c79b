"""Packets that restrict speed, and gradients."""

from etcs_spec.language.catalogue import track_packet

track_packet(
    "7.4.2.6",
    21,
    "gradient profile",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_GRADIENT                  15
    Q_GDIR                       1
    G_A                          8
    N_ITER                       5
    D_GRADIENT(k)               15
    Q_GDIR(k)                    1
    G_A(k)                       8
    """,
)

track_packet(
    "7.4.2.7",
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
    Q_DIFF(n)                    2
    > NC_CDDIFF(n)               4  Q_DIFF=0
    > NC_DIFF(n)                 4  Q_DIFF=1,2
    V_DIFF(n)                    7
    N_ITER                       5
    D_STATIC(k)                 15
    V_STATIC(k)                  7
    Q_FRONT(k)                   1
    N_ITER(k)                    5
    Q_DIFF(k,m)                  2
    > NC_CDDIFF(k,m)             4  Q_DIFF=0
    > NC_DIFF(k,m)               4  Q_DIFF=1,2
    V_DIFF(k,m)                  7
    """,
)

track_packet(
    "7.4.2.13",
    51,
    "axle load speed profile",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    Q_TRACKINIT                  1
    > D_TRACKINIT               15  Q_TRACKINIT=1
    > D_AXLELOAD                15  Q_TRACKINIT=0
    > L_AXLELOAD                15
    > Q_FRONT                    1
    > N_ITER                     5
    > M_AXLELOADCAT(n)           7
    > V_AXLELOAD(n)              7
    > N_ITER                     5
    > D_AXLELOAD(k)             15
    > L_AXLELOAD(k)             15
    > Q_FRONT(k)                 1
    > N_ITER(k)                  5
    > M_AXLELOADCAT(k,m)         7
    > V_AXLELOAD(k,m)            7
    """,
)

track_packet(
    "7.4.2.13.1",
    52,
    "permitted braking distance",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    Q_TRACKINIT                  1
    > D_TRACKINIT               15  Q_TRACKINIT=1
    > D_PBD                     15  Q_TRACKINIT=0
    > Q_GDIR                     1
    > G_PBDSR                    8
    > Q_PBDSR                    1
    > D_PBDSR                   15
    > L_PBDSR                   15
    > N_ITER                     5
    > D_PBD(k)                  15
    > Q_GDIR(k)                  1
    > G_PBDSR(k)                 8
    > Q_PBDSR(k)                 1
    > D_PBDSR(k)                15
    > L_PBDSR(k)                15
    """,
)

track_packet(
    "7.4.2.16.1",
    64,
    "inhibition of revocable TSRs",
    "rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    """,
)

track_packet(
    "7.4.2.17",
    65,
    "temporary speed restriction",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    NID_TSR                      8
    D_TSR                       15
    L_TSR                       15
    Q_FRONT                      1
    V_TSR                        7
    """,
)

track_packet(
    "7.4.2.18",
    66,
    "TSR revocation",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    NID_TSR                      8
    """,
)

track_packet(
    "7.4.2.22",
    71,
    "adhesion factor",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    D_ADHESION                  15
    L_ADHESION                  15
    M_ADHESION                   1
    """,
)

track_packet(
    "7.4.2.26.1",
    88,
    "level crossing",
    "any",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_SCALE                      2
    NID_LX                       8
    D_LX                        15
    L_LX                        15
    Q_LXSTATUS                   1
    > V_LX                       7  Q_LXSTATUS=1
    > Q_STOPLX                   1
    >> L_STOPLX                 15  Q_STOPLX=1
    """,
)

track_packet(
    "7.4.2.37",
    141,
    "default gradient for TSRs",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_GDIR                       1
    G_TSR                        8
    """,
)
