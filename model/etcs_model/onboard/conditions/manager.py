"""Track conditions, the geographical position, track ahead free, the overview and the clock."""

from msgspec import structs

from etcs_model.interfaces.conditions import TrackOrder
from etcs_model.interfaces.display import DmiState
from etcs_model.interfaces.inputs import Inputs
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.conditions.ahead_free import TrackAheadFree
from etcs_model.onboard.conditions.geography import Kilometres
from etcs_model.onboard.conditions.overview import overview
from etcs_model.onboard.conditions.passages import Passages
from etcs_model.onboard.conditions.telling import Telling
from etcs_model.onboard.config import Config
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.driver.by_mode import Output, gives_output
from etcs_spec.driver.clock import date_and_time
from etcs_spec.driver.dialogue import Choice
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements

_SHOWN = (Output.TRACK_CONDITIONS, Output.DRIVER_TRACK_CONDITIONS, Output.LOCAL_TIME)
_WANTED = (Choice.HIDE_TUNNEL_STOPS, Choice.HIDE_POSITION, Choice.HIDE_OVERVIEW)


class RouteInformation:
    """What the driver and the train are told of the route. None of it commands a brake."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        limitation: Limitation,
        prompts: Prompts,
        mail: Mail,
    ) -> None:
        self._config, self._store, self._motion, self._status = config, store, motion, status
        self._limitation, self._prompts = limitation, prompts
        self._passages = Passages(store, motion, position, config.condition_action_time_s)
        self._telling = Telling(config, store, self._passages, limitation)
        self._kilometres = Kilometres(store, motion, position)
        self.ahead_free = TrackAheadFree(store, position, mail)
        self.receivers: tuple[Receiver, ...] = (self._kilometres, self.ahead_free)
        self.orders: tuple[TrackOrder, ...] = ()
        self.utc: str | None = None
        self._local_time: str | None = None
        self._second = Seen()
        self._revision = Seen()
        self._setting = Seen()
        self._shown = self._wanted = (False, False, False)

    def step(self, inputs: Inputs) -> None:
        """Follow the train, once the mode of this cycle is known."""
        store, passages, prompts, active = self._store, self._passages, self._prompts, self._status.active
        if changed := self._revision.changed(store.revision):
            passages.follow_store()
        if changed or passages.open:
            passages.step()
            self._telling.follow()
            self.orders = self._telling.orders() if active[Function.TRACK_CONDITIONS] else ()
            prompts.tunnel_stops = bool(self._telling.tunnels) and active[Function.DRIVER_TRACK_CONDITIONS]
        if changed or self._kilometres.slot.valid:
            self._kilometres.step()
            known = self._kilometres.slot.value.applicable is not None
            prompts.position_known = known and active[Function.GEOGRAPHICAL_POSITION]
        if changed or self.ahead_free.slot.valid:
            prompts.track_ahead_free = self.ahead_free.due() and active[Function.TRACK_AHEAD_FREE]
        if inputs.clock is not None or self.utc is not None:
            self._read_clock(inputs)

    @implements("3.18.5.1")
    def _read_clock(self, inputs: Inputs) -> None:
        clock = inputs.clock
        if clock is None or not self._status.active[Function.DATE_AND_TIME]:
            self.utc = self._local_time = None
            self._second.forget()
        elif self._second.changed(second := (clock.utc_ms(inputs.time_ms) // 1000, clock.local_offset_min)):
            self.utc, self._local_time = date_and_time(second[0]), date_and_time(*second)

    @implements("4.7.2", "3.6.6.1", "3.15.10.1", "3.18.5.2")
    def complete(self, dmi: DmiState) -> DmiState:
        """The display with what the mode admits and the driver has asked for."""
        mode, desk_open = self._status.mode, self._motion.desk_open
        if self._setting.changed((mode, desk_open, dmi.offered)):
            first, second, third = (gives_output(output, mode, desk_open) for output in _SHOWN)
            self._shown = first, second, third
            first, second, third = (choice in dmi.offered for choice in _WANTED)
            self._wanted = first, second, third
        (conditions, the_drivers, time), (tunnels, position, planned) = self._shown, self._wanted
        shown = self._telling.indications(the_drivers, tunnels) if conditions and self._passages.open else ()
        if not (shown or position or planned or self._local_time):
            return dmi
        automatic = self._config.automatic_conditions
        return structs.replace(
            dmi,
            track_conditions=shown,
            geographical_m=self._kilometres.metres() if position else None,
            overview=overview(self._store, self._limitation, self._passages, automatic) if planned else None,
            local_time=self._local_time if time else None,
        )
