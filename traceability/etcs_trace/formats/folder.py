"""A report in all its formats."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import msgspec

from etcs_model.writing import make_folder, replace_together
from etcs_trace.changes import Change
from etcs_trace.report import Report


def to_json(report: Report, changes: Sequence[Change] | None = None) -> bytes:
    """The report as it stands, with `changes` if it was compared with an earlier one."""
    return msgspec.json.encode(
        msgspec.to_builtins(report) | ({} if changes is None else {"changes": changes})
    )


def write(
    report: Report,
    folder: str | Path,
    texts: Mapping[str, str] | None = None,
    changes: Sequence[Change] | None = None,
) -> list[Path]:
    """Write the HTML, JSON, CSV and ReqIF files. Other files in the folder stay."""
    from etcs_trace.formats import interchange, page, spreadsheet

    texts = texts or {}
    contents = {
        Path(folder, "index.html"): page.to_html(report, texts, changes).encode(),
        Path(folder, "report.json"): to_json(report, changes),
        Path(folder, "report.csv"): spreadsheet.to_csv(report, texts).encode(),
        Path(folder, "report.reqif"): interchange.to_reqif(report, texts).encode(),
    }
    make_folder(folder)
    replace_together(contents)
    return list(contents)
