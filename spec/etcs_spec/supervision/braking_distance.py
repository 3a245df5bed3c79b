"""The speed restriction that ensures a permitted braking distance."""

from math import floor
from typing import Final

from msgspec import Struct

from etcs_spec.fixed_values import fixed
from etcs_spec.language.record import Record
from etcs_spec.notation import reading, rule
from etcs_spec.supervision.brake_model import Braking
from etcs_spec.supervision.ceiling import dv_sbi
from etcs_spec.supervision.curves import curve_through
from etcs_spec.supervision.deceleration import (
    Decelerations,
    Track,
    expected_decelerations,
    safe_decelerations,
)
from etcs_spec.supervision.limits import TargetCurves, limits_at, speed_compensation
from etcs_spec.supervision.plan import HIGHEST_SPEED
from etcs_spec.supervision.recall import Recall, afresh
from etcs_spec.supervision.targets import Kind, Target
from etcs_spec.supervision.timing import timings_of
from etcs_spec.track.gradients import slope
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.track.quantities import distance, initial_state_from
from etcs_spec.units import UNLIMITED, Metres, PerMille, Speed, in_kmh, kmh

_HALVINGS: Final = 24


class BrakingDistance(Struct, frozen=True):
    """What trackside demands over a stretch of track."""

    distance: Metres
    by_service_brake: bool
    gradient: PerMille


@rule("3.11.11.2")
def with_braking_distances(
    stored: Profile[BrakingDistance], packet: Record, origin: Metres
) -> Profile[BrakingDistance]:
    """Packet 52 replaces what is stored from its first element on, or lifts it beyond a location."""
    if (lifted := initial_state_from(packet, origin)) is not None:
        return stored.replaced(lifted, ())
    start, new = origin, []
    for turn in packet.elements("D_PBD"):
        start += distance(packet, "D_PBDSR", turn)
        gradient = slope(turn["Q_GDIR"], turn["G_PBDSR"])
        demand = BrakingDistance(distance(packet, "D_PBD", turn), bool(turn["Q_PBDSR"]), gradient)
        new.append(Segment(start, start + distance(packet, "L_PBDSR", turn), demand))
    return stored.replaced(new[0].start, new)


reading(
    "3.11.11.4",
    problem="It does not say whether reduced adhesion and areas without special brakes count.",
    choice="They do not; the status of the special brakes and the national values do.",
    why="3.11.11.3 lets the result change with the brakes of the train alone, not with the track.",
)


@rule("3.11.11.4", "3.11.11.5")
def intervention_speed(braking: Braking, demand: BrakingDistance, recall: Recall = afresh) -> Speed:
    """The speed for which the EBI limit, or the FLOI, lies the permitted distance in rear of a stop."""
    track = Track(gradient=Profile((Segment(-UNLIMITED, UNLIMITED, demand.gradient),)))
    timing = recall(timings_of, braking).to_stop
    v_delta0 = speed_compensation(fixed("pbd_speed_inaccuracy"), braking.values.q_nvinhsmicperm)

    def stop(kind: Kind, field: Decelerations) -> TargetCurves:
        curve = curve_through(field, demand.distance, 0.0, 0.0, train=0.0)
        return TargetCurves(Target(kind, demand.distance), curve)

    svl = stop(Kind.SVL, safe_decelerations(braking, track, recall=recall))
    eoa = stop(Kind.EOA, expected_decelerations(braking, track, recall)) if demand.by_service_brake else None
    within, beyond = 0.0, 2 * HIGHEST_SPEED
    for _ in range(_HALVINGS):
        speed = (within + beyond) / 2
        limits = limits_at(svl, timing, speed, v_delta0)
        location = limits.ebi if eoa is None else min(limits.sbi, limits_at(eoa, timing, speed).sbi)
        within, beyond = (speed, beyond) if location >= 0 else (within, speed)
    return within


@rule("3.11.11.5", "3.11.11.6")
def restriction_for(v_sbi: Speed) -> Speed:
    """The permitted speed under a ceiling SBI limit, rounded down to a multiple of 5 km/h."""
    return kmh(5 * max(floor(in_kmh(v_sbi - dv_sbi(v_sbi)) / 5), 0))
