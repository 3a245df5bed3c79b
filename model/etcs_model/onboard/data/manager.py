"""Filters each piece of trackside information, and hands it to its owner or keeps it for later."""

from collections.abc import Iterable

from etcs_model.onboard.trackside_message import Receiver, TracksideMessage


class DataManager:
    """The owner of the transition buffer."""

    def __init__(self, *others: object, receivers: Iterable[Receiver]) -> None:
        pass

    def step(self, messages: tuple[TracksideMessage, ...]) -> None:
        """Evaluate this cycle's messages, in order."""

    def release_buffer(self) -> None:
        """Evaluate what was kept, under the new level."""
