"""Bundled scenarios and vectors as evidence. They count in an installed package too."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Literal, NamedTuple

from etcs_model.scenario import runner
from etcs_model.scenario.format import Scenario as Example
from etcs_proofs.journeys import Journey, journeys
from etcs_proofs.vectors.adapter import meets
from etcs_proofs.vectors.suites import evc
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


def _failing(group: Sequence[Journey]) -> Sequence[object]:
    return [journey.id for journey in group if not meets(evc.of_journey(journey))]


def _vectors() -> Iterator[Scenario]:
    """Those in which a whole EVC must do what table 4.6.2 says, grouped by the mode that they leave.

    The other vectors record our own behaviour, or ask a table or layout for what was just taken from it.
    """
    groups = defaultdict[str, list[Journey]](list)
    for journey in journeys():
        if evc.basis_of(journey) == "table":
            groups[f"evc/modes/{journey.path[0]}-*"].append(journey)
    for name, group in groups.items():
        yield Scenario(name, evc.MODE_CLAUSES, len(group), partial(_failing, group), "vector")


def bundled() -> list[Scenario]:
    """The examples of `etcs run`, with the clauses that they name, and the vectors that count."""
    found = []
    for example in map(runner.load, runner.examples()):
        if isinstance(example, Example):
            clauses = tuple(dict.fromkeys(clause for each in example.expect for clause in each.clauses))
            found.append(Scenario(example.name, clauses, len(example.expect), partial(_violations, example)))
    return [*found, *_vectors()]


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
