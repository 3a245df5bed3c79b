"""The movement authority that packets 12 and 15 give."""

from etcs_spec.authority.authority import Authority, Protection, Section, Timer, settled
from etcs_spec.language.record import Record
from etcs_spec.language.values import speed
from etcs_spec.notation import reading, rule
from etcs_spec.track.quantities import beyond, distance, duration, means
from etcs_spec.units import UNLIMITED, Metres, Seconds

reading(
    "3.8.3.5",
    problem="No time-outs are used in level 3, but nothing says what the on-board does with one.",
    choice="A time-out that is given is supervised in every level.",
    why="Its expiry can only shorten the authority.",
)


@rule("3.8.3.2", "3.8.4.2.1", "3.8.4.6.5")
def section(packet: Record, turn: Record, start: Metres, sent_at: Seconds) -> Section:
    """A section's timer runs from when the MA was sent, until a place counted from the section's start."""
    if not turn["Q_SECTIONTIMER"] or duration(turn, "T_SECTIONTIMER") == UNLIMITED:
        return Section(start)
    stop = beyond(start, distance(packet, "D_SECTIONTIMERSTOPLOC", turn))
    return Section(start, sent_at + duration(turn, "T_SECTIONTIMER"), stop)


def _protection(packet: Record, eoa: Metres, length: str, release: str) -> Protection:
    location = beyond(eoa, distance(packet, length))
    if means(packet, release, "calculated_onboard"):
        return Protection(location, None)
    if means(packet, release, "national_value"):
        return Protection(location, national_release_speed=True)
    return Protection(location, speed(packet[release]))


def _timer(packet: Record, eoa: Metres, before_end: str, timeout: str) -> Timer:
    return Timer(beyond(eoa, -distance(packet, before_end)), duration(packet, timeout))


@rule("3.8.1.1", "3.8.3.1", "3.8.3.2", "3.8.3.3", "3.8.3.6", "3.8.3.8", "3.8.3.9", "3.8.4.3.1")
def given_authority(packet: Record, origin: Metres, sent_at: Seconds) -> Authority:
    """Sections follow one another from the reference group. All else counts from the end of the last one.

    The timer of the target speed runs from when the MA was sent.
    """
    sections, eoa = [], origin
    lengths = [(turn, "L_SECTION") for turn in packet.iteration("L_SECTION")]
    for turn, length in (*lengths, (packet, "L_ENDSECTION")):
        sections.append(section(packet, turn, eoa, sent_at))
        eoa = beyond(eoa, distance(packet, length, turn))
    return settled(
        Authority(eoa=eoa, svl=None, target_speed=speed(packet["V_LOA"]), sections=tuple(sections)),
        target_speed_expires_at=sent_at + duration(packet, "T_LOA"),
        end_timer=_timer(packet, eoa, "D_ENDTIMERSTARTLOC", "T_ENDTIMER") if packet["Q_ENDTIMER"] else None,
        danger_point=_protection(packet, eoa, "D_DP", "V_RELEASEDP") if packet["Q_DANGERPOINT"] else None,
        overlap=_protection(packet, eoa, "D_OL", "V_RELEASEOL") if packet["Q_OVERLAP"] else None,
        overlap_timer=_timer(packet, eoa, "D_STARTOL", "T_OL") if packet["Q_OVERLAP"] else None,
    )
