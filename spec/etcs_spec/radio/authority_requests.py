"""When and why a movement authority is asked for."""

from enum import IntEnum

from msgspec import Struct

from etcs_spec.authority.deletion import Situation
from etcs_spec.fixed_values import fixed
from etcs_spec.language.record import Record
from etcs_spec.language.values import special
from etcs_spec.modes.functions import Function
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import reading, rule
from etcs_spec.units import UNLIMITED, Seconds, outlasts
from etcs_spec.vocabulary import RADIO_LEVELS, EtcsId, Level, etcs_id, split_id


class Reason(IntEnum):
    """The bits of Q_MARQSTREASON."""

    START = 1
    END_AHEAD = 2
    TIMER = 4
    DELETION = 8
    TRACK_FREE = 16


class RequestParameters(Struct, frozen=True, kw_only=True):
    """How early an RBC wants to be asked, None for not at all, and how often."""

    before_end: Seconds | None
    before_timeout: Seconds | None
    period: Seconds


def _time(packet: Record, variable: str) -> Seconds | None:
    return None if special(variable, packet[variable]) else packet[variable]


@rule("3.8.2.2", "3.8.2.3", "3.8.2.4")
def request_parameters(packet: Record) -> RequestParameters:
    """Packet 57."""
    period = _time(packet, "T_CYCRQST")
    return RequestParameters(
        before_end=_time(packet, "T_MAR"),
        before_timeout=_time(packet, "T_TIMEOUTRQST"),
        period=UNLIMITED if period is None else period,
    )


@rule("3.8.2.3", "3.8.2.7", "3.8.2.7.1", "3.8.2.7.3")
def function_of(reason: Reason) -> Function:
    """The row of the table of active functions under which a reason holds."""
    if reason == Reason.START:
        return Function.REQUEST_MA_ON_START
    if reason == Reason.DELETION:
        return Function.REQUEST_MA_ON_DELETION
    return Function.REQUEST_MA_ON_TRACK_FREE if reason == Reason.TRACK_FREE else Function.REQUEST_MA_IN_TIME


@rule("3.8.2.3", "3.8.2.7", "3.8.2.7.1", "3.8.2.7.3")
def holds_in_level(reason: Reason, level: Level | None) -> bool:
    """A free track up to the border is a reason before levels 2 and 3, all the others within them."""
    return (level in RADIO_LEVELS) != (reason == Reason.TRACK_FREE)


@rule("3.8.2.3", "3.8.2.3.1")
def timeout_is_near(timeout: Seconds | None, now: Seconds, before_timeout: Seconds) -> bool:
    """Whether a section timer or the LOA timer runs out within the time that the RBC has set."""
    return timeout is not None and not outlasts(timeout - now, before_timeout)


@rule("3.8.2.7.2")
def border_group(packet: Record, sender: EtcsId) -> EtcsId:
    """The group that packet 90 names. It is in the sender's country unless the packet gives another."""
    country = packet.get("NID_C")
    return etcs_id(split_id(sender)[0] if country is None else country, packet["NID_BG"])


_TRACK_DESCRIPTION = (
    Data.STATIC_SPEED,
    Data.GRADIENT,
    Data.AXLE_LOAD_SPEED,
    Data.BRAKING_DISTANCE,
    Data.TRACK_CONDITIONS,
    Data.DRIVER_TRACK_CONDITIONS,
    Data.BIG_METAL_MASSES,
    Data.ROUTE_SUITABILITY,
    Data.REVERSING_AREA,
    Data.TRACK_ADHESION,
)


@rule("3.8.2.7.3")
def is_track_description(data: Data) -> bool:
    """What 3.7.1.1 c) lists. The MA, its mode profile and linking are no part of it."""
    return data in _TRACK_DESCRIPTION


@rule("3.8.2.7.3")
def deletion_is_reason(situation: Situation) -> bool:
    """The RBC knows of the deletions that it has caused, and a closed desk needs no authority."""
    return situation not in (
        Situation.CONDITIONAL_STOP,
        Situation.SHORTENED_MA,
        Situation.COOPERATIVE_SHORTENING,
        Situation.DESK_CLOSED_IN_START_OF_MISSION,
    )


reading(
    "3.8.2.4",
    problem="A new MA ends the repetition, but may itself end, or time out, soon enough to be a reason.",
    choice="If it has moved the end of authority, the request is sent at once. Otherwise the repetition "
    "goes on at its pace.",
    why="The train keeps asking while it needs to, and an RBC that repeats its MA is not flooded.",
)


@rule("3.8.2.4", "3.8.2.6")
def repetition_due(asked_at: Seconds, now: Seconds, parameters: RequestParameters | None) -> bool:
    """Whether an unanswered request is to be sent again."""
    period = fixed("T_CYCRQSTD") if parameters is None else parameters.period
    return not outlasts(period, now - asked_at)
