"""A case put to the rules: its plan, its release speed, and its limits at any speed."""

from collections.abc import Sequence
from math import ceil

from etcs_model.curves.case import Case
from etcs_model.curves.rolling_stock import braking_of
from etcs_model.curves.route import route_of
from etcs_model.curves.slopes import check_slopes
from etcs_spec.supervision.ceiling import ceiling_limits, lowest_speed
from etcs_spec.supervision.displayed import permitted_speed, target_permitted_speed
from etcs_spec.supervision.feedback import AT_REST, next_application
from etcs_spec.supervision.limits import Limits, build_up, f41, limits_at, speed_compensation
from etcs_spec.supervision.plan import Supervised, make_plan, timing_for
from etcs_spec.supervision.release_speed import (
    NO_RELEASE,
    Release,
    given_release_speed,
    release_for,
    trip_location,
)
from etcs_spec.supervision.standing import front_for
from etcs_spec.supervision.states import Monitoring
from etcs_spec.supervision.targets import still_supervised
from etcs_spec.supervision.timing import Timing, timings_of
from etcs_spec.units import UNLIMITED, Metres, Speed, in_kmh, kmh

_SPEED_STEP_KMH = 10


class Study:
    """What an EVC would supervise for a case."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.braking = braking = braking_of(case)
        self.route = route = route_of(case.track, braking)
        self.plan = make_plan(
            braking, route.track, route.mrsp, route.targets, mrsp_start=0.0, exact_up_to=UNLIMITED
        )
        application = next_application(AT_REST, -case.initial.brake_pipe_drop_kpa, 0.0, True)
        self._timings = timings_of(braking, application)
        self.inaccuracy = case.track.odometry.position_inaccuracy_m
        self._v_ura = kmh(case.track.odometry.V_ura_kmh)
        self._v_delta0 = speed_compensation(self._v_ura, braking.values.q_nvinhsmicperm)

        self.fastest = max(step.speed for step in route.mrsp)
        """The highest speed of the MRSP."""
        self.speeds_kmh = sorted(set(case.speeds_kmh or self._usual_speeds()))
        check_slopes(self.plan, route, self._highest_speed())
        self.trip_location = self._trip_location()
        self.release = self._release()

    def _usual_speeds(self) -> list[float]:
        """From the lowest target speed to the highest of the MRSP."""
        slowest = min(target.speed for target in self.route.targets)
        first, last = (round(in_kmh(speed), 6) for speed in (slowest, self.fastest))
        return [first, last, *(float(x) for x in range(0, ceil(last), _SPEED_STEP_KMH) if x > first)]

    def _highest_speed(self) -> Speed:
        """The highest at which a curve is read."""
        initial, timing = self.case.initial, self._timings.to_slow
        asked = kmh(max(self.speeds_kmh[-1], initial.speed_kmh or 0))
        speed = max(
            asked, *(ceiling_limits(x).ebi for x in (self.fastest, *(t.speed for t in self.route.targets)))
        )
        v_delta0, gaining = max(f41(speed), self._v_ura), max(initial.accel_ms2, 0.0)
        return build_up(speed, v_delta0, gaining, 0.0, timing.t_traction, timing.t_berem)[0]

    def _trip_location(self) -> Metres | None:
        stop, odometry = self.route.stop, self.case.track.odometry
        if stop is None:
            return None
        accuracy = self.braking.values.q_nvlocacc if odometry.Q_LOCACC_m is None else odometry.Q_LOCACC_m
        antenna = self.case.train.L_antenna_front_m
        return trip_location(
            stop.eoa, odometry.LRBG_m, accuracy, 2 * self.inaccuracy, antenna, self.route.level
        )

    def _release(self) -> Release:
        if self.route.stop is None or self.trip_location is None:
            return NO_RELEASE
        given = given_release_speed(self.route.stop, self.braking.values)
        return release_for(self.plan, self._timings, given, self.trip_location, self._v_ura)

    def timing(self, target: Supervised) -> Timing:
        """The times towards a target, as the driver's braking leaves them."""
        return timing_for(self._timings, target.target)

    def limits(self, target: Supervised, speed: Speed) -> Limits:
        """The limits of a target for a speed, with the acceleration and the speed error of the case."""
        return limits_at(
            target.curves, self.timing(target), speed, self._v_delta0, self.case.initial.accel_ms2
        )

    def front(self, target: Supervised, estimated: Metres = 0.0) -> Metres:
        """The front end that is held against a target."""
        return front_for(target.target.kind, estimated, estimated + self.inaccuracy)

    def slower_than(self, speed: Speed) -> Sequence[int]:
        """The targets that a train at a speed has to brake for; if there are none, the slowest."""
        speeds = [each.target.speed for each in self.plan.targets]
        lowest = min(speeds)
        return [index for index, each in enumerate(speeds) if each < speed or each == lowest]

    def displayed(self, estimated: Metres, speed: Speed) -> tuple[int | None, Speed]:
        """The most restrictive displayed target, if one lies ahead, and the permitted speed."""
        v_mrsp = lowest_speed(self.route.mrsp, estimated - self.inaccuracy, estimated + self.inaccuracy)
        permitted = {
            index: target_permitted_speed(
                each.curves, self.timing(each), self.front(each, estimated), speed, self.limits(each, speed)
            )
            for index, each in enumerate(self.plan.targets)
            if still_supervised(each.target, estimated + self.inaccuracy)
        }
        if not permitted:
            return None, v_mrsp
        index = min(permitted, key=permitted.__getitem__)
        return index, permitted_speed(
            Monitoring.TSM, v_mrsp, permitted[index], self.route.targets[index].speed
        )
