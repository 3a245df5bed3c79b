"""Bundled scenarios as evidence. They need no test suite, so they count in an installed package too."""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from typing import Literal, NamedTuple

from etcs_model.scenario import runner
from etcs_model.scenario.format import Scenario as Example
from etcs_trace.evidence import pieces
from etcs_trace.evidence.probe import Probe
from etcs_trace.evidence.records import Outcome, Trial


class Scenario(NamedTuple):
    """A run that names the clauses which its expectations check."""

    name: str
    clauses: tuple[str, ...]
    expectations: int
    run: Callable[[], Sequence[object]]
    """Runs it in this process, and gives the expectations that failed."""
    kind: Literal["scenario", "vector"] = "scenario"


def _violations(example: Example) -> Sequence[object]:
    return runner.run(example).violations


def bundled() -> list[Scenario]:
    """The examples of `etcs run`, with the clauses that their expectations name."""
    found = []
    for example in map(runner.load, runner.examples()):
        if isinstance(example, Example):
            clauses = tuple(dict.fromkeys(clause for each in example.expect for clause in each.clauses))
            found.append(Scenario(example.name, clauses, len(example.expect), partial(_violations, example)))
    return found


def attempt(scenarios: Sequence[Scenario]) -> list[Trial]:
    """Run those that name a clause, and measure what each uses."""
    citing = pieces.by_clause(pieces.code())
    trials = []
    for scenario in (each for each in scenarios if each.clauses):
        items = {pieces.key(item): item for clause in scenario.clauses for item in citing.get(clause, ())}
        with closing(Probe()) as probe:
            probe.watch(items.values())
            outcome = Outcome.FAILED if scenario.run() else Outcome.PASSED
            used, round_trips = probe.take().of(items.values())
        asserted = scenario.expectations > 0
        trials.append(
            Trial(scenario.kind, scenario.name, scenario.clauses, outcome, asserted, used, round_trips)
        )
    return trials
