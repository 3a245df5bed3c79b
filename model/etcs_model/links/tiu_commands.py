"""The EVC's outputs as messages to a train interface unit."""

from math import ceil, floor
from typing import Any

from etcs_model.interfaces.conditions import TrackOrder
from etcs_model.interfaces.outputs import Outputs
from etcs_model.links.tiu_frames import VOLTAGES, Message
from etcs_spec.notation import implements
from etcs_spec.track.conditions import Condition
from etcs_spec.track.passing import Stage, is_automatic
from etcs_spec.train.commands import is_commanded

_AREAS = {
    Condition.LOWER_PANTOGRAPH: "powerless-section-lower-pantograph",
    Condition.AIR_TIGHTNESS: "air-tightness",
    Condition.NO_REGENERATIVE_BRAKE: "switch-off-regenerative-brake",
    Condition.NO_EDDY_CURRENT_SERVICE_BRAKE: "switch-off-eddy-current-brake-for-service-brake",
    Condition.NO_MAGNETIC_SHOE_BRAKE: "switch-off-magnetic-shoe-brake",
    Condition.MAIN_POWER_SWITCH_OFF: "powerless-section-switch-off-main-power-switch",
    Condition.NO_EDDY_CURRENT_EMERGENCY_BRAKE: "switch-off-eddy-current-brake-for-emergency-brake",
}
_EDDY_USES = {
    (True, False): "service-brake",
    (False, True): "emergency-brake",
    (True, True): "both-service-emergency-brake",
}
_NOT_AVAILABLE = "info-not-available"
_MOST_AREAS, _MOST_CHANGES = 32, 16
_FURTHEST_CM = 2**32 - 2
_AMPERES_PER_STEP = 10


class Commands:
    """Gives every message at first, and then those that have changed."""

    def __init__(self, automatic: tuple[Condition, ...]) -> None:
        self._automatic = {each for each in Condition if is_automatic(each, automatic)}
        self._wired = set(self._automatic)
        """The outputs in use: those, and any that a national system has ordered."""
        self._states: list[Message] = []
        self._listed: list[tuple[object, ...]] | None = None

    @implements("EVC-SIMULATOR:C")
    def messages(self, outputs: Outputs) -> list[Message]:
        """Those of a cycle. What has a distance is sent anew when any track order comes, goes or moves on."""
        states = self._state_messages(outputs)
        messages = [each for each in states if each not in self._states]
        listed: list[tuple[object, ...]] = [
            (o.setting, o.stage, o.start_m, o.end_m) for o in outputs.track_orders
        ]
        if listed != self._listed:
            messages += _route_messages(outputs)
        self._states, self._listed = states, listed
        return messages

    @implements(
        *("SUBSET-034:2.2.4.1", "SUBSET-034:2.3.1.1", "SUBSET-034:2.3.3.1", "SUBSET-034:2.4.9.1"),
        *("SUBSET-034:2.3.5.2", "SUBSET-034:2.4.3.1", "SUBSET-034:2.4.5.1", "SUBSET-034:2.4.8.1"),
    )
    def _state_messages(self, outputs: Outputs) -> list[Message]:
        train = outputs.train
        commanded = {order.setting.condition for order in outputs.track_orders if is_commanded(order.stage)}
        commanded = commanded & self._automatic | set(train.national_orders)
        self._wired |= commanded

        def word(condition: Condition, on: str, off: str) -> str:
            if condition not in self._wired:
                return _NOT_AVAILABLE
            return on if condition in commanded else off

        brakes = {
            "m-servicebrake-cm": "apply-brake" if train.service_brake else "release-brake",
            "m-emergencybrake-cm": "apply-brake" if train.emergency_brake else "release-brake",
        }
        inhibition = ("inhibit-brake", "do-not-inhibit-brake")
        inhibitions = {
            "m-regenerativebrake-cm": word(Condition.NO_REGENERATIVE_BRAKE, *inhibition),
            "m-eddycurrentbrake-cm": self._eddy_current(commanded),
            "m-magneticshoebrake-cm": word(Condition.NO_MAGNETIC_SHOE_BRAKE, *inhibition),
        }
        functions = {
            "m-pantograph-cm": word(Condition.LOWER_PANTOGRAPH, "lower-pantograph", "raise-pantograph"),
            "m-airtightness-cm": word(
                Condition.AIR_TIGHTNESS, "tunnel-condition-active", "tunnel-condition-not-active"
            ),
            "m-mainpowerswitch-cm": word(
                Condition.MAIN_POWER_SWITCH_OFF, "open-main-power-switch", "close-main-power-switch"
            ),
            "m-traction-cutoff-cm": f"{'apply' if train.traction_cut_off else 'release'}-traction-cutoff",
        }
        return [
            ("brake-command", brakes),
            ("isolation-status", f"on-board-equipment-is-{'' if train.isolated else 'not-'}isolated"),
            ("brake-inhibition", inhibitions),
            ("type-I-train-commands", functions),
        ]

    def _eddy_current(self, commanded: set[Condition]) -> str:
        """An inhibition for one use lifts that for the other."""
        uses = Condition.NO_EDDY_CURRENT_SERVICE_BRAKE, Condition.NO_EDDY_CURRENT_EMERGENCY_BRAKE
        for conditions, order in ((commanded, "inhibit"), (self._wired, "do-not-inhibit")):
            if named := _EDDY_USES.get((uses[0] in conditions, uses[1] in conditions)):
                return f"{order}-for-{named}"
        return _NOT_AVAILABLE


