"""The one loop that runs recorded lines and scenarios, a cycle at a time."""

from etcs_model.onboard.config import Config
from etcs_model.onboard.evc import Evc
from etcs_model.scenario.actions import MAX_DURATION_S
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.format import Scenario
from etcs_model.scenario.line import Line
from etcs_model.scenario.playback import Playback
from etcs_model.scenario.railway import Railway
from etcs_model.scenario.train import Train
from etcs_model.trackside.world import World
from etcs_model.train.drivers import Driver

_STANDING_MS = 120_000
_STRUGGLING_MS, _HEADWAY_M = 600_000, 10.0
"""A train that gains less than this in that time, by fits and starts, has stopped as well."""


class Simulation:
    """It reads no clock, so whoever calls `step` sets the pace. A `copy.deepcopy` goes on exactly as it does.

    `driver` drives every train, whatever the scenario says. `odometry_seed` gives every train odometry
    errors of up to 5 m + 5 %.
    """

    def __init__(
        self, scenario: Scenario | Line, driver: Driver | str | None = None, odometry_seed: int | None = None
    ) -> None:
        chosen = None if driver is None else Driver(driver)
        self.stage: Playback | Railway
        if isinstance(scenario, Line):
            self.stage = Playback(scenario, chosen or Driver.OBEDIENT, odometry_seed)
        else:
            self.stage = Railway(scenario, chosen, odometry_seed)
        self.trains: dict[str, Train] = self.stage.trains
        """By name, in the order of the scenario, whether or not they are on the line."""
        self.cycle_ms = self.stage.cycle_ms
        self.time_ms = -self.cycle_ms
        """Of the last step."""
        self._moved_ms = self._gained_ms = 0
        self._gained_at = {name: train.dynamics.state.front_m for name, train in self.trains.items()}

    @property
    def world(self) -> World | None:
        """The trackside, for its `snapshot` and `command`. A recorded line has none."""
        return self.stage.world if isinstance(self.stage, Railway) else None

    @property
    def over(self) -> bool:
        """Whether the run has ended, or nothing is left to wait for. One may step on all the same."""
        idle_ms = self.time_ms - self.stage.busy_until_ms
        return (
            self.stage.finished
            or min(idle_ms, self.time_ms - self._moved_ms) >= _STANDING_MS
            or min(idle_ms, self.time_ms - self._gained_ms) >= _STRUGGLING_MS
            or (self.world is not None and self.time_ms >= 1000 * MAX_DURATION_S)
        )

    @property
    def share_done(self) -> float:
        """Roughly how far the trains have come."""
        start, end = self.stage.start_m, self.stage.end_m
        fronts = (train.dynamics.state.front_m for train in self.trains.values())
        return sum(min(1.0, max(0.0, (at - start) / max(1.0, end - start))) for at in fronts) / len(
            self.trains
        )

    def step(self) -> dict[str, Cycle]:
        """Run one cycle, and give that of each train on the line."""
        time_ms = self.time_ms = self.time_ms + self.cycle_ms
        self.stage.prepare(time_ms)
        cycles = {}
        for train in self.stage.running:
            truth = (cycle := train.step(time_ms)).truth
            cycles[train.name] = cycle
            if truth.speed_mps:
                self._moved_ms = time_ms
                if abs(truth.front_m - self._gained_at[train.name]) >= _HEADWAY_M:
                    self._gained_at[train.name], self._gained_ms = truth.front_m, time_ms
            if train.lever is not None:
                self._moved_ms = self._gained_ms = time_ms
        self.stage.review(time_ms)
        return cycles


class Journey:
    """An iterator over the cycles of the first train of a simulation."""

    def __init__(
        self, line: Scenario | Line, driver: Driver | str | None = None, odometry_seed: int | None = None
    ) -> None:
        self.simulation = Simulation(line, driver, odometry_seed)
        self.train = next(iter(self.simulation.trains.values()))
        self.evc: Evc = self.train.evc
        self.config: Config = self.train.config
        self.start_m, self.end_m = self.simulation.stage.start_m, self.simulation.stage.end_m

    def __iter__(self) -> "Journey":
        return self

    def __next__(self) -> Cycle:
        while not self.simulation.over:
            if cycle := self.simulation.step().get(self.train.name):
                return cycle
        raise StopIteration
