"""Writing the keys of a scenario as a file that people can read and change."""

import json
from collections.abc import Iterator, Mapping
from typing import Any


def as_toml(keys: Mapping[str, Any]) -> str:
    """Each key on a line, and each entry of a list of tables too. The keys need no quotes."""
    tables = {key: value for key, value in keys.items() if isinstance(value, Mapping)}
    lines = list(_pairs({key: value for key, value in keys.items() if key not in tables}))
    for name, table in tables.items():
        lines += ["", f"[{name}]", *_pairs(table)]
    return "\n".join(lines) + "\n"


def _pairs(table: Mapping[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        if isinstance(value, list) and len(value) > 1:
            yield from (f"{key} = [", *(f"  {_inline(each)}," for each in value), "]")
        else:
            yield f"{key} = {_inline(value)}"


def _inline(value: object) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {_inline(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return json.dumps(value, ensure_ascii=False)
