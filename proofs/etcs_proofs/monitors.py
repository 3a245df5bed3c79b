"""The theorems about outputs, as checks on each cycle of a run. They cover the glue that no proof does.

They call no rule of the specification, so that a wrong rule cannot vouch for itself. Where a run does not
meet a theorem's assumptions, its monitor claims nothing, and says why in `excuse`.
"""

from typing import Final

from etcs_model.interfaces.inputs import Cab, Inputs, Odometer
from etcs_model.interfaces.outputs import Outputs, PositionState
from etcs_model.scenario.monitors import Monitor
from etcs_model.train.dynamics import TrueState
from etcs_proofs.mode_use import UNDER_AUTHORITY, USED_IN
from etcs_spec.supervision.states import Monitoring
from etcs_spec.units import UNLIMITED, Metres, in_kmh
from etcs_spec.vocabulary import Mode

_ROUNDING: Final = 1e-6
_ROUNDING_M: Final = 1e-3
_BUILD_UP_MPS2: Final = 0.4
"""The most that 3.13.9.3.2.9 allows for once the traction is cut."""
_LONGEST_CYCLE_MS: Final = 250
"""What the simulated brake, which is a little quicker than declared, leaves of T_be."""

_FS, _TR, _CSM, _RSM, _CAB_A = Mode.FS, Mode.TR, Monitoring.CSM, Monitoring.RSM, Cab.A
_UNDER_AUTHORITY: Final = frozenset(UNDER_AUTHORITY)


def permitted_speed_within_mrsp(_: Inputs, outputs: Outputs, __: TrueState) -> str | None:
    """Also the release speed, while it is supervised."""
    state = outputs.supervision
    if state is None:
        return None
    shown, limit = outputs.dmi.permitted_kmh, state.mrsp_kmh + _ROUNDING
    if state.permitted_kmh > limit or (shown is not None and shown > limit):
        speed = max(state.permitted_kmh, shown or 0.0)
        return f"the permitted speed of {speed:g} km/h is above the MRSP of {state.mrsp_kmh:g} km/h"
    if state.monitoring is _RSM and (state.release_kmh or 0.0) > limit:
        return f"the release speed of {state.release_kmh:g} km/h is above the MRSP of {state.mrsp_kmh:g} km/h"
    return None


def limits_keep_their_order(_: Inputs, outputs: Outputs, __: TrueState) -> str | None:
    """The driver is never shown an intervention speed below the permitted speed."""
    floi, permitted = outputs.dmi.floi_kmh, outputs.dmi.permitted_kmh
    if floi is not None and permitted is not None and floi < permitted - _ROUNDING:
        return f"the intervention speed of {floi:g} km/h is below the permitted speed of {permitted:g} km/h"
    return None


def a_trip_brakes(_: Inputs, outputs: Outputs, __: TrueState) -> str | None:
    """In TR the emergency brake is commanded."""
    if outputs.mode is _TR and not outputs.train.emergency_brake:
        return "the emergency brake is not commanded in TR"
    return None


def the_mode_suits_the_level(_: Inputs, outputs: Outputs, __: TrueState) -> str | None:
    """Each mode is used in the levels that 4.4 gives it."""
    levels, level = USED_IN.get(outputs.mode), outputs.level
    if levels is not None and (level is None or level.level not in levels):
        return f"mode {outputs.mode} in {'no level' if level is None else f'level {level.level}'}"
    return None


def no_supervision_without_authority(_: Inputs, outputs: Outputs, __: TrueState) -> str | None:
    """FS, LS and OS have an MA."""
    if outputs.mode in _UNDER_AUTHORITY and (
        outputs.supervision is None or outputs.supervision.eoa_m is None
    ):
        return f"mode {outputs.mode} without a movement authority"
    return None


class Whereabouts:
    """Where the true front end can be on the EVC's axis, which an observer is not told.

    While the LRBG stays, that axis is the line's with a fixed offset. Each confidence interval bounds the
    offset; if no offset is left, the train has been outside one of them.
    """

    def __init__(self) -> None:
        self.excuse: str | None = None
        self.least_front: Metres = -UNLIMITED
        """The true front end is at least here."""
        self.spread: Metres = UNLIMITED
        """How much further it may be."""
        self.most_travel: Metres = 0.0
        """How far the odometer allows it to have come in this cycle."""
        self.cycle_ms = 0
        self._least, self._most = -UNLIMITED, UNLIMITED
        self._facing_a = True
        self._last: tuple[Inputs, Odometer, PositionState, Metres] | None = None

    def follow(self, inputs: Inputs, outputs: Outputs, truth: TrueState) -> None:
        """Take in a cycle, unless another monitor has passed it on already."""
        last = self._last
        if last is not None and last[0] is inputs:
            return
        now, position, front = inputs.odometry.odometer, outputs.position, truth.front_m
        self._last = inputs, now, position, front
        if last is None:
            return
        earlier, then, before, front_before = last
        self.cycle_ms = inputs.time_ms - earlier.time_ms
        least, most = now.min_m - then.min_m, now.max_m - then.max_m
        cab = inputs.train.cab
        turned = cab is not None and (cab is _CAB_A) != self._facing_a
        self._facing_a ^= turned
        self.most_travel = most if self._facing_a else -least
        # A group that is passed once more resets the interval, but leaves the LRBG's name.
        if position.lrbg != before.lrbg or position.lrbg is None or turned or inputs.balises:
            self._least, self._most, self.excuse = -UNLIMITED, UNLIMITED, None
        if not least - _ROUNDING_M <= front - front_before <= most + _ROUNDING_M:
            self.excuse = "the odometry is out of its bounds"
        ahead = front if self._facing_a else -front
        if position.min_front_m - ahead > self._least:
            self._least = position.min_front_m - ahead
        if position.max_front_m - ahead < self._most:
            self._most = position.max_front_m - ahead
        self.least_front, self.spread = ahead + self._least, self._most - self._least


