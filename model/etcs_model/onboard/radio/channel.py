"""All that is kept for the dealings with one RBC or radio infill unit."""

from msgspec import Struct

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.euroradio.manager import EuroRadioManager
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.indicator import Indicator
from etcs_model.onboard.radio.integrity import IntegrityWatch
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.reception import Reception
from etcs_model.onboard.radio.reminders import Matter, Reminders
from etcs_model.onboard.radio.session import Session
from etcs_model.onboard.radio.train_data import TrainDataSender
from etcs_model.onboard.radio.transmitter import Transmitter
from etcs_model.onboard.radio.voice import Voice
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.notation import implements
from etcs_spec.units import Seconds
from etcs_spec.vocabulary import Medium


class Surroundings(Struct, frozen=True):
    """What every channel reads or shares."""

    config: Config
    store: Store
    motion: Motion
    position: Position
    status: Status
    link: Link
    euroradio: EuroRadioManager
    integrity: IntegrityWatch
    recorder: Recorder


class Channel:
    """A session with its connection, its time stamps, and what its peer has been told or owes."""

    def __init__(self, peer: Medium, around: Surroundings) -> None:
        store, motion, position, status = around.store, around.motion, around.position, around.status
        config, recorder = around.config, around.recorder
        self.connection = connection = around.euroradio.new_connection()
        self.transmitter = out = Transmitter(config, motion, connection, recorder)
        self.session = session = Session(peer, config, motion, status, around.link, connection, out, recorder)
        self.voice = voice = Voice(
            store, motion, position, status, around.integrity, connection, session, out
        )
        self.reception = Reception(motion, session, out, voice, recorder)
        self.indicator = Indicator(motion, status, connection, session)
        self.train = TrainDataSender(store, status, session.standing, voice, out)
        self.reminders = Reminders(store, motion, position, status, session, voice)
        self.train.look()
        self.was_established = False
        self.heard_at: Seconds | None = None
        """The time stamp of the latest consistent message of this session."""
        self.introduced = False
        """Whether the message by which an RBC opens a session has been passed on in this cycle."""
        self.report_cause: str | None = None
        """The clause under which this RBC alone is due a position report."""

    @property
    def handed_over(self) -> bool:
        """Whether the train has left this RBC for another, and waits to be let go."""
        return self.reminders.rbc_border is not None or Matter.HANDOVER in self.reminders.waiting

    def has_left(self) -> bool:
        """Whether to report, in this cycle, that the whole train has left the RBC's area."""
        reminders = self.reminders
        left = reminders.border is not None and reminders.exit_is_due(reminders.border)
        return (reminders.rbc_border is not None and reminders.handover_is_due(reminders.rbc_border)) or left

    @implements("3.15.1.3.4")
    def report(self, cause: str | None) -> None:
        """Tell an RBC what is due: the position, for a cause that all RBCs share or its own, and the rest."""
        if cause := cause or self.report_cause:
            self.report_cause = None
            self.voice.say(cause, FromTrain.POSITION_REPORT, *self.train.number_packets())
        if self.voice.errors:
            self.voice.send_errors()
        if self.train.due:
            self.train.send()
