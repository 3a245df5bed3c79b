"""Turns the plain values of a user's file into records, or says which key is wrong and what it may be."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import cache
from numbers import Real
from typing import Any, TypeAlias, TypeVar

from msgspec import inspect as types

from etcs_model.errors import InputError

T = TypeVar("T")
Refinement: TypeAlias = Callable[[Any, str], None]
"""Sees each record and each list with its place, and refuses what their types cannot express."""

_SHOWN = 40
_LARGEST = 1e9
_type_info: Callable[[Any], types.Type] = cache(types.type_info)


class UnknownKeyError(InputError):
    """The table at `place` has a key that it may not have."""

    def __init__(self, key: str, known: Iterable[str], place: str) -> None:
        names = list(known)
        advice = suggestion(key, names) or f"; its keys are {', '.join(names)}"
        super().__init__(f"has the unknown key {shown(key)}{advice}", place=place or None)
        self.key = key


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a sentence that names the nearest right spelling, or nothing if none is near."""
    folded = {each.lower(): each for each in known}
    close = get_close_matches(word[:_SHOWN].lower(), folded, n=1, cutoff=0.7)
    return f"; did you mean {folded[close[0]]}?" if close else ""


class Checker:
    """Reads one format. Keys and words may be in any letter case, and a null is a key that is left out.

    `whole` is what errors call the document, and `most_entries` limits each list without a limit of its own.
    A format without a `version` is someone else's: its numbers may be in quotes, and unknown keys are passed
    over unless a record forbids them.
    """

    def __init__(
        self, whole: str, version: int | None, most_entries: int, refine: Refinement | None = None
    ) -> None:
        self._whole, self._version, self._most_entries, self._refine = whole, version, most_entries, refine

    def checked(self, document: object, kind: type[T]) -> T:
        """The document as a record. Its version is judged first, since another has other keys."""
        version = _lookup(document, "version") if isinstance(document, Mapping) else None
        if isinstance(version, Real) and self._version not in (None, version):
            cause = f"is {shown(version)}, but this program reads version {self._version}"
            raise InputError(cause, place="version")
        record: T = self._value(document, _type_info(kind), "")
        return record

    def _value(self, raw: Any, kind: types.Type, place: str) -> Any:
        options = kind.types if isinstance(kind, types.UnionType) else (kind,)
        truth = isinstance(raw, bool)
        for option in options:
            match option:
                case types.FloatType() | types.IntType() if isinstance(raw, Real) and not truth:
                    return _number(raw, option, place)
                case types.FloatType() | types.IntType() if self._version is None and _is_numeral(raw):
                    return _number(float(raw), option, place)
                case types.StructType() if isinstance(raw, Mapping):
                    return self._record(
                        raw, _by_tag(raw, options, place) if option.tag_field else option, place
                    )
                case types.DictType() if isinstance(raw, Mapping):
                    return self._table(raw, option.value_type, place)
                case types.VarTupleType() if isinstance(raw, list | tuple | range):
                    return self._entries(raw, option, place)
                case types.BoolType() if truth:
                    return raw
                case types.StrType() if isinstance(raw, str):
                    return _text(raw, option, place)
                case types.EnumType() | types.LiteralType() if isinstance(raw, str | int | float):
                    for word in _words(option):
                        if str(word).lower() in _spellings(raw):
                            return word
                case types.AnyType():
                    return self._anything(raw, option, place)
        raise _misfit(raw, options, place or self._whole)

    def _record(self, raw: Mapping[Any, Any], kind: types.StructType, place: str) -> Any:
        fields = {field.encode_name.lower(): field for field in kind.fields}
        prefix = f"{place}." if place else ""
        values: dict[str, Any] = {}
        for key, value in raw.items():
            name = str(key).strip().lower()
            if name == kind.tag_field:
                continue
            if (field := fields.get(name)) is None:
                if self._version is None and not kind.forbid_unknown_fields:
                    continue
                raise UnknownKeyError(str(key), (each.encode_name for each in kind.fields), place)
            if field.name in values:
                raise InputError("is given twice", place=prefix + field.encode_name)
            if value is not None:
                values[field.name] = self._value(value, field.type, prefix + field.encode_name)
        for field in kind.fields:
            if field.required and field.name not in values:
                raise InputError("is missing", place=prefix + field.encode_name)
        try:
            return self._refined(kind.cls(**values), place)
        except InputError:
            raise
        except ValueError as error:
            raise InputError(str(error), place=place or self._whole) from error

    def _table(self, raw: Mapping[Any, Any], kind: types.Type, place: str) -> dict[str, Any]:
        if len(raw) > self._most_entries:
            raise InputError(f"has {len(raw)} keys, but may have {self._most_entries}", place=place)
        return {str(key): self._value(each, kind, f"{place}.{key!s:.{_SHOWN}}") for key, each in raw.items()}

    def _entries(self, raw: Sequence[Any], kind: types.VarTupleType, place: str) -> Any:
        fewest, most = kind.min_length or 0, kind.max_length or self._most_entries
        if not fewest <= len(raw) <= most:
            allowed = f"{most}" if fewest == most else f"{fewest} to {most}"
            raise InputError(f"has {len(raw)} entries, but must have {allowed}", place=place)
        entries = (self._value(each, kind.item_type, f"{place}[{index}]") for index, each in enumerate(raw))
        return self._refined(tuple(entries), place)

    def _anything(self, raw: Any, kind: types.AnyType, place: str) -> Any:
        if isinstance(raw, Mapping):
            return self._table(raw, kind, place)
        if isinstance(raw, list | tuple):
            return list(self._entries(raw, types.VarTupleType(kind), place))
        if isinstance(raw, str | int) or (isinstance(raw, float) and math.isfinite(raw)):
            return raw
        raise InputError(f"is {shown(raw)}, but must be a number or text", place=place)

    def _refined(self, value: Any, place: str) -> Any:
        if self._refine:
            self._refine(value, place)
        return value


