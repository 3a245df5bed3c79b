"""Whatever the layouts allow comes back from its bits unchanged, and no bits raise anything but Malformed."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_model.codec import Kind, Malformed, decode, encode
from etcs_model.codec.encoder import Writer
from etcs_model.codec.fields import encode_fields
from etcs_model.codec.listing import list_packets
from etcs_model.codec.pasted import decode_text
from etcs_model.codec.reader import Reader
from etcs_model.codec.strategies import packets, radio_messages, telegrams
from etcs_model.errors import InputError
from etcs_spec.language.composition import FROM_TRACK
from etcs_spec.language.translation import from_trackside
from etcs_spec.language.versions import language_of
from etcs_spec.vocabulary import VERSION_1_0, VERSION_1_1, VERSION_2_0, Medium, SystemVersion

VERSIONS = (VERSION_1_1, VERSION_2_0)
PACKETS = [
    pytest.param(
        version, layout, from_train, id=f"{version}-{layout.clause}", marks=pytest.mark.clauses(layout.clause)
    )
    for version in VERSIONS
    for from_train in (False, True)
    for number in range(256)
    if (layout := language_of(version).packet(number, from_train=from_train))
]
MESSAGES = [
    pytest.param(version, number, id=f"{version}-{number}", marks=pytest.mark.clauses(layout.clause))
    for version in VERSIONS
    for number, layout in language_of(version).messages.items()
]


@pytest.mark.parametrize(("version", "layout", "from_train"), PACKETS)
@settings(max_examples=6)
@given(data=st.data())
def test_packet(version, layout, from_train, data):
    packet = data.draw(packets(layout.number, version, from_train))
    writer = Writer()
    writer.write(layout, packet)
    bits = "".join(writer.chunks)
    reader = Reader(int(bits, 2), len(bits))
    reader.language = language_of(version)
    assert reader.read(layout) == packet
    fields = list_packets(Kind.RADIO, bits, version, from_train=from_train).fields
    assert encode_fields(Kind.RADIO, fields, version)[:2] == (writer.hex(Kind.RADIO), len(bits))


@pytest.mark.clauses("8.4.1.1", "8.4.1.2", "8.4.4.2", "8.4.4.3", "8.4.4.5")
@pytest.mark.parametrize(("version", "number"), MESSAGES)
@settings(max_examples=5)
@given(data=st.data())
def test_radio_message(version, number, data):
    message = data.draw(radio_messages(number, version))
    assert decode(Kind.RADIO, encode(Kind.RADIO, message, version), version) == message


@pytest.mark.parametrize("version", [VERSION_1_0, *VERSIONS], ids=str)
@pytest.mark.parametrize("kind", [Kind.BALISE, Kind.LOOP])
@settings(max_examples=15)
@given(data=st.data(), padding=st.text("0123456789abcdef", max_size=8))
def test_telegram_whatever_its_padding(kind, version, data, padding):
    telegram = data.draw(telegrams(kind, version))
    digits = encode(kind, telegram)
    assert decode(kind, digits + padding) == telegram
    (listing,) = decode_text(kind, digits).listings
    assert encode_fields(kind, listing.fields).hex == digits


@st.composite
def damaged(draw):
    """Valid bits with a few of them turned over, and perhaps cut short."""
    version = draw(st.sampled_from(VERSIONS))
    kind = draw(st.sampled_from(Kind))
    number = int(draw(st.sampled_from(["3", "24", *FROM_TRACK.rows])))
    message = draw(radio_messages(number, version) if kind == Kind.RADIO else telegrams(kind, version))
    digits = encode(kind, message, version)
    value = int(digits, 16)
    for bit in draw(st.lists(st.integers(0, 4 * len(digits) - 1), max_size=3)):
        value ^= 1 << bit
    return kind, f"{value:0{len(digits)}X}"[: draw(st.none() | st.integers(0, len(digits)))], version


ANY_VERSION = st.builds(SystemVersion, st.integers(0, 3), st.integers(0, 2))
NOISE = st.tuples(st.sampled_from(Kind), st.binary().map(bytes.hex) | st.text(), ANY_VERSION)


@pytest.mark.clauses("3.16.1.1")
@settings(max_examples=200)
@given(damaged() | NOISE)
def test_any_bits_are_decoded_and_translated_or_else_malformed(case):
    kind, digits, version = case
    medium = Medium.RBC if kind == Kind.RADIO else Medium(kind)
    try:
        outcome = from_trackside((decode(kind, digits, version),), version, medium)
    except Malformed as error:
        outcome = error
    assert 0 <= outcome.offset <= 4 * len(digits) if isinstance(outcome, Malformed) else len(outcome) <= 1


@settings(max_examples=150)
@given(st.sampled_from(Kind), st.text("019AFbxg=/+*#{}[],;: \t\n\\\u00e9"))
def test_any_text_is_decoded_or_refused(kind, text):
    with suppress(InputError):
        assert decode_text(kind, text).listings
