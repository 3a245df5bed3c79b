"""The command `etcs`. Each package brings its subcommands, which are loaded on use."""

import io
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

import click

from etcs_model.cli.output import printable
from etcs_model.errors import InputError

_GROUP = "etcs.commands"
_BRIEF = ("decode", "encode")
"""Searching the entry points would be a fifth of the time that these take."""


class _BadInput(click.ClickException):
    exit_code = 2


def _give_up_output() -> None:
    """What cannot be written now would fail again, and noisily, when the process ends."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            sys.stdout.close()


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        from importlib.metadata import entry_points

        return sorted(entry_points(group=_GROUP).names)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _BRIEF:
            brief: click.Command = getattr(import_module(f"etcs_model.cli.{cmd_name}"), cmd_name)
            return brief
        from importlib.metadata import entry_points

        for entry in entry_points(group=_GROUP, name=cmd_name):
            command: click.Command = entry.load()
            return command
        return None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _BadInput("\n".join(map(printable, str(error).split("\n")))) from error
        except BrokenPipeError:
            raise  # click ends quietly.
        except OSError as error:  # Such as a full disk behind standard output.
            _give_up_output()
            raise _BadInput(printable(str(error))) from error

    def main(self, *args: Any, **options: Any) -> Any:
        """What the terminal cannot show is spelled out."""
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        return super().main(*args, **options)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="etcs-spec")
def main() -> None:
    """An executable, proved specification of the ETCS on-board computer (SUBSET-026 v3.3.0).

    A reference and test tool: it is not certified and must not control a train.
    """
