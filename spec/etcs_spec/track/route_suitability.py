"""What a route asks of a train's loading gauge, axle load and traction."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.driver.dialogue import Notice
from etcs_spec.language.record import Record
from etcs_spec.notation import rule
from etcs_spec.track.profile import Profile, Segment, in_order
from etcs_spec.track.quantities import initial_state_from, located
from etcs_spec.train.data import TrainData
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Level


class Aspect(StrEnum):
    """What a demand is about, in the order of Q_SUITABILITY."""

    LOADING_GAUGE = auto()
    AXLE_LOAD = auto()
    TRACTION = auto()


class Demand(Struct, frozen=True):
    """What a train must meet to pass a location."""

    aspect: Aspect
    code: int
    """M_LINEGAUGE, M_AXLELOADCAT or M_VOLTAGE."""
    nid_ctraction: int | None = None


def _demand(element: Record) -> Demand:
    qualifier = element["Q_SUITABILITY"]
    variable = ("M_LINEGAUGE", "M_AXLELOADCAT", "M_VOLTAGE")[qualifier]
    return Demand(tuple(Aspect)[qualifier], element[variable], element.get("NID_CTRACTION"))


@rule("3.12.2.2")
def demands(packet: Record, origin: Metres) -> list[Segment[Demand]]:
    """The demands of packet 70, each at one location."""
    if packet["Q_TRACKINIT"]:
        return []
    return [Segment(at, at, _demand(element)) for at, element in located(packet, origin, "D_SUITABILITY")]


@rule("3.7.3.1", "3.7.3.2", "3.12.2.10")
def with_demands(stored: Profile[Demand], packet: Record, origin: Metres) -> Profile[Demand]:
    """Packet 70 replaces all demands of the aspects that it speaks of, or lifts all beyond a location."""
    if (lifted := initial_state_from(packet, origin)) is not None:
        return stored.up_to(lifted)
    new = demands(packet, origin)
    aspects = {each.value.aspect for each in new}
    return in_order((*(each for each in stored.segments if each.value.aspect not in aspects), *new))


@rule("3.12.2.3")
def suits(demand: Demand, train: TrainData) -> bool:
    """The line must list the train's gauge and bear its axle load, and the engine must take its traction."""
    if demand.aspect == Aspect.LOADING_GAUGE:
        return train.m_loadinggauge > 0 and bool(demand.code >> (train.m_loadinggauge - 1) & 1)
    if demand.aspect == Aspect.AXLE_LOAD:
        return train.m_axleloadcat <= demand.code
    return any(
        each.m_voltage == demand.code and demand.nid_ctraction in (None, each.nid_ctraction)
        for each in train.traction_systems
    )


@rule("3.12.2.4", "3.12.2.10")
def unsuitable_from(stored: Profile[Demand], train: TrainData) -> Metres | None:
    """The nearest demand that the train does not meet is both EOA and SvL. Without one, nothing is."""
    return next((each.start for each in stored.segments if not suits(each.value, train)), None)


@rule("3.12.2.4")
def unsuitability_notices(received: list[Segment[Demand]], train: TrainData) -> list[Notice]:
    """The driver is told of each aspect in which the train does not suit the route."""
    unmet = {each.value.aspect for each in received if not suits(each.value, train)}
    return [Notice(f"unsuitable_{aspect}") for aspect in Aspect if aspect in unmet]


@rule("3.12.2.8", "5.16.1.1")
def stop_is_overpassed(stop: Metres, level: Level, min_safe_front: Metres, antenna_offset: Metres) -> bool:
    """Such a place is an EOA: for the min safe antenna in level 1, else for the min safe front end."""
    return (min_safe_front - antenna_offset if level == Level.L1 else min_safe_front) > stop


@rule("A.3.6.1.1")
def demands_ahead(
    stored: Profile[Demand], level: Level, min_safe_front: Metres, antenna_offset: Metres
) -> Profile[Demand]:
    """A demand has served once the train is past where it would be tripped, whatever its data becomes."""
    place = level, min_safe_front, antenna_offset
    return Profile(tuple(each for each in stored.segments if not stop_is_overpassed(each.start, *place)))
