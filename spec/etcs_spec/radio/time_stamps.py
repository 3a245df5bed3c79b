"""The on-board clock in radio messages. It counts hundredths of a second, and wraps around."""

from etcs_spec.notation import reading, rule
from etcs_spec.units import Seconds

TICKS_PER_SECOND = 100
UNKNOWN_TIME = 2**32 - 1
TICKS_PER_TURN = UNKNOWN_TIME

reading(
    "3.16.3.2.3",
    problem="The clock may wrap around, but nothing says how stamps on either side of the wrap compare.",
    choice="After 4294967294 comes 0. Of two stamps, the later is less than half a turn ahead of the other.",
    why="The clock never shows the value for unknown, and half a turn is 248 days.",
)


@rule("3.16.3.2.3")
def time_stamp(time: Seconds) -> int:
    """What the clock shows at an on-board time."""
    return int(time * TICKS_PER_SECOND + 0.01) % TICKS_PER_TURN


@rule("3.16.3.2.3")
def ticks_after(stamp: int, other: int) -> int:
    """By how much a stamp is later than another; negative if it is earlier."""
    ahead = stamp - other
    if 2 * ahead > TICKS_PER_TURN:
        return ahead - TICKS_PER_TURN
    return ahead + TICKS_PER_TURN if 2 * ahead < -TICKS_PER_TURN else ahead


@rule("3.16.3.2.3")
def time_of(stamp: int, now: Seconds) -> Seconds:
    """The on-board time that a received stamp stands for. An unknown stamp stands for the arrival."""
    if stamp == UNKNOWN_TIME:
        return now
    ticks = int(now * TICKS_PER_SECOND + 0.01)
    return (ticks + ticks_after(stamp, time_stamp(now))) / TICKS_PER_SECOND


reading(
    "3.16.3.3.2",
    problem="Consecutive messages need different stamps, yet one cycle can send several.",
    choice="Each further message of a cycle is stamped 10 ms after the one before.",
    why="The RBC would otherwise discard all but the first.",
)


@rule("3.16.3.3.2")
def next_stamp(clock: int, previous: int | None) -> int:
    """The stamp of the next message: the clock, or the least stamp that follows the previous one."""
    if previous is None or ticks_after(clock, previous) > 0:
        return clock
    return 0 if previous + 1 == TICKS_PER_TURN else previous + 1


reading(
    "3.16.3.3.3",
    problem="The former message may itself have been rejected, and a stamp may be unknown in mid-session.",
    choice="A stamp is compared with that of the last consistent message of the session. "
    "Once the session is established, an unknown stamp is a sequence error.",
    why="A rejected message can then never open the way for an older one.",
)


@rule("3.16.3.3.3", "3.16.3.3.4")
def in_sequence(stamp: int, previous: int | None, initiating: bool) -> bool:
    """Whether a message is newer than all before it. The one that opens a session needs no stamp."""
    if stamp == UNKNOWN_TIME:
        return initiating
    return previous is None or ticks_after(stamp, previous) > 0
