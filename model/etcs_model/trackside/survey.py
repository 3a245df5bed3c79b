"""What the simulation must know of a recorded line, read from its bits without an EVC.

Bits that cannot be decoded tell nothing here. They still reach the EVC as they are.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from msgspec import Struct

from etcs_model.codec import Kind, Malformed, decode
from etcs_model.interfaces.driver import EnterRbcContact
from etcs_model.trackside.recording import Placed
from etcs_model.trackside.terrain import Terrain
from etcs_spec.language.composition import INFILL_REFERENCE
from etcs_spec.language.message_numbers import FromTrack
from etcs_spec.language.record import Message, Record
from etcs_spec.language.values import country_of, scale, signed, system_version
from etcs_spec.language.versions import language_of
from etcs_spec.units import Metres, PerMille
from etcs_spec.vocabulary import VERSION_2_0, EtcsId, SystemVersion, etcs_id, split_id

_LINKING, _GRADIENT, _LEVEL_ORDER, _SESSION, _CONDITIONAL_LEVEL_ORDER = 5, 21, 41, 42, 46
_AUTHORITIES = (12, 15)
_REVERSE, _NOMINAL, _BOTH = 0, 1, 2
_END_OF_GRADIENTS = 255


class RecordedMessage(Struct, frozen=True):
    """A radio message of the line. `content` is None if it cannot be decoded."""

    placed: Placed
    content: Message | None

    @property
    def nid_message(self) -> int:
        """Its first eight bits."""
        return int(self.placed.hex[:2], 16)

    @property
    def ends_session(self) -> bool:
        """Whether it orders the train to disconnect."""
        packets = self.content.packets if self.content else ()
        return any(packet["NID_PACKET"] == _SESSION and not packet["Q_RBC"] for packet in packets)


class Survey(Struct, frozen=True, kw_only=True):
    """The facts of a line."""

    version: SystemVersion
    """That of the RBC: the one it announces, else that of the balises."""
    messages: tuple[RecordedMessage, ...]
    terrain: Terrain
    rbc: EnterRbcContact
    """The first RBC that the line names."""
    national_systems: tuple[int, ...]
    """Those that its level orders name."""
    authorities: tuple[Metres, ...]
    """Where the antenna is as each authority to proceed arrives."""


class _Group(Struct):
    identity: EtcsId
    origin: Metres
    end: Metres
    direction: int | None
    """The Q_DIR of the packets that are meant for this train, if that is known."""
    packets: list[Record]


class _Sent(Struct):
    """A packet for the train's direction: where it arrives, and where its distances count from."""

    place: Metres
    origin: Metres
    packet: Record


def survey(balises: Sequence[Placed], radio: Sequence[Placed]) -> Survey:
    """Read a line whose balises and messages are in the order of their positions."""
    decoded = ((balise.position_m, _decoded(Kind.BALISE, balise.hex, VERSION_2_0)) for balise in balises)
    telegrams = [(place, telegram) for place, telegram in decoded if telegram]
    version = _rbc_version([telegram for _, telegram in telegrams], radio)
    messages = tuple(RecordedMessage(placed, _decoded(Kind.RADIO, placed.hex, version)) for placed in radio)
    groups = list(_groups(telegrams))
    _orient_by_linking(groups, messages)
    sent = sorted((*_by_balise(groups), *_by_radio(groups, messages)), key=lambda item: item.place)
    return Survey(
        version=version,
        messages=messages,
        terrain=Terrain(_gradients(sent)),
        rbc=next(_rbc_contacts(sent), EnterRbcContact()),
        national_systems=tuple(sorted(set(_national_systems(sent)))),
        authorities=tuple(s.place for s in _of_kind(sent, *_AUTHORITIES) if s.packet.get("V_MAIN") != 0),
    )


def _decoded(kind: Kind, bits: str, version: SystemVersion) -> Message | None:
    try:
        return decode(kind, bits, version)
    except Malformed:
        return None


def _rbc_version(telegrams: Sequence[Message], radio: Sequence[Placed]) -> SystemVersion:
    announcements = (
        _decoded(Kind.RADIO, placed.hex, VERSION_2_0)
        for placed in radio
        if int(placed.hex[:2], 16) == FromTrack.SYSTEM_VERSION
    )
    for source in (announcements, telegrams):
        counts = Counter(system_version(message.header["M_VERSION"]) for message in source if message)
        for version, _ in counts.most_common():
            if language_of(version) is not None:
                return version
    return VERSION_2_0


