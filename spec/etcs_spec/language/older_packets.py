"""How each packet of system version 1 becomes its counterpart in version 2. None rejects the packet."""

from collections.abc import Callable, Mapping, Sequence

from etcs_spec.language.layout import OTHER_DATA
from etcs_spec.language.record import Record
from etcs_spec.language.translation_tables import AXLE_LOAD_CATEGORIES, SPEED_CATEGORIES, TRACTION_SYSTEMS
from etcs_spec.language.values import raw_value
from etcs_spec.language.variables import OLDER_VARIABLES
from etcs_spec.notation import Table, reading, rule

TONNES_PER_UNIT = OLDER_VARIABLES["M_AXLELOAD"].step or 0.0
_NATIONAL_SYSTEMS = 102  # NID_XUSER
_PACKET_HEADER = ("NID_PACKET", "Q_DIR", "L_PACKET")


def changed(original: Record, *deleted: str, **values: int) -> Record:
    """A record without some variables and iterations, and with other values set."""
    return Record(
        {name: raw for name, raw in original.values.items() if name not in deleted} | values,
        {name: turns for name, turns in original.iterations.items() if name not in deleted},
    )


def _with_turns(original: Record, name: str, turns: Sequence[Record]) -> Record:
    others = {key: each for key, each in original.iterations.items() if key != name}
    return Record(original.values, others | {name: tuple(turns)} if turns else others)


def _each(packet: Record, iteration: str, translate: Callable[[Record], Record]) -> Record:
    """Translate the element that stands in the packet itself, and those of its iteration."""
    return _with_turns(
        translate(packet), iteration, [translate(turn) for turn in packet.iteration(iteration)]
    )


def _row(listing: Table[int | None], raw: int) -> dict[str, int]:
    cells = {column: listing.cell(str(raw), column) for column in listing.columns}
    return {name: value for name, value in cells.items() if value is not None}


def _meaning(record: Record, variable: str) -> str | None:
    return OLDER_VARIABLES[variable].special.get(record[variable])


reading(
    "6.5.1.5.26",
    problem="D_VALIDNV 32767 is a distance in version 1 and means 'now' in version 2; no note translates it.",
    choice="It becomes 32766.",
    why="The values then apply one unit early, and not the whole distance early.",
)
reading(
    "6.5.1.5.4",
    problem="Packet 3 of version 1 may list no country, while version 2 always has one.",
    choice="Such a set is for the country of the balise group that sent it, or of the message's LRBG.",
    why="A set for no country would give way to the defaults at the next balise group.",
)


@rule("6.6.3.2.3")
def national_values(packet: Record, braking: Record | None, country: int) -> Record:
    """Packets 3 and 203 form one set. The values that version 1 cannot give are absent from it."""
    first, *others = packet.iteration("NID_C") or (Record({"NID_C": country}),)
    translated = changed(
        packet,
        "Q_NVSRBKTRG",
        NID_C=first["NID_C"],
        N_ITER=len(others),
        Q_NVSBTSMPERM=packet["Q_NVSRBKTRG"],
        D_VALIDNV=min(packet["D_VALIDNV"], raw_value("D_VALIDNV", "now") - 1),
    )
    translated = _with_turns(translated, "NID_C", others)
    if braking is None:
        return translated
    later = {"N_ITER": "N_ITER_2", "N_ITER_2": "N_ITER_3", "N_ITER_3": "N_ITER_4"}
    added = {later.get(name, name): raw for name, raw in braking.values.items() if name not in _PACKET_HEADER}
    return Record(translated.values | added, translated.iterations | braking.iterations)


reading(
    "6.5.1.5.9",
    problem="Packet 44 of version 1 has no NID_NTC, yet 6.6.3.2.3 leaves the packet unchanged.",
    choice="The bits are unchanged: with NID_XUSER 102, the first eight of the other data are NID_NTC.",
    why="That is what the same bits say in version 2, and no national system would get them otherwise.",
)


@rule("6.6.3.1.2")
def unchanged(packet: Record) -> Record:
    """The same bits, under the names that version 2 gives them."""
    if packet.get("NID_XUSER") != _NATIONAL_SYSTEMS or not packet.iteration(OTHER_DATA):
        return packet
    first, *rest = packet.iteration(OTHER_DATA)
    return _with_turns(changed(packet, NID_NTC=first[OTHER_DATA]), OTHER_DATA, rest)


def _speed_categories(element: Record) -> Record:
    turns = [
        changed(turn, "NC_DIFF", **_row(SPEED_CATEGORIES, turn["NC_DIFF"]))
        for turn in element.iteration("NC_DIFF")
    ]
    return _with_turns(changed(element, "NC_DIFF"), "Q_DIFF", turns)


@rule("6.6.3.2.3")
def static_speeds(packet: Record) -> Record:
    """Packet 27, note [3]: each train category becomes a cant deficiency or another category."""
    return _each(packet, "D_STATIC", _speed_categories)


