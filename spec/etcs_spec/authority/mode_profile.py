"""The mode profile that comes with a movement authority, and the list of groups for a shunting area."""

from collections.abc import Iterable

from etcs_spec.language.record import Record
from etcs_spec.language.values import country_of, speed
from etcs_spec.notation import reading, rule
from etcs_spec.track.description import ModeArea
from etcs_spec.track.profile import Profile, Segment, in_order
from etcs_spec.track.quantities import areas, distance, means
from etcs_spec.units import UNLIMITED, Metres
from etcs_spec.vocabulary import EtcsId, Mode, etcs_id

_MODE_PROFILE, _SHUNTING_GROUPS = 80, 49


@rule("3.12.4.1", "3.12.4.2")
def mode_area(packet: Record, element: Segment[Record]) -> Segment[ModeArea]:
    """An area is for On Sight, Shunting or Limited Supervision. One for Shunting has no end."""
    turn = element.value
    mode = (Mode.OS, Mode.SH, Mode.LS)[turn["M_MAMODE"]]
    limit = None if means(turn, "V_MAMODE", "national_value") else speed(turn["V_MAMODE"])
    area = ModeArea(mode, limit, distance(packet, "L_ACKMAMODE", turn), start_is_svl=bool(turn["Q_MAMODE"]))
    return Segment(element.start, UNLIMITED if mode == Mode.SH else element.end, area)


@rule("3.7.1.1", "3.12.4.3", "3.12.4.3.1")
def with_mode_profile(
    stored: Profile[ModeArea], companions: Iterable[Record], origin: Metres, infill: bool
) -> Profile[ModeArea]:
    """Each new MA ends the stored profile, as infill only beyond its reference, and may bring another."""
    new = (
        mode_area(packet, element)
        for packet in companions
        if packet.get("NID_PACKET") == _MODE_PROFILE
        for element in areas(packet, origin, "D_MAMODE", "L_MAMODE")
    )
    return in_order((*(stored.up_to(origin).segments if infill else ()), *new))


def listed_groups(packet: Record, country: int) -> tuple[EtcsId, ...]:
    """The groups of a list. Each is in the country of the one before, unless it names another."""
    groups = []
    for turn in packet.iteration("Q_NEWCOUNTRY"):
        country = country_of(turn, country)
        groups.append(etcs_id(country, turn["NID_BG"]))
    return tuple(groups)


@rule("3.12.4.4", "5.7.1.3")
def shunting_groups(
    stored: tuple[EtcsId, ...] | None, companions: Iterable[Record], country: int, area_stays: bool
) -> tuple[EtcsId, ...] | None:
    """The list for a shunting area goes with its area, unless the new MA brings a list of its own."""
    for packet in companions:
        if packet.get("NID_PACKET") == _SHUNTING_GROUPS:
            return listed_groups(packet, country)
    return stored if area_stays else None


def has_shunting_area(profile: Profile[ModeArea]) -> bool:
    """Whether a profile orders Shunting anywhere."""
    return any(area.value.mode == Mode.SH for area in profile.segments)


reading(
    "5.9.3.5",
    problem="An early acknowledgement of one area leaves the train inside another, of a different mode.",
    choice="The start of an area that the max safe front end has reached is no longer an EOA.",
    why="Reaching it has changed the mode already. An EOA behind the train would stop it for good.",
)


@rule("3.12.4.5", "5.7.3.4", "5.9.3.5", "5.19.3.5")
def mode_area_stop(
    start: Metres, area: ModeArea, mode: Mode, max_safe_front: Metres
) -> tuple[Metres, Metres | None] | None:
    """Until the mode has changed, an area's start is an EOA, and also the SvL if the trackside says so."""
    if area.mode == mode or max_safe_front >= start:
        return None
    return start, start if area.start_is_svl else None
