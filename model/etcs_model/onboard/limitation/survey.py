"""Holds the train against the limits of the targets ahead, and finds the one to display."""

from collections.abc import Callable

from msgspec import Struct

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.notation import implements
from etcs_spec.supervision.displayed import more_restrictive, target_permitted_speed
from etcs_spec.supervision.limits import Limits, limits_at
from etcs_spec.supervision.plan import Supervised, timing_for
from etcs_spec.supervision.standing import TargetStanding, front_for, target_standing
from etcs_spec.supervision.targets import release_speed_for
from etcs_spec.supervision.timing import Timings
from etcs_spec.units import UNLIMITED, Metres, Speed


class Survey(Struct, frozen=True):
    """How the train stands to each target, and all about the most restrictive displayed one."""

    standings: list[TargetStanding]
    displayed: Supervised
    standing: TargetStanding
    limits: Limits
    front: Metres
    """The front end that is held against the displayed target."""
    permitted: Speed


@implements("3.13.10.4.2", "3.13.10.4.10")
def survey(
    targets: tuple[Supervised, ...],
    horizon: Callable[[Speed], Metres],
    timings: Timings,
    motion: Motion,
    position: Position,
    v_delta0: Speed,
    v_release: Speed,
) -> Survey:
    """Look at the first target, and at all others that matter within the `horizon` for the lowest V_P."""
    speed, acceleration = motion.speed, motion.acceleration
    standings: list[TargetStanding] = []
    lowest, found = UNLIMITED, None
    for each in targets:
        if found is not None and each.matters_from > horizon(lowest):
            break
        target = each.target
        timing = timing_for(timings, target)
        front = front_for(target.kind, position.front, position.max_front)
        limits = limits_at(each.curves, timing, speed, v_delta0, acceleration)
        standing = target_standing(
            speed,
            front,
            limits,
            each.ceiling,
            release_speed_for(target, v_release),
            each.pre_indication.indication,
        )
        standings.append(standing)
        permitted = target_permitted_speed(each.curves, timing, front, speed, limits)
        if found is None or more_restrictive(permitted, lowest):
            lowest, found = permitted, Survey(standings, each, standing, limits, front, permitted)
    assert found is not None, "target and release speed monitoring have a target"
    return found
