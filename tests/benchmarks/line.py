"""Times `etcs run` on a line: python tests/benchmarks/line.py [SCENARIO] [--runs N].

Each run is a process of its own, so its time and memory include start-up. The figures are medians.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

LINE = Path(__file__).resolve().parents[3] / "shared" / "reference" / "amsterdam-utrecht" / "line.json"
GOALS = {"Evc.step, median (µs)": 150, "whole process (s)": 5, "peak memory (MB)": 150}


def measure(scenario):
    command = [
        sys.executable,
        "-c",
        "from etcs_model.cli.main import main; main()",
        "run",
        scenario,
        "--json",
    ]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    elapsed = time.perf_counter() - started
    if status:
        sys.exit(f"etcs run {scenario} failed")
    summary = json.loads(output)
    return {
        "cycles": summary["cycles"],
        "Evc.step, median (µs)": summary["cycle_us"]["median"],
        "Evc.step, 99th percentile (µs)": summary["cycle_us"]["p99"],
        "whole process (s)": elapsed,
        "processor time (s)": usage.ru_utime + usage.ru_stime,
        "peak memory (MB)": usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6,
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", nargs="?", default=str(LINE) if LINE.exists() else "demo")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    runs = [measure(arguments.scenario) for _ in range(max(1, arguments.runs))]
    print(arguments.scenario)
    for figure in runs[0]:
        goal = f"  goal {GOALS[figure]}" if figure in GOALS else ""
        print(f"{figure:32}{round(statistics.median(run[figure] for run in runs), 2):10g}{goal}")


if __name__ == "__main__":
    main()
