"""The files that a command is asked to write."""

import os
from collections.abc import Iterable
from pathlib import Path

import click

from etcs_model.errors import InputError

trace_option = click.option(
    "--trace", metavar="FILE", help="Write every input and output to a trace (.jsonl) per train."
)
jru_option = click.option(
    "--jru", metavar="FILE", help="Write a juridical recording per train, which `etcs jru` reads."
)


def check_destinations(source: str | None, paths: Iterable[str | None]) -> None:
    """Refuse before the work what would fail, or do harm, after it. `source` is the file that is read."""
    taken = set() if source is None else {os.path.realpath(source)}
    for path in paths:
        if path is None:
            continue
        target = os.path.realpath(path)
        if target in taken:
            raise InputError("is named twice, so one use would overwrite the other", file=path)
        if os.path.isdir(target):
            raise InputError("cannot be written: it is a folder", file=path)
        if not os.path.isdir(Path(target).parent):
            raise InputError("cannot be written: its folder does not exist", file=path)
        taken.add(target)
