"""The primitives against bytes worked out from tables D5 to D15 of the EVC simulator's architecture."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from etcs_model.interfaces import euroradio as radio
from etcs_model.links.primitives import FRAMING, decode, encode
from etcs_model.links.streams import LinkError

ENGINE = 0x0A0B0C
RBC = 3 << 14 | 7  # NID_C 3 and NID_RBC 7 are 00C007
NUMBER = "30 30 33 31 31 32 33 00 00 00 00 00 00 00 00 00"
CALL = f"01 01 07 00 {NUMBER} 01 00C007 02 0A0B0C 10 0000"
ID = 0x01020304

# The section of D.1, the primitive, its bytes after the length, and the length that the section states.
TEN = [
    (1, radio.ConnectRequest("0031123", RBC, ENGINE), CALL, 31),
    (2, radio.ConnectIndication(ID, RBC), "03 01020304 02 0A0B0C 01 00C007 10 0000", 16),
    (3, radio.ConnectResponse(ID, ENGINE), "02 01020304 02 0A0B0C", 9),
    (4, radio.ConnectConfirm(ID, RBC), "04 01020304 01 00C007", 9),
    (5, radio.DataRequest(ID, "9b" * 255), "05 01020304 00FF" + "9B" * 255, 262),
    (6, radio.DataIndication(ID, "20" * 255), "06 01020304 00FF" + "20" * 255, 262),
    (7, radio.HighPriorityDataRequest(ID, "10" * 255), "0B 01020304 00FF" + "10" * 255, 262),
    (8, radio.HighPriorityDataIndication(ID, "0f" * 255), "0C 01020304 00FF" + "0F" * 255, 262),
    (9, radio.DisconnectRequest(ID), "07 01020304", 5),
    (10, radio.DisconnectIndication(ID, 9, 2), "08 01020304 09 02", 7),
]


@pytest.mark.parametrize(
    ("primitive", "body", "length"),
    [
        pytest.param(*row, id=f"D.1.{n}", marks=pytest.mark.clauses(f"EVC-SIMULATOR:D.1.{n}"))
        for n, *row in TEN
    ],
)
def test_each_primitive_has_the_bytes_of_its_table(primitive, body, length):
    assert encode(primitive, ENGINE) == bytes([length // 256, length % 256]) + bytes.fromhex(body)
    assert decode(bytes.fromhex(body)) == primitive


def test_a_message_may_be_as_long_as_l_message_allows_and_no_longer():
    frame = bytes.fromhex("0406 06 00000001 03FF") + bytes(1023)
    assert encode(radio.DataIndication(1, "00" * 1023)) == frame
    assert decode(FRAMING(bytearray(frame))) == radio.DataIndication(1, "00" * 1023)
    with pytest.raises(LinkError, match="up to 1023 bytes"):
        encode(radio.DataIndication(1, "00" * 1024))
    with pytest.raises(LinkError, match="length of 1031 bytes"):
        FRAMING(bytearray.fromhex("0407"))


def test_what_the_appendix_leaves_open():
    short = radio.ConnectRequest("1500", None, ENGINE)
    assert encode(short)[2:] == bytes.fromhex(f"01 01 04 00 31353030 {'00' * 12} 01 FFFFFF 02 0A0B0C 10 0000")
    assert decode(bytes.fromhex(f"01 01 04 00 01050000 {'00' * 12} 01 FFFFFF 02 0A0B0C 10 1234")) == short
    assert encode(radio.DisconnectRequest(None)) == bytes.fromhex("0005 07 00000000")
    assert encode(radio.ConnectRequest("9" * 16, RBC, ENGINE))[4:22] == b"\x10\x00" + b"9" * 16


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("09 00000001", "0x09 is not the identity"),
        ("07 000001", "disconnect_request: ends before its connection identifier"),
        ("07 00000001 00", "is 6 bytes long, and must be 5"),
        ("06 00000001 0003 AABB", "ends before its message"),
        ("06 00000001 0001 AABB", "is 9 bytes long, and must be 8"),
        ("04 00000001 02 00C007", "responding identity type is 0x02, and must be 0x01"),
        (CALL.replace("01 01 07", "01 02 07"), "address type"),
        (CALL.replace("01 01 07", "01 01 11"), "up to 16 decimal digits"),
        (CALL.replace("30 30", "41 30"), "up to 16 decimal digits"),
        (CALL.replace("10 0000", "11 0000"), "application type"),
    ],
)
def test_a_malformed_primitive_is_refused_with_its_cause(body, cause):
    with pytest.raises(LinkError, match=cause):
        decode(bytes.fromhex(body))


@given(st.lists(st.sampled_from(TEN), max_size=6), st.lists(st.integers(1, 300), min_size=1, max_size=8))
def test_frames_come_out_the_same_however_they_are_cut(rows, cuts):
    stream = b"".join(length.to_bytes(2) + bytes.fromhex(body) for _, _, body, length in rows)
    buffer, heard = bytearray(), []
    while stream:
        cuts = [*cuts[1:], cuts[0]]
        buffer += stream[: cuts[0]]
        stream = stream[cuts[0] :]
        while (frame := FRAMING(buffer)) is not None:
            heard.append(decode(frame))
    assert (heard, buffer) == ([row[1] for row in rows], b"")
