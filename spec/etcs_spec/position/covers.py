"""Virtual balise covers."""

from typing import Final

from msgspec import Struct

from etcs_spec.language.composition import MARKER_PACKETS
from etcs_spec.language.record import Record
from etcs_spec.notation import rule
from etcs_spec.units import Seconds

DAY: Final[Seconds] = 86_400.0


class Cover(Struct, frozen=True):
    """An order to ignore the balises of one country that carry one marker."""

    country: int
    marker: int
    until: Seconds


@rule("3.15.9.1", "3.15.9.4", "3.15.9.5")
def after_cover_order(covers: tuple[Cover, ...], order: Record, now: Seconds) -> tuple[Cover, ...]:
    """Packet 6 removes the cover of its identity, or sets it with a fresh period."""
    country, marker = order["NID_C"], order["NID_VBCMK"]
    others = tuple(cover for cover in covers if (cover.country, cover.marker) != (country, marker))
    return (*others, Cover(country, marker, now + order["T_VBC"] * DAY)) if order["Q_VBCO"] else others


@rule("3.15.9.5")
def remaining(covers: tuple[Cover, ...], country: int) -> tuple[Cover, ...]:
    """The covers that outlast a consistent group of a country are that country's."""
    return tuple(cover for cover in covers if cover.country == country)


@rule("3.15.9.5")
def unexpired(covers: tuple[Cover, ...], now: Seconds) -> tuple[Cover, ...]:
    """The covers whose period still runs."""
    return tuple(cover for cover in covers if now < cover.until)


@rule("3.15.9.3", "4.8.2.3")
def covered(covers: tuple[Cover, ...], header: Record, packets: tuple[Record, ...]) -> bool:
    """Whether a telegram begins with the marker of a stored cover, whatever follows it."""
    if not packets or packets[0]["NID_PACKET"] not in MARKER_PACKETS:
        return False
    identity = (header["NID_C"], packets[0]["NID_VBCMK"])
    return any((cover.country, cover.marker) == identity for cover in covers)
