"""Joins all reasons to brake into the commands to the train."""

from etcs_model.interfaces.driver import Acknowledge, DriverAction
from etcs_model.interfaces.outputs import EventKind, TrainCommands
from etcs_model.onboard import shortcuts
from etcs_model.onboard.config import Config
from etcs_model.onboard.control.monitoring import SpeedMonitor
from etcs_model.onboard.control.protection import MovementProtection
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.grounds import Grounds
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.notation import implements
from etcs_spec.supervision import brake_release
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.supervision.brake_release import CAUSES
from etcs_spec.units import in_kmh
from etcs_spec.vocabulary import Mode


class BrakeControl:
    """The addressee of `Mail.brakes`."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        status: Status,
        prompts: Prompts,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._has_service_brake = config.brakes.service_brake_interface
        self._motion, self._status, self._prompts = motion, status, prompts
        self._retention, self._mail, self._recorder = retention, mail, recorder
        self._national_values = store.national_values
        self._protection = MovementProtection(store, motion, status)
        self._causes: tuple[BrakeCause, ...] = ()
        self._fell_back = False
        self._seen = Seen()
        self._commands = TrainCommands()

    @implements(
        "EVC-SIMULATOR:3.3.3",
        "EVC-SIMULATOR:11.3.7",
        "SUBSET-034:2.2.4.1",
        "SUBSET-034:2.3.1.1",
        "SUBSET-034:2.3.3.1",
        "SUBSET-034:2.4.9.1",
    )
    def step(self, monitor: SpeedMonitor, actions: tuple[DriverAction, ...]) -> TrainCommands:
        """The commands of this cycle."""
        offended = self._protection.step()
        if offended or self._causes or self._mail.brakes or shortcuts.OFF:
            self._update_causes(offended, Acknowledge(Acknowledgement.BRAKE_RELEASE) in actions)
        seen = (
            self._status.mode,
            self._causes,
            monitor.emergency_brake,
            monitor.service_brake,
            monitor.traction_cut_off,
            self._motion.signals.service_brake_failed,
            self._status.national_commands,
        )
        if self._seen.changed(seen):
            self._command(monitor)
        return self._commands

    @implements(
        "3.14.1.8",
        "3.14.2.6",
        "3.14.3.4",
        "3.14.4.5",
        "EVC-SIMULATOR:4.3.6",
        "EVC-SIMULATOR:10.3.2",
        "EVC-SIMULATOR:11.3.1",
        "EVC-SIMULATOR:11.3.3",
    )
    def _update_causes(self, offended: list[BrakeCause], acknowledged: bool) -> None:
        lapsed, standstill = brake_release.commands_lapse(self._status.mode), self._motion.standstill
        held = () if lapsed else self._causes
        # The last word on each cause counts.
        wanted = {} if lapsed else dict(self._mail.brakes) | dict.fromkeys(offended, True)
        self._mail.brakes.clear()
        causes = [cause for cause, demanded in wanted.items() if demanded and cause not in held]
        for cause in held:
            gone = not wanted.get(cause, True)
            if not brake_release.released(cause, standstill, acknowledged, gone):
                causes.append(cause)
                continue
            self._protection.restart(cause)
            if not gone and (situation := brake_release.cut_at_standstill(cause)) is not None:
                self._retention.cut(situation)
        self._causes = self._prompts.brake_causes = tuple(cause for cause in BrakeCause if cause in causes)
        self._prompts.acknowledge_brake = any(
            brake_release.awaits_acknowledgement(cause, standstill) for cause in causes
        )

    def _first_cause(self, brake: str) -> BrakeCause | None:
        return next((cause for cause in self._causes if CAUSES.cell(cause, "brake") == brake), None)

    def _demand(self, brake: str, by_monitoring: str | None) -> tuple[str, str] | None:
        """The clause and the cause of the first demand for a brake."""
        if by_monitoring is not None:
            return by_monitoring, "speed and distance monitoring"
        cause = self._first_cause(brake)
        return None if cause is None else (CAUSES.cell(cause, "clause"), cause.replace("_", " "))

    def _command(self, monitor: SpeedMonitor) -> None:
        mode, before = self._status.mode, self._commands
        service = self._demand("service", monitor.service_brake)
        emergency = self._demand("emergency", monitor.emergency_brake)
        self._fell_back = brake_release.falls_back(
            service is not None,
            self._has_service_brake,
            self._motion.signals.service_brake_failed,
            self._fell_back,
        )
        national_cut_off, national_orders = self._status.national_commands
        self._commands = commands = TrainCommands(
            emergency_brake=brake_release.emergency_brake(mode, emergency is not None, self._fell_back),
            service_brake=brake_release.service_brake(mode, service is not None, self._has_service_brake),
            traction_cut_off=monitor.traction_cut_off is not None or national_cut_off,
            isolated=mode == Mode.IS,
            national_orders=national_orders,
        )
        if service is not None and commands.service_brake and not before.service_brake:
            self._recorder.note(EventKind.SERVICE_BRAKE, *service, self._values("service", monitor))
        if commands.emergency_brake and not before.emergency_brake:
            values: Grounds
            if brake_release.braked_by_mode(mode):
                emergency = brake_release.clause_of_mode(mode), f"mode {mode}"
                values = {"speed_kmh": in_kmh(self._motion.speed), "trip_reason": self._status.trip_reason}
            elif emergency is not None:
                values = self._values("emergency", monitor)
            else:
                emergency = "3.14.1.2", "no service brake"
                values = self._values("service", monitor) | {
                    "in_place_of": service[1] if service else None,
                    "service_brake_fitted": self._has_service_brake,
                    "service_brake_failed": self._motion.signals.service_brake_failed,
                }
            self._recorder.note(EventKind.EMERGENCY_BRAKE, *emergency, values)

    def _values(self, brake: str, monitor: SpeedMonitor) -> Grounds:
        """Those behind the first demand for a brake."""
        values: Grounds = {"speed_kmh": in_kmh(self._motion.speed)}
        emergency = brake == "emergency"
        if (monitor.emergency_brake if emergency else monitor.service_brake) is not None:
            return values | monitor.grounds(emergency)
        match self._first_cause(brake):
            case BrakeCause.RADIO_CONTACT:
                values["contact_limit_s"] = self._national_values.value.t_nvcontact
            case BrakeCause.REVERSING_DISTANCE:
                values["distance_left_m"] = self._status.reversing_distance
            case BrakeCause() as cause:
                values |= self._protection.grounds(cause)
        return values | {"mode": self._status.mode}
