"""Areas that a group marked as unlinked has given, which count from that group and not from the LRBG."""

from typing import TypeVar

from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import one_of, partial, reading, rule, table
from etcs_spec.position.confidence import Interval
from etcs_spec.track.profile import Segment
from etcs_spec.units import Metres

V = TypeVar("V")

# `safe`: the start is held against the max safe front end and the end against the min safe one, and no more.
AREAS = table(
    "3.6.4.7.2",
    """
    data               ends
    tsr                safe
    axle_load_speed    safe
    braking_distance   safe
    big_metal_masses   safe
    level_crossings    other
    track_adhesion     other
    route_suitability  other
    """,
    title="Areas that stay with the unlinked group that gave them",
    cell=one_of("safe", "other"),
)


def anchored_data() -> tuple[Data, ...]:
    """The kinds of data that stay with their group."""
    return tuple(Data(row) for row in AREAS.rows)


reading(
    "3.6.4.7.1",
    problem="It asks for a second confidence interval, while one MRSP is supervised with one.",
    choice="Both intervals grow by the same errors of the odometer, so they differ by two constants. A speed "
    "restriction is stored with its ends moved by these, and so the driver sees it. Its length stays >= 0.",
    why="The LRBG's safe front ends then meet the stored ends when the group's would meet the true ones.",
)


@rule(
    partial(
        "3.6.4.7.1",
        "once there is an LRBG, only TSRs, axle load and braking distance restrictions and metal masses get "
        "the group's interval; its MA, static speed profile, linking and all else keep that of the LRBG",
    ),
    "3.6.4.7.2",
)
def margins(by_lrbg: Interval, accuracy: Metres, detection_error: Metres) -> tuple[Metres, Metres]:
    """How much further the interval of an unlinked group reaches than the LRBG's: ahead, and behind.

    `by_lrbg` is the LRBG's interval at the last such group, where that group's own starts afresh.
    """
    doubt = accuracy + detection_error
    return doubt - (by_lrbg.max_safe - by_lrbg.estimated), doubt - (by_lrbg.estimated - by_lrbg.min_safe)


@rule("3.6.4.3", "3.6.4.7.2")
def placed(
    data: Data, area: Segment[V], ahead: Metres, behind: Metres, correction: Metres, linked_on: bool
) -> Segment[V]:
    """Where an area is stored, given the `margins` and how far linking has moved the train since.

    It moves with the train, and so keeps its measured distance, unless that linking counts from its group.
    """
    if linked_on:
        correction = 0.0
    if AREAS.cell(data, "ends") != "safe":
        ahead = behind = 0.0
    start = area.start - ahead + correction
    return Segment(start, max(start, area.end + behind + correction), area.value)
