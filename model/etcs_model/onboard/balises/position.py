"""Where the train is, on the EVC's one axis.

The axis grows in the direction the train faces. Stored locations never move on it: where 3.6.4.3
relocates them, the train is moved instead, by placing the new LRBG where linking says it is.
"""

from etcs_model.interfaces.outputs import PositionState
from etcs_model.onboard.config import Config
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.language.record import Record
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Direction, EtcsId


class Position:
    """Written by the balise manager, read by all. The axis runs on while the position is unknown."""

    def __init__(self, config: Config, store: Store, motion: Motion) -> None:
        self.front: Metres = 0.0
        self.min_front: Metres = 0.0
        self.max_front: Metres = 0.0
        self.antenna_offset: Metres = config.antenna_to_cab_a_m
        """From the antenna to the front end."""
        self.lrbg: EtcsId | None = None
        self.lrbgs_passed = 0
        """Counts each passage of a group that is fit to be the LRBG."""
        self.last_group: EtcsId | None = None
        self.groups_passed = 0
        """Counts each group that was taken into account, unlinked ones too."""

    def location(self, group: EtcsId) -> Metres | None:
        """Where a recently passed LRBG lies under 3.6.4.3, or None if it is not among them."""
        return None

    def direction(self, group: EtcsId) -> Direction | None:
        """Which way the train faces relative to a recently passed LRBG, if that is known."""
        return None

    def announced(self, group: EtcsId) -> Metres | None:
        """Where linking places a group ahead."""
        return None

    def ambiguous(self, group: EtcsId) -> bool:
        """Whether a single balise was reported with different previous LRBGs."""
        return False

    def report(self) -> Record:
        """The variables of packet 0 or 1 up to L_DOUBTUNDER, and Q_DIRTRAIN. Notes the report."""
        raise NotImplementedError

    def state(self) -> PositionState:
        """The position as an output."""
        return PositionState(self.front, self.min_front, self.max_front, self.lrbg)
