"""`etcs evc`."""

import sys
from collections.abc import Iterator
from typing import Any

import click

from etcs_model.cli.destinations import check_destinations, jru_option, trace_option
from etcs_model.cli.link_options import link_options, log_to_standard_error, opened_links, stop_signals
from etcs_model.cli.output import json_option, print_json
from etcs_model.cli.run_table import print_run
from etcs_model.links import asn1_module
from etcs_model.scenario import runner
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.monitors import installed_monitors
from etcs_model.scenario.simulation import Simulation
from etcs_model.train.drivers import Driver

_NOBODY = "none"


@click.command()
@click.argument("scenario", required=False)
@link_options
@click.option("--speed", type=float, help="Times as fast as the clock.  [default: 1]")
@click.option("--lockstep", is_flag=True, help="Run each cycle as soon as every link has spoken for it.")
@click.option(
    "--driver",
    type=click.Choice([*(driver.value for driver in Driver), _NOBODY], case_sensitive=False),
    help="As for `etcs run`. With none, only the sensors' lines work the first train's DMI.",
)
@trace_option
@jru_option
@click.option("--asn1", is_flag=True, help="Print the ASN.1 module of the train interface.")
@json_option
def evc(
    scenario: str | None,
    speed: float | None,
    lockstep: bool,
    driver: str | None,
    trace: str | None,
    jru: str | None,
    asn1: bool,
    as_json: bool,
    **links: Any,
) -> None:
    """Run a scenario with an RBC or a train of your own, over TCP.

    SCENARIO is as for `etcs run`, and so are the result and the exit status. Whatever no link gives is
    simulated. Ctrl-C ends the run. HOST is 127.0.0.1 unless given; there is no login.
    """
    if asn1:
        click.echo(asn1_module(), nl=False)
        return
    if scenario is None:
        raise click.UsageError("Missing argument 'SCENARIO'. `etcs run --list` shows the examples.")
    if all(links[name] is None for name in ("rbc", "interlocking", "tiu", "sensors")):
        raise click.UsageError("Give --rbc, --tiu or --sensors. `etcs run` runs a scenario without links.")
    if lockstep and speed is not None:
        raise click.UsageError("In lock-step the links set the pace: leave out --speed.")
    loaded = runner.load(scenario)
    files = [file for path in (trace, jru) if path is not None for file in runner.train_files(loaded, path)]
    check_destinations(None if runner.is_example(scenario) else scenario, files)
    log_to_standard_error()

    def steps(simulation: Simulation) -> Iterator[dict[str, Cycle]]:
        if driver == _NOBODY:
            next(iter(simulation.trains.values())).lever = 0.0
        with opened_links(simulation, **links) as opened:
            yield from opened.cycles(None if lockstep else 1.0 if speed is None else speed, stopped)

    with stop_signals() as stopped:
        summary = runner.run(
            loaded,
            driver=None if driver == _NOBODY else driver,
            monitors=installed_monitors,
            trace=trace,
            jru=jru,
            steps=steps,
        )
    if as_json:
        print_json(summary)
    else:
        print_run(summary, replayed=False)
    if summary.violations:
        sys.exit(1)
