"""Areas with a track condition, and with reduced adhesion."""

from etcs_spec.language.record import Record
from etcs_spec.notation import partial, rule
from etcs_spec.track.description import TrackCondition
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.track.quantities import areas, initial_state_from
from etcs_spec.units import Metres

_FOR_THE_DRIVER = (
    TrackCondition.NON_STOPPING_AREA,
    TrackCondition.TUNNEL_STOPPING_AREA,
    TrackCondition.SOUND_HORN,
)


def gives_areas(packet: Record) -> bool:
    """Whether a track condition is packet 68, rather than one that has a packet of its own."""
    return packet["NID_PACKET"] == 68


@rule(
    partial("3.7.3.1", "e) changes of traction system are not stored"),
    "3.7.3.2",
)
def with_conditions(
    stored: Profile[TrackCondition], packet: Record, origin: Metres, for_the_driver: bool
) -> Profile[TrackCondition]:
    """Packet 68 replaces conditions of every type from its first element, or lifts them beyond a location.

    Those that only concern the driver are accepted and kept apart from the rest (4.8.4, 4.10).
    """
    if (lifted := initial_state_from(packet, origin)) is not None:
        return stored.up_to(lifted)
    kinds = tuple(TrackCondition)
    new = [
        Segment(each.start, each.end, kinds[each.value["M_TRACKCOND"]])
        for each in areas(packet, origin, "D_TRACKCOND", "L_TRACKCOND")
    ]
    return stored.replaced(new[0].start, (s for s in new if (s.value in _FOR_THE_DRIVER) == for_the_driver))


@rule("3.7.3.1")
def with_metal_masses(stored: Profile[None], packet: Record, origin: Metres) -> Profile[None]:
    """Packet 67 replaces the areas with big metal masses from the first of its own."""
    new = [
        Segment(each.start, each.end, None) for each in areas(packet, origin, "D_TRACKCOND", "L_TRACKCOND")
    ]
    return stored.replaced(new[0].start, new)


@rule("3.7.3.1", "3.18.4.6.2.2", "3.18.4.6.3")
def with_adhesion(stored: Profile[bool], packet: Record, origin: Metres) -> Profile[bool]:
    """Packet 71 says whether the rail is slippery in one area, and replaces all from the start of it."""
    (area,) = areas(packet, origin, "D_ADHESION", "L_ADHESION")
    return stored.replaced(area.start, (Segment(area.start, area.end, packet["M_ADHESION"] == 0),))
