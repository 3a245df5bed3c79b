"""A line as an engineer describes it. These names are the keys of scenario files.

Trains run towards growing positions. A key that ends in `at_m`, `from_m` or `to_m` is a position, in
metres from the start of the line, and all tracks share these positions. Any other `_m` is a length.
"""

from typing import Annotated, Any, Literal, TypeAlias

from msgspec import Meta, Struct

MAIN = "main"
"""The name of the track that runs the whole length of the line."""
MAX_LENGTH_M = 1_000_000

Position: TypeAlias = Annotated[int, Meta(ge=0, le=MAX_LENGTH_M)]
Length: TypeAlias = Annotated[int, Meta(ge=0, le=2000)]
Kmh: TypeAlias = Annotated[int, Meta(ge=5, le=600, multiple_of=5)]
Duration: TypeAlias = Annotated[int, Meta(ge=1, le=1000)]
Name: TypeAlias = Annotated[str, Meta(min_length=1, max_length=40)]
Number: TypeAlias = Annotated[int, Meta(ge=0, le=16382)]
Hex: TypeAlias = Annotated[str, Meta(min_length=2, max_length=4096)]
Words: TypeAlias = Annotated[str, Meta(min_length=1, max_length=80)]
LevelName: TypeAlias = Literal[0, 1, 2, 3, "0", "1", "2", "3", "NTC"]
RawPacket: TypeAlias = dict[str, Any]
"""Raw values by the names of the SRS, in the layout of the line's system version.

`D_LINK_k = [{...}]` gives the turns of an iteration. Q_DIR is nominal and Q_SCALE 1 m unless they are given.
"""
ConditionName: TypeAlias = Literal[
    "non_stopping_area",
    "tunnel_stopping_area",
    "sound_horn",
    "powerless_lower_pantograph",
    "radio_hole",
    "air_tightness",
    "no_regenerative_brake",
    "no_eddy_current_service_brake",
    "no_magnetic_shoe_brake",
    "powerless_main_switch_off",
    "no_eddy_current_emergency_brake",
]


