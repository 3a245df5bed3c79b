"""The report as plain data. Encoded as it stands, it is the JSON of `etcs report`."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from typing import Literal

from msgspec import Struct

from etcs_spec.notation import Item
from etcs_trace import catalogue, errors, index
from etcs_trace.evidence import pieces
from etcs_trace.evidence.gather import Evidence, Source
from etcs_trace.evidence.records import Trial
from etcs_trace.index import SRS, Clause
from etcs_trace.status import Status, judge


class Code(Struct, frozen=True):
    """A piece of a clause's code, and how much of it the trials that name the clause exercise."""

    key: str
    kind: str
    name: str
    place: str
    reached: bool
    parts: int
    """The cells, rows or fields that are counted under the clause."""
    lacking: list[str]
    """Those of them that no trial exercises."""


class Entry(Struct, frozen=True, kw_only=True):
    """What is known of a clause. One that is neither counted nor cited has no status."""

    id: str
    kind: str
    scope: str
    classified_by: str
    status: Status | None
    code: list[Code]
    tests: list[str]
    scenarios: list[str]
    vectors: list[str]
    theorems: list[str]
    failing: list[str]
    gaps: list[str]
    reason: str | None
    """Why it is not applicable. Every such reason is model-labelled."""


class Total(Struct, frozen=True):
    """The requirements of a chapter or a document, by status."""

    name: str
    requirements: int
    statuses: dict[Status, int]


class Report(Struct, frozen=True, kw_only=True):
    """The traceability of one version of the code."""

    version: Literal[1] = 1
    package_version: str
    fingerprints: dict[str, str]
    draft: bool
    evidence: list[Source]
    refused: list[str]
    errors: list[str]
    chapters: list[Total]
    documents: list[Total]
    clauses: list[Entry]
    """The on-board requirements of the SRS."""
    other_documents: list[Entry]
    """The requirements of the other documents."""
    uncounted: list[Entry]
    """All other clauses: titles, notes, definitions, and the SRS's duties of the trackside."""
    uncited: list[str]

    def entries(self) -> list[Entry]:
        """Those of all three lists, in the order of the documents."""
        found = {entry.id: entry for entry in (*self.clauses, *self.other_documents, *self.uncounted)}
        return [found[clause] for clause in index.clauses() if clause in found]


def _entry(clause: Clause, code: Sequence[Item], trials: Sequence[Trial]) -> Entry:
    reason = index.not_applicable().get(clause.id)
    verdict = judge(clause.id, code, trials, labelled=reason is not None)
    has_status = clause.counted or bool(code)

    def names(kind: str) -> list[str]:
        return [trial.name for trial in verdict.counting if trial.kind == kind]

    return Entry(
        id=clause.id,
        kind=clause.kind,
        scope=clause.scope,
        classified_by=clause.classified_by,
        status=verdict.status if has_status else None,
        code=[
            Code(pieces.key(item), item.kind, item.name, catalogue.place(item), reached, parts, lacking)
            for item, reached, parts, lacking in verdict.coverage
        ],
        tests=names("test"),
        scenarios=names("scenario"),
        vectors=names("vector"),
        theorems=names("theorem"),
        failing=[trial.name for trial in verdict.failing],
        gaps=verdict.gaps if has_status else [],
        reason=reason if verdict.status == Status.NOT_APPLICABLE else None,
    )


def _totals(named: Iterable[tuple[str, Entry]]) -> list[Total]:
    groups = defaultdict(list)
    for name, entry in named:
        groups[name].append(entry.status)
    return [Total(name, len(found), {s: found.count(s) for s in Status}) for name, found in groups.items()]


def build(evidence: Evidence) -> Report:
    """Judge every clause of the index."""
    citing = pieces.by_clause(pieces.code())
    naming = defaultdict(list)
    for trial in evidence.trials:
        for name in trial.clauses:
            naming[name].append(trial)
    judged = [(c, _entry(c, citing.get(c.id, ()), naming.get(c.id, ()))) for c in index.clauses().values()]
    counted = [(clause, entry) for clause, entry in judged if clause.counted]
    return Report(
        package_version=version("etcs-spec"),
        fingerprints=evidence.fingerprints,
        draft=evidence.draft,
        evidence=evidence.sources,
        refused=evidence.refused,
        errors=errors.errors(citing, evidence.trials),
        chapters=_totals((clause.chapter, entry) for clause, entry in counted if clause.document == SRS),
        documents=_totals((clause.document, entry) for clause, entry in counted),
        clauses=[entry for clause, entry in counted if clause.document == SRS],
        other_documents=[entry for clause, entry in counted if clause.document != SRS],
        uncounted=[entry for clause, entry in judged if not clause.counted],
        uncited=errors.uncited(),
    )
