"""Hypothesis strategies for valid packets, telegrams and messages, drawn from the layouts.

Each value is what `decode` gives for its own bits, counts and lengths included.
"""

from collections.abc import Iterable
from functools import cache

from hypothesis import strategies as st

from etcs_model.codec.frame import HEADERS, NUMBER_BITS, USER_BITS, Kind
from etcs_spec.language.composition import MARKER_PACKETS, is_from_train, optional_packets, radio_peers
from etcs_spec.language.layout import Field, Layout
from etcs_spec.language.record import Message, Record
from etcs_spec.language.values import m_version, raw_value
from etcs_spec.language.variable import BCD, BITSET, NO_DIGIT, Variable
from etcs_spec.language.versions import CURRENT, END_OF_INFORMATION, OLDER, Language, language_of
from etcs_spec.vocabulary import VERSION_2_0, Medium, SystemVersion

_TURNS = st.integers(0, 3)
_OTHER_DATA = st.text("01", max_size=27)
_MAX_OPTIONAL = 3


def raw_values(variable: Variable) -> st.SearchStrategy[int]:
    """The valid raw values of a variable, its special ones as often as its normal ones."""
    choices: list[st.SearchStrategy[int]] = []
    if variable.unit == BCD:
        places = variable.bits // 4
        numbers = st.text("0123456789", min_size=1, max_size=places)
        choices.append(numbers.map(lambda digits: int(digits.ljust(places, NO_DIGIT), 16)))
    elif variable.normal:
        choices.append(st.integers(variable.normal[0], variable.normal[-1]))
    if variable.special and variable.unit != BITSET:
        choices.append(st.sampled_from(list(variable.special)))
    return st.one_of(choices)


@cache
def _raw_values(x: int, name: str) -> st.SearchStrategy[int]:
    return raw_values((OLDER if x == OLDER.x else CURRENT).variables[name])


class _Drawing:
    """A channel that draws each value."""

    def __init__(self, draw: st.DrawFn, language: Language, fixed: dict[str, int]) -> None:
        self.draw = draw
        self.language = language
        self.fixed = fixed
        self.length = 0

    def value(self, field: Field, given: Record) -> int:
        self.length += field.bits
        if field.name in self.fixed:
            return self.fixed[field.name]
        if field.body is not None:
            return self.draw(_TURNS) if field.body else 0
        if field.name == "NID_XUSER" and self.draw(st.booleans()):
            return 102
        return self.draw(_raw_values(self.language.x, field.name))

    def rest(self, given: Record, stated_length: int) -> str:
        bits = self.draw(_OTHER_DATA)
        self.length += len(bits)
        return bits


def _drawn(draw: st.DrawFn, layout: Layout, language: Language, **fixed: int) -> tuple[Record, int]:
    """A record and its length in bits."""
    drawing = _Drawing(draw, language, {"NID_PACKET": layout.number or 0, "L_PACKET": 0, **fixed})
    record = layout.walk(drawing)
    if "L_PACKET" in record.values:
        record.values["L_PACKET"] = drawing.length
    return record, drawing.length


def _language(version: SystemVersion) -> Language:
    language = language_of(version)
    if language is None:
        raise ValueError(f"system version {version} is not supported")
    return language


def _some(draw: st.DrawFn, layouts: Iterable[Layout | None]) -> list[Layout]:
    known = [layout for layout in layouts if layout and layout.number != END_OF_INFORMATION]
    return draw(st.lists(st.sampled_from(known), unique=True, max_size=_MAX_OPTIONAL)) if known else []


@st.composite
def packets(
    draw: st.DrawFn, number: int, version: SystemVersion = VERSION_2_0, from_train: bool = False
) -> Record:
    """Packets of one type."""
    language = _language(version)
    layout = language.packet(number, from_train=from_train)
    if layout is None:
        raise ValueError(f"system version {version} has no such packet {number}")
    return _drawn(draw, layout, language)[0]


@st.composite
def telegrams(draw: st.DrawFn, kind: Kind = Kind.BALISE, version: SystemVersion = VERSION_2_0) -> Message:
    """Balise telegrams or loop messages that fit a long telegram."""
    language = _language(version)
    fixed = {"Q_UPDOWN": 1, "M_VERSION": m_version(version), "Q_MEDIA": raw_value("Q_MEDIA", kind)}
    header, length = _drawn(draw, HEADERS[kind], language, **fixed)
    layouts = (language.packet(number) for number in sorted(language.track_packets))
    chosen = _some(draw, (layout for layout in layouts if layout and Medium(kind) in layout.media))
    carried = []
    for layout in sorted(chosen, key=lambda each: each.number not in MARKER_PACKETS):
        packet, bits = _drawn(draw, layout, language)
        if length + bits + NUMBER_BITS <= USER_BITS:
            carried.append(packet)
            length += bits
    return Message(header, tuple(carried))


@st.composite
def radio_messages(draw: st.DrawFn, number: int, version: SystemVersion = VERSION_2_0) -> Message:
    """Radio messages of one type, with the packets that they must carry and some that they may."""
    language = _language(version)
    from_train = is_from_train(number)
    layout = language.messages[number]
    header, length = _drawn(draw, layout, language, NID_MESSAGE=number, L_MESSAGE=0)
    known = language.train_packets if from_train else language.track_packets
    optional = optional_packets(number, draw(st.sampled_from(radio_peers(number))), language)
    layouts = [known[draw(st.sampled_from(choice))] for choice in layout.packets]
    layouts += _some(draw, (known.get(each) for each in sorted(optional)))
    carried = [_drawn(draw, each, language) for each in layouts]
    header.values["L_MESSAGE"] = -(-(length + sum(bits for _, bits in carried)) // 8)
    return Message(header, tuple(packet for packet, _ in carried))
