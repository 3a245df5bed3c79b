"""The limits of Staff Responsible."""

from msgspec import Struct, structs

from etcs_spec.notation import rule
from etcs_spec.units import Metres, Speed
from etcs_spec.vocabulary import EtcsId


class SrLimits(Struct, frozen=True, kw_only=True):
    """How fast and how far the train may go in Staff Responsible."""

    speed: Speed | None = None
    """None where the national value applies."""
    end: Metres
    groups: tuple[EtcsId, ...] | None = None
    """None where any balise group may be passed."""
    national_from: Metres | None = None
    """Where the national distance counts from. None where the trackside or the driver has given one."""


@rule("4.4.11.1.6.2", "4.4.11.1.6.5", "4.4.11.1.3.1")
def national_limits(front: Metres, distance: Metres, groups: tuple[EtcsId, ...] | None) -> SrLimits:
    """The national speed, and the national distance from the estimated front end."""
    return SrLimits(end=front + distance, groups=groups, national_from=front)


@rule("3.18.2.11")
def with_national_distance(limits: SrLimits, distance: Metres) -> SrLimits:
    """Another national distance counts from the same start."""
    if limits.national_from is None:
        return limits
    return structs.replace(limits, end=limits.national_from + distance)
