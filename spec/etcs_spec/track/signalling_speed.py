"""The speed that a level 1 signal allows, and its order to trip."""

from etcs_spec.language.record import Record
from etcs_spec.language.values import speed
from etcs_spec.notation import rule
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.track.quantities import means
from etcs_spec.units import UNLIMITED, Metres, Speed


def shows_danger(packet: Record) -> bool:
    """Whether an MA comes from a level 1 signal at danger."""
    return "V_MAIN" in packet.values and means(packet, "V_MAIN", "trip_order")


@rule("3.11.6.4", "3.11.6.5")
def is_trip_order(packet: Record, infill: bool) -> bool:
    """Zero orders a trip at the signal itself, but not where it is sent ahead as infill."""
    return shows_danger(packet) and not infill


@rule("3.8.5.1", "3.11.6.1", "3.11.6.2", "3.11.6.3", "3.11.6.4", "3.11.6.5")
def with_signalling_speed(
    stored: Profile[Speed], packet: Record, infill_from: Metres | None
) -> Profile[Speed]:
    """A new speed holds at once, or as infill from the next main signal, and has no end. Zero is no speed."""
    if shows_danger(packet):
        return stored
    start = -UNLIMITED if infill_from is None else infill_from
    return stored.replaced(start, (Segment(start, UNLIMITED, speed(packet["V_MAIN"])),))


@rule("3.11.6.3.1")
def ends_signalling_speed(authority_packet: Record) -> bool:
    """After level 1 the speed stays until an MA of level 2 or 3, which has none, is accepted."""
    return "V_MAIN" not in authority_packet.values
