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
        self._sessions_ended = 0

    @implements("4.8.5.1", "4.8.5.3")
    def keep(self, kept: InformationSet, level: LevelChoice, sessions_ended: int) -> None:
        """Keep a set for a level. If there is no room, the oldest goes."""
        self.sets = [*self.sets, kept][-buffer_capacity() :]
        self._level, self._sessions_ended = level, sessions_ended

    @implements(partial("4.8.5.4", "b: there is no RBC handover"))
    def expire(self, ordered: LevelChoice | None, sessions_ended: int) -> None:
        """Drop everything if its order is gone, and what an RBC said if its session is."""
        if ordered != self._level:
            self.sets = []
        elif sessions_ended != self._sessions_ended:
            self.sets = [kept for kept in self.sets if kept.message.medium != Medium.RBC]
            self._sessions_ended = sessions_ended

    def release(self, level: LevelChoice | None, sessions_ended: int) -> list[InformationSet]:
        """Take out, oldest first, what was kept for the level that has been entered."""
        if level != self._level:
            return []
        self.expire(level, sessions_ended)
        released, self.sets = self.sets, []
        return released
