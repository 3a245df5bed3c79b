"""Radio messages that system version 1 lays out otherwise."""

from etcs_spec.language.catalogue import older_message

older_message(
    "6.5.1.6.7",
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
    Q_DIR                        2
    D_EMERGENCYSTOP             15
    """,
)

older_message(
    "6.5.1.6.8",
    34,
    "track ahead free request",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    M_ACK                        1
    NID_LRBG                    24
    Q_SCALE                      2
    Q_DIR                        2
    D_TAFDISPLAY                15
    L_TAFDISPLAY                15
    """,
)

older_message(
    "6.6.3.4.5",
    132,
    "MA request",
    """
    NID_MESSAGE                  8
    L_MESSAGE                   10
    T_TRAIN                     32
    NID_ENGINE                  24
    Q_TRACKDEL                   1
    """,
    packets="0|1",
)
