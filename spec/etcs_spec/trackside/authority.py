"""How far an RBC lets a train go."""

from msgspec import Struct

from etcs_spec.notation import one_of, rule, table
from etcs_spec.trackside.exchange import RouteInformation, TrainPosition
from etcs_spec.trackside.routes import RouteState
from etcs_spec.units import Acceleration, Metres, Seconds
from etcs_spec.vocabulary import Mode

KEEP_OFF: Metres = 10.0
"""Left between a supervised location and a train, which may roll back a little."""
RUN_OUT: Metres = 50.0
"""Between the EOA and the supervised location, where the authority does not end at a signal."""
_HIGHEST_ACCELERATION: Acceleration = 3.0
_GENTLE_BRAKING: Acceleration = 0.25
_TIME_IN_HAND: Seconds = 20.0
_LEAST_GAIN: Metres = 10.0
_LEAST_SHARE = 0.2


class Reach(Struct, frozen=True):
    """An EOA and its supervised location."""

    eoa: Metres
    svl: Metres


@rule("2.5.1.5.1")
def admits(state: RouteState, shared: bool, promised: bool) -> bool:
    """Whether a further train may be led into a route. `promised`: one before its signal already is."""
    return state == RouteState.FOLLOWED or (state == RouteState.SET and (shared or not promised))


@rule("2.5.1.5.1")
def extended(reach: Reach, route: RouteInformation, held: bool, shared: bool, promised: bool) -> Reach:
    """The reach after one more route: to its exit if it adjoins, is locked, and is or may be the train's."""
    usable = route.state != RouteState.FREE and (held or admits(route.state, shared, promised))
    if usable and route.entry <= reach.eoa:
        return Reach(route.exit, route.exit + max(route.danger_point, route.overlap))
    return reach


@rule("3.8.3.10", "3.8.3.11")
def limited(reach: Reach, obstacle: Metres, furthest: Metres) -> Reach:
    """The authority: within the locked routes, short of what stands in them, and no further than asked."""
    svl = min(reach.svl, obstacle - KEEP_OFF)
    eoa = min(reach.eoa, obstacle - KEEP_OFF - RUN_OUT)
    if furthest < eoa:
        return Reach(furthest, min(svl, furthest + RUN_OUT))
    return Reach(eoa, svl)


@rule("3.8.3.11")
def behind(obstacle: Metres, own: TrainPosition, other: TrainPosition) -> Metres:
    """The obstacle after one more train in the same route: its rear, unless it is surely the follower."""
    return obstacle if other.max_front < own.min_front else min(obstacle, other.rear)


@rule("3.8.3.11", "EURO-INTERLOCKING:5.2.4.3")
def confirmed_rear(
    known: Metres, front: Metres, safe_length: Metres | None, lost: bool, detected: Metres
) -> Metres:
    """The rear after a report. Unless integrity is lost, it is never behind track `detected` as clear."""
    if safe_length is not None:
        return max(front - safe_length, detected)
    return known if lost else max(known, detected)


@rule("EURO-INTERLOCKING:5.2.4.3")
def surely_within(train: TrainPosition, now: Seconds, start: Metres, end: Metres) -> bool:
    """Whether a part of a train is in a section, however it has run forwards since its report."""
    age = now - train.time
    run = train.speed * age + _HIGHEST_ACCELERATION * age * age / 2
    return train.speed >= 0 and train.min_front > start and train.max_front - train.length + run < end


@rule("EURO-INTERLOCKING:5.2.4.3")
def entering(train: TrainPosition, start: Metres, suspect: bool) -> bool:
    """Whether an occupation is put down to a train that stands, for all it can tell, at a section's start.

    Its authority must lead into the section, which then held no unknown train, and none may have come to be
    there since (`suspect`). Otherwise it would wait for ever for itself to leave.
    """
    led_in = train.svl is not None and train.svl > start
    return led_in and not suspect and train.min_front <= start < train.max_front


@rule("2.5.1.5.1")
def worth_starting(eoa: Metres, train: TrainPosition, overridden: Metres | None) -> bool:
    """A first authority must leave room to brake, and lead past an EOA that the driver has overridden."""
    room = abs(train.speed) * (_TIME_IN_HAND + abs(train.speed) / (2 * _GENTLE_BRAKING))
    return eoa > train.max_front + room and (overridden is None or eoa > overridden)


@rule("2.5.1.5.1")
def worth_sending(new: Metres, eoa: Metres, front: Metres, at_signal: bool) -> bool:
    """A longer authority is sent if it ends at a signal, or gains a fair share of what is left."""
    gain = new - eoa
    return gain > 0 and (at_signal or gain >= max(_LEAST_GAIN, _LEAST_SHARE * (eoa - front)))


BY_MODE = table(
    "2.5.1.5.1",
    """
    mode  holds  is_given
    NP    no     never
    SB    no     on_request
    PS    no     never
    SH    no     never
    FS    yes    unasked
    LS    yes    unasked
    SR    no     unasked
    OS    yes    unasked
    SL    no     never
    NL    no     never
    UN    no     unasked
    TR    no     never
    PT    no     on_request
    SF    no     never
    IS    no     never
    SN    no     unasked
    RV    no     never
    """,
    title="By its reported mode: whether a train still holds its authority, and when it is given one",
    cell=one_of("yes", "no", "never", "on_request", "unasked"),
)


@rule("2.5.1.5.1")
def holds_authority(mode: Mode) -> bool:
    """Whether a train that changes to this mode keeps its authority."""
    return BY_MODE.cell(mode, "holds") == "yes"


@rule("2.5.1.5.1")
def is_given_authority(mode: Mode, requested: bool) -> bool:
    """Whether a train in this mode is given an authority that is there for it."""
    given = BY_MODE.cell(mode, "is_given")
    return given == "unasked" or (given == "on_request" and requested)


@rule("2.5.1.5.1")
def falls_back_to_sr(mode: Mode, requested: bool) -> bool:
    """A train that cannot start without an answer gets an SR authorisation, if there is no authority."""
    return requested and BY_MODE.cell(mode, "is_given") == "on_request"
