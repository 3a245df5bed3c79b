"""The limits of Staff Responsible."""

from msgspec import Struct

from etcs_spec.units import Metres, Speed
from etcs_spec.vocabulary import EtcsId


class SrLimits(Struct, frozen=True, kw_only=True):
    """How fast and how far the train may go in Staff Responsible."""

    speed: Speed | None = None
    """None where the national value applies."""
    end: Metres
    groups: tuple[EtcsId, ...] | None = None
    """None where any balise group may be passed."""
