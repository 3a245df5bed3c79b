"""Gathers the speed restrictions and stop locations that hold in the current mode."""

from collections.abc import Iterator

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.store import Slot, Store
from etcs_spec.authority.mode_profile import mode_area_stop
from etcs_spec.modes.functions import Function
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.position.precedence import mode_profile_lag
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.track.description import AxleLoadSpeed, ModeArea, TemporarySpeed
from etcs_spec.track.level_crossings import Crossing, crossing_restrictions, crossing_stops
from etcs_spec.track.mode_speeds import given_speed, mode_restrictions, override_speed
from etcs_spec.track.mrsp import Restriction, ceiling, most_restrictive
from etcs_spec.track.profile import Profile
from etcs_spec.track.route_suitability import Demand, unsuitable_from
from etcs_spec.track.speed_profiles import axle_load_restrictions, static_restrictions
from etcs_spec.track.temporary_speeds import temporary_restrictions
from etcs_spec.units import Metres, Speed


class Restrictions:
    """Its results follow `Store.revision`, the mode, the override, `shunting_speed` and `area_stops`.

    `TrackData` writes its attributes.
    """

    def __init__(self, store: Store, position: Position, status: Status) -> None:
        self._store, self._position, self._status = store, position, status
        self.axle_load_speed: Slot[Profile[AxleLoadSpeed]] = store.add(Data.AXLE_LOAD_SPEED, Profile())
        self.temporary_speeds: Slot[Profile[TemporarySpeed]] = store.add(Data.TSR, Profile())
        self.signalling_speed: Slot[Profile[Speed]] = store.add(Data.SIGNALLING_SPEED, Profile())
        self.stm_max_speed: Slot[Profile[Speed]] = store.add(Data.STM_MAX_SPEED, Profile())
        self.stm_system_speed: Slot[Profile[Speed]] = store.add(Data.STM_SYSTEM_SPEED, Profile())
        self.crossings: Slot[Profile[Crossing]] = store.add(Data.LEVEL_CROSSINGS, Profile())
        self.route_suitability: Slot[Profile[Demand]] = store.add(Data.ROUTE_SUITABILITY, Profile())
        self.shunting_speed: Speed | None = None
        """That of the mode profile, which outlasts it."""

    @implements(
        "3.11.1.2",
        "3.11.2.2",
        "3.11.2.3",
        "3.13.7.2",
        "3.13.7.3",
    )
    def mrsp(self, braking_distance_speeds: Profile[Speed]) -> tuple[SpeedStep, ...]:
        """The MRSP of all active restrictions, with those that the caller works out from 3.11.11."""
        plain = (
            (Function.SIGNALLING_SPEED, self.signalling_speed.value),
            (Function.STM_MAX_SPEED, self.stm_max_speed.value),
            (Function.STM_SYSTEM_SPEED, self.stm_system_speed.value),
            (Function.BRAKING_DISTANCE_SPEED, braking_distance_speeds),
        )
        as_stored = (
            Restriction(each.start, each.end, each.value)
            for function, profile in plain
            if self._status.active[function]
            for each in profile.segments
        )
        return most_restrictive((*as_stored, *self._of_track_and_train(), *self._of_mode()))

    @implements("3.12.2.4", "5.16.1.1")
    def obstacles(self) -> list[Metres]:
        """The starts of the crossings and of the unsuitable route at which the train has to stop."""
        active, train = self._status.active, self._store.train_data.value
        stops = crossing_stops(self.crossings.value) if active[Function.LEVEL_CROSSING_SPEED] else []
        if active[Function.ROUTE_SUITABILITY] and train is not None:
            unsuitable = unsuitable_from(self.route_suitability.value, train)
            stops += [] if unsuitable is None else [unsuitable]
        return stops

    @implements("5.7.3.4", "5.9.3.5", "5.19.3.5", "EVC-SIMULATOR:9.3.8")
    def temporary_stops(self) -> tuple[tuple[Metres, Metres | None], ...]:
        """The (EOA, SvL) of mode profiles, crossings and unsuitable routes. None keeps the MA's SvL."""
        return (*self.area_stops(), *((stop, stop) for stop in self.obstacles()))

    def area_stops(self) -> list[tuple[Metres, Metres | None]]:
        """Those of the mode profile, which go as the train reaches them."""
        supervised = self._status.active[Function.AUTHORITY]
        return self.stops_of(self._store.mode_profile.value) if supervised else []

    def stops_of(self, areas: Profile[ModeArea]) -> list[tuple[Metres, Metres | None]]:
        """Those that a mode profile has for the train as it is."""
        mode, position = self._status.mode, self._position
        max_front = position.max_front - mode_profile_lag(self._store.level.value, position.unread)
        starts = (mode_area_stop(each.start, each.value, mode, max_front) for each in areas.segments)
        return [stop for stop in starts if stop is not None]

    @implements("3.11.8.1", "4.4.10.1.2", "4.4.10.1.3", "4.4.10.3.1")
    def _of_track_and_train(self) -> Iterator[Restriction]:
        active, train = self._status.active, self._store.train_data.value
        if active[Function.TEMPORARY_SPEED]:
            yield from temporary_restrictions(self.temporary_speeds.value, train.length if train else 0.0)
        if active[Function.LEVEL_CROSSING_SPEED]:
            yield from crossing_restrictions(self.crossings.value)
        if train is None:
            return
        if active[Function.TRAIN_SPEED_LIMIT]:
            yield ceiling(train.max_speed)
        if active[Function.STATIC_SPEED]:
            yield from static_restrictions(self._store.static_speed.value, train)
        if active[Function.AXLE_LOAD_SPEED]:
            yield from axle_load_restrictions(self.axle_load_speed.value, train)

    def _of_mode(self) -> Iterator[Restriction]:
        store, status = self._store, self._status
        values, level, limits = store.national_values.value, store.level.value, store.sr_limits.value
        if status.active[Function.MODE_SPEED]:
            entered = limits.speed if limits else None
            given = given_speed(status.mode, self.shunting_speed, entered, store.reversing_speed.value)
            yield from mode_restrictions(status.mode, values, store.mode_profile.value, given)
        if status.active[Function.OVERRIDE_SPEED]:
            yield ceiling(override_speed(status.override_active, level.level if level else None, values))
