"""The targets that the train brakes to."""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from itertools import pairwise

from msgspec import Struct, structs

from etcs_spec.authority.authority import Authority
from etcs_spec.notation import reading, rule
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.units import UNLIMITED, Metres, Speed


class Kind(StrEnum):
    """What a target stands for."""

    MRSP = "MRSP"
    LOA = "LOA"
    EOA = "EOA"
    SVL = "SvL"
    SR_DISTANCE = "SR"


class Target(Struct, frozen=True):
    """A location, and the speed that the train must have come down to there."""

    kind: Kind
    location: Metres
    speed: Speed = 0.0
    due_to_tsr: bool = False


ENDS_OF_AUTHORITY = (Kind.EOA, Kind.SVL)
SPEED_DECREASES = (Kind.MRSP, Kind.LOA)


@rule("3.13.8.2.1", "3.13.8.1.1")
def mrsp_targets(mrsp: Sequence[SpeedStep]) -> tuple[Target, ...]:
    """Each speed decrease of the MRSP."""
    return tuple(
        Target(Kind.MRSP, step.start, step.speed, step.from_tsr)
        for before, step in pairwise(mrsp)
        if step.speed < before.speed
    )


@rule("3.13.8.2.1", "3.13.8.2.3")
def still_supervised(target: Target, max_front: Metres) -> bool:
    """A speed decrease of the MRSP is a target until the max safe front end has passed it."""
    return target.kind != Kind.MRSP or max_front <= target.location


reading(
    "3.13.8.2.1",
    problem="It knows one EOA and one SvL, but mode profiles, crossings and unsuitable routes add others.",
    choice=(
        "The nearest EOA and the nearest SvL are supervised, with no release speed if either is a temporary"
        " one. A temporary EOA in rear of an LOA, which has no SvL to keep, is its own SvL."
    ),
    why="The nearest is the most restrictive, and every stop has an emergency brake curve.",
)


@rule("3.13.8.2.1", "3.13.8.2.2", "3.13.9.4.4")
def nearest_stop(
    authority: Authority | None, temporary: Iterable[tuple[Metres, Metres | None]] = ()
) -> Authority | None:
    """The EOA and SvL to stop at, with their release speed. An LOA is no stop."""
    stop = authority if authority is not None and authority.target_speed == 0 else None
    if stop is not None and stop.svl is None:
        stop = structs.replace(stop, svl=stop.eoa)
    kept = stop.svl if stop is not None else None
    for eoa, own in temporary:
        svl = own if own is not None else eoa if kept is None else kept
        if stop is None or stop.svl is None:
            stop = Authority(eoa=eoa, svl=svl)
        elif eoa <= stop.eoa or svl < stop.svl:
            stop = Authority(eoa=min(eoa, stop.eoa), svl=min(svl, stop.svl))
    return stop


@rule("3.13.8.2.1", "3.13.2.3.6.1")
def authority_targets(authority: Authority | None, stop: Authority | None) -> tuple[Target, ...]:
    """The LOA of an authority that has one, and the EOA and SvL of the nearest stop."""
    targets = []
    if authority is not None and authority.target_speed > 0:
        targets.append(Target(Kind.LOA, authority.eoa, authority.target_speed))
    if stop is not None:
        targets.append(Target(Kind.EOA, stop.eoa))
        targets.append(Target(Kind.SVL, stop.eoa if stop.svl is None else stop.svl))
    return tuple(targets)


@rule("3.13.8.2.1", "3.13.2.3.6.1", "4.4.11.1.3", "OPENETCS-ARCHITECTURE:4.2.11.2")
def staff_responsible_targets(end: Metres) -> tuple[Target, ...]:
    """The end of the distance to run in Staff Responsible, if it is finite."""
    return (Target(Kind.SR_DISTANCE, end),) if end < UNLIMITED else ()


@rule("3.13.10.4.10", "3.13.10.4.13")
def release_speed_for(target: Target, v_release: Speed) -> Speed | None:
    """The V_release of Tables 9 and 11 for a target, or None where Tables 8 and 10 apply."""
    if target.kind in SPEED_DECREASES:
        return None
    return v_release if target.kind in ENDS_OF_AUTHORITY else 0.0


@rule("3.13.10.4.10")
def shown_as(target: Target, stop: Authority | None) -> Target:
    """An EOA and its SvL are one target to the driver: going from one to the other is no change."""
    return Target(Kind.EOA, stop.eoa) if target.kind == Kind.SVL and stop is not None else target