class TrainWithinInterval:
    """The true front end stays inside the confidence interval."""

    def __init__(self, whereabouts: Whereabouts) -> None:
        self.__name__ = "the_train_stays_in_its_interval"
        self._whereabouts = whereabouts

    @property
    def excuse(self) -> str | None:
        """The assumption that does not hold."""
        return self._whereabouts.excuse

    def __call__(self, inputs: Inputs, outputs: Outputs, truth: TrueState) -> str | None:
        where = self._whereabouts
        where.follow(inputs, outputs, truth)
        if where.spread < -_ROUNDING_M and where.excuse is None:
            return "the true front end has left the confidence interval"
        return None


class TrainWithinSvl:
    """In FS, and in a trip out of it, the true front end does not pass the SvL.

    Each cycle without the emergency brake is the EVC's word that the train can still stop, so the
    assumptions count from the last such cycle.
    """

    def __init__(self, whereabouts: Whereabouts) -> None:
        self.__name__ = "the_train_stops_at_or_before_the_svl"
        self.excuse: str | None = None
        """The assumption that does not hold."""
        self._whereabouts = whereabouts
        self._svl: Metres | None = None
        self._room: Metres = UNLIMITED
        self._allowed_mps2 = 0.0
        self._at_ceiling = False

    def __call__(self, inputs: Inputs, outputs: Outputs, truth: TrueState) -> str | None:
        where, state = self._whereabouts, outputs.supervision
        where.follow(inputs, outputs, truth)
        if outputs.mode is not _TR:
            self._svl = state.svl_m if outputs.mode is _FS and state is not None else None
        if self._svl is None:
            self._room = UNLIMITED
            return None
        self._check_assumptions(inputs, outputs, truth, self._svl - outputs.position.max_front_m)
        if self.excuse is None and where.least_front > self._svl + _ROUNDING_M:
            return "the true front end has passed the SvL"
        return None

    def _check_assumptions(self, inputs: Inputs, outputs: Outputs, truth: TrueState, room: Metres) -> None:
        where, state, odometry = self._whereabouts, outputs.supervision, inputs.odometry
        speed, at_ceiling = abs(odometry.speed_mps), state is not None and state.monitoring is _CSM
        if room < self._room - where.most_travel - _ROUNDING_M:
            self.excuse = "the SvL has come into the braking distance"
        self._room = room
        if not outputs.train.emergency_brake:
            self._allowed_mps2 = min(max(odometry.acceleration_mps2, 0.0), _BUILD_UP_MPS2)
            release = None if state is None else state.release_kmh
            if speed == 0:
                self.excuse = "the train may start from beyond the EBI limit"
            elif release is not None and in_kmh(speed) <= release + _ROUNDING:
                self.excuse = "the train runs within a release speed, which the trackside may have chosen"
            elif abs(truth.speed_mps) > speed + odometry.speed_error_mps + _ROUNDING:
                self.excuse = "the speed is under-read by more than is declared"
            elif room >= 0:
                self.excuse = None
        elif odometry.acceleration_mps2 > self._allowed_mps2 + _ROUNDING:
            self.excuse = "the train gains more speed during the build-up than is allowed for"
        elif self._at_ceiling and not at_ceiling:
            self.excuse = "target speed monitoring starts beyond the EBI limit"
        self._at_ceiling = at_ceiling and not outputs.train.emergency_brake
        if where.cycle_ms > _LONGEST_CYCLE_MS:
            self.excuse = "the cycle is too long for the build-up time to cover it"
        self.excuse = where.excuse or self.excuse


def monitors() -> list[Monitor]:
    """The monitors for one run."""
    whereabouts = Whereabouts()
    return [
        permitted_speed_within_mrsp,
        limits_keep_their_order,
        a_trip_brakes,
        the_mode_suits_the_level,
        no_supervision_without_authority,
        TrainWithinInterval(whereabouts),
        TrainWithinSvl(whereabouts),
    ]
