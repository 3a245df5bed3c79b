"""Follows the train through the stored track conditions."""

from msgspec.structs import astuple

from etcs_model.onboard import shortcuts
from etcs_model.onboard.balises.position import Position, rear_of
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.position.precedence import settled_at
from etcs_spec.track.conditions import Condition, Setting
from etcs_spec.track.passing import PASSING, Ends, Phase, carries_on, joined, lead_time, progress
from etcs_spec.track.profile import Segment
from etcs_spec.track.used_data import kept_behind_front
from etcs_spec.units import UNLIMITED, Metres, Seconds


class Passage:
    """One condition, and how far the train has come through it."""

    def __init__(self, area: Segment[Setting], lead: Seconds) -> None:
        self.area, self.condition, self.lead = area, area.value.condition, lead
        self.phase = Phase.AHEAD
        self._facts = Seen()
        self._clear_at: Seconds = UNLIMITED

    def advance(self, ends: Ends, motion: Motion) -> bool:
        """Take every step that is due. Whether there was one."""
        facts = progress(self.area, ends, motion.speed, self.lead, max(motion.now - self._clear_at, 0.0))
        if not self._facts.changed(facts):
            return False
        before = self.phase
        while (fired := PASSING.fire(self.phase, facts)) is not None:
            self.phase = fired.row.target
            if "start_timer" in fired.row.actions:
                self._clear_at = motion.now
        return self.phase is not before


class Passages:
    """The passages, by their starts. They go on in every mode, whether or not anybody is told."""

    def __init__(self, store: Store, motion: Motion, position: Position, action_time: Seconds) -> None:
        self._store, self._motion, self._position, self._action_time = store, motion, position, action_time
        self._areas = store.track_conditions, store.slots[Data.DRIVER_TRACK_CONDITIONS]
        self._settings = store.traction_change, store.current_changes, store.platforms
        self._stored = Seen()
        self.all: list[Passage] = []
        self.open: list[Passage] = []
        """Those that are not over. Another list whenever a passage or its phase has changed."""
        self.under_way = False
        self._first: Metres = UNLIMITED
        self._lead: Seconds = 0.0

    def ends(self) -> Ends:
        """Where the train is."""
        position = self._position
        return Ends(position.front, position.min_front, position.max_front, rear_of(self._store, position))

    @implements("3.12.1.6", "A.3.5.1")
    def follow_store(self) -> None:
        """Take up what is stored. Without any, nothing is told."""
        for slot in self._settings:
            if slot.value.segments:
                slot.set(slot.value.from_on(rear_of(self._store, self._position)))
        stored = tuple(slot.value for slot in (*self._areas, *self._settings))
        if not self._stored.changed(stored):
            return
        position, train = self._position, self._store.train_data.value
        areas = [
            *(
                Segment(s.start, s.end, Setting(Condition(s.value)))
                for a in self._areas
                for s in a.value.segments
            ),
            *(segment for slot in self._settings for segment in slot.value.segments),
        ]
        old, self.all = self.all, []
        for area in joined(areas):
            known = next(
                (p for p in old if carries_on(p.area, p.phase, area, position.settled_max_front)), None
            )
            if known is None:
                known = Passage(area, lead_time(area.value.condition, self._action_time))
            else:
                old.remove(known)
                known.area = area
            self.all.append(known)
        # An indication outlasts the data that has been dropped behind the train.
        dropped = position.min_front - kept_behind_front(
            Data.TRACK_CONDITIONS, train.length if train else 0.0
        )
        dropped = max(dropped, rear_of(self._store, position))
        self.all[:0] = [p for p in old if p.area.end <= dropped and p.phase not in (Phase.AHEAD, Phase.OVER)]
        self._survey()

    @implements("EVC-SIMULATOR:9.3.7", "OPENETCS-ARCHITECTURE:4.2.11.3")
    def step(self) -> None:
        """Move on those that the train is near enough to."""
        reach = UNLIMITED if shortcuts.OFF else self._position.max_front + self._motion.speed * self._lead
        if self.under_way or reach >= self._first:
            motion, unread = self._motion, self._position.unread
            ends = Ends(*(settled_at(end, unread) for end in astuple(self.ends()))) if unread else self.ends()
            near = (p for p in self.open if p.area.start <= reach or p.phase is not Phase.AHEAD)
            if sum(passage.advance(ends, motion) for passage in near):
                self._survey()

    def _survey(self) -> None:
        self.open = [passage for passage in self.all if passage.phase is not Phase.OVER]
        self.under_way = any(passage.phase is not Phase.AHEAD for passage in self.open)
        self._first = min((passage.area.start for passage in self.open), default=UNLIMITED)
        self._lead = max((passage.lead for passage in self.open), default=0.0)
