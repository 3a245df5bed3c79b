"""What the units of a train have in common: one clock, the order of their messages, and their loss."""

from abc import ABC, abstractmethod
from typing import Final, Generic, TypeVar

from etcs_model.errors import InputError
from etcs_model.interfaces.outputs import Outputs
from etcs_model.links.seat import Seat
from etcs_model.links.streams import Framing, LinkError, check_burst
from etcs_model.scenario.trace.format import MAX_QUIET_CYCLES
from etcs_spec.notation import implements

MAX_SILENCE_MS: Final = 1000
"""So the position in a report is never older than section 4.1 of the openETCS API allows."""

M = TypeVar("M")


class Unit(ABC, Generic[M]):
    """A message takes effect in the first cycle that is not before its stamp. Without one, at once."""

    def __init__(self, name: str, address: int | str, framing: Framing, cycle_ms: int) -> None:
        self.seat = Seat(name, address, framing)
        self.ended = False
        """Whether the unit has said that the run is over."""
        self.met = False
        """Whether it has ever been connected."""
        self.newly_lost = False
        """Whether it has been lost since the last cycle."""
        self._horizon_ms = MAX_QUIET_CYCLES * cycle_ms
        self._waiting: list[tuple[int, M]] = []
        self._stamp_ms = self._now_ms = 0
        self._last_given_ms = 0

    @property
    def failed(self) -> bool:
        """Whether the EVC has lost the unit. A loss counts for a cycle even if the unit is back at once."""
        return self.newly_lost or (self.met and self.seat.stream is None)

    @property
    def drained(self) -> bool:
        """Whether no message waits for a cycle."""
        return not self._waiting

    @property
    def ahead(self) -> bool:
        """Whether a message for a later cycle is in hand, so that nothing more is read for now."""
        return bool(self._waiting) and self._waiting[-1][0] > self._now_ms

    def has_spoken_for(self, time_ms: int) -> bool:
        """Whether all that it has to say up to a time is there."""
        return bool(self._waiting) and self._waiting[-1][0] >= time_ms

    @implements("OPENETCS-API:4.3", "OPENETCS-API:4.4.3")
    def listen(self, time_ms: int, lockstep: bool) -> None:
        """Read what there is for the cycle at this time. In lock-step, a message for it is the last."""
        self._now_ms = time_ms
        if self.ended and self.drained and not lockstep:
            self.ended = False
            self._lose(LinkError("it has ended its run, and the EVC runs on"))
        self._read_on(lockstep)
        if self.seat.admit(self._first):
            self.met = True
            self._read_on(lockstep)

    def due(self, time_ms: int) -> list[M]:
        """The messages of a cycle, in the order of sending."""
        if self.seat.stream and not self.ended and time_ms - self._stamp_ms > MAX_SILENCE_MS:
            late = f"its latest message is of {self._stamp_ms} ms, and the EVC is at {time_ms} ms"
            self._lose(LinkError(f"{late}: more than the limit of {MAX_SILENCE_MS} ms later"))
        due = [message for stamp, message in self._waiting if stamp <= time_ms]
        del self._waiting[: len(due)]
        return due

    def tell(self, time_ms: int, outputs: Outputs) -> None:
        """Send a cycle's outputs. Each cycle sends something, which gives the unit the time."""
        self.newly_lost = False
        if self.seat.stream:
            self.seat.stream.send(self._write(time_ms, outputs))

    def _read_on(self, lockstep: bool) -> None:
        try:
            while (stream := self.seat.stream) and not (self.ahead or self.ended):
                if (lockstep and self.has_spoken_for(self._now_ms)) or (data := stream.take()) is None:
                    break
                self._queue(data)
        except InputError as error:
            self._lose(error)

    def _first(self, data: bytes) -> None:
        self._restart()
        self._stamp_ms, self._last_given_ms = self._now_ms, 0
        self._queue(data)

    def _queue(self, data: bytes) -> None:
        given, message = self._read(data, self._now_ms)
        if message is None:
            return
        stamp = max(self._now_ms, self._last_given_ms) if given is None else given
        if stamp < self._last_given_ms:
            raise LinkError(f"time runs backwards, from {self._last_given_ms} to {stamp} ms")
        if stamp > self._now_ms + self._horizon_ms:
            lead = f"its stamp is {stamp} ms, and the EVC is at {self._now_ms} ms"
            raise LinkError(f"{lead}: more than the limit of {MAX_QUIET_CYCLES} cycles earlier")
        check_burst(len(self._waiting) + 1)
        self._stamp_ms, self._last_given_ms = stamp, self._last_given_ms if given is None else given
        self._waiting.append((stamp, message))

    def _lose(self, error: InputError) -> None:
        self.seat.drop(error, "this is a fault that affects safety (4.4.5.1.1)")
        self.newly_lost = True

    @abstractmethod
    def _restart(self) -> None:
        """Forget what an earlier connection has said and been told."""

    @abstractmethod
    def _read(self, data: bytes, now_ms: int) -> tuple[int | None, M | None]:
        """A message with its stamp, if it has one. None for what says nothing to the EVC."""

    @abstractmethod
    def _write(self, time_ms: int, outputs: Outputs) -> bytes:
        """What a cycle sends."""
