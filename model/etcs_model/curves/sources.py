"""Where cases come from: files, standard input, and the examples in the package."""

from pathlib import Path
from typing import Any

from etcs_model.bundled import bundled
from etcs_model.errors import InputError
from etcs_model.files import STANDARD_INPUT, parse_json, parse_toml, read_text

_MAX_BYTES = 4 * 2**20


def examples() -> dict[str, str]:
    """The text of each bundled case, by name."""
    return bundled("etcs_model.curves")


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
    document = parse_json(text, source, finite=False) if is_json else parse_toml(text, source)
    if not isinstance(document, dict):
        raise InputError("must be a table of keys, with train and track among them", file=source)
    return document
