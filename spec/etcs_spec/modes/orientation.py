"""An engine with two cabs, which may lead its train or not."""

from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import reading, rule
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Mode


@rule("4.4.6.1.4", "4.4.15.1.3", "4.4.20.1.4")
def own_length(mode: Mode, antenna_to_cab_a: Metres, antenna_to_cab_b: Metres) -> Metres | None:
    """A slave engine's position is that of its own two ends. None where the train's length counts."""
    return antenna_to_cab_a + antenna_to_cab_b if mode in (Mode.SL, Mode.NL, Mode.PS) else None


reading(
    "5.12.2.3",
    problem="One desk may close and the other open between two cycles.",
    choice="Both count as closed for one cycle.",
    why="Otherwise the train would keep its mode, and an authority that points the other way.",
)


@rule("5.12.2.3", "5.12.4.2.1")
def open_desk(before: int | None, signalled: int | None) -> int | None:
    """The desk that counts as open, each by its sense. There is no way from one straight to the other."""
    return signalled if before is None or before == signalled else None


reading(
    "5.12.2.5",
    problem="The cab can change in Trip, which keeps restrictions, texts and a level order that were given "
    "for the other direction.",
    choice="A change of orientation deletes all that lies along the track ahead. Emergency stops, national "
    "values, the track kilometre that applies and a level order that waits for the end of shunting stay.",
    why="It was sent for one direction, and would otherwise be applied to track that it does not describe.",
)

_ALONG_THE_TRACK = (
    Data.AUTHORITY,
    Data.GRADIENT,
    Data.STATIC_SPEED,
    Data.AXLE_LOAD_SPEED,
    Data.STM_MAX_SPEED,
    Data.STM_SYSTEM_SPEED,
    Data.TSR,
    Data.DEFAULT_GRADIENT,
    Data.SIGNALLING_SPEED,
    Data.ROUTE_SUITABILITY,
    Data.TRACK_ADHESION,
    Data.PLAIN_TEXTS,
    Data.FIXED_TEXTS,
    Data.MODE_PROFILE,
    Data.RBC_TRANSITION,
    Data.RADIO_INFILL_AREA,
    Data.TRACK_CONDITIONS,
    Data.DRIVER_TRACK_CONDITIONS,
    Data.BIG_METAL_MASSES,
    Data.REVERSING_AREA,
    Data.TRACK_AHEAD_FREE_REQUEST,
    Data.BRAKING_DISTANCE,
    Data.LEVEL_CROSSINGS,
)


@rule("5.12.2.5")
def lost_on_turning(data: Data, level_announced: bool) -> bool:
    """Whether a change of orientation deletes some data."""
    return data in _ALONG_THE_TRACK or (data == Data.LEVEL_ORDER and level_announced)
