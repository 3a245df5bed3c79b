"""The report as CSV."""

import csv
import io
from collections.abc import Mapping

from etcs_trace.formats.columns import COLUMNS, row
from etcs_trace.report import Report

_BYTE_ORDER_MARK = "\ufeff"


def _inert(cell: str) -> str:
    """A spreadsheet takes a cell that starts with one of these signs for a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def to_csv(report: Report, texts: Mapping[str, str]) -> str:
    """One row for each clause."""
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_ALL)
    writer.writerow(COLUMNS)
    writer.writerows(map(_inert, row(entry, report, texts).values()) for entry in report.entries())
    return _BYTE_ORDER_MARK + file.getvalue()
