"""Supervises that the supervising RBC is heard from in time."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.radio.holes import RadioHoles
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store, current_level
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.driver.dialogue import Notice
from etcs_spec.modes.events import ModeEvent
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.radio.consistency import RadioError
from etcs_spec.radio.silence import heard_at, renewal_time, silence_supervised, silent_too_long
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.track.national_values import Reaction
from etcs_spec.units import UNLIMITED, Seconds, outlasts


class SilenceWatch:
    """Reacts once to each silence that outlasts T_NVCONTACT."""

    def __init__(
        self,
        store: Store,
        motion: Motion,
        status: Status,
        holes: RadioHoles,
        channels: Channels,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._motion, self._status, self._holes = store, motion, status, holes
        self._channels, self._mail, self._recorder = channels, mail, recorder
        self._since: Seconds = 0.0
        self._reacted: Reaction | None = None
        self._braking = False
        self._unreported = False
        self._renew_at = UNLIMITED

    @implements("3.16.3.4.5")
    def hear(self, sent_at: Seconds) -> None:
        """A consistent message has arrived at normal priority."""
        self._since = heard_at(sent_at, self._motion.now)
        self._reacted, self._renew_at = None, UNLIMITED
        if self._braking:
            self._braking = False
            self._mail.brakes.append((BrakeCause.RADIO_CONTACT, False))
        self.link_is_back()

    @implements("3.16.3.4.1.2")
    def follow(self, heard: Seconds | None) -> None:
        """Another RBC supervises. Its latest message counts, but ends a reaction only if it is recent."""
        if heard is None:
            return
        if silent_too_long(heard, self._motion.now, self._store.national_values.value.t_nvcontact):
            self._since = heard
        else:
            self.hear(heard)

    def link_is_back(self) -> None:
        """Have the RBC told of a silence that it could not be told of at the time."""
        if self._unreported and self._channels.supervising.session.established:
            self._unreported = False
            self._channels.supervising.voice.report_error(RadioError.CONTACT_LOST)

    @implements("3.16.3.4.1.1", "3.16.3.4.1.3")
    def restart(self) -> None:
        """Count the silence from this moment."""
        self._since, self._reacted = self._motion.now, None

    def stand_down(self) -> None:
        """The session has been given up on purpose: nobody is left to call again or to tell."""
        self._unreported, self._renew_at = False, UNLIMITED

    @implements("3.16.3.4.1", "3.16.3.4.3", "EVC-SIMULATOR:6.3.2")
    def step(self) -> None:
        """React if it is time."""
        now = self._motion.now
        if self._renew_at != UNLIMITED and not outlasts(self._renew_at, now):
            self._renew_at = UNLIMITED
            self._channels.supervising.session.renew_connection()
        values = self._store.national_values.value
        overdue = silent_too_long(self._since, now, values.t_nvcontact) and silence_supervised(
            self._status.active[Function.RADIO_CONTACT_CHECK],
            current_level(self._store),
            self._holes.train_over,
        )
        if not overdue:
            self._reacted = None
        elif self._reacted != values.m_nvcontact:
            self._reacted = values.m_nvcontact
            self._react(values.m_nvcontact)

    @implements("3.16.3.4.2", "3.16.3.4.4", "3.16.3.4.5")
    def _react(self, reaction: Reaction) -> None:
        self._recorder.note(EventKind.RADIO, "3.16.3.4.1", f"no message in time, reaction {reaction}")
        rbc = self._store.rbc_contact.value
        self._recorder.radio_errors.append((rbc.identity if rbc else None, RadioError.CONTACT_LOST))
        self._unreported, self._renew_at = True, min(self._renew_at, renewal_time(self._motion.now))
        if reaction == Reaction.TRIP:
            self._mail.modes.append(ModeEvent.RADIO_CONTACT_TRIP)
        elif reaction == Reaction.SERVICE_BRAKE:
            self._braking = True
            self._mail.brakes.append((BrakeCause.RADIO_CONTACT, True))
        if reaction != Reaction.NONE:
            self._mail.driver.append(Notice.COMMUNICATION_ERROR)
