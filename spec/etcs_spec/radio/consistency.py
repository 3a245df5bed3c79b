"""Which radio messages are used, and which errors the RBC hears of."""

from enum import IntEnum

from etcs_spec.language.composition import FROM_TRACK
from etcs_spec.language.message_numbers import FromTrack
from etcs_spec.notation import reading, rule
from etcs_spec.radio.session import SessionState
from etcs_spec.vocabulary import RADIO_LEVELS, Level


class RadioError(IntEnum):
    """The values of M_ERROR that are about the radio."""

    INCONSISTENT = 3
    OUT_OF_SEQUENCE = 4
    CONTACT_LOST = 5


@rule("3.16.3.1.2", "3.16.3.1.3", "3.16.3.1.3.1")
def priority_fits(nid_message: int, high_priority: bool) -> bool:
    """Only the emergency stops may come as high priority data."""
    return not high_priority or FROM_TRACK.cell(str(nid_message), "high_priority") == "yes"


reading(
    "3.17.3.3",
    problem="Other messages may arrive before the one that establishes the session.",
    choice="They are ignored, malformed or not, with no acknowledgement and no error report.",
    why="Without the RBC's system version they can be neither checked nor answered.",
)


@rule("3.5.5.6", "3.17.3.3")
def is_awaited(nid_message: int, state: SessionState) -> bool:
    """While a session is opened or closed, only the message that completes this counts."""
    if state == SessionState.INITIATING:
        return nid_message == FromTrack.SYSTEM_VERSION
    if state == SessionState.ANSWERING:
        return nid_message == FromTrack.INITIATION
    if state == SessionState.TERMINATING:
        return nid_message == FromTrack.TERMINATION_ACKNOWLEDGED
    return state == SessionState.ESTABLISHED


reading(
    "3.16.3.1.1.2",
    problem="The trackside is to hear of an inconsistent message, but a position report to a radio infill "
    "unit cannot carry packet 4.",
    choice="Only an RBC is told.",
    why="The message is rejected all the same, and the unit sends its infill again each cycle.",
)
reading(
    "3.16.4.1",
    problem="Errors are reported in levels 2 and 3, but 3.16.3.1.1.2 has no such limit.",
    choice="An inconsistent radio message is reported in every level, other errors only in these two.",
    why="An RBC learns of a lost message also while the train approaches its area.",
)


@rule("3.16.4.1", "3.16.4.2", "3.16.3.1.1.2")
def is_reported(m_error: int, level: Level | None) -> bool:
    """Whether an RBC that is in session hears of an error."""
    return level in RADIO_LEVELS or m_error in (RadioError.INCONSISTENT, RadioError.OUT_OF_SEQUENCE)
