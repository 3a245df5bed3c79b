"""Gathers the facts that the mode automaton reads, and carries out its decision."""

from etcs_model.interfaces.driver import Acknowledge, DriverAction, Select
from etcs_model.interfaces.inputs import ColdMovement
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.areas import ModeAreas
from etcs_model.onboard.modes.grounds import transition_grounds
from etcs_model.onboard.modes.limits import TripLimits
from etcs_model.onboard.modes.override import Override
from etcs_model.onboard.modes.reversing import Reversing
from etcs_model.onboard.modes.status import ActiveFunctions, Status
from etcs_model.onboard.modes.stop_orders import StopOrders
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.modes import failure, override, reversing
from etcs_spec.modes.events import ModeEvent
from etcs_spec.modes.facts import ModeFacts
from etcs_spec.modes.functions import Function
from etcs_spec.modes.transitions import MODES, continues_shunting, trip_reason, uses_trip_order
from etcs_spec.notation import Fired, implements
from etcs_spec.vocabulary import Mode


class ModeManager:
    """The owner of `Status`, and the addressee of `Mail.modes`."""

    def __init__(
        self,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        prompts: Prompts,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._prompts, self._retention, self._mail, self._recorder = prompts, retention, mail, recorder
        self._limits = TripLimits(store, position)
        self._areas = ModeAreas(store, motion, position, status, mail)
        self._reversing = Reversing(store, motion, position, status, mail)
        self._override = Override(store, motion, position, status, recorder)
        self._orders = StopOrders(store, mail)
        self._groups_passed = position.groups_passed
        self._revision = Seen()
        self._seen = Seen()
        """What the facts were last gathered from."""
        self._facts = ModeFacts()
        self._tried = Seen()
        """The mode and the facts with which the automaton was last fired."""
        self.receivers: tuple[Receiver, ...] = (self._orders, self._reversing)

    @implements("EVC-SIMULATOR:12.3.2", "OPENETCS-ARCHITECTURE:4.2.11.4")
    def step(self, actions: tuple[DriverAction, ...], level_switched: bool) -> None:
        """Take at most one transition."""
        store, motion, status = self._store, self._motion, self._status
        if self._revision.changed(store.revision):
            self._override.apply_national_distance()
            self._revision.note(store.revision)
            self._seen.forget()
            self._limits.refresh()
        if motion.health.safety_fault or status.fault:
            self._remember_fault()
        seen = (
            motion.signals,
            motion.health,
            status.fault,
            status.national_trip,
            motion.standstill,
            override.slow_enough(motion.speed, store.national_values.value),
            status.override_active,
            self._limits.passed(self._override.former_eoa),
            self._areas.whereabouts(),
        )
        answers: tuple[Acknowledgement, ...] = ()
        switched = False
        passing = actions or level_switched or self._mail.modes or self._group_passed()
        if self._seen.changed(seen) or passing:
            answers = tuple(action.what for action in actions if isinstance(action, Acknowledge))
            choices = tuple(action.choice for action in actions if isinstance(action, Select))
            switched = self._decide(self._gather(choices, answers, level_switched))
            if passing:
                self._seen.forget()
        if status.override_active or self._override.former_eoa is not None:
            self._override.step(self._facts, switched)
        prompts = self._prompts
        prompts.reversing_allowed = self._reversing.step()
        reverses = prompts.reversing_allowed and reversing.intended(motion.signals.controller)
        prompts.acknowledge_area = self._areas.step(answers, reverses)

    def _remember_fault(self) -> None:
        status, motion, known = self._status, self._motion, self._status.fault
        status.fault = failure.fault_remembered(known, motion.health.safety_fault, motion.signals.powered)
        if status.fault and not known:
            self._recorder.note(EventKind.FAULT, "4.4.5.1.1", "a fault of the equipment bears on safety")

    def _group_passed(self) -> bool:
        return self._position.groups_passed != self._groups_passed

    def _decide(self, facts: ModeFacts) -> bool:
        status = self._status
        if facts.selects_override and facts.slow_enough_to_override:
            self._override.start()
        due = self._tried.changed((status.mode, facts)) and status.active[Function.MODE]
        fired, self._facts = MODES.fire(status.mode, facts) if due else None, facts
        self._groups_passed = self._position.groups_passed
        self._mail.modes.clear()
        if fired is not None:
            self._enter(fired)
        self._prompts.override_available = facts.slow_enough_to_override and self._may_override()
        return fired is not None

    def _may_override(self) -> bool:
        level = self._store.level.value
        return override.available(
            self._status.mode, level.level if level else None, self._store.train_data.valid
        )

    @implements("4.6.2", "5.11.2.2", "EVC-SIMULATOR:12.3.2", "OPENETCS-ARCHITECTURE:4.2.11.3")
    def _enter(self, fired: Fired[Mode]) -> None:
        """Change the mode, and the stored data with it. For a trip these are steps A025 and A035."""
        status, left, entered = self._status, fired.row.source, fired.row.target
        grounds = transition_grounds(
            fired, self._facts, self._store, self._position, self._motion.speed, self._override.former_eoa
        )
        watched = status.active[Function.COLD_MOVEMENT]
        status.mode, status.active = entered, ActiveFunctions(entered)
        status.trip_reason = trip_reason(entered, fired.condition, status.trip_reason)
        self._retention.enter_mode(left, entered)
        if left == Mode.NP:
            self._retention.power_up(watched and self._motion.signals.cold_movement == ColdMovement.NOT_MOVED)
        self._override.apply_national_distance()
        self._areas.mode_changed(fired.condition)
        self._revision.forget()
        self._recorder.note(EventKind.MODE, "4.6.2", f"{left} -> {entered} [{fired.condition}]", grounds)

    def _gather(
        self, choices: tuple[Choice, ...], answers: tuple[Acknowledgement, ...], level_switched: bool
    ) -> ModeFacts:
        store, motion, signals, events = self._store, self._motion, self._motion.signals, self._mail.modes
        level, sr_limits, group = store.level.value, store.sr_limits.value, self._position.last_group
        sr_groups, shunting_groups = sr_limits.groups if sr_limits else None, store.shunting_balises.value
        front, antenna, former_eoa, sr_distance, undescribed = self._limits.passed(self._override.former_eoa)
        area, windows = self._areas.whereabouts()
        active = self._status.active
        in_shunting, in_sr = active[Function.SHUNTING_LIMITS], active[Function.STAFF_RESPONSIBLE_LIMITS]
        return ModeFacts(
            powered=signals.powered,
            safety_fault=failure.fault_strikes(
                self._status.fault,
                self._status.mode,
                motion.health.safety_fault,
                motion.health.fault_contained,
            ),
            national_trip=self._status.national_trip,
            desk_open=motion.desk_open,
            standstill=motion.standstill,
            slow_enough_to_override=override.slow_enough(motion.speed, store.national_values.value),
            sleeping_signal=signals.sleeping,
            passive_shunting_signal=signals.passive_shunting,
            non_leading_signal=signals.non_leading,
            level=level.level if level else None,
            level_switched=level_switched,
            train_data=store.train_data.valid,
            authority=store.authority.value is not None,
            static_speed=bool(store.static_speed.value.segments),
            gradient=bool(store.gradient.value.segments),
            unconditional_stop_stored=bool(store.unconditional_stops.value),
            stop_shunting_on_opening=self._orders.stop_on_opening.value
            and active[Function.STOP_SHUNTING_ON_OPENING],
            sr_list=in_sr and sr_groups is not None,
            shunting_list=in_shunting and shunting_groups is not None,
            override=self._status.override_active,
            continue_shunting=active[Function.CONTINUE_SHUNTING]
            and continues_shunting(
                self._status.mode, self._facts.continue_shunting, Choice.CONTINUE_SHUNTING in choices
            ),
            selects_isolation=Choice.ISOLATE in choices,
            selects_shunting=Choice.SHUNTING in choices,
            selects_exit_shunting=Choice.EXIT_SHUNTING in choices,
            selects_non_leading=Choice.NON_LEADING in choices,
            selects_override=Choice.OVERRIDE in choices and self._may_override(),
            acknowledges_trip=Acknowledgement.TRAIN_TRIP in answers,
            acknowledges_staff_responsible=Acknowledgement.STAFF_RESPONSIBLE in answers,
            acknowledges_unfitted=Acknowledgement.UNFITTED in answers,
            acknowledges_national_system=Acknowledgement.NATIONAL_SYSTEM in answers,
            acknowledges_on_sight=Acknowledgement.ON_SIGHT in answers,
            acknowledges_limited_supervision=Acknowledgement.LIMITED_SUPERVISION in answers,
            acknowledges_shunting=Acknowledgement.SHUNTING in answers,
            acknowledges_reversing=Acknowledgement.REVERSING in answers,
            unconditional_stop=ModeEvent.UNCONDITIONAL_STOP in events,
            shunting_granted=ModeEvent.SHUNTING_GRANTED in events,
            trip_order=ModeEvent.TRIP_ORDER in events
            and uses_trip_order(active[Function.TRIP_ORDER], level_switched),
            stop_if_in_sr=in_sr and ModeEvent.STOP_IF_IN_SR in events,
            stop_if_in_shunting=in_shunting and ModeEvent.STOP_IF_IN_SHUNTING in events,
            linking_trip=ModeEvent.LINKING_TRIP in events,
            group_in_wrong_direction=ModeEvent.GROUP_IN_WRONG_DIRECTION in events,
            unsupported_version=ModeEvent.UNSUPPORTED_VERSION in events,
            radio_contact_trip=ModeEvent.RADIO_CONTACT_TRIP in events,
            group_passed=self._group_passed(),
            group_in_sr_list=group in (sr_groups or ()),
            group_in_shunting_list=group in (shunting_groups or ()),
            front_past_eoa=front or ModeEvent.STOP_LOCATION_PASSED in events,
            antenna_past_eoa=antenna or ModeEvent.STOP_LOCATION_PASSED in events,
            antenna_past_former_eoa=former_eoa,
            past_sr_distance=sr_distance,
            before_track_description=undescribed,
            in_on_sight_area=area == Mode.OS,
            in_limited_supervision_area=area == Mode.LS,
            in_shunting_area=area == Mode.SH,
            in_on_sight_window=Mode.OS in windows,
            in_limited_supervision_window=Mode.LS in windows,
            early_in_mode=self._status.mode in windows,
        )
