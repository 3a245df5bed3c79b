"""The transition buffer."""

from msgspec import Struct

from etcs_model.onboard.trackside_message import TracksideMessage
from etcs_spec.acceptance.contents import Piece
from etcs_spec.acceptance.filters import buffer_capacity
from etcs_spec.notation import implements, partial
from etcs_spec.units import Metres
from etcs_spec.vocabulary import LevelChoice, Medium


class InformationSet(Struct, frozen=True):
    """Pieces of one message, and where the min safe front end was when it arrived."""

    message: TracksideMessage
    pieces: tuple[Piece, ...]
    min_safe_front: Metres


class TransitionBuffer:
    """What waits for the level transition that has been ordered."""

    def __init__(self) -> None:
        self.sets: list[InformationSet] = []
        self._level: LevelChoice | None = None
        self._rbc_epoch = 0

    @implements("4.8.5.1", "4.8.5.3")
    def keep(self, kept: InformationSet, level: LevelChoice, rbc_epoch: int) -> None:
        """Keep a set for a level. If there is no room, the oldest goes."""
        self.sets = [*self.sets, kept][-buffer_capacity() :]
        self._level, self._rbc_epoch = level, rbc_epoch

    @implements(partial("4.8.5.4", "b: there is no RBC handover"))
    def expire(self, ordered: LevelChoice | None, rbc_epoch: int) -> None:
        """Drop everything if its order is gone, and what an RBC said once `rbc_epoch` has moved on."""
        if ordered != self._level:
            self.sets = []
        elif rbc_epoch != self._rbc_epoch:
            self.sets = [kept for kept in self.sets if kept.message.medium != Medium.RBC]
            self._rbc_epoch = rbc_epoch

    def release(self, level: LevelChoice | None, rbc_epoch: int) -> list[InformationSet]:
        """Take out, oldest first, what was kept for the level that has been entered."""
        if level != self._level:
            return []
        self.expire(level, rbc_epoch)
        released, self.sets = self.sets, []
        return released
