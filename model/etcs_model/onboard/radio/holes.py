"""Where the train is among the announced radio holes."""

from etcs_model.onboard import shortcuts
from etcs_model.onboard.balises.position import Position, rear_of
from etcs_model.onboard.store import Store
from etcs_spec.notation import implements
from etcs_spec.radio.silence import Reach, front_in_hole, furthest, train_over_hole
from etcs_spec.track.description import TrackCondition
from etcs_spec.units import Metres


class RadioHoles:
    """Reads the holes out of the stored track conditions."""

    def __init__(self, store: Store, position: Position) -> None:
        self._store, self._position = store, position
        self._conditions = store.track_conditions.value
        self._holes: list[tuple[Metres, Metres]] = []
        self._reach: Reach | None = None
        """The furthest since the holes last changed."""
        self.front_inside = False
        self.train_over = False
        self.left_behind = False
        """Whether the front came out of a hole by moving on, and not because the hole was deleted."""
        self._end: Metres = 0.0

    @implements("A.3.5.1", "EVC-SIMULATOR:6.3.2")
    def step(self) -> bool:
        """Whether the front has gone into a hole, or come out of one."""
        conditions = self._store.track_conditions.value
        if conditions is not self._conditions or shortcuts.OFF:
            self._conditions = conditions
            holes = [(s.start, s.end) for s in conditions.segments if s.value == TrackCondition.RADIO_HOLE]
            if holes != self._holes:
                self._holes, self._reach = holes, None
        elif not self._holes:
            return False
        position, before = self._position, self.front_inside
        now = Reach(rear_of(self._store, position), position.front, position.max_front)
        self._reach = reach = furthest(self._reach or now, now)
        ends = [end for start, end in self._holes if front_in_hole(start, end, reach)]
        self.front_inside, self._end = bool(ends), max(ends, default=self._end)
        self.left_behind = reach.front >= self._end
        self.train_over = any(train_over_hole(*hole, reach) for hole in self._holes)
        return self.front_inside != before
