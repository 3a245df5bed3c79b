"""How the train truly moves under traction, brakes and gravity."""

from msgspec import Struct

from etcs_model.interfaces.outputs import TrainCommands
from etcs_model.trackside.terrain import Terrain
from etcs_model.train.brakes import Brake, declared_brakes
from etcs_model.train.vehicle import Vehicle
from etcs_spec.units import Acceleration, Metres, PerMille, Seconds, Speed, outlasts

_GRAVITY = 9.81
_ROTATING_MASS = 0.05
"""Between the 2 % and 15 % that the EVC assumes of a train that declares none."""
_DRIVERS_BRAKE_S = 1.0
"""The driver's own brake takes this long from released to full."""


class TrueState(Struct, frozen=True):
    """The train as it is, whatever its EVC believes. `front_m` is on the line's axis."""

    front_m: Metres
    speed_mps: Speed = 0.0
    acceleration_mps2: Acceleration = 0.0
    gradient_permille: PerMille = 0.0
    """Under the front end."""


class Dynamics:
    """A train of evenly spread mass and no running resistance, which would only help it to stop."""

    def __init__(self, vehicle: Vehicle, terrain: Terrain, front: Metres) -> None:
        self._vehicle = vehicle
        self._terrain = terrain
        service, emergency = declared_brakes(vehicle)
        self._service, self._emergency = Brake(service), Brake(emergency)
        self._drivers_brake: Acceleration = 0.0
        self._cut_off_for: Seconds = 0.0
        self.service_brake_failed = False
        """Whether it ignores the EVC. The driver's own brake still works."""
        self.state = TrueState(front, gradient_permille=terrain.gradient(front))
        self.gravity = self._gravity_at(front)
        """What the slope under the train adds to its acceleration."""

    def effort_at(self, lever: float) -> Acceleration:
        """What a lever asks for, from -1 for the full service brake to 1 for full traction."""
        braking = self._service.performance.deceleration(self.state.speed_mps)
        return lever * (self._vehicle.traction_mps2 if lever > 0 else braking)

    def advance(
        self, effort: Acceleration, commands: TrainCommands, duration: Seconds, backwards: bool = False
    ) -> TrueState:
        """Move on. `effort` is what the driver asks for: traction if positive, else his brake."""
        front, speed = self.state.front_m, self.state.speed_mps
        traction = self._traction(effort, commands, duration)
        push = self.gravity + (-traction if backwards else traction)
        hold = max(
            self._brake_by_hand(effort, speed, duration),
            self._service.advance(commands.service_brake and not self.service_brake_failed, speed, duration),
            self._emergency.advance(commands.emergency_brake, speed, duration),
        )
        if speed == 0 and abs(push) <= hold:
            if self.state.acceleration_mps2:
                self.state = TrueState(front, 0.0, 0.0, self.state.gradient_permille)
            return self.state
        acceleration = push - hold if (speed or push) > 0 else push + hold
        reached = speed + acceleration * duration
        if reached * speed < 0:
            reached, duration = 0.0, -speed / acceleration
        front += (speed + reached) / 2 * duration
        self.gravity = self._gravity_at(front)
        self.state = TrueState(front, reached, acceleration, self._terrain.gradient(front))
        return self.state

    def _traction(self, effort: Acceleration, commands: TrainCommands, duration: Seconds) -> Acceleration:
        if commands.traction_cut_off or commands.service_brake or commands.emergency_brake:
            self._cut_off_for += duration
            if outlasts(self._cut_off_for, self._vehicle.traction_cut_off_s):
                return 0.0
        else:
            self._cut_off_for = 0.0
        return min(effort, self._vehicle.traction_mps2) if effort > 0 else 0.0

    def _brake_by_hand(self, effort: Acceleration, speed: Speed, duration: Seconds) -> Acceleration:
        if effort >= 0:
            self._drivers_brake = 0.0
        else:
            full = self._service.performance.deceleration(speed)
            self._drivers_brake = min(-effort, full, self._drivers_brake + full * duration / _DRIVERS_BRAKE_S)
        return self._drivers_brake

    def _gravity_at(self, front: Metres) -> Acceleration:
        length = self._vehicle.length_m
        rise = self._terrain.height(front) - self._terrain.height(front - length)
        return -_GRAVITY * rise / length / (1 + _ROTATING_MASS)
