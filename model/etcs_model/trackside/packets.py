"""Packets for the nominal direction, from positions on the line. Distances count from `origin`.

A record may hold variables of both system versions: the encoder takes those of the layout in force.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from etcs_model.codec.encoder import Writer
from etcs_model.errors import InputError
from etcs_model.trackside.checks import require, require_known
from etcs_model.trackside.description import Condition, ModeArea, RawPacket, ReversingArea, Tsr
from etcs_spec.language.headers import UNKNOWN_PACKET
from etcs_spec.language.layout import OTHER_BIT, OTHER_DATA
from etcs_spec.language.record import Record, record
from etcs_spec.language.values import raw_value
from etcs_spec.language.variables import OLDER_VARIABLES, VARIABLES
from etcs_spec.language.versions import Language
from etcs_spec.radio.numbers import RADIO_DIGITS, bcd
from etcs_spec.vocabulary import LevelChoice, SystemVersion

NOW = UNBOUNDED = 32767
NO_TIMER = 1023
_BOTH_DIRECTIONS = 2
_END_OF_SPEEDS, _END_OF_GRADIENTS = 127, 255


def packet(nid_packet: int, **variables: int | Sequence[dict[str, int]]) -> Record:
    """A packet for the nominal direction, with distances in metres."""
    return record(**{"NID_PACKET": nid_packet, "Q_DIR": 1, "Q_SCALE": 1, **variables})


def listed(nid_packet: int, elements: Sequence[dict[str, int]], **more: int) -> Record:
    """A packet that gives one element, and then the others as an iteration."""
    first, *others = elements
    return packet(nid_packet, **more, **first, **{f"{next(iter(first))}_k": others})


def bits_of(content: Record, language: Language) -> int:
    """The length of a packet."""
    writer = Writer()
    writer.write(language.packet(content["NID_PACKET"], from_train=False) or UNKNOWN_PACKET, content)
    return writer.length


def _check_names(given: RawPacket, place: str, depth: int = 0) -> None:
    for name, value in given.items():
        variable = name.removesuffix("_k").removesuffix("_2").removesuffix("_3")
        if variable not in VARIABLES:
            require_known(variable, (*VARIABLES, *OLDER_VARIABLES, OTHER_DATA, OTHER_BIT), "variable", place)
        if name.endswith("_k"):
            tables = isinstance(value, list | tuple) and all(isinstance(turn, dict) for turn in value)
            require(tables and depth < 3, f"{place}.{name}", "must be a list of tables")
            for turn in value:
                _check_names(turn, f"{place}.{name}", depth + 1)
        else:
            require(isinstance(value, int), f"{place}.{name}", "must be a whole number")


def raw_packets(given: Iterable[RawPacket], language: Language, place: str) -> tuple[Record, ...]:
    """The packets that a user has written out, each checked against its layout."""
    made = []
    for index, values in enumerate(given):
        here = f"{place}[{index}]"
        _check_names(values, here)
        require("NID_PACKET" in values, here, "needs NID_PACKET")
        made.append(record(**{"Q_DIR": 1, "Q_SCALE": 1, **values}))
        try:
            bits_of(made[-1], language)
        except InputError as error:
            raise InputError(error.cause, place=f"{here}.{error.place}") from None
        except KeyError as error:
            raise InputError(f"needs {error.args[0]}", place=here) from None
    return tuple(made)


def rbc_number(nid_rbc: int) -> str:
    """The telephone number of an RBC."""
    return f"1{nid_rbc:05}"


def riu_number(nid_riu: int) -> str:
    """The telephone number of a radio infill unit."""
    return f"2{nid_riu:05}"


def _rbc(nid_c: int, nid_rbc: int) -> dict[str, int]:
    radio = bcd(rbc_number(nid_rbc), RADIO_DIGITS)
    return {"NID_C": nid_c, "NID_RBC": nid_rbc, "NID_RADIO": radio, "Q_SLEEPSESSION": 0}


def session_order(nid_c: int, nid_rbc: int, establish: bool) -> Record:
    """Packet 42. The order to hang up holds whichever way the train faces."""
    return packet(42, Q_DIR=1 if establish else _BOTH_DIRECTIONS, Q_RBC=establish, **_rbc(nid_c, nid_rbc))


def handover_order(nid_c: int, nid_rbc: int, distance: int) -> Record:
    """Packet 131."""
    return packet(131, D_RBCTR=distance, **_rbc(nid_c, nid_rbc))


def infill_area(nid_c: int, nid_riu: int, distance: int, main_group: int | None) -> Record:
    """Packet 133: the order to call a unit about a main signal's group or, without one, to hang up."""
    return packet(
        133,
        Q_RIU=main_group is not None,
        NID_C=nid_c,
        NID_RIU=nid_riu,
        NID_RADIO=bcd(riu_number(nid_riu), RADIO_DIGITS),
        D_INFILL=max(0, distance),
        NID_C_2=nid_c,
        NID_BG=main_group or 0,
    )


