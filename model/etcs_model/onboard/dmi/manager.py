"""Lets through what the driver may do, and composes the display."""

from msgspec import structs

from etcs_model.interfaces.display import DmiState, Planning
from etcs_model.interfaces.driver import Acknowledge, DriverAction, Scroll, Select
from etcs_model.interfaces.outputs import EventKind, SupervisionState, TrainCommands
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.dmi.actions import ENTRIES
from etcs_model.onboard.dmi.crossings import CrossingIndication
from etcs_model.onboard.dmi.data_view import as_entered, data_view, to_revalidate
from etcs_model.onboard.dmi.planning import planning
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.dmi.texts import TextKeeper
from etcs_model.onboard.dmi.underfoot import Underfoot
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store, emergency_stop_stored
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.driver.by_mode import Input, Output, gives_output, takes_input
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry, Notice
from etcs_spec.driver.showing import (
    LIMITS,
    first_request,
    limits_on_request,
    limits_shown_in_limited_supervision,
    notice_over,
    notice_shown,
)
from etcs_spec.driver.texts import TextOrder
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.supervision.targets import Target
from etcs_spec.track.mode_speeds import limited_supervision_speed
from etcs_spec.units import UNLIMITED, Seconds, in_kmh, kmh
from etcs_spec.vocabulary import Mode

_GAUGES = (Output.TRAIN_SPEED, Output.SUPERVISION_STATUS, Output.FLOI_SPEED, *LIMITS)
_HIDES = {
    Choice.SHOW_LIMITS: Choice.HIDE_LIMITS,
    Choice.SHOW_DATA: Choice.HIDE_DATA,
    Choice.SHOW_POSITION: Choice.HIDE_POSITION,
    Choice.SHOW_TUNNEL_STOPS: Choice.HIDE_TUNNEL_STOPS,
    Choice.SHOW_OVERVIEW: Choice.HIDE_OVERVIEW,
}
_PLANNED = (Output.GRADIENT, Output.MRSP, Output.INDICATION_LOCATION, Output.FIRST_STOP)


