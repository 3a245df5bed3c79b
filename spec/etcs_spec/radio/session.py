"""The life of a communication session, and when one is opened."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import automaton, reading, rule
from etcs_spec.units import Seconds
from etcs_spec.vocabulary import RADIO_LEVELS, VERSION_1_0, VERSION_2_0, EtcsId, Level, Mode, SystemVersion


class SessionState(StrEnum):
    """How a session stands. An established one outlives its safe connection for a while."""

    IDLE = auto()
    CALLING = auto()
    INITIATING = auto()
    """The on-board has called, and waits for the RBC's system version."""
    ANSWERING = auto()
    """The RBC has called, and the on-board waits for its first message."""
    ESTABLISHED = auto()
    TERMINATING = auto()


class SessionAction(StrEnum):
    """What a session does on its own behalf."""

    INITIATE = auto()
    CONFIRM = auto()
    CONFIRM_WITH_NUMBERS = auto()
    DECLINE = auto()
    TERMINATE = auto()
    REOPEN = auto()
    """Seek a new session with the same peer."""


class SessionFacts(Struct, frozen=True, kw_only=True):
    """What has just happened to a session."""

    to_open: bool = False
    to_close: bool = False
    abandoned: bool = False
    """The train has left the area of the RBC, or entered a radio hole."""
    mission_ended: bool = False
    called: bool = False
    set_up: bool = False
    call_failed: bool = False
    dropped: bool = False
    """A connection that was up is down."""
    last_attempt: bool = False
    compatible: bool = False
    incompatible: bool = False
    initiated: bool = False
    expired: bool = False
    """The connection has been lost for too long."""
    parting: bool = False
    """The mission has ended or the train has left the RBC, and only the order to terminate is awaited."""
    acknowledged: bool = False
    repeat: bool = False
    unanswered: bool = False


reading(
    "3.5.3.7",
    problem="Nothing limits the wait for the system version, or covers a connection lost during that wait.",
    choice="The wait has no limit. A connection lost during it counts as a failed attempt.",
    why="No authority comes without a session, so waiting restricts the train and never frees it.",
)
reading(
    "3.5.4.1",
    problem="The connection may go down after the termination message and before its acknowledgement.",
    choice="That disconnection counts as ordered: the session is terminated, and nobody is called again.",
    why="Nothing but the acknowledgement could still have been accepted in that session.",
)
reading(
    "3.5.4.2.1",
    problem="A new session is to follow one that runs out. An End of Mission or a border would end the calls "
    "for it (3.5.3.7), but may have come while the old session still stood.",
    choice="They count all the same: no new session is sought.",
    why="Nothing would end those calls, and they would block the next Start of Mission.",
)

SESSION = automaton(
    (
        "3.5.3.1",
        "3.5.3.7",
        "3.5.3.8",
        "3.5.3.10",
        "3.5.4.1",
        "3.5.4.2.1",
        "3.5.5.2",
        "3.5.5.3.1",
        "3.5.5.3.2",
        "3.5.5.7",
        "5.5.4.1.2",
    ),
    """
    from                          to           when                      priority  do                    clause
    idle                          calling      to_open                   1         -                     3.5.3.7
    idle                          answering    called                    2         -                     3.5.3.10
    calling,initiating,answering  idle         to_close                  1         -                     3.5.5.7
    calling,initiating            idle         mission_ended             1         -                     5.5.4.1.2
    calling                       idle         abandoned                 1         -                     3.5.3.7
    calling                       idle         call_failed&last_attempt  2         -                     3.5.3.7
    calling                       initiating   set_up                    3         initiate              3.5.3.7
    initiating                    idle         dropped&last_attempt      2         -                     3.5.3.7
    initiating                    calling      dropped                   3         -                     3.5.3.7
    initiating                    established  compatible                4         confirm_with_numbers  3.5.3.8
    initiating                    terminating  incompatible              5         decline,terminate     3.5.3.8
    answering                     idle         dropped                   2         -                     3.5.3.10
    answering                     established  initiated                 3         confirm               3.5.3.10
    established                   terminating  to_close                  1         terminate             3.5.5.2
    established                   idle         expired&parting           2         -                     3.5.4.2.1
    established                   idle         expired                   3         reopen                3.5.4.2.1
    terminating                   idle         acknowledged              1         -                     3.5.5.2
    terminating                   idle         unanswered                1         -                     3.5.5.3.2
    terminating                   idle         dropped,expired           1         -                     3.5.4.2.1
    terminating                   terminating  repeat                    2         terminate             3.5.5.3.1
    """,  # noqa: E501
    name="session",
    title="A communication session with an RBC or a radio infill unit",
    initial=SessionState.IDLE,
    facts=SessionFacts,
    actions=SessionAction,
)

