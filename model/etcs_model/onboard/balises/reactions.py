"""Carries out what follows an error of a balise group."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.grounds import Grounds
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.radio.requests import ReportError
from etcs_model.onboard.recorder import Recorder
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.driver.dialogue import Notice
from etcs_spec.modes.events import ModeEvent
from etcs_spec.notation import implements
from etcs_spec.position.consistency import Error, brake_cause, m_error
from etcs_spec.track.national_values import Reaction
from etcs_spec.vocabulary import EtcsId, written_id


def named(group: EtcsId | None) -> str:
    """A group, for people."""
    return "unknown group" if group is None else f"group {written_id(group)}"


class Reactions:
    """Tells the brakes, the mode automaton, the driver and the RBC."""

    takes = (Info.DEFAULT_INFORMATION,)

    def __init__(self, mail: Mail, recorder: Recorder) -> None:
        self._mail, self._recorder = mail, recorder

    @implements("3.16.2.4.9")
    def receive(self, information: Information) -> None:
        """Tell the driver that the trackside has fallen back on its default information."""
        self._mail.driver.append(Notice.TRACKSIDE_MALFUNCTION)

    def note(self, clause: str, group: EtcsId | None, what: str, grounds: Grounds | None = None) -> None:
        """Record what became of a group."""
        self._recorder.note(EventKind.BALISE_GROUP, clause, f"{named(group)}: {what}", grounds)

    @implements(
        "3.16.2.4.4.2",
        "3.16.2.4.4.3",
        "3.16.2.5.2",
        "3.16.2.5.3",
        "3.16.2.6.1",
        "3.16.2.6.2",
        "3.16.4.2",
        "EVC-SIMULATOR:4.3.6",
    )
    def react(
        self, group: EtcsId | None, error: Error, reaction: Reaction, trip: ModeEvent = ModeEvent.LINKING_TRIP
    ) -> None:
        """Report an error, whatever its reaction. The brake's cause has the data cut back at standstill."""
        self._mail.radio.append(ReportError(m_error(error)))
        self._recorder.group_errors.append((group, m_error(error)))
        if reaction == Reaction.NONE:
            return
        self._mail.driver.append(Notice.BALISE_READ_ERROR)
        if reaction == Reaction.TRIP:
            self._mail.modes.append(trip)
        else:
            self._mail.brakes.append((brake_cause(error), True))
