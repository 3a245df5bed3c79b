"""The gradient profile, and the default gradient for temporary speed restrictions."""

from etcs_spec.language.record import Record
from etcs_spec.notation import rule
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.track.quantities import continuous, means
from etcs_spec.units import Metres, PerMille


@rule("3.11.12.3")
def slope(q_gdir: int, magnitude: int) -> PerMille:
    """Uphill is positive and downhill negative."""
    return float(magnitude if q_gdir else -magnitude)


@rule("3.7.3.1", "3.11.12.1", "3.11.12.2", "3.11.12.4")
def with_gradients(stored: Profile[PerMille], packet: Record, origin: Metres) -> Profile[PerMille]:
    """Packet 21 replaces the stored profile from where it starts. Each value holds up to the next."""
    elements = continuous(packet, origin, "D_GRADIENT")
    return stored.replaced(
        elements[0].start,
        (
            Segment(each.start, each.end, slope(each.value["Q_GDIR"], each.value["G_A"]))
            for each in elements
            if not means(each.value, "G_A", "end_of_profile")
        ),
    )


@rule("3.11.12.5")
def default_gradient(packet: Record) -> PerMille:
    """Packet 141 gives one value, for wherever the profile gives none."""
    return slope(packet["Q_GDIR"], packet["G_TSR"])
