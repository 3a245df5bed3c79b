"""When the position is reported, and what is said of the train's integrity."""

from enum import IntEnum
from itertools import accumulate
from math import ceil

from msgspec import Struct

from etcs_spec.language.record import Record
from etcs_spec.language.values import scale, special
from etcs_spec.notation import reading, rule
from etcs_spec.units import UNLIMITED, Metres, Seconds
from etcs_spec.vocabulary import Mode

LONGEST_SAFE_LENGTH = 2**15 - 1


class ReportLocation(Struct, frozen=True):
    """A place to report from, with the max safe front end or else the min safe rear end."""

    location: Metres
    by_front: bool


class ReportParameters(Struct, frozen=True, kw_only=True):
    """When an RBC wants reports."""

    period: Seconds
    spacing: Metres
    locations: tuple[ReportLocation, ...]
    at_groups: bool
    at_once: bool


reading(
    "3.6.5.1.5",
    problem="Nothing says from when and where the periods count, or whether other reports restart them.",
    choice="They count from the arrival of the parameters, or from the start of a later session. "
    "Other reports leave them alone. Distance counts in either direction.",
    why="The RBC never waits longer for a report than it has asked.",
)


@rule("3.6.5.1.5")
def report_parameters(packet: Record, origin: Metres | None) -> ReportParameters:
    """Packet 58. Its locations are lost if there is no place to count them from."""
    unit = scale(packet["Q_SCALE"])
    turns = packet.iteration("D_LOC")
    distances = accumulate(turn["D_LOC"] * unit for turn in turns)
    return ReportParameters(
        period=UNLIMITED if special("T_CYCLOC", packet["T_CYCLOC"]) else packet["T_CYCLOC"],
        spacing=UNLIMITED if special("D_CYCLOC", packet["D_CYCLOC"]) else packet["D_CYCLOC"] * unit,
        locations=tuple(
            ReportLocation(origin + distance, special("Q_LGTLOC", turn["Q_LGTLOC"]) == "max_safe_front_end")
            for distance, turn in zip(distances, turns, strict=True)
            if origin is not None
        ),
        at_groups=special("M_LOC", packet["M_LOC"]) == "at_each_group",
        at_once=special("M_LOC", packet["M_LOC"]) == "now",
    )


@rule("3.6.5.1.5")
def next_multiple(due: float, reached: float, period: float) -> float:
    """When or where the next periodic report is due. A late report does not make the next one late."""
    return due + period if due + period > reached else reached + period


@rule("3.6.5.1.4", "3.6.5.1.5")
def has_passed(place: ReportLocation, min_rear: Metres, max_front: Metres) -> bool:
    """Whether the end of the train that a location is meant for is beyond it."""
    return (max_front if place.by_front else min_rear) > place.location


@rule("3.6.5.1.4", "3.6.5.1.5")
def group_is_reported(parameters: ReportParameters | None, by_default: bool, as_requested: bool) -> bool:
    """Each new LRBG is reported, unless the RBC has given parameters that do not ask for it."""
    return by_default if parameters is None else as_requested and parameters.at_groups


@rule("3.6.5.1.4", "5.11.2.2")
def mode_change_is_reported(left: Mode, entered: Mode, active_in_mode: bool) -> bool:
    """The table of active functions decides, with one exception in its footnote.

    For a trip these are steps D020 and A030.
    """
    return active_in_mode and not (left == Mode.PS and entered == Mode.SH)


reading(
    "3.6.5.1.4",
    problem="A session that a Start of Mission opens calls for a position report and for the SoM report.",
    choice="Only the SoM position report is sent.",
    why="It alone can say that the position is invalid.",
)


@rule("3.6.5.1.4")
def new_session_is_reported(active_in_mode: bool, for_start_of_mission: bool) -> bool:
    """Whether an ordinary report follows the establishment of a session."""
    return active_in_mode and not for_start_of_mission


class Integrity(IntEnum):
    """The values of Q_LENGTH."""

    NO_INFORMATION = 0
    CONFIRMED_BY_DEVICE = 1
    CONFIRMED_BY_DRIVER = 2
    LOST = 3


@rule("3.6.5.2.4")
def min_safe_rear(min_front: Metres, train_length: Metres) -> Metres:
    """The furthest back that the end of a whole train can be."""
    return min_front - train_length


@rule("3.6.5.2.2")
def driver_may_confirm(standstill: bool) -> bool:
    """The driver vouches for a train only while it stands."""
    return standstill


reading(
    "3.6.5.2.5",
    problem="The safe length grows with every metre after a confirmation, beyond what its variable holds.",
    choice="From then on the report has no integrity information. The device's signal is taken as current.",
    why="A shorter length would free track that part of the train may occupy.",
)


@rule("3.6.5.2.3", "3.6.5.2.4", "3.6.5.2.5")
def integrity_variables(integrity: Integrity, confirmed_rear: Metres, front: Metres) -> dict[str, int]:
    """The status and, if that is a confirmation, the length back to where the rear end then was."""
    if integrity in (Integrity.NO_INFORMATION, Integrity.LOST):
        return {"Q_LENGTH": int(integrity)}
    length = max(ceil(round(front - confirmed_rear, 6)), 0)
    if length > LONGEST_SAFE_LENGTH:
        return {"Q_LENGTH": int(Integrity.NO_INFORMATION)}
    return {"Q_LENGTH": int(integrity), "L_TRAININT": length}
