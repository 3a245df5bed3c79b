"""The brake commands of 3.14, and the protections against unwanted movement."""

from typing import Any

from etcs_proofs import all_of, any_of, assume, at_most, implies, same, theorem
from etcs_proofs.mode_use import UNDER_AUTHORITY
from etcs_proofs.symbolic.values import negation
from etcs_proofs.theorems.modes import among
from etcs_spec.supervision import brake_release
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.supervision.protection import protections, runs_too_far, unwanted_run
from etcs_spec.train.signals import Controller
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Mode


@theorem("3.14.1.5", "3.14.1.6", "3.14.1.7")
def a_moving_train_is_released_only_when_the_cause_is_gone(cause: BrakeCause, acknowledged: bool) -> Any:
    """A driver cannot acknowledge a brake away while the train runs."""
    return negation(brake_release.released(cause, standstill=False, acknowledged=acknowledged, gone=False))


@theorem("3.14.1.8", "3.14.1.5")
def every_brake_command_can_end(cause: BrakeCause, standstill: bool, gone: bool) -> Any:
    """No cause holds a train for ever, and the driver is asked where only an answer is missing."""
    unanswered, answered = (brake_release.released(cause, standstill, each, gone) for each in (False, True))
    return all_of(
        implies(all_of(standstill, gone), answered),
        implies(
            all_of(answered, negation(unanswered)), brake_release.awaits_acknowledgement(cause, standstill)
        ),
    )


@theorem("3.14.1.5", "3.14.2.2", "3.14.3.1", "3.14.4.1")
def a_protection_holds_until_acknowledged_at_standstill(
    mode: Mode, controller: Controller, backwards: bool, standstill: bool, acknowledged: bool, gone: bool
) -> Any:
    """A train that has rolled away is not released to roll again unless its driver knows."""
    offended = protections(mode, controller, backwards)
    assume(len(offended) > 0, "a movement offends a protection")
    ended = any_of(*(brake_release.released(cause, standstill, acknowledged, gone) for cause in offended))
    return ended == all_of(standstill, acknowledged)


@theorem("3.14.1.2")
def a_service_brake_demand_always_brakes(
    mode: Mode, has_interface: bool, failed: bool, fell_back: bool
) -> Any:
    """Where the service brake is absent or has failed, the emergency brake is commanded in its place."""
    assume(mode != Mode.IS, "the equipment is not isolated")
    standing_in = brake_release.falls_back(True, has_interface, failed, fell_back)
    serves = all_of(brake_release.service_brake(mode, True, has_interface), has_interface, negation(failed))
    return any_of(serves, brake_release.emergency_brake(mode, False, standing_in))


@theorem("3.14.2.2", "3.14.2.3", "3.14.3.1", "3.14.4.1")
def a_train_moves_freely_only_the_way_its_mode_allows(
    mode: Mode, controller: Controller, backwards: bool
) -> Any:
    """Forwards under an MA and in SR, backwards in PT and RV, not in SB, never against the controller."""
    ahead, astern = (*UNDER_AUTHORITY, Mode.SR, Mode.SH, Mode.UN), (Mode.PT, Mode.RV, Mode.SH, Mode.UN)
    assume(
        among(mode, (Mode.SB, *ahead, *astern)), "this equipment supervises the train, and has not tripped it"
    )
    selected, modes = (Controller.BACKWARD, astern) if backwards else (Controller.FORWARD, ahead)
    free = not protections(mode, controller, backwards)
    return free == all_of(controller == selected, among(mode, modes))


@theorem("3.14.2.4", "3.14.3.2", "3.14.4.2")
def no_train_creeps_past_the_roll_away_distance(
    position: Metres, rearmost: Metres, moved: Metres, d_nvroll: Metres
) -> Any:
    """By induction over cycles, the run counts from the rearmost place: small steps and rocking add up."""
    assume(rearmost <= position, "positions grow in the forbidden direction, from the rearmost so far")
    run = unwanted_run(position - rearmost, moved)
    since_rearmost = position + moved - min(rearmost, position + moved)
    return all_of(
        same(run, since_rearmost), any_of(runs_too_far(run, d_nvroll), at_most(since_rearmost, d_nvroll))
    )
