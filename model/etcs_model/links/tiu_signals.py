"""What the messages of a train interface unit say, as the EVC's signals."""

from typing import Any

from msgspec.structs import replace

from etcs_model.interfaces.inputs import Cab, ColdMovement, OutsideTrainData, TrainSignals
from etcs_model.links.streams import LinkError
from etcs_model.links.tiu_frames import VOLTAGES, Message
from etcs_spec.notation import implements
from etcs_spec.train.data import BrakePosition, TractionSystem
from etcs_spec.train.signals import Controller, SpecialBrake, TrainDataEntry

_CABS = {"desk-A-is-open": Cab.A, "desk-B-is-open": Cab.B}
_CONTROLLER = {
    "direction-controller-in-forward": Controller.FORWARD,
    "direction-controller-in-backward": Controller.BACKWARD,
}
_INTEGRITY = {"train-is-integer": True, "train-is-not-integer": False}
_BRAKES = {
    "m-regenerativebrake-st": SpecialBrake.REGENERATIVE,
    "m-eddycurrentbrake-st": SpecialBrake.EDDY_CURRENT,
    "m-magneticshoebrake-st": SpecialBrake.MAGNETIC_SHOE,
    "m-electropneumaticbrake-st": SpecialBrake.ELECTRO_PNEUMATIC,
}
_ENTRY = {"fixed-entry-type": TrainDataEntry.FIXED, "switchable-entry-type": TrainDataEntry.SWITCHABLE}
_COLD = {"not-moved": ColdMovement.NOT_MOVED, "moved": ColdMovement.MOVED}
_KPA_PER_STEP, _KMH_PER_STEP = 10.0, 5.0


@implements("EVC-SIMULATOR:C", "SUBSET-034:2.3.2.1", "SUBSET-034:2.5.4.1", "SUBSET-034:2.6.1.1")
def signalled(signals: TrainSignals, message: Message) -> TrainSignals:
    """The signals after a message. What is not available permits nothing and counts on no brake."""
    match message:
        case "train-status", status:
            return _with_status(signals, status)
        case "brake-status", status:
            active = tuple(brake for key, brake in _BRAKES.items() if status[key] == "is-active")
            additional = status["m-additionalbrake-st"] == "is-active"
            return replace(signals, active_special_brakes=active, additional_brake_active=additional)
        case "brake-pressure", (_, steps):
            return replace(signals, brake_pressure_kpa=None if steps is None else _KPA_PER_STEP * steps)
        case "train-data-entry-type", kind:
            return replace(signals, train_data_entry=_ENTRY.get(kind, TrainDataEntry.FLEXIBLE))
        case "train-data-info", data:
            return replace(signals, train_data=_train_data(data), running_number=data.get("running-number"))
        case "national-system-isolation", systems:
            return replace(signals, isolated_systems=tuple(systems))
    status = message[1]
    return replace(
        signals,
        powered=status["powered"],
        cold_movement=_COLD.get(status["cold-movement"], ColdMovement.NOT_AVAILABLE),
        service_brake_failed=status["service-brake-failed"],
    )


def _with_status(signals: TrainSignals, status: dict[str, str]) -> TrainSignals:
    if status["m-cab-st"] == "both-desks-are-open":
        raise LinkError("both desks are open, which SUBSET-034 2.5.1.4.7 rules out")
    return replace(
        signals,
        sleeping=status["m-sleeping-st"] == "signal-active",
        passive_shunting=status["m-passiveshunting-st"] == "passive-shunting-permitted",
        non_leading=status["m-nonleading-st"] == "non-leading-permitted",
        cab=_CABS.get(status["m-cab-st"]),
        controller=_CONTROLLER.get(status["m-directioncontroller-st"], Controller.NEUTRAL),
        integrity=_INTEGRITY.get(status["m-trainintegrity-st"]),
        traction_on=status["m-traction-st"] == "traction-on",
    )


def _train_data(data: dict[str, Any]) -> OutsideTrainData:
    def converted(key: str, convert: Any) -> Any:
        return convert(data[key]) if key in data else None

    return OutsideTrainData(
        length_m=converted("l-train", float),
        max_speed_kmh=converted("v-maxtrain", lambda steps: _KMH_PER_STEP * steps),
        brake_position=converted("brake-position", lambda name: BrakePosition(name.replace("-", "_"))),
        brake_percentage=converted("brake-percentage", float),
        nc_cdtrain=data.get("nc-cdtrain"),
        nc_train=data.get("nc-train"),
        m_loadinggauge=data.get("m-loadinggauge"),
        m_axleloadcat=data.get("m-axleloadcat"),
        airtight=data.get("airtight"),
        axles=data.get("n-axle"),
        traction_systems=converted(
            "traction-systems",
            lambda systems: tuple(TractionSystem(VOLTAGES.index(name), nid or 0) for name, nid in systems),
        ),
    )
