"""Keeps the national values that apply, and those that are announced."""

from msgspec import structs

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard import shortcuts
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Slot, Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.language.record import Record
from etcs_spec.language.translation import defaulted_national_values
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.position.confidence import turned
from etcs_spec.track.national_sets import (
    Announcement,
    applies_at_once,
    driver_adhesion_stays,
    in_country,
    is_due,
    overwritten,
    start_of_validity,
)
from etcs_spec.track.national_values import NationalValues
from etcs_spec.vocabulary import split_id


class NationalSets:
    """The owner of `Store.national_values`, which no mode deletes, and of the set that is announced."""

    takes = (Info.NATIONAL_VALUES,)

    def __init__(self, store: Store, motion: Motion, position: Position, recorder: Recorder) -> None:
        self._store, self._motion, self._position = store, motion, position
        self._recorder = recorder
        self._announced: Slot[Announcement | None] = store.add(Data.ANNOUNCED_NATIONAL_VALUES, None)
        self._groups_checked = 0
        self._facing = motion.facing

    @implements("3.18.2.3", "3.18.2.9", "EVC-SIMULATOR:9.3.6", "OPENETCS-ARCHITECTURE:4.2.7")
    def receive(self, information: Information) -> None:
        """Bring a set into force, or announce it. Either way, one that was announced before is gone."""
        packet, origin = information.packet, information.origin
        defaulted = defaulted_national_values(self._store.system_version.value)
        self._follow_train()
        if applies_at_once(packet, position_known=origin is not None):
            self._apply(packet, defaulted)
        elif origin is None:
            self._recorder.note(EventKind.REJECTED, "3.18.2.3", "national values for an unknown location")
        else:
            start = start_of_validity(packet, origin, information.backwards)
            self._announced.set(Announcement(packet, defaulted, start, information.backwards))
            self._apply_if_due()

    def step(self) -> None:
        """Check the country of a group that has been passed, and apply a set whose start is reached."""
        passed = self._position.groups_passed != self._groups_checked
        if passed or self._announced.value is not None or shortcuts.OFF:
            self._follow_train()
            self._apply_if_due()

    @implements("3.18.2.4", "3.18.2.10", "EVC-SIMULATOR:9.3.6")
    def _follow_train(self) -> None:
        position, announced = self._position, self._announced.value
        if announced is not None and self._motion.facing != self._facing:
            start = turned(announced.start, position.antenna)
            self._announced.set(structs.replace(announced, start=start, backwards=not announced.backwards))
        self._facing = self._motion.facing
        if position.groups_passed != self._groups_checked and position.last_group is not None:
            country, current = split_id(position.last_group)[0], self._store.national_values.value
            if (values := in_country(current, country)) is not current:
                self._recorder.note(EventKind.DELETED, "3.18.2.10", f"national values in country {country}")
                self._set(values)
        self._groups_checked = position.groups_passed

    def _apply_if_due(self) -> None:
        announced = self._announced.value
        if announced is not None and is_due(announced, self._position.settled_front):
            self._apply(announced.packet, announced.defaulted)

    @implements("3.18.2.2", "3.18.2.7", "3.18.2.8.1")
    def _apply(self, packet: Record, defaulted: tuple[str, ...]) -> None:
        self._announced.delete()
        self._set(overwritten(self._store.national_values.value, packet, defaulted))

    @implements("3.18.2.11", "3.18.4.6.2.1")
    def _set(self, values: NationalValues) -> None:
        # Whoever supervises a time or distance keeps its start, and reads the limit from here.
        self._store.national_values.set(values)
        if not driver_adhesion_stays(values):
            self._store.driver_adhesion.delete()
