"""The JSON Schema of a trace. `python -m etcs_model.scenario.trace.schema` prints it."""

import json

import msgspec

from etcs_model.interfaces.inputs import Inputs
from etcs_model.interfaces.outputs import Outputs
from etcs_model.scenario.trace.changes import Document
from etcs_model.scenario.trace.format import FORMAT, VERSION, End, Header, Step
from etcs_model.train.dynamics import TrueState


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
