"""When the train has no more use for the track that it has passed."""

from etcs_spec.fixed_values import fixed
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import one_of, rule, table
from etcs_spec.units import Metres

# An element is kept until its end lies behind: the min safe front end, the min safe rear end, or a
# fixed distance behind that, for a train that moves backwards.
KEPT_UNTIL = table(
    ("A.3.6.1.1", "A.3.6.2.1"),
    """
    data                     behind
    static_speed             margin
    axle_load_speed          margin
    tsr                      margin
    level_crossings          margin
    braking_distance         margin
    gradient                 margin
    track_adhesion           margin
    big_metal_masses         margin
    signalling_speed         margin
    track_conditions         rear
    driver_track_conditions  rear
    mode_profile             front
    """,
    title="How long track data is kept behind the train",
    cell=one_of("front", "rear", "margin"),
)


def dropped_behind() -> tuple[Data, ...]:
    """The kinds of data that are dropped as the train moves on."""
    return tuple(Data(row) for row in KEPT_UNTIL.rows)


@rule("A.3.6.1.1", "A.3.6.2.1", "3.12.4.6")
def kept_behind_front(data: Data, train_length: Metres) -> Metres:
    """How far behind the min safe front end the end of an element may lie before it is dropped."""
    behind = KEPT_UNTIL.cell(data, "behind")
    if behind == "front":
        return 0.0
    return train_length if behind == "rear" else train_length + fixed("keep_behind_rear")


UNKNOWN_UNDER_A_LONGER_TRAIN = (
    Data.STATIC_SPEED,
    Data.GRADIENT,
    Data.AXLE_LOAD_SPEED,
    Data.BRAKING_DISTANCE,
    Data.TRACK_ADHESION,
)
"""The parts of the track description (3.7.1.1) that are kept behind the rear end."""


@rule("3.18.3.8")
def known_from(min_safe_front: Metres, old_length: Metres, new_length: Metres) -> Metres | None:
    """A train that has grown knows nothing of the track in rear of where it used to end."""
    return min_safe_front - old_length if new_length > old_length else None
