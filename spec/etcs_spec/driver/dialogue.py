"""What the EVC asks of the driver, offers and tells."""

from enum import StrEnum, auto


class Acknowledgement(StrEnum):
    """What the driver can be asked to acknowledge."""

    TRAIN_TRIP = auto()
    LEVEL_TRANSITION = auto()
    STAFF_RESPONSIBLE = auto()
    UNFITTED = auto()
    NATIONAL_SYSTEM = auto()
    ON_SIGHT = auto()
    LIMITED_SUPERVISION = auto()
    SHUNTING = auto()
    REVERSING = auto()
    BRAKE_RELEASE = auto()
    TEXT = auto()


class Entry(StrEnum):
    """Data that the driver can be asked to enter or revalidate."""

    DRIVER_ID = auto()
    LEVEL = auto()
    RADIO_NETWORK = auto()
    RBC_CONTACT = auto()
    TRAIN_DATA = auto()
    RUNNING_NUMBER = auto()
    ADHESION = auto()
    SR_LIMITS = auto()
    COVER = auto()
    LANGUAGE = auto()


class Choice(StrEnum):
    """The buttons of the menus."""

    START = auto()
    TRAIN_DATA = auto()
    LEVEL = auto()
    SHUNTING = auto()
    SR_LIMITS = auto()
    LAST_RBC = auto()
    RADIO_NETWORK = auto()
    CANCEL_ENTRY = auto()
    CONTINUE_SHUNTING = auto()
    EXIT_SHUNTING = auto()
    NON_LEADING = auto()
    OVERRIDE = auto()
    CONFIRM_INTEGRITY = auto()
    SHOW_LIMITS = auto()
    HIDE_LIMITS = auto()
    SHOW_DATA = auto()
    HIDE_DATA = auto()
    ISOLATE = auto()
    SHOW_POSITION = auto()
    HIDE_POSITION = auto()
    SHOW_TUNNEL_STOPS = auto()
    HIDE_TUNNEL_STOPS = auto()
    SHOW_OVERVIEW = auto()
    HIDE_OVERVIEW = auto()
    TRACK_AHEAD_FREE = auto()


class Notice(StrEnum):
    """Something that the EVC tells the driver in words of its own."""

    BALISE_READ_ERROR = auto()
    TRACKSIDE_MALFUNCTION = auto()
    TRACKSIDE_NOT_COMPATIBLE = auto()
    COMMUNICATION_ERROR = auto()
    NETWORK_REGISTRATION_FAILED = auto()
    SESSION_FAILED = auto()
    TRAIN_REJECTED = auto()
    UNSUITABLE_LOADING_GAUGE = auto()
    UNSUITABLE_AXLE_LOAD = auto()
    UNSUITABLE_TRACTION = auto()
    SHUNTING_REFUSED = auto()
    SHUNTING_NOT_ANSWERED = auto()
    ENTRY_REFUSED = auto()
    TRAIN_DATA_CHANGED = auto()
