"""Track-to-train packets in system version 2, valid in both directions unless Q_DIR says otherwise.

Locations are metres from the reference group and speeds are km/h. Any variable can be set by its name.
"""

from collections.abc import Mapping, Sequence
from typing import Final, TypeAlias, TypeVar

from etcs_spec.language.record import Record, record
from etcs_spec.vocabulary import Level, Mode

Raw: TypeAlias = int | Sequence[Mapping[str, object]]
"""The value of a variable, or the turns of an iteration."""
_T = TypeVar("_T")

COUNTRY = 1
RBC = 7
END: Final = None
"""In place of a speed or gradient: the profile ends here."""

_M_LEVELTR = {Level.L0: 0, Level.NTC: 1, Level.L1: 2, Level.L2: 3, Level.L3: 4}
_M_MAMODE = {Mode.OS: 0, Mode.SH: 1, Mode.LS: 2}
_NATIONAL_SPEED = 127

# The defaults of A.3.2, as raw values of chapter 7.
_NATIONAL_VALUES = {
    "D_VALIDNV": 0,
    "NID_C": COUNTRY,
    "V_NVSHUNT": 6,
    "V_NVSTFF": 8,
    "V_NVONSIGHT": 6,
    "V_NVLIMSUPERV": 20,
    "V_NVUNFIT": 20,
    "V_NVREL": 8,
    "D_NVROLL": 2,
    "Q_NVSBTSMPERM": 1,
    "Q_NVEMRRLS": 0,
    "Q_NVGUIPERM": 0,
    "Q_NVSBFBPERM": 0,
    "Q_NVINHSMICPERM": 0,
    "V_NVALLOWOVTRP": 0,
    "V_NVSUPOVTRP": 6,
    "D_NVOVTRP": 200,
    "T_NVOVTRP": 60,
    "D_NVPOTRP": 200,
    "M_NVCONTACT": 2,
    "T_NVCONTACT": 255,
    "M_NVDERUN": 1,
    "D_NVSTFF": 32767,
    "Q_NVDRIVER_ADHES": 0,
    "A_NVMAXREDADH1": 20,
    "A_NVMAXREDADH2": 14,
    "A_NVMAXREDADH3": 14,
    "Q_NVLOCACC": 12,
    "M_NVAVADH": 0,
    "M_NVEBCL": 9,
    "Q_NVKINT": 0,
}


def packet(nid_packet: int, **variables: Raw) -> Record:
    """Any packet."""
    return record(**{"NID_PACKET": nid_packet, "Q_DIR": 2, **variables})


def scaled(nid_packet: int, **variables: Raw) -> Record:
    """Any packet that has a Q_SCALE, in metres."""
    return packet(nid_packet, **{"Q_SCALE": 1, **variables})


def _listed(nid_packet: int, elements: Sequence[Mapping[str, int]], variables: Mapping[str, Raw]) -> Record:
    first, *more = elements
    return scaled(nid_packet, **{**first, f"{next(iter(first))}_k": more, **variables})


def _increments(steps: Sequence[tuple[int, _T]]) -> list[tuple[int, _T]]:
    before = [0, *(location for location, _ in steps)]
    return [(location - last, value) for last, (location, value) in zip(before, steps, strict=False)]


def national_values(**variables: Raw) -> Record:
    """Packet 3."""
    return scaled(3, **{**_NATIONAL_VALUES, **variables})


def linking(*groups: tuple[int, int], reaction: int = 0, accuracy: int = 1, **variables: Raw) -> Record:
    """Packet 5 from (location, NID_BG) of groups that are passed in the nominal direction."""
    common = {"Q_NEWCOUNTRY": 0, "Q_LINKORIENTATION": 1, "Q_LINKREACTION": reaction, "Q_LOCACC": accuracy}
    links = [{"D_LINK": distance, "NID_BG": number, **common} for distance, number in _increments(groups)]
    return _listed(5, links, variables)


def _authority(length: int) -> dict[str, int]:
    off = dict.fromkeys(("Q_SECTIONTIMER", "Q_ENDTIMER", "Q_DANGERPOINT", "Q_OVERLAP"), 0)
    return {"V_LOA": 0, "T_LOA": 1023, "L_ENDSECTION": length, **off}


