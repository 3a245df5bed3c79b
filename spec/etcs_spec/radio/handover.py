"""The passage from the area of one RBC into that of the next."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.language.record import Record
from etcs_spec.language.values import scale
from etcs_spec.notation import automaton, reading, rule
from etcs_spec.radio.contact import RbcContact
from etcs_spec.units import Metres


class Border(Struct, frozen=True):
    """Where the area of one RBC ends, at that of another or at a change of level."""

    location: Metres
    backwards: bool
    """Whether the train is to cross it moving against the way it faces."""


class RbcTransition(Struct, frozen=True, kw_only=True):
    """An order to change to another RBC at a border."""

    accepting: RbcContact
    border: Border
    immediate: bool
    to_call: bool
    """False where the order to contact the RBC is not for this engine, or there is no network."""

    def up_to(self, location: Metres) -> "RbcTransition | None":
        """The order, unless its border is beyond a location."""
        return self if self.immediate or self.border.location <= location else None


reading(
    "5.15.1.4",
    problem="A sleeping engine takes a group's order for the direction in which it crosses the group "
    "(3.6.3.1.3). Hauled against its orientation, it would never reach a border ahead of its front.",
    choice="The distance counts in the crossing direction, and the two ends of the train change parts.",
    why="The engine would otherwise never report that it has left the handing over RBC, nor be let go.",
)


@rule("5.15.1.2")
def border_of(order: Record, origin: Metres | None, max_front: Metres, backwards: bool) -> Border | None:
    """Where packet 131 puts the border. One for here and now needs no known origin; others do."""
    if origin is None:
        return None if order["D_RBCTR"] else Border(max_front, backwards)
    distance = order["D_RBCTR"] * scale(order["Q_SCALE"])
    return Border(origin - distance if backwards else origin + distance, backwards)


reading(
    "3.11.5.14",
    problem="Here and in 3.5.3.7, the end that crosses an RBC/RBC border is only called the front end.",
    choice="It is the max safe front end, as for the handover itself.",
    why="The ban on TSRs from balises ends no later than the handing over RBC's responsibility, and a ban "
    "that the accepting RBC has sent ahead is not lost with it.",
)


@rule("5.15.1.4", "3.15.1.3.1")
def border_reached(order: RbcTransition, min_rear: Metres, max_front: Metres) -> bool:
    """The border is reached by the max safe front end, or when the group at the border says so."""
    border = order.border
    return order.immediate or (
        min_rear < border.location if border.backwards else max_front > border.location
    )


@rule("3.15.1.3.1", "3.6.5.1.4")
def is_left_behind(border: Border, min_rear: Metres, max_front: Metres) -> bool:
    """Whether the whole train is surely beyond the border."""
    return max_front < border.location if border.backwards else min_rear > border.location


@rule("3.15.1.3.2", "3.9.3.6")
def holds_two_sessions(registered_terminals: int) -> bool:
    """Each session needs a mobile terminal of its own that is on a network."""
    return registered_terminals > 1


reading(
    "3.15.1.3.1",
    problem="Table 4.5.2 manages a handover in SL and NL, but has no report at the border there.",
    choice="Both reports are sent in each mode that manages a handover.",
    why="Without them the accepting RBC never takes over, and the other never lets the train go.",
)


@rule("3.15.1.3.1", "3.6.5.1.4")
def border_is_reported(as_event: bool, handover_managed: bool) -> bool:
    """Whether an end of the train that passes the border is reported, given the mode's two functions."""
    return as_event or handover_managed


@rule("3.5.7.6")
def accepting_is_indicated(
    old_session_over: bool, border: Border, min_rear: Metres, max_front: Metres
) -> bool:
    """Before the accepting RBC supervises, the driver sees its connection once the other is left behind."""
    return old_session_over and is_left_behind(border, min_rear, max_front)


class HandoverState(StrEnum):
    """How far a handover has come. In each state the handing over RBC still supervises."""

    NONE = auto()
    ANNOUNCED = auto()
    CROSSED = auto()
    """The max safe front end is over the border, and there is no session with the accepting RBC yet."""


class HandoverAction(StrEnum):
    """The steps of a handover."""

    PREPARE = auto()
    """Name the accepting RBC, and call it if a second session is possible."""
    CROSS = auto()
    """Report, store the accepting RBC's contact data, and call it as soon as a terminal is free."""
    TAKE_OVER = auto()
    """Make the accepting RBC the supervising one."""
    CANCEL = auto()


class HandoverFacts(Struct, frozen=True, kw_only=True):
    """What a handover depends on."""

    ordered: bool = False
    """An order has come that is not carried out yet, and the mode manages handovers."""
    withdrawn: bool = False
    """The stored order has been deleted."""
    at_border: bool = False
    in_session: bool = False
    """With the accepting RBC."""
    given_up: bool = False
    """There is no session with the accepting RBC, and none is sought."""


reading(
    "5.15.1.5",
    problem="Nothing says what becomes of the session with an accepting RBC whose order is deleted or "
    "replaced, or of a handover whose border is passed when the next order comes.",
    choice="A call is given up. A session stays until its RBC ends it, and nothing else is taken from that "
    "RBC; an order for yet another RBC ends it at once. Beyond the border, the next order completes the "
    "handover. An order that names the supervising RBC only deletes the stored one.",
    why="Only the RBC of the area that the train is in, or is about to enter, can give it an authority.",
)

HANDOVER = automaton(
    ("3.15.1.1.1", "3.15.1.3.5", "5.15.1.4", "5.15.1.5", "5.15.2.1.1", "5.15.3.1.1"),
    """
    from       to         when        priority  do                 clause
    none       announced  ordered     1         prepare            3.15.1.3.1
    announced  announced  ordered     1         prepare            5.15.1.5
    announced  none       withdrawn   2         cancel             4.8.5.4
    announced  crossed    at_border   3         cross              5.15.1.4
    crossed    none       in_session  1         take_over          3.15.1.3.5
    crossed    announced  ordered     2         take_over,prepare  5.15.1.5
    crossed    none       given_up    3         cancel             5.15.1.5
    """,
    name="rbc_handover",
    title="A handover from one RBC to the next",
    initial=HandoverState.NONE,
    facts=HandoverFacts,
    actions=HandoverAction,
)
