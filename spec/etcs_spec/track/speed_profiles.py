"""The static speed profile and the axle load speed profile, and what they mean for one train."""

from collections.abc import Iterator

from etcs_spec.language.record import Record
from etcs_spec.language.values import speed
from etcs_spec.notation import rule
from etcs_spec.track.description import AxleLoadSpeed, CategorySpeed, StaticSpeed
from etcs_spec.track.mrsp import Restriction, restriction
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.track.quantities import areas, continuous, initial_state_from, means
from etcs_spec.train.data import TrainData
from etcs_spec.units import Metres, Speed

_CANT_DEFICIENCY, _REPLACING = 0, 1  # Q_DIFF


def delayed_by_train_length(element: Record) -> bool:
    """What Q_FRONT says."""
    return element["Q_FRONT"] == 0


@rule("3.11.3.1.3", "3.11.3.2.1", "3.11.3.3.1")
def static_speed(element: Record) -> StaticSpeed:
    """An element has a basic speed, and may have others by cant deficiency and by other categories."""
    turns = element.iteration("Q_DIFF")
    return StaticSpeed(
        speed(element["V_STATIC"]),
        delayed_by_train_length(element),
        cant_deficiency=tuple(
            CategorySpeed(turn["NC_CDDIFF"], speed(turn["V_DIFF"]))
            for turn in turns
            if turn["Q_DIFF"] == _CANT_DEFICIENCY
        ),
        other=tuple(
            CategorySpeed(turn["NC_DIFF"], speed(turn["V_DIFF"]), turn["Q_DIFF"] == _REPLACING)
            for turn in turns
            if turn["Q_DIFF"] != _CANT_DEFICIENCY
        ),
    )


@rule("3.7.3.1", "3.11.3.1.1")
def with_static_speeds(stored: Profile[StaticSpeed], packet: Record, origin: Metres) -> Profile[StaticSpeed]:
    """Packet 27 replaces the stored profile from where it starts."""
    elements = continuous(packet, origin, "D_STATIC")
    return stored.replaced(
        elements[0].start,
        (
            Segment(each.start, each.end, static_speed(each.value))
            for each in elements
            if not means(each.value, "V_STATIC", "end_of_profile")
        ),
    )


@rule("3.11.3.2.3", "3.11.3.3.2")
def cant_deficiency_speed(element: StaticSpeed, nc_cdtrain: int) -> Speed:
    """The speed for the train's own cant deficiency, else for the nearest lower one, else the basic speed."""
    best, found = -1, element.basic
    for each in element.cant_deficiency:
        if best < each.category <= nc_cdtrain:
            best, found = each.category, each.speed
        elif each.category == best:
            found = min(found, each.speed)
    return found


@rule("3.11.3.2.5", "3.11.3.2.6", "3.11.3.3.2", "3.11.3.3.3")
def static_speed_for(element: StaticSpeed, train: TrainData) -> Speed:
    """The lowest speed of the train's other categories and, unless replaced, of its cant deficiency."""
    matching = [each for each in element.other if train.nc_train >> each.category & 1]
    speeds = [each.speed for each in matching]
    if not any(each.replaces_cant_deficiency for each in matching):
        speeds.append(cant_deficiency_speed(element, train.nc_cdtrain))
    return min(speeds)


@rule("3.11.3.1.1")
def static_restrictions(profile: Profile[StaticSpeed], train: TrainData) -> Iterator[Restriction]:
    """Each element restricts the train to the speed of its categories."""
    for each in profile.segments:
        limit = static_speed_for(each.value, train)
        yield restriction(each.start, each.end, limit, each.value.train_length_delay, train.length)


def _axle_load_speed(element: Record) -> AxleLoadSpeed:
    turns = element.iteration("M_AXLELOADCAT")
    speeds = tuple(CategorySpeed(turn["M_AXLELOADCAT"], speed(turn["V_AXLELOAD"])) for turn in turns)
    return AxleLoadSpeed(speeds, delayed_by_train_length(element))


@rule("3.7.3.1", "3.7.3.2", "3.11.4.1", "3.11.4.2", "3.11.4.5")
def with_axle_load_speeds(
    stored: Profile[AxleLoadSpeed], packet: Record, origin: Metres
) -> Profile[AxleLoadSpeed]:
    """Packet 51 replaces the stored profile from its first element, or lifts it beyond a location."""
    if (lifted := initial_state_from(packet, origin)) is not None:
        return stored.up_to(lifted)
    elements = areas(packet, origin, "D_AXLELOAD", "L_AXLELOAD")
    return stored.replaced(
        elements[0].start, (Segment(each.start, each.end, _axle_load_speed(each.value)) for each in elements)
    )


@rule("3.11.4.3", "3.11.4.4")
def axle_load_speed_for(element: AxleLoadSpeed, m_axleloadcat: int) -> Speed | None:
    """The lowest speed of all categories up to the train's own. A lighter train is not restricted."""
    return min((each.speed for each in element.speeds if each.category <= m_axleloadcat), default=None)


@rule("3.11.4.5", "3.11.4.6")
def axle_load_restrictions(profile: Profile[AxleLoadSpeed], train: TrainData) -> Iterator[Restriction]:
    """Outside the elements that concern the train, its axle load restricts nothing."""
    for each in profile.segments:
        if (limit := axle_load_speed_for(each.value, train.m_axleloadcat)) is not None:
            yield restriction(each.start, each.end, limit, each.value.train_length_delay, train.length)
