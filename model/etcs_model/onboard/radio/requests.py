"""What other modules ask of the radio manager.

What it can see for itself needs no request: changes of mode, train data and running number,
standstill, and the passage of a group.
"""

from typing import TypeAlias

from msgspec import Struct

from etcs_spec.authority.deletion import Situation
from etcs_spec.radio.contact import RbcContact
from etcs_spec.radio.handover import Border
from etcs_spec.vocabulary import EtcsId, Level


class OpenSession(Struct, frozen=True):
    """Call an RBC: the one given by the driver, or else the stored one."""

    contact: RbcContact | None = None


class CloseSession(Struct, frozen=True):
    """Terminate the session, or give up establishing it."""


class RegisterNetwork(Struct, frozen=True):
    """The driver has selected a network, as a raw NID_MN. The RBC's contact data becomes unknown."""

    nid_mn: int


class LevelChanged(Struct, frozen=True):
    """The level has changed: by order at a `border`, or by the driver where that is None."""

    left: Level | None
    entered: Level
    border: Border | None


class ReportStartOfMission(Struct, frozen=True):
    """Send the SoM position report."""


class ReportEndOfMission(Struct, frozen=True):
    """A mission has ended: say so and repeat it if there is a session, and stop calling if there is none."""


class AwaitTripExitRecognition(Struct, frozen=True):
    """Repeat the report of Post Trip until `Status.trip_exit_recognised_at` is set."""


class StartSelected(Struct, frozen=True):
    """Ask for an MA until one, or an SR authorisation, comes."""


class AuthorityReceived(Struct, frozen=True):
    """An MA or an SR authorisation has been accepted."""


class TrackDataDeleted(Struct, frozen=True):
    """A situation of A.3.4 has removed a part of the track description."""

    situation: Situation


class TrainDataEntered(Struct, frozen=True):
    """Train data has been entered or revalidated, whether or not it has changed."""


class RunningNumberEntered(Struct, frozen=True):
    """The running number has been entered, whether or not it has changed, or has come from the RBC."""

    by_rbc: bool = False


class IntegrityConfirmed(Struct, frozen=True):
    """The driver has confirmed that the train is whole."""


class ReportError(Struct, frozen=True):
    """Report an error, as a value of M_ERROR in system version 2."""

    m_error: int


class AskForShunting(Struct, frozen=True):
    """Send a request for Shunting, or repeat the last one."""

    again: bool


class Answer(Struct, frozen=True):
    """Send a message that needs no repeating, such as 137, 138, 147 or 158.

    `variables` are those after the header, in system version 2. The position report is added.
    """

    nid_message: int
    variables: dict[str, int]
    rbc: EtcsId | None = None
    """Who asked, where that may be another RBC than the supervising one."""


RadioRequest: TypeAlias = (
    OpenSession
    | CloseSession
    | RegisterNetwork
    | LevelChanged
    | ReportStartOfMission
    | ReportEndOfMission
    | AwaitTripExitRecognition
    | StartSelected
    | AuthorityReceived
    | TrackDataDeleted
    | TrainDataEntered
    | RunningNumberEntered
    | IntegrityConfirmed
    | ReportError
    | AskForShunting
    | Answer
)
