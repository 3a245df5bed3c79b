"""Switchable balises, the locking of routes, and how far an RBC lets a train go."""

from typing import Any, NamedTuple

from etcs_proofs import all_of, any_of, assume, at_most, implies, needs, theorem
from etcs_proofs.symbolic.values import negation
from etcs_spec.trackside import authority
from etcs_spec.trackside.authority import Reach
from etcs_spec.trackside.equipment import EQUIPMENT, Equipment, EquipmentReport, repeats_the_signal, status
from etcs_spec.trackside.exchange import RouteInformation, TrainPosition
from etcs_spec.trackside.routes import ROUTE, Aspect, RouteFacts, RouteKind, RouteState, aspect, releasable
from etcs_spec.units import Metres, Seconds, Speed


class Reported(NamedTuple):
    """A train: where its front end truly is, and what the RBC has of it."""

    front: Metres
    min_front: Metres
    max_front: Metres
    rear: Metres


def _position(train: Reported, speed: Speed = 0.0, length: Metres = 0.0) -> TrainPosition:
    inside = all_of(train.min_front <= train.front, train.front <= train.max_front)
    assume(inside, "each front end is within its reported confidence interval")
    return TrainPosition(
        engine=0,
        time=0.0,
        min_front=train.min_front,
        max_front=train.max_front,
        speed=speed,
        length=length,
        rear=train.rear,
    )


def _after(state: Equipment, report: EquipmentReport) -> Equipment:
    fired = EQUIPMENT.fire(state, report)
    return state if fired is None else fired.row.target


@theorem("EURO-INTERLOCKING:4.2.2.3", "EURO-INTERLOCKING:4.2.2.3.2")
def a_balise_is_never_activated_and_faulty(state: Equipment, report: EquipmentReport) -> Any:
    """Even if it reports both. One that reports a fault is held to be faulty, and repeats no signal."""
    following = _after(state, report)
    held = status(following)
    return all_of(
        negation(all_of(held.activated, held.faulty)),
        implies(report.faulty, all_of(held.faulty, negation(repeats_the_signal(following)))),
    )


@theorem("EURO-INTERLOCKING:4.2.2.3.3")
def a_faulty_balise_is_not_activated_at_once(report: EquipmentReport) -> Any:
    """It must first be seen to be sound and switched off."""
    return negation(status(_after(Equipment.FAULTY, report)).activated)


@theorem("EURO-INTERLOCKING:5.2.4.1")
def a_route_is_not_released_under_or_before_a_train(state: RouteState, facts: RouteFacts) -> Any:
    """It becomes free only once it is vacated, or if it is cancelled unentered with no train near."""
    fired = ROUTE.fire(state, facts)
    if fired is None or fired.row.target != RouteState.FREE:
        return True
    unneeded = all_of(state == RouteState.SET, negation(facts.entered), negation(facts.approached))
    waited = any_of(state != RouteState.CANCELLED, facts.timed_out)
    return any_of(unneeded, all_of(state != RouteState.SET, facts.vacated, waited))


@theorem("EURO-INTERLOCKING:5.1.4.1")
def a_signal_clears_only_for_an_open_route(state: RouteState, kind: RouteKind, clear: bool) -> Any:
    """And it shows proceed only over clear track."""
    shown = aspect(state, kind, clear)
    is_open = any_of(state == RouteState.SET, state == RouteState.FOLLOWED)
    return all_of(implies(shown != Aspect.STOP, is_open), implies(shown == Aspect.PROCEED, clear))


