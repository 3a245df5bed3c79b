"""The command `etcs`. Each package brings its subcommands, which are loaded on use."""

from importlib.metadata import entry_points
from typing import Any

import click

from etcs_model.errors import InputError

_GROUP = "etcs.commands"


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(entry_points(group=_GROUP).names)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        for entry in entry_points(group=_GROUP, name=cmd_name):
            command: click.Command = entry.load()
            return command
        return None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _BadInput(str(error)) from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="etcs-spec")
def main() -> None:
    """An executable, proved specification of the ETCS on-board computer (SUBSET-026 v3.3.0).

    A reference and test tool: it is not certified and must not control a train.
    """
