"""Loading a scenario, running it, and replaying a trace."""

from collections.abc import Callable, Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import TypeAlias

from etcs_model.errors import InputError
from etcs_model.files import replacing
from etcs_model.onboard.evc import Evc
from etcs_model.scenario.examples import EXAMPLES
from etcs_model.scenario.journey import Journey, timed_step
from etcs_model.scenario.line import Line, read_line
from etcs_model.scenario.monitors import Monitor, Watch
from etcs_model.scenario.summary import Observer, Summary
from etcs_model.scenario.trace.reader import TraceReader
from etcs_model.scenario.trace.writer import TraceWriter
from etcs_model.train.drivers import Driver

Progress: TypeAlias = Callable[[float], None]
"""Is told now and then which share of the work is done."""

_PROGRESS_CYCLES = 256


def is_trace(scenario: str | Path) -> bool:
    """Whether a file's name says that it is a trace."""
    return Path(scenario).suffix.lower() == ".jsonl"


def load(scenario: str | Path) -> Line:
    """The bundled example of that name, or the recorded line in a `.json` file."""
    if isinstance(scenario, str) and (example := EXAMPLES.get(scenario.lower())):
        return example.build()
    suffix = Path(scenario).suffix.lower()
    if suffix == ".json":
        return read_line(scenario)
    if suffix == ".toml":
        cause = "scenario files (.toml) are not supported"
    elif is_trace(scenario):
        cause = "is a trace, which can be replayed but not loaded as a line"
    else:
        cause = "is not a scenario"
    choices = f"a bundled example ({', '.join(EXAMPLES)}), a recorded line (.json) or a trace (.jsonl)"
    raise InputError(f"{cause}; `etcs run` takes {choices}", file=scenario)


def run(
    line: Line,
    *,
    driver: Driver | str = Driver.OBEDIENT,
    odometry_seed: int | None = None,
    monitors: Iterable[Monitor] = (),
    trace: str | Path | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Drive a train over a line. The file `trace` is replaced only when the run has come to its end."""
    if driver not in tuple(Driver):
        raise InputError(f"must be one of {', '.join(Driver)}", place="driver")
    journey = Journey(line, Driver(driver), odometry_seed)
    observer = Observer(line.name)
    watchers = [observer.see, *(Watch(monitor, observer).see for monitor in monitors)]
    with nullcontext() if trace is None else replacing(trace) as file:
        writer = None if file is None else TraceWriter(file, line.name, line.train.cycle_ms, journey.config)
        if writer:
            watchers.append(writer.see)
        for count, cycle in enumerate(journey):
            for see in watchers:
                see(cycle)
            if progress and count % _PROGRESS_CYCLES == 0:
                progress((cycle.truth.front_m - journey.start_m) / (journey.end_m - journey.start_m))
        if writer:
            writer.finish()
    return observer.summary()


def replay(
    path: str | Path,
    *,
    monitors: Iterable[Monitor] = (),
    trace: str | Path | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Feed the inputs of a trace to a fresh EVC. The first output that differs is a violation.

    `trace` gets the same inputs with the outputs of this EVC.
    """
    reader = TraceReader(path)
    header = reader.header
    evc, observer = Evc(header.config), Observer(header.scenario)
    watchers = [observer.see, *(Watch(monitor, observer).see for monitor in monitors)]
    same = True
    with nullcontext() if trace is None else replacing(trace) as file:
        writer = None if file is None else TraceWriter(file, header.scenario, header.cycle_ms, header.config)
        if writer:
            watchers.append(writer.see)
        for count, recorded in enumerate(reader):
            cycle = timed_step(evc, recorded.inputs, recorded.truth)
            for see in watchers:
                see(cycle)
            if same and (difference := reader.difference(recorded, cycle.outputs)):
                same = False
                observer.violation(cycle, "replay", difference)
            if progress and count % _PROGRESS_CYCLES == 0:
                progress(reader.share_read)
        if writer:
            writer.finish()
    return observer.summary()
