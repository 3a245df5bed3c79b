"""How the calculations of braking let their caller spare them work that it has had done before."""

from collections.abc import Callable
from typing import Protocol, TypeVar

T = TypeVar("T")


class Recall(Protocol):
    """Gives `function(*arguments)`, from memory if it can."""

    def __call__(self, function: Callable[..., T], *arguments: object) -> T: ...


def afresh(function: Callable[..., T], *arguments: object) -> T:
    """The `Recall` that remembers nothing."""
    return function(*arguments)
