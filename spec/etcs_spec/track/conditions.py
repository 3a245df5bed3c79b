"""Areas with a track condition, and with reduced adhesion."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.language.record import Record
from etcs_spec.notation import reading, rule
from etcs_spec.track.description import TrackCondition
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.track.quantities import areas, beyond, distance, initial_state_from, means
from etcs_spec.units import Metres

_FOR_THE_DRIVER = (
    TrackCondition.NON_STOPPING_AREA,
    TrackCondition.TUNNEL_STOPPING_AREA,
    TrackCondition.SOUND_HORN,
)


class Condition(StrEnum):
    """Every track condition that the driver or the train is told of. Those of packet 68 come first."""

    NON_STOPPING_AREA = auto()
    TUNNEL_STOPPING_AREA = auto()
    SOUND_HORN = auto()
    LOWER_PANTOGRAPH = auto()
    RADIO_HOLE = auto()
    AIR_TIGHTNESS = auto()
    NO_REGENERATIVE_BRAKE = auto()
    NO_EDDY_CURRENT_SERVICE_BRAKE = auto()
    NO_MAGNETIC_SHOE_BRAKE = auto()
    MAIN_POWER_SWITCH_OFF = auto()
    NO_EDDY_CURRENT_EMERGENCY_BRAKE = auto()
    TRACTION_SYSTEM = auto()
    ALLOWED_CURRENT = auto()
    PLATFORM = auto()


class Setting(Struct, frozen=True, omit_defaults=True):
    """A condition, with the values that go with its kind. Variables are in the codes of chapter 7."""

    condition: Condition
    m_voltage: int | None = None
    nid_ctraction: int | None = None
    current_a: int | None = None
    """For `ALLOWED_CURRENT`, None lifts the limit."""
    m_platform: int | None = None
    q_platform: int | None = None


_OWN_PACKETS = {39: Condition.TRACTION_SYSTEM, 40: Condition.ALLOWED_CURRENT, 69: Condition.PLATFORM}


def own_condition(packet: Record) -> Condition | None:
    """The condition that has this packet to itself. None for packet 68."""
    return _OWN_PACKETS.get(packet["NID_PACKET"])


@rule("3.7.3.1", "3.12.1.2")
def traction_change(packet: Record, origin: Metres) -> Profile[Setting]:
    """Packet 39 gives one location, and replaces every stored change of traction system."""
    at, voltage = beyond(origin, distance(packet, "D_TRACTION")), packet["M_VOLTAGE"]
    setting = Setting(Condition.TRACTION_SYSTEM, voltage, packet["NID_CTRACTION"] if voltage else None)
    return Profile((Segment(at, at, setting),))


reading(
    "3.12.1.5.2",
    problem="Currents and platforms are passed on and not stored, so nothing replaces or deletes them.",
    choice="They are listed for the train until passed. New ones replace those from their first location "
    "on, and they are deleted with the other track conditions.",
    why="The train then has one consistent list, which holds nothing of a route that has been withdrawn.",
)


@rule("3.12.1.2")
def with_current(stored: Profile[Setting], packet: Record, origin: Metres) -> Profile[Setting]:
    """Packet 40 gives the current that may be drawn from one location on."""
    at = beyond(origin, distance(packet, "D_CURRENT"))
    amperes = None if means(packet, "M_CURRENT", "unrestricted") else 10 * packet["M_CURRENT"]
    return stored.replaced(at, (Segment(at, at, Setting(Condition.ALLOWED_CURRENT, current_a=amperes)),))


@rule("3.12.1.2")
def with_platforms(stored: Profile[Setting], packet: Record, origin: Metres) -> Profile[Setting]:
    """Packet 69 gives the height and side of platforms, or says that there is none beyond a location."""
    if (lifted := initial_state_from(packet, origin)) is not None:
        return stored.up_to(lifted)
    new = []
    for each in areas(packet, origin, "D_TRACKCOND", "L_TRACKCOND"):
        height, side = each.value["M_PLATFORM"], each.value["Q_PLATFORM"]
        new.append(
            Segment(each.start, each.end, Setting(Condition.PLATFORM, m_platform=height, q_platform=side))
        )
    return stored.replaced(new[0].start, new)


@rule("3.7.3.1", "3.7.3.2")
def with_conditions(
    stored: Profile[TrackCondition], packet: Record, origin: Metres, for_the_driver: bool
) -> Profile[TrackCondition]:
    """Packet 68 replaces conditions of every type from its first element, or lifts them beyond a location.

    Those that only concern the driver are accepted and kept apart from the rest (4.8.4, 4.10).
    """
    if (lifted := initial_state_from(packet, origin)) is not None:
        return stored.up_to(lifted)
    kinds = tuple(TrackCondition)
    new = [
        Segment(each.start, each.end, kinds[each.value["M_TRACKCOND"]])
        for each in areas(packet, origin, "D_TRACKCOND", "L_TRACKCOND")
    ]
    return stored.replaced(new[0].start, (s for s in new if (s.value in _FOR_THE_DRIVER) == for_the_driver))


@rule("3.7.3.1")
def with_metal_masses(stored: Profile[None], packet: Record, origin: Metres) -> Profile[None]:
    """Packet 67 replaces the areas with big metal masses from the first of its own."""
    new = [
        Segment(each.start, each.end, None) for each in areas(packet, origin, "D_TRACKCOND", "L_TRACKCOND")
    ]
    return stored.replaced(new[0].start, new)


@rule("3.7.3.1", "3.18.4.6.2.2", "3.18.4.6.3")
def with_adhesion(stored: Profile[bool], packet: Record, origin: Metres) -> Profile[bool]:
    """Packet 71 says whether the rail is slippery in one area, and replaces all from the start of it."""
    (area,) = areas(packet, origin, "D_ADHESION", "L_ADHESION")
    return stored.replaced(area.start, (Segment(area.start, area.end, packet["M_ADHESION"] == 0),))
