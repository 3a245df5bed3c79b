"""A session as an RBC or a radio infill unit sees it."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.notation import automaton, rule
from etcs_spec.radio.time_stamps import TICKS_PER_SECOND, TICKS_PER_TURN
from etcs_spec.units import Metres, Seconds

REPETITION: Seconds = 5.0
"""A message that is not acknowledged is sent again after this."""
INFILL_CYCLE: Seconds = 5.0
_LONGEST_SILENCE: Seconds = 10.0
_HEADROOM_TICKS = 20


class Session(StrEnum):
    """The states of a session. It outlives the loss of its connection."""

    CLOSED = auto()
    OPENING = auto()
    OPEN = auto()


class SessionAction(StrEnum):
    """What the trackside does on a change of state."""

    SEND_VERSION = auto()
    ACKNOWLEDGE_END = auto()


class Heard(Struct, frozen=True):
    """What kind of message has come."""

    initiation: bool
    termination: bool
    incompatible: bool


SESSION = automaton(
    "3.5.5.4",
    """
    from                 to       when           priority  do
    closed,opening,open  opening  initiation     1         send_version
    closed,opening,open  closed   termination    2         acknowledge_end
    opening              open     !incompatible  3         -
    """,
    name="trackside_session",
    title="A session at the trackside, which only a train opens. Any message stands for a lost message 159",
    initial=Session.CLOSED,
    facts=Heard,
    actions=SessionAction,
)


@rule("3.16.3.2.1", "3.16.3.2.2", "3.16.3.3.1")
def train_clock(last_stamp: int, since: Seconds) -> int:
    """The train's clock, from its last stamp. It is held back so that a burst of messages stays behind."""
    return (last_stamp + int(since * TICKS_PER_SECOND) - _HEADROOM_TICKS) % TICKS_PER_TURN


@rule("3.16.3.4.7")
def longest_silence(t_nvcontact: Seconds) -> Seconds:
    """An empty message goes out so often that one or two may be lost."""
    return min(_LONGEST_SILENCE, t_nvcontact / 3)


@rule("3.15.1.2.6", "3.15.1.4.2")
def has_reached(max_front: Metres, border: Metres) -> bool:
    """A train is the accepting RBC's once its max safe front end is past the border."""
    return max_front > border


@rule("3.15.1.2.7", "5.10.3.3.4")
def has_left(min_front: Metres, length: Metres, border: Metres) -> bool:
    """A train is told to hang up once its min safe rear end is past the border."""
    return min_front - length >= border
