"""Loading a scenario, running it, and replaying a trace."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any, TypeAlias

from msgspec.structs import replace

from etcs_model.bundled import bundled
from etcs_model.checking import suggestion
from etcs_model.errors import InputError
from etcs_model.files import STANDARD_INPUT, read_text, title_of
from etcs_model.jru import recording_to
from etcs_model.onboard.config import Config
from etcs_model.onboard.evc import Evc
from etcs_model.scenario.cycle import Cycle, timed_step
from etcs_model.scenario.expectations import Judge
from etcs_model.scenario.format import MAX_BYTES, Scenario
from etcs_model.scenario.line import Line, read_line
from etcs_model.scenario.monitors import Monitor, Watch
from etcs_model.scenario.railway import Railway
from etcs_model.scenario.reading import checked_scenario, read_scenario
from etcs_model.scenario.simulation import Simulation
from etcs_model.scenario.summary import Observer, Summary, Violation
from etcs_model.scenario.trace.reader import TraceReader
from etcs_model.scenario.trace.writer import TraceWriter
from etcs_model.train.drivers import Driver
from etcs_model.writing import replacing

Progress: TypeAlias = Callable[[float], None]
"""Is told now and then which share of the work is done."""
Monitors: TypeAlias = Iterable[Monitor] | Callable[[], Iterable[Monitor]]
"""Those for the first train, or a function that makes those of each train."""

_PROGRESS_CYCLES = 256


def examples() -> dict[str, str]:
    """The text of each bundled scenario, by name."""
    return bundled("etcs_model.scenario")


def is_example(scenario: object) -> bool:
    """Whether this is the name of a bundled scenario. `./name` is a file."""
    return isinstance(scenario, str) and scenario.lower() in examples()


def is_trace(scenario: str | Path) -> bool:
    """Whether a file's name says that it is a trace."""
    return Path(scenario).suffix.lower() == ".jsonl"


def load(scenario: str | Path | Mapping[str, Any]) -> Scenario | Line:
    """A bundled example, a scenario file or its keys, or the recorded line in a `.json` file."""
    if isinstance(scenario, Mapping):
        return checked_scenario(scenario, "scenario")
    if is_example(scenario):
        name = str(scenario).lower()
        return read_scenario(examples()[name], name, name)
    suffix = Path(scenario).suffix.lower()
    if suffix == ".json":
        return read_line(scenario)
    if suffix == ".toml" or scenario == STANDARD_INPUT:
        name = title_of(scenario) if suffix else "scenario"
        return read_scenario(read_text(scenario, MAX_BYTES), name, scenario)
    if is_trace(scenario):
        raise InputError("is a trace, which can be replayed but not loaded as a line", file=scenario)
    advice = suggestion(str(scenario), examples()) or (
        f"; `etcs run` takes a bundled example ({', '.join(examples())}), a scenario file (.toml), "
        "a recorded line (.json) or a trace (.jsonl)"
    )
    raise InputError(f"is not a scenario{advice}", file=scenario)


def train_files(scenario: Scenario | Line, path: str | Path) -> list[str]:
    """A file for each train: `run.jsonl` for the first, and `run.B.jsonl` for a further train B."""
    first, others = Path(path), scenario.trains[1:] if isinstance(scenario, Scenario) else ()
    return [str(path), *(str(first.parent / f"{first.stem}.{each.name}{first.suffix}") for each in others)]


class _Audit:
    """Everything that watches one train."""

    def __init__(self, scenario: str, train: str, monitors: Iterable[Monitor]) -> None:
        self.observer = Observer(scenario, train)
        self.watchers = [self.observer.see, *(Watch(monitor, self.observer).see for monitor in monitors)]
        self._scenario = scenario
        self._writer: TraceWriter | None = None

    def trace(self, files: ExitStack, path: str | Path, cycle_ms: int, config: Config) -> None:
        """The file is put in its place when `files` closes without an error."""
        self._writer = TraceWriter(files.enter_context(replacing(path)), self._scenario, cycle_ms, config)
        self.watchers.append(self._writer.see)

    def record(self, files: ExitStack, path: str | Path, config: Config) -> None:
        """Write the juridical recording, which is put in its place as a trace is."""
        writer = files.enter_context(recording_to(path, config))

        def see(cycle: Cycle) -> None:
            for event in writer.step(cycle.inputs):
                if event not in cycle.outputs.events:
                    self.observer.violation(cycle, event.kind, event.detail)

        self.watchers.append(see)

    def see(self, cycle: Cycle) -> None:
        for see in self.watchers:
            see(cycle)

    def finish(self) -> None:
        if self._writer:
            self._writer.finish()


