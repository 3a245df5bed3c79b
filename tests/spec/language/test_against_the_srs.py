"""Every variable, layout and list of the language, beside the table that the SRS prints."""

import re
from functools import cache

import pytest
from msgspec.structs import replace

from etcs_model.codec import Malformed
from etcs_model.codec.reader import Reader
from etcs_spec.language import catalogue, composition, translation_tables
from etcs_spec.language.headers import BALISE_HEADER, LOOP_HEADER
from etcs_spec.language.layout import Field
from etcs_spec.language.variables import VARIABLES
from etcs_spec.language.variables.older import OLDER as OLDER_VARIABLES
from etcs_spec.language.versions import CURRENT, OLDER
from etcs_spec.vocabulary import Medium

FILES = ("6-older-system-versions.md", "7.4-packets.md", "7.5-variables.md", "8-messages.md")
SI = {"km": 1000, "cm": 0.01, "ms": 0.001}


@cache
def _clauses(folder):
    text = "\n".join((folder / name).read_text(encoding="utf-8") for name in FILES)
    _, *pieces = re.split(r"^(?:## )?([678](?:\.\d+)+) ", text, flags=re.MULTILINE)
    return dict(zip(pieces[::2], pieces[1::2], strict=True))


@pytest.fixture
def srs(shared):
    return _clauses(shared / "standards" / "subset-026-v3.3.0")


def rows(text, after=""):
    """The cells of the first table after some words, without its header."""
    lines = re.search(r"(?:^\|.*\n)+", text[text.index(after) :], re.MULTILINE)[0].splitlines()
    return [[cell.strip() for cell in line[1:-1].split("|")] for line in lines[2:]]


def numbers(text):
    return [int(number) for number in re.findall(r"\d+", text)]


def cases(things):
    return [
        pytest.param(each, id=f"{each.clause}-{place}", marks=pytest.mark.clauses(each.clause))
        for place, each in enumerate(things)
    ]


def is_read(variable, raw):
    """Whether the decoder takes a raw value of this variable."""
    reader = Reader(raw, variable.bits)
    reader.language = CURRENT if variable is VARIABLES.get(variable.name) else OLDER
    field = Field(variable.clause, variable.name, variable.name, 0, variable.bits, (), None)
    try:
        return replace(LOOP_HEADER, fields=(field,)).walk(reader)[variable.name] == raw
    except Malformed:
        return False


def printed_values(key, bits):
    """The ends of the raw values that a row of special values names."""
    key = re.sub(r"[ ']", "", key)
    if re.fullmatch(r"1+\u20261+", key):
        return [2**bits - 1]
    if re.fullmatch(r"[xX]*1[xX]*", key) and len(key) > 1:
        return [1 << key[::-1].index("1")]
    if re.fullmatch(r"F{8,}", key):
        return [int(key, 16)]
    if not re.fullmatch(r"\d+([-\u2013]\d+)?", key):
        return []
    ends = re.split(r"[-\u2013]", key)
    is_binary = all(len(end) == bits and set(end) <= set("01") for end in ends)
    return [int(end, 2 if is_binary else 10) for end in ends]


def amount(text):
    number, unit = re.match(r"(-?[\d.]+)(\w*)", re.sub(r"[ ']", "", text).replace("km/h", "")).groups()
    return float(number) * SI.get(unit, 1)


DEFINED = [*VARIABLES.values()]
DEFINED += [each for each in OLDER_VARIABLES.values() if re.fullmatch(r"6\.5\.1\.5\.\d\d", each.clause)]


@pytest.mark.parametrize("variable", cases(DEFINED))
def test_variable(srs, variable):
    text = srs[variable.clause]
    table = dict(rows(text))
    assert variable.name in text.splitlines()[0]
    assert variable.bits == sum(numbers(table["Length of variable"]))
    assert is_read(variable, variable.normal[-1] if variable.plain and variable.normal else 1)
    if variable.unit == "scaled":
        assert "Q_SCALE" in table["Resolution/formula"]
        assert variable.normal[-1] * 10 == pytest.approx(amount(table["Maximum Value"]))
    elif variable.unit != "signed":
        assert "Q_SCALE" not in table["Resolution/formula"]
    if variable.step:
        assert variable.step == pytest.approx(amount(table["Resolution/formula"]))
        assert variable.normal[-1] * variable.step == pytest.approx(amount(table["Maximum Value"]))
    for key, meaning in table.items():
        for raw in printed_values(key.removeprefix("Special/Reserved Value"), variable.bits):
            is_spare = meaning.lower() in ("spare", "not valid")
            assert is_read(variable, raw) != is_spare, key
            is_plain = is_spare or meaning.startswith(("Reserved for", "Non interop")) or key.endswith("0000")
            assert is_plain or raw in variable.special or variable.unit == "ordinal", key


