"""A clause's status, computed from the code that cites it and the trials that name it."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from etcs_spec.notation import Item
from etcs_trace import catalogue, completeness
from etcs_trace.evidence import pieces
from etcs_trace.evidence.records import Outcome, Trial

_PROVABLE = ("rule", "table", "automaton")
_LISTED = 6


class Status(StrEnum):
    """From the least to the most that can be said of a clause."""

    MISSING = "missing"
    NOT_APPLICABLE = "not-applicable"
    PARTIAL = "partial"
    IMPLEMENTED = "implemented"
    TESTED = "tested"
    PROVED = "proved"

    @property
    def rank(self) -> int:
        """A clause loses status when this falls."""
        return list(Status).index(self)


BEST_FIRST = (*(s for s in reversed(Status) if s != Status.NOT_APPLICABLE), Status.NOT_APPLICABLE)
"""The order of a report's columns. What is not applicable stands apart."""


class Coverage(NamedTuple):
    """How much of one piece of a clause's code some trials exercise."""

    item: Item
    reached: bool
    parts: int
    lacking: list[str]

    @property
    def whole(self) -> bool:
        """Whether nothing of it is left out."""
        return self.reached and not self.lacking


class Verdict(NamedTuple):
    """A status, and what it rests on."""

    status: Status
    gaps: list[str]
    """What stands between the clause and a higher status."""
    counting: list[Trial]
    failing: list[Trial]
    coverage: list[Coverage]


def _coverage(item: Item, clause: str, trials: Sequence[Trial]) -> Coverage:
    key = pieces.key(item)
    uses = [trial.used[key] for trial in trials if key in trial.used]
    due, used = pieces.parts(item, clause), set[str]().union(*uses)
    return Coverage(item, bool(uses), len(due), [part for part in due if part not in used])


def _shortfall(coverage: Coverage, trial: str) -> str:
    item, lacking = coverage.item, coverage.lacking
    what = f"{item.kind} {item.name} ({catalogue.place(item)})"
    if not coverage.reached:
        return f"no {trial} that names the clause reaches {what}"
    listed = ", ".join(lacking[:_LISTED]) + (", ..." if len(lacking) > _LISTED else "")
    share = f"{len(lacking)} of the {coverage.parts} {pieces.PARTS[item.kind]}"
    return f"no {trial} that names the clause reaches {share} of {what}: {listed}"


def judge(clause: str, code: Sequence[Item], trials: Sequence[Trial], *, labelled: bool = False) -> Verdict:
    """The status of a clause, given all code that cites it and all trials that name it."""
    failing = [trial for trial in trials if trial.outcome == Outcome.FAILED]
    if not code:
        if labelled:
            return Verdict(Status.NOT_APPLICABLE, [], [], failing, [])
        return Verdict(Status.MISSING, ["no code cites it"], [], failing, [])
    keys = {pieces.key(item) for item in code}
    passing = [trial for trial in trials if trial.outcome == Outcome.PASSED and trial.asserted]
    counting = [trial for trial in passing if not keys.isdisjoint(trial.used)]
    theorems = [trial for trial in counting if trial.kind == "theorem"]
    tests = [trial for trial in counting if trial.kind != "theorem"]

    exercised = [_coverage(item, clause, counting) for item in code]
    proofs = [_coverage(item, clause, theorems) for item in code if item.kind in _PROVABLE]
    untested = [each for item in code if not (each := _coverage(item, clause, tests)).whole]
    is_proved = bool(theorems) and all(each.whole for each in (*proofs, *exercised))

    unbuilt = list(dict.fromkeys(completeness.unbuilt(clause, code)))
    gaps = [f"not built: {missing}" for missing in unbuilt]
    gaps += [f"the {trial.kind} {trial.name} fails" for trial in failing]
    if not is_proved:
        gaps += [_shortfall(each, "passing test") for each in untested]
        if untested and any(keys.intersection(trial.round_trips) for trial in passing):
            gaps.append("a round trip alone tests no layout or variable")
        if theorems:
            gaps += [_shortfall(each, "proved theorem") for each in proofs if not each.whole]

    if unbuilt:
        status = Status.PARTIAL
    elif failing or (untested and not is_proved):
        status = Status.IMPLEMENTED
    else:
        status = Status.PROVED if is_proved else Status.TESTED
    return Verdict(status, gaps, counting, failing, exercised)
