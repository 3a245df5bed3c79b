"""Translation between the air gap of system version 1 and the layouts of version 2, which the EVC uses.

L_PACKET and L_MESSAGE stay as they were sent: the encoder computes them afresh.
"""

from collections.abc import Iterator, Sequence

from etcs_spec.language.composition import directions, is_from_train, radio_peers
from etcs_spec.language.older_packets import (
    TONNES_PER_UNIT,
    TRANSLATIONS,
    changed,
    national_values,
    unchanged,
)
from etcs_spec.language.record import Message, Record
from etcs_spec.language.translation_tables import (
    RECEIVED_MESSAGES,
    RECEIVED_PACKETS,
    SENT,
    SENT_AXLE_LOADS,
    SENT_CATEGORIES,
    SENT_EMERGENCY_ANSWERS,
)
from etcs_spec.language.values import raw_value, system_version
from etcs_spec.language.variables import VARIABLES
from etcs_spec.language.versions import CURRENT, OLDER
from etcs_spec.notation import reading, rule
from etcs_spec.vocabulary import Medium, SystemVersion, split_id

_NATIONAL_VALUES = 3
_BRAKING_VALUES = 203
_SUPERSEDED_BY = {39: 239, 68: 206, 70: 207}
_RUNNING_NUMBER = 5
_NO_RUNNING_NUMBER = 0xFFFFFFFF

reading(
    "6.6.3.2.3",
    problem="Notes [2], [8], [9] and [11] to [16] pair packets of one message whatever their directions.",
    choice="Two packets are paired only for the directions in which both are valid.",
    why="A packet for the other direction is ignored, so it can neither replace nor complete one for ours.",
)


def _for_directions(packet: Record, valid: frozenset[int]) -> Record:
    return packet if valid == directions(packet) else changed(packet, Q_DIR=min(valid))


def _country(header: Record) -> int:
    return header["NID_C"] if "NID_C" in header.values else split_id(header["NID_LRBG"])[0]


@rule("6.6.3.2.3")
def received_packet(packet: Record, header: Record, everything: Sequence[Record]) -> Iterator[Record]:
    """What one packet becomes among the others. The columns differ only in `defaulted_national_values`."""
    number = packet["NID_PACKET"]
    action = RECEIVED_PACKETS.cell(str(number), "operating_1")
    if not action.notes:
        if action.letter == "U":
            yield unchanged(packet)
        return
    partner = _BRAKING_VALUES if number == _NATIONAL_VALUES else _SUPERSEDED_BY.get(number)
    alone = directions(packet)
    for other in everything:
        if other["NID_PACKET"] == partner and (shared := alone & directions(other)):
            alone -= shared
            if number == _NATIONAL_VALUES:
                yield national_values(_for_directions(packet, shared), other, _country(header))
    if alone and number == _NATIONAL_VALUES:
        yield national_values(_for_directions(packet, alone), None, _country(header))
    elif alone and (translated := TRANSLATIONS[number](_for_directions(packet, alone))):
        yield translated


@rule("6.6.3.3.2")
def received_header(header: Record) -> Record:
    """A message that is translated gets D_REF 0."""
    number = header.get("NID_MESSAGE")
    if number is not None and RECEIVED_MESSAGES.cell(str(number), "action").letter == "T":
        return changed(header, D_REF=0)
    return header


def _is_heeded(part: Message, medium: Medium) -> bool:
    number = part.header.get("NID_MESSAGE")
    if number is None:
        return True
    return number in CURRENT.messages and not is_from_train(number) and medium in radio_peers(number)


@rule("6.6.3.1.2", "6.6.3.2.3", "6.6.3.3.2")
def from_trackside(parts: tuple[Message, ...], version: SystemVersion, medium: Medium) -> tuple[Message, ...]:
    """The telegrams of one group, or one message, as if they had been sent in version 2.

    A telegram or loop message goes by its own M_VERSION, a radio message by `version`. A radio message
    that is unknown, or that `medium` does not send, is left out.
    """
    parts = tuple(part for part in parts if _is_heeded(part, medium))
    older = [_version_x(part, version) == OLDER.x for part in parts]
    everything = [packet for part in parts for packet in part.packets]
    return tuple(
        Message(
            received_header(part.header),
            tuple(new for old in part.packets for new in received_packet(old, part.header, everything)),
        )
        if is_older
        else part
        for part, is_older in zip(parts, older, strict=True)
    )


