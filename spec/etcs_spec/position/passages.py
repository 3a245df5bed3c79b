"""The LRBG, the groups that were LRBG before it, and the position as it is reported."""

import math
from typing import Final

from msgspec import Struct
from msgspec.structs import replace

from etcs_spec.language.record import Record, record
from etcs_spec.language.values import scale
from etcs_spec.notation import reading, rule
from etcs_spec.position.confidence import Counters, Interval, Sense
from etcs_spec.position.groups import nominal_sense, relative_to
from etcs_spec.position.linking import DISTANCE_RESOLUTION
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Direction, EtcsId

UNKNOWN_LRBG: Final = 0xFFFFFF
UNKNOWN_DISTANCE: Final = 32767
UNKNOWN_DIRECTION: Final = 2
REPORTED_LRBGS_KEPT: Final = 8
RECENT_LRBGS_KEPT: Final = 64


class Passage(Struct, frozen=True):
    """A passage of a group that became the LRBG."""

    group: EtcsId
    at: Counters
    crossing: Sense
    nominal: Sense | None
    """The sense of its nominal direction, if it has a co-ordinate system."""
    previous: EtcsId | None = None
    approach: Sense | None = None
    """The sense of a move from the previous LRBG to it."""
    reported_after: frozenset[EtcsId | None] = frozenset()
    """Each previous LRBG that it was reported with."""


@rule("3.6.1.4", "3.6.2.2.2")
def becomes_lrbg(marked_linked: bool) -> bool:
    """Of the groups that are taken into account, only those marked as linked serve as the LRBG."""
    return marked_linked


@rule("3.4.2.3.3.2", "3.4.2.3.3.4", "3.4.2.3.3.5")
def following(lrbg: Passage | None, new: Passage) -> Passage:
    """A passage with its previous LRBG, which is unknown if the train has turned back since that one."""
    if lrbg is None:
        return new
    if lrbg.group == new.group:
        nominal = lrbg.nominal if new.nominal is None else new.nominal
        return replace(lrbg, at=new.at, crossing=new.crossing, nominal=nominal)
    return replace(new, previous=lrbg.group, approach=new.crossing) if new.crossing == lrbg.crossing else new


@rule("3.6.2.2.2")
def still_known(passed: list[EtcsId], reported: list[EtcsId]) -> set[EtcsId]:
    """The groups that the RBC may refer to: the last reported, and the last passed, reported or not."""
    return {*passed[-RECENT_LRBGS_KEPT:], *reported[-REPORTED_LRBGS_KEPT:]}


@rule("3.4.2.3.3.7", "3.4.2.3.3.8")
def assignment_ambiguous(passage: Passage) -> bool:
    """The RBC cannot orient a single balise that was reported with different previous LRBGs."""
    return len(passage.reported_after) > 1


@rule("3.4.2.3.3.6")
def assigned(passage: Passage, passed: Direction) -> Passage:
    """A single balise, once the direction is known in which it was passed coming from the previous LRBG."""
    if passage.nominal is not None:
        return passage
    return replace(passage, nominal=nominal_sense(passed, passage.approach or passage.crossing))


@rule("3.6.2.2.2.1")
def unknown_position() -> Record:
    """The report of a train without an LRBG."""
    return record(
        NID_PACKET=0,
        Q_SCALE=1,
        NID_LRBG=UNKNOWN_LRBG,
        D_LRBG=UNKNOWN_DISTANCE,
        Q_DIRLRBG=UNKNOWN_DIRECTION,
        Q_DLRBG=UNKNOWN_DIRECTION,
        L_DOUBTOVER=UNKNOWN_DISTANCE,
        L_DOUBTUNDER=UNKNOWN_DISTANCE,
        Q_DIRTRAIN=UNKNOWN_DIRECTION,
    )


reading(
    "3.6.5.1.2",
    problem="The SRS says neither which scale a report uses, nor how it rounds, nor which way a train at "
    "rest moves.",
    choice="1 m, or 10 m where that does not reach. The distance is rounded to the nearest unit and the "
    "interval outwards. At rest, the direction is that of the last movement.",
    why="The interval that the RBC reads always contains the one on board.",
)


def _distances(front: Interval, lrbg: Metres, q_scale: int) -> tuple[int, int, int]:
    unit = scale(q_scale)
    estimated = round((front.estimated - lrbg) / unit)
    rear = math.floor((front.min_safe - lrbg + DISTANCE_RESOLUTION) / unit)
    ahead = math.ceil((front.max_safe - lrbg - DISTANCE_RESOLUTION) / unit)
    return abs(estimated), max(0, estimated - rear), max(0, ahead - estimated)


def _coded(reference: Sense | None, sense: Sense) -> int:
    direction = relative_to(reference, sense)
    return UNKNOWN_DIRECTION if direction is None else int(direction == Direction.NOMINAL)


@rule("3.6.1.3", "3.6.5.1.1", "3.6.5.1.2", "3.4.2.3.3.1", "3.4.2.3.3.2", "3.4.2.3.3.3")
def reported_position(
    lrbg: Passage, location: Metres, front: Interval, facing: Sense, running: Sense
) -> Record:
    """The position in packet 0; or in packet 1, by the previous LRBG, if the LRBG has no orientation."""
    q_scale = 1 if max(_distances(front, location, 1)) < UNKNOWN_DISTANCE else 2
    distance, over, under = (min(d, UNKNOWN_DISTANCE) for d in _distances(front, location, q_scale))
    reference, two_groups = lrbg.nominal, {}
    if reference is None:
        reference = lrbg.approach
        two_groups = {"NID_PRVLRBG": UNKNOWN_LRBG if lrbg.previous is None else lrbg.previous}
    return record(
        NID_PACKET=1 if two_groups else 0,
        Q_SCALE=q_scale,
        NID_LRBG=lrbg.group,
        **two_groups,
        D_LRBG=distance,
        Q_DIRLRBG=_coded(reference, facing),
        Q_DLRBG=_coded(reference, facing if front.estimated >= location else -facing),
        L_DOUBTOVER=over,
        L_DOUBTUNDER=under,
        Q_DIRTRAIN=_coded(reference, running),
    )
