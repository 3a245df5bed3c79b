"""How the EVC skips work whose inputs have not changed.

Every shortcut goes through `Seen` or `Memo`, or else asks `OFF`. Switching them off must change no output.
"""

from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")

OFF = False
"""For tests: every EVC evaluates everything in every cycle."""


class Seen:
    """The inputs with which a piece of work was last done."""

    def __init__(self) -> None:
        self._inputs: object = None

    def changed(self, inputs: object) -> bool:
        """Whether the work is due. If so, it counts as done with these inputs, which are never None."""
        if inputs == self._inputs and not OFF:
            return False
        self._inputs = inputs
        return True

    def note(self, inputs: object) -> None:
        """The work has changed its own inputs to these, and need not be done again for that."""
        self._inputs = inputs

    def forget(self) -> None:
        """Make the work due, whatever its inputs."""
        self._inputs = None


class Memo:
    """The last result of each pure function that is called through it."""

    def __init__(self) -> None:
        self._last: dict[Callable[..., Any], tuple[tuple[object, ...], Any]] = {}

    def __call__(self, function: Callable[..., T], *arguments: object) -> T:
        """`function(*arguments)`: the same object for as long as the arguments are equal."""
        last = self._last.get(function)
        if last is None or last[0] != arguments or OFF:
            last = self._last[function] = arguments, function(*arguments)
        result: T = last[1]
        return result
