"""A recorded line, played to its one train."""

from bisect import bisect_left

from etcs_model.interfaces.driver import EnterRbcContact
from etcs_model.interfaces.euroradio import FromEuroRadio, ToEuroRadio
from etcs_model.interfaces.inputs import LoopMessage
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.line import Line
from etcs_model.scenario.train import Train
from etcs_model.trackside.scripted_rbc import ScriptedRbc
from etcs_model.trackside.survey import survey
from etcs_model.train.conduct import Outlook
from etcs_model.train.drivers import Driver
from etcs_model.train.dynamics import TrueState
from etcs_model.train.odometer import Sensors
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Level, LevelChoice

_RUN_UP_M = 50.0
_RUN_OUT_M = 50.0
_DRAWING_UP_M = 50.0
"""The obedient driver may stop this far short of an EOA."""
_SIGNAL_GROUP_M = 12.0
"""The balise group of a signal may reach this far beyond it."""
_NOTHING, _EXTENSION = Outlook(), Outlook(extension=True)


class Playback:
    """Both the stage of a simulation and the surroundings of its train."""

    def __init__(self, line: Line, driver: Driver, odometry_seed: int | None) -> None:
        facts, vehicle = survey(line.balises, line.radio), line.train
        self._line, self._authorities, self._contact = line, facts.authorities, facts.rbc
        self.terrain, self.cycle_ms = facts.terrain, vehicle.cycle_ms
        self.start_m = line.balises[0].position_m - _RUN_UP_M
        self.end_m = line.balises[-1].position_m + vehicle.antenna_m + _RUN_OUT_M
        sensors = Sensors(self.start_m, odometry_seed)
        self._detected_at = sensors.detected_at([balise.position_m for balise in line.balises])
        self._next_balise = 0
        self._rbc = ScriptedRbc(facts, vehicle.length_m, line.balises[-1].position_m)
        national_systems = facts.national_systems if line.level.nid_ntc is None else (line.level.nid_ntc,)
        config = vehicle.config(national_systems, sensors.detection_error)
        self.running = [Train("A", vehicle, config, self.start_m, driver, sensors, self)]
        self.trains = {train.name: train for train in self.running}
        self.busy_until_ms = 0.0
        self.finished = False

    def prepare(self, time_ms: int) -> None:
        """A recording does nothing by itself."""

    def review(self, time_ms: int) -> None:
        """It ends just past its last balise."""
        self.finished = self.running[0].dynamics.state.front_m >= self.end_m

    def briefing(self, front: Metres) -> tuple[LevelChoice, EnterRbcContact]:
        """The level of the start, and the RBC that the recording names."""
        return self._line.level, self._contact

    def outlook(self, last: Cycle) -> Outlook:
        """Whether the line holds a further authority that the train gets only by drawing up to this EOA."""
        outputs, eoa = last.outputs, last.eoa_m
        if eoa is None or outputs.supervision is None or not outputs.supervision.release_kmh:
            return _NOTHING
        doubt = outputs.position.max_front_m - outputs.position.front_m
        in_level_1 = outputs.level is not None and outputs.level.level is Level.L1
        furthest = eoa + _SIGNAL_GROUP_M + doubt if in_level_1 else eoa - self._line.train.antenna_m
        nearest = max(self._reached(last.truth.front_m), eoa - _DRAWING_UP_M - doubt)
        index = bisect_left(self._authorities, nearest)
        return (
            _EXTENSION
            if index < len(self._authorities) and self._authorities[index] <= furthest
            else _NOTHING
        )

    def balises(self, time_ms: int, before: Metres, front: Metres) -> list[tuple[Metres, str | None]]:
        """Each is delivered once, whatever its bits are."""
        passed: list[tuple[Metres, str | None]] = []
        while self._next_balise < len(self._detected_at):
            front_then = max(before, self._detected_at[self._next_balise] + self._line.train.antenna_m)
            if front_then >= front:
                break
            passed.append((front_then, self._line.balises[self._next_balise].hex))
            self._next_balise += 1
        return passed

    def loops(self, time_ms: int) -> tuple[LoopMessage, ...]:
        """A recording has none."""
        return ()

    def exchange(
        self, sent: tuple[ToEuroRadio, ...], time_ms: int, truth: TrueState
    ) -> tuple[FromEuroRadio, ...]:
        """With the scripted RBC."""
        return self._rbc.exchange(sent, time_ms, self._reached(truth.front_m), truth.speed_mps == 0)

    def _reached(self, front: Metres) -> Metres:
        """Where the antenna is, but not beyond a balise that it is late to detect."""
        antenna = front - self._line.train.antenna_m
        if self._next_balise < len(self._detected_at):
            return min(antenna, self._line.balises[self._next_balise].position_m)
        return antenna
