"""Builds the MRSP, the targets and their curves when their inputs change."""

from bisect import bisect_left
from operator import attrgetter

from msgspec import Struct, structs

from etcs_model.onboard import shortcuts
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.data.restrictions import Restrictions
from etcs_model.onboard.limitation.braking_distance import BrakingDistances
from etcs_model.onboard.limitation.feedback import BrakeFeedback
from etcs_model.onboard.limitation.inspection import Inspection
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.shortcuts import Memo, Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.authority.authority import Authority
from etcs_spec.modes.functions import Function
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.supervision.border import border_targets
from etcs_spec.supervision.brake_model import Braking
from etcs_spec.supervision.ceiling import Ceiling, ceiling_limits, lowest_speed
from etcs_spec.supervision.deceleration import Track
from etcs_spec.supervision.equipment import Feedback
from etcs_spec.supervision.feedback import AT_REST
from etcs_spec.supervision.limits import (
    Limits,
    TargetCurves,
    crossing_front,
    limits_at,
    predicted_limits,
    speed_compensation,
)
from etcs_spec.supervision.plan import Plan, Supervised, make_plan, timing_for
from etcs_spec.supervision.pre_indication import within_time_of
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.supervision.standing import front_for
from etcs_spec.supervision.targets import (
    Kind,
    Target,
    authority_targets,
    mrsp_targets,
    nearest_stop,
    staff_responsible_targets,
    still_supervised,
)
from etcs_spec.supervision.timing import Timings, timings_of
from etcs_spec.track.description import ModeArea
from etcs_spec.track.national_sets import Announcement, overwritten
from etcs_spec.track.profile import Profile
from etcs_spec.units import UNLIMITED, Metres, Seconds, Speed

_WITH_TARGETS = (Function.MONITOR_AUTHORITY, Function.MONITOR_MRSP, Function.MONITOR_SR_DISTANCE)
_PLANNED_AHEAD: Metres = 500.0
"""Curves are drawn for the targets that may matter within this distance. Any value gives the same outputs."""


class _Basis(Struct, frozen=True):
    """What a plan is made of, apart from the position of the train."""

    braking: Braking
    track: Track
    mrsp: tuple[SpeedStep, ...]
    described_from: Metres
    ends: tuple[Target, ...]
    stop: Authority | None
    border: Announcement | None


