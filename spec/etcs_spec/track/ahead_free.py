"""The RBC's question whether the track ahead is free."""

from msgspec import Struct

from etcs_spec.language.record import Record
from etcs_spec.notation import reading, rule
from etcs_spec.track.quantities import areas
from etcs_spec.units import Metres


class Request(Struct, frozen=True):
    """Where the driver is to be asked, and whether the train has come there."""

    start: Metres
    end: Metres
    reached: bool = False


@rule("3.15.5.2")
def requested(message: Record, origin: Metres) -> Request:
    """What message 34 asks for."""
    (area,) = areas(message, origin, "D_TAFDISPLAY", "L_TAFDISPLAY")
    return Request(area.start, area.end)


reading(
    "3.15.5.2",
    problem="It does not say which front end starts and stops the display.",
    choice="The estimated one.",
    why="The question is about what the driver sees from the cab.",
)


@rule("3.15.5.2", "3.15.5.5", "A.3.5.1")
def request_at(request: Request, front: Metres) -> Request | None:
    """From its start a request stays, even if the train goes back. Beyond its end it just lapses."""
    if front > request.end:
        return None
    return Request(request.start, request.end, True) if front >= request.start else request
