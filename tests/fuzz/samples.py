"""From a fuzzer's bytes to a file. The first chooses between the rest as it is, and edits to a good file."""

import json
import math
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from fuzz.choices import Choices, edited


@cache
def _scratch():
    return TemporaryDirectory(prefix="etcs-fuzz-")


def saved(name, data):
    path = Path(_scratch().name, name)
    path.write_bytes(data)
    return path


def as_json(document):
    return json.dumps(document).encode()


def as_json_lines(documents):
    return b"".join(as_json(each) + b"\n" for each in documents)


def _toml_value(value):
    if isinstance(value, dict):
        return (
            "{" + ", ".join(f"{json.dumps(key)} = {_toml_value(each)}" for key, each in value.items()) + "}"
        )
    if isinstance(value, list):
        return f"[{', '.join(map(_toml_value, value))}]"
    return repr(value) if isinstance(value, float) and not math.isfinite(value) else json.dumps(value)


def as_toml(document):
    return "".join(f"{json.dumps(key)} = {_toml_value(each)}\n" for key, each in document.items()).encode()


def content_of(data, samples, write):
    if data[:1] == b"\0":
        return data[1:]
    choices = Choices(data[1:])
    return write(edited(choices.one_of(samples), choices, samples))


def seeds_of(samples, write):
    """Each sample as it is, and edits."""
    return lambda noise: [*(b"\0" + write(each) for each in samples()[:3]), *(b"\1" + n[:12] for n in noise)]
