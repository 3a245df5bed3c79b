"""`etcs rbc`."""

import click

from etcs_model.cli.link_options import log_to_standard_error, stop_signals
from etcs_model.links import RbcServer
from etcs_model.scenario import runner


@click.command()
@click.argument("scenario")
@click.option(
    "--port",
    metavar="[HOST:]PORT",
    default="8027",
    show_default=True,
    help="Listen there for the EuroRadio primitives of trains. 0 takes any free port.",
)
@click.option(
    "--interlocking",
    metavar="[HOST:]PORT",
    help="Listen there for a simulation that gives the time, routes, occupation and commands.",
)
@click.option("--speed", type=float, help="Without --interlocking: times as fast as the clock.  [default: 1]")
def rbc(scenario: str, port: str, interlocking: str | None, speed: float | None) -> None:
    """Run the RBCs of a scenario for EVCs that call over TCP, until Ctrl-C.

    SCENARIO is a bundled example such as `level-2`, or a scenario file (.toml). Without --interlocking,
    routes are set by the trains' position reports. HOST is 127.0.0.1 unless given; there is no login.
    """
    if interlocking is not None and speed is not None:
        raise click.UsageError("The interlocking link gives the time: leave out --speed.")
    loaded = runner.load(scenario)
    log_to_standard_error()
    server = RbcServer(loaded, port, interlocking=interlocking, speed=1.0 if speed is None else speed)
    with server, stop_signals() as stopped:
        if server.interlocking_address:
            click.echo(f"The interlocking link listens on {server.interlocking_address}", err=True)
        click.echo(f"EuroRadio listens on {server.address}", err=True)
        server.serve(stopped)
