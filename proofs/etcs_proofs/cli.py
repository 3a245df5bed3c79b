"""`etcs prove`."""

import sys
import time
from collections import Counter
from contextlib import redirect_stdout
from itertools import count

import click

from etcs_model.cli.output import json_option, print_json, progress_bar, say
from etcs_proofs.api import Report, Result, Status, Theorem, check, theorems
from etcs_proofs.prover import TIMEOUT_S
from etcs_proofs.selection import subject_of
from etcs_proofs.solvers import SOLVERS


@click.command()
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option("--list", "listing", is_flag=True, help="List the theorems and findings; prove nothing.")
@click.option("--file", metavar="F.py", help="Run this Python file, and prove its theorems instead of ours.")
@click.option("--smt2", metavar="DIR", help="Also write the obligations to this folder, in SMT-LIB.")
@click.option("--solver", type=click.Choice(list(SOLVERS), case_sensitive=False), default="z3")
@click.option("--mutate", is_flag=True, help="Find changes to the specification that refute each theorem.")
@click.option(
    "--timeout",
    type=float,
    default=TIMEOUT_S,
    show_default=True,
    metavar="SECONDS",
    help="Of processor time, for each theorem.",
)
@json_option
def prove(
    names: tuple[str, ...],
    listing: bool,
    file: str | None,
    smt2: str | None,
    solver: str,
    mutate: bool,
    timeout: float,
    as_json: bool,
) -> None:
    """Prove theorems about the specification that runs.

    NAME is a theorem, a finding or a subject; without one, all are checked. The exit status is 1 unless
    each theorem is proved and each finding is refuted.
    """
    start = time.monotonic()
    # What a user's file prints must not get into the JSON.
    with redirect_stdout(sys.stderr):
        claims = theorems(names, file)
    if listing:
        _list(claims, as_json)
        return
    with progress_bar("Proving", as_json) as bar, redirect_stdout(sys.stderr):
        done = count(1)
        progress = None if bar is None else lambda _: bar(next(done) / len(claims))
        report = check(claims, solver=solver, timeout_s=timeout, mutate=mutate, smt2=smt2, progress=progress)
    if as_json:
        print_json(report)
    else:
        in_full = {claim.name for claim in claims if file is not None or claim.name in names}
        _print_for_people(report, in_full)
        _print_verdict(report, f"{solver}, {time.monotonic() - start:.1f} s")
    if not report.passed:
        sys.exit(1)


def _list(claims: list[Theorem], as_json: bool) -> None:
    groups = {
        "theorems": [claim for claim in claims if not claim.is_finding],
        "findings": [claim for claim in claims if claim.is_finding],
    }
    if as_json:
        print_json(
            {
                kind: [
                    {"name": c.name, "subject": subject_of(c), "clauses": c.clauses, "why": c.why} for c in of
                ]
                for kind, of in groups.items()
            }
        )
        return
    for kind, group in groups.items():
        for subject in dict.fromkeys(map(subject_of, group)):
            say(f"{kind.title()}: {subject}".removesuffix(": "), "bold")
            for claim in group:
                if subject_of(claim) == subject:
                    say(f"  {claim.name}")


def _print_details(result: Result) -> None:
    lines = [result.why] if result.why else []
    if result.clauses:
        lines.append(f"clauses: {', '.join(result.clauses)}")
    lines += [f"assumes: {text}" for text in result.assumptions]
    if result.reason is not None:
        lines.append(f"{result.status}: {result.reason}")
    if result.replayed is not None and result.counterexample is not None:
        outcome = "fails" if result.replayed else "does not fail"
        lines.append(f"counterexample, which {outcome} on the plain functions:")
        width = max(map(len, result.counterexample), default=0)
        for name, value in result.counterexample.items():
            lines.append(
                f"  {name:{width}} = {value:.12g}"
                if isinstance(value, float)
                else f"  {name:{width}} = {value}"
            )
    for line in lines:
        say(f"{'':19}{line}")


def _print_for_people(report: Report, in_full: set[str]) -> None:
    for title, results, expected in (
        ("Theorems", report.theorems, Status.PROVED),
        ("Findings, which are known to be false", report.findings, Status.REFUTED),
    ):
        if results:
            say(title, "bold")
        for result in results:
            fine = result.status == expected
            say(f"{result.status:8}{result.seconds:6.2f} s  {result.name}", "green" if fine else "bold red")
            if not fine or result.name in in_full:
                _print_details(result)
            for change in result.killed_by or ():
                say(f"{'':19}refuted by {change}")
            if fine and result.killed_by == ():
                say(f"{'':19}no change to the specification was found to refute it", "red")


def _print_verdict(report: Report, how: str) -> None:
    parts = [
        f"{title}: {', '.join(f'{n} {status}' for status, n in Counter(r.status for r in results).items())}."
        for title, results in (("Theorems", report.theorems), ("Findings", report.findings))
        if results
    ]
    if any(result.killed_by is not None for result in report.theorems):
        parts.append(f"Refuted by a change: {sum(bool(result.killed_by) for result in report.theorems)}.")
    say("")
    say(f"{' '.join(parts)} ({how})", "green" if report.passed else "bold red")
    if any(result.status == Status.PROVED for result in report.findings):
        say("A finding has lost its counterexample.", "bold red")
