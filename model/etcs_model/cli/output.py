"""Printing for programs and for people."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click
import msgspec

if TYPE_CHECKING:
    from rich.console import Console

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
_BAR_STEPS = 200


def print_json(document: object) -> None:
    """Make a document the whole of standard output."""
    click.echo(msgspec.json.encode(document))


def console(*, stderr: bool = False) -> "Console":
    """A console that takes no text for markup."""
    from rich.console import Console

    return Console(markup=False, emoji=False, highlight=False, stderr=stderr)


def printable(text: str) -> str:
    """Users' text with its control characters spelled out, so that it cannot drive the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda match: f"\\x{ord(match[0]):02x}", text)


def say(text: str, style: str = "") -> None:
    """Print a line that may hold users' text, and leave its wrapping to the terminal."""
    console().print(printable(text), style=style, soft_wrap=True)


@contextmanager
def progress_bar(title: str, as_json: bool) -> Iterator[Callable[[float], None] | None]:
    """On standard error, if that is a terminal. It gives a function that takes the share that is done."""
    if as_json or not sys.stderr.isatty():
        yield None
        return
    from rich.progress import Progress

    # Without a thread that refreshes it, since workers may be forks.
    with Progress(console=console(stderr=True), transient=True, auto_refresh=False) as bar:
        task, drawn = bar.add_task(title, total=1), 0
        bar.refresh()

        def show(share: float) -> None:
            nonlocal drawn
            before, drawn = drawn, int(share * _BAR_STEPS)
            bar.update(task, completed=share, refresh=drawn != before)

        yield show
