"""The stage of a scenario: its world, the trains that come and go, and its events."""

from random import Random

from msgspec import Struct
from msgspec.structs import asdict, replace

from etcs_model.onboard.config import Config
from etcs_model.scenario import actions
from etcs_model.scenario.air_gap import AirGap
from etcs_model.scenario.format import Scenario, TrainEntry, vehicle_of
from etcs_model.scenario.script import Script, alter, instruct
from etcs_model.scenario.train import Train
from etcs_model.trackside.commands import CancelRoute, Command
from etcs_model.trackside.world import World
from etcs_model.train.drivers import Driver
from etcs_model.train.odometer import Sensors
from etcs_spec.vocabulary import Mode

_REVIEW_MS = 1000
_CLEAR_AHEAD_M = 20.0
_TERMINUS_M = 300.0
"""A train that stands this near to the end of the line, with no signal between, has arrived."""
_ALIGHTING_MS = 10_000
_RUN_OFF_M = 500.0
"""A train that comes this far beyond the end of the line has left it."""


class Happening(Struct, frozen=True, kw_only=True):
    """An event of the scenario. Time and place are None if it never fell due."""

    t_s: float | None = None
    position_m: float | None = None
    train: str
    line: int | None
    do: str
    done: bool = False
    """False also for a command that could not be done, as for a train that no RBC talks to."""


