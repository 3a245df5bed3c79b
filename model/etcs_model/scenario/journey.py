"""The closed loop: a train, its driver and its EVC on a line, one cycle at a time."""

from bisect import bisect_left
from time import perf_counter_ns

from msgspec import Struct

from etcs_model.interfaces.driver import DriverAction
from etcs_model.interfaces.inputs import BaliseTelegram, Cab, Inputs, TrainSignals
from etcs_model.interfaces.national import NationalOrders
from etcs_model.interfaces.outputs import Outputs
from etcs_model.onboard.evc import Evc
from etcs_model.scenario.line import Line
from etcs_model.trackside.scripted_rbc import ScriptedRbc
from etcs_model.trackside.survey import survey
from etcs_model.train.desk import Desk
from etcs_model.train.drivers import Controls, Driver
from etcs_model.train.dynamics import Dynamics, TrueState
from etcs_model.train.national import NationalSystem
from etcs_model.train.odometer import Sensors
from etcs_spec.train.signals import Controller
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Level

_RUN_UP_M = 50.0
_RUN_OUT_M = 50.0
_STANDING_MS = 120_000
_STRUGGLING_MS, _HEADWAY_M = 600_000, 10.0
"""A train that gains less than this in that time, by fits and starts, has stopped as well."""
_DRAWING_UP_M = 50.0
"""The obedient driver may stop this far short of an EOA."""
_SIGNAL_GROUP_M = 12.0
"""The balise group of a signal may reach this far beyond it."""
_SIGNALS = TrainSignals(cab=Cab.A, controller=Controller.FORWARD)


class Cycle(Struct, frozen=True):
    """One cycle of the EVC, the train's true state in it, and how long `Evc.step` took."""

    inputs: Inputs
    outputs: Outputs
    truth: TrueState
    step_ns: int


def timed_step(evc: Evc, inputs: Inputs, truth: TrueState) -> Cycle:
    """Run one cycle of an EVC."""
    started = perf_counter_ns()
    outputs = evc.step(inputs)
    return Cycle(inputs, outputs, truth, perf_counter_ns() - started)


class Journey:
    """An iterator over the cycles of a run. A `copy.deepcopy` of it goes on exactly as it does.

    `odometry_seed` turns on odometry errors of up to 5 m + 5 %.
    """

    def __init__(
        self, line: Line, driver: Driver = Driver.OBEDIENT, odometry_seed: int | None = None
    ) -> None:
        facts, train = survey(line.balises, line.radio), line.train
        self._line, self._authorities = line, facts.authorities
        self.start_m = line.balises[0].position_m - _RUN_UP_M
        self.end_m = line.balises[-1].position_m + train.antenna_m + _RUN_OUT_M
        self._train = Dynamics(train, facts.terrain, self.start_m)
        self._sensors = Sensors(self.start_m, odometry_seed)
        self._detected_at = self._sensors.detected_at([balise.position_m for balise in line.balises])
        self._next_balise = 0
        self._rbc = ScriptedRbc(facts, train.length_m, line.balises[-1].position_m)
        self._desk = Desk(line.level, train.train_data(), facts.rbc)
        self._national = NationalSystem(train.national, self.start_m)
        self._controls = Controls(Driver(driver), train)
        national_systems = facts.national_systems if line.level.nid_ntc is None else (line.level.nid_ntc,)
        self.config = train.config(national_systems, self._sensors.detection_error)
        self.evc = Evc(self.config)
        self._outputs: Outputs | None = None
        self._time_ms = 0
        self._moved_ms = self._gained_ms = 0
        self._gained_m = self.start_m

    def __iter__(self) -> "Journey":
        return self

    def __next__(self) -> Cycle:
        last, before = self._outputs, self._train.state
        actions: tuple[DriverAction, ...] = ()
        if last is not None:
            if self._over(before):
                raise StopIteration
            self._time_ms += self._line.train.cycle_ms
            self._drive(last, before)
            actions = self._desk.act(self._time_ms, last.mode, last.dmi)
        truth = self._train.state
        balises = self._balises_passed(before.front_m, truth.front_m)
        inputs = Inputs(
            time_ms=self._time_ms,
            odometry=self._sensors.odometry(truth),
            train=_SIGNALS,
            balises=balises,
            radio=self._rbc.exchange(
                last.radio if last else (), self._time_ms, self._reached(truth.front_m), truth.speed_mps == 0
            ),
            driver=actions,
            national=self._national.report(
                last.national if last else NationalOrders(), truth.front_m, truth.speed_mps
            ),
        )
        cycle = timed_step(self.evc, inputs, truth)
        self._outputs = cycle.outputs
        return cycle

    def _over(self, state: TrueState) -> bool:
        if state.speed_mps:
            self._moved_ms = self._time_ms
        if state.front_m >= self._gained_m + _HEADWAY_M:
            self._gained_m, self._gained_ms = state.front_m, self._time_ms
        return (
            state.front_m >= self.end_m
            or self._time_ms - self._moved_ms >= _STANDING_MS
            or self._time_ms - self._gained_ms >= _STRUGGLING_MS
        )

    def _drive(self, last: Outputs, state: TrueState) -> None:
        extension = self._extension_ahead(last, state.front_m)
        effort = self._controls.effort(last, state.speed_mps, self._train.gravity, extension)
        self._train.advance(effort, last.train, self._line.train.cycle_ms / 1000)

    def _extension_ahead(self, last: Outputs, front: Metres) -> bool:
        """Whether the line holds a further authority that the train gets only by drawing up to this EOA."""
        supervision, position = last.supervision, last.position
        if supervision is None or supervision.eoa_m is None or not supervision.release_kmh:
            return False
        eoa = front + supervision.eoa_m - position.front_m
        doubt = position.max_front_m - position.front_m
        in_level_1 = last.level is not None and last.level.level is Level.L1
        furthest = eoa + _SIGNAL_GROUP_M + doubt if in_level_1 else eoa - self._line.train.antenna_m
        index = bisect_left(self._authorities, max(self._reached(front), eoa - _DRAWING_UP_M - doubt))
        return index < len(self._authorities) and self._authorities[index] <= furthest

    def _balises_passed(self, before: Metres, front: Metres) -> tuple[BaliseTelegram, ...]:
        train, passed = self._line.train, []
        while self._next_balise < len(self._detected_at):
            front_then = max(before, self._detected_at[self._next_balise] + train.antenna_m)
            if front_then >= front:
                break
            ago_ms = round(train.cycle_ms * (front - front_then) / (front - before))
            bits = self._line.balises[self._next_balise].hex
            passed.append(BaliseTelegram(self._time_ms - ago_ms, self._sensors.odometer(front_then), bits))
            self._next_balise += 1
        return tuple(passed)

    def _reached(self, front: Metres) -> Metres:
        """Where the antenna is, but not beyond a balise that it is late to detect."""
        antenna = front - self._line.train.antenna_m
        if self._next_balise < len(self._detected_at):
            return min(antenna, self._line.balises[self._next_balise].position_m)
        return antenna
