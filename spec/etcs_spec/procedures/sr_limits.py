"""The limits of Staff Responsible that the RBC, a loop and the driver set. The last word counts."""

from msgspec import Struct, structs

from etcs_spec.language.record import Record
from etcs_spec.language.values import country_of
from etcs_spec.modes.staff_responsible import SrLimits
from etcs_spec.notation import reading, rule
from etcs_spec.track import quantities
from etcs_spec.units import Metres, Speed
from etcs_spec.vocabulary import EtcsId, etcs_id


@rule("4.4.11.1.6.2", "4.4.11.1.6.6", "4.4.11.1.3.1", "4.4.11.1.6.4")
def authorised_limits(
    before: SrLimits | None, front: Metres, distance: Metres, groups: tuple[EtcsId, ...] | None
) -> SrLimits:
    """The RBC's distance counts from the front end. Its list, or lack of one, replaces the old list."""
    return SrLimits(speed=None if before is None else before.speed, end=front + distance, groups=groups)


@rule("4.4.11.1.6.3", "4.4.11.1.3.1", "4.4.11.1.6.4")
def entered_limits(before: SrLimits, front: Metres, speed: Speed, distance: Metres) -> SrLimits:
    """The driver's speed and distance replace the old ones. The RBC's list of groups stays."""
    return structs.replace(before, speed=speed, end=front + distance, national_from=None)


class LoopDistances(Struct, frozen=True):
    """What a loop says to a train in Staff Responsible: how far it may run from each reference group."""

    main_signal: EtcsId
    by_group: dict[EtcsId, Metres]


reading(
    "4.4.11.1.3.1",
    problem="The LRBG may be none of a loop's reference groups.",
    choice="The loop's distances are then ignored, and the stored one stays.",
    why="A distance from an unknown place could lead past the signal.",
)


@rule("4.4.11.1.3.1")
def loop_distances(packet: Record, country: int) -> LoopDistances:
    """Packet 13 of a loop in this country. A group without a country has that of the group before it."""
    country = country_of(packet, country)
    main_signal, by_group = etcs_id(country, packet["NID_BG"]), {}
    for each, suffix in ((packet, "_2"), *((turn, "") for turn in packet.iteration("Q_NEWCOUNTRY"))):
        country = country_of(each, country, suffix)
        by_group[etcs_id(country, each["NID_BG" + suffix])] = quantities.distance(packet, "D_SR", each)
    return LoopDistances(main_signal, by_group)


@rule("4.4.11.1.3.1", "4.4.11.1.6.4")
def loop_limits(before: SrLimits, lrbg_location: Metres, distance: Metres) -> SrLimits:
    """A loop's distance counts from the LRBG, be that behind the train or, after turning, ahead of it."""
    return structs.replace(before, end=lrbg_location + distance, national_from=None)
