"""`etcs soak`."""

import shlex
import sys

import click

from etcs_model.cli.output import json_option, print_json, printable, progress_bar
from etcs_model.soak import running


@click.command()
@click.option("--km", type=float, default=1000, show_default=True, help="How far the trains run in all.")
@click.option("--seed", type=int, default=0, show_default=True, help="Decides every journey.")
@click.option("--jobs", type=int, default=1, show_default=True, help="How many journeys run at a time.")
@click.option(
    "--out",
    metavar="DIR",
    default="soak-failures",
    show_default=True,
    help="Where a journey that fails leaves its scenario and its traces.",
)
@json_option
def soak(km: float, seed: int, jobs: int, out: str, as_json: bool) -> None:
    """Run random lines, traffic, drivers and faults under the safety monitors.

    The exit status is 1 if a monitor fires, trains meet, an exception is raised, or a train on a journey
    without faults is braked or does not arrive.
    """
    with progress_bar("Running", as_json) as progress:
        result = running.soak(km, seed=seed, jobs=jobs, out=out, progress=progress)
    if as_json:
        print_json(result)
    else:
        _print(result)
    if result.failures:
        sys.exit(1)


def _print(result: running.SoakResult) -> None:
    click.echo(f"Seed {result.seed}: {result.km:,.0f} km in {result.cycles:,} cycles")
    click.echo(
        f"Journeys: {result.journeys:,}; trains: {result.trains:,}, of which {result.arrived:,} arrived"
    )
    for title, counts in (("Events", result.events), ("Modes entered", result.modes)):
        listed = ", ".join(f"{name}\N{NO-BREAK SPACE}{count:,}" for name, count in counts.items())
        click.echo(click.wrap_text(f"{title}: {listed}", subsequent_indent="  ").replace("\xa0", " "))
    for failure in result.failures:
        where = f", train {failure.train} at {failure.position_m:,.0f} m" if failure.train else ""
        told = f"Journey {failure.journey}{where}: {failure.monitor}: {failure.detail}"
        click.secho(printable(told), fg="red")
        for path in filter(None, (failure.scenario, failure.trace)):
            click.echo(printable(f"  etcs run {shlex.quote(path)}"))
    if not result.failures:
        click.secho("No failures", fg="green")
