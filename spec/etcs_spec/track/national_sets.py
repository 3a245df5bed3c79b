"""How a set of national values is received, comes into force and gives way to the defaults."""

from collections.abc import Callable, Collection
from typing import Any, Final

from msgspec import Struct, structs

from etcs_spec.language.record import Record
from etcs_spec.language.values import special, speed
from etcs_spec.language.variables import VARIABLES
from etcs_spec.notation import reading, rule
from etcs_spec.track.national_values import NationalValues, Reaction, default_values
from etcs_spec.track.quantities import beyond, distance, duration, means
from etcs_spec.units import Metres

_FREIGHT, _PASSENGER = 0, 1  # Q_NVKVINTSET


def _flag(record: Record, variable: str) -> bool:
    return bool(record[variable])


def _speed(record: Record, variable: str) -> float:
    return speed(record[variable])


def _stepped(record: Record, variable: str) -> float:
    return round(record[variable] * (VARIABLES[variable.removesuffix("_2")].step or 1), 2)


def _named(record: Record, variable: str) -> float:
    return float(str(special(variable, record[variable])).rstrip("%_m"))


def _reaction(record: Record, variable: str) -> Reaction:
    return tuple(Reaction)[record[variable]]


# Each subset goes by the field that holds its countries, and says how each of its variables is read.
_SUBSETS: Final[dict[str, dict[str, Callable[[Record, str], object]]]] = {
    "countries": {
        **dict.fromkeys(("V_NVSHUNT", "V_NVSTFF", "V_NVONSIGHT", "V_NVUNFIT", "V_NVREL"), _speed),
        **dict.fromkeys(("V_NVALLOWOVTRP", "V_NVSUPOVTRP"), _speed),
        **dict.fromkeys(("D_NVROLL", "D_NVOVTRP", "D_NVPOTRP", "D_NVSTFF"), distance),
        **dict.fromkeys(("T_NVOVTRP", "T_NVCONTACT"), duration),
        **dict.fromkeys(("Q_NVSBTSMPERM", "Q_NVEMRRLS", "M_NVDERUN", "Q_NVDRIVER_ADHES"), _flag),
        "M_NVCONTACT": _reaction,
    },
    "braking_countries": {
        **dict.fromkeys(("Q_NVGUIPERM", "Q_NVSBFBPERM", "Q_NVINHSMICPERM"), _flag),
        **dict.fromkeys(("A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3", "M_NVAVADH"), _stepped),
        "M_NVEBCL": _named,
    },
    "version_2_countries": {"V_NVLIMSUPERV": _speed, "Q_NVLOCACC": _stepped},
}
_CORRECTION_FACTORS: Final = ("kr_int", "kv_int_freight", "kv_int_passenger", "kt_int", "a_nvp12", "a_nvp23")


def _defaults(subset: str) -> dict[str, Any]:
    factors = _CORRECTION_FACTORS if subset == "braking_countries" else ()
    defaults = default_values()
    return {name: getattr(defaults, name) for name in (subset, *map(str.lower, _SUBSETS[subset]), *factors)}


reading(
    "3.18.2.5",
    problem="A set may come without integrated correction factors, or with Kv_int for one kind of train.",
    choice="The factors that it lacks are not available, and take their default values.",
    why="Factors of another set were chosen for other track, whose countries this set need not share.",
)


def _correction_factors(packet: Record) -> dict[str, Any]:
    if not packet["Q_NVKINT"]:
        return {}
    lengths = packet.elements("L_NVKRINT")
    factors: dict[str, Any] = {
        "kr_int": tuple((_named(step, "L_NVKRINT"), _stepped(step, "M_NVKRINT")) for step in lengths),
        "kt_int": _stepped(packet, "M_NVKTINT"),
    }
    for kind in packet.elements("Q_NVKVINTSET"):
        steps = kind.elements("V_NVKVINT")
        first = tuple((_speed(step, "V_NVKVINT"), _stepped(step, "M_NVKVINT")) for step in steps)
        if kind["Q_NVKVINTSET"] == _FREIGHT:
            factors["kv_int_freight"] = first
        elif kind["Q_NVKVINTSET"] == _PASSENGER:
            second = (_stepped(step, "M_NVKVINT_2") for step in steps)
            factors["kv_int_passenger"] = tuple((*a, b) for a, b in zip(first, second, strict=True))
            factors["a_nvp12"], factors["a_nvp23"] = _stepped(kind, "A_NVP12"), _stepped(kind, "A_NVP23")
    return factors


@rule("3.18.2.2", "3.18.2.3", "3.18.2.5", "3.18.2.8.1", "6.6.3.2.3")
def overwritten(current: NationalValues, packet: Record, defaulted: Collection[str]) -> NationalValues:
    """Packet 3 overwrites what it holds, whatever countries that was for.

    What an older system version does not send stays, with its own countries, unless it is `defaulted`.
    """
    changes: dict[str, Any] = {}
    for subset, readers in _SUBSETS.items():
        if readers.keys() <= packet.values.keys():
            changes |= _defaults(subset)
            changes |= {variable.lower(): read(packet, variable) for variable, read in readers.items()}
            changes[subset] = tuple(each["NID_C"] for each in packet.elements("NID_C"))
        elif any(variable in defaulted for variable in readers):
            changes |= _defaults(subset)
    if "Q_NVKINT" in packet.values:
        changes |= _correction_factors(packet)
    return structs.replace(current, **changes)


reading(
    "3.18.2.5",
    problem="A group at a border can bring values for the next country while it belongs to the last one.",
    choice="A group's country is checked against the values that applied before its own message.",
    why="The set is used from where the trackside says, and the very next group checks it.",
)


@rule("3.18.2.4", "3.18.2.5", "3.18.2.10")
def in_country(current: NationalValues, country: int) -> NationalValues:
    """Values that were not given for the country of a balise group are lost, and their defaults apply."""
    changes: dict[str, Any] = {}
    for subset in _SUBSETS:
        countries = getattr(current, subset)
        if countries and country not in countries:
            changes |= _defaults(subset)
    return structs.replace(current, **changes) if changes else current


class Announcement(Struct, frozen=True):
    """A set of national values that is not yet applicable."""

    packet: Record
    defaulted: tuple[str, ...]
    start: Metres
    backwards: bool = False
    """Whether the train is to reach `start` moving against the way it faces."""

    def up_to(self, location: Metres) -> "Announcement | None":
        """Nothing, if it would start beyond a location."""
        return None if self.start > location else self


@rule("3.18.2.3")
def applies_at_once(packet: Record, position_known: bool) -> bool:
    """A set applies at once if it says so, or gives no distance to a train that has no position."""
    return means(packet, "D_VALIDNV", "now") or (not position_known and packet["D_VALIDNV"] == 0)


@rule("3.18.2.3")
def start_of_validity(packet: Record, origin: Metres, backwards: bool) -> Metres:
    """Where an announced set comes into force."""
    ahead = distance(packet, "D_VALIDNV")
    return beyond(origin, -ahead if backwards else ahead)


@rule("3.6.4.6", "3.18.2.3")
def is_due(announcement: Announcement, front: Metres) -> bool:
    """An announced set comes into force when the estimated front end reaches its start."""
    return front <= announcement.start if announcement.backwards else front >= announcement.start


@rule("3.18.4.6.2.1")
def driver_adhesion_stays(values: NationalValues) -> bool:
    """Slippery rail as set by the driver lasts only while the national values let the driver set it."""
    return values.q_nvdriver_adhes
