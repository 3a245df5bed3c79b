"""Packets from the track that only system version 1 has."""

from etcs_spec.language.catalogue import older_track_packet

older_track_packet(
    "6.5.1.5.21",
    200,
    "virtual balise cover marker",
    "balise",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    NID_VBCMK                    6
    """,
)

older_track_packet(
    "6.5.1.5.22",
    203,
    "national values for braking curves",
    "balise rbc",
    """
    NID_PACKET                   8
    Q_DIR                        2
    L_PACKET                    13
    Q_NVGUIPERM                  1
    Q_NVSBFBPERM                 1
    Q_NVINHSMICPERM              1
    A_NVMAXREDADH1               6
    A_NVMAXREDADH2               6
    A_NVMAXREDADH3               6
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

older_track_packet(
    "6.5.1.5.23",
    206,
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
    > M_TRACKCONDBC              4
    > N_ITER                     5
    > D_TRACKCOND(k)            15
    > L_TRACKCOND(k)            15
    > M_TRACKCONDBC(k)           4
    """,
)

older_track_packet(
    "6.5.1.5.24",
    207,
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

older_track_packet(
    "6.5.1.5.25",
    239,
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
