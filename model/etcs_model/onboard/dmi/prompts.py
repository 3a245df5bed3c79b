"""What the procedures want of the driver."""

from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry
from etcs_spec.vocabulary import LevelChoice


class Prompts:
    """Read by the DMI manager. Each attribute has the one writer that it names."""

    def __init__(self) -> None:
        self.announced_level: LevelChoice | None = None
        """Level manager."""
        self.acknowledge_level = False
        """Level manager."""
        self.acknowledge_mode: Acknowledgement | None = None
        """Procedures: a proposed mode, or the train trip."""
        self.enter: Entry | None = None
        """Procedures."""
        self.offered: tuple[Choice, ...] = ()
        """Procedures."""
        self.acknowledge_brake = False
        """Movement controller."""
