"""A simulation that runs live."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path
from typing import Any, Self, TypeVar

from etcs_model.cab.records import Records
from etcs_model.cab.seat import Seat
from etcs_model.errors import InputError
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.format import Scenario
from etcs_model.scenario.line import Line
from etcs_model.scenario.railway import Railway
from etcs_model.scenario.runner import train_files
from etcs_model.scenario.simulation import Simulation
from etcs_model.train.drivers import Driver

_Result = TypeVar("_Result")

MIN_SPEED, MAX_SPEED = 0.1, 100.0
_MAX_LAG_S = 0.5
"""A session that falls further behind its clock gives the time up, rather than race to regain it."""


class LiveSession:
    """It reads no clock: `tick` is told the time. Leaving its `with` block puts its files in their places.

    A person drives the first train, unless `driver` is given, who then drives them all. Only `submit` may
    be called from another thread.
    """

    def __init__(
        self,
        scenario: Scenario | Line,
        *,
        driver: Driver | str | None = None,
        speed: float = 1.0,
        trace: str | Path | None = None,
        jru: str | Path | None = None,
    ) -> None:
        self.scenario = scenario
        self.simulation = Simulation(scenario, driver)
        trains = self.simulation.trains
        self.seats = {name: Seat(train) for name, train in trains.items()}
        if driver is None:
            next(iter(self.seats.values())).take_over()
        traces, recordings = (
            {} if path is None else dict(zip(trains, train_files(scenario, path), strict=True))
            for path in (trace, jru)
        )
        self.records = Records(scenario.name, self.simulation.cycle_ms, traces, recordings)
        self.paused = False
        self._last_s: float | None = None
        """When the last cycle was due, while the session runs at one speed."""
        self.speed = 1.0
        """Simulated seconds in a second of the clock."""
        self.set_speed(speed)
        self.watchers: list[Callable[[dict[str, Cycle]], None]] = []
        """Each is given every step's cycles, by train."""
        self.listeners: list[Callable[[], None]] = []
        """Each is called after a tick that may have changed something."""
        self.wake: Callable[[], object] = lambda: None
        """Tells whoever paces the session that a command waits."""
        self._commands: deque[tuple[Callable[[], Any], Future[Any]]] = deque()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Whatever has ended the session, its files hold every cycle up to there."""
        self.records.close()

    @property
    def ended(self) -> bool:
        """Whether every train has been on the line and has left it."""
        trains = self.simulation.trains.values()
        return not self.simulation.stage.running and all(train.last for train in trains)

    @property
    def collisions(self) -> tuple[tuple[str, str], ...]:
        """The pairs of trains that are on the same piece of track."""
        stage = self.simulation.stage
        return stage.collisions if isinstance(stage, Railway) else ()

    def set_speed(self, speed: float) -> None:
        """Run this many times as fast as the clock."""
        if not MIN_SPEED <= speed <= MAX_SPEED:
            raise InputError(f"must be from {MIN_SPEED:g} to {MAX_SPEED:g}", place="speed")
        self.speed, self._last_s = speed, None

    def submit(self, command: Callable[[], _Result]) -> Future[_Result]:
        """Have something done before the next cycle, paused or not. The future gets its result or error."""
        future: Future[_Result] = Future()
        self._commands.append((command, future))
        self.wake()
        return future

    def step(self) -> None:
        """Run one cycle now."""
        if self.ended:
            return
        for seat in self.seats.values():
            seat.prepare()
        cycles = self.simulation.step()
        for name, cycle in cycles.items():
            self.records.see(name, self.simulation.trains[name].config, cycle)
            self.seats[name].see(cycle)
        for watcher in self.watchers:
            watcher(cycles)

    def tick(self, now_s: float) -> float | None:
        """Carry out the commands, and run a cycle if one is due.

        The result is the time at which the next cycle is due, or None while the session stands still.
        """
        changed = bool(self._commands)
        self._obey()
        period = self.simulation.cycle_ms / 1000 / self.speed
        if not (self.paused or self.ended):
            due = now_s if self._last_s is None else self._last_s + period
            if now_s >= due:
                self._last_s = due if now_s - due <= _MAX_LAG_S else now_s
                self.step()
                changed = True
        if changed:
            for listener in self.listeners:
                listener()
        if self.paused or self.ended:
            self._last_s = None
            return None
        return now_s if self._last_s is None else self._last_s + period

    def _obey(self) -> None:
        while self._commands:
            command, future = self._commands.popleft()
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(command())
                except Exception as error:
                    future.set_exception(error)
