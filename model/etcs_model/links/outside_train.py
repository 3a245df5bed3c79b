"""The units that stand in for parts of a simulated train."""

from typing import Any

from msgspec.structs import replace

from etcs_model.interfaces.inputs import BaliseTelegram, Inputs, Odometer, Odometry, TrainSignals
from etcs_model.links.sensors import Reading, Sensors
from etcs_model.links.tiu import Tiu
from etcs_model.links.units import MAX_SILENCE_MS, Unit
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.train import Train
from etcs_model.train.dynamics import TrueState
from etcs_spec.notation import implements

_ZERO = Odometer(0.0, 0.0, 0.0)
_OFF = TrainSignals(powered=False)
_LASTING = ("health", "national", "clock")


class OutsideTrain:
    """The EVC has no power until each unit has spoken. From then on, the loss of one affects safety.

    With sensors, the train is where their odometer says. With `line_balises` it reads the simulated line's
    balises and loops there, beside those that the sensors send.
    """

    def __init__(self, train: Train, tiu: Tiu | None, sensors: Sensors | None, line_balises: bool) -> None:
        self._train, self._tiu, self._sensors, self._line_balises = train, tiu, sensors, line_balises
        self.units: list[Unit[Any]] = [unit for unit in (tiu, sensors) if unit]
        self.moves = sensors is not None
        self.heard_ms: int | None = None
        """The cycle for which lock-step has read all that is to be read."""
        self._start_m = train.dynamics.state.front_m
        self._signals: TrainSignals | None = None
        self._readings: list[Reading] = []
        self._latest: Reading | None = None
        self._offset = _ZERO
        """Makes the counters go on from where they were, wherever those of a connection begin."""
        self._odometry = Odometry(_ZERO)

    def listen(self, time_ms: int, lockstep: bool) -> None:
        """Read what the units have for the cycle at this time of the EVC."""
        for unit in self.units:
            unit.listen(time_ms, lockstep)

    def place(self, time_ms: int, simulated: TrueState) -> TrueState:
        """Take in the cycle's messages, and say where the train is."""
        if time_ms != self.heard_ms:
            self.listen(time_ms, lockstep=False)
        if self._tiu:
            for signals in self._tiu.due(time_ms):
                self._train.signals = self._signals = signals
        if self._sensors is None:
            return simulated
        self._readings = [self._continued(reading) for reading in self._sensors.due(time_ms)]
        if self._latest is not None:
            self._odometry = _carried_on(self._latest.inputs, time_ms)
        speed, gaining = self._odometry.speed_mps, self._odometry.acceleration_mps2
        front = self._start_m + self._odometry.odometer.nominal_m
        return TrueState(front, speed, -gaining if speed < 0 else gaining, simulated.gradient_permille)

    @implements("OPENETCS-API:4.2", "4.4.5.1.1")
    def amended(self, inputs: Inputs) -> Inputs:
        """The simulated inputs, with what the units give in their place."""
        if self._sensors is not None:
            inputs = self._with_readings(inputs)
        if self._signals is not None:
            inputs = replace(inputs, train=self._signals)
        if (self._tiu and self._signals is None) or (self._sensors and self._latest is None):
            return replace(inputs, train=_OFF)
        if any(unit.failed for unit in self.units):
            return replace(inputs, health=replace(inputs.health, safety_fault=True))
        return inputs

    def see(self, cycle: Cycle) -> None:
        """Send the units the outputs."""
        for unit in self.units:
            unit.tell(cycle.inputs.time_ms, cycle.outputs)

    def _continued(self, reading: Reading) -> Reading:
        inputs = reading.inputs
        if reading.first:
            self._offset = _sum(self._odometry.odometer, inputs.odometry.odometer, -1.0)
        odometry = replace(inputs.odometry, odometer=_sum(inputs.odometry.odometer, self._offset))
        balises = tuple(replace(each, odometer=_sum(each.odometer, self._offset)) for each in inputs.balises)
        self._latest = replace(reading, inputs=replace(inputs, odometry=odometry, balises=balises))
        return self._latest

    def _with_readings(self, simulated: Inputs) -> Inputs:
        lines = [reading.inputs for reading in self._readings]
        balises = [balise for line in lines for balise in line.balises]
        loops = tuple(loop for line in lines for loop in line.loops)
        if self._line_balises:
            balises += [self._measured(balise, simulated) for balise in simulated.balises]
            balises.sort(key=lambda balise: balise.time_ms)
            loops += simulated.loops
        given = {}
        if latest := self._latest:
            given = {key: getattr(latest.inputs, key) for key in (*_LASTING, "train") if key in latest.given}
        driver = (*simulated.driver, *(action for line in lines for action in line.driver))
        given["stm"] = tuple(event for line in lines for event in line.stm)
        return replace(
            simulated, odometry=self._odometry, balises=tuple(balises), loops=loops, driver=driver, **given
        )

    def _measured(self, balise: BaliseTelegram, simulated: Inputs) -> BaliseTelegram:
        """A balise of the simulated line, at the reading of the outside odometer."""
        since = simulated.odometry.odometer.nominal_m - balise.odometer.nominal_m
        return replace(balise, odometer=_sum(self._odometry.odometer, Odometer(since, since, since), -1.0))


@implements("OPENETCS-API:4.4.3")
def _carried_on(inputs: Inputs, time_ms: int) -> Odometry:
    """The odometry of a line, brought from its stamp to the time of the cycle at constant speed."""
    odometry = inputs.odometry
    run = odometry.speed_mps * min(max(0, time_ms - inputs.time_ms), MAX_SILENCE_MS) / 1000
    return replace(odometry, odometer=_sum(odometry.odometer, Odometer(run, run, run))) if run else odometry


def _sum(one: Odometer, other: Odometer, sign: float = 1.0) -> Odometer:
    return Odometer(
        one.nominal_m + sign * other.nominal_m, one.min_m + sign * other.min_m, one.max_m + sign * other.max_m
    )
