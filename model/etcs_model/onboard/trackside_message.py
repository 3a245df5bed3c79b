"""A consistent message on its way to the data manager, and the modules that take information from it."""

from typing import Protocol

from msgspec import Struct

from etcs_spec.acceptance.information import Info, Information
from etcs_spec.language.record import Message
from etcs_spec.position.confidence import Counters, Sense
from etcs_spec.units import Metres, Seconds
from etcs_spec.vocabulary import Direction, EtcsId, Medium, SystemVersion


class TracksideMessage(Struct, frozen=True, kw_only=True):
    """A message that has passed the checks of 3.16, translated to the layout of system version 2."""

    medium: Medium
    parts: tuple[Message, ...]
    """The telegrams of a group, with one of each duplicated pair; or the one radio or loop message."""
    group: EtcsId | None
    """The group that sent it, or the LRBG that it names. None for an unknown LRBG."""
    direction: Direction | None = None
    """From balises: the direction for which packets must be valid (3.6.3.1.3), None if there is none."""
    crossing: Sense | None = None
    """From balises: the sense in which the group was crossed."""
    location: Metres | None = None
    """From balises: where the group's location reference was found."""
    unlinked_at: Counters | None = None
    """From a group marked as unlinked: the odometer there."""
    sent_at: Seconds
    version: SystemVersion
    sender: EtcsId | None = None


class Receiver(Protocol):
    """The owner of some kinds of information. The data manager calls it with each piece it accepts."""

    @property
    def takes(self) -> tuple[Info, ...]:
        """The kinds that it owns."""

    def receive(self, information: Information) -> None:
        """Act on an accepted piece, or store it."""
