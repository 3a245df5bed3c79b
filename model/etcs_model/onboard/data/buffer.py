"""The transition buffer."""

from msgspec import Struct

from etcs_model.onboard.trackside_message import TracksideMessage
from etcs_spec.acceptance.contents import Piece
from etcs_spec.acceptance.filters import buffer_capacity
from etcs_spec.notation import implements
from etcs_spec.units import Metres
from etcs_spec.vocabulary import EtcsId, LevelChoice, Medium


class InformationSet(Struct, frozen=True):
    """Pieces of one message, and where the min safe front end was when it arrived."""

    message: TracksideMessage
    pieces: tuple[Piece, ...]
    min_safe_front: Metres


class TransitionBuffer:
    """What waits for an ordered transition: to a level, or to an accepting RBC."""

    def __init__(self) -> None:
        self.sets: list[InformationSet] = []
        self._awaited: LevelChoice | EtcsId | None = None
        self._rbc_epoch: object = None

    @implements("4.8.5.1", "4.8.5.2", "4.8.5.3")
    def keep(self, kept: InformationSet, awaited: LevelChoice | EtcsId, rbc_epoch: object) -> None:
        """Keep a set for a transition. If there is no room, the oldest goes."""
        self.sets = [*self.sets, kept][-buffer_capacity() :]
        self._awaited, self._rbc_epoch = awaited, rbc_epoch

    @implements("4.8.5.4")
    def expire(self, ordered: LevelChoice | EtcsId | None, rbc_epoch: object) -> None:
        """Drop everything if its order is gone, and what an RBC said once `rbc_epoch` has changed."""
        if ordered != self._awaited:
            self.sets = []
        elif rbc_epoch != self._rbc_epoch:
            self.sets = [kept for kept in self.sets if kept.message.medium != Medium.RBC]
            self._rbc_epoch = rbc_epoch

    def release(self, entered: LevelChoice | EtcsId | None, rbc_epoch: object) -> list[InformationSet]:
        """Take out, oldest first, what was kept for the level or the RBC's area that has been entered."""
        if entered != self._awaited:
            return []
        self.expire(entered, rbc_epoch)
        released, self.sets = self.sets, []
        return released
