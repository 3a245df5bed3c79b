"""Decodes telegrams and gathers them into groups."""

from collections import deque

from etcs_model.codec import Kind, Malformed, decode
from etcs_model.interfaces.inputs import BaliseTelegram
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.balises.covers import Covers
from etcs_model.onboard.balises.version import OperatedVersion
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.language.record import Message
from etcs_spec.notation import implements
from etcs_spec.position.confidence import Counters, travel
from etcs_spec.position.groups import Balise, Balises, belongs, joined, label_of, out_of_reach, still_to_come


class Assembly:
    """Holds the group that the antenna is over, and the balises that wait their turn."""

    def __init__(self, motion: Motion, version: OperatedVersion, covers: Covers, recorder: Recorder) -> None:
        self._motion, self._version, self._covers, self._recorder = motion, version, covers, recorder
        self.open: Balises = ()
        self.waiting: deque[Balise] = deque()

    def clear(self) -> None:
        """Forget what has been read."""
        self.open = ()
        self.waiting.clear()

    @implements("3.17.3.3", "3.15.9.3", "EVC-SIMULATOR:4.3.3", "OPENETCS-ARCHITECTURE:4.2.1.4")
    def read(self, received: BaliseTelegram) -> None:
        """Queue a balise, unless its system version or a cover says that it is to be ignored."""
        at, time = received.odometer, received.time_ms / 1000
        if received.hex is None:
            self.waiting.append(Balise(at, time))
            return
        error = None
        try:
            telegram = decode(Kind.BALISE, received.hex)
        except Malformed as malformed:
            error, telegram = malformed, Message(malformed.header, malformed.packets)
        if self._covers.hide(telegram) or not self._version.admits(telegram.header):
            return
        if error is not None:
            self._recorder.note(EventKind.BALISE_GROUP, "3.16.1.1", f"malformed telegram: {error}")
        label = label_of(telegram.header)
        invalid = error is not None or label is None
        self.waiting.append(Balise(at, time, label, None if invalid else telegram, invalid))

    @implements("3.16.2.1.3", "OPENETCS-ARCHITECTURE:4.2.2.6")
    def next_group(self, settled: Counters | None) -> Balises:
        """The next group that is over, or nothing. All balises up to `settled` have been handed in.

        It is None while that place is still in rear of the open group.
        """
        while self.waiting:
            balise = self.waiting[0]
            if self.open and (self._left_behind(balise.at) or not belongs(self.open, balise.label)):
                return self._close()
            self.open = joined(self.open, self.waiting.popleft())
            if not still_to_come(self.open):
                return self._close()
        return self._close() if self.open and settled is not None and self._left_behind(settled) else ()

    def _left_behind(self, now: Counters) -> bool:
        return out_of_reach(travel(self.open[-1].at, now, self._motion.facing), still_to_come(self.open))

    def _close(self) -> Balises:
        group, self.open = self.open, ()
        return group
