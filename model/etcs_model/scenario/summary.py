"""What a run showed. Positions are those of the train's true front end, on the line's axis."""

from array import array
from typing import Literal

from msgspec import Struct

from etcs_model.interfaces.euroradio import DataIndication, DataRequest, HighPriorityDataIndication
from etcs_model.interfaces.outputs import EventKind, Outputs, TrainCommands
from etcs_model.scenario.cycle import Cycle, nid_message
from etcs_model.scenario.expectations import Verdict
from etcs_model.scenario.railway import Happening
from etcs_spec.units import in_kmh
from etcs_spec.vocabulary import Level, LevelChoice, Mode

_SAMPLE_MS = 1000
_SAME_PLACE_M = 1e-3


class _Row(Struct, frozen=True):
    t_s: float
    position_m: float


class State(_Row, frozen=True):
    """A change of level or mode. `level` is None while the EVC has none."""

    level: Level | None
    mode: Mode
    nid_ntc: int | None


class Authority(_Row, frozen=True):
    """A change of the end of authority that is supervised."""

    eoa_m: float


class BrakeCommand(_Row, frozen=True):
    """The EVC applies a brake, under a clause."""

    brake: Literal["service", "emergency"]
    clause: str | None


class RadioMessage(_Row, frozen=True):
    """A radio message from the train or to it."""

    nid_message: int
    hex: str


class Sample(_Row, frozen=True):
    """One second of the run. The limits are None where speed is not supervised."""

    speed_kmh: float
    permitted_kmh: float | None
    mrsp_kmh: float | None
    gradient_permille: float


class Violation(_Row, frozen=True):
    """A check that came out negative."""

    monitor: str
    detail: str
    train: str


class CycleTime(Struct, frozen=True):
    """How long `Evc.step` took, in microseconds."""

    median: float
    p99: float
    max: float


class Summary(Struct, frozen=True, kw_only=True):
    """The result of a run or a replay: the document that `etcs run --json` prints.

    It is that of the first train, except that `violations` holds those of `other_trains` as well.
    """

    scenario: str
    train: str
    end_m: float
    simulated_s: float
    cycles: int
    cycle_us: CycleTime
    states: list[State]
    authorities: list[Authority]
    brakes: list[BrakeCommand]
    sent: list[RadioMessage]
    received: list[RadioMessage]
    samples: list[Sample]
    violations: list[Violation]
    arrived: bool | None = None
    """Whether it came to a stand at the end of a scenario's line. None for recorded lines and traces."""
    events: list[Happening] = []
    expectations: list[Verdict] = []
    other_trains: list["Summary"] = []


class Observer:
    """Gathers the summary of one train, cycle by cycle."""

    def __init__(self, scenario: str, train: str = "A") -> None:
        self._scenario, self._train = scenario, train
        self._states: list[State] = []
        self._authorities: list[Authority] = []
        self._brakes: list[BrakeCommand] = []
        self._sent: list[RadioMessage] = []
        self._received: list[RadioMessage] = []
        self._samples: list[Sample] = []
        self._violations: list[Violation] = []
        self._step_ns = array("Q")
        self._state: tuple[LevelChoice | None, Mode] | None = None
        self._eoa: float | None = None
        self._commands = TrainCommands()
        self._sample_ms = 0
        self._last: Cycle | None = None

    def see(self, cycle: Cycle) -> None:
        """Take in the next cycle."""
        outputs = cycle.outputs
        self._last = cycle
        self._step_ns.append(cycle.step_ns)
        if (outputs.level, outputs.mode) != self._state:
            self._see_state(cycle)
        eoa = outputs.supervision.eoa_m if outputs.supervision else None
        if eoa != self._eoa:
            self._see_authority(cycle, eoa)
        if outputs.train != self._commands or outputs.mode is Mode.NP:
            self._see_brakes(cycle)
        for event in outputs.events:
            if event.kind == EventKind.INTERNAL_ERROR:
                self.violation(cycle, event.kind, event.detail)
        for primitive in outputs.radio:
            if isinstance(primitive, DataRequest):
                self._sent.append(RadioMessage(*_when(cycle), nid_message(primitive.hex), primitive.hex))
        for heard in cycle.inputs.radio:
            if isinstance(heard, DataIndication | HighPriorityDataIndication):
                self._received.append(RadioMessage(*_when(cycle), nid_message(heard.hex), heard.hex))
        if cycle.time_ms >= self._sample_ms:
            self._sample(cycle)

    def violation(self, cycle: Cycle, monitor: str, detail: str) -> None:
        """Note that a check failed in a cycle."""
        self._violations.append(Violation(*_when(cycle), monitor, detail, self._train))

    def summary(self) -> Summary:
        """What has been seen so far."""
        simulated_s, end_m = _when(self._last) if self._last else (0.0, 0.0)
        times = sorted(self._step_ns) or [0]
        median, p99, longest = (times[int(share * (len(times) - 1))] / 1000 for share in (0.5, 0.99, 1))
        return Summary(
            scenario=self._scenario,
            train=self._train,
            end_m=end_m,
            simulated_s=simulated_s,
            cycles=len(self._step_ns),
            cycle_us=CycleTime(median, p99, longest),
            states=self._states,
            authorities=self._authorities,
            brakes=self._brakes,
            sent=self._sent,
            received=self._received,
            samples=self._samples,
            violations=self._violations,
        )

    def _see_state(self, cycle: Cycle) -> None:
        level, mode = self._state = cycle.outputs.level, cycle.outputs.mode
        self._states.append(
            State(*_when(cycle), level.level if level else None, mode, level.nid_ntc if level else None)
        )

    def _see_authority(self, cycle: Cycle, eoa: float | None) -> None:
        if eoa is not None and (self._eoa is None or abs(eoa - self._eoa) > _SAME_PLACE_M):
            self._authorities.append(Authority(*_when(cycle), round(cycle.eoa_m or 0.0, 3)))
        self._eoa = eoa

    def _see_brakes(self, cycle: Cycle) -> None:
        outputs, before = cycle.outputs, self._commands
        self._commands = outputs.train
        if outputs.mode is Mode.NP:
            return
        if outputs.train.service_brake and not before.service_brake:
            clause = _clause(outputs, EventKind.SERVICE_BRAKE)
            self._brakes.append(BrakeCommand(*_when(cycle), "service", clause))
        if outputs.train.emergency_brake and not before.emergency_brake:
            clause = _clause(outputs, EventKind.EMERGENCY_BRAKE)
            self._brakes.append(BrakeCommand(*_when(cycle), "emergency", clause))

    def _sample(self, cycle: Cycle) -> None:
        self._sample_ms = (cycle.time_ms // _SAMPLE_MS + 1) * _SAMPLE_MS
        supervision, truth = cycle.outputs.supervision, cycle.truth
        self._samples.append(
            Sample(
                *_when(cycle),
                round(in_kmh(abs(truth.speed_mps)), 3),
                round(supervision.permitted_kmh, 3) if supervision else None,
                round(supervision.mrsp_kmh, 3) if supervision else None,
                truth.gradient_permille,
            )
        )


def _when(cycle: Cycle) -> tuple[float, float]:
    return cycle.time_ms / 1000, round(cycle.truth.front_m, 3)


def _clause(outputs: Outputs, kind: EventKind) -> str | None:
    return next((event.clause for event in outputs.events if event.kind is kind), None)
