"""The report for people at a terminal."""

from collections.abc import Iterator, Sequence

import click

from etcs_model.cli.output import printable
from etcs_trace.changes import Change
from etcs_trace.index import SRS
from etcs_trace.report import Entry, Report
from etcs_trace.status import BEST_FIRST, Status

_COLOURS = {
    Status.PROVED: "blue",
    Status.TESTED: "green",
    Status.IMPLEMENTED: "cyan",
    Status.PARTIAL: "yellow",
    Status.MISSING: "red",
    Status.NOT_APPLICABLE: "magenta",
}
_LISTED = 10


def _coloured(status: Status) -> str:
    return click.style(status, fg=_COLOURS[status])


def totals(report: Report) -> Iterator[str]:
    """The requirements of each chapter and document, by status."""
    rows = [(f"chapter {total.name}", total) for total in report.chapters]
    rows += [(total.name, total) for total in report.documents]
    width = max(len(name) for name, _ in rows)
    yield "  ".join([" " * width, "total", *map(_coloured, BEST_FIRST)])
    for name, total in rows:
        counts = (f"{total.statuses[status]:>{len(status)}}" for status in BEST_FIRST)
        line = "  ".join([name.ljust(width), f"{total.requirements:>5}", *counts])
        yield click.style(line, bold=True) if name == SRS else line


def listing(entries: Sequence[Entry]) -> Iterator[str]:
    """Each clause that has a status, with its gaps."""
    listed = [(entry, entry.status) for entry in entries if entry.status]
    for entry, status in listed:
        counts = {"tests": entry.tests, "scenarios": entry.scenarios, "theorems": entry.theorems}
        evidence = "".join(f"  {name}: {len(found)}" for name, found in counts.items() if found)
        yield f"{entry.id}  {_coloured(status)}{evidence}"
        if entry.reason:
            yield f"    {entry.reason} (model-labelled)"
        elif status != Status.MISSING:
            yield from (f"    {printable(gap)}" for gap in entry.gaps)
    yield f"Clauses: {len(listed)}"


def differences(changes: Sequence[Change]) -> Iterator[str]:
    """Each change of status, with the losses last."""
    for change in sorted(changes, key=lambda change: change.lost):
        lost = click.style("  lost", bold=True) if change.lost else ""
        yield f"{printable(change.id)}  {_coloured(change.before)} -> {_coloured(change.after)}{lost}"
    losses = sum(change.lost for change in changes)
    yield f"Clauses that gained status: {len(changes) - losses}; that lost it: {losses}"


def _some(label: str, lines: Sequence[str], limit: int | None) -> Iterator[str]:
    yield from (click.style(f"{label}: ", fg="red") + printable(line) for line in lines[:limit])
    if limit is not None and len(lines) > limit:
        yield f"... and {len(lines) - limit} more, which --errors lists"


def account(report: Report, *, every_error: bool) -> Iterator[str]:
    """Which evidence was used, for which code; what was refused; and the errors."""
    code = ", ".join(f"{name} {digest[:8]}" for name, digest in report.fingerprints.items())
    yield f"Evidence for etcs-spec {report.package_version} ({code})"
    for source in report.evidence:
        counts = f"{source.passed} passed, {source.failed} failed, {source.undecided} undecided"
        yield f"  {source.kind}: {counts} ({printable(source.origin)})"
    if report.draft:
        yield click.style(
            "DRAFT: a work list, not evidence. It takes partial runs and older code.", bold=True
        )
    yield from _some("Not used", report.refused, None if every_error else _LISTED)
    yield from _some("Error", report.errors, None if every_error else _LISTED)