def _groups(telegrams: Sequence[tuple[Metres, Message]]) -> Iterator[_Group]:
    def identity(entry: tuple[Metres, Message]) -> EtcsId:
        return etcs_id(entry[1].header["NID_C"], entry[1].header["NID_BG"])

    for group, entries in groupby(telegrams, identity):
        balises = [(telegram.header["N_PIG"], place, telegram) for place, telegram in entries]
        first, last = balises[0], balises[-1]
        direction = None if first[0] == last[0] else _NOMINAL if first[0] < last[0] else _REVERSE
        packets = [packet for _, _, telegram in balises for packet in _not_infill(telegram)]
        yield _Group(group, min(balises, key=lambda balise: balise[0])[1], last[1], direction, packets)


def _not_infill(message: Message) -> Iterator[Record]:
    for packet in message.packets:
        if packet["NID_PACKET"] == INFILL_REFERENCE:
            return
        yield packet


def _orient_by_linking(groups: Sequence[_Group], messages: Sequence[RecordedMessage]) -> None:
    """A single balise has no direction of its own: it takes the one with which it is announced."""
    sources = [(group.identity, group.packets) for group in groups]
    sources += [(m.content.header["NID_LRBG"], list(m.content.packets)) for m in messages if m.content]
    announced: dict[EtcsId, int] = {}
    for reference, packets in sources:
        for packet in packets:
            country = split_id(reference)[0]
            for link in packet.elements("D_LINK") if packet["NID_PACKET"] == _LINKING else ():
                country = country_of(link, country)
                announced.setdefault(etcs_id(country, link["NID_BG"]), link["Q_LINKORIENTATION"])
    for group in groups:
        if group.direction is None:
            group.direction = announced.get(group.identity)


def _by_balise(groups: Sequence[_Group]) -> Iterator[_Sent]:
    for group in groups:
        for packet in group.packets:
            if packet.get("Q_DIR") in (group.direction, _BOTH):
                yield _Sent(group.end, group.origin, packet)


def _by_radio(groups: Sequence[_Group], messages: Sequence[RecordedMessage]) -> Iterator[_Sent]:
    passed: dict[EtcsId, _Group] = {}
    ahead = list(reversed(groups))
    for message in messages:
        place = message.placed.position_m
        while ahead and ahead[-1].origin <= place:
            passed[ahead[-1].identity] = ahead[-1]
            ahead.pop()
        if message.content and (group := passed.get(message.content.header["NID_LRBG"])):
            origin = group.origin + _shift(message.content.header, group)
            for packet in message.content.packets:
                if packet.get("Q_DIR") in (group.direction, _BOTH):
                    yield _Sent(place, origin, packet)


def _shift(header: Record, group: _Group) -> Metres:
    """D_REF, which is signed and counts in the nominal direction of the group."""
    raw = header.get("D_REF")
    if raw is None:
        return 0.0
    distance = signed("D_REF", raw) * scale(header["Q_SCALE"])
    return -distance if group.direction == _REVERSE else distance


def _of_kind(sent: Sequence[_Sent], *nid_packets: int) -> Iterator[_Sent]:
    return (item for item in sent if item.packet["NID_PACKET"] in nid_packets)


def _gradients(sent: Sequence[_Sent]) -> list[tuple[Metres, PerMille]]:
    """Each profile replaces the earlier ones from its start. Where none holds, the line is level."""
    steps: list[tuple[Metres, PerMille]] = []
    for item in _of_kind(sent, _GRADIENT):
        place = item.origin
        for element in item.packet.elements("D_GRADIENT"):
            place += element["D_GRADIENT"] * scale(item.packet["Q_SCALE"])
            while steps and steps[-1][0] >= place:
                steps.pop()
            if element["G_A"] == _END_OF_GRADIENTS:
                steps.append((place, 0.0))
                break
            steps.append((place, float(element["G_A"] if element["Q_GDIR"] else -element["G_A"])))
    return steps


def _rbc_contacts(sent: Sequence[_Sent]) -> Iterator[EnterRbcContact]:
    for item in _of_kind(sent, _SESSION):
        number = f"{item.packet['NID_RADIO']:016X}".rstrip("F")
        if item.packet["Q_RBC"] and number.isdecimal():
            yield EnterRbcContact(item.packet["NID_C"], item.packet["NID_RBC"], number)


def _national_systems(sent: Sequence[_Sent]) -> Iterator[int]:
    for item in _of_kind(sent, _LEVEL_ORDER, _CONDITIONAL_LEVEL_ORDER):
        for element in item.packet.elements("M_LEVELTR"):
            if (nid_ntc := element.get("NID_NTC")) is not None:
                yield nid_ntc
