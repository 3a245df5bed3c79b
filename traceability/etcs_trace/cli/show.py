"""`etcs show`."""

import textwrap
from collections.abc import Iterator
from typing import Any

import click

from etcs_model.cli.output import json_option, print_json
from etcs_trace import show as lookup
from etcs_trace.index import DOCUMENTS, SRS


def _wrapped(text: str) -> str:
    return textwrap.fill(text, 100, initial_indent="  ", subsequent_indent="    ")


def _lines(shown: dict[str, Any]) -> Iterator[str]:
    for kind, section in lookup.SECTIONS.items():
        for entry in shown[section]:
            yield "\n" + click.style(f"{kind} {entry['name']}", bold=True) + f"  ({entry['place']})"
            if kind not in ("rule", "implementation", "theorem"):
                yield _wrapped(entry["summary"])
            for clause, missing in entry["partial"].items():
                yield click.style(_wrapped(f"{clause} is partial: {missing}"), fg="yellow")
            yield textwrap.indent("\n".join(lookup.body(entry)), "    ")
    for reading in shown["readings"]:
        yield "\n" + click.style(f"reading {reading['clause']}", bold=True) + f"  ({reading['place']})"
        yield from (
            _wrapped(f"{part.capitalize()}: {reading[part]}") for part in ("problem", "choice", "why")
        )


@click.command()
@click.argument("clause")
@json_option
def show(clause: str, as_json: bool) -> None:
    """Show what the specification holds for a clause or section, such as 4.6.2."""
    shown = lookup.show(clause)
    if as_json:
        print_json(shown)
        return
    scope = "" if shown["scope"] == "none" else f", scope {shown['scope']}"
    document = "" if shown["id"].startswith(tuple(DOCUMENTS)) else f"{SRS} "
    click.echo(f"{document}{shown['id']}: {shown['kind']}{scope}")
    click.echo("\n".join(_lines(shown)) or "Nothing in the specification cites it.")
