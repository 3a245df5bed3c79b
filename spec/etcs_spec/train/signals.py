"""The signals of the train that rules read."""

from enum import StrEnum, auto


class Controller(StrEnum):
    """The direction controller of the open desk."""

    FORWARD = auto()
    NEUTRAL = auto()
    BACKWARD = auto()


class SpecialBrake(StrEnum):
    """The brakes that may be switched off or be out of service."""

    REGENERATIVE = auto()
    EDDY_CURRENT = auto()
    MAGNETIC_SHOE = auto()
    ELECTRO_PNEUMATIC = auto()


class TrainDataEntry(StrEnum):
    """How the vehicle wants its train data entered."""

    FIXED = auto()
    FLEXIBLE = auto()
    SWITCHABLE = auto()
