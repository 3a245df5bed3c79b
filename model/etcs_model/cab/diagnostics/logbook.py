"""What one train has been through. It keeps cycles as they are: all reading is left to whoever looks."""

from collections import deque
from collections.abc import Iterator, Mapping
from typing import Literal, TypeAlias

from msgspec import Struct

from etcs_model.interfaces.euroradio import (
    DataIndication,
    DataRequest,
    HighPriorityDataIndication,
    HighPriorityDataRequest,
)
from etcs_model.interfaces.outputs import Event, EventKind
from etcs_model.scenario.cycle import Cycle, nid_message
from etcs_spec.language.message_numbers import FromTrack

Topic: TypeAlias = Literal["mode", "brake", "rejection"]
Causes: TypeAlias = Mapping[Topic, tuple[Cycle, Event]]
"""The last decision of each topic, with its cycle."""
CARRIERS = (DataIndication, HighPriorityDataIndication, DataRequest, HighPriorityDataRequest)

_SAMPLE_MS = 1000
_GROUP_FAULTS = "3.16."
"""Under this section of the SRS, a balise group is rejected or found missing."""


class Moment(Struct, frozen=True):
    """A cycle in which something was received, sent or decided, or else an order of the operator."""

    number: int
    cycle: Cycle
    announcements: Mapping[int, str]
    """By connection, the message in which the other end has told its system version."""
    order: str | None = None


def topic_of(event: Event) -> Topic | None:
    """Which of the three questions "why?" an event answers."""
    if event.kind is EventKind.MODE and " -> " in event.detail:
        return "mode"
    if event.kind in (EventKind.SERVICE_BRAKE, EventKind.EMERGENCY_BRAKE):
        return "brake"
    faulty_group = event.kind is EventKind.BALISE_GROUP and event.clause.startswith(_GROUP_FAULTS)
    return "rejection" if faulty_group or event.kind is EventKind.REJECTED else None


class Logbook:
    """With a `limit`, it holds the latest so many moments and samples."""

    def __init__(self, limit: int | None = None) -> None:
        self.moments: deque[Moment] = deque(maxlen=limit)
        self.samples: deque[Cycle] = deque(maxlen=limit)
        """A cycle a second while the train moves, and each in which mode, level or brakes change."""
        self.causes: Causes = {}
        """A new object at each change."""
        self.count = 0
        """Of all moments so far."""
        self._announcements: Mapping[int, str] = {}
        self._sampled: tuple[object, ...] = ()
        self._sample_due_ms = 0

    def see(self, cycle: Cycle) -> None:
        """Take in the next cycle."""
        inputs, outputs = cycle.inputs, cycle.outputs
        state = outputs.mode, outputs.level, outputs.train, not cycle.truth.speed_mps
        if state != self._sampled or (cycle.truth.speed_mps and inputs.time_ms >= self._sample_due_ms):
            self._sampled, self._sample_due_ms = state, inputs.time_ms + _SAMPLE_MS
            self.samples.append(cycle)
        if outputs.events or outputs.radio or inputs.radio or inputs.balises or inputs.loops or inputs.driver:
            self._keep(cycle)

    def note_order(self, cycle: Cycle, order: str) -> None:
        """Keep what the operator has done after a cycle."""
        self.count += 1
        self.moments.append(Moment(self.count, cycle, self._announcements, order))

    def moments_since(self, number: int) -> Iterator[Moment]:
        """Those after a number, from the latest backwards."""
        for moment in reversed(self.moments):
            if moment.number <= number:
                return
            yield moment

    def _keep(self, cycle: Cycle) -> None:
        for primitive in cycle.inputs.radio:
            if (
                isinstance(primitive, DataIndication)
                and nid_message(primitive.hex) == FromTrack.SYSTEM_VERSION
            ):
                self._announcements = {**self._announcements, primitive.connection: primitive.hex}
        for event in cycle.outputs.events:
            if topic := topic_of(event):
                self.causes = {**self.causes, topic: (cycle, event)}
        self.count += 1
        self.moments.append(Moment(self.count, cycle, self._announcements))
