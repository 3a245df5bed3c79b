"""The states of speed and distance monitoring."""

from enum import StrEnum


class Monitoring(StrEnum):
    """Ceiling, target or release speed monitoring, with the pre-indication that comes before a target."""

    CSM = "CSM"
    TSM = "TSM"
    RSM = "RSM"


class SupervisionStatus(StrEnum):
    """How near the train is to an intervention."""

    NORMAL = "normal"
    INDICATION = "indication"
    OVERSPEED = "overspeed"
    WARNING = "warning"
    INTERVENTION = "intervention"
