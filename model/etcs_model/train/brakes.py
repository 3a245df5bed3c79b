"""The train's true brakes: as strong as its train data declare, and a little quicker."""

from collections.abc import Sequence
from typing import TypeVar

from msgspec import Struct

from etcs_model.errors import InputError
from etcs_model.train.vehicle import Vehicle
from etcs_spec.supervision.brake_model import speed_steps
from etcs_spec.supervision.conversion import (
    VALIDITY,
    converted_decelerations,
    converted_emergency_time,
    converted_service_time,
)
from etcs_spec.supervision.equipment import ForBrakes
from etcs_spec.supervision.steps import Steps, value_at
from etcs_spec.units import Acceleration, Seconds, Speed

T = TypeVar("T", bound=ForBrakes)

_INSTANT_S = 1e-6
# As shares of the declared equivalent build-up time, which is the delay plus half the rise.
_DELAY = 0.35
_RISE = 1.2
_RELEASE = 0.5


class Performance(Struct, frozen=True):
    """The full deceleration of a brake by speed, and its equivalent build-up time."""

    steps: Steps
    build_up: Seconds

    def deceleration(self, speed: Speed) -> Acceleration:
        """At full effort, on level track."""
        return value_at(self.steps, abs(speed))


def _plain(entries: Sequence[T]) -> T:
    """The simulated train uses no special brake."""
    return next(entry for entry in entries if not entry.brakes)


def declared_brakes(vehicle: Vehicle) -> tuple[Performance, Performance]:
    """The service and the emergency brake, by the train's models or else the conversion model of the SRS."""
    if models := vehicle.models:
        return (
            Performance(speed_steps(_plain(models.service).steps), _plain(models.service_build_up).time_s),
            Performance(
                speed_steps(_plain(models.emergency).steps), _plain(models.emergency_build_up).time_s
            ),
        )
    position, length = vehicle.brake_position, vehicle.length_m
    for key, column in (("length_m", "L_max_m"), ("max_speed_kmh", "V_max_kmh")):
        if getattr(vehicle, key) > (limit := VALIDITY.cell(position, column)):
            raise InputError(f"{key} is over {limit:g}, the limit of the conversion model for {position}")
    emergency, service = converted_decelerations(vehicle.brake_percentage)
    return (
        Performance(service, converted_service_time(position, length, to_stop=True)),
        Performance(emergency, converted_emergency_time(position, length, to_stop=True)),
    )


class Brake:
    """A brake that the EVC commands. After a delay its effort rises evenly; it falls evenly on release."""

    def __init__(self, performance: Performance) -> None:
        self.performance = performance
        self._commanded_for: Seconds = 0.0
        self._effort = 0.0

    def advance(self, commanded: bool, speed: Speed, duration: Seconds) -> Acceleration:
        """Let time pass, and give the deceleration over it."""
        build_up = max(self.performance.build_up, _INSTANT_S)
        if commanded:
            self._commanded_for += duration
            rising = min(duration, max(0.0, self._commanded_for - _DELAY * build_up))
            self._effort = min(1.0, self._effort + rising / (_RISE * build_up))
        elif self._commanded_for or self._effort:
            self._commanded_for = 0.0
            self._effort = max(0.0, self._effort - duration / (_RELEASE * build_up))
        return self._effort * self.performance.deceleration(speed) if self._effort else 0.0