def _route_messages(outputs: Outputs) -> list[Message]:
    front = outputs.position.max_front_m
    orders = sorted((o for o in outputs.track_orders if o.stage is not Stage.ENDED), key=lambda o: o.start_m)

    def of(condition: Condition) -> list[TrackOrder]:
        return [order for order in orders if order.setting.condition is condition]

    areas = [
        _stretch(order, front) | {"m-trackcond": _AREAS[order.setting.condition]}
        for order in orders
        if order.setting.condition in _AREAS
    ]
    profile: Message = ("empty-profile-initial-state-to-be-resumed", ("now", None))
    if areas:
        profile = ("nothing-to-resume-profile-follow", areas[0] | {"n-iter": areas[1:_MOST_AREAS]})
    platforms = [
        _stretch(order, front)
        | {"m-platform": order.setting.m_platform, "q-platform": order.setting.q_platform}
        for order in of(Condition.PLATFORM)[:_MOST_AREAS]
    ]
    return [
        ("type-I-train-and-brake-inhibition", profile),
        ("passenger-door-control-info", platforms),
        *(_traction_change(order, front) for order in of(Condition.TRACTION_SYSTEM)[:_MOST_CHANGES]),
        *(_current_change(order, front) for order in of(Condition.ALLOWED_CURRENT)[:_MOST_CHANGES]),
    ]


def _centimetres(order: TrackOrder, front: float) -> int:
    return max(0, floor(round(100 * (order.start_m - front), 3)))


def _distance(centimetres: int) -> Message:
    return ("distance", min(centimetres, _FURTHEST_CM)) if centimetres > 0 else ("now", None)


def _stretch(order: TrackOrder, front: float) -> dict[str, Any]:
    start, end = _centimetres(order, front), ceil(round(100 * (order.end_m - front), 3))
    return {"d-test-trackcond": _distance(start), "l-test-trackcond": _distance(end - start)}


def _traction_change(order: TrackOrder, front: float) -> Message:
    voltage = VOLTAGES[order.setting.m_voltage or 0], order.setting.nid_ctraction
    return "change-traction-system", {
        "d-test-traction": _distance(_centimetres(order, front)),
        "m-voltage": voltage,
    }


def _current_change(order: TrackOrder, front: float) -> Message:
    amperes = order.setting.current_a
    limit = ("no-restriction", None) if amperes is None else ("restriction", amperes // _AMPERES_PER_STEP)
    change = {"d-test-current": _distance(_centimetres(order, front)), "m-current": limit}
    return "change-of-allowed-current-consumption", change
