"""Citations that are wrong, and code that cites nothing."""

import inspect
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from etcs_spec.notation import Item
from etcs_trace import catalogue, index
from etcs_trace.evidence import pieces
from etcs_trace.evidence.records import Outcome, Trial


def _of_labels(citing: Mapping[str, Sequence[Item]]) -> Iterator[str]:
    for clause in index.not_applicable():
        if clause not in index.clauses() or not index.clauses()[clause].counted:
            yield f"{clause} is labelled not-applicable, but is not a requirement that is counted"
        elif clause in citing:
            yield f"{clause} is labelled not-applicable, but {catalogue.place(citing[clause][0])} cites it"


def _of_trials(citing: Mapping[str, Sequence[Item]], trials: Sequence[Trial]) -> Iterator[str]:
    """The cases of one test function are judged together: one of them must reach each clause."""
    cases = defaultdict(list)
    for trial in trials:
        for clause in trial.clauses:
            cases[f"the {trial.kind} {trial.name.partition('[')[0]}", clause].append(trial)
    for (name, clause), group in sorted(cases.items(), key=lambda each: each[0]):
        keys = {pieces.key(item) for item in citing.get(clause, ())}
        if clause not in index.clauses():
            yield f"{name} names {clause}, which no document has"
        elif any(trial.outcome != Outcome.PASSED for trial in group):
            continue
        elif not keys:
            yield f"{name} names {clause}, which no code cites"
        elif all(keys.isdisjoint([*trial.used, *trial.round_trips]) for trial in group):
            yield f"{name} names {clause}, but never reaches its code"
        elif not any(trial.asserted for trial in group):
            yield f"{name} names {clause}, but asserts nothing"


def errors(citing: Mapping[str, Sequence[Item]], trials: Sequence[Trial]) -> list[str]:
    """Unknown IDs, stale labels, and trials that name a clause which they do not check."""
    unknown = catalogue.unknown_citations([*catalogue.items(), *catalogue.readings()])
    return [*(f"unknown clause {each}" for each in unknown), *_of_labels(citing), *_of_trials(citing, trials)]


def uncited() -> list[str]:
    """The public functions of the specification that cite no clause, each with its place."""
    tagged = {id(item.subject) for item in catalogue.items()}
    return sorted(
        f"{function.__name__} ({name.replace('.', '/')}.py:{function.__code__.co_firstlineno})"
        for name, module in list(sys.modules.items())
        if name.startswith("etcs_spec.") and not name.startswith("etcs_spec.notation")
        for function in vars(module).values()
        if inspect.isfunction(function) and function.__module__ == name
        if id(function) not in tagged and function.__name__[0].isalpha()
    )
