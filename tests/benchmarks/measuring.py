"""What the benchmarks share: the outside data, the timing of some work, and the table of results."""

import statistics
import time
from pathlib import Path
from typing import NamedTuple

REFERENCE = Path(__file__).resolve().parents[3] / "shared" / "reference"


class Row(NamedTuple):
    """A figure, and the most that it may be if there is a goal."""

    name: str
    measured: float
    unit: str
    goal: float | None = None


def timed(work):
    """The processor's time in seconds, and the result."""
    started = time.process_time()
    result = work()
    return time.process_time() - started, result


def median_ms(work, runs):
    return 1000 * statistics.median(timed(work)[0] for _ in range(runs))


def report(rows):
    """Print each row as it comes. Whether one has missed its goal, for the exit status."""
    any_missed = False
    for name, measured, unit, goal in rows:
        missed = goal is not None and measured > goal
        verdict = "" if goal is None else f"goal {goal:g}{'  MISSED' * missed}"
        print(f"{name:58}{measured:9.2f} {unit:6}{verdict}".rstrip(), flush=True)
        any_missed |= missed
    return any_missed
