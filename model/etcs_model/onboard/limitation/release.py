"""Keeps the release speed, and works it out again when what it depends on changes."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.shortcuts import Memo
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.authority.authority import Authority
from etcs_spec.notation import implements
from etcs_spec.supervision.limits import f41, speed_compensation
from etcs_spec.supervision.plan import Plan
from etcs_spec.supervision.release_speed import (
    NO_RELEASE,
    Release,
    given_release_speed,
    release_for,
    trip_location,
)
from etcs_spec.supervision.timing import Timings
from etcs_spec.vocabulary import Level


class ReleaseSpeed:
    """The release speed of the stop that is supervised."""

    def __init__(self, store: Store, motion: Motion, position: Position) -> None:
        self._store = store
        self._motion = motion
        self._position = position
        self._memo = Memo()

    @implements("3.13.9.4.3", "3.13.9.4.8.2")
    def current(self, plan: Plan, stop: Authority, timings: Timings) -> Release:
        """The release speed in force, with the limits at which its monitoring starts."""
        position, values, level = self._position, plan.braking.values, self._store.level.value
        given = given_release_speed(stop, values)
        if given == 0:
            return NO_RELEASE
        d_trip = trip_location(
            stop.eoa,
            position.lrbg_location,
            position.reference_accuracy,
            position.max_front - position.min_front,
            position.antenna_offset,
            Level.L1 if level is None else level.level,
        )
        v_ura = 0.0
        if given is None:
            v_ura = speed_compensation(max(self._motion.speed_error, f41(0.0)), values.q_nvinhsmicperm)
        return self._memo(release_for, plan, timings, given, d_trip, v_ura)