class DmiManager:
    """The owner of the texts, and the addressee of `Mail.driver`.

    The display is a frame, composed anew only when something in it changes, and the gauges of each cycle.
    """

    def __init__(
        self,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        link: Link,
        prompts: Prompts,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._link, self._prompts, self._mail, self._recorder = link, prompts, mail, recorder
        self._texts = TextKeeper(store, motion, position, status, link, mail)
        self._underfoot = Underfoot(store, position)
        self._crossings = CrossingIndication(store, position)
        self._crossing_near = False
        self.receivers: tuple[Receiver, ...] = (self._texts,)

        self._notices: dict[Notice, Seconds] = {}
        self._wanted: set[Choice] = set()
        """What the driver has asked to be shown."""
        self._seen = Seen()
        self._frame = DmiState(offered=(Choice.ISOLATE,))
        self._gauges = (False,) * len(_GAUGES)
        self._planned: tuple[object, Planning] | None = None

    @property
    def text_orders(self) -> tuple[TextOrder, ...]:
        """What stands behind each text on the display."""
        return self._texts.orders

    def text_awaits_report(self, nid_textmessage: int) -> bool:
        """Whether a text with this identity is still to be acknowledged."""
        return self._texts.awaits_report(nid_textmessage)

    def read(self, actions: tuple[DriverAction, ...]) -> tuple[DriverAction, ...]:
        """The actions that the mode and the last display allow."""
        if actions:
            actions = self._admit(actions)
        self._texts.step()
        return actions

    @implements("4.7.2", "4.4.9.1.6", "4.4.10.1.4", "4.4.15.1.6", "EVC-SIMULATOR:5.3.2")
    def show(
        self,
        limitation: Limitation,
        supervision: SupervisionState | None,
        displayed: Target | None,
        commands: TrainCommands,
    ) -> DmiState:
        """The display after this cycle."""
        self._texts.step()
        if self._notices or self._mail.driver:
            self._follow_notices()
        store, status, prompts = self._store, self._status, self._prompts
        braking = commands.service_brake or commands.emergency_brake
        underfoot = self._underfoot.look()
        self._crossing_near = self._crossings.look(displayed)
        seen = (
            store.revision,
            status.mode,
            status.override_active,
            self._motion.desk_open,
            self._link.indication,
            self._link.networks,
            self._texts.shown,
            limitation.mrsp,
            braking,
            underfoot,
            self._crossing_near,
            *vars(prompts).values(),
        )
        if self._seen.changed(seen):
            self._compose(limitation.mrsp, braking, *underfoot)
        return self._with_gauges(supervision)

    @implements("4.7.2", "EVC-SIMULATOR:5.3.7", "OPENETCS-ARCHITECTURE:4.2.5")
    def _admit(self, actions: tuple[DriverAction, ...]) -> tuple[DriverAction, ...]:
        admitted: list[DriverAction] = []
        for action in actions:
            if action in admitted or not self._on_display(action):
                self._recorder.note(EventKind.REJECTED, "4.7.2", f"not offered: {action!r}")
                continue
            admitted.append(action)
            if action == Acknowledge(Acknowledgement.TEXT):
                self._texts.acknowledge()
            elif isinstance(action, Select):
                self._toggle(action.choice)
        return tuple(admitted)

    def _toggle(self, choice: Choice) -> None:
        for show, hide in _HIDES.items():
            if choice in (show, hide):
                self._wanted ^= {show}
                self._seen.forget()

    def _toggles(self) -> tuple[Choice, ...]:
        """The buttons that show or hide something."""
        if self._status.mode == Mode.NP:
            self._wanted.clear()
        possible = {
            Choice.SHOW_LIMITS: limits_on_request(self._status.mode),
            Choice.SHOW_DATA: self._gives(Output.DRIVER_ID) and self._prompts.enter is None,
            Choice.SHOW_POSITION: self._prompts.position_known and self._gives(Output.GEOGRAPHICAL_POSITION),
            Choice.SHOW_TUNNEL_STOPS: self._prompts.tunnel_stops
            and self._gives(Output.DRIVER_TRACK_CONDITIONS),
            Choice.SHOW_OVERVIEW: self._status.active[Function.PLANNING] and all(map(self._gives, _PLANNED)),
        }
        return tuple(
            hide if show in self._wanted else show for show, hide in _HIDES.items() if possible[show]
        )

    def _on_display(self, action: DriverAction) -> bool:
        frame = self._frame
        if isinstance(action, Select):
            return action.choice in frame.offered
        if isinstance(action, Acknowledge):
            return action.what == frame.acknowledge
        if isinstance(action, Scroll):
            return frame.mode is not None
        return ENTRIES[type(action)] in frame.editable

    def _follow_notices(self) -> None:
        now, before = self._motion.now, tuple(self._notices)
        self._notices.update(dict.fromkeys(self._mail.driver, now))
        self._mail.driver.clear()
        powered = self._status.mode != Mode.NP
        self._notices = {n: at for n, at in self._notices.items() if powered and not notice_over(now - at)}
        if tuple(self._notices) != before:
            self._seen.forget()

    def _gives(self, output: Output) -> bool:
        return gives_output(output, self._status.mode, self._motion.desk_open)

    @implements(
        "4.7.2",
        "4.4.13.1.3",
        "3.10.2.6",
        "5.8.3.7",
        "3.18.4.6.2.3",
        "EVC-SIMULATOR:5.3.6",
        "OPENETCS-ARCHITECTURE:4.2.11.5",
    )
    def _compose(self, mrsp: tuple[SpeedStep, ...], braking: bool, slippery: bool, entering: bool) -> None:
        status, prompts, gives = self._status, self._prompts, self._gives
        mode, desk_open, level = status.mode, self._motion.desk_open, self._store.level
        offered = (*prompts.offered, *self._toggles())
        asked = prompts.track_ahead_free and gives(Output.TRACK_AHEAD_FREE)
        if asked and takes_input(Input.TRACK_AHEAD_FREE, mode, desk_open):
            offered += (Choice.TRACK_AHEAD_FREE,)
        hidden = Choice.SHOW_LIMITS in offered
        self._gauges = tuple(gives(gauge) and not (hidden and gauge in LIMITS) for gauge in _GAUGES)
        self._gauges = (self._gauges[0] and status.active[Function.TRAIN_SPEED], *self._gauges[1:])
        due = (
            prompts.acknowledge_mode,
            prompts.acknowledge_area,
            Acknowledgement.LEVEL_TRANSITION if prompts.acknowledge_level else None,
            Acknowledgement.BRAKE_RELEASE if prompts.acknowledge_brake else None,
            Acknowledgement.TEXT if self._texts.to_acknowledge else None,
        )
        planned = status.active[Function.PLANNING] and gives(Output.MRSP) and gives(Output.GRADIENT)
        self._frame = DmiState(
            mode=mode if gives(Output.MODE) else None,
            level=level.value if level.valid and gives(Output.LEVEL) else None,
            announced_level=prompts.announced_level if gives(Output.LEVEL_ANNOUNCEMENT) else None,
            planning=self._planning(mrsp) if planned else None,
            acknowledge=first_request(due, mode, desk_open),
            enter=prompts.enter,
            train_data=None if prompts.train_data is None else as_entered(prompts.train_data),
            to_revalidate=to_revalidate(self._store, prompts.editable),
            offered=offered,
            editable=prompts.editable,
            levels=prompts.levels if Entry.LEVEL in prompts.editable else (),
            networks=self._link.networks if prompts.enter == Entry.RADIO_NETWORK else (),
            texts=self._texts.shown if gives(Output.PLAIN_TEXT) and gives(Output.FIXED_TEXT) else (),
            notices=tuple(notice for notice in self._notices if notice_shown(notice, mode, desk_open)),
            data=data_view(self._store, gives) if Choice.HIDE_DATA in offered else None,
            entering=entering and gives(Output.ENTRY_IN_MODE),
            slippery=slippery and gives(Output.SLIPPERY_RAIL),
            level_crossing=self._crossing_near and gives(Output.LEVEL_CROSSING),
            track_ahead_free=asked,
            language=self._store.language.value,
            reversing_allowed=prompts.reversing_allowed and gives(Output.REVERSING_ALLOWED),
            override=status.override_active and gives(Output.OVERRIDE_STATUS),
            braking=braking and gives(Output.BRAKE_INDICATION),
            brake_causes=prompts.brake_causes if gives(Output.BRAKE_REASON) else (),
            emergency_stop=emergency_stop_stored(self._store) and gives(Output.EMERGENCY_STOPS),
            trip_reason=status.trip_reason if gives(Output.TRIP_REASON) else None,
            connection=self._link.indication if gives(Output.RADIO_CONNECTION) else None,
        )

    def _planning(self, mrsp: tuple[SpeedStep, ...]) -> Planning:
        sources = mrsp, self._store.gradient.value, self._store.authority.value
        if self._planned is None or self._planned[0] != sources:
            self._planned = sources, planning(*sources, self._position.front)
        return self._planned[1]

    @implements("4.4.18.1.5", "EVC-SIMULATOR:5.3.2", "OPENETCS-ARCHITECTURE:4.2.11.5")
    def _with_gauges(self, supervision: SupervisionState | None) -> DmiState:
        """Each value of the supervision is passed on as it is, or not at all."""
        speed, status, floi, permitted, target, distance, release = self._gauges
        speed_kmh = in_kmh(self._motion.speed) if speed else None
        to_run = self._status.reversing_distance
        if supervision is None:
            return structs.replace(self._frame, speed_kmh=speed_kmh)
        if self._status.mode is Mode.LS and not self._held_down(supervision):
            permitted = target = False
        return structs.replace(
            self._frame,
            speed_kmh=speed_kmh,
            status=supervision.status if status else None,
            permitted_kmh=supervision.permitted_kmh if permitted else None,
            floi_kmh=supervision.floi_kmh if floi else None,
            target_kmh=supervision.target_kmh if target else None,
            target_distance_m=(supervision.target_distance_m if to_run is None else to_run)
            if distance
            else None,
            pre_indication=supervision.pre_indication and status,
            release_kmh=supervision.release_kmh if release else None,
        )

    @implements("4.4.19.1.4")
    def _held_down(self, supervision: SupervisionState) -> bool:
        store, position, train = self._store, self._position, self._store.train_data.value
        mode_speed = limited_supervision_speed(
            store.national_values.value, store.mode_profile.value, position.min_front, position.max_front
        )
        train_speed = UNLIMITED if train is None else train.max_speed
        return limits_shown_in_limited_supervision(kmh(supervision.permitted_kmh), mode_speed, train_speed)
