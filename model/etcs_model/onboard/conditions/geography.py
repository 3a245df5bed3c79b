"""Keeps the geographical position."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.store import Slot, Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.position.groups import relative_to
from etcs_spec.track import geography
from etcs_spec.track.geography import Geography
from etcs_spec.vocabulary import Medium


class Kilometres:
    """The owner of the track kilometre references."""

    takes = (Info.GEOGRAPHICAL_POSITION,)

    def __init__(self, store: Store, motion: Motion, position: Position) -> None:
        self.slot: Slot[Geography] = store.add(Data.GEOGRAPHICAL_POSITION, Geography())
        self._motion, self._position = motion, position
        self._facing, self._groups_seen = motion.facing, 0

    @implements("3.6.6.4", "3.6.6.4.1")
    def receive(self, information: Information) -> None:
        """Take new references, and place those of the sender or of the latest group that was reported."""
        self.step()
        position, sender = self._position, information.group
        country = None if sender is None else information.country
        stored = geography.with_references(self.slot.value, information.packet, country)
        if information.medium != Medium.BALISE:
            passed = position.reported_among({each.group for each in stored.announced})
            for group in passed:
                facing = position.direction(group) if group == passed[-1] else None
                stored = geography.group_found(stored, group, position.location(group) or 0.0, facing)
        else:
            # From the transition buffer, it may come after the train has passed further groups.
            for group in position.lrbgs_from(sender):
                location = position.location(group) or 0.0
                stored = geography.group_found(stored, group, location, position.direction(group))
            stored = self._at_last_group(stored)
        self.slot.set(geography.moved_to(stored, position.settled_front))

    @implements("EVC-SIMULATOR:9.3.10", "OPENETCS-ARCHITECTURE:4.2.11.5")
    def step(self) -> None:
        """Follow the train: its orientation, the groups that it passes, and its front end."""
        position, stored = self._position, self.slot.value
        if self._motion.facing != self._facing:
            self._facing = self._motion.facing
            stored = geography.after_turning(stored, position.antenna)
        if position.groups_passed != self._groups_seen:
            self._groups_seen = position.groups_passed
            stored = self._at_last_group(stored)
        stored = geography.moved_to(stored, position.settled_front)
        if stored is not self.slot.value and self.slot.valid:
            self.slot.set(stored)

    def metres(self) -> int | None:
        """The geographical position, if a reference applies."""
        post = self.slot.value.applicable
        metres = None if post is None else geography.track_metres(post, self._position.front)
        return None if metres is None else geography.shown_metres(metres)

    def _at_last_group(self, stored: Geography) -> Geography:
        position = self._position
        if position.last_group is None:
            return stored
        facing = relative_to(position.last_nominal, self._motion.facing)
        return geography.group_found(stored, position.last_group, position.last_location, facing)
