"""`etcs report`."""

from collections.abc import Iterable
from pathlib import Path

import click

from etcs_model.cli.output import console, json_option, printable
from etcs_model.errors import InputError
from etcs_proofs.statements import Theorem
from etcs_trace import changes
from etcs_trace.evidence.gather import find_checkout, gather
from etcs_trace.formats import folder, terminal
from etcs_trace.report import build
from etcs_trace.selection import Selection
from etcs_trace.srs_text import read_srs


def _with_progress(claims: list[Theorem]) -> Iterable[Theorem]:
    from rich.progress import track

    errors = console(stderr=True)
    return track(claims, "Proving", console=errors, transient=True, disable=not errors.is_terminal)


def _baseline(checkout: Path | None) -> Path:
    if checkout is None:
        raise InputError("the baseline is that of a checkout, and this is none; --diff compares with a file")
    return checkout / changes.BASELINE


@click.command()
@click.option("--out", metavar="DIR", help="Write index.html, report.json, report.csv and report.reqif.")
@json_option
@click.option("--srs", metavar="PDF", multiple=True, help="Your own SRS, as chapters or a folder, for --out.")
@click.option("--section", "sections", multiple=True, help="List these clauses, such as 5.6 or SUBSET-027.")
@click.option(
    "--status", "statuses", multiple=True, help="List the clauses of these, such as missing,partial."
)
@click.option("--errors", "every_error", is_flag=True, help="List every error.")
@click.option("--diff", metavar="FILE", help="Show what has changed since an earlier report's JSON.")
@click.option("--check", is_flag=True, help="Fail on an error, on evidence not used and on a loss of status.")
@click.option("--save-baseline", is_flag=True, help="Write the statuses that --check compares with.")
@click.option("--draft", is_flag=True, help="A work list: take partial runs, and runs on older code, too.")
@click.option("--no-prove", is_flag=True, help="Leave out the theorems that have no evidence at hand.")
def report(
    out: str | None,
    as_json: bool,
    srs: tuple[str, ...],
    sections: tuple[str, ...],
    statuses: tuple[str, ...],
    every_error: bool,
    diff: str | None,
    check: bool,
    save_baseline: bool,
    draft: bool,
    no_prove: bool,
) -> None:
    """Show for each clause where it is specified, what tests it, what is proved and what is missing.

    In a checkout it takes in the evidence of the last run of the whole test suite.
    """
    if draft and (check or save_baseline):
        raise click.UsageError("a draft cannot be checked, or be the baseline")
    if srs and out is None:
        raise click.UsageError("--srs adds the clauses' text to the files of --out, which is not given")
    selection = Selection(sections, statuses)
    checkout = find_checkout()
    target = _baseline(checkout) if save_baseline else None
    compared = _baseline(checkout) if check and diff is None and not save_baseline else diff
    earlier = None if compared is None else changes.read_statuses(compared)
    texts = read_srs(srs)

    whole = build(gather(checkout, prove=not no_prove, draft=draft, progress=_with_progress))
    shown = selection.of(whole)
    changed = None if earlier is None else changes.since(earlier, whole)
    if target is not None:
        changes.save_baseline(whole, target)
    written = [] if out is None else folder.write(shown, out, texts, changed)

    if as_json:
        click.echo(folder.to_json(shown, changed))
    else:
        blocks = [terminal.listing(shown.entries()) if selection else terminal.totals(whole)]
        if changed is not None:
            blocks.append(terminal.differences(changed))
        blocks.append(terminal.account(whole, every_error=every_error or check))
        click.echo("\n\n".join("\n".join(block) for block in blocks))
        for path in written:
            click.echo(f"Wrote {printable(str(path))}")
    if check and (whole.errors or whole.refused or any(change.lost for change in changed or ())):
        raise SystemExit(1)
