"""The closed loop of one train: its driver, its motion, its sensors and its EVC."""

from collections.abc import Iterable
from math import inf
from typing import Protocol

from msgspec.structs import replace

from etcs_model.interfaces.driver import DriverAction, EnterRbcContact
from etcs_model.interfaces.euroradio import FromEuroRadio, ToEuroRadio
from etcs_model.interfaces.inputs import BaliseTelegram, Cab, Clock, Health, Inputs, LoopMessage, TrainSignals
from etcs_model.interfaces.national import NationalOrders
from etcs_model.onboard.config import Config
from etcs_model.onboard.evc import Evc
from etcs_model.scenario.cycle import Cycle, timed_step
from etcs_model.trackside.terrain import Terrain
from etcs_model.train.conduct import Conduct, Outlook
from etcs_model.train.desk import Desk
from etcs_model.train.drivers import Driver
from etcs_model.train.dynamics import Dynamics, TrueState
from etcs_model.train.national import NationalSystem
from etcs_model.train.odometer import Sensors
from etcs_model.train.vehicle import Vehicle
from etcs_spec.train.signals import Controller
from etcs_spec.units import Metres
from etcs_spec.vocabulary import LevelChoice, Mode

_SIGNALS = TrainSignals(cab=Cab.A, controller=Controller.FORWARD)
_NO_ORDERS = NationalOrders()
_START_UTC_MS = 1_577_836_800_000
"""Every run begins with the year 2020, so that it repeats exactly."""


class Surroundings(Protocol):
    """The trackside as one train meets it."""

    @property
    def terrain(self) -> Terrain:
        """The true gradients."""

    def briefing(self, front: Metres) -> tuple[LevelChoice, EnterRbcContact]:
        """What a driver enters who starts a mission at a place."""

    def outlook(self, last: Cycle) -> Outlook:
        """What the driver knows of the line ahead."""

    def balises(self, time_ms: int, before: Metres, front: Metres) -> Iterable[tuple[Metres, str | None]]:
        """The telegrams that a move brings, each with where the front end was then."""

    def loops(self, time_ms: int) -> tuple[LoopMessage, ...]:
        """The loop messages of this cycle."""

    def exchange(
        self, sent: tuple[ToEuroRadio, ...], time_ms: int, truth: TrueState
    ) -> tuple[FromEuroRadio, ...]:
        """Take what the EVC sent in the last cycle, and give what it gets in this one."""


class Outside(Protocol):
    """Real units that stand in for parts of a train. Times are those of its EVC."""

    moves: bool
    """Whether they say where the train is. It is then never taken off the line."""

    def place(self, time_ms: int, simulated: TrueState) -> TrueState:
        """Where the train is in a cycle."""

    def amended(self, inputs: Inputs) -> Inputs:
        """The inputs, with what the units give."""

    def see(self, cycle: Cycle) -> None:
        """Take the outputs."""


class Train:
    """A train in a simulation. `last` is its latest cycle, or None before it is on the line.

    While `lever` is a number, a person drives: 1 is full traction and -1 the full service brake. The
    simulated driver then touches nothing, neither `signals` nor the DMI.
    """

    def __init__(
        self,
        name: str,
        vehicle: Vehicle,
        config: Config,
        front: Metres,
        driver: Driver,
        sensors: Sensors,
        surroundings: Surroundings,
        uptime_ms: int = 0,
    ) -> None:
        self.name, self.vehicle, self.config, self.driver = name, vehicle, config, driver
        self.evc = Evc(config)
        self.last: Cycle | None = None
        self.lever: float | None = None
        self.signals = _SIGNALS
        self.health = Health()
        self.outside: Outside | None = None
        self.dynamics = Dynamics(vehicle, surroundings.terrain, front)
        self.sensors = sensors
        self.conduct = Conduct(driver, vehicle)
        level, rbc = surroundings.briefing(front)
        self.desk = Desk(level, vehicle.train_data(), rbc)
        self._surroundings = surroundings
        self._national = NationalSystem(vehicle.national, front)
        self._actions: tuple[DriverAction, ...] = ()
        self.uptime_ms, self._clock = uptime_ms, Clock(_START_UTC_MS - uptime_ms)

    def act(self, action: DriverAction) -> None:
        """Do something on the DMI in the next cycle."""
        self._actions += (action,)

    def switch(self, **signals: object) -> None:
        """Change signals of the train interface, by the names of `TrainSignals`."""
        self.signals = replace(self.signals, **signals)

    def step(self, time_ms: int) -> Cycle:
        """Move on, unless this is its first cycle, and run the EVC."""
        last, surroundings = self.last, self._surroundings
        before = self.dynamics.state.front_m
        if last is not None:
            self._move(time_ms, last)
        if outside := self.outside:
            self.dynamics.state = outside.place(time_ms + self.uptime_ms, self.dynamics.state)
        truth = self.dynamics.state
        passed = surroundings.balises(time_ms, before, truth.front_m)
        own_ms, loops = time_ms + self.uptime_ms, surroundings.loops(time_ms)
        balises = tuple(self._stamped(own_ms, before, then, bits) for then, bits in passed) if passed else ()
        actions, self._actions = self._actions, ()
        orders = last.outputs.national if last else _NO_ORDERS
        inputs = Inputs(
            time_ms=own_ms,
            odometry=self.sensors.odometry(truth),
            train=self.signals,
            balises=balises,
            loops=tuple(replace(each, time_ms=own_ms) for each in loops) if loops else (),
            radio=surroundings.exchange(last.outputs.radio if last else (), time_ms, truth),
            driver=actions,
            national=self._national.report(orders, truth.front_m, truth.speed_mps),
            health=self.health,
            clock=self._clock,
        )
        cycle = self.last = timed_step(
            self.evc, outside.amended(inputs) if outside else inputs, truth, self.uptime_ms
        )
        if outside:
            outside.see(cycle)
        if last and cycle.outputs.mode is Mode.SB and last.outputs.mode is not Mode.SB:
            self.desk.brief(*surroundings.briefing(truth.front_m))
        return cycle

    def _move(self, time_ms: int, last: Cycle) -> None:
        outputs, dynamics, conduct = last.outputs, self.dynamics, self.conduct
        if self.lever is None:
            effort = conduct.effort(
                time_ms, outputs, last.truth, dynamics.gravity, self._surroundings.outlook(last)
            )
            if conduct.controller is not self.signals.controller:
                self.switch(controller=conduct.controller)
            self._actions += self.desk.act(time_ms, outputs.mode, outputs.dmi)
            effort = -inf if self.signals.cab is None else effort
        else:
            effort = dynamics.effort_at(self.lever)
        controller, cab = self.signals.controller, self.signals.cab
        if cab is None or controller is Controller.NEUTRAL:
            effort = min(effort, 0.0)
        backwards = (controller is Controller.BACKWARD) != (cab is Cab.B)
        dynamics.advance(effort, outputs.train, self.vehicle.cycle_ms / 1000, backwards)

    def _stamped(self, time_ms: int, before: Metres, then: Metres, bits: str | None) -> BaliseTelegram:
        front = self.dynamics.state.front_m
        ago_ms = round(self.vehicle.cycle_ms * (front - then) / (front - before)) if front != before else 0
        return BaliseTelegram(time_ms - ago_ms, self.sensors.odometer(then), bits)
