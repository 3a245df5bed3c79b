"""`etcs vectors`. Each subcommand loads what it needs, so that the adapter starts quickly."""

import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import count

import click

from etcs_model.cli.output import json_option, print_json, progress_bar, say
from etcs_model.errors import InputError
from etcs_model.writing import replacing
from etcs_proofs.vectors import checking, folder
from etcs_proofs.vectors.format import SUITES
from etcs_proofs.vectors.junit import junit

_FAILURES_SHOWN = 20

_suite_option = click.option(
    "--suite",
    "suites",
    multiple=True,
    type=click.Choice(SUITES, case_sensitive=False),
    help="Only this suite. May be repeated.",
)
_id_option = click.option(
    "--id", "ids", multiple=True, metavar="ID", help="Only this vector, or those below it. May be repeated."
)


@click.group()
def vectors() -> None:
    """Test vectors that another implementation can run."""


@contextmanager
def _progress_bar(title: str, as_json: bool) -> Iterator[Callable[[int, int], None] | None]:
    """One that is told how many of how many are done."""
    with progress_bar(title, as_json) as bar:
        yield None if bar is None else lambda done, total: bar(done / max(total, 1))


def _row(name: str, cells: Iterable[object], style: str = "") -> None:
    say(f"{name:12}" + "".join(f"{cell:>12}" for cell in cells), style)


@vectors.command()
@click.argument("path", metavar="DIR")
@click.option("--seed", type=int, default=0, show_default=True, help="The same seed gives the same bytes.")
@_suite_option
@json_option
def generate(path: str, seed: int, suites: tuple[str, ...], as_json: bool) -> None:
    """Make vectors from the specification, and write them into DIR."""
    from etcs_proofs.vectors import generation

    with _progress_bar("Generating", as_json) as progress:
        manifest = generation.generate(path, seed, suites, progress)
    if as_json:
        print_json(manifest)
        return
    for suite, listed in manifest.suites.items():
        _row(suite, [listed.vectors])
    say(f"{sum(listed.vectors for listed in manifest.suites.values())} vectors are in {path}.", "green")


def _shard(text: str) -> tuple[int, int]:
    if (match := re.fullmatch(r"\s*([0-9]{1,9})\s*/\s*([0-9]{1,9})\s*", text)) is None:
        raise InputError("must be i/n, such as 2/4", place="shard")
    return int(match[1]), int(match[2])


def _print_check(report: checking.Report) -> None:
    summary, statuses = report.summary(), ("passed", "failed", "skipped")
    # One fault of the program, such as its greeting, is told once.
    alike = Counter(failure.reason for failure in summary["failures"])
    firsts = {failure.reason: failure for failure in reversed(summary["failures"])}
    for reason in list(alike)[:_FAILURES_SHOWN]:
        failure = firsts[reason]
        say(failure.id + (f", and {alike[reason] - 1} more" if alike[reason] > 1 else ""), "bold red")
        say(f"  {reason}")
        if failure.output is not None:
            for line in failure.background():
                say(f"  {line}")
    if len(alike) > _FAILURES_SHOWN:
        say("There are more failures: --json and --junit list them all.", "bold red")
    _row("suite", statuses, "bold")
    for suite in summary["passed_by_suite"]:
        _row(suite, (summary[f"{status}_by_suite"][suite] for status in statuses))
    totals = ", ".join(f"{summary[status]} {status}" for status in statuses)
    say(f"{report.implementation or 'The program'}: {totals}.", "green" if report.passed else "bold red")
    if summary["passed_in_part"]:
        say(f"Of those passed, {summary['passed_in_part']} also expect outputs that are not declared.")


@vectors.command()
@click.argument("path", metavar="DIR")
@click.option("--command", metavar="CMD", help="The program to check, with its arguments. By default, ours.")
@_suite_option
@click.option(
    "--clause", "clauses", multiple=True, metavar="ID", help="Only this clause or section. May be repeated."
)
@_id_option
@click.option("--shard", default="1/1", metavar="I/N", help="Only every Nth vector, from the Ith.")
@click.option("--jobs", type=int, default=1, show_default=True, help="How many instances run at once.")
@click.option(
    "--timeout",
    type=float,
    default=checking.TIMEOUT_S,
    show_default=True,
    metavar="SECONDS",
    help="For each answer.",
)
@click.option("--junit", "junit_file", metavar="FILE", help="Also write the results as JUnit XML.")
@json_option
def check(
    path: str,
    command: str | None,
    suites: tuple[str, ...],
    clauses: tuple[str, ...],
    ids: tuple[str, ...],
    shard: str,
    jobs: int,
    timeout: float,
    junit_file: str | None,
    as_json: bool,
) -> None:
    """Check a program against the vectors in DIR.

    The exit status is 1 if a vector fails, or if none passes.
    """
    named = [clause.strip().upper() for each in clauses for clause in each.split(",")]
    chosen, done = folder.load(path, suites=suites, clauses=named, ids=ids, shard=_shard(shard)), count(1)
    with ExitStack() as stack:
        # Opened first, so that a bad path does not cost a whole check.
        file = None if junit_file is None else stack.enter_context(replacing(junit_file))
        bar = stack.enter_context(_progress_bar("Checking", as_json))
        report = checking.check(
            chosen,
            command,
            jobs=jobs,
            timeout_s=timeout,
            progress=lambda _: bar and bar(next(done), len(chosen)),
        )
        if file is not None:
            file.write(junit(report))
    if as_json:
        print_json(report.summary())
    else:
        _print_check(report)
    if not report.passed:
        sys.exit(1)


@vectors.command()
def adapter() -> None:
    """Answer the line protocol on standard input and output, with our own EVC."""
    from etcs_proofs.vectors.adapter import serve

    serve(sys.stdin.buffer, sys.stdout.buffer)


@vectors.command()
@click.argument("path", metavar="DIR")
@click.option("--sample", type=int, default=500, show_default=True, help="How many changes to try.")
@click.option("--seed", type=int, default=0, show_default=True, help="Of the sample.")
@click.option(
    "--kind", "kinds", multiple=True, metavar="KIND", help="Only changes of this kind. May be repeated."
)
@click.option(
    "--among",
    multiple=True,
    metavar="SUBJECT",
    help="Only changes to this subject of the suite tables, or below it.",
)
@_suite_option
@_id_option
@json_option
def measure(
    path: str,
    sample: int,
    seed: int,
    kinds: tuple[str, ...],
    among: tuple[str, ...],
    suites: tuple[str, ...],
    ids: tuple[str, ...],
    as_json: bool,
) -> None:
    """Change the specification in small ways, and count the changes that the vectors in DIR notice.

    The kinds are cell, priority, comparison, constant, conjunct and operator.
    """
    from etcs_proofs.vectors import measuring

    chosen = folder.load(path, suites=suites, ids=ids)
    with _progress_bar("Measuring", as_json) as progress:
        summary = measuring.measure(
            chosen, sample, seed, [kind.lower() for kind in kinds], among, progress
        ).summary()
    if as_json:
        print_json(summary)
        return
    for trial in sorted(summary["survivors"], key=lambda trial: (trial.status, trial.change)):
        say(f"{trial.status:12}{trial.change}")
    _row("kind", ("population", "noticed", "equivalent", "missed"), "bold")
    for kind, counts in summary["by_kind"].items():
        _row(kind, counts.values())
    say(f"{summary['noticed']} of {summary['changes']} changes are noticed.", "bold")
