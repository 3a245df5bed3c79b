"""A driver with orders: to stop, to set back, to keep a speed of his own, and to heed what he sees."""

from math import inf, sqrt

from msgspec import Struct

from etcs_model.interfaces.outputs import Outputs
from etcs_model.train.brakes import declared_brakes
from etcs_model.train.drivers import FULL_BRAKE, RESPONSE_S, Controls, Driver
from etcs_model.train.dynamics import TrueState
from etcs_model.train.vehicle import Vehicle
from etcs_spec.train.signals import Controller
from etcs_spec.units import Acceleration, Metres, Seconds, Speed, kmh
from etcs_spec.vocabulary import Mode

_BY_SIGHT = frozenset((Mode.SR, Mode.OS, Mode.SH, Mode.LS, Mode.UN, Mode.SN))
_KEEP_OFF_M = 15.0
"""How far short of a signal at stop, or of another train, he stops."""
_THERE_M = 0.3
_BRAKE_SHARE = 0.4
"""He plans a stop with this share of what his brake can do, less the pull of the slope."""
_LEAST_DECELERATION = 0.05
_REVERSING_PAUSE_MS = 3000
"""He leaves the EVC time to offer Reversing, and himself time to acknowledge it."""
_REVERSING_MARGIN = kmh(2)
_SIGN_MARGIN = kmh(0.5)


class Outlook(Struct, frozen=True):
    """What a driver knows of the line ahead."""

    extension: bool = False
    """The authority will be extended close to its end."""
    signal_at_stop_m: Metres = inf
    train_m: Metres = inf
    signs: tuple[tuple[Metres, Speed], ...] = ()
    """Each speed that the EVC does not know of, and where it begins."""


class Conduct:
    """Works the levers and the direction controller. Without orders he does what `Controls` does."""

    def __init__(self, driver: Driver, vehicle: Vehicle) -> None:
        self.controls = Controls(driver, vehicle)
        self.controller = Controller.FORWARD
        self._braking = _BRAKE_SHARE * min(declared_brakes(vehicle)[0].steps.values)
        self._own_speed: Speed = inf
        self._stop_at: Metres | None = None
        self._dwell_ms = self._leave_ms = inf
        self._back_to: Metres | None = None
        self._back_speed: Speed = 0.0
        self._back_from_ms = 0
        self._outlook = Outlook()
        self._unheeded: Metres | None = None

    @property
    def has_orders(self) -> bool:
        """Whether he has been told to stop or to set back, and not yet to go on."""
        return self._stop_at is not None or self._back_to is not None

    @property
    def is_dwelling(self) -> bool:
        """Whether he stands for a time that will run out."""
        return self._leave_ms < inf

    def keep_to(self, speed_kmh: float) -> None:
        """Go no faster than this. It is also his speed where the EVC supervises none."""
        self._own_speed = self.controls.unsupervised_speed = kmh(speed_kmh)

    def go_on(self) -> None:
        """Forget any order to stop or to set back."""
        self._stop_at = self._back_to = None
        self._leave_ms = inf

    def stop(self, place: Metres | None, duration: Seconds | None) -> None:
        """Stop at a place or at once, for a time or until `go_on`."""
        self.go_on()
        self._stop_at = -inf if place is None else place
        self._dwell_ms = inf if duration is None else 1000 * duration

    def set_back(self, place: Metres, speed_kmh: float) -> None:
        """Stop, and reverse until the front end is at a place."""
        self.go_on()
        self._back_to, self._back_speed = place, kmh(speed_kmh)

    def pass_signal(self) -> None:
        """Pay no heed to the signal at stop that he sees."""
        self._unheeded = self._outlook.signal_at_stop_m

    def effort(
        self, time_ms: int, outputs: Outputs, state: TrueState, gravity: Acceleration, outlook: Outlook
    ) -> Acceleration:
        """The traction in the direction of the controller, or if negative the braking, that he asks for."""
        self._outlook = outlook
        direction = Controller.FORWARD if self._back_to is None else Controller.BACKWARD
        if direction is not self.controller:
            if state.speed_mps == 0:
                self.controller, self._back_from_ms = direction, time_ms + _REVERSING_PAUSE_MS
            return FULL_BRAKE
        if self._back_to is not None:
            if time_ms < self._back_from_ms:
                return FULL_BRAKE
            return self._backwards(outputs, state.front_m - self._back_to, -state.speed_mps, -gravity)
        effort = self.controls.effort(outputs, state.speed_mps, gravity, outlook.extension)
        room = self._room(time_ms, outputs.mode, state)
        limit = min(self._own_speed, self._signed_speed(state)) if outlook.signs else self._own_speed
        if room == inf and limit == inf:
            return effort
        return min(effort, self._within(limit, room, state.speed_mps, gravity))

    def _signed_speed(self, state: TrueState) -> Speed:
        """He is down to each speed in good time, so that an EVC which takes over finds nothing to do."""
        if self.controls.reckless:
            return inf
        reach = state.front_m + state.speed_mps * self.controls.time_in_hand
        ahead = ((max(0.0, start - reach), speed) for start, speed in self._outlook.signs)
        return min(sqrt(speed**2 + 2 * self._braking * room) for room, speed in ahead) - _SIGN_MARGIN

    def _room(self, time_ms: int, mode: Mode, state: TrueState) -> Metres:
        room = inf
        if self._stop_at is not None:
            room = self._stop_at - state.front_m
            if room <= _THERE_M and state.speed_mps == 0:
                self._leave_ms = min(self._leave_ms, time_ms + self._dwell_ms)
            if time_ms >= self._leave_ms:
                self.go_on()
        if mode in _BY_SIGHT and not self.controls.reckless:
            signal = self._outlook.signal_at_stop_m
            obstacle = min(inf if signal == self._unheeded else signal, self._outlook.train_m)
            room = min(room, obstacle - _KEEP_OFF_M - state.front_m)
        return room

    def _backwards(self, outputs: Outputs, room: Metres, speed: Speed, gravity: Acceleration) -> Acceleration:
        limit, supervision = self._back_speed, outputs.supervision
        if supervision and not self.controls.reckless:
            limit = min(limit, kmh(supervision.mrsp_kmh) - _REVERSING_MARGIN)
        return self._within(limit, room, speed, gravity)

    def _within(self, limit: Speed, room: Metres, speed: Speed, gravity: Acceleration) -> Acceleration:
        """The most that keeps him under a speed, and able to stop within some room."""
        if room <= _THERE_M or speed < 0:
            return FULL_BRAKE
        wanted = (limit - speed) / RESPONSE_S
        if room < inf:
            braking = max(_LEAST_DECELERATION, self._braking - max(0.0, gravity) / 2)
            on_curve = sqrt(2 * braking * room)
            wanted = min(wanted, (on_curve - speed) / RESPONSE_S - braking * speed / on_curve)
        return wanted - gravity
