"""The values behind a decision. They are gathered only in a cycle that records the decision."""

from collections.abc import Callable
from typing import Any, TypeAlias

Grounds: TypeAlias = dict[str, bool | float | str | None]
"""By name. A unit ends the name; `_at_m` is a location on the EVC's axis. None is left out."""


class _Reader:
    def __init__(self, facts: object) -> None:
        self._facts = facts
        self.read: Grounds = {}

    def __getattr__(self, name: str) -> object:
        value = self.read[name] = getattr(self._facts, name)
        return value


def facts_read(rule: Callable[[Any], object], facts: object) -> Grounds:
    """The fields of a record that a rule looks at on its way to its result."""
    reader = _Reader(facts)
    rule(reader)
    return reader.read
