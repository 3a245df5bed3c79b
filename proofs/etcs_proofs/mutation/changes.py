"""A change to the live specification, which is always taken back."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple

SPECIFICATION = "etcs_spec."


class Change(NamedTuple):
    """One small change. It holds for the length of `with change.applied():`."""

    module: str
    line: int
    what: str
    """Such as "in margin, `a + b` -> `a - b`"."""
    subject: object
    """The code, table or automaton that is changed."""
    applied: Callable[[], AbstractContextManager[None]]
    kind: str = ""
    """Which sort of change to that subject it is, where the sorts differ much in number."""
    row: str | None = None
    """The ID of the automaton's row."""

    def __str__(self) -> str:
        return f"spec/{self.module.replace('.', '/')}.py:{self.line}: {self.what}"


class Impossible(Exception):
    """The notation or Python does not take this change."""


@contextmanager
def attribute_set(owner: object, name: str, value: object) -> Iterator[None]:
    """Give an attribute another value for a while."""
    before = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, before)


def namespaces() -> list[dict[str, Any]]:
    """Those of the modules that may have imported a name of the specification."""
    return [vars(module) for name, module in list(sys.modules.items()) if name.startswith("etcs_")]
