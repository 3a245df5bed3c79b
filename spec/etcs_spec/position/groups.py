"""A balise group as the antenna meets it: when it is over, how it lies, and what its message is."""

from enum import IntEnum
from typing import Final, TypeAlias

from msgspec import Struct

from etcs_spec.language.record import Message, Record
from etcs_spec.notation import reading, rule
from etcs_spec.position.confidence import Counters, Sense, Travel
from etcs_spec.units import Metres, Seconds
from etcs_spec.vocabulary import Direction, EtcsId, Mode, etcs_id

UNKNOWN_GROUP_NUMBER: Final = 16383
DEFAULT_INFORMATION_PACKET: Final = 254
MAX_BALISE_SPACING: Final[Metres] = 12.0


class Duplicate(IntEnum):
    """The values of M_DUP."""

    NONE = 0
    OF_NEXT = 1
    OF_PREVIOUS = 2


class Label(Struct, frozen=True):
    """What a balise says of itself. `number` is 0 for the first, and `last` is that of the last."""

    group: EtcsId
    number: int
    last: int
    duplicate: int
    counter: int
    linked: bool


class Balise(Struct, frozen=True):
    """A balise that was detected. It has a label if its header was read, and a telegram if all was."""

    at: Counters
    time: Seconds
    label: Label | None = None
    telegram: Message | None = None
    invalid: bool = False
    """It was decoded, but does not keep to the ETCS language."""


Balises: TypeAlias = tuple[Balise, ...]
"""The balises of one passage of a group, in the order in which they were met."""


@rule("3.4.1.1", "3.4.1.3")
def label_of(header: Record) -> Label | None:
    """The label in a header. None if it is cut short, or cannot be that of a balise in the track."""
    if header.get("Q_LINK") is None or (header["Q_UPDOWN"], header["Q_MEDIA"]) != (1, 0):
        return None
    if header["N_PIG"] > header["N_TOTAL"] or header["NID_BG"] == UNKNOWN_GROUP_NUMBER:
        return None
    return Label(
        etcs_id(header["NID_C"], header["NID_BG"]),
        header["N_PIG"],
        header["N_TOTAL"],
        header["M_DUP"],
        header["M_MCOUNT"],
        header["Q_LINK"] == 1,
    )


def labels(balises: Balises) -> list[Label]:
    """The labels that could be read."""
    return [balise.label for balise in balises if balise.label is not None]


def identity(balises: Balises) -> EtcsId | None:
    """Which group it is, if any of its balises says."""
    return next((label.group for label in labels(balises)), None)


@rule("3.16.2.2.1", "3.4.4.3.3")
def marked_linked(balises: Balises) -> bool:
    """A group is unlinked unless it is read to be linked."""
    read = labels(balises)
    return bool(read) and all(label.linked for label in read)


@rule("3.4.2.1.1", "3.4.2.1.2", "3.4.2.2.2", "3.4.2.4.1")
def passed_in(balises: Balises) -> Direction | None:
    """Rising numbers are the nominal direction. One balise alone, even of a pair, shows no direction."""
    read = labels(balises)
    if len(read) < 2:
        return None
    return Direction.NOMINAL if read[-1].number > read[0].number else Direction.REVERSE


reading(
    "3.16.2.1.3",
    problem="The SRS does not give the maximum distance between the balises of a group.",
    choice="12 m for each balise that may still come, counted so that the odometer cannot have over-read it.",
    why="The figure is our own choice, from no source. A group whose balises lie no further apart is never "
    "split, and the balise after a missed one still joins its group.",
)


@rule("3.16.2.1.3")
def still_to_come(balises: Balises) -> int:
    """How many more balises the group can have. Those that a later one has overtaken are missed."""
    read = labels(balises)
    if not read:
        return 1 if len(balises) < 8 else 0
    latest, direction = read[-1], passed_in(balises)
    up, down = latest.last - latest.number, latest.number
    ahead = max(up, down) if direction is None else up if direction == Direction.NOMINAL else down
    unread_since = next(n for n, balise in enumerate(reversed(balises)) if balise.label is not None)
    return max(0, min(ahead - unread_since, latest.last + 1 - len(balises)))


@rule("3.16.2.1.3")
def out_of_reach(since_latest: Travel, to_come: int) -> bool:
    """Whether the antenna is surely too far from the latest balise to meet another of its group."""
    doubt = max(since_latest.over_reading, since_latest.under_reading)
    return abs(since_latest.distance) - doubt > MAX_BALISE_SPACING * to_come


@rule("3.16.2.1.3")
def belongs(balises: Balises, label: Label | None) -> bool:
    """Whether a balise within reach is one more of this group. One without a label is taken to be."""
    if label is None:
        return True
    group = identity(balises)
    return len(balises) <= label.last if group is None else group == label.group


