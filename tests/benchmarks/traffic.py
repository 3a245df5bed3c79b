"""Times scenarios with many trains: python tests/benchmarks/traffic.py [--level N] [--quick].

Trains start 150 s apart and run the whole line, with a cycle of 100 ms and the installed monitors.
The time is the processor's. Cost is linear if the time per train and kilometre stays the same.
"""

import argparse
import sys

from measuring import timed

from etcs_model.scenario import installed_monitors, load, run

GOAL = 50
"""Times faster than real time, for ten trains on 100 km."""
SIZES = ((1, 25), (1, 50), (1, 100), (5, 100), (10, 100))
HEADWAY_S = 150


def scenario(level, count, km):
    trains = [{"start_s": HEADWAY_S * index} for index in range(count)]
    return load({"line": {"length_m": 1000 * km, "level": level}, "trains": trains})


def measure(level, count, km):
    """The simulated seconds, those of the processor, and the cycles of all trains."""
    elapsed, summary = timed(lambda: run(scenario(level, count, km), monitors=installed_monitors))
    results = (summary, *summary.other_trains)
    if summary.violations or not all(each.arrived for each in results):
        sys.exit(f"{count} trains on {km} km did not all arrive safely")
    return max(each.simulated_s for each in results), elapsed, sum(each.cycles for each in results)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--level", type=int, choices=(1, 2, 3), default=2)
    parser.add_argument("--quick", action="store_true", help="only ten trains on 100 km")
    arguments = parser.parse_args()
    print("trains   km  simulated (s)  time (s)  times real time  ms per train and km  µs per cycle")
    for count, km in SIZES[-1:] if arguments.quick else SIZES:
        simulated, elapsed, cycles = measure(arguments.level, count, km)
        figures = f"{simulated:14.0f} {elapsed:9.1f} {simulated / elapsed:16.0f}"
        print(
            f"{count:6} {km:4} {figures} {1000 * elapsed / count / km:20.1f} {1e6 * elapsed / cycles:13.0f}",
            flush=True,
        )
    print(f"goal: {GOAL} times real time in the last row")


if __name__ == "__main__":
    main()