def balise_authority(length: int, signal_kmh: int = 600, **variables: Raw) -> Record:
    """Packet 12 with one section."""
    return scaled(12, **{"V_MAIN": signal_kmh // 5, **_authority(length), **variables})


def radio_authority(length: int, **variables: Raw) -> Record:
    """Packet 15 with one section."""
    return scaled(15, **{**_authority(length), **variables})


def gradient(*steps: tuple[int, int | None], **variables: Raw) -> Record:
    """Packet 21 from (location, per mille or END)."""
    elements = [
        {
            "D_GRADIENT": distance,
            "Q_GDIR": int((slope or 0) >= 0),
            "G_A": 255 if slope is None else abs(slope),
        }
        for distance, slope in _increments(steps)
    ]
    return _listed(21, elements, variables)


def static_speed(
    *steps: tuple[int, int | None], train_length_delay: bool = False, **variables: Raw
) -> Record:
    """Packet 27 from (location, speed or END)."""
    elements = [
        {
            "D_STATIC": distance,
            "V_STATIC": 127 if kmh is None else kmh // 5,
            "Q_FRONT": 1 - train_length_delay,
        }
        for distance, kmh in _increments(steps)
    ]
    return _listed(27, elements, variables)


def plain_track(kmh: int = 160, length: int = 30000) -> tuple[Record, Record]:
    """Packets 27 and 21 for level track with one speed."""
    return static_speed((0, kmh), (length, END)), gradient((0, 0), (length, END))


def _level(level: Level, nid_ntc: int) -> dict[str, int]:
    return {"M_LEVELTR": _M_LEVELTR[level], **({"NID_NTC": nid_ntc} if level == Level.NTC else {})}


def level_order(
    border: int | None, *levels: Level, acknowledgement: int = 0, nid_ntc: int = 1, **variables: Raw
) -> Record:
    """Packet 41 with the levels in order of priority. A border of None means now."""
    elements = [{**_level(level, nid_ntc), "L_ACKLEVELTR": acknowledgement} for level in levels]
    return _listed(41, elements, {"D_LEVELTR": 32767 if border is None else border, **variables})


def conditional_level_order(*levels: Level, nid_ntc: int = 1) -> Record:
    """Packet 46."""
    first, *more = (_level(level, nid_ntc) for level in levels)
    return packet(46, **first, M_LEVELTR_k=more)


def session(establish: bool = True, **variables: Raw) -> Record:
    """Packet 42."""
    contact = {"NID_C": COUNTRY, "NID_RBC": RBC, "NID_RADIO": 0x123F_FFFF_FFFF_FFFF, "Q_SLEEPSESSION": 0}
    return packet(42, **{"Q_RBC": int(establish), **contact, **variables})


def tsr(start: int, length: int, kmh: int, **variables: Raw) -> Record:
    """Packet 65, without train length delay."""
    values = {"NID_TSR": 1, "D_TSR": start, "L_TSR": length, "Q_FRONT": 1, "V_TSR": kmh // 5}
    return scaled(65, **{**values, **variables})


def mode_areas(*areas: tuple[Mode, int, int, int], kmh: int | None = None) -> Record:
    """Packet 80 from (mode, start, length, length of the acknowledgement area)."""
    elements, previous = [], 0
    for mode, start, length, window in areas:
        elements.append(
            {
                "D_MAMODE": start - previous,
                "M_MAMODE": _M_MAMODE[mode],
                "V_MAMODE": _NATIONAL_SPEED if kmh is None else kmh // 5,
                "L_MAMODE": length,
                "L_ACKMAMODE": window,
                "Q_MAMODE": 0,
            }
        )
        previous = start
    return scaled(80, **elements[0], D_MAMODE_k=elements[1:])


def listed(*numbers: int) -> dict[str, Raw]:
    """The variables of packet 49 or 63 for groups of this country."""
    return {"Q_NEWCOUNTRY_k": [{"Q_NEWCOUNTRY": 0, "NID_BG": number} for number in numbers]}
