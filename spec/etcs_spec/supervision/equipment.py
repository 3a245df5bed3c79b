"""The traction and brake parameters that belong to the vehicle and that no driver enters.

People write these records, so their names carry units, and each refuses what the SRS does not allow.
"""

from collections.abc import Sequence
from enum import StrEnum, auto
from itertools import pairwise
from math import isfinite
from typing import Final, Protocol

from msgspec import Struct

from etcs_spec.notation import one_of, rule, table
from etcs_spec.train.signals import SpecialBrake

CONFIDENCE_LEVELS: Final = (50, 90, 99, 99.9, 99.99, 99.999, 99.9999, 99.99999, 99.999999, 99.9999999)
"""The values of M_NVEBCL, in percent."""


class Influence(StrEnum):
    """Which brake models the status of a special brake affects. `none`: there is no interface."""

    NONE = auto()
    EMERGENCY = auto()
    SERVICE = auto()
    BOTH = auto()


class Feedback(StrEnum):
    """The pressure from which the on-board learns that the service brake is applied."""

    NONE = auto()
    BRAKE_PIPE = auto()
    BRAKE_CYLINDER = auto()


INTERFACES = table(
    "3.13.2.2.6.1",
    """
    brake              none  emergency  service  both
    regenerative       x     x          x        x
    eddy_current       x     x          x        x
    magnetic_shoe      x     x          .        .
    electro_pneumatic  x     .          x        x
    """,
    title="How the interface of each special brake may be configured (Table 3)",
    cell=one_of("x", "."),
    rows=SpecialBrake,
    columns=Influence,
)


def allowed_influences(brake: SpecialBrake) -> list[Influence]:
    """The ways in which Table 3 lets the interface of a special brake be configured."""
    return [influence for influence in Influence if INTERFACES.cell(brake, influence) == "x"]


