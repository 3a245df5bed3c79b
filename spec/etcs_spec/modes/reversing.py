"""Reversing: backing away from danger without changing cab."""

from msgspec import Struct

from etcs_spec.language.record import Record
from etcs_spec.notation import rule
from etcs_spec.track import quantities
from etcs_spec.train.signals import Controller
from etcs_spec.units import UNLIMITED, Metres
from etcs_spec.vocabulary import Mode


class ReversingArea(Struct, frozen=True):
    """Where a train may start to reverse."""

    start: Metres
    end: Metres

    def up_to(self, location: Metres) -> "ReversingArea | None":
        """Without what lies beyond a location."""
        return ReversingArea(self.start, min(self.end, location)) if self.start <= location else None


@rule("3.15.4.1")
def given_area(packet: Record, origin: Metres) -> ReversingArea:
    """Packet 138 gives the start and the length."""
    start = origin + quantities.distance(packet, "D_STARTREVERSE")
    return ReversingArea(start, start + quantities.distance(packet, "L_REVERSEAREA"))


@rule("3.15.4.4", "3.15.4.7", "5.13.1.3", "4.4.18.1.1")
def permitted(mode: Mode, standstill: bool, area: ReversingArea, front: Metres) -> bool:
    """Whether the driver may start to reverse, and is told so."""
    return mode in (Mode.FS, Mode.LS, Mode.OS) and standstill and area.start <= front <= area.end


@rule("5.13.1.4")
def intended(controller: Controller) -> bool:
    """The driver shows the wish to reverse with the direction controller."""
    return controller == Controller.BACKWARD


@rule("3.15.4.2", "3.15.4.8", "4.4.18.3.1")
def overrun(reference: Metres, distance: Metres, front: Metres) -> bool:
    """Whether the estimated front end has gone further back than it may from the end of the area."""
    return front < reference - distance


@rule("3.15.4.8", "4.4.18.1.4")
def brakes(is_overrun: bool, was_overrun: bool, backwards: bool) -> bool:
    """The brake comes at the end of the distance, and again for any further movement backwards."""
    return is_overrun and (backwards or not was_overrun)


@rule("4.4.18.1.5")
def remaining(reference: Metres, distance: Metres, front: Metres) -> Metres | None:
    """How far the estimated front end may still go back. None where there is no limit."""
    return None if distance == UNLIMITED else max(0.0, front - (reference - distance))


@rule("4.4.18.1.6")
def overspeed_takes_service_brake(mode: Mode) -> bool:
    """In Reversing the emergency brake answers an overspeed in place of the service brake."""
    return mode != Mode.RV


@rule("4.4.18.1.12")
def heeds_high_version(mode: Mode) -> bool:
    """A balise of too high a version is passed over in silence while the train escapes."""
    return mode != Mode.RV
