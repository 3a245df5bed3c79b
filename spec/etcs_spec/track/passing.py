"""How a train passes a track condition, and what the driver and the train are told on the way."""

from collections.abc import Container, Iterable
from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import automaton, one_of, reading, rule, table
from etcs_spec.track.conditions import Condition, Setting
from etcs_spec.track.profile import Segment
from etcs_spec.units import Metres, Seconds, Speed, outlasts


class Stage(StrEnum):
    """What is said of a condition. Once it has `ENDED`, the pantograph is raised, the intake opened..."""

    AHEAD = auto()
    ANNOUNCED = auto()
    ACTIVE = auto()
    ENDED = auto()


class Phase(StrEnum):
    """How far the train has come: to points C, D and E, with its rear end past E, and to point G."""

    AHEAD = auto()
    NEAR = auto()
    INSIDE = auto()
    LEFT = auto()
    CLEAR = auto()
    OVER = auto()


class Ends(Struct, frozen=True, gc=False):
    """The ends of the train. `rear` is the min safe one."""

    front: Metres
    min_front: Metres
    max_front: Metres
    rear: Metres


class Progress(Struct, frozen=True, gc=False):
    """Which points of a condition are reached."""

    near: bool
    entered: bool
    left: bool
    clear: bool
    lingered: bool


# start, end: the end of the train that counts there. lead: the time by which point C precedes the start.
# near, inside, after: the indication from C, D and E on. train: whether the train's equipment is told.
HANDLING = table(
    ("3.12.1.2.1", "3.12.1.2.1.3", "3.12.1.2.1.4", "3.12.1.5"),
    """
    condition                        start      end        lead    near       inside  after   train
    non_stopping_area                max_front  rear       .       announced  active  .       .
    tunnel_stopping_area             front      front      .       announced  active  .       .
    sound_horn                       front      front      horn    active     active  .       .
    lower_pantograph                 max_front  min_front  action  announced  active  ended   told
    radio_hole                       max_front  rear       .       .          active  .       .
    air_tightness                    max_front  rear       action  announced  active  ended   told
    no_regenerative_brake            max_front  rear       action  announced  active  .       told
    no_eddy_current_service_brake    max_front  rear       action  announced  active  .       told
    no_magnetic_shoe_brake           max_front  rear       action  announced  active  .       told
    main_power_switch_off            max_front  min_front  action  announced  active  ended   told
    no_eddy_current_emergency_brake  max_front  rear       action  announced  active  .       told
    traction_system                  max_front  rear       action  announced  active  active  told
    allowed_current                  max_front  rear       action  .          .       .       told
    platform                         max_front  rear       action  .          .       .       told
    """,
    title="How each track condition is passed",
    cell=one_of("front", "min_front", "max_front", "rear", "horn", "action", "told", *Stage, "."),
    rows=Condition,
    label="handling",
)

PASSING = automaton(
    "5.18.1.1",
    """
    from    to      when          priority  do
    ahead   near    near          1         -
    near    inside  entered       1         -
    inside  left    left          1         -
    left    clear   clear         1         start_timer
    clear   over    lingered      1         -
    """,
    name="track_condition",
    title="Passing a track condition",
    initial=Phase.AHEAD,
    facts=Progress,
    actions=("start_timer",),
    final=(Phase.OVER,),
)

reading(
    "5.18.2.2.1",
    problem="The time needed for the actions, and who performs them, are left to the application.",
    choice="Both are configured. An announcement stays when the train slows down again.",
    why="A.3.5.1 forbids taking back an action, and the pantograph may be on its way down.",
)


@rule("5.18.2.2.1", "5.18.3.2.1", "5.18.6.2.1", "5.18.7.3.2", "5.18.9.2.1", "5.18.10.3")
def lead_time(condition: Condition, action_time: Seconds) -> Seconds:
    """How long before its start a condition is announced."""
    lead = HANDLING.cell(condition, "lead")
    return action_time if lead == "action" else fixed("horn_reaction_time") if lead == "horn" else 0.0


@rule("3.12.1.2.1", "3.12.1.2.1.3", "3.12.1.2.1.4", "3.15.10.2")
def remaining(area: Segment[Setting], ends: Ends) -> tuple[Metres, Metres]:
    """The distances to the start and to the end, each from the end of the train that counts for it."""
    condition = area.value.condition
    at_start: Metres = getattr(ends, HANDLING.cell(condition, "start"))
    at_end: Metres = getattr(ends, HANDLING.cell(condition, "end"))
    return area.start - at_start, area.end - at_end