class Entry(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """A table of a scenario file."""


class SpeedStep(Entry, frozen=True, kw_only=True):
    """The line speed from a position on. A higher one holds once the whole train is past."""

    from_m: Position
    speed_kmh: Kmh


class GradientStep(Entry, frozen=True, kw_only=True):
    """The gradient from a position on. Uphill is positive."""

    from_m: Position
    permille: Annotated[int, Meta(ge=-254, le=254)]


class Area(Entry, frozen=True, kw_only=True):
    """The level, and in levels 2 and 3 the RBC, from a position on. A signal stands at each border."""

    from_m: Position
    level: LevelName
    nid_ntc: Annotated[int, Meta(ge=0, le=255)] | None = None
    rbc: Number = 1
    """NID_RBC. Where it changes between two areas of level 2 or 3, trains are handed over."""
    entry_speed_kmh: Kmh | None = None
    """The speed at the border into level 0 or NTC. Into level 0 it is V_NVUNFIT unless given."""


class Track(Entry, frozen=True, kw_only=True):
    """A track beside the main one. Points lead into it at `from_m`."""

    name: Name
    from_m: Position
    to_m: Position
    speed_kmh: Kmh = 40
    rejoins: bool = True
    """Whether points lead back to the main track at `to_m`. If not, it is a siding that ends there."""


class Signal(Entry, frozen=True, kw_only=True):
    """A main signal or, in levels 2 and 3, a marker board. Routes run from each to the next."""

    at_m: Position
    name: Name | None = None
    """Unless given, S1, S2 and so on in the order of position."""
    track: Name = MAIN
    automatic: bool = True
    """Whether its routes are set for approaching trains. If not, it shows stop until one is set."""
    overlap_m: Length = 100
    """How much track beyond it is kept clear for a train that is to stop at it."""
    overlap_release_s: Duration | None = None
    """The overlap is released this long after a train has come within 200 m."""
    danger_point_m: Length = 0
    """How far beyond it a train may come when there is no overlap."""
    release_speed_kmh: Annotated[int, Meta(ge=0, le=600, multiple_of=5)] | Literal["on_board", "national"] = (
        "on_board"
    )
    infill_at_m: tuple[Position, ...] = ()
    """Level 1: balise groups that repeat it."""
    loop_from_m: Position | None = None
    """Level 1: a Euroloop repeats it from here up to the signal."""
    riu: Number | None = None
    """Level 1: NID_RIU of the radio infill unit that repeats it. One unit may serve several signals."""
    riu_from_m: Position | None = None
    """Where trains call the unit. Unless given, at the signal before."""
    riu_to_m: Position | None = None
    """Where they hang up, unless the next signal has radio infill. Unless given, at this signal."""
    packets: tuple[RawPacket, ...] = ()
    """Added to its balise group, whatever it shows."""


class BaliseGroup(Entry, frozen=True, kw_only=True):
    """A group of fixed balises, 3 m apart. The first is at `at_m`."""

    at_m: Position
    name: Name | None = None
    """Unless given, B and its position, such as B1500."""
    track: Name = MAIN
    nid_bg: Number | None = None
    balises: Annotated[int, Meta(ge=1, le=8)] = 2
    """More are laid if the packets need them."""
    linked: bool = True
    packets: tuple[RawPacket, ...] = ()
    hex: tuple[Hex, ...] = ()
    """The whole telegram of each balise, sent as it is. Such a group is left out of the linking."""


class Tsr(Entry, frozen=True, kw_only=True):
    """A temporary speed restriction, which holds until the whole train has left it."""

    from_m: Position
    to_m: Position
    speed_kmh: Kmh
    name: Name | None = None
    """By which it is revoked."""


class Text(Entry, frozen=True, kw_only=True):
    """A plain text that is shown to the driver over a stretch."""

    from_m: Position
    to_m: Position
    text: Words
    acknowledge: bool = False


class ModeArea(Entry, frozen=True, kw_only=True):
    """A stretch that is run in On Sight, Shunting or Limited Supervision."""

    from_m: Position
    to_m: Position
    mode: Literal["OS", "SH", "LS"]
    speed_kmh: Kmh | None = None
    """Unless given, the national value."""
    acknowledge_m: Length = 300
    """How far before it the driver is asked."""


class ReversingArea(Entry, frozen=True, kw_only=True):
    """A stretch in which a train may start to reverse."""

    from_m: Position
    to_m: Position
    distance_m: Annotated[int, Meta(ge=1, le=30_000)] = 1000
    """How far back from the end of the area it may go."""
    speed_kmh: Kmh = 30


class Condition(Entry, frozen=True, kw_only=True):
    """A stretch with a track condition."""

    from_m: Position
    to_m: Position
    kind: ConditionName


class LineDescription(Entry, frozen=True, kw_only=True):
    """A line. Only its length must be given."""

    length_m: Annotated[int, Meta(ge=500, le=MAX_LENGTH_M)]
    """Authorities end here at the latest. The rails go on for an overlap."""
    speed_kmh: Kmh = 160
    """Up to the first of `speeds`."""
    level: LevelName = 1
    """With `nid_ntc` and `rbc`: up to the first of `areas`."""
    nid_ntc: Annotated[int, Meta(ge=0, le=255)] | None = None
    rbc: Number = 1
    system_version: Literal["1.0", "1.1", "2.0"] = "2.0"
    nid_c: Annotated[int, Meta(ge=0, le=1023)] = 1
    national_values: dict[str, float | bool | str] = {}
    """By the names of the SRS, in km/h, m, s and m/s²: `V_NVSHUNT = 25`, `M_NVCONTACT = "trip"`."""
    speeds: tuple[SpeedStep, ...] = ()
    gradients: tuple[GradientStep, ...] = ()
    areas: tuple[Area, ...] = ()
    tracks: tuple[Track, ...] = ()
    signals: tuple[Signal, ...] = ()
    signal_spacing_m: Annotated[int, Meta(ge=300, le=15_000)] = 2000
    """If no signals are listed, they stand at 200 m and then this far apart."""
    balise_groups: tuple[BaliseGroup, ...] = ()
    balise_spacing_m: Annotated[int, Meta(ge=100, le=15_000)] = 1000
    """Groups are added wherever the others are further apart than this."""
    linking_reaction: Literal["trip", "service_brake", "no_reaction"] = "service_brake"
    location_accuracy_m: Annotated[int, Meta(ge=0, le=63)] = 2
    """Q_LOCACC of every linked group."""
    tsrs: tuple[Tsr, ...] = ()
    texts: tuple[Text, ...] = ()
    mode_areas: tuple[ModeArea, ...] = ()
    reversing_areas: tuple[ReversingArea, ...] = ()
    conditions: tuple[Condition, ...] = ()
    authority_m: Annotated[int, Meta(ge=100, le=15_000)] = 6000
    """Routes are set, and authorities given, up to the first signal this far ahead of a train."""
    cancellation_s: Duration = 120
    """How long a cancelled route stays locked if a train is approaching it."""
    section_timers: bool = False
    """Level 1: whether the authority for each route beyond the first runs out after `cancellation_s`."""
    report_interval_s: Annotated[int, Meta(ge=1, le=254)] = 5
    """How often the RBC has trains report their position."""
    shunting_allowed: bool = True
    """Whether the RBC grants a driver's request for Shunting."""
    authority_packets: tuple[RawPacket, ...] = ()
    """Added to every movement authority."""
