"""The timers of a movement authority, and what their expiry leaves of it."""

from msgspec import Struct, structs

from etcs_spec.authority.authority import Authority, Protection, Section, Timer, settled
from etcs_spec.authority.deletion import Situation
from etcs_spec.notation import reading, rule
from etcs_spec.units import UNLIMITED, Metres, Seconds, outlasts


class Timeout(Struct, frozen=True):
    """An expiry: the situation of A.3.4 that it is, and the authority to which that is applied."""

    situation: Situation
    authority: Authority


class Watch(Struct, frozen=True):
    """Nothing happens to the timers up to this time and these places, unless a `standstill` matters."""

    time: Seconds
    min_safe_front: Metres
    max_safe_front: Metres
    standstill: bool


@rule("3.8.4.1.1", "3.8.4.4.1")
def started(timer: Timer | None, max_safe_front: Metres, now: Seconds) -> Timer | None:
    """A timer starts when the max safe front end passes its start location, even one that cannot expire."""
    if timer is None or timer.started_at is not None or max_safe_front <= timer.start_location:
        return timer
    return Timer(timer.start_location, timer.timeout, now, timer.lapsed)


@rule("3.8.4.1.3", "3.8.4.1.4", "3.8.4.4.4", "3.8.4.4.5")
def taken_over(new: Timer | None, old: Timer | None, max_safe_front: Metres) -> Timer | None:
    """A new timer whose start is already passed runs on from the old one, or else counts as expired."""
    if new is None or max_safe_front <= new.start_location:
        return new
    if old is None or old.started_at is None:
        return Timer(new.start_location, new.timeout, None, True)
    return Timer(new.start_location, new.timeout, old.started_at)


@rule("3.8.4.2.3")
def stopped(section: Section, min_safe_front: Metres) -> Section:
    """A section's timer stops when the min safe front end has passed its stop location."""
    return Section(section.start) if min_safe_front > section.timer_stop else section


def with_timers_started(authority: Authority, max_safe_front: Metres, now: Seconds) -> Authority:
    """With the timers running whose start locations the train has passed."""
    return structs.replace(
        authority,
        end_timer=started(authority.end_timer, max_safe_front, now),
        overlap_timer=started(authority.overlap_timer, max_safe_front, now),
    )


def moved_on(authority: Authority, min_safe_front: Metres, max_safe_front: Metres, now: Seconds) -> Authority:
    """With the timers started and stopped whose locations the train has passed."""
    sections = tuple(stopped(section, min_safe_front) for section in authority.sections)
    return with_timers_started(structs.replace(authority, sections=sections), max_safe_front, now)


@rule("3.8.4.1.2", "3.8.4.4.2")
def has_expired(timer: Timer | None, now: Seconds) -> bool:
    """A timer has expired once it has run for longer than its time-out."""
    if timer is None:
        return False
    return timer.lapsed or (timer.started_at is not None and outlasts(now - timer.started_at, timer.timeout))


@rule("3.8.4.4.2", "3.8.4.4.3")
def overlap_is_lost(timer: Timer | None, now: Seconds, standstill: bool) -> bool:
    """The overlap goes with its timer, or as soon as the train stands after that has started."""
    return has_expired(timer, now) or (standstill and timer is not None and timer.started_at is not None)


@rule("3.8.4.2.2")
def without_section(authority: Authority, section: Section) -> Authority:
    """EOA and SvL go back to the entry of a revoked section, with the national release speed."""
    entry = Protection(section.start, national_release_speed=True)
    return settled(authority.ending_at(section.start), danger_point=entry)


@rule("3.8.4.4.2")
def without_overlap(authority: Authority) -> Authority:
    """The SvL goes back to the danger point or the EOA, and a limit of authority becomes an end."""
    return settled(authority, overlap=None, overlap_timer=None, target_speed=0.0)


@rule("3.8.4.3.2")
def without_target_speed(authority: Authority) -> Authority:
    """A limit of authority becomes an end, and so gets an SvL."""
    return settled(authority, target_speed=0.0)


reading(
    "3.8.4.2.3",
    problem="Within one cycle a section timer may both expire and have its stop location passed.",
    choice="It has expired. Only in a newly received MA is a timer stopped first.",
    why="The interlocking may have released the section before the train entered it.",
)


@rule("3.8.4.1.2", "3.8.4.2.2", "3.8.4.3.2", "3.8.4.4.2")
def timeout(authority: Authority, now: Seconds, front: Metres, standstill: bool) -> Timeout | None:
    """The expiry that is due. Of several, the one that takes away the most comes first."""
    revoked = next((each for each in authority.sections if outlasts(now - each.expires_at, 0)), None)
    ended = has_expired(authority.end_timer, now)
    if revoked is not None and not (ended and front <= revoked.start):
        return Timeout(Situation.SECTION_TIMEOUT, without_section(authority, revoked))
    if ended:
        return Timeout(Situation.END_SECTION_TIMEOUT, authority)
    if overlap_is_lost(authority.overlap_timer, now, standstill):
        return Timeout(Situation.OVERLAP_TIMEOUT, without_overlap(authority))
    if outlasts(now - authority.target_speed_expires_at, 0):
        return Timeout(Situation.LOA_TIMEOUT, without_target_speed(authority))
    return None


def watch(authority: Authority) -> Watch:
    """The next time and places at which a timer starts, stops or expires."""
    first = authority.next_timeout
    time, start = UNLIMITED if first is None else first, UNLIMITED
    for timer in (authority.end_timer, authority.overlap_timer):
        if timer is not None and timer.started_at is None:
            start = min(start, timer.start_location)
        elif timer is not None and timer.started_at is not None:
            time = min(time, timer.started_at + timer.timeout)
    stop = min((section.timer_stop for section in authority.sections), default=UNLIMITED)
    overlap = authority.overlap_timer
    return Watch(time, stop, start, standstill=overlap is not None and overlap.started_at is not None)
