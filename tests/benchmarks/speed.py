"""Measures each goal for speed: python tests/benchmarks/speed.py [PART]... [--line SCENARIO] [--runs N].

The figures are medians. Those of `line` and `decode` are by the wall clock, so they need a quiet machine; the
others are the processor's time. The exit status is 1 if one misses its goal.
"""

import argparse
import copy
import json
import os
import pickle
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from measuring import REFERENCE, Row, median_ms, report, timed
from traffic import measure, scenario

from etcs_model.interfaces.euroradio import DataIndication
from etcs_model.onboard.evc import Evc
from etcs_model.scenario import Journey, installed_monitors, replay, run

sys.path.append(str(Path(__file__).resolve().parents[1]))
from support.bench import CONNECTION
from support.crowding import crowded, flood, longest_message

LINE = REFERENCE / "amsterdam-utrecht" / "line.json"
TELEGRAM = "A0027FB540B0D05023A0607D0064067FFF"
SHORT_KM, LONG_KM = 20, 200
BUSY_KM = 100
"""All ten trains are on such a line at once, and their waiting for each other counts little."""


def whole_process(*arguments):
    """The seconds by the wall clock and of the processor, the megabytes and the output of `etcs`."""
    command = [sys.executable, "-c", "from etcs_model.cli.main import main; main()", *arguments]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    elapsed = time.perf_counter() - started
    if status:
        sys.exit(f"etcs {' '.join(arguments)} failed")
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return elapsed, usage.ru_utime + usage.ru_stime, megabytes, output


def processes(runs, *arguments):
    *figures, outputs = zip(*(whole_process(*arguments) for _ in range(runs)), strict=True)
    return (*map(statistics.median, figures), outputs)


def line(options):
    elapsed, processor, megabytes, outputs = processes(options.runs, "run", options.line, "--json")
    cycles = [json.loads(output)["cycle_us"] for output in outputs]
    median, p99 = (statistics.median(each[figure] for each in cycles) for figure in ("median", "p99"))
    yield Row(f"Evc.step on {Path(options.line).parent.name or options.line}, median", median, "µs", 55)
    yield Row("  99th percentile", p99, "µs")
    yield Row("etcs run of that line, whole process", elapsed, "s", 2)
    yield Row("  processor time", processor, "s")
    yield Row("  peak memory", megabytes, "MB", 100)


def decode(options):
    elapsed, processor, _, _ = processes(options.runs, "decode", "--kind", "balise", TELEGRAM)
    yield Row("etcs decode, whole process", elapsed, "s", 0.25)
    yield Row("  processor time", processor, "s")


def worst_ms(bench, runs):
    """The longest of the cycle in which the message arrives and the two after it."""
    arriving = (DataIndication(CONNECTION, longest_message(bench)),)

    def worst(copied):
        longest = max(timed(partial(copied.step, radio=radio))[0] for radio in (arriving, (), ()))
        assert copied.out.supervision.eoa_m != bench.out.supervision.eoa_m, "the message must be accepted"
        return longest

    return 1000 * statistics.median(worst(copy.deepcopy(bench)) for _ in range(runs))


def cycle(options):
    bench, runs = crowded(), 3 * options.runs
    yield Row("Worst cycle: full stores and a longest message", worst_ms(bench, runs), "ms", 10)
    speed, bench.speed = bench.speed, 165 / 3.6
    yield Row("  above the MRSP", worst_ms(bench, runs), "ms", 10)
    bench.speed = 260 / 3.6
    yield Row("  far above it, where every curve is needed", worst_ms(bench, runs), "ms", 100)
    bench.speed = speed
    flood(bench)
    yield Row("  with nearly 500 TSRs, the most that the EVC takes", worst_ms(bench, runs), "ms", 100)
    yield Row("Creating an EVC", median_ms(Evc, 10 * runs), "ms", 10)


def replay_s(km):
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder) / "run.jsonl"
        run(scenario(2, 1, km), trace=trace)
        return timed(partial(replay, trace, monitors=installed_monitors))[0]


def memory_growth():
    """The most that the EVC holds on the second half of a line, over the most on the first."""
    journey, most = Journey(scenario(2, 1, LONG_KM)), [0, 0]
    for count, each in enumerate(journey):
        if count % 100 == 0:
            half = each.truth.front_m > 1000 * LONG_KM / 2
            most[half] = max(most[half], len(pickle.dumps(journey.evc)))
    return most[1] / most[0]


def scaling(options):
    short = statistics.median(measure(2, 1, SHORT_KM)[1] for _ in range(options.runs))
    yield Row(f"Ten times the length ({LONG_KM} km)", measure(2, 1, LONG_KM)[1] / short, "times", 11)
    alone = statistics.median(measure(2, 1, BUSY_KM)[1] for _ in range(options.runs))
    yield Row(f"Ten times the trains (on {BUSY_KM} km)", measure(2, 10, BUSY_KM)[1] / alone, "times", 11)
    short = statistics.median(replay_s(SHORT_KM) for _ in range(options.runs))
    yield Row("Ten times the trace, replayed", replay_s(LONG_KM) / short, "times", 11)
    yield Row(f"The EVC's memory, second half of {LONG_KM} km over first", memory_growth(), "times", 1.05)


PARTS = {part.__name__: part for part in (line, cycle, decode, scaling)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; by default all")
    parser.add_argument("--line", metavar="SCENARIO", default=str(LINE) if LINE.exists() else "demo")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    options.runs = max(1, options.runs)
    return report(row for name in options.parts or PARTS for row in PARTS[name](options))


if __name__ == "__main__":
    sys.exit(main())
