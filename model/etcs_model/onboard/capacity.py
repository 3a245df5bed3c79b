"""Holds the stored data to its capacity."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_spec.driver.texts import Texts
from etcs_spec.position.linking import Linking
from etcs_spec.track.capacity import overflows
from etcs_spec.track.profile import Profile


def _elements(value: object) -> int:
    """The size of a kind of data that can grow. Every other kind is replaced whole, or by identity."""
    if isinstance(value, Profile):
        return len(value.segments)
    if isinstance(value, Texts):
        return len(value.items)
    return len(value.links) if isinstance(value, Linking) else 0


def exhausted(what: str, status: Status, recorder: Recorder) -> None:
    """Declare the fault."""
    status.fault = True
    recorder.note(EventKind.FAULT, "4.4.5.1.1", f"no room for more {what}")


def check_capacity(store: Store, status: Status, recorder: Recorder) -> None:
    """Give up any kind of data that has outgrown the store, and with it the mission."""
    for name, slot in store.slots.items():
        if slot.valid and overflows(_elements(slot.value)):
            slot.delete()
            exhausted(name, status, recorder)
