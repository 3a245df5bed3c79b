"""`etcs serve`."""

import asyncio
import signal
from contextlib import suppress
from typing import Any

import click
from click.core import ParameterSource

from etcs_model.cab.diagnostics.saved import SavedTrace, open_trace
from etcs_model.cab.server import LOOPBACK, serving, serving_trace
from etcs_model.cab.session import MAX_SPEED, MIN_SPEED, LiveSession
from etcs_model.cli.destinations import check_destinations, jru_option, trace_option
from etcs_model.cli.link_options import ENDING_SIGNALS, link_options, log_to_standard_error, opened_links
from etcs_model.cli.output import printable
from etcs_model.scenario import runner
from etcs_model.train.drivers import Driver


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
@trace_option
@jru_option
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
    file (.toml) or a recorded line (.json). A trace (.jsonl) is opened in the diagnostic view.
    """
    if not host.strip():
        raise click.BadParameter("must not be empty", param_hint="--host")
    if runner.is_trace(scenario):
        _serve_trace(scenario, host, port)
        return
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
    _fail_on(session.records.internal_errors)


def _fail_on(failures: set[str]) -> None:
    if failures:
        raise click.ClickException(printable(f"the EVC has failed: {'; '.join(sorted(failures))}"))


def _serve_trace(path: str, host: str, port: int) -> None:
    context = click.get_current_context()
    for option in context.command.params:
        given = context.get_parameter_source(option.name or "") is ParameterSource.COMMANDLINE
        if given and option.name not in ("scenario", "host", "port"):
            raise click.UsageError(f"{option.opts[0]} is for a live session, and does not go with a trace")
    trace = open_trace(path)
    with suppress(KeyboardInterrupt):
        asyncio.run(_show_until_stopped(trace, host, port))
    _fail_on(trace.internal_errors)


async def _show_until_stopped(trace: SavedTrace, host: str, port: int) -> None:
    stopped = _stop_event()
    async with serving_trace(trace, host, port) as address:
        click.echo(f"The trace {printable(trace.name)} is at {address} (Ctrl-C stops it)")
        await stopped.wait()


def _stop_event() -> asyncio.Event:
    """Signals are taken between cycles, and a second one does not cut the closing of the files short."""
    stopped = asyncio.Event()
    for name in ENDING_SIGNALS:
        with suppress(AttributeError, NotImplementedError):  # Windows: asyncio cancels this task instead.
            asyncio.get_running_loop().add_signal_handler(getattr(signal, name), stopped.set)
    return stopped


async def _until_stopped(session: LiveSession, host: str, port: int) -> None:
    stopped = _stop_event()
    with session:
        async with serving(session, host, port) as address:
            session.step()
            click.echo(f"The cab of {printable(session.scenario.name)} is at {address} (Ctrl-C stops it)")
            await stopped.wait()
