"""The recorder interface manager: what the EVC decided in a cycle, and why."""

from etcs_model.interfaces.outputs import Event, EventKind


class Recorder:
    """Collects the events of a cycle."""

    def __init__(self) -> None:
        self._events: list[Event] = []

    def note(self, kind: EventKind, clause: str, detail: str) -> None:
        """Record a decision under the clause that made it."""
        self._events.append(Event(kind, clause, detail))

    def flush(self) -> tuple[Event, ...]:
        """The events since the last call."""
        if not self._events:
            return ()
        events = tuple(self._events)
        self._events.clear()
        return events