def level_order(choice: LevelChoice, distance: int, acknowledge: int) -> Record:
    """Packet 41."""
    level = raw_value("M_LEVELTR", f"level_{choice.level.lower()}")
    return packet(
        41, D_LEVELTR=distance, M_LEVELTR=level, NID_NTC=choice.nid_ntc or 0, L_ACKLEVELTR=acknowledge
    )


def plain_text(words: str, distance: int, length: int, acknowledge: bool) -> Record:
    """Packet 72, for any mode and level. A letter outside Latin-1 becomes a question mark."""
    return packet(
        72,
        Q_TEXTCLASS=1,
        Q_TEXTDISPLAY=0,
        D_TEXTDISPLAY=distance,
        M_MODETEXTDISPLAY=15,
        M_LEVELTEXTDISPLAY=5,
        L_TEXTDISPLAY=length,
        T_TEXTDISPLAY=NO_TIMER,
        M_MODETEXTDISPLAY_2=15,
        M_LEVELTEXTDISPLAY_2=5,
        Q_TEXTCONFIRM=acknowledge,
        Q_CONFTEXTDISPLAY=0,
        Q_TEXTREPORT=0,
        X_TEXT_k=[{"X_TEXT": letter} for letter in words.encode("latin-1", "replace")],
    )


def increments(origin: int, starts: Iterable[int]) -> list[int]:
    """The distance to each start from the one before. A start behind the origin is at the origin."""
    return [one - last for last, one in pairwise((origin, *(max(origin, start) for start in starts)))]


def static_speeds(origin: int, steps: Sequence[tuple[int, int]], end: int) -> Record:
    """Packet 27 from steps of (start, km/h)."""
    raws = [*(kmh // 5 for _, kmh in steps), _END_OF_SPEEDS]
    distances = increments(origin, (*(start for start, _ in steps), end))
    return listed(
        27, [{"D_STATIC": d, "V_STATIC": v, "Q_FRONT": 0} for d, v in zip(distances, raws, strict=True)]
    )


def gradients(origin: int, steps: Sequence[tuple[int, int]], end: int) -> Record:
    """Packet 21 from steps of (start, per mille)."""
    slopes = [*(slope for _, slope in steps), _END_OF_GRADIENTS]
    distances = increments(origin, (*(start for start, _ in steps), end))
    pairs = zip(distances, slopes, strict=True)
    return listed(21, [{"D_GRADIENT": d, "Q_GDIR": int(g >= 0), "G_A": abs(g)} for d, g in pairs])


def restriction(origin: int, nid_tsr: int, tsr: Tsr) -> Record:
    """Packet 65."""
    start = max(origin, tsr.from_m)
    place = {"D_TSR": start - origin, "L_TSR": tsr.to_m - start}
    return packet(65, NID_TSR=nid_tsr, **place, Q_FRONT=0, V_TSR=tsr.speed_kmh // 5)


def revocation(nid_tsr: int) -> Record:
    """Packet 66."""
    return packet(66, Q_DIR=_BOTH_DIRECTIONS, NID_TSR=nid_tsr)


def mode_profile(origin: int, areas: Sequence[ModeArea]) -> Record:
    """Packet 80. The start of an area is a supervised location, as it always is in version 1."""
    elements = [
        {
            "D_MAMODE": distance,
            "M_MAMODE": raw_value("M_MAMODE", area.mode),
            "V_MAMODE": area.speed_kmh // 5 if area.speed_kmh else raw_value("V_MAMODE", "national_value"),
            "L_MAMODE": min(UNBOUNDED - 1, area.to_m - max(origin, area.from_m)),
            "L_ACKMAMODE": area.acknowledge_m,
            "Q_MAMODE": 1,
        }
        for distance, area in zip(increments(origin, (area.from_m for area in areas)), areas, strict=True)
    ]
    return listed(80, elements)


def track_conditions(origin: int, conditions: Sequence[Condition], version: SystemVersion) -> Record:
    """Packet 68, or in version 1.1 packet 206."""
    number, kind = (206, "M_TRACKCONDBC") if str(version) == "1.1" else (68, "M_TRACKCOND")
    distances = increments(origin, (each.from_m for each in conditions))
    elements = [
        {
            "D_TRACKCOND": d,
            "L_TRACKCOND": c.to_m - max(origin, c.from_m),
            kind: raw_value("M_TRACKCOND", c.kind),
        }
        for d, c in zip(distances, conditions, strict=True)
    ]
    return listed(number, elements, Q_TRACKINIT=0)


def reversing(origin: int, area: ReversingArea) -> tuple[Record, Record]:
    """Packets 138 and 139."""
    start = max(origin, area.from_m)
    return (
        packet(138, D_STARTREVERSE=start - origin, L_REVERSEAREA=area.to_m - start),
        packet(139, D_REVERSE=area.distance_m, V_REVERSE=area.speed_kmh // 5),
    )
