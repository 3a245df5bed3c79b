"""A balise group's message goes before whatever is due at a further location."""

from etcs_spec.notation import reading, rule
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Level, LevelChoice

reading(
    "A.3.5.2",
    problem="It names no actions, and a telegram may still be on its way when a location is reached.",
    choice="Trips, the end of an override and the actions of A.3.5.1 wait for the longest delay of a "
    "telegram. Supervision limits and running timers do not. The position is that of the cycle.",
    why="No action has to be taken back, and no brake or time-out comes later than it would.",
)


@rule("A.3.5.2")
def settled_at(end: Metres, unread: Metres) -> Metres:
    """Where an end of the train was at the last place up to which all balises are evaluated."""
    return end - unread


@rule("A.3.5.2")
def mode_profile_lag(level: LevelChoice | None, unread: Metres) -> Metres:
    """Only in level 1 can a group replace a mode profile. One from an RBC may begin right at the train."""
    return unread if level is not None and level.level == Level.L1 else 0.0
