"""Who may send which message, and which packets a telegram or message may and must carry."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from etcs_spec.language.record import Message, Record
from etcs_spec.language.values import special
from etcs_spec.language.versions import OLDER, Language
from etcs_spec.notation import Table, one_of, reading, rule, table
from etcs_spec.vocabulary import Medium

_YES_NO = one_of("yes", "no")
_COMMON = "common"
INFILL_REFERENCE = 136
OUTSIDE_DATA = 44
MARKER_PACKETS = (0, 200)
"""The marker of a virtual balise cover, in system versions 2 and 1."""

FROM_TRAIN = table(
    "8.5.2",
    """
    message  high_priority  invariant  rbc  riu
    129      no             no         yes  no
    130      no             no         yes  no
    132      no             no         yes  no
    136      no             no         yes  yes
    137      no             no         yes  no
    138      no             no         yes  no
    146      no             no         yes  yes
    147      no             no         yes  no
    149      no             no         yes  no
    150      no             no         yes  no
    153      no             no         no   yes
    154      no             yes        yes  yes
    155      no             yes        yes  yes
    156      no             yes        yes  yes
    157      no             no         yes  no
    158      no             no         yes  no
    159      no             no         yes  yes
    """,
    title="Radio messages from the train, and who receives them",
    cell=_YES_NO,
)

FROM_TRACK = table(
    "8.5.3",
    """
    message  high_priority  invariant  rbc  riu
    2        no             no         yes  no
    3        no             no         yes  no
    6        no             no         yes  no
    8        no             no         yes  no
    9        no             no         yes  no
    15       yes            no         yes  no
    16       yes            no         yes  no
    18       no             no         yes  no
    24       no             no         yes  yes
    27       no             no         yes  no
    28       no             no         yes  no
    33       no             no         yes  no
    34       no             no         yes  no
    37       no             no         no   yes
    40       no             no         yes  no
    32       no             yes        yes  yes
    38       no             yes        yes  no
    39       no             yes        yes  yes
    41       no             no         yes  no
    43       no             no         yes  no
    45       no             no         yes  no
    """,
    title="Radio messages from the track, whether they may go at high priority, and who sends them",
    cell=_YES_NO,
)


def _packets(text: str) -> frozenset[int | str]:
    return frozenset(each if each == _COMMON else int(each) for each in text.split(","))


reading(
    "8.7.5",
    problem="The layout of message 9 names packet 80 as its only option, while 8.4.4.4.1 also gives 49.",
    choice="Both are allowed in version 2.",
    why="A shunting profile may need its list of balises, and 8.4.4.4.1 is the clause on optional packets.",
)
OPTIONAL = table(
    ("8.4.4.4.1", "8.4.4.4.1.1"),
    """
    message  sender  packets
    2        rbc     63
    3        rbc     21,27,49,80,common
    9        rbc     49,80
    24       rbc     21,27,common
    24       riu     45,143,254
    28       rbc     3,44,49
    33       rbc     21,27,49,80,common
    37       riu     5,21,27,39,40,41,44,49,51,65,66,68,69,70,71,80,88,138,139
    common   rbc     3,5,39,40,51,41,42,44,45,52,57,58,64,65,66,68,69,70,71,72,76,79,88,131,138,139,140
    """,
    title="Optional packets of messages from the track",
    cell=_packets,
    keys=2,
)

OLDER_OPTIONAL = table(
    ("6.5.1.6.5", "6.5.1.6.6"),
    """
    message  sender  packets
    2        rbc     63
    3        rbc     21,27,49,80,common
    9        rbc     80
    24       rbc     21,27,common
    24       riu     45,254
    28       rbc     49,common
    33       rbc     21,27,80,common
    37       riu     5,21,27,39,41,44,51,65,66,68,70,71,80,138,139,206,207,239
    common   rbc     3,5,39,51,41,42,44,45,57,58,65,66,68,70,71,72,79,131,138,139,140,203,206,207,239
    """,
    title="Optional packets of messages from the track in system version 1",
    cell=_packets,
    keys=2,
)
_PASSED_OVER_IN_VERSION_1 = 76

OPTIONAL_FROM_TRAIN = table(
    ("8.4.4.4.2", "8.4.4.4.3", "8.4.4.4.4"),
    """
    message  receiver  packets
    132      rbc       9
    136      rbc       4,5,44
    136      riu       44
    157      rbc       4,5,44
    159      rbc       3
    159      riu       3
    """,
    title="Optional packets of messages from the train",
    cell=_packets,
    keys=2,
)

REPEATABLE = table(
    (
        "8.4.1.4.1",
        "8.4.1.4.2",
        "8.4.1.4.3",
        "8.4.1.4.5",
        "8.4.1.4.6",
        "8.4.1.4.7",
        "8.4.1.4.8",
        "8.4.1.4.9",
        "6.5.1.6.2",
    ),
    """
    packet  by      identity
    44      any     -
    65      any     NID_TSR
    66      any     NID_TSR
    88      any     NID_LX
    254     balise  -
    145     balise  -
    0       balise  -
    200     balise  -
    6       balise  NID_VBCMK,NID_C
    """,
    title="Packets that a message may hold several of, and what must then differ",
    cell=str,
)


class Breach(NamedTuple):
    """A rule of composition that a well-formed telegram or message breaks."""

    packet: int | None
    """The place of the packet at fault among the packets, or None if it is the message itself."""
    clause: str
    cause: str


def is_from_train(nid_message: int) -> bool:
    """Whether a radio message goes from train to track."""
    return str(nid_message) in FROM_TRAIN.rows


def radio_peers(nid_message: int) -> tuple[Medium, ...]:
    """The kinds of trackside equipment that send or receive a radio message."""
    listing = FROM_TRAIN if is_from_train(nid_message) else FROM_TRACK
    return tuple(peer for peer in (Medium.RBC, Medium.RIU) if listing.cell(str(nid_message), peer) == "yes")


@rule("8.4.4.4")
def optional_packets(nid_message: int, peer: Medium, language: Language) -> frozenset[int]:
    """The packets that may be added to a radio message."""
    listing: Table[frozenset[int | str]] = OLDER_OPTIONAL if language is OLDER else OPTIONAL
    if is_from_train(nid_message):
        listing = OPTIONAL_FROM_TRAIN
    if f"{nid_message}/{peer}" not in listing.rows:
        return frozenset()
    listed = listing.cell(f"{nid_message}/{peer}", "packets")
    if _COMMON in listed:
        listed |= listing.cell(f"{_COMMON}/{peer}", "packets")
        if language is OLDER:
            listed |= {_PASSED_OVER_IN_VERSION_1}
    return frozenset(number for number in listed if isinstance(number, int))


@rule("7.3.3.5")
def directions(packet: Record) -> frozenset[int]:
    """The values of Q_DIR, reverse and nominal, that a packet is valid for."""
    q_dir = packet.get("Q_DIR")
    return frozenset((0, 1) if q_dir is None or special("Q_DIR", q_dir) == "both" else (q_dir,))


def _identity(packet: Record, medium: Medium) -> tuple[int, ...] | None:
    """What no other packet for its direction may share, or None if there may be any number like it."""
    number = packet["NID_PACKET"]
    if str(number) not in REPEATABLE.rows or REPEATABLE.cell(str(number), "by") not in ("any", medium):
        return (number,)
    names = REPEATABLE.cell(str(number), "identity")
    if names == "-" or (number == 65 and special("NID_TSR", packet["NID_TSR"])):
        return None
    return (number, *(packet[name] for name in names.split(",")))


reading(
    "8.4.1.4",
    problem="It forbids a second packet of a type for one direction, and gives the on-board no reaction.",
    choice="Such a telegram or message is inconsistent. What follows packet 136 is counted apart.",
    why="To obey either packet would make behaviour depend on their order, which 8.4.1.3 rules out. "
    "Infill information refers to another place, so it contradicts nothing before it.",
)


_Role: TypeAlias = tuple[int, bool, tuple[int, ...]]
"""A direction, whether it is infill, and an identity: what one packet alone may speak for."""


def _roles(packets: Sequence[Record], medium: Medium) -> Iterator[tuple[int, set[_Role]]]:
    infill: frozenset[int] = frozenset()
    for place, packet in enumerate(packets):
        if packet["NID_PACKET"] == INFILL_REFERENCE:
            infill |= directions(packet)
        if identity := _identity(packet, medium):
            yield place, {(direction, direction in infill, identity) for direction in directions(packet)}


@rule("8.4.1.4")
def repetitions(packets: Sequence[Record], medium: Medium) -> Iterator[Breach]:
    """A type of packet comes once for each direction, but for the listed exceptions."""
    seen: set[_Role] = set()
    for place, roles in _roles(packets, medium):
        if roles & seen:
            number = packets[place]["NID_PACKET"]
            yield Breach(place, "8.4.1.4", f"packet {number} comes twice for one direction")
        seen |= roles


reading(
    "8.4.1.4.4",
    problem="A group's telegrams are one message, so 8.4.1.4 forbids that two of them hold the same packet.",
    choice="The group is inconsistent if the two differ. An exact repetition is accepted, as for packet 136.",
    why="A repetition leaves no doubt about what is meant, and a train is not braked for it.",
)


@rule("8.4.1.4", "8.4.1.4.4")
def contradict(telegrams: Sequence[Message]) -> bool:
    """Whether two telegrams of a group give different packets where the message may hold only one."""
    said: dict[_Role, object] = {}
    for telegram in telegrams:
        for place, roles in _roles(telegram.packets, Medium.BALISE):
            packet = telegram.packets[place]
            content = {**packet.values, "Q_DIR": None}, packet.iterations
            if any(said.setdefault(role, content) != content for role in roles):
                return True
    return False


@rule("8.3.2.5", "7.3.3.10", "8.4.2.3", "6.5.1.6.4")
def telegram_breaches(telegram: Message, medium: Medium, language: Language) -> Iterator[Breach]:
    """A balise or loop sends only the packets meant for it, and a cover marker comes first."""
    for place, packet in enumerate(telegram.packets):
        number = packet["NID_PACKET"]
        if medium not in language.track_packets[number].media:
            yield Breach(
                place, language.track_packets[number].clause, f"no {medium} may send packet {number}"
            )
        elif place and number in MARKER_PACKETS:
            yield Breach(place, "8.4.2.3", f"packet {number} must be the first")
    if len(telegram.packets) > 1:
        yield from repetitions(telegram.packets, medium)


reading(
    "8.4.1.3",
    problem="8.4.1.2 fixes the order of a message's elements, yet the order of packets must not matter.",
    choice="A packet that a message must carry is accepted at any place among its packets.",
    why="The one clause binds the sender and the other the receiver.",
)


@rule("8.3.2.4", "8.4.1.1", "8.4.4.3", "8.4.4.7.1", "8.4.4.7.2")
def message_breaches(message: Message, peer: Medium, language: Language) -> Iterator[Breach]:
    """A radio message carries the packets of its layout, and besides them only its optional ones."""
    number = message.header["NID_MESSAGE"]
    layout = language.messages[number]
    if peer not in radio_peers(number):
        clause = "8.5.2" if is_from_train(number) else "8.5.3"
        yield Breach(None, clause, f"message {number} is not for use with an {peer.upper()}")
    missing = list(layout.packets)
    optional = optional_packets(number, peer, language) if message.packets else frozenset()
    for place, packet in enumerate(message.packets):
        carried = packet["NID_PACKET"]
        if needed := [choice for choice in missing if carried in choice]:
            missing.remove(needed[0])
        elif carried not in optional:
            yield Breach(place, "8.4.4.4", f"packet {carried} is not allowed here in message {number}")
    for choice in missing:
        yield Breach(None, layout.clause, f"message {number} lacks packet {' or '.join(map(str, choice))}")
    if len(message.packets) > 1:
        yield from repetitions(message.packets, peer)
