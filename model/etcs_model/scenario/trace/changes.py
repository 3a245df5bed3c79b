"""Records as plain JSON documents, and the changes between two of them.

A change is a JSON Merge Patch (RFC 7386). An array at the top of a record holds what happened in one
cycle, so it never carries over to the next.
"""

from collections.abc import Iterator
from typing import Any, TypeAlias

import msgspec

Document: TypeAlias = dict[str, Any]

_encode, _decode = msgspec.json.Encoder().encode, msgspec.json.Decoder().decode


def as_document(record: object) -> Document:
    """A record as it reads back from JSON."""
    document: Document = _decode(_encode(record))
    return document


def lasting(document: Document) -> Document:
    """What of a document still holds in the next cycle."""
    return {key: value for key, value in document.items() if not isinstance(value, list)}


def change(old: Document, new: Document) -> Document:
    """The patch that turns one document into another. A null and an absent key are the same."""
    patch: Document = {key: None for key in old if key not in new and old[key] is not None}
    for key, value in new.items():
        before = old.get(key)
        if value == before:
            continue
        if not isinstance(value, dict):
            patch[key] = value
        elif not isinstance(before, dict):
            patch[key] = change({}, value)
        elif inner := change(before, value):
            patch[key] = inner
    return patch


def changed(old: Document, patch: Document) -> Document:
    """A document with a patch applied."""
    new = dict(old)
    for key, value in patch.items():
        if value is None:
            new.pop(key, None)
        elif isinstance(value, dict):
            before = old.get(key)
            new[key] = changed(before if isinstance(before, dict) else {}, value)
        else:
            new[key] = value
    return new


def differences(one: Any, other: Any, path: str = "") -> Iterator[tuple[str, Any, Any]]:
    """Each place at which two documents differ, with both values."""
    if one == other:
        return
    if isinstance(one, dict) and isinstance(other, dict):
        for key in one | other:
            yield from differences(one.get(key), other.get(key), f"{path}.{key}" if path else key)
    elif isinstance(one, list) and isinstance(other, list) and len(one) == len(other):
        for index, pair in enumerate(zip(one, other, strict=True)):
            yield from differences(pair[0], pair[1], f"{path}[{index}]")
    else:
        yield path, one, other
