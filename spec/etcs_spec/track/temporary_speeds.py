"""Temporary speed restrictions: each stands by itself until the trackside revokes it."""

from collections.abc import Iterator

from etcs_spec.language.record import Record
from etcs_spec.language.values import special, speed
from etcs_spec.notation import reading, rule
from etcs_spec.track.description import TemporarySpeed
from etcs_spec.track.mrsp import Restriction, restriction
from etcs_spec.track.profile import Profile, Segment, in_order
from etcs_spec.track.quantities import areas
from etcs_spec.track.speed_profiles import delayed_by_train_length
from etcs_spec.units import Metres


@rule("3.11.5.6")
def is_revocable(nid_tsr: int) -> bool:
    """One identity is kept for the restrictions that cannot be revoked."""
    return special("NID_TSR", nid_tsr) != "non_revocable"


@rule("3.11.5.2", "3.11.5.5", "3.11.5.8")
def revoked(stored: Profile[TemporarySpeed], nid_tsr: int) -> Profile[TemporarySpeed]:
    """The restriction of this identity goes whole, also from under the train. No other is touched."""
    if not is_revocable(nid_tsr):
        return stored
    return Profile(tuple(each for each in stored.segments if each.value.nid_tsr != nid_tsr))


reading(
    "3.11.5.9",
    problem="Each non-revocable restriction is an additional one, so repeating one would fill the store.",
    choice="One that equals a stored one in every value is kept once.",
    why="The speed profile is the same either way, and neither copy could ever be revoked.",
)


@rule("3.11.5.1", "3.11.5.2", "3.11.5.3", "3.11.5.7", "3.11.5.9")
def with_temporary_speed(
    stored: Profile[TemporarySpeed], packet: Record, origin: Metres
) -> Profile[TemporarySpeed]:
    """Packet 65 takes the place of a revocable restriction of its identity, and is added to all others."""
    (area,) = areas(packet, origin, "D_TSR", "L_TSR")
    value = TemporarySpeed(packet["NID_TSR"], speed(packet["V_TSR"]), delayed_by_train_length(packet))
    new = Segment(area.start, area.end, value)
    return in_order((*(each for each in revoked(stored, value.nid_tsr).segments if each != new), new))


@rule("3.11.5.1", "3.11.5.3")
def temporary_restrictions(stored: Profile[TemporarySpeed], train_length: Metres) -> Iterator[Restriction]:
    """They hold for every train."""
    for each in stored.segments:
        value = each.value
        yield restriction(each.start, each.end, value.speed, value.train_length_delay, train_length, True)


@rule("3.11.5.14")
def inhibition_ends(session_terminated: bool, border_crossed: bool) -> bool:
    """The ban on revocable restrictions from balises ends with the session or the area of its RBC."""
    return session_terminated or border_crossed
