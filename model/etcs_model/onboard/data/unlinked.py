"""Keeps the areas that unlinked groups have given at their distance from those groups."""

from typing import Any

from msgspec import Struct

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.position.unlinked import anchored_data, placed
from etcs_spec.track.profile import Profile, Segment, in_order


class _Anchor(Struct, frozen=True):
    given: Segment[Any]
    stored: Segment[Any]
    linked_on: bool = False
    """Whether the stored linking counts from its group, or from a later unlinked one."""


def _same_area(one: Segment[Any], other: Segment[Any]) -> bool:
    """Whether they differ at most in their ends, which a cut may have moved."""
    return one.start == other.start and one.value == other.value


class UnlinkedAreas:
    """The one case in which stored data moves on the axis. It ends with the next LRBG."""

    def __init__(self, store: Store, position: Position) -> None:
        self._store, self._position = store, position
        self.anchors: dict[Data, list[_Anchor]] = {}
        self._lrbgs_passed = 0
        self._seen = Seen()
        self._relinked = False

    def snapshot(self) -> dict[Data, Profile[Any]]:
        """What is stored before a group's message is evaluated."""
        self._relinked = False
        return {name: self._store.slots[name].value for name in anchored_data()}

    def relink(self) -> None:
        """The message that is being evaluated has replaced the linking."""
        self._relinked = True
        self._mark(linked_on=False)

    def _mark(self, linked_on: bool) -> None:
        for anchors in self.anchors.values():
            anchors[:] = (_Anchor(each.given, each.stored, linked_on) for each in anchors)

    def adopt(self, before: dict[Data, Profile[Any]]) -> None:
        """Tie to the last unlinked group whatever has been stored since a snapshot."""
        for name, old in before.items():
            for area in self._store.slots[name].value.segments:
                if not any(_same_area(area, each) and area.end <= each.end for each in old.segments):
                    self.anchors.setdefault(name, []).append(_Anchor(area, area))
        if self._relinked:
            self._mark(linked_on=True)
        self._lrbgs_passed = self._position.lrbgs_passed
        self._seen.forget()
        self.follow()

    @implements("3.6.4.3", "3.6.4.7.2")
    def follow(self) -> None:
        """Move the areas to where the additional interval puts them, or hand them to the new LRBG."""
        position, store = self._position, self._store
        if not self._seen.changed((store.revision, position.unlinked_at, position.lrbgs_passed)):
            return
        relocated = position.lrbgs_passed != self._lrbgs_passed
        shifts = (0.0, 0.0, position.correction) if relocated else (*position.unlinked_margins(), 0.0)
        moved = {name: self._move(name, anchors, shifts) for name, anchors in self.anchors.items()}
        self.anchors = {name: anchors for name, anchors in moved.items() if anchors and not relocated}
        self._seen.note((store.revision, position.unlinked_at, position.lrbgs_passed))

    def _move(self, name: Data, anchors: list[_Anchor], shifts: tuple[float, float, float]) -> list[_Anchor]:
        slot, areas, kept = self._store.slots[name], [], []
        for area in slot.value.segments:
            anchor = next((each for each in reversed(anchors) if _same_area(each.stored, area)), None)
            if anchor is None:
                areas.append(area)
                continue
            given = anchor.given
            if area.end != anchor.stored.end:
                given = Segment(given.start, area.end, given.value)
            kept.append(_Anchor(given, placed(name, given, *shifts, anchor.linked_on), anchor.linked_on))
            areas.append(kept[-1].stored)
        if kept:
            slot.set(in_order(areas))
        return kept