def test_nothing_is_missing(srs):
    assert len(VARIABLES) == 224
    assert {each.clause for each in VARIABLES.values()} == {each for each in srs if each.startswith("7.5.")}
    assert len(CURRENT.track_packets) + len(CURRENT.train_packets) == 61
    assert len(CURRENT.messages) == 38


@pytest.mark.clauses("6.5.1.5.2", "6.5.1.5.3", "6.5.1.5.5", "6.5.1.5.8", "6.5.1.5.11", "6.5.1.5.12")
@pytest.mark.clauses("6.5.1.5.13", "6.5.1.5.19", "6.5.1.5.20")
def test_each_version_has_the_listed_packets(srs):
    def listed(clause):
        return {int(row[0]) for row in rows(srs[clause])}

    assert {n for n in range(256) if CURRENT.packet(n)} == listed("7.4.1.1") | listed("7.4.1.3")
    assert {n for n in range(256) if CURRENT.packet(n, from_train=True)} == listed("7.4.1.2")
    assert {n for n in range(256) if OLDER.packet(n)} == listed("6.5.1.5.2") | {76, 255}


def flattened(fields):
    for field in fields:
        yield field
        yield from flattened(field.body or ())


PACKETS = [
    layout
    for shelf in ("track_packet", "train_packet", "older_track_packet", "older_train_packet")
    for layout in getattr(catalogue, shelf).layouts.values()
    if layout.clause != "6.5.1.5.16"
]


class Zeros:
    """A channel that notes which fields are due when every value is 0."""

    def __init__(self):
        self.names = []

    def value(self, field, given):
        self.names.append(field.name)
        return 0

    def rest(self, given, stated_length):
        return ""


class Calling(Zeros):
    """A channel that gives each count one turn, and the qualifiers of one field what calls for it."""

    def __init__(self, conditions):
        super().__init__()
        self.values = {qualifier: min(values) for qualifier, values in conditions}
        self.fields = []

    def value(self, field, given):
        self.fields.append(field)
        return 1 if field.body else self.values.get(field.name, 0)


def conditions_of(fields, outer=()):
    """Each field, with its own conditions and those of its qualifiers and of the counts that repeat it."""
    latest = {}
    for field in fields:
        inherited = [each for qualifier, _ in field.conditions for each in latest.get(qualifier, ())]
        latest[field.name] = conditions = (*outer, *inherited, *field.conditions)
        yield field, conditions
        yield from conditions_of(field.body or (), conditions)


@pytest.mark.parametrize("layout", cases(PACKETS))
def test_each_field_of_a_packet_is_sent_in_its_printed_place_and_length(srs, layout):
    printed = rows(srs[layout.clause], "Transmitted to" if layout.clause == "6.6.3.4.5" else "")
    places = {id(field): place for place, field in enumerate(flattened(layout.fields))}
    for field, conditions in conditions_of(layout.fields):
        channel = Calling(conditions)
        layout.walk(channel)
        sent = [places[id(each)] for each in channel.fields]
        assert sent == sorted(sent)
        assert places[id(field)] in sent or not field.bits
        assert [(each.name, each.bits) for each in channel.fields] == [
            (re.search(r"\w+", printed[place][0])[0], sum(numbers(printed[place][1]))) for place in sent
        ]


@pytest.mark.parametrize("layout", cases(PACKETS))
def test_packet(srs, layout):
    text = srs[layout.clause]
    printed = rows(text, "Transmitted to" if layout.clause == "6.6.3.4.5" else "")
    ours = [re.match(r"(>* ?\S+) +(\S+)", line).groups() for line in layout.grid.splitlines()]
    assert [(name.replace(" ", ""), bits) for name, bits in ours] == [
        (name.replace(" ", ""), str(sum(numbers(bits)))) if bits else ("OTHER_DATA", "-")
        for name, bits, _ in printed
    ]
    media = re.search(r"Transmitted \S+: (.*)", text)[1].lower()
    assert layout.media == set(Medium if media == "any" else media.split(", "))
    assert layout.clause == "6.6.3.4.5" or re.search(rf"Packet [Nn]umber {layout.number}:", text)
    for field, (name, _, comment) in zip(flattened(layout.fields), printed, strict=True):
        assert field.depth == (name.count(",") + 1 if "(" in name else 0)
        stated = re.match(r"(?:Only )?if (\w+) ?(?:\(.*?\))? ?([=\u2260]) ?(\d+)", comment, re.IGNORECASE)
        if stated and not name.startswith("> M_NVKVINT"):
            assert (int(stated[3]) in dict(field.conditions)[stated[1]]) == (stated[2] == "=")
    zeros = Zeros()
    layout.walk(zeros)
    always = [name for name, bits, _ in printed if bits and not re.search(r"[>(]", name)]
    due = iter(zeros.names)
    assert all(name in due for name in always)


