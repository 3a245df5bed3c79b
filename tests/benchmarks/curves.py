"""Times the braking curves: python tests/benchmarks/curves.py [--runs N].

The figures are medians of processor time, without start-up. The exit status is 1 if one misses its goal.
"""

import argparse
import random
import sys
from functools import partial

from measuring import REFERENCE, Row, median_ms, report

from etcs_model.curves import calculate, load
from etcs_model.curves.checking import checked
from etcs_model.curves.rolling_stock import braking_of
from etcs_model.curves.route import route_of
from etcs_model.curves.sources import examples
from etcs_spec.supervision.plan import make_plan

CASES = REFERENCE / "era-braking-curves"
CASE_GOAL_MS, REBUILD_GOAL_MS = 5, 10


def crowded_line():
    """30 km with 50 speed steps, 50 gradients and 30 temporary speed restrictions."""
    chance, case = random.Random(1), load("passenger")
    starts = sorted(chance.sample(range(500, 29_000, 50), 30))
    case["track"] = {
        "static_speeds": [{"from_m": 600 * n, "speed_kmh": chance.randrange(80, 165, 5)} for n in range(50)],
        "gradients": [{"from_m": 590 * n, "gradient_permille": chance.randint(-15, 15)} for n in range(50)],
        "temporary_speeds": [
            {"from_m": start, "to_m": start + 150, "speed_kmh": chance.randrange(30, 80, 5)}
            for start in starts
        ],
        "target": {"type": "EOA", "location_m": 30_000, "SvL_m": 30_200},
    }
    return checked(case)


def rebuild(track, braking):
    """What the EVC does when its track data change: the MRSP, the targets, and the curves of each."""
    route = route_of(track, braking)
    return make_plan(braking, route.track, route.mrsp, route.targets, mrsp_start=0.0)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=51)
    runs = max(1, parser.parse_args().runs)
    rows = [(name, median_ms(partial(calculate, load(name)), runs), CASE_GOAL_MS) for name in examples()]
    cases = [path for path in CASES.glob("*.json") if not path.name.endswith(".expected.json")]
    if cases:
        slowest = max(median_ms(partial(calculate, load(path)), runs) for path in cases)
        rows.append(("slowest reference case", slowest, CASE_GOAL_MS))
    line = crowded_line()
    work = partial(rebuild, line.track, braking_of(line))
    rows.append((f"rebuild, {len(work().targets)} targets", median_ms(work, runs), REBUILD_GOAL_MS))
    return report(Row(name, measured, "ms", goal) for name, measured, goal in rows)


if __name__ == "__main__":
    sys.exit(main())
