"""What the EVC and the national systems on board tell each other. It is not the FFFIS of SUBSET-035."""

import re
from typing import Annotated, TypeAlias

from msgspec import Meta, Struct

from etcs_spec.juridical.variables import KNOWN
from etcs_spec.track.conditions import Condition

_Speed: TypeAlias = Annotated[float, Meta(ge=0, le=600)]


class _Record(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class NationalReport(_Record, frozen=True):
    """How one national system stands. Its trip, brakes and orders count only while it is active."""

    nid_ntc: int
    available: bool = True
    tripped: bool = False
    service_brake: bool = False
    emergency_brake: bool = False
    max_speed_kmh: _Speed | None = None
    """Holds from the announced border on, until the system withdraws it."""
    system_speed_kmh: _Speed | None = None
    """Holds over `system_distance_m` in rear of the announced border."""
    system_distance_m: Annotated[float, Meta(ge=0)] = 0.0
    traction_cut_off: bool = False
    orders: tuple[Condition, ...] = ()
    """For the pantograph, the air intake, the main switch and the special brakes."""


class NationalReports(_Record, frozen=True):
    """A configured system without a report is available and asks for nothing."""

    systems: tuple[NationalReport, ...] = ()


class NationalOrders(_Record, frozen=True):
    """The NID_NTC of the system that supervises the train, and of the one whose border lies ahead."""

    active: int | None = None
    announced: int | None = None


class NationalData(_Record, frozen=True):
    """What a packet 44 holds for a national system, as a string of 0 and 1."""

    nid_ntc: int
    bits: str


class OutsideData(_Record, frozen=True):
    """What a packet 44 holds for any other application, as a string of 0 and 1."""

    nid_xuser: int
    bits: str


def _check(**values: int) -> None:
    for name, raw in values.items():
        if not KNOWN[name].is_valid(raw):
            raise ValueError(f"{raw} is no value of {name}")


class StmPacket(_Record, tag_field="event", tag="packet", frozen=True):
    """A packet that has crossed the link to or from a specific transmission module."""

    nid_stm: int
    """255 for all of them."""
    nid_packet: int
    variables: tuple[tuple[str, str], ...] = ()
    """Those after L_PACKET, in order: each name, with its bits as a string of 0 and 1."""

    def __post_init__(self) -> None:
        _check(NID_STMX=self.nid_stm, NID_STMPACKET=self.nid_packet, L_STMPACKET=len(self.bits))
        if not re.fullmatch("[01]*", self.bits):
            raise ValueError("the bits of a variable are a string of 0 and 1")

    @property
    def bits(self) -> str:
        """Those of all the variables."""
        return "".join(bits for _, bits in self.variables)


class StmDisconnection(_Record, tag_field="event", tag="disconnection", frozen=True):
    """The end of the link to a specific transmission module."""

    nid_stm: int
    by_stm: bool
    final: bool
    reason: int

    def __post_init__(self) -> None:
        _check(NID_STMX=self.nid_stm, M_DISCREASON=self.reason)


StmEvent: TypeAlias = StmPacket | StmDisconnection
