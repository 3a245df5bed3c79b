"""`etcs decode`."""

import os
import re
from collections.abc import Iterator
from itertools import groupby

import click

from etcs_model.cli.language_options import JSON_FORMAT, VERSIONS, kind_option, version_option
from etcs_model.cli.output import json_option, print_json, printable
from etcs_model.codec import Kind
from etcs_model.codec.listing import Entry, Listing, Section
from etcs_model.codec.meanings import meaning
from etcs_model.codec.pasted import MAX_CHARACTERS, Pasted, decode_text
from etcs_model.errors import InputError
from etcs_model.files import STANDARD_INPUT, read_text
from etcs_spec.language.layout import OTHER_BIT, OTHER_DATA
from etcs_spec.language.versions import CURRENT, Language, language_of
from etcs_spec.vocabulary import VERSION_2_0

_FILE_NAME = re.compile(r"[^\n#]{0,255}\.[A-Za-z]\w{0,4}")
_TEXT = "X_TEXT"


@click.command()
@kind_option
@version_option
@click.option("--packet", is_flag=True, help="DATA is packets without a header. Most are recognised anyway.")
@click.argument("data", nargs=-1, required=True)
@json_option
def decode(kind: str, system_version: str | None, packet: bool, data: tuple[str, ...], as_json: bool) -> None:
    """Show the fields of balise telegrams, loop messages or radio messages.

    DATA is the bits as pasted (hex, spaced bytes, a C array, binary or base64), a file of them with one
    telegram to a line and # comments, or - for standard input. The limit is 1 MiB and 5,000 telegrams.

    \b
    Example:
      etcs decode --kind balise A0027FB540B0D05023A0607D0064067FFF
    """
    text = " ".join(data)
    file = None
    if text == STANDARD_INPUT or os.path.exists(text) or _FILE_NAME.fullmatch(text):
        file = "standard input" if text == STANDARD_INPUT else printable(text)
        text = read_text(text, MAX_CHARACTERS)
    try:
        pasted = decode_text(Kind(kind), text, VERSIONS.get(system_version or "", VERSION_2_0), packet=packet)
    except InputError as error:
        raise InputError(error.cause, file=file, place=error.place) from error
    if as_json:
        print_json(_document(pasted))
    else:
        click.echo("\n".join(_tree(pasted)))


def _item(listing: Listing) -> dict[str, object]:
    return {
        "kind": listing.kind,
        "system_version": str(listing.version),
        "line": listing.line,
        "bits": listing.bits,
        "fields": listing.fields,
        "warnings": listing.warnings,
    }


def _document(pasted: Pasted) -> dict[str, object]:
    document: dict[str, object] = {"format": JSON_FORMAT, "shaped_lines": pasted.shaped}
    if len(pasted.listings) == 1:
        return document | _item(pasted.listings[0])
    fields = [field for listing in pasted.listings for field in listing.fields]
    return document | {"fields": fields, "items": [_item(listing) for listing in pasted.listings]}


def _tree(pasted: Pasted) -> Iterator[str]:
    for listing in pasted.listings:
        where = f"Line {listing.line}: " if len(pasted.listings) > 1 else ""
        summary = f"{listing.bits} bits and {len(listing.padding)} of padding"
        yield click.style(f"{where}{listing.kind}, system version {listing.version}, {summary}", bold=True)
        for section in listing.sections:
            yield f"{click.style(section.title, fg='cyan')} ({section.clause})"
            yield from _rows(section, language_of(listing.version) or CURRENT)
        yield from (click.style(f"Warning: {warning}", fg="yellow") for warning in listing.warnings)
        if listing is not pasted.listings[-1]:
            yield ""
    for line in pasted.shaped:
        yield click.style(f"Line {line}: shaped SUBSET-036 data, not decoded", fg="yellow")


def _run_together(name: str, entries: list[Entry]) -> str:
    if name == _TEXT:
        return '"' + printable(bytes(entry.raw for entry in entries).decode("latin-1")) + '"'
    return (" " if name == OTHER_DATA else "").join(
        f"{entry.raw:02X}" if name == OTHER_DATA else str(entry.raw) for entry in entries
    )


def _rows(section: Section, language: Language) -> Iterator[str]:
    q_scale = next((entry.raw for entry in section.entries if entry.name == "Q_SCALE"), 1)
    for name, run in groupby(section.entries, key=lambda entry: entry.name):
        if name in (_TEXT, OTHER_DATA, OTHER_BIT):
            yield f"  {name:<30}{_run_together(name, list(run))}"
            continue
        for entry in run:
            turn = f"{entry.turn}: " if entry.turn else ""
            label = turn.rjust(4 * entry.depth) + name
            words = meaning(language.variables[name], entry.raw, q_scale)
            yield f"  {label:<30}{entry.raw:>10}  {words}".rstrip()
