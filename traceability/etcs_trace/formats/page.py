"""The report as one HTML page that needs nothing else."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import jinja2

from etcs_trace import catalogue, index, show
from etcs_trace.changes import Change
from etcs_trace.evidence import pieces
from etcs_trace.formats.columns import stamp
from etcs_trace.report import Report
from etcs_trace.status import BEST_FIRST


def _by_clause(written: Sequence[tuple[str, object]]) -> dict[str, list[object]]:
    found = defaultdict(list)
    for clause, each in written:
        found[clause].append(each)
    return found


def to_html(report: Report, texts: Mapping[str, str], changes: Sequence[Change] | None = None) -> str:
    """Coverage by chapter, then each clause with its code and evidence, then each piece of code."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("etcs_trace.formats"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    entries = report.entries()
    listed = {entry.id for entry in entries}
    items = [item for item in catalogue.items() if listed.intersection(catalogue.cited(item))]
    statements = [
        (clause, (item, pieces.key(item)))
        for item in items
        if item.kind in pieces.STATEMENTS
        for clause in catalogue.cited(item)
    ]
    return environment.get_template("report.html").render(
        report=report,
        stamp=stamp(report),
        entries=entries,
        index=index.clauses(),
        documents=index.DOCUMENTS,
        statuses=BEST_FIRST,
        units=pieces.PARTS,
        texts=texts,
        body=show.body,
        changes=changes,
        code={pieces.key(item): show.describe(item) | {"kind": item.kind} for item in items},
        statements=_by_clause(statements),
        readings=_by_clause([(reading.clause, reading) for reading in catalogue.readings()]),
    )
