"""What the EVC and the national systems on board tell each other. It is not the FFFIS of SUBSET-035."""

from typing import Annotated, TypeAlias

from msgspec import Meta, Struct

_Speed: TypeAlias = Annotated[float, Meta(ge=0, le=600)]


class _Record(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class NationalReport(_Record, frozen=True):
    """How one national system stands. Its trip and its brakes count only while it is active."""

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
