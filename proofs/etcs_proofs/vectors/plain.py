"""The arguments and results of rules as plain JSON values. What is false or none is left out of a record."""

import inspect
import math
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from enum import Enum
from functools import cache, partial, reduce
from operator import or_
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from msgspec import Struct, structs

from etcs_model.interfaces.inputs import Odometer
from etcs_proofs.vectors.format import Document
from etcs_spec.language.versions import CURRENT, OLDER, Language
from etcs_spec.position.confidence import Counters
from etcs_spec.supervision.recall import Recall

_COLLECTIONS: dict[Any, type] = {
    **dict.fromkeys((tuple, Sequence, Iterable, Collection, Container), tuple),
    **{each: each for each in (list, set, frozenset)},
}


def _filled(kind: Any, variables: Mapping[Any, Any]) -> Any:
    """A type without variables or protocols. A variable that nothing binds is a number."""
    if isinstance(kind, TypeVar):
        return variables.get(kind, float)
    if get_origin(kind) in (Union, UnionType):
        return reduce(or_, (_filled(part, variables) for part in get_args(kind)))
    if free := getattr(kind, "__parameters__", ()):
        return kind[tuple(_filled(each, variables) for each in free)]
    return Odometer if kind is Counters else kind


def is_record(kind: Any) -> bool:
    """Whether a type is a struct or a named tuple."""
    kind = get_origin(kind) or kind
    return hasattr(kind, "__struct_fields__") or hasattr(kind, "_fields")


@cache
def kinds(owner: Any) -> dict[str, Any]:
    """The type of each parameter of a function, or of each field of a record. A `Recall` is left out."""
    bare = get_origin(owner) or owner
    hints = get_type_hints(bare)
    variables = dict(zip(getattr(bare, "__parameters__", ()), get_args(owner), strict=False))
    names = getattr(bare, "__struct_fields__", None) or inspect.signature(bare).parameters
    if "self" in names:
        hints["self"] = bare.__globals__[bare.__qualname__.partition(".")[0]]
    return {name: _filled(hints[name], variables) for name in names if hints[name] is not Recall}


def cases(kind: Any) -> tuple[Any, ...]:
    """The values of a type that has few, or else nothing."""
    if get_origin(kind) is Literal:
        return get_args(kind)
    if kind is Language:
        return CURRENT, OLDER
    return tuple(kind) if inspect.isclass(kind) and issubclass(kind, Enum) else ()


def collection(kind: Any) -> type | None:
    """What holds the items of a type that has any number of them."""
    is_fixed = get_origin(kind) is tuple and ... not in get_args(kind)
    return None if is_fixed else _COLLECTIONS.get(get_origin(kind))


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
    if isinstance(value, float) and not math.isnan(value):
        return float(value) if math.isfinite(value) else str(float(value))
    if value is None or isinstance(value, int | str):
        return value
    if isinstance(value, Language):
        return value.x
    if isinstance(value, Struct):
        return plain_fields(type(value), structs.asdict(value))
    if hasattr(value, "_asdict"):
        return plain_fields(type(value), value._asdict())
    if isinstance(value, tuple | list | Iterator):
        return [plain(each) for each in value]
    if isinstance(value, frozenset | set):
        return sorted(map(plain, value), key=str)
    if isinstance(value, dict):
        return dict(sorted((str(plain(key)), plain(each)) for key, each in value.items()))
    raise TypeError(f"{type(value).__name__} has no plain form")


def typed_fields(owner: Any, document: Any) -> dict[str, Any]:
    """The reverse of `plain_fields`."""
    if not isinstance(document, dict) or not document.keys() <= kinds(owner).keys():
        raise ValueError(f"{owner.__name__} takes {', '.join(kinds(owner))}")
    return {name: _reader(kind)(document.get(name)) for name, kind in kinds(owner).items()}


def typed(kind: Any, value: Any) -> Any:
    """The reverse of `plain`. Raises `ValueError` if the value is not of that type."""
    return _reader(kind)(value)


def _wrong(kind: Any, value: Any) -> Any:
    raise ValueError(f"{value!r} is not a {getattr(kind, '__name__', kind)}")


def _either(kind: Any, parts: Sequence[Any], value: Any) -> Any:
    if value is None and NoneType in parts:
        return None
    for part in parts:
        with suppress(ValueError):
            return typed(part, value)
    return _wrong(kind, value)


@cache
def _reader(kind: Any) -> Callable[[Any], Any]:
    origin, parts, wrong = get_origin(kind), get_args(kind), partial(_wrong, kind)
    if kind is bool:
        return lambda value: bool(value) if value is None or type(value) is bool else wrong(value)
    if kind is float:
        return lambda v: float(v) if type(v) in (int, float) or v in ("inf", "-inf") else wrong(v)
    if origin in (Union, UnionType):
        return partial(_either, kind, parts)
    if known := {plain(case): case for case in cases(kind)}:
        return lambda value: known[value] if isinstance(value, int | str) and value in known else wrong(value)
    if holder := collection(kind):
        return lambda value: holder(map(_reader(parts[0]), value)) if type(value) is list else wrong(value)
    if origin is tuple:
        return lambda v: tuple(map(typed, parts, v)) if type(v) is list and len(v) == len(parts) else wrong(v)
    if origin in (dict, Mapping):
        return lambda v: (
            {typed(parts[0], key): typed(parts[1], v[key]) for key in v} if type(v) is dict else wrong(v)
        )
    if is_record(kind):
        return lambda value: (origin or kind)(**typed_fields(kind, value))
    return lambda value: value if type(value) is kind else wrong(value)
