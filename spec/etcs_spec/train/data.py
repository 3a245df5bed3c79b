"""The train data of 3.18.3.2."""

from enum import StrEnum
from typing import Annotated

from msgspec import Meta, Struct

from etcs_spec.units import Metres, Speed


class BrakePosition(StrEnum):
    """The setting of the brakes, which also tells passenger from freight trains."""

    PASSENGER_P = "passenger_P"
    FREIGHT_P = "freight_P"
    FREIGHT_G = "freight_G"


class TractionSystem(Struct, frozen=True):
    """A traction system that the engine accepts, in the codes of chapter 7."""

    m_voltage: Annotated[int, Meta(ge=0, le=15)]
    nid_ctraction: Annotated[int, Meta(ge=0, le=1023)] = 0


class TrainData(Struct, frozen=True, kw_only=True):
    """What the EVC knows of its train. Categories are in the codes of chapter 7."""

    length: Metres
    max_speed: Speed
    brake_position: BrakePosition
    brake_percentage: float | None
    """None for a train whose braking models are part of its equipment (a gamma train)."""
    nc_cdtrain: int
    nc_train: int
    m_loadinggauge: int
    m_axleloadcat: int
    airtight: bool
    axles: int
    traction_systems: tuple[TractionSystem, ...]
    national_systems: tuple[int, ...]