@rule(
    *("5.18.2.2", "5.18.2.3", "5.18.2.5", "5.18.2.6", "5.18.3.2", "5.18.3.3", "5.18.3.4", "5.18.3.5"),
    *("5.18.5.2", "5.18.5.3", "5.18.6.2", "5.18.6.3", "5.18.6.4", "5.18.6.5", "5.18.7.3", "5.18.7.4"),
    *("5.18.7.5", "5.18.9.2", "5.18.9.3", "5.18.10.2", "5.18.10.5", "5.18.10.6"),
)
def progress(area: Segment[Setting], ends: Ends, speed: Speed, lead: Seconds, clear_for: Seconds) -> Progress:
    """Point C lies the lead time at the current speed in rear of the start; G a fixed time after the rear."""
    to_start, to_end = remaining(area, ends)
    return Progress(
        near=to_start <= speed * lead,
        entered=to_start <= 0,
        left=to_end <= 0,
        clear=area.end <= ends.rear,
        lingered=outlasts(clear_for, fixed("track_condition_linger")),
    )


_COLUMNS = {Phase.NEAR: "near", Phase.INSIDE: "inside", Phase.LEFT: "after", Phase.CLEAR: "after"}
_ORDERS = {Phase.AHEAD: Stage.AHEAD, Phase.NEAR: Stage.ANNOUNCED, Phase.INSIDE: Stage.ACTIVE}


@rule("3.12.1.5", "5.18.4.3", "5.18.4.4", "5.18.8.4", "5.18.8.5")
def indication(condition: Condition, phase: Phase) -> Stage | None:
    """What the driver is shown in a phase."""
    cell = HANDLING.cell(condition, _COLUMNS[phase]) if phase in _COLUMNS else "."
    return None if cell == "." else Stage(cell)


reading(
    "3.12.1.5",
    problem="SUBSET-034 leaves the form of the trackside's orders to the train open.",
    choice="Each gives its locations and its stage from reception on, and the remaining distances from its "
    "announcement on. A change of traction system or current never ends: it is no longer listed.",
    why="The train can act on the stage alone, or time its own actions.",
)


@rule("3.12.1.5", "4.4.15.3.1")
def order(condition: Condition, phase: Phase) -> Stage | None:
    """What the train's equipment is told in a phase."""
    if HANDLING.cell(condition, "train") != "told" or phase == Phase.OVER:
        return None
    lasting = condition in (Condition.TRACTION_SYSTEM, Condition.ALLOWED_CURRENT)
    return _ORDERS.get(phase, Stage.ACTIVE if lasting else Stage.ENDED)


@rule(
    "5.18.2.2.2",
    "5.18.2.5.1",
    "5.18.3.2.2",
    "5.18.3.4.1",
    "5.18.6.2.2",
    "5.18.6.4.1",
    "5.18.7.3.1",
    "5.18.10.4",
)
def is_automatic(condition: Condition, configured: tuple[Condition, ...]) -> bool:
    """Whether the train acts by itself, which it can only do on what it is told."""
    return condition in configured and HANDLING.cell(condition, "train") == "told"


reading(
    "5.18.2.5",
    problem="An area may be sent in pieces, or the next of its kind begin before the last is cleared.",
    choice="Areas of one kind that touch are one. No end is told while another of the kind is active.",
    why="Otherwise the pantograph would be raised within a powerless section.",
)


@rule("5.18.2.5")
def is_overtaken(setting: Setting, phase: Phase, active: Container[Setting]) -> bool:
    """Whether the end of an area goes untold, since the train is inside another that says the same."""
    return phase in (Phase.LEFT, Phase.CLEAR) and setting in active


@rule("5.18.2.5")
def joined(areas: Iterable[Segment[Setting]]) -> list[Segment[Setting]]:
    """The areas by their starts, with those that touch and say the same made one."""
    result: list[Segment[Setting]] = []
    last: dict[Setting, int] = {}
    for area in sorted(areas, key=lambda each: each.start):
        index = last.get(area.value)
        if index is not None and area.start <= result[index].end:
            result[index] = Segment(result[index].start, max(area.end, result[index].end), area.value)
        else:
            last[area.value] = len(result)
            result.append(area)
    return result


@rule("A.3.5.1")
def carries_on(old: Segment[Setting], phase: Phase, new: Segment[Setting], max_front: Metres) -> bool:
    """Whether a stored area is one that the train is passing, so that nothing is undone or done twice."""
    if old.value != new.value or new.start > old.end or new.end < old.start:
        return False
    reopened = new.end > old.end and phase in (Phase.LEFT, Phase.CLEAR, Phase.OVER)
    return new.start <= max(old.start, max_front) and not reopened


@rule("5.18.4.2")
def clear_of_area(end: Metres, train_length: Metres) -> Metres:
    """Point G: where the front end is when the whole train has left a non stopping area."""
    return end + train_length


@rule("5.18.4.2", "5.18.4.5")
def would_stop_beyond(sbi_g: Metres, min_front: Metres) -> bool:
    """Whether the full service brake would stop the train only after it has left a non stopping area."""
    return min_front >= sbi_g


@rule("5.18.4.2", "5.18.4.3")
def would_reach(sbi_d: Metres, max_front: Metres) -> bool:
    """Whether the full service brake would no longer stop the train in rear of a non stopping area."""
    return max_front >= sbi_d


@rule("5.18.8.3")
def can_stop_within(permitted: Metres, front: Metres) -> bool:
    """Whether the driver can still stop before the end of a tunnel stopping area."""
    return front < permitted
