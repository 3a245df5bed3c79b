"""Data that holds over a stretch of track. Locations grow in the direction the train faces."""

from collections.abc import Iterable
from typing import Generic, TypeVar

from msgspec import Struct

from etcs_spec.notation import rule
from etcs_spec.units import UNLIMITED, Metres

V = TypeVar("V")


class Segment(Struct, Generic[V], frozen=True):
    """A value from `start` to `end`, which may be `UNLIMITED`."""

    start: Metres
    end: Metres
    value: V


class Profile(Struct, Generic[V], frozen=True):
    """Segments in the order of their starts. Those of a non-continuous profile may overlap."""

    segments: tuple[Segment[V], ...] = ()

    def up_to(self, location: Metres) -> "Profile[V]":
        """Without what lies beyond a location."""
        return Profile(
            tuple(
                Segment(s.start, min(s.end, location), s.value) for s in self.segments if s.start < location
            )
        )

    def from_on(self, location: Metres) -> "Profile[V]":
        """Without the segments that end in rear of a location. The others stay whole."""
        return Profile(tuple(s for s in self.segments if s.end >= location))

    def not_before(self, location: Metres) -> "Profile[V]":
        """Without what lies in rear of a location."""
        kept = self.from_on(location).segments
        return Profile(tuple(Segment(max(s.start, location), s.end, s.value) for s in kept))

    @rule("3.6.3.2.1", "3.6.3.2.2", "3.6.3.2.4")
    def replaced(self, location: Metres, new: Iterable[Segment[V]]) -> "Profile[V]":
        """With new segments in place of all beyond a location. In rear of it the old values hold."""
        return Profile((*self.up_to(location).segments, *new))

    def first_end(self) -> Metres:
        """Where the first segment to end does so."""
        return min((s.end for s in self.segments), default=UNLIMITED)

    def at(self, location: Metres) -> V | None:
        """The value of the first segment that holds at a location."""
        return next((s.value for s in self.segments if s.start <= location < s.end), None)

    def covers(self, start: Metres, end: Metres) -> bool:
        """Whether there is a value everywhere from `start` to `end`."""
        reached = start
        for segment in self.segments:
            if segment.start <= reached <= segment.end:
                reached = segment.end
                if reached >= end:
                    return True
        return False


def in_order(segments: Iterable[Segment[V]]) -> Profile[V]:
    """The profile of segments that come in any order."""
    return Profile(tuple(sorted(segments, key=lambda segment: segment.start)))
