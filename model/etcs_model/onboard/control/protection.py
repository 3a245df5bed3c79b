"""Measures the movements that the protections forbid."""

from etcs_model.onboard.grounds import Grounds
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.supervision.protection import backs_too_far, protections, runs_too_far, unwanted_run
from etcs_spec.train.signals import Controller
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Mode


class MovementProtection:
    """Works on the odometer, so that a relocation is no movement."""

    def __init__(self, store: Store, motion: Motion, status: Status) -> None:
        self._store, self._motion, self._status = store, motion, status
        self._odometer: Metres | None = None
        self._setting = Seen()
        self._runs: dict[tuple[BrakeCause, int], Metres] = {}
        """By protection and forbidden direction: 1 is forwards, -1 backwards."""
        self._backed: Metres | None = None
        """In Post Trip, how far the train is behind where it entered the mode."""

    @implements(
        "EVC-SIMULATOR:11.3.4",
        "EVC-SIMULATOR:11.3.5",
        "EVC-SIMULATOR:11.3.6",
        "SUBSET-034:2.5.2.2",
        "SUBSET-034:2.5.2.3",
        "OPENETCS-ARCHITECTURE:4.2.11.1",
        "OPENETCS-ARCHITECTURE:4.2.11.2",
    )
    def step(self) -> list[BrakeCause]:
        """The protections that call for the brake in this cycle."""
        motion = self._motion
        before, self._odometer = self._odometer, motion.odometer.nominal_m
        moved = 0.0 if before is None else (self._odometer - before) * motion.facing
        causes = []
        if moved:
            values, runs = self._store.national_values.value, self._runs
            for key, so_far in runs.items():
                run = runs[key] = unwanted_run(so_far, moved * key[1])
                if run and runs_too_far(run, values.d_nvroll):
                    causes.append(key[0])
            if self._backed is not None:
                self._backed -= moved
                if backs_too_far(self._backed, -moved, values.d_nvpotrp):
                    causes.append(BrakeCause.POST_TRIP_DISTANCE)
        setting = self._status.mode, motion.signals.controller
        if self._setting.changed(setting):
            self._adopt(*setting)
        return causes

    @implements("3.14.2.7", "3.14.3.5", "3.14.4.4")
    def restart(self, cause: BrakeCause) -> None:
        """Measure from here, now that the brake of a protection is released."""
        self._runs = {key: 0.0 if key[0] == cause else run for key, run in self._runs.items()}

    def grounds(self, cause: BrakeCause) -> Grounds:
        """How far the train has moved and may move, if the cause is one of the protections."""
        values = self._store.national_values.value
        if cause == BrakeCause.POST_TRIP_DISTANCE:
            return {"moved_m": self._backed, "allowed_m": values.d_nvpotrp}
        runs = [run for key, run in self._runs.items() if key[0] == cause]
        controller = self._motion.signals.controller
        return {"moved_m": max(runs), "allowed_m": values.d_nvroll, "controller": controller} if runs else {}

    def _adopt(self, mode: Mode, controller: Controller) -> None:
        self._runs = {
            (cause, way): self._runs.get((cause, way), 0.0)
            for way in (1, -1)
            for cause in protections(mode, controller, backwards=way < 0)
        }
        in_post_trip = mode == Mode.PT and self._status.active[Function.BACKWARD_DISTANCE]
        self._backed = (self._backed or 0.0) if in_post_trip else None
