"""Keeps the virtual balise covers."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Slot, Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.language.record import Message
from etcs_spec.modes.stored_data import Data
from etcs_spec.position.covers import Cover, after_cover_order, covered, remaining, unexpired
from etcs_spec.units import UNLIMITED, Seconds


class Covers:
    """The owner of the virtual balise covers."""

    takes = (Info.VIRTUAL_BALISE_COVER,)

    def __init__(self, store: Store, motion: Motion, recorder: Recorder) -> None:
        self._slot: Slot[tuple[Cover, ...]] = store.add(Data.VIRTUAL_BALISE_COVERS, ())
        self._motion, self._recorder = motion, recorder
        self.next_end: Seconds = UNLIMITED
        """When the first period is over, as of the last `expire`."""

    def expire(self) -> None:
        """Drop the covers whose period is over. It is due at `next_end`, and when the store has changed."""
        if self._slot.value:
            self._slot.set(unexpired(self._slot.value, self._motion.now))
        self.next_end = min((cover.until for cover in self._slot.value), default=UNLIMITED)

    def receive(self, information: Information) -> None:
        """Set or remove a cover."""
        self._slot.set(after_cover_order(self._slot.value, information.packet, self._motion.now))

    def hide(self, telegram: Message) -> bool:
        """Whether a telegram, as far as it could be read, is to be ignored."""
        hidden = covered(self._slot.value, telegram.header, telegram.packets)
        if hidden:
            self._recorder.note(EventKind.BALISE_GROUP, "3.15.9.3", "balise under a virtual cover")
        return hidden

    def enter(self, country: int) -> None:
        """Drop the covers that a consistent group of this country ends."""
        if self._slot.value:
            self._slot.set(remaining(self._slot.value, country))
