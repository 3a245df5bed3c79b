"""A simple national system on board the simulated train."""

from typing import Annotated, TypeAlias

from msgspec import Meta, Struct

from etcs_model.interfaces.national import NationalOrders, NationalReport, NationalReports
from etcs_spec.units import Metres, Speed, kmh

_Speed: TypeAlias = Annotated[float, Meta(ge=5, le=600)]
_SILENT = NationalReports()


class NationalRules(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """How the national systems on board behave. Without any of this, they ask for nothing."""

    ceiling_kmh: _Speed | None = None
    """Announced as the maximum speed, and then supervised with the service brake."""
    system_speed_kmh: _Speed | None = None
    system_distance_m: Annotated[float, Meta(ge=0, le=10_000)] = 0.0
    trip_at_m: tuple[float, ...] = ()
    """The places at which a passing front end is tripped, until it stands."""


class NationalSystem:
    """Answers the EVC's orders of the cycle before, for whichever system they name."""

    def __init__(self, rules: NationalRules, front: Metres) -> None:
        self._rules, self._front = rules, front
        self._tripped = False

    def report(self, orders: NationalOrders, front: Metres, speed: Speed) -> NationalReports:
        """What it tells the EVC in this cycle."""
        rules, before, self._front = self._rules, self._front, front
        if orders.active is None and orders.announced is None:
            self._tripped = False
            return _SILENT
        passed = any(before < place <= front for place in rules.trip_at_m)
        self._tripped = orders.active is not None and speed != 0 and (self._tripped or passed)
        reports = []
        if orders.active is not None:
            too_fast = rules.ceiling_kmh is not None and speed > kmh(rules.ceiling_kmh)
            reports.append(
                NationalReport(
                    orders.active,
                    tripped=self._tripped,
                    emergency_brake=self._tripped,
                    service_brake=too_fast,
                )
            )
        if orders.announced is not None:
            reports.append(
                NationalReport(
                    orders.announced,
                    max_speed_kmh=rules.ceiling_kmh,
                    system_speed_kmh=rules.system_speed_kmh,
                    system_distance_m=rules.system_distance_m,
                )
            )
        return NationalReports(tuple(reports))
