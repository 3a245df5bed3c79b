"""Whom to call, and how the call stands."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.vocabulary import EtcsId


class RbcContact(Struct, frozen=True):
    """The identity and number of an RBC, or of a radio infill unit."""

    identity: EtcsId | None
    """None where the short number is to find the RBC."""
    number: str | None
    """Decimal digits; None for the short number."""


class ConnectionIndication(StrEnum):
    """What the driver is told of the safe radio connection."""

    NO_CONNECTION = auto()
    CONNECTION_LOST = auto()
    CONNECTION_UP = auto()
