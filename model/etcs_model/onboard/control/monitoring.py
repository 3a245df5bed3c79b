"""Compares the train with its supervision limits."""

from collections.abc import Sequence

from etcs_model.interfaces.outputs import SupervisionState
from etcs_model.onboard import shortcuts
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.control.grounds import intervention_grounds
from etcs_model.onboard.grounds import Grounds
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.limitation.readout import Readout
from etcs_model.onboard.limitation.release import ReleaseSpeed
from etcs_model.onboard.limitation.survey import Survey, survey
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.modes.reversing import overspeed_takes_service_brake
from etcs_spec.notation import implements
from etcs_spec.supervision.brake_release import commands_lapse
from etcs_spec.supervision.ceiling import Ceiling
from etcs_spec.supervision.commands import (
    NO_COMMANDS,
    Commands,
    brake_commanded,
    commands_on_transition,
    commands_unmonitored,
    emergency_brake_commanded,
    may_use_service_brake,
    next_commands,
    tables_for,
    verdict,
)
from etcs_spec.supervision.feedback import target_is_passed
from etcs_spec.supervision.limits import speed_compensation
from etcs_spec.supervision.plan import Plan, Supervised, is_covered, rivals_within
from etcs_spec.supervision.release_speed import (
    NO_RELEASE,
    Release,
    monitoring_start,
    supervised_release_speed,
)
from etcs_spec.supervision.standing import (
    OUT_OF_REACH,
    CeilingStanding,
    TargetStanding,
    ceiling_standing,
    indication_exceeded,
    release_standing,
)
from etcs_spec.supervision.states import Monitoring, SupervisionStatus
from etcs_spec.supervision.status import MONITORING, MonitoringFacts, next_status, status_facts
from etcs_spec.supervision.targets import ENDS_OF_AUTHORITY, Kind, Target, shown_as
from etcs_spec.supervision.timing import feedback_acts
from etcs_spec.units import UNLIMITED, Metres, Speed, exceeds, in_kmh

_CSM, _TSM, _RSM = Monitoring.CSM, Monitoring.TSM, Monitoring.RSM


