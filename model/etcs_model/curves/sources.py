"""Where cases come from: files, standard input, and the examples in the package."""

import json
from collections import Counter
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from etcs_model.errors import InputError
from etcs_model.files import STANDARD_INPUT, parse_json, parse_toml, read_text

_MAX_BYTES = 4 * 2**20


@cache
def examples() -> dict[str, str]:
    """The text of each bundled case, by name."""
    found = sorted(files("etcs_model.curves").joinpath("examples").iterdir(), key=lambda file: file.name)
    return {Path(file.name).stem: file.read_text("utf-8") for file in found if file.name.endswith(".toml")}


def is_example(source: str | Path) -> bool:
    """Whether this is the name of a bundled case. `./name` is a file."""
    return isinstance(source, str) and source.lower() in examples()


def load(source: str | Path) -> dict[str, Any]:
    """The keys of a bundled example, or of a JSON or TOML file, unchecked. `-` is standard input."""
    if is_example(source):
        return dict(parse_toml(examples()[str(source).lower()], source))
    suffix = Path(source).suffix.lower()
    try:
        text = read_text(source, _MAX_BYTES)
    except InputError as error:
        if suffix or source == STANDARD_INPUT:
            raise
        cause = f"{error.cause}; the bundled examples are {', '.join(examples())}"
        raise InputError(cause, file=source) from error
    is_json = suffix == ".json" or (suffix != ".toml" and text.lstrip().startswith("{"))
    document = (_json if is_json else parse_toml)(text, source)
    if not isinstance(document, dict):
        raise InputError("must be a table of keys, with train and track among them", file=source)
    return document


def _json(text: str, source: object) -> Any:
    """A NaN is let through, so that it is refused under its key. A repeated key is not."""

    def table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key, count in Counter(key for key, _ in pairs).most_common(1):
            if count > 1:
                raise InputError(f"has the key {key[:40]!r} twice in one table", file=source)
        return dict(pairs)

    try:
        return json.loads(text, object_pairs_hook=table)
    except InputError:
        raise
    except (ValueError, RecursionError):
        return parse_json(text, source)  # Which says where the fault is.
