"""The one place where the tables of 4.9, 4.10, 4.11 and A.3.4 act on stored data."""

from collections import Counter
from typing import Any

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.requests import TrackDataDeleted
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Slot, Store
from etcs_spec.authority.deletion import Extent, Situation, extent, in_situation
from etcs_spec.modes.orientation import lost_on_turning
from etcs_spec.modes.stored_data import Data, Fate, on_level_entry, on_mode_entry, on_power_up
from etcs_spec.notation import implements
from etcs_spec.radio.authority_requests import is_track_description
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Level, Mode


def apply(fate: Fate, slot: Slot[Any]) -> None:
    """Do to a slot what a table says."""
    if fate in (Fate.DELETED, Fate.RESET):
        slot.delete()
    elif fate == Fate.TO_BE_REVALIDATED:
        slot.invalidate()
    elif fate == Fate.VALIDATED:
        slot.revalidate()


class Retention:
    """Deletes, shortens and invalidates stored data by name."""

    def __init__(self, store: Store, position: Position, status: Status, mail: Mail, recorder: Recorder):
        self._store = store
        self._position = position
        self._status = status
        self._mail = mail
        self._recorder = recorder
        self.counts: Counter[Situation] = Counter()
        """How often each situation of A.3.4 has arisen."""
        self._valid_at_power_off: set[Data] = set()

    @implements("4.10.1.3", "3.11.5.10", "5.5.3.1.1", "EVC-SIMULATOR:10.3.5", "EVC-SIMULATOR:12.3.3")
    def enter_mode(self, left: Mode, entered: Mode) -> None:
        """Apply a change of mode."""
        if entered == Mode.NP:
            self._valid_at_power_off = {name for name, slot in self._store.slots.items() if slot.valid}
        for name, slot in self._store.retained:
            apply(on_mode_entry(name, left, entered), slot)

    @implements("4.9.1.3", "4.9.1.3.1")
    def enter_level(self, entered: Level) -> None:
        """Apply a change of level."""
        for name, slot in self._store.retained:
            apply(on_level_entry(name, entered), slot)

    @implements("5.12.2.5", "OPENETCS-ARCHITECTURE:4.2.11.3")
    def turn(self) -> None:
        """Apply a change of orientation."""
        order = self._store.level_order.value
        for name, slot in self._store.retained:
            if lost_on_turning(name, order is not None and not order.immediate):
                slot.delete()

    @implements("4.11.1.1", "3.15.8.2")
    def power_up(self, surely_not_moved: bool) -> None:
        """Apply what the cold movement detector says."""
        for name, slot in self._store.retained:
            if not slot.valid:
                apply(on_power_up(name, surely_not_moved, name in self._valid_at_power_off), slot)

    @implements("A.3.4.1.3", "3.7.3.3", "EVC-SIMULATOR:10.3.2", "EVC-SIMULATOR:10.3.5")
    def cut(self, situation: Situation, beyond: Metres | None = None) -> None:
        """Apply a situation of A.3.4.

        Those that set a new SvL give it as `beyond`, after the authority's owner has stored its new end.
        The others cut at the train.
        """
        store, position = self._store, self._position
        authority = store.authority.value
        if extent(situation) == Extent.TO_TRAIN and authority is not None:
            store.authority.set(authority.withdrawn(position.front, position.max_front))
        place = position.max_front if beyond is None else beyond
        description_cut = False
        for name, slot in store.retained:
            fate, only_beyond = in_situation(name, situation, self._status.mode)
            before = slot.value
            if not only_beyond:
                apply(fate, slot)
            elif slot.valid and slot.value is not None:
                slot.set(slot.value.up_to(place))
            description_cut |= slot.value is not before and is_track_description(name)
        self.counts[situation] += 1
        self._recorder.note(EventKind.DELETED, "A.3.4.1.3", situation.name.lower())
        if description_cut:
            self._mail.radio.append(TrackDataDeleted(situation))
