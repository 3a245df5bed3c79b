"""What the procedures want of the driver."""

from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.train.data import TrainData
from etcs_spec.vocabulary import LevelChoice


class Prompts:
    """Read by the DMI manager. Each attribute has the one writer that it names."""

    def __init__(self) -> None:
        self.announced_level: LevelChoice | None = None
        """Level manager."""
        self.acknowledge_level = False
        """Level manager."""
        self.levels: tuple[LevelChoice, ...] = ()
        """Level manager: those that the driver may enter."""
        self.override_available = False
        """Mode manager."""
        self.reversing_allowed = False
        """Mode manager."""
        self.acknowledge_mode: Acknowledgement | None = None
        """Procedures: a proposed mode, or the train trip."""
        self.acknowledge_area: Acknowledgement | None = None
        """Mode manager: the mode of a mode profile or reversing area."""
        self.enter: Entry | None = None
        """Procedures."""
        self.train_data: TrainData | None = None
        """Procedures: the values to validate, while train data is asked for."""
        self.offered: tuple[Choice, ...] = ()
        """Procedures."""
        self.editable: tuple[Entry, ...] = ()
        """Procedures: the data that the driver may enter now, asked for or not."""
        self.acknowledge_brake = False
        """Movement controller."""
        self.brake_causes: tuple[BrakeCause, ...] = ()
        """Movement controller."""
        self.tunnel_stops = False
        """Route information: a tunnel stopping area lies ahead."""
        self.position_known = False
        """Route information: a track kilometre applies."""
        self.track_ahead_free = False
        """Route information: the driver is to be asked."""