class _Entry(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    pass


def _within(name: str, value: float, lowest: float, highest: float) -> None:
    if not (isfinite(value) and lowest <= value <= highest):
        raise ValueError(f"{name} is {value:g}, but must lie from {lowest:g} to {highest:g}")


class _Step(Protocol):
    @property
    def from_kmh(self) -> float: ...


class ForBrakes(Protocol):
    """A parameter that holds while some special brakes are in use."""

    @property
    def brakes(self) -> tuple[SpecialBrake, ...]:
        """The special brakes whose contribution it includes."""


def _check_steps(name: str, steps: Sequence[_Step], most: int) -> None:
    if not 1 <= len(steps) <= most:
        raise ValueError(f"{name} has {len(steps)} steps, but must have 1 to {most}")
    if steps[0].from_kmh != 0 or not all(a.from_kmh < b.from_kmh <= 600 for a, b in pairwise(steps)):
        raise ValueError(f"from_kmh of {name} must start at 0 and rise, to at most 600")


def _check_combinations(name: str, entries: Sequence[ForBrakes]) -> None:
    combinations = {frozenset(entry.brakes) for entry in entries}
    if frozenset() not in combinations:
        raise ValueError(f"{name} needs an entry without special brakes")
    if len(combinations) < len(entries):
        raise ValueError(f"{name} has two entries for the same special brakes")


class DecelerationStep(_Entry, frozen=True, kw_only=True):
    """A deceleration, or a factor Kn, above a speed."""

    from_kmh: float
    decel_ms2: float

    def __post_init__(self) -> None:
        _within("decel_ms2", self.decel_ms2, 0, 10)


class EmergencyStep(_Entry, frozen=True, kw_only=True):
    """The nominal emergency deceleration above a speed, with its rolling stock correction factors."""

    from_kmh: float
    decel_ms2: float
    kdry: tuple[float, ...]
    """One factor for each of `CONFIDENCE_LEVELS`, or one for them all."""
    kwet: float

    @rule("3.13.2.2.9.1.2", "3.13.2.2.9.1.3", "3.13.2.2.9.1.5")
    def __post_init__(self) -> None:
        """Each step of each emergency brake model has its own factors for dry and for wet rails."""
        _within("decel_ms2", self.decel_ms2, 0, 10)
        if len(self.kdry) not in (1, len(CONFIDENCE_LEVELS)):
            raise ValueError(f"kdry needs one factor, or {len(CONFIDENCE_LEVELS)}: one for each level")
        for factor in self.kdry:
            _within("kdry", factor, 0, 2)
        _within("kwet", self.kwet, 0, 2)


class EmergencyModel(_Entry, frozen=True, kw_only=True):
    """A_brake_emergency for one combination of special brakes."""

    steps: tuple[EmergencyStep, ...]
    brakes: tuple[SpecialBrake, ...] = ()


class ServiceModel(_Entry, frozen=True, kw_only=True):
    """A_brake_service for one combination of special brakes."""

    steps: tuple[DecelerationStep, ...]
    brakes: tuple[SpecialBrake, ...] = ()


class BuildUpTime(_Entry, frozen=True, kw_only=True):
    """The equivalent brake build-up time for one combination of special brakes."""

    time_s: float
    brakes: tuple[SpecialBrake, ...] = ()

    def __post_init__(self) -> None:
        _within("time_s", self.time_s, 0, 120)


class BrakingModels(_Entry, frozen=True, kw_only=True):
    """The pre-programmed models of a gamma train."""

    emergency: tuple[EmergencyModel, ...]
    service: tuple[ServiceModel, ...]
    emergency_build_up: tuple[BuildUpTime, ...]
    service_build_up: tuple[BuildUpTime, ...]

    @rule("3.13.2.2.3.1.2", "3.13.2.2.3.1.6", "3.13.2.2.3.1.7", "3.13.2.2.3.2.5", "3.13.2.2.3.2.8")
    def __post_init__(self) -> None:
        """Each combination of special brakes may have its own models, of up to seven steps, and times."""
        for name in self.__struct_fields__:
            _check_combinations(name, getattr(self, name))
        for emergency in self.emergency:
            _check_steps("an emergency brake model", emergency.steps, 7)
        for service in self.service:
            _check_steps("a service brake model", service.steps, 7)


class NormalServiceSet(_Entry, frozen=True, kw_only=True):
    """Three models of A_brake_normal_service, and the pivots that choose among them."""

    models: tuple[tuple[DecelerationStep, ...], ...]
    a_sb01_ms2: float = 0.0
    a_sb12_ms2: float = 0.0

    @rule("3.13.2.2.3.1.2", "3.13.2.2.3.1.6", "3.13.2.2.3.1.9")
    def __post_init__(self) -> None:
        """A set has three models of up to seven steps, or one that stands for all three."""
        if len(self.models) not in (1, 3):
            raise ValueError("models needs one model or three")
        for steps in self.models:
            _check_steps("a normal service brake model", steps, 7)
        _within("a_sb01_ms2", self.a_sb01_ms2, 0, 10)
        _within("a_sb12_ms2", self.a_sb12_ms2, self.a_sb01_ms2, 10)


class NormalService(_Entry, frozen=True, kw_only=True):
    """What the guidance curve is made from: a set for each brake position, and the factors Kn."""

    in_p: NormalServiceSet | None = None
    in_g: NormalServiceSet | None = None
    kn_uphill: tuple[DecelerationStep, ...] = (DecelerationStep(from_kmh=0, decel_ms2=0),)
    kn_downhill: tuple[DecelerationStep, ...] = (DecelerationStep(from_kmh=0, decel_ms2=0),)

    @rule("3.13.2.2.9.2.1", "3.13.2.2.9.2.2")
    def __post_init__(self) -> None:
        """Kn+ and Kn- have up to five steps each, from 0 to 10 m/s²."""
        _check_steps("kn_uphill", self.kn_uphill, 5)
        _check_steps("kn_downhill", self.kn_downhill, 5)


class ServiceCoefficients(_Entry, frozen=True, kw_only=True):
    """A lambda train's own coefficients for the service brake build-up time (A.3.9.6)."""

    a: float
    b: float
    c: float
    kto: float
    brakes: tuple[SpecialBrake, ...] = ()

    def __post_init__(self) -> None:
        for name in ("a", "b", "c", "kto"):
            _within(name, getattr(self, name), 0, 120)


class BrakeEquipment(_Entry, frozen=True, kw_only=True):
    """What speed and distance monitoring must know of the vehicle."""

    traction_cut_off_s: float = 1.0
    traction_cut_off_interface: bool = True
    service_brake_interface: bool = True
    service_brake_feedback: Feedback = Feedback.NONE
    cylinder_constant: float = 2.5
    """k1, for feedback from the brake cylinder."""
    rotating_mass_percent: float | None = None
    """None where it is unknown."""
    adhesion_independent_brake: bool = False
    """Whether such a brake, while active, may be counted on slippery rails."""
    regenerative: Influence = Influence.NONE
    eddy_current: Influence = Influence.NONE
    magnetic_shoe: Influence = Influence.NONE
    electro_pneumatic: Influence = Influence.NONE
    regenerative_needs_catenary: bool = True
    models: BrakingModels | None = None
    """For a gamma train, and for a lambda train outside the range of the conversion model."""
    normal_service: NormalService = NormalService()
    service_coefficients: tuple[ServiceCoefficients, ...] = ()

    @rule("3.13.2.2.6.1", "3.13.2.2.6.4", "3.13.2.2.7.1", "3.13.2.2.7.2", "3.13.2.2.8.1", "3.13.2.2.10.1")
    def __post_init__(self) -> None:
        """Each interface is configured, those of the special brakes as Table 3 allows."""
        _within("traction_cut_off_s", self.traction_cut_off_s, 0, 120)
        _within("cylinder_constant", self.cylinder_constant, 0.1, 10)
        if self.rotating_mass_percent is not None:
            _within("rotating_mass_percent", self.rotating_mass_percent, 0, 100)
        for brake in SpecialBrake:
            if INTERFACES.cell(brake, self.influence(brake)) != "x":
                allowed = ", ".join(allowed_influences(brake))
                raise ValueError(f"{brake} is {self.influence(brake)}, but must be one of {allowed}")

    def influence(self, brake: SpecialBrake) -> Influence:
        """How the interface of a special brake is configured."""
        return Influence(getattr(self, brake))