class Railway:
    """`driver` and `odometry_seed` replace what the scenario gives each train."""

    def __init__(self, scenario: Scenario, driver: Driver | None, odometry_seed: int | None) -> None:
        self._scenario, self.cycle_ms = scenario, scenario.cycle_ms
        self.world = World(scenario.line, scenario.misplaced_m)
        self.start_m, self.end_m = scenario.trains[0].front_m, float(scenario.line.length_m)
        self.trains: dict[str, Train] = {}
        self.running: list[Train] = []
        self.arrived: list[str] = []
        self.collisions: tuple[tuple[str, str], ...] = ()
        self.happenings = [
            Happening(
                train=event.train or "",
                line=scenario.lines.get(f"events[{index}]"),
                do=str(event.__struct_config__.tag),
            )
            for index, event in enumerate(scenario.events)
        ]
        self.finished = False
        self.busy_until_ms = 1000 * max(
            scenario.duration_s or 0.0, *(each.start_s for each in scenario.trains)
        )
        self._entries = {entry.name or "": entry for entry in scenario.trains}
        self._gaps: dict[str, AirGap] = {}
        for name, entry in self._entries.items():
            self._build(name, entry, driver or entry.driver, odometry_seed)
        self._waiting = sorted(self._entries, key=lambda name: -self._entries[name].front_m)
        """The foremost first, or a train behind it would be given its place."""
        self._lengths = {name: entry.length_m for name, entry in self._entries.items()}
        self._moved_ms = dict.fromkeys(self._entries, 0)
        self._script = Script(scenario)
        self._review_ms = 0

    def prepare(self, time_ms: int) -> None:
        """Put trains on the line, let events happen, and run the trackside."""
        if self._waiting and time_ms >= self._review_ms:
            self._waiting = [name for name in self._waiting if not self._enter(name, time_ms)]
        for index, event in self._script.due(time_ms, self.trains):
            train = self.trains[event.train or ""]
            done = self.carry_out(event, train, time_ms)
            place = round(train.dynamics.state.front_m, 3)
            self.happenings[index] = replace(
                self.happenings[index], t_s=time_ms / 1000, position_m=place, done=done
            )
        self.world.step(time_ms)

    def review(self, time_ms: int) -> None:
        """Once a second: look for collisions, and take off the trains that have arrived."""
        duration = self._scenario.duration_s
        self.finished = duration is not None and time_ms >= 1000 * duration
        if time_ms < self._review_ms and not self.finished:
            return
        self._review_ms = time_ms + _REVIEW_MS
        self.collisions = self.world.collisions()
        for train in [each for each in self.running if self._is_through(each, time_ms)]:
            self.running.remove(train)
            self.world.remove_train(train.name)
        if any(train.conduct.is_dwelling for train in self.running):
            self.busy_until_ms = max(self.busy_until_ms, time_ms)
        self.busy_until_ms = max(self.busy_until_ms, self._script.busy_until_ms)
        self.finished |= bool(self.collisions) or not (self.running or self._waiting)

    def _build(self, name: str, entry: TrainEntry, driver: Driver, odometry_seed: int | None) -> None:
        seed = f"{self._scenario.seed} {name}"
        errs = entry.odometry_errors or odometry_seed is not None
        sensors = Sensors(entry.front_m, Random(f"{seed} {odometry_seed}").getrandbits(32) if errs else None)
        keys = asdict(entry.config)
        if keys["national_systems"] is None:
            keys["national_systems"] = self.world.national_systems
        keys["balise_detection_error_m"] = keys["balise_detection_error_m"] or sensors.detection_error
        vehicle = vehicle_of(entry, self.cycle_ms)
        gap = self._gaps[name] = AirGap(
            self.world, name, vehicle.antenna_m, sensors.detection_error, Random(seed)
        )
        train = self.trains[name] = Train(
            name, vehicle, Config(**keys), entry.front_m, driver, sensors, gap, 1000 * entry.uptime_s
        )
        train.switch(integrity=entry.integrity_device or None)
        if entry.speed_kmh is not None:
            train.conduct.keep_to(entry.speed_kmh)

    def _enter(self, name: str, time_ms: int) -> bool:
        entry, train = self._entries[name], self.trains[name]
        stretch = entry.front_m - entry.length_m, entry.front_m + _CLEAR_AHEAD_M
        if time_ms < 1000 * entry.start_s or not self.world.is_clear(*stretch, entry.track):
            return False
        self.world.add_train(
            name, entry.front_m, entry.length_m, train.vehicle.antenna_m, entry.track, entry.via
        )
        self.running.append(train)
        self._moved_ms[name] = time_ms
        self.busy_until_ms = max(self.busy_until_ms, time_ms)
        return True

    def _is_through(self, train: Train, time_ms: int) -> bool:
        """Whether it is to be taken off. A train that is tripped at the end of the line has not arrived."""
        if train.outside and train.outside.moves:
            return False
        state, name = train.dynamics.state, train.name
        if state.speed_mps or train.conduct.has_orders or train.lever is not None:
            self._moved_ms[name] = time_ms
        if state.front_m > self.end_m + _RUN_OFF_M:
            return True
        if time_ms - self._moved_ms[name] < _ALIGHTING_MS or state.front_m < self.end_m - _TERMINUS_M:
            return False
        sight = self.world.sight(name)
        if min(sight.signal_m, sight.train_m) < self.end_m:
            return False
        if train.last and train.last.outputs.mode not in (Mode.TR, Mode.PT) and name not in self.arrived:
            self.arrived.append(name)
        return not self._entries[name].stays

    def carry_out(self, event: object, train: Train, time_ms: int) -> bool:
        """Let an event happen now. False if it cannot be done."""
        if isinstance(event, Command):
            if isinstance(event, CancelRoute):
                self.busy_until_ms = max(
                    self.busy_until_ms, time_ms + 1000 * self._scenario.line.cancellation_s
                )
            return self.world.command(event)
        if isinstance(event, actions.DriverOrder):
            instruct(train, event)
        elif isinstance(event, actions.VehicleAction):
            alter(train, event)
        elif isinstance(event, actions.AirGapAction):
            self._gaps[train.name].apply(event, time_ms)
        elif isinstance(event, actions.LoseIntegrity):
            train.switch(integrity=False if self._entries[train.name].integrity_device else None)
            return not event.parted_m or self._part(train, event.parted_m)
        return True

    def _part(self, train: Train, parted: float) -> bool:
        left = self._lengths[train.name] - parted
        if train not in self.running or left <= 0:
            return False
        self._lengths[train.name] = left
        self.world.part(train.name, f"{train.name}'s wagons from {left:g} m", parted)
        return True
