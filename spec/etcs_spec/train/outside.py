"""Train data that comes from the train's own devices."""

from enum import StrEnum, auto


class TrainItem(StrEnum):
    """The train data in whose entry the driver may take part, named as the fields of `TrainData`."""

    LENGTH = auto()
    MAX_SPEED = auto()
    BRAKE_POSITION = auto()
    BRAKE_PERCENTAGE = auto()
    NC_CDTRAIN = auto()
    NC_TRAIN = auto()
    M_LOADINGGAUGE = auto()
    M_AXLELOADCAT = auto()
    AIRTIGHT = auto()
