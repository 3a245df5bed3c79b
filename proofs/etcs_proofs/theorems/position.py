"""The true position stays inside the confidence interval. Each theorem is a step of one induction."""

from typing import Any, Literal, TypeAlias

from msgspec import Struct

from etcs_proofs import all_of, assume, at_most, needs, theorem
from etcs_spec.position.confidence import Interval, confidence_interval, relocated, travel, turned
from etcs_spec.units import Metres

Facing: TypeAlias = Literal[1, -1]

ODOMETER = "the true distance lies between those that the odometer's two bounds count"
GROUP = "the balise group lies within its location accuracy of its nominal place"
DETECTION = "the antenna detects the group within its detection error"
LINKING = "linking gives the nominal place of the new LRBG"
SO_FAR = "the invariant holds so far"


class Reading(Struct, frozen=True):
    """The odometer's counters, and the true one that no sensor has. All count towards cab A."""

    nominal_m: Metres
    min_m: Metres
    max_m: Metres
    true_m: Metres


class Reference(Struct, frozen=True):
    """The LRBG as the EVC holds it, with the odometer's reading there."""

    location: Metres
    accuracy: Metres
    detection_error: Metres
    reading: Reading


class Detection(Struct, frozen=True):
    """The truth about a passage over a balise group."""

    misplaced: Metres
    """From the nominal place of the group to the true one."""
    misread: Metres
    """From there to where the antenna is at the reading."""


def contains(interval: Interval, true_location: Metres) -> Any:
    """The invariant."""
    return all_of(at_most(interval.min_safe, true_location), at_most(true_location, interval.max_safe))


def interval_at(reference: Reference, now: Reading, facing: int, offset: Metres) -> Interval:
    """The confidence interval of a point `offset` ahead of the antenna, as `Position.interval` gives it."""
    since = travel(reference.reading, now, facing)
    return confidence_interval(
        reference.location, reference.accuracy, reference.detection_error, since, offset
    )


def true_run(then: Reading, now: Reading, facing: int) -> Metres:
    """How far the train moves along the axis, if the odometer keeps its promise."""
    moved = now.true_m - then.true_m
    assume(all_of(now.min_m - then.min_m <= moved, moved <= now.max_m - then.max_m), ODOMETER)
    return facing * moved


def true_error(reference: Reference, detection: Detection) -> Metres:
    """How far the antenna is from the nominal place of a group, if both keep their accuracy."""
    assume(abs(detection.misplaced) <= reference.accuracy, GROUP)
    assume(abs(detection.misread) <= reference.detection_error, DETECTION)
    return detection.misplaced + detection.misread


def placed(old: Reference, new: Reference, linked: bool, facing: int) -> Reference:
    """A group whose nominal place is `new.location` as the LRBG, as `Position.pass_lrbg` places it."""
    between = travel(old.reading, new.reading, facing)
    location = relocated(old.location, new.location if linked else None, between)
    return Reference(location, new.accuracy, new.detection_error, new.reading)


@theorem("3.6.4.2", "3.6.4.4")
def the_train_stays_in_its_interval_as_it_moves(
    lrbg: Reference, before: Reading, now: Reading, facing: Facing, offset: Metres, front: Metres
) -> Any:
    """Forwards or backwards, for any number of cycles, the safe front ends bound the true one."""
    assume(contains(interval_at(lrbg, before, facing, offset), front), SO_FAR)
    return contains(interval_at(lrbg, now, facing, offset), front + true_run(before, now, facing))


@theorem("3.6.4.2", "3.6.4.2.1", "3.6.4.3", "3.6.4.4")
def relocation_by_linking_keeps_the_train_in_its_interval(
    old: Reference,
    new: Reference,
    linked: bool,
    detection: Detection,
    now: Reading,
    facing: Facing,
    offset: Metres,
) -> Any:
    """The interval shrinks at a linked group, and still holds against everything that is stored."""
    assume(linked, LINKING)
    antenna = new.location + true_error(new, detection)
    assume(contains(interval_at(old, new.reading, facing, 0.0), antenna), SO_FAR)
    front = antenna + true_run(new.reading, now, facing) + offset
    return contains(interval_at(placed(old, new, linked, facing), now, facing, offset), front)


@theorem("3.6.4.2", "3.6.4.3", "3.6.4.4")
def the_interval_holds_for_distances_from_any_lrbg(
    old: Reference,
    new: Reference,
    linked: bool,
    detection: Detection,
    now: Reading,
    facing: Facing,
    offset: Metres,
) -> Any:
    """Linked or not, a group starts the invariant for its own data, and for the position report."""
    lrbg = placed(old, new, linked, facing)
    from_lrbg = true_error(new, detection) + true_run(new.reading, now, facing) + offset
    return contains(interval_at(lrbg, now, facing, offset), lrbg.location + from_lrbg)


@theorem("3.6.4.2", "3.6.4.3", "3.6.4.4")
def relocation_without_linking_loses_at_most_the_former_interval(
    old: Reference, new: Reference, antenna: Metres, now: Reading, facing: Facing, offset: Metres
) -> Any:
    """This is the margin that the trackside must add to data that outlasts a group without linking."""
    assume(all_of(new.accuracy >= 0, new.detection_error >= 0), "accuracies are not negative")
    former = interval_at(old, new.reading, facing, 0.0)
    assume(contains(former, antenna), SO_FAR)
    held = interval_at(placed(old, new, False, facing), now, facing, offset)
    behind, ahead = former.estimated - former.min_safe, former.max_safe - former.estimated
    widened = Interval(held.min_safe - behind, held.estimated, held.max_safe + ahead)
    return contains(widened, antenna + true_run(new.reading, now, facing) + offset)


@theorem("3.6.4.2", "3.6.4.4", "5.12.2.5")
def turning_keeps_the_train_in_its_interval(
    lrbg: Reference, now: Reading, facing: Facing, antenna: Metres, offset: Metres
) -> Any:
    """After a change of cab, over-reading and under-reading change places and the interval still holds."""
    before = interval_at(lrbg, now, facing, 0.0)
    assume(contains(before, antenna), SO_FAR)
    pivot = before.estimated
    mirrored = Reference(turned(lrbg.location, pivot), lrbg.accuracy, lrbg.detection_error, lrbg.reading)
    return contains(interval_at(mirrored, now, -facing, offset), 2 * pivot - antenna + offset)


needs(
    the_train_stays_in_its_interval_as_it_moves,
    ODOMETER,
    name="an_odometer_out_of_bounds_loses_the_train",
    why="Between balise groups nothing checks the odometer: slip or slide past its bounds goes unseen.",
)
needs(
    relocation_by_linking_keeps_the_train_in_its_interval,
    LINKING,
    name="relocation_without_linking_loses_the_train",
    why="The interval is reset, but the odometer's error so far stays in every stored distance.",
)
needs(
    relocation_by_linking_keeps_the_train_in_its_interval,
    GROUP,
    name="a_misplaced_group_loses_the_train",
    why="A group that is off by more than Q_LOCACC can still lie in its window, and moves the train with it.",
)
