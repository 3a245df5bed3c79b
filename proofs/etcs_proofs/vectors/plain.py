"""The arguments and results of rules as plain JSON values. What is false or none is left out of a record."""

import inspect
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from msgspec import Struct, structs

from etcs_proofs.vectors.format import Document


@cache
def kinds(owner: Any) -> dict[str, Any]:
    """The type of each parameter of a function, or of each field of a record."""
    hints = get_type_hints(owner)
    names = getattr(owner, "__struct_fields__", None) or inspect.signature(owner).parameters
    return {name: hints[name] for name in names}


def plain_fields(owner: Any, values: Mapping[str, Any]) -> Document:
    """The arguments of a function, or the fields of a record."""
    return {
        name: plain(value)
        for name, value in values.items()
        if value is not None and (value is not False or kinds(owner)[name] is not bool)
    }


def plain(value: Any) -> Any:
    """A value in JSON's terms. Raises `TypeError` for one that has no such form."""
    if isinstance(value, Enum):
        return value.value if isinstance(value, str) else value.name
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if value is None or isinstance(value, int | float | str):
        return value
    if isinstance(value, Struct):
        return plain_fields(type(value), structs.asdict(value))
    if hasattr(value, "_asdict"):
        return plain_fields(type(value), value._asdict())
    if isinstance(value, tuple | list | Iterator):
        return [plain(each) for each in value]
    if isinstance(value, frozenset | set):
        return sorted(map(plain, value), key=str)
    raise TypeError(f"a {type(value).__name__} has no plain form")


def typed_fields(owner: Any, document: Any) -> dict[str, Any]:
    """The reverse of `plain_fields`."""
    if not isinstance(document, dict) or not document.keys() <= kinds(owner).keys():
        raise ValueError(f"{owner.__name__} takes {', '.join(kinds(owner))}")
    return {name: typed(kind, document.get(name)) for name, kind in kinds(owner).items()}


def typed(kind: Any, value: Any) -> Any:
    """The reverse of `plain`. Raises `ValueError` if the value is not of that type."""
    if kind is bool and (value is None or value is True or value is False):
        return bool(value)
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        for part in (NoneType,) if value is None and NoneType in parts else parts:
            with suppress(ValueError):
                return typed(part, value)
    elif origin is Literal or (inspect.isclass(kind) and issubclass(kind, Enum)):
        for case in parts or kind:
            if plain(case) == value:
                return case
    elif origin in (tuple, Sequence, frozenset) and isinstance(value, list):
        fixed = parts if origin is tuple and ... not in parts else parts[:1] * len(value)
        items = (typed(part, each) for part, each in zip(fixed, value, strict=True))
        return frozenset(items) if origin is frozenset else tuple(items)
    elif kind is float and (type(value) in (int, float) or value in ("inf", "-inf")):
        return float(value)
    elif kind in (int, str, NoneType) and type(value) is kind:
        return value
    elif isinstance(value, dict) and (hasattr(kind, "__struct_fields__") or hasattr(kind, "_fields")):
        return kind(**typed_fields(kind, value))
    raise ValueError(f"{value!r} is not a {getattr(kind, '__name__', kind)}")
