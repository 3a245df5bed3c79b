"""The arguments of a statement, made from its annotations: as symbols, or from a model's values."""

import ast
import inspect
import re
import textwrap
from collections.abc import Callable, Mapping, Sequence
from enum import Enum, Flag
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Protocol, Union, get_args, get_origin, get_type_hints

from msgspec import Struct

from etcs_proofs.symbolic.paths import Refusal
from etcs_proofs.symbolic.terms import BOOL, REAL, unknown
from etcs_proofs.symbolic.values import Number, Truth, any_member

QUANTITIES = ("Metres", "Seconds", "Speed", "Acceleration", "PerMille", "Sense")
"""The aliases of `float` in `etcs_spec.units`, and that of `int` for a way along the track."""


class Source(Protocol):
    """Where values come from. Each has a name, such as `arc.start`."""

    def number(self, name: str, quantity: str | None) -> Any:
        """A finite number, of one of the `QUANTITIES` or of none."""

    def flag(self, name: str) -> Any:
        """A boolean."""

    def one_of(self, name: str, cases: Sequence[Any]) -> Any:
        """One of some cases."""


class Symbols:
    """All values at once."""

    def number(self, name: str, quantity: str | None) -> Number:
        return Number(unknown(REAL, name))

    def flag(self, name: str) -> Truth:
        return Truth(unknown(BOOL, name))

    def one_of(self, name: str, cases: Sequence[Any]) -> Any:
        if all(isinstance(case, Enum) and type(case) is type(cases[0]) for case in cases):
            return any_member(name, *cases)
        return first_flagged(self, name, cases)


def first_flagged(source: Source, name: str, cases: Sequence[Any]) -> Any:
    """The first case whose flag is set, or else the last: how a choice is put to a solver."""
    return next((case for n, case in enumerate(cases[:-1]) if source.flag(f"{name}#{n}")), cases[-1])


class Values:
    """The values of a solver's model. What it leaves open is zero or false."""

    def __init__(self, model: Mapping[str, float | bool]) -> None:
        self._model = model
        self.given: dict[str, tuple[Any, str | None]] = {}
        """Each value that was handed out, with its quantity."""
        self.asked: dict[str, int | None] = {}
        """How many cases each choice had: 0 for a flag, and None for a number."""

    def number(self, name: str, quantity: str | None) -> float:
        self.asked[name] = None
        self.given[name] = float(self._model.get(name, 0.0)), quantity
        return float(self._model.get(name, 0.0))

    def flag(self, name: str) -> bool:
        if "#" not in name:
            self.asked[name] = 0
            self.given[name] = bool(self._model.get(name)), None
        return bool(self._model.get(name))

    def one_of(self, name: str, cases: Sequence[Any]) -> Any:
        case, self.asked[name] = first_flagged(self, name, cases), len(cases)
        if not name.endswith("?") or case is NoneType:
            self.given[name.removesuffix("?")] = None if case is NoneType else case, None
        return case


def quantities(owner: Any) -> dict[str, str]:
    """The quantity that the annotation of a parameter or field names in the source, where it names one."""
    written: dict[str, str] = {}
    try:
        definition = ast.parse(textwrap.dedent(inspect.getsource(owner))).body[0]
    except (OSError, SyntaxError):
        definition = ast.Pass()
    for node in ast.walk(definition):
        if isinstance(node, ast.arg | ast.AnnAssign) and node.annotation is not None:
            name = node.arg if isinstance(node, ast.arg) else ast.unparse(node.target)
            written.setdefault(name, ast.unparse(node.annotation))
    named = {name: set(re.findall(r"\w+", text)) & set(QUANTITIES) for name, text in written.items()}
    return {name: words.pop() for name, words in named.items() if len(words) == 1}


@cache
def _fields(owner: Any) -> dict[str, tuple[Any, str | None]]:
    """The type and the quantity of each parameter or field."""
    hints, named = get_type_hints(owner), quantities(owner)
    names = owner.__struct_fields__ if inspect.isclass(owner) and issubclass(owner, Struct) else None
    fields = {}
    for name in names or inspect.signature(owner).parameters:
        if name not in hints:
            raise Refusal(f"{name}, which has no type annotation")
        fields[name] = hints[name], named.get(name)
    return fields


def _make(name: str, kind: Any, quantity: str | None, source: Source) -> Any:
    origin, parts = get_origin(kind), get_args(kind)
    if kind is float:
        return source.number(name, quantity)
    if kind is bool:
        return source.flag(name)
    if kind is NoneType:
        return None
    if origin is Literal:
        return source.one_of(name, parts)
    if origin in (Union, UnionType):
        return _make(name, source.one_of(f"{name}?", parts), quantity, source)
    if origin is tuple and ... not in parts:
        return tuple(_make(f"{name}[{n}]", part, quantity, source) for n, part in enumerate(parts))
    if inspect.isclass(kind) and issubclass(kind, Enum) and not issubclass(kind, Flag):
        return source.one_of(name, tuple(kind))
    if inspect.isclass(kind) and (issubclass(kind, Struct) or hasattr(kind, "_fields")):
        return kind(**arguments(kind, source, f"{name}."))
    if (sample := getattr(source, "sample", None)) is not None:
        # Only a source that makes test vectors has this. It covers some values, so it can prove nothing.
        return sample(name, kind, quantity, lambda place, part: _make(place, part, quantity, source))
    raise Refusal(f"{name}, which is not a float, bool, enum, Literal, union, fixed tuple or record of these")


def arguments(owner: Callable[..., Any], source: Source, prefix: str = "") -> dict[str, Any]:
    """A value for each parameter of a function, or each field of a record."""
    return {name: _make(prefix + name, *field, source) for name, field in _fields(owner).items()}