IN_SESSION = (SessionState.ESTABLISHED, SessionState.TERMINATING)


@rule("3.5.3.7", "3.5.4.2", "3.5.4.3", "3.5.4.4")
def must_call(state: SessionState, connected: bool, in_radio_hole: bool) -> bool:
    """A session that lacks its connection asks for one again and again, except in a radio hole."""
    return state != SessionState.IDLE and not connected and not in_radio_hole


@rule("3.5.3.7")
def is_last_attempt(attempts: int, in_start_of_mission: bool) -> bool:
    """Only a Start of Mission gives up calling after a number of attempts."""
    return in_start_of_mission and attempts >= fixed("connection_attempts")


@rule("3.5.4.1", "3.5.4.2.1")
def kept_until(lost_at: Seconds) -> Seconds:
    """When a session ends whose connection stays lost."""
    return lost_at + fixed("session_keep_time")


@rule("3.5.3.8", "3.17.3.7")
def is_compatible(version: SystemVersion) -> bool:
    """An RBC or a unit is understood if the first number of its version is a supported one."""
    return VERSION_1_0.x <= version.x <= VERSION_2_0.x


reading(
    "3.5.3.10",
    problem="An RBC that calls does not say its system version or its number.",
    choice="It has the version of the last session if that was with it, and else the operated one. It is "
    "called back under the stored number if that is its own, and else under the short number. "
    "A call is refused while there is any other session, and released if its first message is rejected.",
    why="Messages in another version fail their checks, so a wrong guess gives the train no authority.",
)


@rule("3.5.3.10")
def version_of_caller(
    caller: EtcsId | None, last_met: tuple[EtcsId | None, SystemVersion] | None, operated: SystemVersion
) -> SystemVersion:
    """The system version in which a calling RBC is spoken to."""
    return last_met[1] if last_met is not None and last_met[0] == caller else operated


@rule("3.5.3.8", "4.4.6.1.13")
def tells_of_incompatibility(mode: Mode) -> bool:
    """A sleeping engine has no driver to tell."""
    return mode != Mode.SL


reading(
    "3.5.3.4",
    problem="Power-up is a change of mode that is no End of Mission, so item c) would open a session.",
    choice="Leaving No Power opens none.",
    why="A Start of Mission cannot begin while a session is open, and opens its own.",
)


@rule("3.5.3.4", "5.5.4.1.2", "4.4.6.1.10", "5.12.3.3.3", "5.14.2.3")
def mode_change_opens_session(left: Mode, entered: Mode, level: Level | None, ends_mission: bool) -> bool:
    """Whether a change of mode that is to be reported is worth a call. So ends a Start of Mission too."""
    return level in RADIO_LEVELS and left != Mode.NP and (entered == Mode.SL or not ends_mission)


@rule("3.5.3.4", "5.10.3.15.2")
def level_change_opens_session(entered: Level, by_driver: bool, in_start_of_mission: bool) -> bool:
    """The driver's choice of level 2 or 3 calls the RBC. A Start of Mission makes its own call."""
    return entered in RADIO_LEVELS and by_driver and not in_start_of_mission


reading(
    "3.5.3.4",
    problem="A call may become due while no terminal is on a network, as at the end of a radio hole.",
    choice="Unless it is the trackside's order (3.5.6.7), it is made once a terminal has registered. What "
    "would have ended the calls ends the wait, and so does a Start of Mission.",
    why="The call is not lost, and meanwhile the terminals are free to change network.",
)


@rule("3.5.3.4")
def postponed_call_is_made(in_start_of_mission: bool) -> bool:
    """Whether a call that has waited for a network is still wanted. A Start of Mission makes its own."""
    return not in_start_of_mission


reading(
    "5.10.3.15.3",
    problem="The RBC is to end the session after the driver has left level 2 or 3, but it may not.",
    choice="That report counts as one of an exit from the RBC's area, and is repeated as 3.5.5.1 e) says.",
    why="The session would otherwise never end, and would block the next Start of Mission.",
)


@rule("3.5.3.7", "3.6.5.1.4")
def leaves_radio_area(left: Level | None, entered: Level) -> bool:
    """Whether a change of level takes the train from an RBC."""
    return left in RADIO_LEVELS and entered not in RADIO_LEVELS
