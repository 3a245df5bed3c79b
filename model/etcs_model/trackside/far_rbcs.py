"""What a `World` asks of RBCs that run elsewhere."""

from collections.abc import Sequence
from typing import Protocol

from etcs_model.interfaces.euroradio import FromEuroRadio, ToEuroRadio
from etcs_model.trackside.commands import Command
from etcs_spec.trackside.exchange import FromInterlocking, RouteRelease, TrainPosition


class FarRbcs(Protocol):
    """They take the place of the world's own, which then hear nothing."""

    def step(self, time_ms: int, told: list[FromInterlocking]) -> Sequence[RouteRelease | TrainPosition]:
        """Take what the interlocking tells in a cycle, and give what it is told."""

    def exchange(
        self, train: str, sent: tuple[ToEuroRadio, ...], covered: bool
    ) -> tuple[tuple[ToEuroRadio, ...], tuple[FromEuroRadio, ...]]:
        """What of `sent` is left to the world's network, and what has come for the train."""

    def command(self, command: Command) -> bool:
        """Pass on a command about a train or a restriction, and say whether that could be done."""

    def remove(self, train: str) -> None:
        """A train has been taken off the line."""