class Limitation:
    """What the train is supervised against."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        restrictions: Restrictions,
    ) -> None:
        self._equipment, self._minds_borders = config.brakes, config.border_target
        self._store = store
        self._motion = motion
        self._position = position
        self._status = status
        self._restrictions = restrictions
        self._memo = Memo()
        self._distances = BrakingDistances(store, self._memo)
        self.receivers: tuple[Receiver, ...] = (self._distances,)
        self.feedback = BrakeFeedback(config.brakes, motion)
        self._measures = config.brakes.service_brake_feedback != Feedback.NONE

        self.mrsp: tuple[SpeedStep, ...] = ()
        """The same object until it changes."""
        self.ceiling: Ceiling | None = None
        """The limits for V_MRSP. None while no speed is monitored."""
        self.plan: Plan | None = None
        self.stop: Authority | None = None
        """The EOA and SvL that are supervised, which may be temporary ones."""
        self.targets: tuple[Supervised, ...] = ()
        """The supervised targets by `matters_from`, at least all that matter yet. See `look_to`."""
        self.updates = 0
        """How often the list of supervised targets has been updated."""

        self._seen, self._place, self._reduced = Seen(), Seen(), Memo()
        self._basis: _Basis | None = None
        self._planned_at = position.min_front, position.front
        """Where the train was when the basis last changed. The curves are drawn from there."""
        self._monitored = False
        self._starts: list[Metres] = []
        self._wanted: tuple[Target, ...] = ()
        self._passed = 0
        self._border: tuple[Target, ...] = ()
        self._complete_to = UNLIMITED
        self._side_plans: dict[tuple[Target, ...], Plan] = {}
        self._authority_ends: tuple[Target, ...] = ()

    @implements("EVC-SIMULATOR:10.3.4")
    def step(self) -> None:
        """Rebuild whatever is out of date."""
        status, signals, position = self._status, self._motion.signals, self._position
        if self._measures:
            self.feedback.measure()
        seen = (
            self._store.revision,
            status.mode,
            status.override_active,
            self._restrictions.shunting_speed,
            self._store.mode_profile.value.segments and self._restrictions.area_stops(),
            signals.active_special_brakes,
            signals.additional_brake_active,
        )
        if self._seen.changed(seen):
            self._gather()
        if position.max_front >= self._complete_to:
            self._draw(position.max_front + _PLANNED_AHEAD)
        place = bisect_left(self._starts, position.min_front), bisect_left(self._starts, position.max_front)
        if self._place.changed(place):
            self._move()

    def look_to(self, horizon: Metres) -> tuple[Supervised, ...]:
        """`targets`, with the first of all and each that matters to a front end at `horizon`."""
        if self._complete_to == UNLIMITED:
            return self.targets
        horizon = max(horizon, self.targets[0].matters_from if self.targets else UNLIMITED)
        if horizon >= self._complete_to:
            self._draw(horizon + _PLANNED_AHEAD)
            self._move()
        return self.targets

    def _braking(self) -> Braking | None:
        train, signals = self._store.train_data.value, self._motion.signals
        if train is None:
            return None
        values = self._store.national_values.value
        return Braking(
            train, self._equipment, values, signals.active_special_brakes, signals.additional_brake_active
        )

    @implements(
        "3.13.8.2.2",
        "3.13.2.3.2.1",
        "3.13.2.2.13.1",
        "4.4.9.1.5",
        "4.4.9.3.1",
        "4.4.12.1.3",
        "4.4.12.3.1",
        "4.4.19.1.3",
        "4.4.19.3.1",
        "4.4.6.1.3",
        "4.4.15.1.2",
        "4.4.20.1.3",
        "3.15.2.2",
        "4.4.17.3.1",
    )
    def _gather(self) -> None:
        """Collect the inputs, and make a new plan if any has changed."""
        active, braking = self._status.active, self._braking()
        mrsp = self._restrictions.mrsp(self._distances.speeds(braking))
        if mrsp != self.mrsp:
            self.mrsp, self._starts = mrsp, [step.start for step in mrsp]
        with_targets = any(active[function] for function in _WITH_TARGETS)
        self._monitored = with_targets or active[Function.MONITOR_CEILING_ONLY]
        self._place.forget()
        basis = self._basis_for(braking) if with_targets and braking is not None else None
        if changed := basis != self._basis:
            self._basis, self._planned_at = basis, (self._position.min_front, self._position.front)
            self.updates += 1
        if changed or shortcuts.OFF:
            self._adopt(basis)

    @implements("3.13.2.3.3.1", "3.13.2.3.4.1", "3.13.2.3.5.1", "3.13.2.3.6.1")
    def _basis_for(self, braking: Braking) -> _Basis:
        store, active = self._store, self._status.active
        track = Track(
            gradient=store.gradient.value,
            default_gradient=store.default_gradient.value,
            adhesion=store.track_adhesion.value,
            slippery=store.driver_adhesion.value,
            conditions=store.track_conditions.value,
        )
        ends: tuple[Target, ...] = ()
        stop, described_from, self._authority_ends = None, -UNLIMITED, ()
        if active[Function.MONITOR_AUTHORITY]:
            authority = store.authority.value
            stop = nearest_stop(authority, self._restrictions.temporary_stops())
            ends = authority_targets(authority, stop)
            self._authority_ends = authority_targets(authority, nearest_stop(authority))
            described_from = next((each.start for each in store.static_speed.value.segments), -UNLIMITED)
        elif active[Function.MONITOR_SR_DISTANCE] and store.sr_limits.value is not None:
            ends = staff_responsible_targets(store.sr_limits.value.end)
        border = store.slots[Data.ANNOUNCED_NATIONAL_VALUES].value if self._minds_borders else None
        return _Basis(braking, track, self.mrsp, described_from, ends, stop, border)

    def _adopt(self, basis: _Basis | None) -> None:
        self._side_plans = {}
        if basis is None:
            self.plan, self.stop, self._complete_to = None, None, UNLIMITED
            return
        targets = (*basis.ends, *mrsp_targets(basis.mrsp))
        self._border = self._at_border(basis, targets)
        self._wanted, self.stop = (*targets, *self._border), basis.stop
        self._draw(UNLIMITED if shortcuts.OFF else self._position.max_front + _PLANNED_AHEAD)

    def _draw(self, horizon: Metres) -> None:
        assert self._basis is not None, "only a basis has targets"
        self.plan = self._plan_for(self._basis, self._wanted, horizon)
        self._complete_to = self.plan.complete_to
        self._place.forget()

    def _at_border(self, basis: _Basis, targets: tuple[Target, ...]) -> tuple[Target, ...]:
        border = basis.border
        if border is None or border.backwards:
            return ()
        values = overwritten(basis.braking.values, border.packet, border.defaulted)
        there = structs.replace(basis, braking=structs.replace(basis.braking, values=values))
        beyond = self._plan_for(there, tuple(each for each in targets if each.location > border.start))
        return border_targets(beyond, border.start, lowest_speed(basis.mrsp, border.start, border.start))

    def _plan_for(
        self, basis: _Basis, targets: tuple[Target, ...], horizon: Metres = UNLIMITED, from_here: bool = False
    ) -> Plan:
        min_front, front = (self._position.min_front, self._position.front) if from_here else self._planned_at
        track, start = structs.replace(basis.track, min_front=min_front), min(basis.described_from, front)
        return make_plan(
            basis.braking, track, basis.mrsp, targets, mrsp_start=start, horizon=horizon, recall=self._memo
        )

    @implements("3.13.8.2.3", "3.13.10.3.7", "OPENETCS-ARCHITECTURE:4.2.11")
    def _move(self) -> None:
        """One of the safe front ends has come to another element of the MRSP."""
        position = self._position
        speed = lowest_speed(self.mrsp, position.min_front, position.max_front)
        self.ceiling = ceiling_limits(speed) if self._monitored and speed < UNLIMITED else None
        planned = self.plan.targets if self.plan is not None else ()
        ahead = [
            each
            for each in planned
            if still_supervised(each.target, position.max_front) or each.target in self._border
        ]
        ahead.sort(key=attrgetter("matters_from"))
        passed = len(planned) - len(ahead)
        self.updates += passed != self._passed
        self.targets, self._passed = tuple(ahead), passed

    def timings(self, plan: Plan) -> Timings:
        """The times of the current plan as the service brake feedback leaves them."""
        application = self.feedback.application
        if application == AT_REST:
            return plan.timings
        return self._reduced(timings_of, plan.braking, application)

    def inspect(self) -> Inspection:
        """The MRSP and the targets as they are. It decides nothing."""
        plan, motion, train = self.plan, self._motion, self._store.train_data.value
        inhibited = self._store.national_values.value.q_nvinhsmicperm
        return Inspection(
            train=train,
            mrsp=self.mrsp,
            targets=self.look_to(UNLIMITED),
            timings=self.timings(plan) if plan else None,
            v_delta0=speed_compensation(motion.speed_error, inhibited),
            acceleration=motion.acceleration,
        )

    def _side_plan(self, targets: tuple[Target, ...]) -> Plan | None:
        """Curves for targets that need not be supervised ones, kept until the plan changes."""
        basis = self._basis
        if basis is None or not targets:
            return None
        plan = self._side_plans.get(targets)
        if plan is None:
            plan = self._side_plans[targets] = self._plan_for(basis, targets)
        return plan

    @implements("3.8.2.3")
    def authority_ends_within(self, time: Seconds) -> bool:
        """Whether, at warning speed, the pre-indication of the EOA or LOA is this near (3.8.2.3 a).

        An LOA that is no speed decrease has no pre-indication: its own location stands in.
        """
        ends, position = self._authority_ends, self._position
        plan = self.plan if self._wanted[: len(ends)] == ends else self._side_plan(ends)
        if plan is None or self.ceiling is None:
            return False
        for each in plan.targets[: len(ends)]:
            location = min(each.pre_indication.location, each.target.location)
            front = front_for(each.target.kind, position.front, position.max_front)
            if within_time_of(location, front, self.ceiling.warning, time):
                return True
        return False

    @implements("3.8.6.1")
    def before_indication(self, proposed: Authority, areas: Profile[ModeArea]) -> bool:
        """Whether the train is still in rear of the indication limit of a proposed MA (3.8.6.1 b)."""
        braking, motion, position = self._braking(), self._motion, self._position
        if braking is None:
            return False
        targets = authority_targets(proposed, nearest_stop(proposed, self._restrictions.stops_of(areas)))
        basis = structs.replace(self._basis_for(braking), mrsp=self._restrictions.mrsp(Profile()))
        plan = self._plan_for(basis, targets, from_here=True)
        timings = timings_of(braking, self.feedback.application)
        v_delta0 = speed_compensation(motion.speed_error, braking.values.q_nvinhsmicperm)
        return all(
            front_for(each.target.kind, position.front, position.max_front)
            <= limits_at(
                each.curves, timing_for(timings, each.target), motion.speed, v_delta0, motion.acceleration
            ).indication
            for each in plan.targets
        )

    @implements("3.13.9.3.5.11", "3.13.9.3.5.12")
    def crossing_reached(self, start: Metres, speed: Speed) -> Metres | None:
        """The front end that has reached the permitted limit for the speed of a crossing, if one has."""
        plan = self._side_plan(authority_targets(None, Authority(eoa=start, svl=start)))
        if plan is None:
            return None
        timing, inhibited = self.timings(plan).to_stop, plan.braking.values.q_nvinhsmicperm
        at_eoa, at_svl = (predicted_limits(each.curves, timing, speed, inhibited) for each in plan.targets)
        return crossing_front(at_eoa, at_svl, self._position.front, self._position.max_front)

    @implements("5.18.4.2", "5.18.8.3")
    def service_limits(self, foot: Metres) -> Limits | None:
        """The limits, at the estimated speed, of an SBD that is not supervised and has no guidance curve."""
        plan = self._side_plan((Target(Kind.EOA, foot),))
        if plan is None:
            return None
        (virtual,) = plan.targets
        curves = TargetCurves(virtual.target, virtual.curves.curve)
        return limits_at(curves, self.timings(plan).to_stop, self._motion.speed)
