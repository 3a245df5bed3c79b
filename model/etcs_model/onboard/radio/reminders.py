"""Repeats the reports that the RBC must answer, and ends the session if it never does."""

from enum import StrEnum

from etcs_model.onboard.radio.session import Session
from etcs_model.onboard.radio.voice import Voice
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.notation import implements
from etcs_spec.radio.messages import ToRbc
from etcs_spec.radio.repetition import Patience, Repetition, patience


class Matter(StrEnum):
    """What was reported, by the clause that has it repeated."""

    END_OF_MISSION = "5.5.4.1.1"
    AREA_EXIT = "3.5.5.1"
    TRIP_EXIT = "5.11.4.1.1"


class Reminders:
    """The reports that wait for an answer."""

    def __init__(self, motion: Motion, session: Session, voice: Voice) -> None:
        self._motion, self._session, self._voice = motion, session, voice
        self.waiting: dict[Matter, Repetition] = {}

    def expect(self, matter: Matter) -> None:
        """The first report goes out in this cycle."""
        self.waiting[matter] = Repetition(self._motion.now)

    def drop(self, matter: Matter) -> None:
        """The answer has come, or no longer matters."""
        self.waiting.pop(matter, None)

    @implements("3.5.5.1", "5.5.4.1.1", "5.5.4.1.1.1", "5.11.4.1.1", "5.11.4.1.2")
    def step(self) -> None:
        """Repeat or give up, where it is time."""
        now = self._motion.now
        for matter, repetition in self.waiting.items():
            due = patience(repetition, now)
            if due == Patience.REPEAT:
                message = ToRbc.END_OF_MISSION if matter == Matter.END_OF_MISSION else ToRbc.POSITION_REPORT
                self._voice.say(matter.value, message)
                self.waiting[matter] = repetition.again(now)
            elif due == Patience.GIVE_UP:
                self._session.close()