def _monitors_of(monitors: Monitors, first: bool) -> Iterable[Monitor]:
    return monitors() if callable(monitors) else monitors if first else ()


def _until_over(simulation: Simulation) -> Iterator[dict[str, Cycle]]:
    while not simulation.over:
        yield simulation.step()


def run(
    line: Scenario | Line,
    *,
    driver: Driver | str | None = None,
    odometry_seed: int | None = None,
    monitors: Monitors = (),
    trace: str | Path | None = None,
    jru: str | Path | None = None,
    progress: Progress | None = None,
    steps: Callable[[Simulation], Iterable[dict[str, Cycle]]] = _until_over,
) -> Summary:
    """Run a scenario or a recorded line. Traces are replaced only when the run has come to its end.

    `steps` steps the simulation, and so sets its pace and its end.
    """
    if driver is not None and driver not in tuple(Driver):
        raise InputError(f"must be one of {', '.join(Driver)}", place="driver")
    simulation = Simulation(line, driver, odometry_seed)
    trains = simulation.trains
    audits = {name: _Audit(line.name, name, _monitors_of(monitors, n == 0)) for n, name in enumerate(trains)}
    judges = {}
    if isinstance(line, Scenario) and line.expect:
        judges = {name: Judge(line, name, train.driver) for name, train in trains.items()}
    for name, judge in judges.items():
        audits[name].watchers.append(judge.see)
    untraced = {} if trace is None else dict(zip(trains, train_files(line, trace), strict=True))
    unrecorded = {} if jru is None else dict(zip(trains, train_files(line, jru), strict=True))
    with ExitStack() as files:
        for cycles in steps(simulation):
            for name, cycle in cycles.items():
                if name in untraced:
                    audits[name].trace(files, untraced.pop(name), simulation.cycle_ms, trains[name].config)
                if name in unrecorded:
                    audits[name].record(files, unrecorded.pop(name), trains[name].config)
                audits[name].see(cycle)
            if progress and simulation.time_ms // simulation.cycle_ms % _PROGRESS_CYCLES == 0:
                progress(simulation.share_done)
        for audit in audits.values():
            audit.finish()
    summaries = [audit.observer.summary() for audit in audits.values()]
    if isinstance(simulation.stage, Railway):
        summaries = [_judged(each, simulation.stage, judges.get(each.train)) for each in summaries]
    return _joined(*summaries)


def _judged(summary: Summary, railway: Railway, judge: Judge | None) -> Summary:
    """With what only a scenario has."""
    name, violations = summary.train, list(summary.violations)
    verdicts = judge.verdicts() if judge else []
    for verdict in (each for each in verdicts if not each.met):
        where = "" if verdict.line is None else f"line {verdict.line}: "
        detail = f"{where}expected {verdict.expected}, but {verdict.found}"
        violations.append(Violation(verdict.t_s, verdict.position_m, "expectation", detail, name))
    for pair in railway.collisions:
        if name == next((each for each in pair if each in railway.trains), None):
            detail = f"{pair[0]} and {pair[1]} are on the same piece of track"
            violations.append(Violation(summary.simulated_s, summary.end_m, "collision", detail, name))
    return replace(
        summary,
        arrived=name in railway.arrived,
        events=[each for each in railway.happenings if each.train == name],
        expectations=verdicts,
        violations=violations,
    )


def _joined(first: Summary, *others: Summary) -> Summary:
    violations = [violation for summary in (first, *others) for violation in summary.violations]
    return replace(first, other_trains=list(others), violations=sorted(violations, key=lambda each: each.t_s))


def replay(
    path: str | Path,
    *,
    monitors: Monitors = (),
    trace: str | Path | None = None,
    jru: str | Path | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Feed the inputs of a trace to a fresh EVC. The first output that differs is a violation.

    `trace` gets the same inputs with the outputs of this EVC.
    """
    reader = TraceReader(path)
    header = reader.header
    evc, audit = Evc(header.config), _Audit(header.scenario, "A", _monitors_of(monitors, first=True))
    same = True
    with ExitStack() as files:
        if trace is not None:
            audit.trace(files, trace, header.cycle_ms, header.config)
        if jru is not None:
            audit.record(files, jru, header.config)
        for count, recorded in enumerate(reader):
            cycle = timed_step(evc, recorded.inputs, recorded.truth)
            audit.see(cycle)
            if same and (difference := reader.difference(recorded, cycle.outputs)):
                same = False
                audit.observer.violation(cycle, "replay", difference)
            if progress and count % _PROGRESS_CYCLES == 0:
                progress(reader.share_read)
        audit.finish()
    return audit.observer.summary()
