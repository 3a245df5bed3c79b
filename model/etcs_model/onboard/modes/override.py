"""Keeps an override, and the limits of Staff Responsible that go with it."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.modes import override
from etcs_spec.modes.facts import ModeFacts
from etcs_spec.modes.functions import Function
from etcs_spec.modes.overrun import past_sr_distance
from etcs_spec.modes.staff_responsible import national_limits, with_national_distance
from etcs_spec.notation import implements
from etcs_spec.units import UNLIMITED, Metres
from etcs_spec.vocabulary import Mode


class Override:
    """The writer of `Status.override_active`."""

    def __init__(
        self, store: Store, motion: Motion, position: Position, status: Status, recorder: Recorder
    ) -> None:
        self._store, self._motion, self._position = store, motion, position
        self._status, self._recorder = status, recorder
        self.former_eoa: Metres | None = None
        self._former_sr_end: Metres = UNLIMITED
        self._since = 0.0
        self._odometer: Metres = 0.0
        self._travelled: Metres = 0.0

    @implements(
        "5.8.2.3",
        "5.8.3.9",
        "5.8.1.8",
        "4.4.11.1.6.5",
        "EVC-SIMULATOR:12.3.7",
        "OPENETCS-ARCHITECTURE:4.2.11.3",
    )
    def start(self) -> None:
        """Start, or start again, before the mode changes."""
        store, front, mode = self._store, self._position.front, self._status.mode
        authority, limits = store.authority.value, store.sr_limits.value
        self.former_eoa = override.former_eoa(
            mode, authority.eoa if authority else None, front, self.former_eoa
        )
        self._former_sr_end = override.former_sr_end(mode, limits.end if limits else UNLIMITED, front)
        if limits is not None:
            store.sr_limits.set(national_limits(front, store.national_values.value.d_nvstff, limits.groups))
        self._since, self._odometer, self._travelled = self._motion.now, self._motion.odometer.nominal_m, 0.0
        self._status.override_active = True
        self._recorder.note(EventKind.DRIVER, "5.8.2.3", "override starts")

    @implements("4.4.11.1.6.2")
    def apply_national_distance(self) -> None:
        """Keep the national distance in force in Staff Responsible, where no other is given."""
        slot, distance = self._store.sr_limits, self._store.national_values.value.d_nvstff
        if slot.value is not None:
            slot.set(with_national_distance(slot.value, distance))
        elif self._status.mode == Mode.SR:
            slot.set(national_limits(self._position.front, distance, None))

    @implements("5.8.4.1", "5.8.3.1.3", "EVC-SIMULATOR:12.3.7")
    def step(self, facts: ModeFacts, mode_switched: bool) -> None:
        """End what is over. This follows the mode automaton, so that what ends an override does not trip."""
        status = self._status
        if not override.keeps_former_eoa(status.mode, facts.stop_if_in_sr, facts.antenna_past_former_eoa):
            self.former_eoa = None
        if not status.override_active:
            return
        odometer = self._motion.odometer.nominal_m
        self._travelled += abs(odometer - self._odometer)
        self._odometer = odometer
        progress = override.Progress(
            mode=status.mode,
            mode_switched=mode_switched,
            elapsed=self._motion.now - self._since,
            travelled=self._travelled - self._position.unread,
            past_former_eoa=facts.antenna_past_former_eoa,
            past_former_sr_distance=past_sr_distance(self._position.settled_front, self._former_sr_end),
            stop_order=facts.stop_if_in_sr or facts.stop_if_in_shunting,
            unexpected_group=override.unexpected_group(status.mode, facts),
            authority=self._store.authority.value is not None,
        )
        if override.ends(progress, self._store.national_values.value) or not status.active[Function.OVERRIDE]:
            status.override_active = False
            self._recorder.note(EventKind.MODE, "5.8.4.1", "override ends")
