"""The keys of a scenario file. `docs/scenarios.md` explains them."""

from typing import TYPE_CHECKING, Annotated, Any, Final, Literal, TypeAlias, Union, get_args

from msgspec import Meta, defstruct, field
from msgspec.structs import fields

from etcs_model.onboard.config import Config
from etcs_model.scenario.actions import OwnSpeed, Place, Time, TrainAction
from etcs_model.scenario.conditions import Clause, Condition
from etcs_model.trackside.commands import Command
from etcs_model.trackside.description import MAIN, Entry, LineDescription, Name
from etcs_model.train.drivers import Driver
from etcs_model.train.national import NationalRules
from etcs_model.train.vehicle import BrakePercentage, CycleTime, MaxSpeed, Traction, TrainLength, Vehicle
from etcs_spec.train.data import BrakePosition
from etcs_spec.vocabulary import SystemVersion, version_named

VERSION: Final = 1
MAX_BYTES: Final = 2**20
MAX_ENTRIES: Final = 4000
MAX_TRAINS: Final = 100
MAX_EVENTS: Final = 1000
MAX_UPTIME_S: Final = 10**9

TrainName: TypeAlias = Annotated[str, Meta(pattern=r"^[A-Za-z0-9_-]{1,20}$")]
"""It becomes part of the name of a trace."""
_System: TypeAlias = Annotated[int, Meta(ge=0, le=255)]
_USUAL = Vehicle()


class Installation(Config, frozen=True, kw_only=True):
    """How the EVC is installed. Unless given, identity and national systems follow from the scenario."""

    nid_engine: Annotated[int, Meta(ge=0, lt=2**24)] | None = None  # type: ignore[assignment]
    national_systems: Annotated[tuple[_System, ...], Meta(max_length=31)] | None = None  # type: ignore[assignment]


class TrainEntry(Entry, frozen=True, kw_only=True):
    """A train, its driver, and where and when it is put on the line."""

    name: TrainName | None = None
    """Unless given, A, B, ... Z, AA and so on by its place in the list."""
    front_m: Place = 0.0
    track: Name = MAIN
    via: tuple[Name, ...] = ()
    start_s: Time = 0.0
    """It is put on the line at this time, or as soon after it as its place is clear."""
    stays: bool = False
    """Whether it stays on the line when it has arrived."""
    driver: Driver = Driver.OBEDIENT
    speed_kmh: OwnSpeed | None = None
    length_m: TrainLength = _USUAL.length_m
    max_speed_kmh: MaxSpeed = _USUAL.max_speed_kmh
    brake_position: BrakePosition = _USUAL.brake_position
    brake_percentage: BrakePercentage | None = None
    """135 unless given. A train with `config.brakes.models` has none."""
    traction_mps2: Traction = _USUAL.traction_mps2
    integrity_device: bool = True
    odometry_errors: bool = False
    uptime_s: Annotated[int, Meta(ge=0, le=MAX_UPTIME_S)] = 0
    """What the EVC's time is when the scenario begins. T_TRAIN wraps around at 42,949,672.95 s."""
    national: NationalRules = NationalRules()
    config: Installation = Installation()


class Trigger(Entry, frozen=True, kw_only=True):
    """An event happens once: `after_s` after the first cycle in which all that is given holds."""

    train: TrainName | None = None
    """Unless given, the first."""
    at_s: Time | None = None
    at_m: Place | None = None
    when: Condition | None = None
    then: bool = False
    """Whether it waits for the event before it."""
    after_s: Time = 0.0


def _with_trigger(action: Any) -> type:
    keys = [(key.name, key.type, key.default) for key in fields(Trigger)]
    options = {"frozen": True, "kw_only": True, "tag": action.__struct_config__.tag}
    namespace = {"__doc__": action.__doc__}
    return defstruct(action.__name__, keys, bases=(action,), module=__name__, namespace=namespace, **options)


if TYPE_CHECKING:
    Event: TypeAlias = Trigger
else:
    # The keys of an action and those of its trigger stand side by side, and a Struct has one base only.
    Event = Union[tuple(map(_with_trigger, (*get_args(Command), *get_args(TrainAction))))]  # noqa: UP007


class Expectation(Condition, frozen=True, kw_only=True):
    """A condition, and when it is to hold."""

    train: TrainName | None = None
    holds: Literal["once", "always", "never", "at_end"] = "once"
    then: bool = False
    """Whether it counts only from where the last `once` of its train, above it, was met."""
    from_m: Place | None = None
    from_s: Time | None = None
    by_m: Place | None = None
    by_s: Time | None = None
    to_m: Place | None = None
    to_s: Time | None = None
    """`once` ends with `by_`, and `always` and `never` with `to_`."""
    driver: Driver | None = None
    """It is judged only if its train starts with this driver."""
    clauses: Annotated[tuple[Clause, ...], Meta(max_length=50)] = ()


class ScenarioFile(Entry, frozen=True, kw_only=True):
    """A line, its trains, what happens to them and what is expected."""

    version: Annotated[int, Meta(ge=VERSION, le=VERSION)] = VERSION
    description: Annotated[str, Meta(max_length=1000)] = ""
    seed: Annotated[int, Meta(ge=0, lt=2**32)] = 0
    cycle_ms: CycleTime = _USUAL.cycle_ms
    duration_s: Time | None = None
    line: LineDescription
    misplaced_m: dict[str, Annotated[float, Meta(ge=-1000, le=1000)]] = field(default_factory=dict)
    """By the name of a balise group: how far beyond its announced place it lies."""
    trains: Annotated[tuple[TrainEntry, ...], Meta(min_length=1, max_length=MAX_TRAINS)] = (TrainEntry(),)
    events: Annotated[tuple[Event, ...], Meta(max_length=MAX_EVENTS)] = ()
    expect: Annotated[tuple[Expectation, ...], Meta(max_length=MAX_EVENTS)] = ()


class Scenario(ScenarioFile, frozen=True, kw_only=True):
    """A scenario that has been checked. Each train has its name, and each event and expectation its train."""

    name: str
    lines: dict[str, int] = field(default_factory=dict)
    """Where in the file each event and expectation stands, by places such as `events[0]`."""

    @property
    def system_version(self) -> SystemVersion:
        """That of the line."""
        return version_named(self.line.system_version)


def vehicle_of(train: TrainEntry, cycle_ms: int) -> Vehicle:
    """The train as it truly is, which is as its EVC is told."""
    brakes = train.config.brakes
    return Vehicle(
        length_m=train.length_m,
        max_speed_kmh=train.max_speed_kmh,
        brake_position=train.brake_position,
        brake_percentage=train.brake_percentage or _USUAL.brake_percentage,
        models=brakes.models,
        traction_mps2=train.traction_mps2,
        traction_cut_off_s=brakes.traction_cut_off_s,
        antenna_m=train.config.antenna_to_cab_a_m,
        cycle_ms=cycle_ms,
        national=train.national,
    )
