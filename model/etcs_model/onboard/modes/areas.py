"""Follows the train through the mode profile, and asks the driver to acknowledge its modes."""

from typing import NamedTuple

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.owed import OwedAcknowledgement
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.modes import mode_profile
from etcs_spec.modes.mode_profile import Area
from etcs_spec.notation import implements
from etcs_spec.position.precedence import mode_profile_lag
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Mode


class Whereabouts(NamedTuple):
    """The mode of the area that the train is in, and those of the acknowledgement areas."""

    area: Mode | None = None
    windows: tuple[Mode, ...] = ()


_OUTSIDE = Whereabouts()


class ModeAreas:
    """The procedures On Sight, Limited Supervision and Shunting by trackside order."""

    def __init__(self, store: Store, motion: Motion, position: Position, status: Status, mail: Mail) -> None:
        self._store, self._motion, self._position = store, motion, position
        self._status = status
        self._owed = OwedAcknowledgement(BrakeCause.MODE_NOT_ACKNOWLEDGED, motion, mail)
        self._requested: Area | None = None
        self._served: Area | None = None
        """The area for which the train is in its mode."""

    @implements("A.3.5.1")
    def whereabouts(self) -> Whereabouts:
        """Where the train is in the profile."""
        profile = self._store.mode_profile.value
        if not profile.segments:
            return _OUTSIDE
        area, max_front = self._here(), self._position.max_front - self._lag()
        # A train that falls back behind the start, as by relocation, does not go back to its earlier mode.
        windows = tuple(
            each.value.mode
            for each in profile.segments
            if self._in_window(each) or (each == self._served and max_front < each.start)
        )
        if area is not None and area.value.mode == self._status.mode:
            self._served = area
        return Whereabouts(area.value.mode if area else None, windows)

    def mode_changed(self, condition: str) -> None:
        """Drop what was asked in the mode that is left, and ask for one that has started unasked."""
        mode, here = self._status.mode, self._here()
        self._served = next(
            (area for area in (self._requested, here) if area and area.value.mode == mode), None
        )
        self._requested = None
        if self._owed.open:
            self._owed.step(lapsed=True)
        if mode_profile.entered_unasked(condition):
            self._owed.incur()

    @implements("EVC-SIMULATOR:12.3.4")
    def step(self, answers: tuple[Acknowledgement, ...], reverses: bool) -> Acknowledgement | None:
        """What the driver is to acknowledge. `reverses` is a wish to reverse, where that is allowed."""
        mode, owed = self._status.mode, self._owed
        if owed.open:
            owed.step(acknowledged=mode_profile.request_for(mode) in answers)
        self._requested = self._to_request() if self._store.mode_profile.value.segments else None
        return mode_profile.first_asked(
            mode_profile.request_for(mode) if owed.open else None, reverses, self._requested
        )

    @implements(
        "5.7.3.2",
        "5.7.3.3",
        "5.9.3.2",
        "5.9.3.4",
        "5.19.3.2",
        "5.19.3.4",
        "EVC-SIMULATOR:12.3.4",
        "OPENETCS-ARCHITECTURE:4.2.11.3",
    )
    def _to_request(self) -> Area | None:
        store, position, mode = self._store, self._position, self._status.mode
        profile, earlier = store.mode_profile.value, self._requested
        level = store.level.value
        if mode_profile.asks_first(mode, level.level if level else None):
            return self._here()
        if not mode_profile.asks_ahead(mode):
            return None
        ahead = mode_profile.areas_ahead(profile, position.max_front - self._lag(), mode)
        if earlier in ahead:
            return earlier
        near = [area for area in ahead if self._in_window(area)]
        # A repeated MA brings the area again: its request stays, whatever the speed.
        for area in near:
            if earlier is not None and earlier.value.mode == area.value.mode:
                return area
        for area in near:
            if mode_profile.slow_enough_to_acknowledge(
                self._motion.speed, area.value, store.national_values.value
            ):
                return area
        return None

    def _in_window(self, area: Area) -> bool:
        front = self._position.front - self._lag()
        return mode_profile.in_window(area.start, area.value.acknowledgement_length, front)

    def _here(self) -> Area | None:
        profile, position, lag = self._store.mode_profile.value, self._position, self._lag()
        return mode_profile.current_area(profile, position.min_front - lag, position.max_front - lag)

    def _lag(self) -> Metres:
        return mode_profile_lag(self._store.level.value, self._position.unread)
