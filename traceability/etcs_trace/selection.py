"""Narrowing a report to some sections and statuses."""

from collections.abc import Iterable

from msgspec import structs

from etcs_model.errors import InputError
from etcs_trace.index import within
from etcs_trace.report import Entry, Report
from etcs_trace.show import clause_id
from etcs_trace.status import Status


def _words(typed: Iterable[str]) -> list[str]:
    return [word.strip() for text in typed for word in text.split(",") if word.strip()]


def _status(word: str) -> Status:
    try:
        return Status(word.lower().replace("_", "-"))
    except ValueError:
        raise InputError(f"{word[:40]!r} is not one of {', '.join(Status)}", place="status") from None


class Selection:
    """Sections and statuses as they were typed, each perhaps a list with commas. None given means all."""

    def __init__(self, sections: Iterable[str] = (), statuses: Iterable[str] = ()) -> None:
        self.sections = [clause_id(word) for word in _words(sections)]
        self.statuses = [_status(word) for word in _words(statuses)]

    def __bool__(self) -> bool:
        return bool(self.sections or self.statuses)

    def _narrowed(self, entries: list[Entry]) -> list[Entry]:
        return [
            entry
            for entry in entries
            if not self.statuses or entry.status in self.statuses
            if not self.sections or any(within(entry.id, section) for section in self.sections)
        ]

    def of(self, report: Report) -> Report:
        """The report with these clauses alone. Its totals stay those of the whole."""
        return structs.replace(
            report,
            clauses=self._narrowed(report.clauses),
            other_documents=self._narrowed(report.other_documents),
            uncounted=self._narrowed(report.uncounted),
        )
