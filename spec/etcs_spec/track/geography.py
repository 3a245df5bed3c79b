"""The track kilometre at which the train is."""

from msgspec import Struct, structs

from etcs_spec.language.record import Record
from etcs_spec.language.values import country_of
from etcs_spec.notation import reading, rule
from etcs_spec.position.confidence import turned
from etcs_spec.track.quantities import distance, means
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Direction, EtcsId, etcs_id


class Reference(Struct, frozen=True):
    """A track kilometre at some distance beyond a balise group. None ends the calculation."""

    group: EtcsId
    offset: Metres
    counts_nominally: bool
    value: Metres | None


class Post(Struct, frozen=True):
    """A reference whose group has been passed, on the axis."""

    location: Metres
    rising: bool
    value: Metres | None


class Geography(Struct, frozen=True):
    """The references whose groups are still to come, those whose offset is, and the one that applies."""

    announced: tuple[Reference, ...] = ()
    ahead: tuple[Post, ...] = ()
    applicable: Post | None = None


@rule("3.6.6.3", "3.6.6.10")
def with_references(stored: Geography, packet: Record, country: int | None) -> Geography:
    """Packet 79 replaces all but the reference that applies. A country holds until another is named.

    From an unknown LRBG there is none to start with, and a group without a country is left out.
    """
    references = []
    for each in packet.elements("Q_NEWCOUNTRY"):
        country = country_of(each, country)
        if country is None:
            continue
        value = None if means(each, "M_POSITION", "end_of_positions") else float(each["M_POSITION"])
        group, offset = etcs_id(country, each["NID_BG"]), distance(packet, "D_POSOFF", each)
        references.append(Reference(group, offset, bool(each["Q_MPOSITION"]), value))
    return Geography(tuple(references), (), stored.applicable)


@rule("3.6.6.4", "3.6.6.4.2", "3.6.6.7")
def group_found(stored: Geography, group: EtcsId, location: Metres, facing: Direction | None) -> Geography:
    """The references of a group get their places. Those of a group without orientation are ignored."""
    posts = [
        Post(location + each.offset, each.counts_nominally == (facing == Direction.NOMINAL), each.value)
        for each in stored.announced
        if each.group == group and facing is not None
    ]
    ahead = sorted((*stored.ahead, *posts), key=lambda post: post.location)
    return Geography(tuple(r for r in stored.announced if r.group != group), tuple(ahead), stored.applicable)


@rule("3.6.6.5")
def track_metres(post: Post, front: Metres) -> Metres | None:
    """The geographical position of the estimated front end."""
    if post.value is None:
        return None
    return post.value + (front - post.location if post.rising else post.location - front)


reading(
    "3.6.6.4.2",
    problem="It does not say which part of the train must have travelled the offset.",
    choice="The estimated front end.",
    why="That is the position which is shown.",
)


@rule("3.6.6.4.2", "3.6.6.9", "3.6.6.9.1", "A.3.5.1")
def moved_to(stored: Geography, front: Metres) -> Geography:
    """A reference applies until the next does, or it gives no position or a negative one. None returns."""
    while stored.ahead and stored.ahead[0].location <= front:
        stored = Geography(stored.announced, stored.ahead[1:], stored.ahead[0])
    if stored.applicable is not None:
        metres = track_metres(stored.applicable, front)
        if metres is None or metres < 0:
            return structs.replace(stored, applicable=None)
    return stored


@rule("3.6.6.4.3")
def after_turning(stored: Geography, antenna: Metres) -> Geography:
    """A change of orientation leaves only the reference that applies."""
    post = stored.applicable
    return Geography(applicable=post and Post(turned(post.location, antenna), not post.rising, post.value))


@rule("3.6.6.2")
def shown_metres(metres: Metres) -> int:
    """The position is shown to the metre."""
    return round(metres)
