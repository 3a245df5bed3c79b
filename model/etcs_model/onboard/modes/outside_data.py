"""Reads the train data that the train interface gives."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from msgspec import structs

from etcs_model.interfaces.inputs import OutsideTrainData
from etcs_spec.train.data import TrainData
from etcs_spec.units import kmh

Items: TypeAlias = dict[str, Any]
"""Values under the names of the fields of `TrainData`."""


def items_of(outside: OutsideTrainData) -> Items:
    """What the devices say, in the units of `TrainData`."""
    items = structs.asdict(outside)
    items["length"], speed = items.pop("length_m"), items.pop("max_speed_kmh")
    items["max_speed"] = None if speed is None else kmh(speed)
    return {name: value for name, value in items.items() if value is not None}


def differing(items: Mapping[str, Any], train: TrainData) -> Items:
    """Those that would change the train data."""
    return {name: value for name, value in items.items() if getattr(train, name) != value}
