"""The lines of a trace, and their JSON Schema. `python -m etcs_model.scenario.trace.format` prints it."""

import json
from collections.abc import Iterator
from typing import Annotated, Any, Final, Literal

import msgspec
from msgspec import Meta, Struct, inspect

from etcs_model.interfaces.inputs import Inputs
from etcs_model.interfaces.outputs import Outputs
from etcs_model.onboard.config import Config
from etcs_model.scenario.trace.changes import Document
from etcs_model.train.dynamics import TrueState

FORMAT: Final = "etcs-trace"
VERSION: Final = 1
MAX_QUIET_CYCLES: Final = 1000
"""A line stands at least this often, so that a short file cannot ask for an endless replay."""
MAX_TIME_MS: Final = 2**53


class Header(Struct, frozen=True, kw_only=True):
    """The first line of a trace."""

    format: Literal["etcs-trace"]
    version: Annotated[int, Meta(ge=1)]
    generator: str = ""
    scenario: str = ""
    cycle_ms: Annotated[int, Meta(ge=1)]
    config: Config
    outputs: tuple[str, ...]


class Step(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """A cycle in which something changed."""

    time_ms: Annotated[int, Meta(ge=0, le=MAX_TIME_MS)]
    inputs: dict[str, Any] = {}
    outputs: dict[str, Any] = {}
    truth: dict[str, Any] = {}


class End(Struct, frozen=True, forbid_unknown_fields=True):
    """The last line of a trace, with the number of step lines before it."""

    end: Annotated[int, Meta(ge=1)]


def output_fields() -> tuple[str, ...]:
    """The dotted path of every field of `Outputs`."""
    return tuple(dict.fromkeys(_fields(inspect.type_info(Outputs), "")))


def _fields(kind: inspect.Type, prefix: str) -> Iterator[str]:
    if isinstance(kind, inspect.StructType):
        if kind.tag_field:
            yield prefix + kind.tag_field
        for field in kind.fields:
            yield prefix + field.encode_name
            yield from _fields(field.type, f"{prefix}{field.encode_name}.")
    elif isinstance(kind, inspect.UnionType):
        for member in kind.types:
            yield from _fields(member, prefix)
    elif isinstance(kind, inspect.CollectionType):
        yield from _fields(kind.item_type, prefix)


def schema() -> Document:
    """The JSON Schema of one line of a trace."""
    lines, definitions = msgspec.json.schema_components((Header, Step, End, Inputs, Outputs, TrueState))
    for key, record in zip(("inputs", "outputs", "truth"), lines[3:], strict=True):
        definitions["Step"]["properties"][key] = _as_change(record, definitions)
    del definitions["InputsChange"]["properties"]["time_ms"]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"One line of an {FORMAT}, version {VERSION}",
        "oneOf": list(lines[:3]),
        "$defs": dict(sorted(definitions.items())),
    }


def _as_change(node: Document, definitions: dict[str, Document]) -> Document:
    """The schema of a merge patch for a record: any key may be absent or null."""
    if "anyOf" in node:
        return {"anyOf": [_as_change(member, definitions) for member in node["anyOf"]]}
    name = node.get("$ref", "").rpartition("/")[2]
    if "properties" not in definitions.get(name, {}):
        return {key: value for key, value in node.items() if key != "default"}
    definitions[f"{name}Change"] = {
        "type": "object",
        "properties": {
            key: _or_null(_as_change(value, definitions))
            for key, value in definitions[name]["properties"].items()
        },
    }
    return {"$ref": f"#/$defs/{name}Change"}


def _or_null(node: Document) -> Document:
    null = {"type": "null"}
    return {"anyOf": [*(member for member in node.get("anyOf", [node]) if member != null), null]}


if __name__ == "__main__":
    print(json.dumps(schema(), indent=1))
