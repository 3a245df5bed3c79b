"""What the driver is told of the safe radio connection."""

from msgspec import Struct

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import automaton, reading, rule
from etcs_spec.radio.contact import ConnectionIndication
from etcs_spec.units import Seconds


class ConnectionFacts(Struct, frozen=True, kw_only=True):
    """How the connection stands, and what has just happened to it."""

    set_up: bool
    calling: bool
    """Requests to set it up are going on."""
    released: bool
    in_start_of_mission: bool
    final_attempt_failed: bool
    timer_expired: bool
    in_radio_hole: bool


@rule("3.5.7.5")
def start_failed(facts: ConnectionFacts) -> bool:
    """[1] The last call of a Start of Mission has failed."""
    return facts.in_start_of_mission and facts.final_attempt_failed


@rule("3.5.7.5")
def given_up(facts: ConnectionFacts) -> bool:
    """[3] Outside a Start of Mission, the calls have stopped without success."""
    return not facts.in_start_of_mission and lost_for_good(facts)


@rule("3.5.7.5")
def lost_for_good(facts: ConnectionFacts) -> bool:
    """[6] The connection is down, and the calls have stopped."""
    return not facts.set_up and not facts.calling


@rule("3.5.7.5")
def lost_in_hole(facts: ConnectionFacts) -> bool:
    """[7] The connection is down where that was announced."""
    return not facts.set_up and facts.in_radio_hole


INDICATION = automaton(
    ("3.5.7.1", "3.5.7.2", "3.5.7.5"),
    """
    from             to               when                                 priority
    no_connection    connection_up    set_up                               1
    no_connection    connection_lost  start_failed,timer_expired           2
    connection_lost  connection_up    set_up                               1
    connection_lost  no_connection    given_up                             2
    connection_up    no_connection    released,lost_for_good,lost_in_hole  1
    connection_up    connection_lost  timer_expired                        2
    """,
    name="connection_indication",
    title="What the driver is told of the safe radio connection",
    initial=ConnectionIndication.NO_CONNECTION,
    facts=ConnectionFacts,
    guards=(start_failed, given_up, lost_for_good, lost_in_hole),
)

reading(
    "3.5.7.3",
    problem="No timer is started for a call that outlasts a Start of Mission, or that follows the release "
    "of a silent connection.",
    choice="The timer runs for every call but those with which a Start of Mission opens its session.",
    why="The driver learns of every call that fails for long.",
)


@rule("3.5.7.3", "3.5.7.4")
def timer_runs(calling: bool, in_session: bool, in_start_of_mission: bool) -> bool:
    """The connection status timer runs from the first request until the requests stop."""
    return calling and (in_session or not in_start_of_mission)


@rule("3.5.7.2")
def timer_expiry(started: Seconds) -> Seconds:
    """When a disturbance has lasted long enough to be shown."""
    return started + fixed("connection_status_time")
