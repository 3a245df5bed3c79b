"""What has changed since an earlier report, and the baseline below which no clause may fall."""

from pathlib import Path

import msgspec
from msgspec import Struct

from etcs_model.errors import InputError
from etcs_model.files import parse_json, read_text
from etcs_model.writing import replacing
from etcs_trace.index import clauses
from etcs_trace.report import Report
from etcs_trace.status import Status

BASELINE = Path("traceability", "baseline.txt")

_FORMAT = "# etcs-spec baseline 1"
_HEADER = f"{_FORMAT}: the status below which no clause may fall. `etcs report --save-baseline` writes it.\n"


class Change(Struct, frozen=True):
    """A clause whose status differs."""

    id: str
    before: Status
    after: Status
    lost: bool


class _Entry(Struct):
    id: str
    status: Status | None


class _Earlier(Struct):
    clauses: list[_Entry]
    other_documents: list[_Entry] = []
    uncounted: list[_Entry] = []


def _from_json(text: str, path: str | Path) -> dict[str, Status]:
    document = parse_json(text, path)
    if isinstance(document, dict) and document.get("version", 1) != 1:
        raise InputError("is not a report of version 1", file=path, place="version")
    try:
        earlier = msgspec.convert(document, _Earlier)
    except msgspec.ValidationError as error:
        raise InputError(f"is not the JSON of a report: {error}", file=path) from error
    entries = (*earlier.clauses, *earlier.other_documents, *earlier.uncounted)
    return {entry.id: entry.status or Status.MISSING for entry in entries}


def _from_baseline(text: str, path: str | Path) -> dict[str, Status]:
    statuses = dict.fromkeys(clauses(), Status.MISSING)
    for number, line in enumerate(text.splitlines(), start=1):
        if line.strip() and not line.startswith("#"):
            clause, _, status = line.strip().partition(" ")
            if status.strip() not in tuple(Status):
                raise InputError("is not a clause and its status", file=path, place=f"line {number}")
            statuses[clause] = Status(status.strip())
    return statuses


def read_statuses(path: str | Path) -> dict[str, Status]:
    """The statuses in the JSON of a report, or in a baseline."""
    text = read_text(path)
    return _from_baseline(text, path) if text.startswith(f"{_FORMAT}:") else _from_json(text, path)


def since(earlier: dict[str, Status], report: Report) -> list[Change]:
    """The changes to the clauses that an earlier report has. One that has left the index is missing."""
    now = {entry.id: entry.status or Status.MISSING for entry in report.entries()}
    return [
        Change(clause, before, after, lost=after.rank < before.rank)
        for clause, before in earlier.items()
        if (after := now.get(clause, Status.MISSING)) != before
    ]


def save_baseline(report: Report, path: str | Path) -> None:
    """Write each status above `missing`. The report must rest on all the evidence that there should be."""
    if report.draft or report.refused:
        cause = "a draft is no baseline" if report.draft else report.refused[0]
        raise InputError(f"is left as it is: {cause}", file=path)
    kept = (entry for entry in report.entries() if entry.status not in (None, Status.MISSING))
    with replacing(path) as file:
        file.write((_HEADER + "".join(f"{entry.id} {entry.status}\n" for entry in kept)).encode())
