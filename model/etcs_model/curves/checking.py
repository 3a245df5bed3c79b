"""Turns plain values into a `Case`, or says which key is wrong and what it may be."""

import math
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import cache
from numbers import Real
from typing import Any

from msgspec import inspect as types

from etcs_model.curves.case import MAX_ENTRIES, VERSION, Area, Case
from etcs_model.errors import InputError

_STEP_KEYS = ("from_kmh", "from_m")
_SHOWN = 40


@cache
def _case_type() -> types.Type:
    return types.type_info(Case)


def checked(document: object) -> Case:
    """Keys and words may be in any letter case. A null counts as a key that is left out."""
    version = document.get("version") if isinstance(document, Mapping) else None
    if isinstance(version, Real) and version != VERSION:
        raise InputError(f"is {_shown(version)}, but this program reads version {VERSION}", place="version")
    case: Case = _value(document, _case_type(), "")
    return case


def _value(raw: Any, kind: types.Type, place: str) -> Any:
    options = kind.types if isinstance(kind, types.UnionType) else (kind,)
    for option in options:
        match option:
            case types.FloatType() | types.IntType() if isinstance(raw, Real) and not isinstance(raw, bool):
                return _number(raw, option, place)
            case types.StructType() if isinstance(raw, Mapping):
                return _record(raw, option, place)
            case types.VarTupleType() if isinstance(raw, list | tuple | range):
                return _entries(raw, option, place)
            case types.BoolType() if isinstance(raw, bool):
                return raw
            case types.StrType() if isinstance(raw, str):
                return raw
            case types.EnumType() | types.LiteralType() if isinstance(raw, str):
                for word in _words(option):
                    if word.lower() == raw.strip().lower():
                        return word
    wanted = " or ".join(_described(each) for each in options if not isinstance(each, types.NoneType))
    raise InputError(f"is {_shown(raw)}, but must be {wanted}", place=place or "the case")


def _words(kind: types.EnumType | types.LiteralType) -> list[Any]:
    return list(kind.cls if isinstance(kind, types.EnumType) else kind.values)


def _number(raw: Any, kind: types.FloatType | types.IntType, place: str) -> float:
    whole = isinstance(kind, types.IntType)
    lowest = -1e9 if kind.ge is None else kind.ge
    highest = 1e9 if kind.le is None else kind.le
    if not lowest <= raw <= highest or (whole and raw != int(raw)):
        raise InputError(f"is {_shown(raw)}, but must be {_described(kind)}", place=place)
    return int(raw) if whole else float(raw) + 0.0


def _record(raw: Mapping[Any, Any], kind: types.StructType, place: str) -> Any:
    fields = {field.encode_name.lower(): field for field in kind.fields}
    prefix = f"{place}." if place else ""
    values: dict[str, Any] = {}
    for key, value in raw.items():
        field = fields.get(str(key).strip().lower())
        if field is None:
            raise InputError(_unknown(str(key), kind), place=place or None)
        if field.name in values:
            raise InputError("is given twice", place=prefix + field.encode_name)
        if value is not None:
            values[field.name] = _value(value, field.type, prefix + field.encode_name)
    for field in kind.fields:
        if field.required and field.name not in values:
            raise InputError("is missing", place=prefix + field.encode_name)
    record = kind.cls(**values)
    if isinstance(record, Area) and record.to_m < record.from_m:
        cause = f"is {record.to_m:.10g}, but must be at least from_m, {record.from_m:.10g}"
        raise InputError(cause, place=prefix + "to_m")
    return record


def _unknown(key: str, kind: types.StructType) -> str:
    known = {field.encode_name.lower(): field.encode_name for field in kind.fields}
    close = get_close_matches(key[:_SHOWN].lower(), known, n=1, cutoff=0.7)
    advice = f"did you mean {known[close[0]]}?" if close else f"its keys are {', '.join(known.values())}"
    return f"has the unknown key {_shown(key)}; {advice}"


def _entries(raw: Sequence[Any], kind: types.VarTupleType, place: str) -> tuple[Any, ...]:
    fewest, most = kind.min_length or 0, kind.max_length or MAX_ENTRIES
    if not fewest <= len(raw) <= most:
        allowed = f"{most}" if fewest == most else f"{fewest} to {most}"
        raise InputError(f"has {len(raw)} entries, but must have {allowed}", place=place)
    entries = tuple(_value(each, kind.item_type, f"{place}[{index}]") for index, each in enumerate(raw))
    for key in _STEP_KEYS:
        if entries and hasattr(entries[0], key) and not isinstance(entries[0], Area):
            _check_steps([getattr(entry, key) for entry in entries], place, key)
    return entries


def _check_steps(starts: list[float], place: str, key: str) -> None:
    """Steps rise from zero. Only the gradients may leave the first stretch of track undescribed."""
    if starts[0] != 0 and place != "track.gradients":
        raise InputError(f"is {starts[0]:.10g}, but the first step starts at 0", place=f"{place}[0].{key}")
    for index in range(1, len(starts)):
        if starts[index] <= starts[index - 1]:
            cause = f"is {starts[index]:.10g}, but must be above the step before, {starts[index - 1]:.10g}"
            raise InputError(cause, place=f"{place}[{index}].{key}")


def _described(kind: types.Type) -> str:
    match kind:
        case types.FloatType() | types.IntType():
            noun = "a whole number" if isinstance(kind, types.IntType) else "a number"
            return noun if kind.ge is None else f"{noun} from {kind.ge:.10g} to {kind.le:.10g}"
        case types.EnumType() | types.LiteralType():
            return f"one of {', '.join(_words(kind))}"
        case types.BoolType():
            return "true or false"
        case types.StrType():
            return "text"
        case types.VarTupleType():
            return "a list"
    return "a table of keys"


def _shown(raw: object) -> str:
    """A user's value, short and harmless to print."""
    match raw:
        case None:
            return "null"
        case bool():
            return str(raw).lower()
        case int() if abs(raw) >= 10**_SHOWN:
            return "too large"
        case float() if math.isfinite(raw):
            return f"{raw:.12g}"
        case Mapping():
            return "a table of keys"
        case list() | tuple():
            return "a list"
        case str():
            return repr(raw[:_SHOWN])
    return str(raw)[:_SHOWN]
