"""Laying the balises of each group, and sharing its packets out among them."""

from collections.abc import Sequence
from itertools import pairwise

from etcs_model.codec import Kind, encode
from etcs_model.codec.frame import NUMBER_BITS, USER_BITS
from etcs_model.trackside.checks import require
from etcs_model.trackside.engineering import Engineering, Group
from etcs_model.trackside.packets import bits_of
from etcs_model.trackside.siting import BALISE_PITCH_M, Site
from etcs_spec.language.record import Message, Record, record
from etcs_spec.language.values import m_version
from etcs_spec.language.versions import Language

MAX_BALISES = 8
_ROOM_BITS = USER_BITS - 50 - NUMBER_BITS
"""The user bits of a long telegram, less its header and packet 255."""


def hex_digits(text: str, place: str, fault: str = "must be hexadecimal digits") -> str:
    """Bits as a user has written them, without blanks or 0x."""
    digits = "".join(text.split()).upper().removeprefix("0X")
    require(len(digits) > 1 and not digits.strip("0123456789ABCDEF"), place, fault)
    return digits


def shared_out(
    contents: Sequence[Record], language: Language, lead: Record | None = None
) -> list[list[Record]] | None:
    """The packets of each balise, each list starting with `lead`. None if a packet fits no balise."""
    room = _ROOM_BITS - (bits_of(lead, language) if lead else 0)
    balises: list[list[Record]] = []
    left: list[int] = []
    for content in contents:
        bits = bits_of(content, language)
        if bits > room:
            return None
        index = next((index for index, free in enumerate(left) if bits <= free), len(left))
        if index == len(left):
            balises.append([lead] if lead else [])
            left.append(room)
        balises[index].append(content)
        left[index] -= bits
    return balises


def telegrams(
    plan: Engineering, group: Group, balises: Sequence[Sequence[Record]], counter: int
) -> tuple[str, ...]:
    """The bits of each balise of a group."""
    made = []
    for n_pig in range(group.balises):
        header = record(
            Q_UPDOWN=1,
            M_VERSION=m_version(plan.version),
            Q_MEDIA=0,
            N_PIG=n_pig,
            N_TOTAL=group.balises - 1,
            M_DUP=0,
            M_MCOUNT=counter,
            NID_C=plan.layout.line.nid_c,
            NID_BG=group.nid_bg,
            Q_LINK=group.linked,
        )
        made.append(
            encode(Kind.BALISE, Message(header, tuple(balises[n_pig]) if n_pig < len(balises) else ()))
        )
    return tuple(made)


def laid(site: Site, needed: int) -> Group:
    """The group at a site, with at least so many balises."""
    given = site.given
    bits = tuple(hex_digits(each, f"{site.place}.hex") for each in given.hex) if given else ()
    balises = len(bits) or max(needed, given.balises if given else 2)
    require(balises <= MAX_BALISES, site.place, f"its packets do not fit into {MAX_BALISES} balises")
    at = site.at - BALISE_PITCH_M * (balises - 1) if site.ends_at_signal else site.at
    return Group(
        name=site.name or "",
        nid_bg=site.nid_bg or 0,
        track=site.track,
        at=at,
        balises=balises,
        linked=given is None or (given.linked and not bits),
        repeats=site.repeats,
        is_infill=site.repeats is not None and not site.ends_at_signal,
        packets=tuple(order(at) for order in site.orders),
        hex=bits,
    )


def check_apart(sites: Sequence[Site], groups: Sequence[Group]) -> None:
    """Refuse groups whose balises lie among each other's."""
    ordered = sorted(zip(groups, sites, strict=True), key=lambda pair: (pair[0].track, pair[0].at))
    for (one, first), (other, second) in pairwise(ordered):
        apart = one.track != other.track or other.at >= one.at + BALISE_PITCH_M * one.balises
        place = first.place if first.given or one.is_infill else second.place
        require(apart, place, f"the balise groups {one.name} and {other.name} lie among each other")
