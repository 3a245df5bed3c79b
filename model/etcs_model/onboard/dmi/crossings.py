"""Tells the driver of level crossings that are not protected."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.store import Store
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.supervision.targets import Target
from etcs_spec.track.level_crossings import crossing_indicated, is_stop_at


class CrossingIndication:
    """Remembers the crossings that the driver has been told of."""

    def __init__(self, store: Store, position: Position) -> None:
        self._crossings, self._position = store.slots[Data.LEVEL_CROSSINGS], position
        self._indicated: set[int] = set()

    @implements("5.16.1.4", "5.16.1.5")
    def look(self, displayed: Target | None) -> bool:
        """Whether any is indicated, given the most restrictive displayed target."""
        crossings = self._crossings.value.segments
        if crossings or self._indicated:
            self._indicated = {
                each.value.nid_lx
                for each in crossings
                if crossing_indicated(
                    each.value.nid_lx in self._indicated,
                    is_stop_at(displayed, each.start),
                    each.value.speed_from is not None,
                    each.end,
                    self._position.min_front,
                )
            }
        return bool(self._indicated)