class SpeedMonitor:
    """Speed and distance monitoring. Each command is the clause that triggered it, or None."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        limitation: Limitation,
    ) -> None:
        self._equipment = config.brakes
        self._store = store
        self._motion = motion
        self._position = position
        self._mode_status = status
        self._limitation = limitation
        self._release = ReleaseSpeed(store, motion, position)
        self._readout = Readout(store, motion, position, limitation)
        self._updates = -1
        self._sorted: tuple[Supervised, ...] = ()
        self._pre_indications: tuple[Metres, Metres] = (UNLIMITED, UNLIMITED)
        """The nearest for the estimated, and for the max safe front end."""
        self._stops: tuple[Supervised, ...] = ()
        self.standings: Sequence[TargetStanding] = ()
        """The train against each target, when that was last monitored."""
        self.emergency_brake: str | None = None
        self.service_brake: str | None = None
        self.traction_cut_off: str | None = None
        self._commands = NO_COMMANDS
        self._rest()

    @property
    def displayed(self) -> Target | None:
        """The most restrictive displayed target."""
        return self._displayed

    def grounds(self, emergency: bool) -> Grounds:
        """The values behind a brake that has been commanded in this cycle."""
        monitoring, limitation = self._monitoring, self._limitation
        plan, stop, ceiling = limitation.plan, limitation.stop, limitation.ceiling
        if monitoring is _RSM and plan is not None and stop is not None and ceiling is not None:
            release = self._release.current(plan, stop, limitation.timings(plan))
            v_release = supervised_release_speed(release.speed, ceiling.permitted)
            return {"release_kmh": in_kmh(v_release), "eoa_at_m": stop.eoa, "monitoring": monitoring.name}
        standings = self.standings if monitoring is _TSM else ()
        found = intervention_grounds(
            emergency, monitoring, standings, limitation, self._motion, self._position
        )
        return found | {"monitoring": monitoring.name}

    def _rest(self) -> None:
        self._monitoring = MONITORING.initial
        self._status: SupervisionStatus | None = None
        self._displayed: Target | None = None
        self._chosen_on, self._decided_on = Seen(), Seen()
        self._limitation.feedback.reset()

    @implements("3.13.10.2.1", "EVC-SIMULATOR:11.3.2", "OPENETCS-ARCHITECTURE:4.2.11")
    def step(self) -> SupervisionState | None:
        """Update the commands. None in a mode without monitoring."""
        limitation, motion = self._limitation, self._motion
        ceiling, plan = limitation.ceiling, limitation.plan
        if ceiling is None:
            if self._status is not None:
                self._rest()
            if self._commands != NO_COMMANDS:
                q_nvemrrls = self._store.national_values.value.q_nvemrrls
                lapsed = commands_lapse(self._mode_status.mode)
                self._apply(commands_unmonitored(self._commands, motion.standstill, q_nvemrrls, lapsed), "")
            return None
        release = self._choose_monitoring(plan)
        monitoring, at_ceiling = self._monitoring, ceiling_standing(motion.speed, motion.standstill, ceiling)
        if monitoring is _CSM or plan is None:
            self._displayed = None
            return self._readout.at_ceiling(self._decide(at_ceiling, [], OUT_OF_REACH, False), ceiling)

        v_release = release.speed
        if monitoring is _RSM:
            v_release = supervised_release_speed(v_release, ceiling.permitted)
        seen = self._survey(plan, ceiling, v_release)
        if (
            monitoring is _TSM
            and feedback_acts(self._equipment, plan.braking.values)
            and limitation.feedback.follow(any(map(indication_exceeded, seen.standings)))
        ):
            seen = self._survey(plan, ceiling, v_release)
        target = shown_as(seen.displayed.target, limitation.stop)
        new_target, self._displayed = target != self._displayed, target
        if monitoring is _RSM:
            standing = release_standing(motion.speed, v_release)
            status = self._decide(at_ceiling, [standing], standing, new_target)
        else:
            status = self._decide(at_ceiling, seen.standings, seen.standing, new_target)
        self.standings = seen.standings
        return self._readout.at_target(
            monitoring, status, plan, ceiling, at_ceiling, seen, v_release, new_target
        )

    def _survey(self, plan: Plan, ceiling: Ceiling, v_release: Speed) -> Survey:
        limitation, motion, position = self._limitation, self._motion, self._position
        timings = limitation.timings(plan)
        v_delta0 = speed_compensation(motion.speed_error, plan.braking.values.q_nvinhsmicperm)
        speed, v_mrsp, releasing = motion.speed, ceiling.permitted, self._monitoring is _RSM
        least = UNLIMITED
        if not (releasing or shortcuts.OFF) and is_covered(
            plan, timings.to_slow, speed, v_mrsp, v_delta0, motion.acceleration
        ):
            least = self._first_far_decrease() if exceeds(speed, v_mrsp) else position.max_front

        def horizon(v_p: Speed) -> Metres:
            return max(least, position.max_front + rivals_within(plan, v_p, speed, v_mrsp))

        targets = self._stops if releasing else limitation.look_to(least)
        while True:
            seen = survey(targets, horizon, timings, motion, position, v_delta0, v_release)
            if releasing or limitation.look_to(horizon(seen.permitted)) is targets:
                return seen
            targets = limitation.targets

    def _first_far_decrease(self) -> Metres:
        """Above the MRSP, far targets trigger commands that a near one may not. One stands for them all."""
        starts = (each.matters_from for each in self._limitation.targets if each.target.kind == Kind.MRSP)
        return next((start for start in starts if start > self._position.max_front), UNLIMITED)

    def _take_update(self) -> None:
        self._updates = self._limitation.updates
        if target_is_passed(self._displayed, self._position.max_front):
            self._limitation.feedback.reset()

    def _sort_targets(self) -> None:
        targets = self._sorted = self._limitation.targets
        self._stops = tuple(each for each in targets if each.target.kind in ENDS_OF_AUTHORITY)
        by_sbd = [each.pre_indication.location for each in targets if each.target.kind == Kind.EOA]
        by_ebd = [each.pre_indication.location for each in targets if each.target.kind != Kind.EOA]
        self._pre_indications = min(by_sbd, default=UNLIMITED), min(by_ebd, default=UNLIMITED)

    @implements("3.13.10.6.1", "3.13.10.6.2", "3.13.10.6.3", "3.13.10.6.4", "3.13.9.3.3.4")
    def _choose_monitoring(self, plan: Plan | None) -> Release:
        """Take the transitions of Table 16 that are due, and return the release speed if it is needed."""
        limitation, front, max_front = self._limitation, self._position.front, self._position.max_front
        updated = limitation.updates != self._updates or self._status is None
        if updated:
            self._take_update()
        if limitation.targets is not self._sorted or shortcuts.OFF:
            self._sort_targets()
        indicated = front > self._pre_indications[0] or max_front > self._pre_indications[1]
        release, released = NO_RELEASE, False
        near = indicated or self._monitoring is not _CSM or shortcuts.OFF
        if near and plan is not None and limitation.stop is not None:
            release = self._release.current(plan, limitation.stop, limitation.timings(plan))
            start, front_end = monitoring_start(release, front, max_front)
            released = front_end > start
        if self._chosen_on.changed((indicated, released)) or updated:
            facts = MonitoringFacts(indicated, released, updated)
            while (fired := MONITORING.fire(self._monitoring, facts)) is not None:
                left, self._monitoring = self._monitoring, fired.row.target
                self._apply(commands_on_transition(self._commands, left, self._monitoring), "")
                if left is _TSM:
                    limitation.feedback.reset()
        return release

    @implements("3.13.10.2.2", "3.13.10.6.5", "3.13.10.1.1", "EVC-SIMULATOR:11.3.2")
    def _decide(
        self,
        ceiling: CeilingStanding,
        targets: list[TargetStanding],
        displayed: TargetStanding,
        new_target: bool,
    ) -> SupervisionStatus:
        """Apply the tables of commands and of statuses, if anything that they read has changed."""
        monitoring, status, values = self._monitoring, self._status, self._store.national_values.value
        mode = self._mode_status.mode
        basis = (ceiling, targets, displayed, new_target, monitoring, status, values, mode)
        if self._decided_on.changed(basis) or status is None:
            commands = next_commands(
                self._commands,
                verdict(monitoring, ceiling, targets, values.q_nvemrrls),
                self._motion.standstill,
                may_use_service_brake(monitoring, self._equipment, values)
                and overspeed_takes_service_brake(mode),
                self._equipment.traction_cut_off_interface,
            )
            self._apply(commands, tables_for(monitoring, displayed)[0].name.partition("/")[0])
            facts = status_facts(
                monitoring, ceiling, targets, displayed, new_target, brake_commanded(commands)
            )
            status = self._status = next_status(monitoring, status, facts)
        return status

    def _apply(self, commands: Commands, clause: str) -> None:
        """A command that is applied already keeps the clause that triggered it."""
        self._commands = commands
        self.emergency_brake = (
            (self.emergency_brake or clause) if emergency_brake_commanded(commands) else None
        )
        self.service_brake = (self.service_brake or clause) if commands.service_brake else None
        self.traction_cut_off = (self.traction_cut_off or clause) if commands.traction_cut_off else None