@theorem("2.5.1.5.1", "3.8.3.10")
def an_authority_never_reaches_past_the_locked_route(
    reach: Reach,
    locked: Reach,
    route: tuple[Metres, Metres, Metres, Metres],
    state: RouteState,
    flags: tuple[bool, bool, bool],
    obstacle: Metres,
    furthest: Metres,
) -> Any:
    """The step of an induction over routes. `locked` is where unbroken locking ends, and its overlap."""
    entry, exit_, danger_point, overlap = route
    assume(all_of(reach.eoa <= locked.eoa, reach.svl <= locked.svl), "it holds before this route")
    told = RouteInformation(
        route=0,
        state=state,
        kind=RouteKind.NORMAL,
        entry=entry,
        exit=exit_,
        danger_point=danger_point,
        overlap=overlap,
    )
    given = authority.limited(authority.extended(reach, told, *flags), obstacle, furthest)
    as_before = all_of(at_most(given.eoa, locked.eoa), at_most(given.svl, locked.svl))
    protected = any_of(at_most(given.svl, exit_ + danger_point), at_most(given.svl, exit_ + overlap))
    in_this_route = all_of(
        state != RouteState.FREE, entry <= locked.eoa, at_most(given.eoa, exit_), protected
    )
    return any_of(as_before, in_this_route)


@theorem("2.5.1.5.1")
def only_moving_block_leads_a_second_train_into_a_route(
    state: RouteState, shared: bool, promised: bool
) -> Any:
    """Otherwise a route is given to one train, while it is set and before any has entered it."""
    assume(implies(state == RouteState.FOLLOWED, shared), "only a shared route is followed")
    alone = all_of(state == RouteState.SET, negation(promised))
    return implies(authority.admits(state, shared, promised), any_of(shared, alone))


@theorem("3.8.3.11")
def an_authority_ends_behind_the_train_ahead(
    reach: Reach, obstacle: Metres, furthest: Metres, own: Reported, other: Reported, later: Reported
) -> Any:
    """EOA and SvL are short of its confirmed rear, whatever other trains are looked at before and after."""
    assume(other.front >= own.front, "the other train is ahead")
    follower = _position(own)
    nearest = authority.behind(
        authority.behind(obstacle, follower, _position(other)), follower, _position(later)
    )
    given = authority.limited(reach, nearest, furthest)
    return all_of(at_most(given.svl + 1, other.rear), at_most(given.eoa + 1, other.rear))


@theorem("3.8.3.11")
def the_confirmed_rear_is_behind_the_train(
    rear: Metres, known: Metres, front: Metres, safe_length: Metres | None, lost: bool, detected: Metres
) -> Any:
    """And once integrity is lost it does not advance, so wagons that are left behind stay protected."""
    assume(known <= rear, "the train has not run back behind its last confirmed rear")
    assume(detected <= rear, "track detection finds the train")
    if safe_length is not None:
        assume(front - safe_length <= rear, "the reported safe length covers the train")
    confirmed = authority.confirmed_rear(known, front, safe_length, lost, detected)
    stays = implies(all_of(lost, safe_length is None), at_most(confirmed, known))
    return all_of(at_most(confirmed, rear), stays)


needs(
    the_confirmed_rear_is_behind_the_train,
    "the train has not run back behind its last confirmed rear",
    name="a_train_that_reverses_leaves_its_confirmed_rear",
    why="Moving block keeps no room behind a train for Reversing or for a setting back after a trip.",
)


@theorem("EURO-INTERLOCKING:5.2.4.3")
def a_train_that_is_counted_into_a_section_is_there(
    train: Reported, speed: Speed, length: Metres, age: Seconds, run: Metres, start: Metres, end: Metres
) -> Any:
    """So where as many are counted as the axle counters find, no silent train hides among them."""
    assume(age >= 0, "the report is not from the future")
    assume(
        all_of(run >= 0, run <= speed * age + 1.5 * age * age), "it has run forwards, gaining up to 3 m/s²"
    )
    counted = authority.surely_within(_position(train, speed, length), age, start, end)
    return implies(
        counted, all_of(at_most(start, train.front + run), at_most(train.front + run - length, end))
    )


@theorem("EURO-INTERLOCKING:5.2.4.3")
def a_section_is_released_only_behind_the_confirmed_rear(occupied: bool, end: Metres, rear: Metres) -> Any:
    """In level 3 neither track detection nor the RBC alone releases a section."""
    return implies(releasable(occupied, end, rear), all_of(negation(occupied), at_most(end, rear)))
