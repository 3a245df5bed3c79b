"""Data that holds over a stretch of track. Locations grow in the direction the train faces."""

from typing import Generic, TypeVar

from msgspec import Struct

from etcs_spec.units import Metres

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

    def covers(self, start: Metres, end: Metres) -> bool:
        """Whether there is a value everywhere from `start` to `end`."""
        reached = start
        for segment in self.segments:
            if segment.start <= reached <= segment.end:
                reached = segment.end
                if reached >= end:
                    return True
        return False
