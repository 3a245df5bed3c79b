"""Follows the brake pressure, and with it the times between the supervision limits."""

from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.notation import implements
from etcs_spec.supervision.equipment import BrakeEquipment
from etcs_spec.supervision.feedback import (
    ADAPTATION_PERIOD,
    AT_REST,
    STABLE_FOR,
    Pressure,
    adapted_reference,
    first_reference,
    next_application,
    pipe_pressure,
)
from etcs_spec.units import Seconds, outlasts


class BrakeFeedback:
    """The reference pressure, and how far the driver has applied the service brake."""

    def __init__(self, equipment: BrakeEquipment, motion: Motion) -> None:
        self._equipment = equipment
        self._motion = motion
        self._samples: list[tuple[Seconds, Pressure]] = []
        self._adapted_at: Seconds = 0.0
        self._pressure: Pressure | None = None
        self._reference: Pressure | None = None
        self.application = AT_REST

    @implements("A.3.10.4")
    def measure(self) -> None:
        """Read the pressure. Find the reference after power-up, and adapt it once a second."""
        signals, now = self._motion.signals, self._motion.now
        if not signals.powered:
            self._reference = None
        if not signals.powered or signals.brake_pressure_kpa is None:
            self._pressure = None
            self._samples.clear()
            return
        pressure = self._pressure = pipe_pressure(signals.brake_pressure_kpa, self._equipment)
        if self._reference is None:
            self._samples.append((now, pressure))
            while len(self._samples) > 1 and not outlasts(STABLE_FOR, now - self._samples[1][0]):
                del self._samples[0]
            self._reference, self._adapted_at = first_reference(self._samples), now
        elif not outlasts(ADAPTATION_PERIOD, now - self._adapted_at):
            self._reference = adapted_reference(self._reference, pressure)
            self._adapted_at = now - (now - self._adapted_at + 1e-6) % ADAPTATION_PERIOD + 1e-6

    @implements("A.3.10.4", "3.13.9.3.3.4")
    def follow(self, indication_exceeded: bool) -> bool:
        """Run the algorithm for one cycle of target speed monitoring. Whether that changed anything."""
        before = self.application
        if self._pressure is not None and self._reference is not None:
            self.application = next_application(before, self._pressure, self._reference, indication_exceeded)
        return self.application != before

    @implements("A.3.10.4", "3.13.9.3.3.4")
    def reset(self) -> None:
        """Target speed monitoring has been left, or a target passed."""
        self.application = AT_REST
