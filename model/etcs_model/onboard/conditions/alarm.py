"""Judges the alarm of the balise antenna."""

from msgspec import structs

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.modes.functions import Function
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.position.alarm import alarm_tolerated, over_metal
from etcs_spec.units import Metres


class AntennaAlarm:
    """Adds an alarm that is not to be ignored to the safety faults in `Motion.health`."""

    def __init__(self, store: Store, motion: Motion, position: Position, status: Status) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._reading: Metres | None = None
        self._lasted: Metres = 0.0

    @implements("3.15.7.2", "EVC-SIMULATOR:4.3.4", "EVC-SIMULATOR:4.3.7")
    def step(self) -> None:
        """Measure how far an alarm has lasted."""
        motion = self._motion
        if not motion.health.balise_alarm or self._over_metal():
            self._reading = None
            return
        reading, level = motion.odometer.nominal_m, self._store.level.value
        self._lasted = 0.0 if self._reading is None else self._lasted + abs(reading - self._reading)
        self._reading = reading
        if not alarm_tolerated(self._status.mode, None if level is None else level.level, self._lasted):
            motion.health = structs.replace(motion.health, safety_fault=True)

    def _over_metal(self) -> bool:
        position = self._position
        antenna = position.min_front - position.antenna_offset, position.max_front - position.antenna_offset
        masses = self._store.slots[Data.BIG_METAL_MASSES].value.segments
        return self._status.active[Function.BIG_METAL_MASSES] and any(
            over_metal(each.start, each.end, *antenna) for each in masses
        )
