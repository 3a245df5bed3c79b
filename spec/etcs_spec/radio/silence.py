"""How long the RBC may be silent, and where."""

from msgspec import Struct

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import reading, rule
from etcs_spec.units import Metres, Seconds, outlasts
from etcs_spec.vocabulary import RADIO_LEVELS, Level

reading(
    "3.16.3.4.1",
    problem="A trackside must not stamp a message ahead of the on-board clock, but nothing checks that.",
    choice="Such a message is used, and the silence counts from its arrival.",
    why="A wrong stamp cannot put off the reaction.",
)


@rule("3.16.3.4.1")
def heard_at(sent_at: Seconds, now: Seconds) -> Seconds:
    """From when the silence after a consistent message counts."""
    return min(sent_at, now)


@rule("3.16.3.4.1")
def silent_too_long(since: Seconds, now: Seconds, t_nvcontact: Seconds) -> bool:
    """Whether the latest message is older than the national value allows."""
    return outlasts(now - since, t_nvcontact)


@rule("3.16.3.4.1", "3.16.3.4.6")
def silence_supervised(active_in_mode: bool, level: Level | None, over_radio_hole: bool) -> bool:
    """Silence matters in levels 2 and 3, unless it was announced."""
    return active_in_mode and level in RADIO_LEVELS and not over_radio_hole


@rule("3.16.3.4.1.1")
def level_change_restarts(entered: Level, established: bool) -> bool:
    """A train that enters level 2 or 3 without a session counts the silence from the transition."""
    return entered in RADIO_LEVELS and not established


@rule("3.16.3.4.3")
def renewal_time(reacted_at: Seconds) -> Seconds:
    """When a connection that stays silent is released and set up again."""
    return reacted_at + fixed("reconnection_delay")


reading(
    "3.5.4.4",
    problem="A radio hole is left by the train front here, but by the min safe rear end in 3.12.1.2.1.",
    choice="Calls stop at the max safe front end and resume when the estimated front end is out. "
    "Supervision resumes when the min safe rear end is out, and counts from when the front was.",
    why="Each clause is followed in what it speaks of, and the silence is never counted short.",
)


class Reach(Struct, frozen=True):
    """How far the ends of the train have come."""

    min_rear: Metres
    front: Metres
    max_front: Metres


@rule("A.3.5.1")
def furthest(before: Reach, now: Reach) -> Reach:
    """Neither moving back nor a relocation takes the train over the edge of a radio hole again."""
    return Reach(
        max(before.min_rear, now.min_rear), max(before.front, now.front), max(before.max_front, now.max_front)
    )


@rule("3.5.4.4")
def front_in_hole(start: Metres, end: Metres, reach: Reach) -> bool:
    """Whether the train front is inside a radio hole."""
    return start <= reach.max_front and reach.front < end


@rule("3.16.3.4.1.3", "3.16.3.4.6")
def train_over_hole(start: Metres, end: Metres, reach: Reach) -> bool:
    """Whether any part of the train may be inside a radio hole."""
    return start <= reach.max_front and reach.min_rear < end
