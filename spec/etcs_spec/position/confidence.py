"""The confidence interval and relocation, on an axis that grows the way the train faces.

A *sense* is 1 towards cab A and -1 towards cab B. `facing` is the sense in which the train faces.
"""

from typing import Protocol, TypeAlias

from msgspec import Struct

from etcs_spec.notation import partial, reading, rule
from etcs_spec.units import Metres

Sense: TypeAlias = int


class Counters(Protocol):
    """A reading of the odometer, which counts towards cab A."""

    @property
    def nominal_m(self) -> Metres:
        """The best estimate."""

    @property
    def min_m(self) -> Metres:
        """Between two readings, the true distance is at least the difference of this."""

    @property
    def max_m(self) -> Metres:
        """Between two readings, the true distance is at most the difference of this."""


class Travel(Struct, frozen=True):
    """A measured distance along the axis, and by how much it may be too long or too short."""

    distance: Metres
    over_reading: Metres
    under_reading: Metres


class Interval(Struct, frozen=True):
    """Where a point of the train is held to be, and the bounds of where it can be."""

    min_safe: Metres
    estimated: Metres
    max_safe: Metres


@rule("3.6.1.5")
def train_orientation(active_cab: Sense | None, before: Sense) -> Sense:
    """The train faces the way of its active cab, and stays so while none is active."""
    return before if active_cab is None else active_cab


@rule("3.6.4.2")
def travel(then: Counters, now: Counters, facing: Sense) -> Travel:
    """What the odometer measured between two readings, seen the way the train faces."""
    nominal = now.nominal_m - then.nominal_m
    below = nominal - (now.min_m - then.min_m)
    above = now.max_m - then.max_m - nominal
    return Travel(nominal, below, above) if facing > 0 else Travel(-nominal, above, below)


@rule("3.6.4.2.3")
def location_accuracy(from_linking: Metres | None, q_nvlocacc: Metres) -> Metres:
    """Linking gives a group's accuracy; failing that, the national or default value in force does."""
    return q_nvlocacc if from_linking is None else from_linking


@rule("3.6.4.1", "3.6.4.2", "3.6.4.4", "3.6.4.7.1")
def confidence_interval(
    reference: Metres, accuracy: Metres, detection_error: Metres, since: Travel, offset: Metres
) -> Interval:
    """Where the point `offset` ahead of the antenna is, given the travel since a group at `reference`."""
    estimated = reference + since.distance + offset
    doubt = accuracy + detection_error
    return Interval(
        estimated - since.over_reading - doubt, estimated, estimated + since.under_reading + doubt
    )


reading(
    "3.6.4.3",
    problem="Without linking, relocation resets the confidence interval although the odometer's error since "
    "the earlier group stays in the stored distances.",
    choice="As printed: the interval then holds for distances from the new LRBG, not for older data.",
    why="3.6.4.3.1 leaves the margin to the trackside, and L_DOUBTOVER and L_DOUBTUNDER refer to the LRBG.",
)


@rule(
    partial(
        "3.6.4.3",
        "a) stands in for b) in two cases: for an unlinked group's data when the linking is from before that "
        "group, except the areas in the table of 3.6.4.7.2; and for the LRBG's data when an unlinked group "
        "gives the linking",
    ),
    "3.6.4.2.1",
)
def relocated(known: Metres, by_linking: Metres | None, between: Travel) -> Metres:
    """Where a group lies: where linking puts it, or else at the measured distance from a `known` group.

    Putting the new LRBG there is the same as taking that distance off every stored one.
    """
    return known + between.distance if by_linking is None else by_linking


@rule("5.12.2.5", "5.12.4.3")
def turned(location: Metres, antenna: Metres) -> Metres:
    """Where a place lies once the train faces the other way: the axis turns about the antenna."""
    return 2 * antenna - location
