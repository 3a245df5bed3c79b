"""Watches for the times, places and events at which the position is reported."""

from etcs_model.onboard.balises.position import Position, rear_of
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.store import Slot, Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.modes.functions import Function
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.radio import position_reports as rules
from etcs_spec.radio.position_reports import ReportLocation, ReportParameters
from etcs_spec.units import UNLIMITED, Metres, Seconds, outlasts


class ReportTriggers:
    """The owner of the position report parameters. All the causes of one cycle share a report."""

    takes = (Info.REPORT_PARAMETERS,)

    def __init__(self, store: Store, motion: Motion, position: Position, status: Status) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._parameters: Slot[ReportParameters | None] = store.add(Data.REPORT_PARAMETERS, None)
        self._in_force: ReportParameters | None = None
        self._held = False
        self._locations: tuple[ReportLocation, ...] = ()
        self._next_time: Seconds = UNLIMITED
        self._next_distance: Metres = UNLIMITED
        self._facing = motion.facing
        """The orientation of the train for which the locations were given."""
        self.cause: str | None = None
        """The clause under which a report is due."""
        self.restart()

    def restart(self) -> None:
        """Count the periods from here and now, and let bygones be bygones."""
        self._standstill, self._lrbgs = self._motion.standstill, self._position.lrbgs_passed
        self._start_periods()

    @implements("3.6.5.1.5", "3.6.5.1.7")
    def receive(self, information: Information) -> None:
        """Replace the parameters."""
        parameters = rules.report_parameters(information.packet, information.origin)
        self._parameters.set(parameters)
        if not self._held:
            self._adopt()
        if parameters.at_once:
            self.trigger(Function.REPORT_AS_REQUESTED, "3.6.5.1.5")

    @implements("3.15.1.3.4")
    def hold(self, handing_over: bool) -> None:
        """While the RBC that has handed the train over is in session, its parameters stay in force."""
        if self._held and not handing_over and self._in_force != self._parameters.value:
            self._adopt()
        self._held = handing_over

    def trigger(self, function: Function, clause: str = "3.6.5.1.4") -> None:
        """Make a report due, if the mode has this function."""
        if self._status.active[function]:
            self.cause = clause

    @implements(
        "3.6.5.1.4", "3.6.5.1.5", "4.4.15.1.4", "EVC-SIMULATOR:9.3.3", "OPENETCS-ARCHITECTURE:4.2.11.6"
    )
    def step(self) -> None:
        """Look at the movement of this cycle."""
        if self._parameters.value is None:
            self._in_force = None
        motion, parameters = self._motion, self._in_force
        if motion.standstill != self._standstill:
            self._standstill = motion.standstill
            if motion.standstill:
                self.trigger(Function.REPORT_STANDSTILL)
        if self._position.lrbgs_passed != self._lrbgs:
            self._lrbgs, active = self._position.lrbgs_passed, self._status.active
            by_default, as_requested = (
                active[Function.REPORT_EACH_GROUP],
                active[Function.REPORT_AS_REQUESTED],
            )
            if rules.group_is_reported(parameters, by_default, as_requested):
                self.cause = "3.6.5.1.4"
        if parameters is None:
            return
        if not outlasts(self._next_time, motion.now):
            self._next_time = rules.next_multiple(self._next_time, motion.now, parameters.period)
            self.trigger(Function.REPORT_AS_REQUESTED, "3.6.5.1.5")
        if parameters.spacing != UNLIMITED:
            self._count_distance(parameters.spacing)
        if self._locations:
            self._pass_locations()

    def _adopt(self) -> None:
        self._in_force = parameters = self._parameters.value
        self._locations = () if parameters is None else parameters.locations
        self._facing = self._motion.facing
        self._start_periods()

    def _start_periods(self) -> None:
        parameters = self._in_force
        self._next_time = UNLIMITED if parameters is None else self._motion.now + parameters.period
        self._next_distance = UNLIMITED if parameters is None else parameters.spacing
        self._travelled: Metres = 0.0
        self._odometer = self._motion.odometer.nominal_m

    def _count_distance(self, spacing: Metres) -> None:
        reading = self._motion.odometer.nominal_m
        moved, self._odometer = abs(reading - self._odometer), reading
        self._travelled += moved
        if moved and self._travelled >= self._next_distance:
            self._next_distance = rules.next_multiple(self._next_distance, self._travelled, spacing)
            self.trigger(Function.REPORT_AS_REQUESTED, "3.6.5.1.5")

    def _pass_locations(self) -> None:
        if self._motion.facing != self._facing:
            self._locations = ()
        rear, front = rear_of(self._store, self._position), self._position.max_front
        ahead = tuple(place for place in self._locations if not rules.has_passed(place, rear, front))
        if len(ahead) != len(self._locations):
            self._locations = ahead
            self.trigger(Function.REPORT_AS_REQUESTED, "3.6.5.1.5")
