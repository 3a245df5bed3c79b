"""The lines of a trace. `docs/trace-format.md` explains them."""

from collections.abc import Iterator
from typing import Annotated, Any, Final, Literal

from msgspec import Meta, Struct, inspect

from etcs_model.interfaces.outputs import Outputs
from etcs_model.onboard.config import Config

FORMAT: Final = "etcs-trace"
VERSION: Final = 1
MAX_QUIET_CYCLES: Final = 1000
"""A line stands at least this often, so that a short file cannot ask for an endless replay."""
MAX_TIME_MS: Final = 2**53


class Header(Struct, frozen=True, kw_only=True):
    """The first line of a trace."""

    format: Literal["etcs-trace"]
    version: Annotated[int, Meta(ge=1)]
    generator: str = ""
    scenario: str = ""
    cycle_ms: Annotated[int, Meta(ge=1)]
    config: Config
    outputs: tuple[str, ...]


class Step(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """A cycle in which something changed."""

    time_ms: Annotated[int, Meta(ge=0, le=MAX_TIME_MS)]
    inputs: dict[str, Any] = {}
    outputs: dict[str, Any] = {}
    truth: dict[str, Any] = {}


class End(Struct, frozen=True, forbid_unknown_fields=True):
    """The last line of a trace, with the number of step lines before it."""

    end: Annotated[int, Meta(ge=1)]


def output_fields() -> tuple[str, ...]:
    """The dotted path of every field of `Outputs`."""
    return tuple(dict.fromkeys(_fields(inspect.type_info(Outputs), "")))


def _fields(kind: inspect.Type, prefix: str) -> Iterator[str]:
    if isinstance(kind, inspect.StructType):
        if kind.tag_field:
            yield prefix + kind.tag_field
        for field in kind.fields:
            yield prefix + field.encode_name
            yield from _fields(field.type, f"{prefix}{field.encode_name}.")
    elif isinstance(kind, inspect.UnionType):
        for member in kind.types:
            yield from _fields(member, prefix)
    elif isinstance(kind, inspect.CollectionType):
        yield from _fields(kind.item_type, prefix)
