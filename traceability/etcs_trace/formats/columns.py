"""A clause as one row of texts, for the formats that are tables."""

import re
from collections.abc import Mapping

from etcs_trace.index import clauses
from etcs_trace.report import Entry, Report

COLUMNS = (
    "id",
    "document",
    "kind",
    "scope",
    "counted",
    "status",
    "code",
    "tests",
    "scenarios",
    "vectors",
    "theorems",
    "gaps",
    "reason",
    "text",
    "evidence",
)
MAX_LENGTH = 32000
"""A spreadsheet's cell holds little more."""

_CUT = " [cut short]"
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


def stamp(report: Report) -> str:
    """The version and the code that a report is of, and whether it falls short of the full evidence."""
    code = "-".join(digest[:8] for digest in report.fingerprints.values())
    caveat = " (draft)" if report.draft else " (incomplete evidence)" if report.refused else ""
    return f"etcs-spec {report.package_version} {code}{caveat}"


def _plain(text: str) -> str:
    text = _CONTROL.sub(" ", text)
    return text if len(text) <= MAX_LENGTH else text[: MAX_LENGTH - len(_CUT)] + _CUT


def row(entry: Entry, report: Report, texts: Mapping[str, str]) -> dict[str, str]:
    """The cells of a clause, each on one line."""
    clause = clauses()[entry.id]
    lists = (entry.tests, entry.scenarios, entry.vectors, entry.theorems, entry.gaps)
    cells = (
        entry.id,
        clause.document,
        entry.kind,
        entry.scope,
        "yes" if clause.counted else "no",
        entry.status or "",
        "; ".join(f"{code.kind} {code.name} ({code.place})" for code in entry.code),
        *map("; ".join, lists),
        f"{entry.reason} (model-labelled)" if entry.reason else "",
        texts.get(entry.id, ""),
        stamp(report),
    )
    return dict(zip(COLUMNS, map(_plain, cells), strict=True))
