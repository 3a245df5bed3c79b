"""The units' interfaces over TCP: EuroRadio, the train interface, sensors and the interlocking's link."""

from etcs_model.links.rbc_server import RbcServer
from etcs_model.links.tiu_frames import asn1_module
from etcs_model.links.wiring import Links

__all__ = ["Links", "RbcServer", "asn1_module"]
