"""What the driver is told of the track under the train."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_spec.driver.showing import entry_over_at, shown_slippery
from etcs_spec.notation import implements
from etcs_spec.units import UNLIMITED, Metres


class Underfoot:
    """Whether the rail is slippery, and whether the track description reaches back to the rear end."""

    def __init__(self, store: Store, position: Position) -> None:
        self._store, self._position = store, position
        self._revision = Seen()
        self._entry_over_at: Metres = -UNLIMITED

    @implements("3.18.4.6.2.3", "3.18.4.6.4", "4.4.9.1.4", "4.4.12.1.7")
    def look(self) -> tuple[bool, bool]:
        """Slippery, and still entering."""
        store, position = self._store, self._position
        if self._revision.changed(store.revision):
            self._refresh()
        slippery = shown_slippery(store.driver_adhesion.value, store.track_adhesion.value, position.front)
        return slippery, position.min_front < self._entry_over_at

    def _refresh(self) -> None:
        store, train = self._store, self._store.train_data.value
        speeds, slopes = store.static_speed.value.segments, store.gradient.value.segments
        if train is None or not speeds or not slopes:
            self._entry_over_at = -UNLIMITED
            return
        self._entry_over_at = entry_over_at(speeds[0].start, slopes[0].start, train.length)
