"""Repeats the reports that the RBC must answer, and ends the session if it never does."""

from enum import StrEnum

from etcs_model.onboard.balises.position import Position, rear_of
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.session import Session
from etcs_model.onboard.radio.voice import Voice
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.radio.handover import Border, border_is_reported, is_left_behind
from etcs_spec.radio.repetition import Patience, Repetition, patience
from etcs_spec.vocabulary import Mode


class Matter(StrEnum):
    """What was reported, by the clause that has it repeated."""

    END_OF_MISSION = "5.5.4.1.1"
    AREA_EXIT = "3.5.5.1"
    HANDOVER = "5.15.4.3"
    TRIP_EXIT = "5.11.4.1.1"


class Reminders:
    """The reports that wait for an answer, and those that will."""

    def __init__(
        self, store: Store, motion: Motion, position: Position, status: Status, session: Session, voice: Voice
    ) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._session, self._voice = session, voice
        self.waiting: dict[Matter, Repetition] = {}
        self.border: Border | None = None
        """The border out of levels 2 and 3, until the whole train is over it."""
        self.rbc_border: Border | None = None
        """The border into the next RBC's area, likewise."""
        self.in_post_trip = False
        """Whether the RBC is yet to recognise the exit from Trip, in this session or the next."""

    @property
    def parting(self) -> bool:
        """Whether the mission has ended, or the front of the train has left the RBC's area."""
        leaving = self.border is not None or self.rbc_border is not None
        return leaving or any(matter != Matter.TRIP_EXIT for matter in self.waiting)

    def reset(self) -> None:
        """Forget what was said in the last session."""
        self.waiting.clear()
        self.border = self.rbc_border = None

    @implements("5.5.3.1.3", "EVC-SIMULATOR:12.3.8", "OPENETCS-ARCHITECTURE:4.2.11.3")
    def end_mission(self) -> None:
        """Report the End of Mission."""
        self._voice.say("5.5.3.1.3", FromTrain.END_OF_MISSION)
        self._expect(Matter.END_OF_MISSION)

    def leave_area(self, border: Border | None) -> None:
        """The train leaves levels 2 and 3 at a border, or here and now by the driver's choice."""
        if border is None:
            self._expect(Matter.AREA_EXIT)
        else:
            self.border = border

    def enter_area(self) -> None:
        """The train is in level 2 or 3, and needs its session."""
        self.border = None
        self.waiting.pop(Matter.AREA_EXIT, None)

    @implements("3.5.5.1", "3.6.5.1.4", "5.10.3.3.3", "5.10.3.6.2", "5.10.3.10.3")
    def exit_is_due(self, border: Border) -> bool:
        """Whether to report, in this cycle, that the whole train has left."""
        if not is_left_behind(border, rear_of(self._store, self._position), self._position.max_front):
            return False
        self.border, due = None, self._status.active[Function.REPORT_LEVEL_EXIT]
        if due:
            self._expect(Matter.AREA_EXIT)
        return due

    def stay(self) -> None:
        """This RBC is to have the train again."""
        self.rbc_border = None
        self.waiting.pop(Matter.HANDOVER, None)

    @implements("3.15.1.3.1", "3.6.5.1.4", "5.15.2.2.6.1", "5.15.3.2.4.1", "A.3.5.1")
    def handover_is_due(self, border: Border) -> bool:
        """Whether to report, in this cycle, that the whole train is in the next RBC's area."""
        if not is_left_behind(border, rear_of(self._store, self._position), self._position.max_front):
            return False
        self.rbc_border, active = None, self._status.active
        self._expect(Matter.HANDOVER)
        return border_is_reported(active[Function.REPORT_RBC_BORDER], active[Function.RBC_HANDOVER])

    def watch_post_trip(self) -> None:
        """Wait for the recognition of the exit from Trip, as long as the train is in Post Trip."""
        if self._status.mode != Mode.PT or self._status.trip_exit_recognised_at is not None:
            self.in_post_trip = False
            self.waiting.pop(Matter.TRIP_EXIT, None)
        elif Matter.TRIP_EXIT not in self.waiting:
            self._expect(Matter.TRIP_EXIT)

    def _expect(self, matter: Matter) -> None:
        self.waiting[matter] = Repetition(self._motion.now)

    @implements("3.5.5.1", "5.5.4.1.1", "5.5.4.1.1.1", "5.11.4.1.1", "5.11.4.1.2", "5.15.4.3", "5.15.4.4")
    def step(self) -> None:
        """Repeat or give up, where it is time."""
        now = self._motion.now
        for matter, repetition in self.waiting.items():
            due = patience(repetition, now)
            if due == Patience.REPEAT:
                message = (
                    FromTrain.END_OF_MISSION if matter == Matter.END_OF_MISSION else FromTrain.POSITION_REPORT
                )
                self._voice.say(matter.value, message)
                self.waiting[matter] = repetition.again(now)
            elif due == Patience.GIVE_UP:
                self._session.close()
