"""Running journeys until a distance is covered, and keeping the evidence of those that fail."""

import signal
import traceback
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, suppress
from itertools import count, groupby
from pathlib import Path
from random import Random
from typing import TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from etcs_model.errors import InputError
from etcs_model.scenario import Monitor, Simulation, installed_monitors, load, run
from etcs_model.scenario.reading import checked_scenario
from etcs_model.scenario.runner import Progress, train_files
from etcs_model.soak.lines import Keys, sometimes
from etcs_model.soak.saving import as_toml
from etcs_model.soak.traffic import random_scenario
from etcs_model.soak.wraps import wrap_scenario
from etcs_model.writing import make_folder, replacing

MAX_KM = 10_000_000
MAX_JOBS = 256
MAX_FAILURES = 10
"""A soak ends early with so many."""

MakeMonitors: TypeAlias = Callable[[], Iterable[Monitor]]


class Failure(Struct, frozen=True, kw_only=True):
    """The first thing that went wrong on a journey, and the files that show it."""

    journey: int
    monitor: str
    """As in a run's violations, or `exception`."""
    detail: str
    train: str | None = None
    t_s: float | None = None
    position_m: float | None = None
    scenario: str | None = None
    trace: str | None = None


class SoakResult(Struct, kw_only=True):
    """The document that `etcs soak --json` prints. It depends on the seed and the distance alone."""

    seed: int
    km: float = 0.0
    journeys: int = 0
    trains: int = 0
    arrived: int = 0
    cycles: int = 0
    events: dict[str, int] = {}
    """How often each kind of event happened."""
    modes: dict[str, int] = {}
    """How often each mode was entered."""
    failures: list[Failure] = []


def journey(seed: int, number: int) -> Keys:
    """The first runs past the wrap of every counter. Of the others, a quarter have no faults."""
    if number == 0:
        return wrap_scenario()
    chance = Random(f"{seed} {number}")
    level, blocks = chance.randint(1, 3), chance.randint(2, 25)
    return random_scenario(chance, level=level, faults=not sometimes(chance, 4), blocks=blocks)


def soak(
    km: float,
    *,
    seed: int = 0,
    jobs: int = 1,
    out: str | Path = "soak-failures",
    monitors: MakeMonitors = installed_monitors,
    progress: Progress | None = None,
) -> SoakResult:
    """Run journeys until their trains have covered a distance. A failure leaves its files in `out`.

    With several jobs, `monitors` must be a function that other processes can import.
    """
    if not 0 < km <= MAX_KM:
        raise InputError(f"must be above 0 and at most {MAX_KM:,}", place="km")
    if not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"must be from 1 to {MAX_JOBS}", place="jobs")
    if not next(each for each in (Path(out), *Path(out).absolute().parents) if each.exists()).is_dir():
        raise InputError("cannot be made a folder: a file is in the way", file=out)
    total = SoakResult(seed=seed)
    with closing(_results(seed, jobs, monitors)) as results:
        for result in results:
            _add(total, result)
            total.failures += [_with_evidence(each, seed, Path(out)) for each in result.failures]
            if progress:
                progress(min(1.0, total.km / km))
            if total.km >= km or len(total.failures) >= MAX_FAILURES:
                break
    return total


def _add(total: SoakResult, part: SoakResult) -> None:
    total.km = round(total.km + part.km, 3)
    total.journeys += part.journeys
    total.trains += part.trains
    total.arrived += part.arrived
    total.cycles += part.cycles
    total.events = dict(sorted((Counter(total.events) + Counter(part.events)).items()))
    total.modes = dict(sorted((Counter(total.modes) + Counter(part.modes)).items()))


def _results(seed: int, jobs: int, monitors: MakeMonitors) -> Generator[SoakResult, None, None]:
    """Those of each journey in turn, however many run at a time."""
    drawn = ((seed, number, journey(seed, number), monitors) for number in count())
    if jobs == 1:
        yield from (_travel(*each) for each in drawn)
    pool = ProcessPoolExecutor(jobs, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))
    try:
        started = (pool.submit(_travel, *each) for each in drawn)
        ahead = deque(next(started) for _ in range(2 * jobs))
        for future in started:
            ahead.append(future)
            yield ahead.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _travel(seed: int, number: int, keys: Keys, monitors: MakeMonitors) -> SoakResult:
    try:
        summary = run(load(keys), monitors=monitors)
    except Exception as error:
        where = traceback.extract_tb(error.__traceback__)[-1]
        detail = f"{type(error).__name__}: {error} ({Path(where.filename).name}, line {where.lineno})"
        failure = Failure(journey=number, monitor="exception", detail=detail)
        return SoakResult(seed=seed, journeys=1, failures=[failure])
    trains = (summary, *summary.other_trains)
    return SoakResult(
        seed=seed,
        km=sum(train.end_m for train in trains) / 1000,
        journeys=1,
        trains=len(trains),
        arrived=sum(bool(train.arrived) for train in trains),
        cycles=sum(train.cycles for train in trains),
        events=Counter(event.do for train in trains for event in train.events if event.done),
        modes=Counter(
            mode for train in trains for mode, _ in groupby(str(each.mode) for each in train.states)
        ),
        failures=[
            Failure(
                journey=number,
                monitor=each.monitor,
                detail=each.detail,
                train=each.train,
                t_s=each.t_s,
                position_m=each.position_m,
            )
            for each in summary.violations[:1]
        ],
    )


def _with_evidence(failure: Failure, seed: int, out: Path) -> Failure:
    """Write the scenario, and run it again for the traces. Those end just before an exception."""
    keys, name = journey(seed, failure.journey), f"seed{seed}-journey{failure.journey}"
    make_folder(out)
    with replacing(out / f"{name}.toml") as file:
        file.write(as_toml(keys).encode())
    failure = replace(failure, scenario=str(out / f"{name}.toml"))
    if failure.monitor == "exception":
        if (whole_ms := _whole_until_ms(keys)) < 0:
            return failure
        keys["duration_s"] = whole_ms / 1000
    scenario, trace = checked_scenario(keys, name), out / f"{name}.jsonl"
    run(scenario, trace=trace)
    traces = dict(zip((each.name for each in scenario.trains), train_files(scenario, trace), strict=True))
    # Of a train that was never put on the line there is none.
    written = [path for path in (traces.get(failure.train), *traces.values()) if path and Path(path).exists()]
    return replace(failure, trace=written[0] if written else None)


def _whole_until_ms(keys: Keys) -> int:
    """The time of the last cycle that raises no exception; negative if there is none."""
    whole_ms = -1
    with suppress(Exception):
        simulation = Simulation(load(keys))
        while not simulation.over:
            simulation.step()
            whole_ms = simulation.time_ms
    return whole_ms
