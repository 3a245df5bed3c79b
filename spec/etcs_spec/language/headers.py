"""The headers of telegrams and loop messages, and what all radio messages and all packets begin with."""

from etcs_spec.language.layout import layout
from etcs_spec.language.variables import VARIABLES
from etcs_spec.vocabulary import Medium

BALISE_HEADER = layout(
    ("8.4.2.1", "6.5.1.6.3"),
    """
    Q_UPDOWN       1
    M_VERSION      7
    Q_MEDIA        1
    N_PIG          3
    N_TOTAL        3
    M_DUP          2
    M_MCOUNT       8
    NID_C         10
    NID_BG        14
    Q_LINK         1
    """,
    title="Balise telegram",
    known=VARIABLES,
)

LOOP_HEADER = layout(
    "8.4.3.1",
    """
    Q_UPDOWN       1
    M_VERSION      7
    Q_MEDIA        1
    NID_C         10
    NID_LOOP      14
    """,
    title="Loop message",
    known=VARIABLES,
)

UNKNOWN_MESSAGE = layout(
    "8.4.4.6.1",
    """
    NID_MESSAGE    8
    L_MESSAGE     10
    T_TRAIN       32
    M_ACK          1
    NID_LRBG      24
    """,
    title="Any message from the track",
    known=VARIABLES,
)

UNKNOWN_PACKET = layout(
    "7.3.3.2",
    """
    NID_PACKET     8
    Q_DIR          2
    L_PACKET      13
    OTHER_DATA     -
    """,
    title="Any packet from the track",
    known=VARIABLES,
    media=Medium,
)
