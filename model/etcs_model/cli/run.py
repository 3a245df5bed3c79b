"""`etcs run`."""

import sys

import click

from etcs_model.cli.destinations import check_destinations, jru_option, trace_option
from etcs_model.cli.examples import print_list, print_template
from etcs_model.cli.output import json_option, print_json, progress_bar
from etcs_model.cli.run_table import print_run
from etcs_model.drawing import plot_format
from etcs_model.scenario import runner
from etcs_model.scenario.monitors import installed_monitors
from etcs_model.scenario.plotting import plot
from etcs_model.train.drivers import Driver


@click.command()
@click.argument("scenario", required=False)
@click.option("--list", "list_examples", is_flag=True, help="List the bundled examples.")
@click.option("--template", is_flag=True, help="Print the bundled example SCENARIO, as a start for your own.")
@click.option(
    "--driver",
    type=click.Choice([driver.value for driver in Driver], case_sensitive=False),
    help="For every train: obedient keeps to the permitted speed; reckless always pulls and never brakes.",
)
@click.option(
    "--odometry-error",
    "seed",
    type=int,
    metavar="SEED",
    help="Give the odometry errors of up to 5 m + 5 %, drawn from this seed.",
)
@trace_option
@click.option("--plot", "picture", metavar="FILE", help="Draw the run over distance (.png or .svg).")
@jru_option
@json_option
def run(
    scenario: str | None,
    list_examples: bool,
    template: bool,
    driver: str | None,
    seed: int | None,
    trace: str | None,
    picture: str | None,
    jru: str | None,
    as_json: bool,
) -> None:
    """Drive simulated trains under the supervision of their EVCs.

    SCENARIO is a bundled example such as `demo`, a scenario file (.toml, or `-` for standard input), a
    recorded line (.json), or a trace (.jsonl) to replay. The exit status is 1 if an expectation fails, a
    monitor finds a violation or a replay differs.
    """
    if list_examples:
        print_list(runner.examples(), "description", as_json)
        return
    if scenario is None:
        raise click.UsageError("Missing argument 'SCENARIO'. `etcs run --list` shows the examples.")
    if template:
        print_template(runner.examples(), scenario, as_json)
        return
    replaying = runner.is_trace(scenario)
    if replaying and (driver is not None or seed is not None):
        raise click.UsageError("A trace holds its own driver and odometry: leave out these options.")
    if picture is not None:
        plot_format(picture)
    loaded = None if replaying else runner.load(scenario)
    traces = runner.train_files(loaded, trace) if loaded and trace is not None else (trace,)
    recordings = runner.train_files(loaded, jru) if loaded and jru is not None else (jru,)
    check_destinations(None if runner.is_example(scenario) else scenario, (*traces, *recordings, picture))
    with progress_bar("Running", as_json) as progress:
        if loaded is None:
            summary = runner.replay(
                scenario, monitors=installed_monitors, trace=trace, jru=jru, progress=progress
            )
        else:
            summary = runner.run(
                loaded,
                driver=driver,
                odometry_seed=seed,
                monitors=installed_monitors,
                trace=trace,
                jru=jru,
                progress=progress,
            )
    if picture is not None:
        plot(summary, picture)
    if as_json:
        print_json(summary)
    else:
        print_run(summary, replaying)
    if summary.violations:
        sys.exit(1)