def _version_x(part: Message, version: SystemVersion) -> int:
    header = part.header
    if "NID_MESSAGE" in header.values or "M_VERSION" not in header.values:
        return version.x
    return system_version(header["M_VERSION"]).x


@rule("6.6.3.2.3")
def defaulted_national_values(operated: SystemVersion) -> tuple[str, ...]:
    """Of the values absent from a translated packet 3, those set to their default. The others are kept."""
    action = RECEIVED_PACKETS.cell(str(_NATIONAL_VALUES), f"operating_{operated.x}")
    return ("Q_NVLOCACC", "V_NVLIMSUPERV") if "1a" in action.notes else ()


def _train_categories(packet: Record) -> int:
    others = [name for bit, name in VARIABLES["NC_TRAIN"].special.items() if packet["NC_TRAIN"] & bit]
    return sum(1 << SENT_CATEGORIES.cell(row, "bit") for row in (f"cant_{packet['NC_CDTRAIN']}", *others))


def _train_data(packet: Record, nid_operational: int) -> Record:
    category = VARIABLES["M_AXLELOADCAT"].special[packet["M_AXLELOADCAT"]]
    return changed(
        packet,
        *("NC_CDTRAIN", "M_AXLELOADCAT", "N_AXLE", "M_VOLTAGE"),
        NID_OPERATIONAL=nid_operational,
        NC_TRAIN=_train_categories(packet),
        M_LOADINGGAUGE=0,
        M_AXLELOAD=round(SENT_AXLE_LOADS.cell(category, "tonnes") / TONNES_PER_UNIT),
        N_ITER=0,
    )


def _sent_packet(packet: Record, nid_operational: int) -> Record | None:
    row = f"packet_{packet['NID_PACKET']}"
    if row not in SENT.rows:
        return packet
    action = SENT.cell(row, "action")
    if not action.notes:
        return packet if action.letter == "U" else None
    if action.letter == "T":
        return _train_data(packet, nid_operational)
    if packet.get("M_ERROR") in (7, 8):
        return None
    if packet.get("M_MODE") == raw_value("M_MODE", "PS"):
        return changed(packet, M_MODE=raw_value("M_MODE", "SH"))
    return changed(packet, M_ERROR=7) if packet.get("M_ERROR") == 6 else packet


@rule("6.6.3.4.5")
def sent_header(header: Record, unconditional: bool) -> Record:
    """The reason of an MA request and the answer to an emergency stop get their codes of version 1."""
    if SENT.cell(str(header["NID_MESSAGE"]), "action").letter == "U":
        return header
    if (reasons := header.get("Q_MARQSTREASON")) is not None:
        deleted = reasons & raw_value("Q_MARQSTREASON", "track_description_deleted")
        return changed(header, "Q_MARQSTREASON", Q_TRACKDEL=int(deleted != 0))
    column = "unconditional" if unconditional else "conditional"
    return changed(
        header, Q_EMERGENCYSTOP=SENT_EMERGENCY_ANSWERS.cell(str(header["Q_EMERGENCYSTOP"]), column)
    )


reading(
    "6.6.3.4.5",
    problem="The table has no row for message 158 or for packet 44.",
    choice="Message 158 is not sent to trackside of version 1. Packet 44 goes unchanged.",
    why="Version 1 cannot ask for the report on a text, and 6.3.1.2 keeps whatever has no exception.",
)


@rule("6.6.3.4.4", "6.6.3.4.5")
def to_trackside(
    message: Message,
    version: SystemVersion,
    *,
    nid_operational: int | None = None,
    unconditional: bool = False,
) -> Message | None:
    """A message from the train as trackside of this version expects it, or None if it is not sent.

    Version 1 needs two facts that the message lacks: for message 129 the train running number (a packet 5
    in the message will do), and for message 147 whether it answers an unconditional stop.
    """
    if version.x != OLDER.x:
        return message
    if str(message.header["NID_MESSAGE"]) not in SENT.rows:
        return None
    if nid_operational is None:
        numbers = (
            each["NID_OPERATIONAL"] for each in message.packets if each["NID_PACKET"] == _RUNNING_NUMBER
        )
        nid_operational = next(numbers, _NO_RUNNING_NUMBER)
    packets = (_sent_packet(packet, nid_operational) for packet in message.packets)
    return Message(sent_header(message.header, unconditional), tuple(each for each in packets if each))