@rule("6.6.3.2.3")
def traction_system(element: Record) -> Record | None:
    """Packet 39, note [13]: a listed M_TRACTION becomes a voltage and a system. No other is taken."""
    if str(element.get("M_TRACTION")) not in TRACTION_SYSTEMS.rows:
        return None
    return changed(element, "M_TRACTION", **_row(TRACTION_SYSTEMS, element["M_TRACTION"]))


def _axle_load_category(turn: Record) -> Record:
    tonnes = turn["M_AXLELOAD"] * TONNES_PER_UNIT
    row = next(row for row in AXLE_LOAD_CATEGORIES.rows if tonnes <= float(row))
    return changed(turn, "M_AXLELOAD", M_AXLELOADCAT=AXLE_LOAD_CATEGORIES.cell(row, "M_AXLELOADCAT"))


def _axle_load_categories(element: Record) -> Record:
    turns = [_axle_load_category(turn) for turn in element.iteration("M_AXLELOAD")]
    return _with_turns(changed(element, "M_AXLELOAD"), "M_AXLELOADCAT", turns)


@rule("6.6.3.2.3")
def axle_load_speeds(packet: Record) -> Record:
    """Packet 51, notes [4] and [5]: tonnes become categories, and the initial state starts at once."""
    if packet["Q_TRACKINIT"]:
        return changed(packet, D_TRACKINIT=0)
    return _each(packet, "D_AXLELOAD", _axle_load_categories)


@rule("6.6.3.2.3")
def report_parameters(packet: Record) -> Record | None:
    """Packet 58, note [10]: one value of M_LOC rejects it."""
    return None if _meaning(packet, "M_LOC") == "rejects_packet" else packet


def _non_stopping(element: Record) -> Record:
    return changed(element, M_TRACKCOND=0) if element.get("M_TRACKCOND") in (1, 2) else element


@rule("6.6.3.2.3")
def track_conditions(packet: Record) -> Record:
    """Packet 68, note [8]: the conditions 1 and 2 become 0, a non-stopping area."""
    return _each(packet, "D_TRACKCOND", _non_stopping)


@rule("6.6.3.2.3")
def route_suitability(packet: Record) -> Record | None:
    """Packet 70, notes [11] and [12]: only the listed traction systems stay, each at its place."""
    if packet["Q_TRACKINIT"]:
        return packet
    kept: list[Record] = []
    distance = 0
    for element in packet.elements("D_SUITABILITY"):
        distance += element["D_SUITABILITY"]
        if traction := traction_system(element):
            system = {name: traction[name] for name in TRACTION_SYSTEMS.columns if name in traction.values}
            kept.append(
                Record({"D_SUITABILITY": distance, "Q_SUITABILITY": element["Q_SUITABILITY"], **system})
            )
            distance = 0
    if not kept:
        return None
    first = changed(packet, "M_AXLELOAD", "M_TRACTION", N_ITER=len(kept) - 1, **kept[0].values)
    return _with_turns(first, "D_SUITABILITY", kept[1:])


@rule("6.6.3.2.3")
def plain_text(packet: Record) -> Record:
    """Packet 72, note [6]: a text to confirm asks for no report, and ends with the confirmation."""
    return changed(packet, Q_CONFTEXTDISPLAY=0, Q_TEXTREPORT=0) if packet["Q_TEXTCONFIRM"] else packet


def _kilometre(element: Record) -> Record:
    meaning = _meaning(element, "M_POSITION")
    return changed(element, M_POSITION=raw_value("M_POSITION", meaning)) if meaning else element


@rule("6.6.3.2.3")
def geographical_positions(packet: Record) -> Record:
    """Packet 79, note [14]: the special kilometre gets its wider code."""
    return _each(packet, "Q_NEWCOUNTRY", _kilometre)


@rule("6.6.3.2.3")
def mode_profile(packet: Record) -> Record:
    """Packet 80, note [7]: each area gets Q_MAMODE 1."""
    return _each(packet, "D_MAMODE", lambda element: changed(element, Q_MAMODE=1))


def _condition(element: Record) -> Record:
    raw = element.get("M_TRACKCONDBC")
    return element if raw is None else changed(element, "M_TRACKCONDBC", M_TRACKCOND=raw)


TRANSLATIONS: Mapping[int, Callable[[Record], Record | None]] = {
    27: static_speeds,
    39: traction_system,
    51: axle_load_speeds,
    58: report_parameters,
    68: track_conditions,
    70: route_suitability,
    72: plain_text,
    79: geographical_positions,
    80: mode_profile,
    200: lambda packet: changed(packet, "Q_DIR", "L_PACKET", NID_PACKET=0),
    203: lambda packet: None,
    206: lambda packet: changed(_each(packet, "D_TRACKCOND", _condition), NID_PACKET=68),
    207: lambda packet: changed(packet, NID_PACKET=70),
    239: lambda packet: changed(packet, NID_PACKET=39),
}
"""For each packet with a note in the table, but for packet 3, into which 203 goes."""
