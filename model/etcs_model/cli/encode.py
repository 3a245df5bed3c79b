"""`etcs encode`."""

from typing import Any

import click

from etcs_model.cli.language_options import JSON_FORMAT, VERSIONS, kind_option, version_option
from etcs_model.cli.output import json_option, print_json, printable
from etcs_model.codec import Kind
from etcs_model.codec.fields import Encoded, encode_fields
from etcs_model.codec.pasted import MAX_ITEMS
from etcs_model.errors import InputError
from etcs_model.files import STANDARD_INPUT, parse_json, read_text
from etcs_spec.vocabulary import VERSION_2_0, SystemVersion

MAX_BYTES = 16 * 2**20


@click.command()
@kind_option
@version_option
@click.option("--unchecked", is_flag=True, help="Write spare values and wrong lengths as they are given.")
@click.argument("file")
@json_option
def encode(kind: str, system_version: str | None, unchecked: bool, file: str, as_json: bool) -> None:
    """Turn fields into hex.

    FILE, or - for standard input, is JSON as `etcs decode --json` prints it. L_PACKET and L_MESSAGE are
    computed where they are null or left out. The limit is 16 MiB and 5,000 telegrams.

    \b
    Example:
      {"fields": [["NID_MESSAGE", 155], ["T_TRAIN", 100], ["NID_ENGINE", 7]]}
    """
    name = "standard input" if file == STANDARD_INPUT else printable(file)
    document = parse_json(read_text(file, MAX_BYTES), name)
    results: list[Encoded] = []
    place = None
    try:
        items = _items(document)
        for number, item in enumerate(items, start=1):
            place = f"item {number}" if len(items) > 1 else None
            version = VERSIONS[system_version] if system_version else _version(Kind(kind), item)
            results.append(encode_fields(Kind(kind), _fields(item, kind), version, checked=not unchecked))
    except InputError as error:
        where = ", ".join(filter(None, (place, error.place))) or None
        raise InputError(error.cause, file=name, place=where) from error
    if as_json:
        documents = [result._asdict() for result in results]
        print_json(documents[0] if len(results) == 1 else {"items": documents})
        return
    for result in results:
        click.echo(result.hex)
        for warning in result.warnings:
            click.echo(f"Warning: {warning}", err=True)


def _keyed(item: Any) -> dict[str, Any]:
    """An object with its keys in lower case. A bare list stands for its fields."""
    return (
        {key.strip().lower(): each for key, each in item.items()}
        if isinstance(item, dict)
        else {"fields": item}
    )


def _items(document: Any) -> list[dict[str, Any]]:
    whole = _keyed(document)
    if whole.get("format") not in (None, JSON_FORMAT, str(JSON_FORMAT)):
        raise InputError(f"only format {JSON_FORMAT} is known", place="format")
    if "items" not in whole:
        return [whole]
    if not isinstance(whole["items"], list) or not 0 < len(whole["items"]) <= MAX_ITEMS:
        raise InputError(f"must be a list of 1 to {MAX_ITEMS:,} objects", place="items")
    items = [_keyed(item) for item in whole["items"]]
    lists = [item["fields"] for item in items if isinstance(item.get("fields"), list)]
    if "fields" in whole and whole["fields"] != [field for fields in lists for field in fields]:
        raise InputError('differs from the fields of "items": remove it to encode those', place="fields")
    return items


def _fields(item: dict[str, Any], kind: str) -> list[object]:
    stated = str(item.get("kind", kind)).strip().lower()
    if stated != kind and stated in tuple(Kind):
        raise InputError(f"is {stated}, but --kind is {kind}", place="kind")
    fields = item.get("fields")
    if not isinstance(fields, list):
        raise InputError('must hold "fields", a list such as [["Q_UPDOWN", 1], ...]')
    return fields


def _version(kind: Kind, item: dict[str, Any]) -> SystemVersion:
    """The version that the document states. That of a telegram is in its header, and may be any."""
    stated = str(item.get("system_version") or VERSION_2_0).strip()
    version = VERSIONS.get(stated) or VERSIONS.get(f"{stated}.0")
    if version is None and kind == Kind.RADIO:
        raise InputError(f"must be one of {', '.join(VERSIONS)}", place="system_version")
    return version or VERSION_2_0
