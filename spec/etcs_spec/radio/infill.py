"""Radio infill areas, and the sessions with their units."""

from msgspec import Struct, structs

from etcs_spec.language.record import Record
from etcs_spec.language.values import raw_value, scale, special
from etcs_spec.notation import partial, reading, rule
from etcs_spec.radio.contact import RbcContact
from etcs_spec.radio.numbers import RADIO_DIGITS, digits
from etcs_spec.units import Metres, Seconds, outlasts
from etcs_spec.vocabulary import EtcsId, Level, etcs_id, split_id


class InfillOrder(Struct, frozen=True, kw_only=True):
    """An order of a balise group: at a location, to enter an infill area or to hang up."""

    unit: RbcContact
    location: Metres
    main_signal: EtcsId | None
    """The group at which the area ends. None in an order to terminate the session."""


class InfillAreas(Struct, frozen=True):
    """The area that the train is in, and the orders whose location it has yet to pass."""

    current: InfillOrder | None = None
    ahead: tuple[InfillOrder, ...] = ()

    def up_to(self, location: Metres) -> "InfillAreas":
        """Without the orders beyond a location."""
        return InfillAreas(self.current, tuple(each for each in self.ahead if each.location <= location))


@rule("3.5.3.6", "3.9.3.1")
def orders_infill(order: Record) -> bool:
    """Whether packet 133 or 143 is to establish the session, and not to terminate it."""
    return special("Q_RIU", order["Q_RIU"]) == "establish"


@rule("3.5.3.6")
def ordered_unit(order: Record) -> RbcContact:
    """The unit that packet 133 or 143 names."""
    number = digits(order["NID_RADIO"], RADIO_DIGITS)
    return RbcContact(etcs_id(order["NID_C"], order["NID_RIU"]), number or None)


@rule("3.9.3.8", "SUBSET-046:5.1.1.3", "SUBSET-046:5.1.1.4")
def infill_order(packet: Record, origin: Metres) -> InfillOrder:
    """What packet 133 orders, and where. An order to terminate has no main signal."""
    return InfillOrder(
        unit=ordered_unit(packet),
        location=origin + packet["D_INFILL"] * scale(packet["Q_SCALE"]),
        main_signal=etcs_id(packet["NID_C_2"], packet["NID_BG"]) if orders_infill(packet) else None,
    )


reading(
    "3.9.3.8",
    problem="Nothing says which end of the train passes the location, or whether one order replaces another.",
    choice="The estimated front end passes it, and an order without a distance is carried out at once. An "
    "order replaces a waiting one of the same kind for the same unit.",
    why="Infill only repeats what the signal ahead will say, so the exact place is no matter of safety.",
)


@rule("3.9.3.8")
def with_order(areas: InfillAreas, order: InfillOrder) -> InfillAreas:
    """Add an order to those that wait, the nearest first."""
    kind = order.unit.identity, order.main_signal is None
    kept = (each for each in areas.ahead if (each.unit.identity, each.main_signal is None) != kind)
    return structs.replace(areas, ahead=tuple(sorted((*kept, order), key=lambda each: each.location)))


@rule("3.9.3.10")
def is_due(order: InfillOrder, front: Metres) -> bool:
    """Whether the train has passed the location of an order."""
    return front >= order.location


reading(
    "3.9.3.3",
    problem="SUBSET-046 has an order ignored outside FS. Table 4.8.4 also accepts it in LS, SR and OS.",
    choice="The table holds.",
    why="It is the later text, and the infill itself is still taken only in FS and LS.",
)


@rule(
    "3.9.1.3",
    "3.9.3.3",
    "3.5.6.7",
    partial(
        "SUBSET-046:5.1.1.5", "a) gives way to table 4.8.4 of the SRS, which accepts it in LS, SR and OS"
    ),
)
def can_call_unit(registered_terminals: int) -> bool:
    """An on-board without a radio, or without a network, ignores an order to call."""
    return registered_terminals > 0


reading(
    "3.9.3.5.1.1",
    problem="An order for the unit in session is to be ignored, yet it is what names the next main signal.",
    choice="No second call is made. The order still starts its infill area.",
    why="A unit may serve several signals in a row (3.9.3.12.2, and example 3 of SUBSET-046).",
)


@rule(
    "3.9.3.5", "3.9.3.5.1", "3.9.3.5.1.1", "3.9.3.5.2", "3.9.3.6", "SUBSET-046:5.2.1.2", "SUBSET-046:5.2.1.3"
)
def session_stays(unit: EtcsId | None, ordered: EtcsId | None, spared: EtcsId | None) -> bool:
    """An order to call one unit ends the sessions with all others, but for that of the current area.

    That one is `spared` only if the order comes from a unit.
    """
    return unit in (ordered, spared)


@rule("3.5.5.1", "3.5.3.7", "5.5.3.1.2")
def infill_ends(level: Level | None, mission_ended: bool) -> bool:
    """Sessions with infill units, and calls to them, end with level 1 and with the mission."""
    return level != Level.L1 or mission_ended


reading(
    "3.5.3.5.2",
    problem="Nothing says what gives way when an RBC is to be called and infill units hold every terminal.",
    choice="A session with a unit is terminated. A call to a unit waits for a terminal that an RBC holds.",
    why="Infill only saves time, while a train cannot enter level 2 or 3 without its RBC.",
)


@rule("3.9.3.11", "SUBSET-046:5.3.1.2", "SUBSET-046:5.3.1.3")
def request_variables(main_signal: EtcsId, entering: bool) -> dict[str, int]:
    """What message 153 says beside the train's identity, position and time."""
    country, group = split_id(main_signal)
    q_infill = raw_value("Q_INFILL", "enter" if entering else "exit")
    return {"NID_C": country, "NID_BG": group, "Q_INFILL": q_infill}


@rule("SUBSET-046:5.3.1.1", "SUBSET-046:5.3.1.4", "SUBSET-046:5.3.1.5")
def request_is_due(asked_at: Seconds | None, answered: bool, now: Seconds, cycle: Seconds) -> bool:
    """Infill is asked for at once, and again each cycle until an infill MA comes."""
    return asked_at is None or not (answered or outlasts(asked_at + cycle, now))


reading(
    "3.9.3.15",
    problem="A.3.5.1 speaks of starting to accept radio infill, but no clause says when that is.",
    choice="Infill by radio is taken only for the main signal of the area that the train is in.",
    why="The train has asked for nothing else, and a late answer for a signal behind it must not count.",
)


@rule("3.9.3.15", "SUBSET-046:5.5.1.2")
def is_asked_for(reference: EtcsId | None, main_signal: EtcsId | None) -> bool:
    """Whether infill from a unit is for the signal at the end of the current area."""
    return main_signal is not None and reference == main_signal