def _is_numeral(raw: object) -> bool:
    return isinstance(raw, str) and bool(re.fullmatch(r"\s*[-+]?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?\s*", raw))


def _lookup(table: Mapping[Any, Any], key: str) -> Any:
    return next((value for name, value in table.items() if str(name).strip().lower() == key), None)


def _by_tag(raw: Mapping[Any, Any], options: Sequence[types.Type], place: str) -> types.StructType:
    kinds = {str(each.tag): each for each in options if isinstance(each, types.StructType)}
    key = next(iter(kinds.values())).tag_field or ""
    tag, place = _lookup(raw, key), f"{place}.{key}"
    if tag is None:
        raise InputError(f"is missing, and must be one of {', '.join(kinds)}", place=place)
    if isinstance(tag, str) and (kind := kinds.get(tag.strip().lower())):
        return kind
    raise _misfit(tag, (types.LiteralType(tuple(kinds)),), place)


def _words(kind: types.Type) -> list[Any]:
    if isinstance(kind, types.EnumType):
        return list(kind.cls)
    return list(kind.values) if isinstance(kind, types.LiteralType) else []


def _spellings(raw: str | float) -> tuple[str, ...]:
    """A word that looks like a number, such as a level or a system version, may go without quotes."""
    if isinstance(raw, str):
        return (raw.strip().lower(),)
    return (shown(raw), repr(raw)) if isinstance(raw, float) else (shown(raw),)


def _number(raw: Any, kind: types.FloatType | types.IntType, place: str) -> float:
    whole = isinstance(kind, types.IntType)
    above = raw > kind.gt if kind.gt is not None else raw >= (-_LARGEST if kind.ge is None else kind.ge)
    below = raw < kind.lt if kind.lt is not None else raw <= (_LARGEST if kind.le is None else kind.le)
    step = kind.multiple_of or (1 if whole else None)
    if not (above and below) or (step and raw % step):
        raise _misfit(raw, (kind,), place)
    return int(raw) if whole else float(raw) + 0.0


def _text(raw: str, kind: types.StrType, place: str) -> str:
    fits = (kind.min_length or 0) <= len(raw) <= (kind.max_length or len(raw))
    if not fits or (kind.pattern and not re.fullmatch(kind.pattern, raw)):
        raise _misfit(raw, (kind,), place)
    return raw


def _misfit(raw: object, options: Sequence[types.Type], place: str) -> InputError:
    kinds = [each for each in options if not isinstance(each, types.NoneType)]
    words = [str(word) for each in kinds for word in _words(each)]
    near = suggestion(raw, words) if isinstance(raw, str) else ""
    wanted = " or ".join(dict.fromkeys(map(_described, kinds)))
    if _is_numeral(raw) and any(isinstance(each, types.FloatType | types.IntType) for each in kinds):
        near = ", without quotes"
    elif near and len(wanted) > 2 * _SHOWN:
        return InputError(f"is {shown(raw)}, which is unknown{near}", place=place)
    return InputError(f"is {shown(raw)}, but must be {wanted}{near}", place=place)


def _described(kind: types.Type) -> str:
    match kind:
        case types.FloatType() | types.IntType():
            return _described_number(kind)
        case types.EnumType() | types.LiteralType():
            return f"one of {', '.join(dict.fromkeys(map(str, _words(kind))))}"
        case types.BoolType():
            return "true or false"
        case types.StrType(pattern=str(pattern)):
            return f"text of the form {pattern.strip('^$')}"
        case types.StrType(max_length=int(most)):
            return f"text of {kind.min_length or 0} to {most} characters"
        case types.StrType():
            return "text"
        case types.VarTupleType():
            return "a list"
    return "a table of keys"


def _described_number(kind: types.FloatType | types.IntType) -> str:
    noun = "a whole number" if isinstance(kind, types.IntType) else "a number"
    bounds = (("above", kind.gt), ("from", kind.ge), ("to", kind.le), ("and below", kind.lt))
    words = [f"a multiple of {kind.multiple_of:g}" if kind.multiple_of else noun]
    return " ".join(words + [f"{word} {bound:.10g}" for word, bound in bounds if bound is not None])


def shown(raw: object) -> str:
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
