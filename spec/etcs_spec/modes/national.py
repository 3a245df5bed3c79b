"""The national systems on board: which one supervises the train, and what it may ask of the EVC."""

from etcs_spec.language.layout import OTHER_BIT, OTHER_DATA
from etcs_spec.language.record import Record
from etcs_spec.modes.level_order import LevelOrder
from etcs_spec.notation import reading, rule
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.track.conditions import Condition
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.units import UNLIMITED, Metres, Speed
from etcs_spec.vocabulary import LevelChoice, Mode


@rule("3.15.6.1", "4.4.17.1.1", "4.4.17.3.1")
def active_system(mode: Mode, level: LevelChoice | None) -> int | None:
    """In SN the system of the level supervises the train in place of the EVC."""
    return level.nid_ntc if mode == Mode.SN and level is not None else None


@rule("4.8.3.2")
def announced_system(order: LevelOrder | None, level: LevelChoice | None) -> int | None:
    """The system to which a transition is ordered for a further location."""
    return None if order is None or order.immediate or order.to == level else order.to.nid_ntc


reading(
    "4.4.17.3.1",
    problem="What the EVC does for a national system is left to SUBSET-035, which is not modelled.",
    choice="It passes on the brake requests of the active system, and commands the emergency brake for as "
    "long as that system says that it is not available.",
    why="Otherwise nothing would supervise the train.",
)


@rule("4.4.17.1.1")
def requested_brakes(available: bool, service: bool, emergency: bool) -> tuple[BrakeCause, ...]:
    """The brakes that the EVC commands on behalf of the active system."""
    if not available:
        return (BrakeCause.NATIONAL_SYSTEM_FAILED,)
    wanted = ((BrakeCause.NATIONAL_SERVICE_BRAKE, service), (BrakeCause.NATIONAL_EMERGENCY_BRAKE, emergency))
    return tuple(cause for cause, requested in wanted if requested)


_ORDERS = (
    Condition.LOWER_PANTOGRAPH,
    Condition.AIR_TIGHTNESS,
    Condition.MAIN_POWER_SWITCH_OFF,
    Condition.NO_REGENERATIVE_BRAKE,
    Condition.NO_MAGNETIC_SHOE_BRAKE,
    Condition.NO_EDDY_CURRENT_SERVICE_BRAKE,
    Condition.NO_EDDY_CURRENT_EMERGENCY_BRAKE,
)


@rule("SUBSET-034:2.3.5.2", "SUBSET-034:2.4.3.1", "SUBSET-034:2.4.5.1", "SUBSET-034:2.4.8.1")
def passed_on(available: bool, orders: tuple[Condition, ...]) -> tuple[Condition, ...]:
    """Those orders of the active system for which the train interface has an output."""
    return tuple(order for order in _ORDERS if available and order in orders)


reading(
    "SUBSET-034:2.7.1.2",
    problem="What the isolation of a national system does is left to SUBSET-035.",
    choice="Nothing that an isolated system reports counts, not even its failure, so no brake is commanded "
    "for it. A level order passes it over.",
    why="A system is isolated so that a train on which it has failed can be moved, under operating rules.",
)


@rule("SUBSET-034:2.7.1.2")
def is_heard(nid_ntc: int, isolated: tuple[int, ...]) -> bool:
    """Whether what a national system reports counts."""
    return nid_ntc not in isolated


@rule("SUBSET-034:2.7.1.2")
def out_of_use(failed: tuple[int, ...], isolated: tuple[int, ...]) -> tuple[int, ...]:
    """The national systems that cannot take the train over."""
    return (*failed, *isolated)


reading(
    "3.11.2.2",
    problem="Where the two speeds of a national system hold is left to SUBSET-035.",
    choice="The maximum speed holds from the announced border on, until the system withdraws it. The system "
    "speed holds over its distance in rear of that border. Both go if the train is not to enter the system.",
    why="They let the system take over a train that is slow enough for it, which is why 4.8.3.2 ties them "
    "to the announcement.",
)


@rule("3.11.2.2")
def max_speed_profile(border: Metres, speed: Speed) -> Profile[Speed]:
    """The highest speed at which the system can take the train over."""
    return Profile((Segment(border, UNLIMITED, speed),))


@rule("3.11.2.2")
def system_speed_profile(border: Metres, distance: Metres, speed: Speed) -> Profile[Speed]:
    """The speed at which the system can pick up its trackside before the border."""
    return Profile((Segment(border - distance, border, speed),))


@rule("3.15.6.5")
def forwarded_data(packet: Record) -> tuple[int | None, str]:
    """The national system for which a packet 44 is meant, if any, and the bits to hand on."""
    nid_ntc = packet.get("NID_NTC")
    octets = "".join(f"{turn[OTHER_DATA]:08b}" for turn in packet.iteration(OTHER_DATA))
    return nid_ntc, octets + "".join(str(turn[OTHER_BIT]) for turn in packet.iteration(OTHER_BIT))
