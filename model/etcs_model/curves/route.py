"""The track of a case, as the specification takes it: profiles, the MRSP and the targets."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from msgspec import Struct

from etcs_model.curves.case import Gradient, StaticStep, TargetKeys, TrackKeys
from etcs_model.errors import InputError
from etcs_spec.authority.authority import Authority
from etcs_spec.modes.functions import Function, is_active
from etcs_spec.supervision.brake_model import Braking
from etcs_spec.supervision.braking_distance import BrakingDistance, intervention_speed, restriction_for
from etcs_spec.supervision.deceleration import Track
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.supervision.targets import (
    Target,
    authority_targets,
    mrsp_targets,
    nearest_stop,
    staff_responsible_targets,
)
from etcs_spec.track.description import (
    AxleLoadSpeed,
    CategorySpeed,
    StaticSpeed,
    TemporarySpeed,
    TrackCondition,
)
from etcs_spec.track.level_crossings import Crossing, crossing_restrictions, crossing_stops
from etcs_spec.track.mode_speeds import mode_speed, override_speed
from etcs_spec.track.mrsp import Restriction, ceiling, most_restrictive
from etcs_spec.track.profile import Profile, Segment, in_order
from etcs_spec.track.speed_profiles import axle_load_restrictions, static_restrictions
from etcs_spec.track.temporary_speeds import temporary_restrictions
from etcs_spec.units import UNLIMITED, Metres, in_kmh, kmh
from etcs_spec.vocabulary import Level, Mode

_FUNCTIONS = {
    "static_speeds": Function.STATIC_SPEED,
    "axle_load_speeds": Function.AXLE_LOAD_SPEED,
    "temporary_speeds": Function.TEMPORARY_SPEED,
    "signalling_speed_kmh": Function.SIGNALLING_SPEED,
    "level_crossings": Function.LEVEL_CROSSING_SPEED,
    "braking_distances": Function.BRAKING_DISTANCE_SPEED,
    "mode_speed_kmh": Function.MODE_SPEED,
    "override": Function.OVERRIDE_SPEED,
}
_END_FUNCTIONS = {
    "EOA": Function.MONITOR_AUTHORITY,
    "LOA": Function.MONITOR_AUTHORITY,
    "SR": Function.MONITOR_SR_DISTANCE,
}


class Route(Struct, frozen=True):
    """What lies ahead of a train from location 0 on."""

    track: Track
    mrsp: tuple[SpeedStep, ...]
    targets: tuple[Target, ...]
    """In the order of their locations."""
    stop: Authority | None
    level: Level


def route_of(keys: TrackKeys, braking: Braking) -> Route:
    """The route of a case, for its train."""
    given = {} if keys.target is None else {"track.target": keys.target}
    given |= {f"track.targets[{index}]": target for index, target in enumerate(keys.targets)}
    for place, target in given.items():
        _check_target(target, place)
    ends = {place: target for place, target in given.items() if target.type in _END_FUNCTIONS}
    if len(ends) > 1:
        raise InputError(
            "is a second EOA, LOA or SR target, but a train has one at most", place=list(ends)[1]
        )
    end = next(iter(ends.values()), None)
    mode, level = _mode(keys, ends), Level(str(keys.level))

    crossings = in_order(
        Segment(x.from_m, x.to_m, Crossing(0, kmh(x.speed_kmh), None, None if x.stop else x.from_m))
        for x in keys.level_crossings
    )
    decreases = {place: target for place, target in given.items() if target.type == "MRSP"}
    mrsp = most_restrictive(
        (
            *_ceilings(keys, braking, mode, level),
            *_local_restrictions(keys, braking),
            *crossing_restrictions(crossings),
            *(Restriction(x.location_m, UNLIMITED, kmh(x.speed_kmh or 0)) for x in decreases.values()),
        )
    )
    for place, target in decreases.items():
        _check_decrease(target, mrsp, place)

    authority = None if end is None or end.type == "SR" else _authority(end)
    stop = nearest_stop(authority, [(start, start) for start in crossing_stops(crossings)])
    targets = [*authority_targets(authority, stop), *(x for x in mrsp_targets(mrsp) if x.location > 0)]
    if end is not None and end.type == "SR":
        targets += staff_responsible_targets(end.location_m)
    if not targets:
        raise InputError("has nothing to brake for: give a target, or a speed that falls", place="track")
    return Route(_track(keys), mrsp, tuple(sorted(targets, key=lambda x: x.location)), stop, level)


def _check_target(target: TargetKeys, place: str) -> None:
    stops = target.type in ("EOA", "SR")
    if stops and target.speed_kmh:
        cause = f"is {target.speed_kmh:g}, but must be 0 for an {target.type} target; an LOA has a speed"
        raise InputError(cause, place=f"{place}.speed_kmh")
    if not stops and target.speed_kmh is None:
        raise InputError(f"is missing, and needed for an {target.type} target", place=f"{place}.speed_kmh")
    if target.type == "LOA" and target.speed_kmh == 0:
        raise InputError("must be above 0 for an LOA; a stop is an EOA", place=f"{place}.speed_kmh")
    for key in ("SvL_m", "release_speed_kmh"):
        if target.type != "EOA" and getattr(target, key) is not None:
            raise InputError("belongs to an EOA only", place=f"{place}.{key}")
    if target.SvL_m is not None and target.SvL_m < target.location_m:
        cause = f"is {target.SvL_m:.10g}, but is a location and must be at least that of the EOA"
        raise InputError(f"{cause}, {target.location_m:.10g}", place=f"{place}.SvL_m")
    if target.type == "MRSP" and target.location_m == 0:
        raise InputError("must be above 0 for a speed decrease", place=f"{place}.location_m")


def _check_decrease(target: TargetKeys, mrsp: Sequence[SpeedStep], place: str) -> None:
    before = [step.speed for step in mrsp if step.start < target.location_m][-1]
    if kmh(target.speed_kmh or 0) >= before:
        cause = f"is {target.speed_kmh:g}, but must be under the speed in rear of it, {in_kmh(before):g}"
        raise InputError(cause, place=f"{place}.speed_kmh")


def _mode(keys: TrackKeys, ends: dict[str, TargetKeys]) -> Mode:
    """The mode, which must supervise everything that the case gives."""
    mode = Mode(keys.mode or ("SR" if any(end.type == "SR" for end in ends.values()) else "FS"))
    used = {f"track.{key}": function for key, function in _FUNCTIONS.items() if getattr(keys, key)}
    for place, function in (used | {place: _END_FUNCTIONS[end.type] for place, end in ends.items()}).items():
        if not is_active(function, mode):
            modes = ", ".join(
                m for m in (Mode.FS, Mode.LS, Mode.OS, Mode.SR, Mode.UN) if is_active(function, m)
            )
            raise InputError(f"is not supervised in mode {mode}, only in {modes} (4.5.2)", place=place)
    return mode


def _authority(end: TargetKeys) -> Authority:
    if end.type == "LOA":
        return Authority(eoa=end.location_m, target_speed=kmh(end.speed_kmh or 0), svl=None)
    release = end.release_speed_kmh
    return Authority(
        eoa=end.location_m,
        svl=end.SvL_m,
        release_speed=None if isinstance(release, str) else kmh(release or 0),
        national_release_speed=release == "national",
    )


def _ceilings(keys: TrackKeys, braking: Braking, mode: Mode, level: Level) -> Iterator[Restriction]:
    yield ceiling(braking.train.max_speed)
    yield from (ceiling(kmh(speed)) for speed in (keys.V_MRSP_kmh, keys.signalling_speed_kmh) if speed)
    yield ceiling(mode_speed(mode, braking.values, keys.mode_speed_kmh and kmh(keys.mode_speed_kmh)))
    yield ceiling(override_speed(keys.override, level, braking.values))


def _stretches(steps: Sequence[Gradient | StaticStep]) -> Iterator[tuple[Metres, Metres]]:
    """A step at location 0 holds under the train there too, and the last has no end."""
    borders = [*(step.from_m or -UNLIMITED for step in steps), UNLIMITED]
    return pairwise(borders)


def _static_speed(step: StaticStep) -> StaticSpeed:
    return StaticSpeed(
        kmh(step.speed_kmh),
        step.train_length_delay,
        tuple(CategorySpeed(x.NC_CDDIFF, kmh(x.speed_kmh)) for x in step.cant_deficiency),
        tuple(
            CategorySpeed(x.NC_DIFF, kmh(x.speed_kmh), x.replaces_cant_deficiency)
            for x in step.other_categories
        ),
    )


def _local_restrictions(keys: TrackKeys, braking: Braking) -> Iterator[Restriction]:
    static = zip(_stretches(keys.static_speeds), keys.static_speeds, strict=True)
    yield from static_restrictions(
        in_order(Segment(*at, _static_speed(x)) for at, x in static), braking.train
    )
    axle_loads = in_order(
        Segment(
            x.from_m,
            x.to_m,
            AxleLoadSpeed((CategorySpeed(x.M_AXLELOADCAT, kmh(x.speed_kmh)),), x.train_length_delay),
        )
        for x in keys.axle_load_speeds
    )
    yield from axle_load_restrictions(axle_loads, braking.train)
    temporary = in_order(
        Segment(x.from_m, x.to_m, TemporarySpeed(0, kmh(x.speed_kmh), x.train_length_delay))
        for x in keys.temporary_speeds
    )
    yield from temporary_restrictions(temporary, braking.train.length)
    for area in keys.braking_distances:
        demand = BrakingDistance(area.distance_m, area.brake == "service", area.gradient_permille)
        yield Restriction(area.from_m, area.to_m, restriction_for(intervention_speed(braking, demand)))


def _track(keys: TrackKeys) -> Track:
    gradients = zip(_stretches(keys.gradients), keys.gradients, strict=True)
    return Track(
        gradient=Profile(tuple(Segment(*at, step.gradient_permille) for at, step in gradients)),
        default_gradient=keys.default_gradient_permille,
        adhesion=in_order(Segment(area.from_m, area.to_m, True) for area in keys.reduced_adhesion),
        slippery=keys.slippery_rail,
        conditions=in_order(
            Segment(x.from_m, x.to_m, TrackCondition(x.type)) for x in keys.brake_inhibitions
        ),
    )
