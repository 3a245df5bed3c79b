"""The JSON Schemas of the vectors. `python -m etcs_proofs.vectors.schema docs/schemas` writes them."""

import json
import sys
from pathlib import Path

import msgspec

from etcs_proofs.vectors import format as lines
from etcs_proofs.vectors.format import VERSION, Document

_PROTOCOL = (
    lines.Hello,
    lines.Declaration,
    lines.Start,
    lines.Ready,
    lines.Question,
    lines.Answer,
    lines.End,
)


def _schema(title: str, *records: type) -> Document:
    roots, definitions = msgspec.json.schema_components(records)
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"{title}, version {VERSION}",
        "anyOf": list(roots),
        "$defs": dict(sorted(definitions.items())),
    }


def schemas() -> dict[str, Document]:
    """Each schema, by the name of its file."""
    return {
        f"vector-{VERSION}.schema.json": _schema("One line of a suite of test vectors", lines.Vector),
        f"vector-manifest-{VERSION}.schema.json": _schema("The manifest of test vectors", lines.Manifest),
        f"vector-protocol-{VERSION}.schema.json": _schema("One line to or from a program", *_PROTOCOL),
    }


if __name__ == "__main__":
    for name, schema in schemas().items():
        (Path(sys.argv[1]) / name).write_text(json.dumps(schema, indent=1) + "\n", encoding="utf-8")
