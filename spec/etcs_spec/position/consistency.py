"""Whether the message of a balise group can be trusted, and what follows each kind of error."""

from enum import StrEnum, auto
from typing import Final

from etcs_spec.language.composition import OUTSIDE_DATA, contradict
from etcs_spec.modes.functions import Function
from etcs_spec.notation import reading, rule, table
from etcs_spec.position.groups import Balise, Balises, has_packet, labels, message_of, twin
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.track.national_values import Reaction
from etcs_spec.vocabulary import Direction, Mode

NEVER_FITS: Final = 254
ALWAYS_FITS: Final = 255
INHIBITION_PACKET: Final = 145

# The reactions that linking cannot choose: 3.16.2.3.2, 3.16.2.7.1.1 and 3.16.2.7.2.2.
ON_WRONG_DIRECTION: Final = Reaction.TRIP
ON_GROUPS_MISSED: Final = Reaction.SERVICE_BRAKE
ON_CROSS_TALK: Final = Reaction.SERVICE_BRAKE


class Flaw(StrEnum):
    """Why a group's message is not consistent."""

    INCOMPLETE = "a balise is missed or not decoded"
    INVALID = "a telegram has invalid values"
    COUNTERS = "the message counters do not match"


class Error(StrEnum):
    """The errors of balise groups."""

    LINKING = auto()
    ANNOUNCED_GROUP = auto()
    LINKED_GROUP = auto()
    UNLINKED_GROUP = auto()
    GROUPS_MISSED = auto()
    CROSS_TALK = auto()


def _consequence(text: str) -> int | BrakeCause:
    return int(text) if text.isdigit() else BrakeCause(text)


ERRORS = table(
    "3.16.4.2",
    """
    error            m_error  brake
    linking          0        linking
    announced_group  1        linking
    linked_group     1        linked_group
    unlinked_group   2        unlinked_group
    groups_missed    7        groups_missed
    cross_talk       8        cross_talk
    """,
    title="Errors of balise groups: how each is reported, and the cause of its brake command",
    cell=_consequence,
    rows=Error,
)


def m_error(error: Error) -> int:
    """How an error is reported to the RBC."""
    return int(ERRORS.cell(error, "m_error"))


def brake_cause(error: Error) -> BrakeCause:
    """The cause under which an error commands the service brake."""
    return BrakeCause(str(ERRORS.cell(error, "brake")))


@rule("3.16.2.4.5", "3.16.2.4.6", "3.16.2.4.6.1", "3.16.2.4.7", "3.16.2.4.7.1")
def counters_match(counters: list[int]) -> bool:
    """All telegrams are of one message, leaving out those that fit any; and none fits no message."""
    return NEVER_FITS not in counters and len({c for c in counters if c != ALWAYS_FITS}) <= 1


def _stand_ins(balises: Balises) -> list[Balise] | None:
    """The duplicates of the balises that were not read, or None if one of those has none."""
    read = {b.label.number: b for b in balises if b.label is not None}
    duplicates = {twin(b.label): b for b in balises if b.label is not None}
    lacking = [n for n in range(labels(balises)[0].last + 1) if n not in read]
    return [duplicates[n] for n in lacking] if all(n in duplicates for n in lacking) else None


def _needs_direction(balise: Balise) -> bool:
    packets = () if balise.telegram is None else balise.telegram.packets
    return any(p.get("Q_DIR") in (0, 1) and p["NID_PACKET"] != OUTSIDE_DATA for p in packets)


@rule("3.16.2.4.2", "3.16.2.4.4.1", "3.16.2.5.1.1")
def complete(balises: Balises, oriented: bool) -> bool:
    """Each balise was read, or its duplicate was and holds nothing that needs an unknown orientation."""
    stand_ins = _stand_ins(balises) if labels(balises) else None
    return stand_ins is not None and (oriented or not any(map(_needs_direction, stand_ins)))


reading(
    "3.16.1.1",
    problem="The telegrams of a group may disagree on its size or on whether it is linked.",
    choice="That counts as invalid values, and a group of which any balise says so is unlinked.",
    why="One of the telegrams is wrong, and an error in an unlinked group is never passed over in silence.",
)


@rule("3.16.1.1", "3.16.2.4.1", "3.16.2.4.4", "3.16.2.5.1")
def flaw_of(balises: Balises, oriented: bool) -> Flaw | None:
    """What is wrong with a group's message, if anything. `oriented`: by itself, or by linking."""
    read = labels(balises)
    if any(b.invalid for b in balises) or len({(label.last, label.linked) for label in read}) > 1:
        return Flaw.INVALID
    if not counters_match([label.counter for label in read]):
        return Flaw.COUNTERS
    if len(read) > 1 and contradict(message_of(balises, None)):
        return Flaw.INVALID
    return None if complete(balises, oriented) else Flaw.INCOMPLETE


@rule("3.16.2.4.1", "3.16.2.4.4", "3.16.2.5.1")
def error_of(announced: bool, linked: bool) -> tuple[Error, Function, str]:
    """What a group with a flaw counts as: the error, the function that reacts to it, and the clause."""
    if announced:
        return Error.ANNOUNCED_GROUP, Function.LINKED_GROUP_CHECK, "3.16.2.4.1"
    if linked:
        return Error.LINKED_GROUP, Function.GROUP_CHECK_WITHOUT_LINKING, "3.16.2.4.4"
    return Error.UNLINKED_GROUP, Function.UNLINKED_GROUP_CHECK, "3.16.2.5.1"


@rule("3.16.2.4.7")
def gives_location(flaw: Flaw | None, balises: Balises, oriented: bool) -> bool:
    """A group whose only fault lies in its counters still tells where the train is."""
    return flaw is None or (flaw == Flaw.COUNTERS and complete(balises, oriented))


@rule("3.16.2.4.4.1", "3.16.2.5.1.1", "4.8.2.2")
def reaction_inhibited(flaw: Flaw, balises: Balises, direction: Direction | None) -> bool:
    """A telegram that was read can waive the brake for one that was not, but for no other flaw."""
    telegrams = message_of(balises, direction)
    return flaw == Flaw.INCOMPLETE and any(has_packet(t, INHIBITION_PACKET, direction) for t in telegrams)


@rule("4.4.6.1.12", "4.4.14.1.9", "4.4.15.1.10", "4.4.18.1.10", "4.4.20.1.15")
def brakes_for_flaw(mode: Mode) -> bool:
    """An engine that does not lead, or that is backing away, is not braked for an inconsistent group."""
    return mode not in (Mode.SL, Mode.PT, Mode.NL, Mode.RV, Mode.PS)


@rule("3.16.2.4.4", "3.16.2.5.1")
def unannounced_reaction(mode: Mode, flaw: Flaw, balises: Balises, direction: Direction | None) -> Reaction:
    """Where linking gives no reaction to a flaw, it is the service brake, unless that is waived."""
    brakes = brakes_for_flaw(mode) and not reaction_inhibited(flaw, balises, direction)
    return Reaction.SERVICE_BRAKE if brakes else Reaction.NONE
