"""`etcs serve`."""

import asyncio
import signal
from contextlib import suppress
from typing import Any

import click

from etcs_model.cab.server import LOOPBACK, serving
from etcs_model.cab.session import MAX_SPEED, MIN_SPEED, LiveSession
from etcs_model.cli.destinations import check_destinations
from etcs_model.cli.link_options import link_options, log_to_standard_error, opened_links
from etcs_model.cli.output import printable
from etcs_model.scenario import runner
from etcs_model.train.drivers import Driver

_ENDING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")


@click.command()
@click.argument("scenario", default="demo")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8026, show_default=True, help="0 takes any free port."
)
@click.option(
    "--host",
    default=LOOPBACK,
    show_default=True,
    help="The address to listen on. Whoever can reach it can drive: there is no login.",
)
@click.option(
    "--driver",
    type=click.Choice([driver.value for driver in Driver], case_sensitive=False),
    help="Begin with this automatic driver in every train. Otherwise you drive the first.",
)
@click.option(
    "--speed", type=float, default=1.0, help=f"Times as fast as the clock, {MIN_SPEED:g} to {MAX_SPEED:g}."
)
@click.option("--paused", is_flag=True, help="Begin paused.")
@click.option("--trace", metavar="FILE", help="Write every input and output to a trace (.jsonl) per train.")
@click.option("--jru", metavar="FILE", help="Write a juridical recording per train, which `etcs jru` reads.")
@link_options
def serve(
    scenario: str,
    port: int,
    host: str,
    driver: str | None,
    speed: float,
    paused: bool,
    trace: str | None,
    jru: str | None,
    **links: Any,
) -> None:
    """Drive a train from a cab in the browser, until Ctrl-C.

    SCENARIO is a bundled example (`demo` if it is left out; `etcs run --list` shows them), a scenario
    file (.toml) or a recorded line (.json).
    """
    if not host.strip():
        raise click.BadParameter("must not be empty", param_hint="--host")
    loaded = runner.load(scenario)
    files = [file for path in (trace, jru) if path is not None for file in runner.train_files(loaded, path)]
    check_destinations(None if runner.is_example(scenario) else scenario, files)
    log_to_standard_error()
    session = LiveSession(loaded, driver=driver, speed=speed, trace=trace, jru=jru)
    session.paused = paused
    with opened_links(session.simulation, **links), suppress(KeyboardInterrupt):
        asyncio.run(_until_stopped(session, host, port))
    click.echo(f"Stopped after {max(0, session.simulation.time_ms) / 1000:.1f} simulated seconds.")
    for path in session.records.paths:
        click.echo(f"Wrote {printable(path)}")


async def _until_stopped(session: LiveSession, host: str, port: int) -> None:
    """Signals are taken between cycles, and a second one does not cut the closing of the files short."""
    stopped = asyncio.Event()
    for name in _ENDING_SIGNALS:
        with suppress(AttributeError, NotImplementedError):  # Windows: asyncio cancels this task instead.
            asyncio.get_running_loop().add_signal_handler(getattr(signal, name), stopped.set)
    with session:
        async with serving(session, host, port) as address:
            session.step()
            click.echo(f"The cab of {printable(session.scenario.name)} is at {address} (Ctrl-C stops it)")
            await stopped.wait()
