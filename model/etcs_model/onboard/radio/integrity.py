"""Remembers when the train was last known to be whole."""

from etcs_model.onboard.balises.position import Position, rear_of
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.notation import implements
from etcs_spec.radio.position_reports import Integrity, driver_may_confirm, integrity_variables
from etcs_spec.units import Metres


class IntegrityWatch:
    """A confirmation holds for the train data and the orientation with which it was given."""

    def __init__(self, store: Store, motion: Motion, position: Position) -> None:
        self._store, self._motion, self._position = store, motion, position
        self._integrity = Integrity.NO_INFORMATION
        self._rear: Metres = 0.0
        self._train = (store.train_data.value, motion.facing)
        self.signal: bool | None = None
        """What the device said in the last cycle."""

    @implements("3.6.5.2.1")
    def read_device(self) -> bool:
        """Follow the monitoring device. Whether it has just detected a loss."""
        before, self.signal = self.signal, self._motion.signals.integrity
        if self.signal:
            self._confirm(Integrity.CONFIRMED_BY_DEVICE)
        elif self.signal is False and before is not False:
            self._integrity = Integrity.LOST
            return True
        return False

    @implements("3.6.5.2.1", "3.6.5.2.2")
    def take_drivers_word(self) -> bool:
        """Whether the driver's confirmation counts."""
        allowed = driver_may_confirm(self._motion.standstill)
        if allowed:
            self._confirm(Integrity.CONFIRMED_BY_DRIVER)
        return allowed

    def forget(self) -> None:
        """Know nothing, as after power-up."""
        self._integrity, self.signal = Integrity.NO_INFORMATION, None

    def variables(self) -> dict[str, int]:
        """What a position report says of integrity."""
        slot = self._store.train_data
        holds = self._integrity == Integrity.LOST or (
            slot.valid and self._train == (slot.value, self._motion.facing)
        )
        integrity = self._integrity if holds else Integrity.NO_INFORMATION
        return integrity_variables(integrity, self._rear, self._position.front)

    def _confirm(self, integrity: Integrity) -> None:
        self._integrity, self._rear = integrity, rear_of(self._store, self._position)
        self._train = (self._store.train_data.value, self._motion.facing)
