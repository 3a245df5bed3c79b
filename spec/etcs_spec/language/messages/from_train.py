"""Radio messages from the train."""

from etcs_spec.language.catalogue import message

message(
    "8.6.1",
    129,
    "validated train data",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    """,
    packets="0|1 11",
)

message(
    "8.6.2",
    130,
    "request for shunting",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    """,
    packets="0|1",
)

message(
    "8.6.3",
    132,
    "MA request",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    Q_MARQSTREASON               5
    """,
    packets="0|1",
)

message(
    "8.6.4",
    136,
    "train position report",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    """,
    packets="0|1",
)

message(
    "8.6.5",
    137,
    "request to shorten MA granted",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    T_TRAIN                     32
    """,
    packets="0|1",
)

message(
    "8.6.6",
    138,
    "request to shorten MA rejected",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    T_TRAIN                     32
    """,
    packets="0|1",
)

message(
    "8.6.7",
    146,
    "acknowledgement",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    T_TRAIN                     32
    """,
)

message(
    "8.6.8",
    147,
    "acknowledgement of emergency stop",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    NID_EM                       4
    Q_EMERGENCYSTOP              2
    """,
    packets="0|1",
)

message(
    "8.6.9",
    149,
    "track ahead free granted",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    """,
    packets="0|1",
)

message(
    "8.6.10",
    150,
    "end of mission",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    """,
    packets="0|1",
)

message(
    "8.6.11",
    153,
    "radio infill request",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    NID_C                       10
    NID_BG                      14
    Q_INFILL                     1
    """,
    packets="0|1",
)

message(
    "8.6.12",
    154,
    "no compatible version",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    """,
)

message(
    "8.6.13",
    155,
    "session initiation",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    """,
)

message(
    "8.6.14",
    156,
    "session termination",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    """,
)

message(
    "8.6.15",
    157,
    "start of mission position report",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    Q_STATUS                     2
    """,
    packets="0|1",
)

message(
    "8.6.16",
    158,
    "text acknowledged by driver",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    NID_TEXTMESSAGE              8
    """,
    packets="0|1",
)

message(
    "8.6.17",
    159,
    "session established",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    """,
)