def joined(balises: Balises, balise: Balise) -> Balises:
    """The group with one more balise. One that is met again, as the train rocks, counts once."""
    label = balise.label
    others = (b for b in balises if label is None or b.label is None or b.label.number != label.number)
    return (*others, balise)


def twin(label: Label) -> int | None:
    """The number of the balise that this one duplicates."""
    if label.duplicate == Duplicate.NONE:
        return None
    return label.number + 1 if label.duplicate == Duplicate.OF_NEXT else label.number - 1


@rule("3.4.2.2.1", "3.16.2.3.3", "3.16.2.3.4")
def location_reference(balises: Balises) -> Balise | None:
    """The first balise of the group marks its place. If it was not read, its duplicate does."""
    first = (b for b in balises if b.label is not None and b.label.number == 0)
    duplicate = (b for b in balises if b.label is not None and twin(b.label) == 0)
    return next(first, None) or next(duplicate, None)


def has_packet(telegram: Message, nid_packet: int, direction: Direction | None) -> bool:
    """Whether a telegram has this packet for both directions, or for the one given."""
    valid = (2,) if direction is None else (2, int(direction == Direction.NOMINAL))
    return any(p["NID_PACKET"] == nid_packet and p["Q_DIR"] in valid for p in telegram.packets)


@rule("8.3.2.3", "3.16.2.1.1", "3.16.2.4.8", "3.16.2.4.8.1", "3.16.2.4.8.2")
def message_of(balises: Balises, direction: Direction | None) -> tuple[Message, ...]:
    """The telegrams that count: of a pair, the later one.

    If just one of a pair is a default telegram, the other counts, and of this one only that it is so.
    """
    chosen: dict[int, Message] = {}
    for balise in balises:
        if balise.label is None or balise.telegram is None:
            continue
        number, other = balise.label.number, twin(balise.label)
        chosen[number] = balise.telegram
        if other is not None and other in chosen:
            defaults = [each for each in (other, number) if _is_default(chosen[each], direction)]
            if len(defaults) == 1:
                chosen[defaults[0]] = _default_alone(chosen[defaults[0]])
            else:
                del chosen[other]
    return tuple(chosen[number] for number in sorted(chosen))


def _is_default(telegram: Message, direction: Direction | None) -> bool:
    return has_packet(telegram, DEFAULT_INFORMATION_PACKET, direction)


def _default_alone(telegram: Message) -> Message:
    kept = tuple(p for p in telegram.packets if p["NID_PACKET"] == DEFAULT_INFORMATION_PACKET)
    return Message(telegram.header, kept)


@rule("3.6.3.1.3")
def crossing_sense(balises: Balises, running: Sense) -> Sense:
    """The sense in which a group was crossed. Where its balises do not show it, that of the train."""
    moved = balises[-1].at.nominal_m - balises[0].at.nominal_m
    return running if moved == 0 else 1 if moved > 0 else -1


def nominal_sense(passed: Direction | None, crossing: Sense) -> Sense | None:
    """The sense of a group's nominal direction, from the direction and the sense it was passed in."""
    if passed is None:
        return None
    return crossing if passed == Direction.NOMINAL else -crossing


@rule("3.6.1.6")
def relative_to(nominal: Sense | None, sense: Sense) -> Direction | None:
    """A sense in the co-ordinate system of a group, if it has one."""
    if nominal is None:
        return None
    return Direction.NOMINAL if sense == nominal else Direction.REVERSE


reading(
    "3.6.3.1.3",
    problem="The exception for SL, PS and SH names no group for a radio message, and does not say which way "
    "the distances of the accepted data count.",
    choice="A radio message goes by the direction in which its LRBG was crossed. Distances count in the "
    "crossing direction. A loop, which has nothing with a location for these modes, goes by the orientation.",
    why="The LRBG is the reference of 3.6.3.1.1 a). A hauled engine then takes the same orders, for the same "
    "places, from the RBC as from the group.",
)


@rule("3.6.3.1.3")
def counts_backwards(mode: Mode, facing: Sense, crossing: Sense) -> bool:
    """In SL, PS and SH, data is for the way its group was crossed, even against the way the train faces."""
    return crossing != facing and mode in (Mode.SL, Mode.PS, Mode.SH)


@rule("3.6.3.1.1", "3.6.3.1.3")
def valid_direction(mode: Mode, nominal: Sense | None, facing: Sense, crossing: Sense) -> Direction | None:
    """Information must be for the way the train faces; in SL, PS and SH, for the way it crosses."""
    return relative_to(nominal, crossing if counts_backwards(mode, facing, crossing) else facing)
