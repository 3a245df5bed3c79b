"""`--list` and `--template`, for each command that has bundled examples."""

from collections.abc import Mapping

import click

from etcs_model.cli.output import print_json
from etcs_model.errors import InputError
from etcs_model.files import parse_toml


def print_list(examples: Mapping[str, str], key: str, as_json: bool) -> None:
    """Each example's name, and the description that it has under a key."""
    described = {name: parse_toml(text, name)[key] for name, text in examples.items()}
    if as_json:
        print_json({"examples": [{"name": name, "description": text} for name, text in described.items()]})
        return
    for name, text in described.items():
        click.echo(f"{name:{max(map(len, described))}}  {text}")


def print_template(examples: Mapping[str, str], name: str, as_json: bool) -> None:
    """An example as it is written, or its keys as JSON."""
    if (text := examples.get(name.lower())) is None:
        raise InputError(f"is none of the bundled examples: {', '.join(examples)}", file=name)
    if as_json:
        print_json(parse_toml(text, name))
    else:
        click.echo(text, nl=False)
