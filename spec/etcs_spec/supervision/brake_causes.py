"""Why brakes are commanded, apart from speed and distance monitoring and the mode."""

from enum import StrEnum, auto


class BrakeCause(StrEnum):
    """A reason for a brake command that has its own condition of release."""

    ROLL_AWAY = auto()
    REVERSE_MOVEMENT = auto()
    STANDSTILL = auto()
    POST_TRIP_DISTANCE = auto()
    REVERSING_DISTANCE = auto()
    LINKING = auto()
    LINKED_GROUP = auto()
    UNLINKED_GROUP = auto()
    GROUPS_MISSED = auto()
    CROSS_TALK = auto()
    RADIO_CONTACT = auto()
    TRAIN_DATA_CHANGED = auto()
    MOVED_DURING_TRAIN_DATA_ENTRY = auto()
    MOVED_DURING_SR_ENTRY = auto()
    TEXT_SERVICE_BRAKE = auto()
    TEXT_EMERGENCY_BRAKE = auto()
    LEVEL_NOT_ACKNOWLEDGED = auto()
    MODE_NOT_ACKNOWLEDGED = auto()
    NATIONAL_SERVICE_BRAKE = auto()
    NATIONAL_EMERGENCY_BRAKE = auto()
    NATIONAL_SYSTEM_FAILED = auto()
