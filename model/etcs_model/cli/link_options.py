"""What the commands with links to other units share."""

import logging
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import click

from etcs_model.links import Links
from etcs_model.scenario.simulation import Simulation

_Command = TypeVar("_Command", bound=Callable[..., Any])
ENDING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")
_ADDRESS = "[HOST:]PORT"
_OPTIONS = (
    click.option("--rbc", metavar=_ADDRESS, help="Call the RBC there, with the EuroRadio primitives."),
    click.option(
        "--interlocking",
        metavar=_ADDRESS,
        help="Give the RBC the time, routes, occupation and commands there.",
    ),
    click.option(
        "--tiu", metavar=_ADDRESS, help="Listen there for the first train's interface unit (ASN.1)."
    ),
    click.option(
        "--sensors", metavar=_ADDRESS, help="Listen there for its odometry, balises and loops (JSON lines)."
    ),
    click.option(
        "--line-balises", is_flag=True, help="With --sensors: also read the scenario's balises and loops."
    ),
)
_TITLES = {"tiu": "The train interface", "sensors": "The sensors' link"}


def link_options(command: _Command) -> _Command:
    """The options that `opened_links` takes."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def opened_links(simulation: Simulation, **options: Any) -> Links:
    """Open the links, and say where they listen."""
    links = Links(simulation, **options)
    for name, address in links.addresses.items():
        click.echo(f"{_TITLES[name]} listens on {address}", err=True)
    return links


def log_to_standard_error() -> None:
    """Have the links say what happens to them."""
    logging.basicConfig(format="%(message)s")
    logging.getLogger("etcs_model").setLevel(logging.INFO)


@contextmanager
def stop_signals() -> Iterator[Callable[[], bool]]:
    """Tells whether Ctrl-C or the like has come, so that it takes effect between two cycles."""
    come: list[int] = []
    numbers = [getattr(signal, name) for name in ENDING_SIGNALS if hasattr(signal, name)]
    before = {number: signal.signal(number, lambda each, _: come.append(each)) for number in numbers}
    try:
        yield lambda: bool(come)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
