"""The traction and brake parameters that belong to the vehicle and that no driver enters."""

from msgspec import Struct


class BrakeEquipment(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """What speed and distance monitoring must know of the vehicle."""

    traction_cut_off_s: float = 1.0
    traction_cut_off_interface: bool = True
    service_brake_interface: bool = True
