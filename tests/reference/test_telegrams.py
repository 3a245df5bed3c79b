"""Telegrams and messages that others have published."""

import base64
import json

import pytest

from etcs_model.codec import Kind, Malformed, decode, encode
from etcs_model.codec.fields import encode_fields
from etcs_model.codec.pasted import Shaped, decode_text
from etcs_spec.vocabulary import SystemVersion

pytestmark = pytest.mark.clauses("7.3.2.10", "7.3.3.6", "7.3.3.7", "7.3.3.8", "7.3.3.9", "8.4.1.2")

MESSAGE_24_WITH_AN_MA = "nl-msg3-bg364+91m"


@pytest.fixture
def samples(shared):
    lines = (shared / "reference/telegrams/samples.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def leading(digits, bits):
    return int(digits, 16) >> 4 * len(digits) - bits


def check(sample, version):
    kind = Kind.RADIO if sample["fields"][0][0] == "NID_MESSAGE" else Kind.BALISE
    (listing,) = decode_text(kind, sample["hex"], version).listings
    assert [list(field) for field in listing.fields] == sample["fields"]
    digits, bits, warnings = encode_fields(kind, sample["fields"], version)
    assert bits == sample.get("bits", listing.bits)
    assert leading(digits, bits) == leading(sample["hex"], bits)
    if sample.get("name") == MESSAGE_24_WITH_AN_MA:
        assert warnings
        with pytest.raises(Malformed, match="packet 15 is not allowed"):
            decode(kind, digits, version)
    else:
        assert not warnings
        assert encode(kind, decode(kind, sample["hex"], version), version) == digits


def test_samples_decode_to_their_fields_and_encode_to_their_bits(samples):
    assert len(samples) == 75
    for sample in samples:
        check(sample, SystemVersion(*map(int, sample["system_version"].split("."))))


def records(node):
    if isinstance(node, dict) and "hex" in node:
        yield node
    elif isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from records(child)


@pytest.mark.parametrize(("name", "count"), [("line.json", 196 + 51), ("user-story-13.json", 18)])
def test_recorded_lines(shared, name, count):
    found = list(records(json.loads((shared / "reference/amsterdam-utrecht" / name).read_bytes())))
    assert len(found) == count
    for sample in found:
        check(sample, SystemVersion(1, 0))


def test_shaped_telegrams_are_named_as_such(samples):
    shaped = [sample for sample in samples if "shaped_hex" in sample]
    assert shaped
    for sample in shaped:
        digits = sample["shaped_hex"]
        binary = f"{int(digits, 16):01024b}"[:1023]
        for text in (digits, binary, base64.b64encode(bytes.fromhex(digits)).decode()):
            with pytest.raises(Shaped, match="SUBSET-036"):
                decode_text(Kind.BALISE, text)
        for mark in ";,":
            listings, passed_over = decode_text(Kind.BALISE, sample["hex"] + mark + digits)
            assert (len(listings), passed_over) == (1, [1])
