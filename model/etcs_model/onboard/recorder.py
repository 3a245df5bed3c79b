"""The recorder interface manager: what the EVC decided in a cycle, and why."""

from etcs_model.interfaces.driver import DriverAction
from etcs_model.interfaces.outputs import Event, EventKind
from etcs_model.onboard.grounds import Grounds
from etcs_spec.units import UNLIMITED
from etcs_spec.vocabulary import EtcsId


class Recorder:
    """Collects the events of a cycle."""

    def __init__(self) -> None:
        self._events: list[Event] = []
        self.entered: list[DriverAction] = []
        """The driver's entries that were accepted."""
        self.group_errors: list[tuple[EtcsId | None, int]] = []
        self.radio_errors: list[tuple[EtcsId | None, int]] = []
        """Each error as the group or RBC, if that is known, and M_ERROR."""
        self.infill_units: set[EtcsId | None] = set()
        """The identities that were last called as a radio infill unit, and not as an RBC."""

    def note(self, kind: EventKind, clause: str, detail: str, grounds: Grounds | None = None) -> None:
        """Record a decision under the clause that made it, with the values that it was made on."""
        self._events.append(Event(kind, clause, detail, _plain(grounds) if grounds else ()))

    def end_cycle(self) -> None:
        """Forget what was kept for the juridical recording."""
        if self.entered or self.group_errors or self.radio_errors:
            self.entered, self.group_errors, self.radio_errors = [], [], []

    def flush(self) -> tuple[Event, ...]:
        """The events since the last call."""
        if not self._events:
            return ()
        events = tuple(self._events)
        self._events.clear()
        return events


def _plain(grounds: Grounds) -> tuple[tuple[str, bool | float | str], ...]:
    """As JSON gives them back. A limit that is out of reach is left out."""
    return tuple(
        (name, str(value) if isinstance(value, str) else round(value, 3) if type(value) is float else value)
        for name, value in grounds.items()
        if value is not None and (isinstance(value, str) or abs(value) < UNLIMITED)
    )
