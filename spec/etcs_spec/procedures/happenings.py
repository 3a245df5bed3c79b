"""What moves a procedure on."""

from enum import StrEnum, auto


class Happening(StrEnum):
    """Something of this cycle. Each is named as the fact that a guard reads, and moves a procedure once."""

    DRIVER_ID_ENTERED = auto()
    LEVEL_SELECTED = auto()
    LEVEL_ENTERED = auto()
    NO_NETWORKS = auto()
    CONTACT_CHOSEN = auto()
    TRAIN_DATA_SELECTED = auto()
    TRAIN_DATA_ENTERED = auto()
    ENTRY_CANCELLED = auto()
    START_SELECTED = auto()
    SHUNTING_SELECTED = auto()
    SHUNTING_AUTHORISED = auto()
    SHUNTING_REFUSED = auto()
    POSITION_CONFIRMED = auto()
    TRAIN_ACCEPTED = auto()
    TRAIN_REJECTED = auto()
    SR_AUTHORISED = auto()
    SESSION_LOST = auto()
    BRAKE_ACKNOWLEDGED = auto()
