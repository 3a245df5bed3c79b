"""The limits of Staff Responsible that the RBC and the driver set. The last word counts."""

from msgspec import structs

from etcs_spec.modes.staff_responsible import SrLimits
from etcs_spec.notation import partial, rule
from etcs_spec.units import Metres, Speed
from etcs_spec.vocabulary import EtcsId

_ORIGIN = partial("4.4.11.1.3.1", "c): no distance from a loop")
_LAST_WORD = partial("4.4.11.1.6.4", "no distance from a loop")


@rule("4.4.11.1.6.2", "4.4.11.1.6.6", _ORIGIN, _LAST_WORD)
def authorised_limits(
    before: SrLimits | None, front: Metres, distance: Metres, groups: tuple[EtcsId, ...] | None
) -> SrLimits:
    """The RBC's distance counts from the front end. Its list, or lack of one, replaces the old list."""
    return SrLimits(speed=None if before is None else before.speed, end=front + distance, groups=groups)


@rule("4.4.11.1.6.3", _ORIGIN, _LAST_WORD)
def entered_limits(before: SrLimits, front: Metres, speed: Speed, distance: Metres) -> SrLimits:
    """The driver's speed and distance replace the old ones. The RBC's list of groups stays."""
    return structs.replace(before, speed=speed, end=front + distance, national_from=None)
