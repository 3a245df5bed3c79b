"""Stores the demands for a permitted braking distance, and turns them into speed restrictions."""

from etcs_model.onboard.shortcuts import Memo, Seen
from etcs_model.onboard.store import Store
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.notation import implements
from etcs_spec.supervision.brake_model import Braking
from etcs_spec.supervision.braking_distance import (
    BrakingDistance,
    intervention_speed,
    restriction_for,
    with_braking_distances,
)
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.units import Speed


class BrakingDistances:
    """The owner of `Store.braking_distance`."""

    takes = (Info.BRAKING_DISTANCE,)

    def __init__(self, store: Store, memo: Memo) -> None:
        self._slot, self._memo = store.braking_distance, memo
        self._braking = Seen()
        self._speeds: dict[BrakingDistance, Speed] = {}

    @implements("3.11.11.1", "3.11.11.2", "3.7.3.1", "3.7.3.2")
    def receive(self, information: Information) -> None:
        """Replace what is stored from the start of the first element, or from where the profile is empty."""
        if information.origin is not None:
            self._slot.set(with_braking_distances(self._slot.value, information.packet, information.origin))

    @implements("3.11.11.3", "3.11.11.7")
    def speeds(self, braking: Braking | None) -> Profile[Speed]:
        """The restrictions. Each is calculated once, and again only when the brakes change."""
        segments = self._slot.value.segments
        if braking is None or not segments:
            return Profile()
        known = {} if self._braking.changed(braking) else self._speeds
        self._speeds = {
            demand: known[demand]
            if demand in known
            else restriction_for(intervention_speed(braking, demand, self._memo))
            for demand in dict.fromkeys(segment.value for segment in segments)
        }
        return Profile(tuple(Segment(s.start, s.end, self._speeds[s.value]) for s in segments))
