"""Radio messages from the track."""

from etcs_spec.language.catalogue import message

message(
    "8.7.1",
    2,
    "SR authorisation",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    Q_SCALE                      2
    D_SR                        15
    """,
)

message(
    "8.7.2",
    3,
    "movement authority",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    """,
    packets="15",
)

message(
    "8.7.3",
    6,
    "exit from trip recognised",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    """,
)

message(
    "8.7.4",
    8,
    "acknowledgement of train data",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    T_TRAIN                     32
    """,
)

message(
    "8.7.5",
    9,
    "request to shorten MA",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    """,
    packets="15",
)

message(
    "8.7.6",
    15,
    "conditional emergency stop",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    NID_EM                       4
    Q_SCALE                      2
    D_REF                       16
    Q_DIR                        2
    D_EMERGENCYSTOP             15
    """,
)

message(
    "8.7.7",
    16,
    "unconditional emergency stop",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    NID_EM                       4
    """,
)

message(
    "8.7.8",
    18,
    "revocation of emergency stop",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    NID_EM                       4
    """,
)

message(
    "8.7.9",
    24,
    "general message",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    """,
)

message(
    "8.7.10",
    27,
    "shunting refused",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    T_TRAIN                     32
    """,
)

message(
    "8.7.11",
    28,
    "shunting authorised",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    T_TRAIN                     32
    """,
)

message(
    "8.7.12",
    32,
    "system version",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    M_VERSION                    7
    """,
)

message(
    "8.7.13",
    33,
    "MA with shifted location reference",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    Q_SCALE                      2
    D_REF                       16
    """,
    packets="15",
)

message(
    "8.7.14",
    34,
    "track ahead free request",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    Q_SCALE                      2
    D_REF                       16
    Q_DIR                        2
    D_TAFDISPLAY                15
    L_TAFDISPLAY                15
    """,
)

message(
    "8.7.15",
    37,
    "infill MA",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    """,
    packets="136 12",
)

message(
    "8.7.16",
    38,
    "session initiation",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    """,
)

message(
    "8.7.17",
    39,
    "session termination acknowledged",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    """,
)

message(
    "8.7.18",
    40,
    "train rejected",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    """,
)

message(
    "8.7.19",
    41,
    "train accepted",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    """,
)

message(
    "8.7.21",
    43,
    "start of mission position confirmed",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    """,
)

message(
    "8.7.22",
    45,
    "assignment of co-ordinate system",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    Q_ORIENTATION                1
    """,
)