MESSAGES = [*CURRENT.messages.values(), OLDER.messages[15], OLDER.messages[34]]


@pytest.mark.parametrize("layout", cases(MESSAGES))
def test_message(srs, layout):
    text = srs[layout.clause]
    printed = [row[1:] for row in rows(text)]
    zeros = Zeros()
    layout.walk(zeros)
    assert f"Message {layout.number}:" in text
    assert zeros.names == [name for name, _ in printed if name in VARIABLES]
    assert list(layout.packets) == [
        tuple(numbers(remark or name))
        for name, remark in printed
        if name not in VARIABLES and not name.startswith("Optional")
    ]


@pytest.mark.clauses("8.4.2.1", "8.4.3.1", "6.5.1.6.3")
@pytest.mark.parametrize(
    ("clause", "layout"), [("8.4.2.1", BALISE_HEADER), ("6.5.1.6.3", BALISE_HEADER), ("8.4.3.1", LOOP_HEADER)]
)
def test_header(srs, clause, layout):
    printed = {row[1]: int(row[2]) for row in rows(srs[clause]) if row[0]}
    assert list(layout.walk(Zeros()).values) == list(printed)
    assert [field.bits for field in layout.fields] == list(printed.values())


@pytest.mark.clauses("8.5.2", "8.5.3")
@pytest.mark.parametrize("table", [composition.FROM_TRAIN, composition.FROM_TRACK], ids=["train", "track"])
def test_list_of_messages(srs, table):
    printed = rows(srs[table.name])
    assert list(table.rows) == [row[0] for row in printed]
    for number, _, priority, invariant, peers in printed:
        assert (table.cell(number, "high_priority") == "yes") == ("E" in priority)
        assert table.cell(number, "invariant") == invariant.lower()
        assert list(composition.radio_peers(int(number))) == peers.lower().split(", ")


@pytest.mark.clauses("8.4.4.4", "8.4.4.4.1", "8.4.4.4.1.1", "6.5.1.6.5", "6.5.1.6.6")
@pytest.mark.parametrize(
    ("language", "clause", "common_clause", "passed_over"),
    [(CURRENT, "8.4.4.4.1", "8.4.4.4.1.1", []), (OLDER, "6.5.1.6.5", "6.5.1.6.6", [76])],
)
def test_optional_packets(srs, language, clause, common_clause, passed_over):
    common = numbers(rows(srs[common_clause])[0][0]) + passed_over
    printed = {}
    for _, number, cell in rows(srs[clause]):
        for peer, listed in zip(composition.radio_peers(int(number)), cell.split("<br>"), strict=True):
            printed[number, peer] = set(numbers(listed) + (common if "common" in listed else []))
    for number in composition.FROM_TRACK.rows:
        for peer in (Medium.RBC, Medium.RIU):
            assert composition.optional_packets(int(number), peer, language) == printed.get(
                (number, peer), set()
            )


@pytest.mark.clauses("6.6.3.2.3", "6.6.3.3.2", "6.6.3.4.5")
@pytest.mark.parametrize(
    ("name", "after", "skipped"),
    [
        ("RECEIVED_PACKETS", "", 1),
        ("SPEED_CATEGORIES", "[3] Exception", 0),
        ("TRACTION_SYSTEMS", "[13] If", 0),
        ("RECEIVED_MESSAGES", "", 1),
        ("SENT", "", 1),
    ],
)
def test_translation_table(srs, name, after, skipped):
    table = getattr(translation_tables, name)
    printed = rows(srs[table.name.partition("/")[0]], after)
    assert list(table.rows) == [re.sub(r"\w+_", "packet_", row[0]) for row in printed]
    for key, row in zip(table.rows, printed, strict=True):
        cells = [table.read(cell.replace(" ", "")) for cell in row[1 + skipped :]]
        assert [table.cell(key, column) for column in table.columns] == cells
