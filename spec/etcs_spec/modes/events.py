"""What other functions tell the mode automaton."""

from enum import StrEnum, auto


class ModeEvent(StrEnum):
    """Something that happened in this cycle and that a condition of 4.6.3 reads."""

    LINKING_TRIP = auto()
    GROUP_IN_WRONG_DIRECTION = auto()
    UNSUPPORTED_VERSION = auto()
    TRIP_ORDER = auto()
    UNCONDITIONAL_STOP = auto()
    RADIO_CONTACT_TRIP = auto()
    SHUNTING_GRANTED = auto()
    STOP_IF_IN_SR = auto()
    STOP_IF_IN_SHUNTING = auto()
    STOP_LOCATION_PASSED = auto()
    """The start of an unprotected crossing or of an unsuitable route, which counts as an EOA."""
