"""The movement authority as it is supervised."""

from msgspec import Struct, structs

from etcs_spec.notation import rule
from etcs_spec.units import UNLIMITED, Metres, Seconds, Speed


class Section(Struct, frozen=True):
    """A section, which ends where the next one starts."""

    start: Metres
    expires_at: Seconds = UNLIMITED
    """Without bound if it has no timer, or once that is stopped."""
    timer_stop: Metres = UNLIMITED


class Timer(Struct, frozen=True):
    """A timer that the train starts by passing a location: that of the end section or of the overlap."""

    start_location: Metres
    timeout: Seconds
    started_at: Seconds | None = None
    lapsed: bool = False
    """Whether it counts as expired, however long it has run."""


class Protection(Struct, frozen=True):
    """A danger point or the end of an overlap, with the release speed that goes with it."""

    location: Metres
    release_speed: Speed | None = 0.0
    national_release_speed: bool = False


class Authority(Struct, frozen=True, kw_only=True):
    """Where the train may go. The fields up to the release speed are what is supervised."""

    eoa: Metres
    """The end of authority, or the limit of authority if `target_speed` is above zero."""
    target_speed: Speed = 0.0
    svl: Metres | None
    """None while a limit of authority is supervised."""
    release_speed: Speed | None = 0.0
    """Zero for none; None where the on-board calculates it."""
    national_release_speed: bool = False
    """Whether V_NVREL holds in place of `release_speed`."""
    sections: tuple[Section, ...] = ()
    target_speed_expires_at: Seconds = UNLIMITED
    end_timer: Timer | None = None
    danger_point: Protection | None = None
    overlap: Protection | None = None
    overlap_timer: Timer | None = None

    @property
    def furthest(self) -> Metres:
        """The SvL or, where there is none, the limit of authority."""
        return self.eoa if self.svl is None else self.svl

    @property
    def next_timeout(self) -> Seconds | None:
        """When the first of the section timers and the timer of the target speed expires."""
        first = self.target_speed_expires_at
        for section in self.sections:
            first = min(first, section.expires_at)
        return None if first == UNLIMITED else first

    @rule("A.3.4.1.3")
    def up_to(self, location: Metres) -> "Authority":
        """Without what lies beyond a location. An SvL that is moved there loses its release speed."""
        if location < self.eoa:
            return self.ending_at(location)
        return settled(
            self, danger_point=_up_to(self.danger_point, location), overlap=_up_to(self.overlap, location)
        )

    @rule("A.3.4.1.3")
    def ending_at(self, location: Metres) -> "Authority":
        """With a location as both EOA and SvL, and no release speed. The timers in rear of it run on."""
        sections = tuple(section for section in self.sections if section.start < location)
        end_timer = self.end_timer if len(sections) == len(self.sections) else None
        return Authority(eoa=location, svl=location, sections=sections, end_timer=end_timer)

    @rule("3.8.4.1.2", "A.3.4.1.3")
    def withdrawn(self, eoa: Metres, svl: Metres) -> "Authority":
        """Ending at the train, with no release speed."""
        return Authority(eoa=eoa, svl=svl, danger_point=Protection(svl))


def _up_to(protection: Protection | None, location: Metres) -> Protection | None:
    return Protection(location) if protection is not None and protection.location > location else protection


@rule("3.8.4.5.1", "3.8.4.5.2")
def supervised_location(
    eoa: Metres, target_speed: Speed, danger_point: Protection | None, overlap: Protection | None
) -> Protection | None:
    """The end of the overlap, else the danger point, else the EOA. A limit of authority has no SvL."""
    if target_speed > 0:
        return None
    if overlap is not None:
        return overlap
    return Protection(eoa) if danger_point is None else danger_point


def settled(authority: Authority, **changes: object) -> Authority:
    """An authority with these changes, and with the SvL and release speed that follow from them."""
    changed = structs.replace(authority, **changes)
    svl = supervised_location(changed.eoa, changed.target_speed, changed.danger_point, changed.overlap)
    if svl is None:
        return structs.replace(changed, svl=None, release_speed=0.0, national_release_speed=False)
    return structs.replace(
        changed,
        svl=svl.location,
        release_speed=svl.release_speed,
        national_release_speed=svl.national_release_speed,
        target_speed_expires_at=UNLIMITED,
    )
